"""Nets the company level by level, and notes for each order what it waits for and how urgent it is."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from domain.columns import Columns, find, pick, row_count, running_totals, stack, take
from engine.mrp.inputs import PlanInputs, lay_out
from engine.mrp.planning import results_of
from engine.pegging.flows import (
    BEYOND_HORIZON,
    BOOKED,
    EXPECTED,
    OPEN,
    PLANNED,
    PLANNED_DRAW,
    SALE,
    STOCK,
    Commitments,
    Flow,
)
from engine.pegging.gathering import Serving
from engine.records import Records
from engine.supply.dates import END_OF_TIME
from engine.supply.lead_times import LeadTimes
from engine.view import PlanMemory

Postponed = Mapping[int, Mapping[int, int]]
"""By level and by an order's place among all orders: the first day of the bill that it is to use."""

_DAY_BITS = 20
_ORDER_FIELDS = "row number quantity option release due arrival rank urgency anchored"


@dataclass(frozen=True)
class OrderGraph:
    orders: Columns
    """Parents come first. Besides the usual columns, an order has:

    `rank`, the best among the demands it serves; `urgency`, which sorts by its own due date and then by theirs, and
    never puts it after a parent; and `anchored`, if more than planned orders counts on its due date.
    """
    parts: Columns
    """The order `parent` takes from the order `child`."""
    outside: Columns
    """The order `parent` takes the SKU `row` from the open order `index` on `day` (END_OF_TIME: none)."""
    sales: Columns
    """A `sale` of a `rank`, `due` on a day, takes from an `order`, or (-1) from something that is there on `day`."""
    skus: Columns
    exceptions: Columns


def build_graph(
    inputs: PlanInputs, booked: Commitments, forecast: Columns | None, postponed: Postponed, *, split: bool
) -> OrderGraph:
    """With `split`, an order that no lot rule holds together is divided among the customer priorities it serves."""
    times, network = booked.times, inputs.network
    orders = {name: np.zeros(0, np.int64) for name in _ORDER_FIELDS.split()}
    memory, links, headers, exceptions = PlanMemory(times), [], [], []
    for level in range(network.levels.max(initial=0) + 1):
        rows, first = np.flatnonzero(network.levels == level), row_count(orders)
        rows = rows[np.argsort(times.is_phantom[rows], kind="stable")]
        # Closed days can put even a first release past the horizon. Such an order needs its parts like any other.
        layout = lay_out(inputs, rows, times.last_day)
        (planned, _, found), flows = results_of(inputs, layout, memory.net(layout)), booked.flows(rows, forecast)
        headers.append(planned)
        exceptions.append(found)

        pegged = _peg(memory, rows, flows, orders, memory.orders_of(rows))
        if split:
            memory.put_orders(rows, divided := _split_by_class(times, pegged, first))
            pegged = _peg(memory, rows, flows, orders, divided)
        orders = pegged.orders
        _rank(inputs, pegged, first)
        links.append(_links(pegged))
        for order, day in postponed.get(level, {}).items():
            orders["release"][order] = day
        memory.put_orders(rows, take(orders, slice(first, None)))
    parts, outside, sales = (stack([level[name] for level in links]) for name in ("parts", "outside", "sales"))
    return OrderGraph(orders, parts, outside, sales, stack(headers), stack(exceptions))


@dataclass(frozen=True)
class _Level:
    orders: Columns
    """Of this level and those above."""
    requirements: Columns
    """The `index` of a planned order's draw is that order's place."""
    pegs: Columns
    """requirement, quantity, the supply's `kind`, `index` and `day` (END_OF_TIME: missing); none for leftovers."""


def _peg(memory: PlanMemory, rows: np.ndarray, flows: Records[Flow], above: Columns, new: Columns) -> _Level:
    due, count = new["due"].clip(0), row_count(new)
    unranked = {"rank": np.full(count, EXPECTED), "urgency": due << _DAY_BITS | (1 << _DAY_BITS) - 1}
    orders = stack([above, {**new, **unranked, "anchored": np.zeros(count, np.int64)}])
    pegging = memory.listed(Serving(memory.times.last_day, EXPECTED, sets_aside=False, counts_waits=False), rows, flows)
    firsts = find(np.arange(len(memory.times.network)), orders["row"])
    for listed, kind in ((pegging.supplies, PLANNED), (pegging.requirements, PLANNED_DRAW)):
        listed["index"] = np.where(listed["kind"] == kind, firsts[listed["owner"]] + listed["number"], listed["index"])
    pegs = take(pegging.pegs, pegging.pegs["requirement"] >= 0)
    pegs = take(pegs, pegging.requirements["rank"][pegs["requirement"]] != BEYOND_HORIZON)
    for name, missing in (("kind", OPEN), ("index", -1), ("day", END_OF_TIME)):
        pegs[name] = np.append(pegging.supplies[name], missing)[pegs["supply"]]
    return _Level(orders, pegging.requirements, pegs)


