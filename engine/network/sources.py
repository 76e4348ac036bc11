"""The sources of the SKUs that have named ones, or several vendors. Each gets its terms as a SKU would."""

from typing import Literal

import numpy as np

from domain.columns import MISSING, Columns, Named, coalesce, find, group_starts, members, positions, stack, take
from domain.company import MasterData
from domain.settings.buying import BuyingSettings
from domain.settings.planning import PlanningSettings
from engine.network.bills import ALWAYS_FROM, ALWAYS_TO, Bills
from engine.network.defaults import SkuField, Skus, apply_defaults, sources_of
from engine.network.vendor_terms import offer_terms, ranked_offers

_TERMS = ("source", "vendor", "from_location", "lead_time_days", "min_qty", "multiple", "units_per_day", "yield")
_CHOICE = Literal["sku", "number", "name", "priority", "share", "rank", "valid_from", "valid_to", "weekly_limit"]


class Sources(Named[Literal[SkuField, _CHOICE, "flow", "flow_from", "flow_to"]]):
    """By the row of their `sku`, and by their `number` among its sources. The SKU's own fields are those of number 0.

    `rank` settles the last ties. A source is expected to get the part `flow` of the orders between two dates.
    """


def skus_and_sources(
    master: MasterData, settings: PlanningSettings, bills: Bills, offers: Columns
) -> tuple[Skus, Sources]:
    def with_defaults(typed: Columns, rows: np.ndarray | slice) -> Skus:
        return apply_defaults(master, settings, bills, offers, typed, take(master.skus, rows))

    typed, parts = master.skus | {"bill": np.full(len(master.skus["id"]), None)}, []
    listed = listed_sources(master, bills)
    if len(rows := listed["sku"]):
        own = {name: listed[name] for name in (*_TERMS, "bill")}
        named = with_defaults(take(typed, rows) | own, rows) | _choice(listed)
        order = _usual_first(named)
        named = take(named, order) | {"number": np.arange(len(rows)) - np.searchsorted(rows[order], rows[order])}
        parts.append(named | _flows(named))
        usual = order[named["number"] == 0]
        typed |= {name: _with(typed[name], rows[usual], values[usual]) for name, values in own.items()}
    skus = with_defaults(typed, slice(None))
    vendors = _vendors(master, offers, skus, rows)
    if len(rows := vendors["sku"]):
        is_other = vendors["number"] > 0  # the SKU's typed lead time is that of its usual vendor
        own = {
            "vendor": vendors.pop("vendor"),
            "lead_time_days": np.where(is_other, MISSING, typed["lead_time_days"][rows]),
        }
        parts.append(with_defaults(take(typed, rows) | own, rows) | vendors)
    else:
        parts.append(take(skus, rows) | vendors)
    sources = stack([{name: part[name] for name in parts[-1]} for part in parts])
    return skus, Sources.of(take(sources, np.argsort(sources["sku"], kind="stable")), besides=skus)


def listed_sources(master: MasterData, bills: Bills) -> Columns:
    """The rows of the table, with the row of their `sku`, their `name`, and their kind as `source`, as in skus."""
    listed, skus = master.sources, master.skus
    rows = find(listed["sku_id"], skus["id"])
    listed, own = take(listed, rows >= 0), take(skus, rows[rows >= 0])
    has = {name: listed[name].astype(bool) for name in ("from_location", "vendor", "bill")}
    otherwise = sources_of(master, own, positions(own["item"], master.items["item"]), bills) if len(rows) else "buy"
    kinds = {
        "transfer": has["from_location"],
        "subcontract": has["vendor"] & (has["bill"] | (otherwise == "subcontract")),
        "buy": has["vendor"],
        "make": has["bill"] & (otherwise != "subcontract"),
    }
    kind = coalesce(listed["kind"], np.select(list(kinds.values()), np.array(list(kinds), object), otherwise))
    inherited = {
        name: coalesce(listed[name], own[name]) for name in ("vendor", "from_location", "units_per_day", "yield")
    }
    return listed | inherited | {"sku": rows[rows >= 0], "name": listed["source"], "source": kind}


