"""Rules for successors, substitutes, co-products and shelf life."""

from collections.abc import Collection, Iterator
from datetime import date

import numpy as np

from domain.columns import MISSING, Columns, coalesce, pick, positions
from domain.company import MasterData
from persistence.database import Connection
from persistence.facts.inputs import read_input
from workers.actions.importing.rules import Breach, breaches_in


def with_start_days(connection: Connection, successors: Columns, today: date) -> Columns:
    """A row with no start keeps the one that it was given when it was first imported."""
    stored = read_input(connection, "successors")
    earlier = pick(stored["start"], positions(successors["item"], stored["item"]))
    return {**successors, "start": coalesce(successors["start"], earlier, np.datetime64(today))}


def broken_item_rules(connection: Connection, master: MasterData, imported: Collection[str]) -> Iterator[Breach]:
    items, life = master.items, master.items["shelf_life_days"]
    too_long = (life != MISSING) & (items["min_life_days"] > life)
    yield from breaches_in("items", items, too_long, "min_life_days", "is above shelf_life_days, so none could be used")
    if "successors" in imported:
        yield from _loops(read_input(connection, "successors"))
    for table, owner, other in (("substitutes", "item", "substitute"), ("outputs", "parent", "item")):
        if table in imported or "items" in imported:
            rows = read_input(connection, table)
            yield from breaches_in(table, rows, rows[owner] == rows[other], other, f"is the {owner} itself")
            for column in (owner, other):
                is_phantom = pick(items["phantom"], positions(rows[column], items["item"]))
                yield from breaches_in(table, rows, is_phantom, column, "is a phantom, which is never made or ordered")


def _loops(rows: Columns) -> Iterator[Breach]:
    following = dict(zip(rows["item"].tolist(), rows["successor"].tolist(), strict=True))
    while following:
        item, chain = next(iter(following)), []
        while item in following:
            chain.append(item)
            item = following.pop(item)
        if item in chain:
            loop = " → ".join([*chain[chain.index(item) :], item])
            yield Breach("successors", {"item": chain[-1]}, "successor", f"closes a loop: {loop}. Remove one row", item)