def _rank(inputs: PlanInputs, level: _Level, first: int) -> None:
    orders, requirements, planned = level.orders, level.requirements, level.pegs["kind"] == PLANNED
    order, requirement = level.pegs["index"][planned], level.pegs["requirement"][planned]
    np.minimum.at(orders["rank"], order, requirements["rank"][requirement])
    drawn = requirements["kind"][requirement] == PLANNED_DRAW
    urgency = orders["due"][order].clip(0) << _DAY_BITS | requirements["day"][requirement]
    inherited = orders["urgency"][requirements["index"][requirement[drawn]]]
    own_day = np.minimum(urgency[drawn], inherited) >> _DAY_BITS
    urgency[drawn] = own_day << _DAY_BITS | inherited & (1 << _DAY_BITS) - 1
    np.minimum.at(orders["urgency"], order, urgency)

    skus, policies = inputs.network.skus, inputs.policies
    safety_stock = pick(policies["safety_stock"], find(skus["id"], policies["sku_id"]))
    keeps_stock = ((safety_stock > 0) | (skus["policy"] == "order_point")) & ~skus["phantom"]
    orders["anchored"][first:] = keeps_stock[orders["row"][first:]]
    orders["anchored"][order[~drawn]] = True


def _links(level: _Level) -> dict[str, Columns]:
    pegs, requirements = level.pegs, level.requirements
    kind, parent = requirements["kind"][pegs["requirement"]], requirements["index"][pegs["requirement"]]
    drawn = kind == PLANNED_DRAW
    inside, outside = drawn & (pegs["kind"] == PLANNED), drawn & (pegs["kind"] == OPEN)
    sold = take(pegs, kind == SALE)
    return {
        "parts": {"parent": parent[inside], "child": pegs["index"][inside]},
        "outside": {
            "parent": parent[outside],
            "row": requirements["row"][pegs["requirement"][outside]],
            **{name: pegs[name][outside] for name in ("index", "day")},
        },
        "sales": {
            "sale": parent[kind == SALE],
            "rank": requirements["rank"][sold["requirement"]],
            "due": requirements["day"][sold["requirement"]],
            "order": np.where(sold["kind"] == PLANNED, sold["index"], -1),
            "day": np.where(sold["kind"] == STOCK, 0, sold["day"]),
        },
    }


def _split_by_class(times: LeadTimes, level: _Level, first: int) -> Columns:
    """The level's orders, each cut wherever its service passes from one customer priority to a lower one."""
    skus, orders = times.network.skus, take(level.orders, slice(first, None))
    unbound = (skus["lot_rule"] == "lot_for_lot") & (skus["min_qty"] == 0) & (skus["multiple"] == 0)
    divisible = unbound & (skus["source"] != "buy") & (skus["policy"] != "order_point")
    pegs = take(level.pegs, level.pegs["kind"] == PLANNED)
    order, classes = pegs["index"] - first, level.requirements["rank"][pegs["requirement"]].clip(max=BOOKED)
    by_class = np.lexsort((classes, order))
    order, classes, quantity = order[by_class], classes[by_class], pegs["quantity"][by_class]
    before = running_totals(order, quantity) - quantity
    passes = (np.diff(order, prepend=-1) == 0) & (np.diff(classes, prepend=-1) != 0) & divisible[orders["row"][order]]
    step = np.where(times.is_phantom, 1, skus["step"])[orders["row"][order[passes]]]
    cuts = np.minimum(-(-before[passes] // step) * step, orders["quantity"][order[passes]])

    whole = np.arange(row_count(orders))
    ends = np.unique(np.column_stack([np.append(order[passes], whole), np.append(cuts, orders["quantity"])]), axis=0)
    continues = np.diff(ends[:, 0], prepend=-1) == 0
    return {**take(orders, ends[:, 0]), "quantity": np.where(continues, np.diff(ends[:, 1], prepend=0), ends[:, 1])}
