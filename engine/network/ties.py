"""The SKUs that replace, stand in for, or come with others at the same location."""

from dataclasses import replace
from typing import Literal

import numpy as np

from domain.columns import MISSING, Columns, Named, find, group_starts, members, pick, positions, stack, take, texts
from domain.company import MasterData
from domain.quantity import SCALE
from engine.network.defaults import Skus
from engine.network.sources import Sources

PASS, SUBSTITUTION, OUTPUT = range(3, 6)
"""These follow the kinds of order. The plan holds such supply as orders too, but they are never stored or released."""
_FROM_PARENT = ("lead_time_days", "lead_time_known", "units_per_day")


class Ties(Named[Literal["sku", "partner", "kind", "numerator", "denominator", "drives"]]):
    """By `sku`, and substitutes in their order of use.

    A unit of the SKU takes numerator ÷ denominator of the `partner` that succeeds it or stands in for it. Of an output,
    that much comes with a unit of its partner.
    """


def related_items(master: MasterData) -> Columns:
    """The same by item, whether or not the SKUs exist."""
    codes, following, others, outputs = master.items["item"], master.successors, master.substitutes, master.outputs
    others = take(others, np.argsort(others["priority"], kind="stable"))

    def related(kind: int, rows: Columns, partner: str, amount: str, per: np.ndarray | int) -> Columns:
        common, count = np.gcd(rows[amount], per), len(rows["item"])
        found = {"item": positions(rows["item"], codes), "partner": positions(rows[partner], codes)}
        found |= {"numerator": rows[amount] // common, "denominator": per // common, "kind": np.full(count, kind)}
        return take(found | {"drives": rows.get("drives", np.zeros(count, bool))}, found["partner"] >= 0)

    parts = [
        related(PASS, following, "successor", "ratio", SCALE),
        related(SUBSTITUTION, others, "substitute", "ratio", SCALE),
        related(OUTPUT, outputs, "parent", "quantity", outputs["per"]),
    ]
    return take(rows := stack(parts), np.argsort(rows["item"], kind="stable"))


def with_inherited_history(master: MasterData) -> MasterData:
    """A successor counts as having a history where an item that it replaces has one."""
    skus, following = master.skus, master.successors
    if not following["successor"].astype(bool).any():
        return master
    heirs = texts(
        zip(pick(following["successor"], positions(skus["item"], following["item"])), skus["location"], strict=True)
    )
    heir, has_history = (
        positions(heirs, texts(zip(skus["item"], skus["location"], strict=True))),
        skus["has_history"].copy(),
    )
    while len(new := np.flatnonzero(has_history & (heir >= 0) & ~has_history[heir])):
        has_history[heir[new]] = True
    return replace(master, skus=skus | {"has_history": has_history})


def tied_skus(master: MasterData, skus: Skus, sources: Sources) -> tuple[Skus, Ties]:
    """An output drives only where its parent is made. There it is netted by day, in its parent's lead time."""
    related, width = related_items(master), len(master.locations["location"])
    rows, place = members(group_starts(related["item"], len(master.items["item"])), skus["item_row"])
    ties = take(related, place)
    keys = ties["partner"] * width + skus["location_row"][rows]
    ties |= {"sku": rows, "partner": find(keys, skus["item_row"] * width + skus["location_row"])}
    del ties["item"]
    ties = take(ties, ties["partner"] >= 0)
    if not len(ties["sku"]):
        return skus, Ties.of(ties)

    is_made = skus["source"] == "make"
    is_made[sources["sku"][sources["source"] == "make"]] = True
    ties["drives"] &= is_made[ties["partner"]]
    driven, parents = ties["sku"][ties["drives"]], ties["partner"][ties["drives"]]
    changed = take(skus, np.arange(len(skus["id"])))
    given: dict[str, object] = {"is_driven": True, "source": "make", "vendor": None, "from_location": None}
    given |= {"offer": MISSING, "vendor_row": -1, "from_location_row": -1, "bill": -1}
    for name, value in (
        given | {name: values[parents] for name, values in skus.items() if name in _FROM_PARENT}
    ).items():
        changed.by_any_name[name][driven] = value
    both = np.append(driven, parents)
    changed["policy"][both[skus["policy"][both] == "order_point"]] = "mrp"
    return changed, Ties.of(ties)