def _choice(listed: Columns) -> Columns:
    return {
        **{name: listed[name] for name in ("sku", "name", "priority")},
        "share": coalesce(listed["share"], 0),
        "rank": np.argsort(np.lexsort((listed["name"].astype(str), listed["priority"]))),
        "valid_from": coalesce(listed["valid_from"], ALWAYS_FROM),
        "valid_to": coalesce(listed["valid_to"], ALWAYS_TO),
        "weekly_limit": coalesce(listed["weekly_limit"], 0),
    }


def _preference(sources: Columns) -> tuple[np.ndarray, ...]:
    return sources["rank"], coalesce(sources["price"], np.inf), -sources["share"], sources["priority"]


def _usual_first(sources: Columns) -> np.ndarray:
    """The network knows no date, so a source that ends is the usual one only if no other outlasts it."""
    return np.lexsort((*_preference(sources), -sources["valid_to"].astype(np.int64), sources["sku"]))


def _flows(sources: Columns) -> Columns:
    """A better source takes its days from the ends of another's, and those with shares divide the days they have."""
    sku, share, priority = (sources[name].tolist() for name in ("sku", "share", "priority"))
    first, last = (sources[name].astype(np.int64).tolist() for name in ("valid_from", "valid_to"))
    start, end, flow = [*first], [*last], np.ones(len(sku))
    better: list[int] = []
    for row in np.lexsort((*_preference(sources), sources["sku"])).tolist():
        better = [other for other in better if sku[other] == sku[row]]
        rivals = [other for other in better if not (share[row] and priority[other] == priority[row])]
        for other in sorted(rivals, key=first.__getitem__):
            start[row] = last[other] + 1 if first[other] <= start[row] <= last[other] else start[row]
        for other in sorted(rivals, key=last.__getitem__, reverse=True):
            end[row] = first[other] - 1 if first[other] <= end[row] <= last[other] else end[row]
        better.append(row)
    edges = np.searchsorted(sources["sku"], np.column_stack([sources["sku"], sources["sku"] + 1])).tolist()
    for row in np.flatnonzero(sources["share"]).tolist():
        day = end[row]
        peers = (other for other in range(*edges[row]) if priority[other] == priority[row])
        flow[row] = share[row] / max(
            sum(share[other] for other in peers if first[other] <= day <= last[other]), share[row]
        )
    starts, ends = np.array(start, "M8[D]"), np.array(end, "M8[D]")
    return {"flow": flow * (starts <= ends), "flow_from": starts, "flow_to": ends}


def _vendors(master: MasterData, offers: Columns, skus: Skus, named: np.ndarray) -> Columns:
    """Of bought SKUs that name no source and no vendor, and have a second one whose lead time is known."""
    terms, is_free = (
        ranked_offers(master, offer_terms(offers)),
        (skus["source"] == "buy") & ~master.skus["vendor"].astype(bool),
    )
    is_free[named] = False
    starts = group_starts(terms["item"], len(master.items["item"]))
    free = np.flatnonzero(is_free & (np.diff(starts) > 1)[skus["item_row"]])
    place, offer = members(starts, skus["item_row"][free])
    kept = (terms["offer"][offer] == skus["offer"][free[place]]) | (terms["lead_time_days"][offer] != MISSING)
    kept &= np.bincount(place[kept], minlength=len(free))[place] > 1
    rows, count = free[place[kept]], int(kept.sum())
    number, priority = np.arange(count) - np.searchsorted(rows, rows), coalesce(terms["priority"][offer[kept]], 2**62)
    by_cost = BuyingSettings.of(master.settings).vendor_choice == "cost"
    always = {"from": np.full(count, ALWAYS_FROM), "to": np.full(count, ALWAYS_TO)}
    return {
        "sku": rows,
        "number": number,
        "vendor": terms["vendor"][offer[kept]],
        "name": np.full(count, None),
        "priority": number * (not by_cost),
        "rank": np.argsort(np.lexsort((number, priority))),
        **dict.fromkeys(("share", "weekly_limit"), 0 * rows),
        **{f"{name}_{edge}": days for name in ("valid", "flow") for edge, days in always.items()},
        "flow": (number == 0) * 1.0,
    }


def _with(values: np.ndarray, rows: np.ndarray, new: np.ndarray) -> np.ndarray:
    values = values.copy()
    values[rows] = new
    return values
