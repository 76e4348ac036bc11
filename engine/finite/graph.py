"""Nets the company level by level, and notes for each order what it waits for and how urgent it is."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from domain.columns import Columns, find, pick, row_count, running_totals, stack, take
from engine.mrp import PlanInputs, plan_network
from engine.mrp.planning import with_phantom_parents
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
    Flows,
    as_given,
    gather_flows,
    in_days,
    phantom_passes,
)
from engine.pegging.matching import match
from engine.supply.dates import END_OF_TIME
from engine.supply.lead_times import LeadTimes

Postponed = Mapping[int, Mapping[int, int]]
"""By level and by an order's place among all orders: the first day of the bill that it is to use."""

_DAY_BITS = 20
_ORDER_FIELDS = "row number quantity release due arrival class need urgency anchored"


@dataclass(frozen=True)
class OrderGraph:
    orders: Columns
    """Parents come first. Besides the usual columns, an order has:

    `class`, the best among the demands it serves; `urgency`, which sorts by its own due date and then by theirs, and
    never puts it after a parent; and `anchored`, if more than planned orders counts on its due date.
    """
    parts: Columns
    """The order `parent` takes from the order `child`."""
    outside: Columns
    """The order `parent` takes the SKU `row` from the open order `index` on `day` (END_OF_TIME: none)."""
    sales: Columns
    """A `sale` of a `class`, `due` on a day, takes from an `order`, or (-1) from something that is there on `day`."""
    skus: Columns
    exceptions: Columns


def build_graph(
    inputs: PlanInputs, booked: Commitments, forecast: Columns | None, postponed: Postponed, *, split: bool
) -> OrderGraph:
    """With `split`, an order that no lot rule holds together is divided among the customer priorities it serves."""
    times, network = booked.times, inputs.network
    orders = {name: np.zeros(0, np.int64) for name in _ORDER_FIELDS.split()}
    links, headers, exceptions = [], [], []
    for level in range(network.levels.max(initial=0) + 1):
        rows, first = np.flatnonzero(network.levels == level), row_count(orders)
        given = as_given(times, orders, network.parents_of(with_phantom_parents(network, rows)))
        plan, sku_ids = plan_network(inputs, rows, given), network.skus["id"][rows]
        headers.append(take(plan.skus, np.isin(plan.skus["sku_id"], sku_ids)))
        exceptions.append(take(plan.exceptions, np.isin(plan.exceptions["sku_id"], sku_ids)))
        new = in_days(times, plan.orders)
        if times.is_phantom[rows].any():
            new = stack([new, phantom_passes(inputs, times, rows[times.is_phantom[rows]], given)])

        pegged = _peg(booked, rows, orders, new, forecast)
        if split:
            pegged = _peg(booked, rows, orders, _split_by_class(times, pegged, first), forecast)
        orders = pegged.orders
        _rank(inputs, pegged, first)
        links.append(_links(pegged))
        for order, day in postponed.get(level, {}).items():
            orders["release"][order] = orders["need"][order] = day
    parts, outside, sales = (stack([level[name] for level in links]) for name in ("parts", "outside", "sales"))
    return OrderGraph(orders, parts, outside, sales, stack(headers), stack(exceptions))


@dataclass(frozen=True)
class _Level:
    orders: Columns
    """Of this level and those above."""
    flows: Flows
    pegs: Columns
    """requirement, quantity, the supply's `kind`, `index` and `day` (END_OF_TIME: missing); none for leftovers."""


def _peg(booked: Commitments, rows: np.ndarray, above: Columns, new: Columns, forecast: Columns | None) -> _Level:
    due, count = new["due"].clip(0), row_count(new)
    unranked = {"class": np.full(count, EXPECTED), "urgency": due << _DAY_BITS | (1 << _DAY_BITS) - 1}
    orders = stack([above, {**new, **unranked, "need": new["release"], "anchored": np.zeros(count, np.int64)}])
    # Closed days can put even a first release past the horizon. Such an order needs its parts like any other.
    flows = gather_flows(booked, rows, orders, forecast, last_release=booked.times.last_day)
    pegs = match(flows.supplies, flows.requirements)
    pegs = take(pegs, pegs["requirement"] >= 0)
    pegs = take(pegs, flows.requirements["class"][pegs["requirement"]] != BEYOND_HORIZON)
    for name, missing in (("kind", OPEN), ("index", -1), ("day", END_OF_TIME)):
        pegs[name] = np.append(flows.supplies[name], missing)[pegs["supply"]]
    return _Level(orders, flows, pegs)


def _rank(inputs: PlanInputs, level: _Level, first: int) -> None:
    orders, requirements, planned = level.orders, level.flows.requirements, level.pegs["kind"] == PLANNED
    order, requirement = level.pegs["index"][planned], level.pegs["requirement"][planned]
    np.minimum.at(orders["class"], order, requirements["class"][requirement])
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
    pegs, requirements = level.pegs, level.flows.requirements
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
            "class": requirements["class"][sold["requirement"]],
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
    order, classes = pegs["index"] - first, level.flows.requirements["class"][pegs["requirement"]].clip(max=BOOKED)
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
