"""Nets the company level by level, and notes for each order what it waits for and how urgent it is."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from domain.columns import MISSING, Columns, find, pick, row_count, running_totals, stack, take
from engine.finite.ties import tie_orders
from engine.mrp.inputs import PlanInputs, lay_out
from engine.mrp.planning import results_of
from engine.network import Network
from engine.network.options import PRODUCTION, TRANSFER, Option
from engine.network.ties import OUTPUT, SUBSTITUTION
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
    numbers_within,
)
from engine.pegging.gathering import Serving
from engine.records import Records
from engine.supply.dates import END_OF_TIME
from engine.supply.lead_times import LeadTimes
from engine.supply.lots import raised_to_terms
from engine.supply.open_orders import open_sources, real_arrivals
from engine.view import PlanMemory


class Revision(NamedTuple):
    """The dates for which all below an order is to be netted, and its option. That is -1 if no source is left."""

    release: int
    arrival: int
    option: int


Revised = Mapping[int, Mapping[int, Revision]]
"""By level and by an order's place among all orders."""

_DAY_BITS = 20
_ORDER_FIELDS = "row number quantity option release due arrival rank urgency anchored depth floor until"


@dataclass(frozen=True)
class OrderGraph:
    orders: Columns
    """Parents come first. Besides the usual columns, an order has:

    `rank`, the best among the demands it serves; `urgency`, which sorts by its own due date and then by theirs, and
    never puts it after a parent; and `anchored`, if more than planned orders counts on its due date.
    Its `depth` is above that of all that take from it. It may not start before the day `floor`, and must be good
    `until` a day. What phantoms pass on and ties supply stands here as orders too.
    """
    parts: Columns
    """The order `parent` takes from the order `child`."""
    outside: Columns
    """The order `parent` takes the SKU `row` from stock or the open order `index`, by `kind`.

    That is there on `day` (END_OF_TIME: never), and good until `last`.
    """
    sales: Columns
    """A `sale` of a `rank`, `due` on a day, takes from an `order`, or (-1) from something that is there on `day`."""
    delivered: Columns
    """The `quantity` that an open order of an `option` brings on a `day`."""
    skus: Columns
    exceptions: Columns

    @property
    def spoils(self) -> np.ndarray:
        """By order: the last day on which all the stock and open orders that it takes are good."""
        last = np.full(row_count(self.orders), END_OF_TIME)
        np.minimum.at(last, self.outside["parent"], self.outside["last"])
        return last


def order_names(orders: Columns) -> np.ndarray:
    """A number for each order that outlasts a new netting: its `slot`, and its place among the orders of that."""
    slots = slot(orders["row"], orders["due"])
    return slots | numbers_within(slots)


def slot(rows: np.ndarray, due: np.ndarray) -> np.ndarray:
    """Of a SKU and a due date. All that is overdue counts as due today, and the low bits are left free."""
    return (rows << 16 | due.clip(0, 2**16 - 1)) << 20


def raised_quantities(options: Records[Option], quantity: np.ndarray) -> np.ndarray:
    terms = (quantity, options["min_qty"], options["multiple"], options["step"])
    return np.array([*map(raised_to_terms, *(cells.tolist() for cells in terms))], np.int64)


def build_graph(
    inputs: PlanInputs,
    booked: Commitments,
    forecast: Columns | None,
    revised: Revised,
    switched: Mapping[int, int],
    *,
    split: bool,
) -> OrderGraph:
    """With `split`, an order that no lot rule holds together is divided among the customer priorities it serves.

    `switched` gives other options to orders, by their `order_names`.
    """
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
        links.append(_links(network, pegged))
        own = take(orders, slice(first, None))
        own["comes"] = own["arrival"].copy()
        _revise(times, own, switched, {order - first: new for order, new in revised.get(level, {}).items()})
        _keep_fresh(inputs, pegged, first)
        links[-1]["parts"] = stack([links[-1]["parts"], tie_orders(booked, own, first)])
        memory.put_orders(rows, take(orders, slice(first, None)))
    parts, outside, sales = (stack([level[name] for level in links]) for name in ("parts", "outside", "sales"))
    opened = booked.open_orders
    delivered = {
        "option": open_sources(network, opened),
        "day": real_arrivals(times, opened),
        "quantity": opened["quantity"],
    }
    return OrderGraph(orders, parts, outside, sales, delivered, stack(headers), stack(exceptions))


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
    unranked |= {name: np.zeros(count, np.int64) for name in ("anchored", "floor", "until")}
    orders = stack([above, {**new, **unranked, "depth": 2 * memory.times.network.levels[new["row"]] + 1}])
    pegging = memory.listed(Serving(memory.times.last_day, EXPECTED, sets_aside=False, counts_waits=False), rows, flows)
    firsts = find(np.arange(len(memory.times.network)), orders["row"])
    for listed, kind in ((pegging.supplies, PLANNED), (pegging.requirements, PLANNED_DRAW)):
        listed["index"] = np.where(listed["kind"] == kind, firsts[listed["owner"]] + listed["number"], listed["index"])
    pegs = take(pegging.pegs, pegging.pegs["requirement"] >= 0)
    pegs = take(pegs, pegging.requirements["rank"][pegs["requirement"]] != BEYOND_HORIZON)
    for name, missing in (("kind", OPEN), ("index", -1), ("day", END_OF_TIME), ("last", END_OF_TIME)):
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

    orders["anchored"][first:] = _keeps_stock(inputs)[orders["row"][first:]]
    orders["anchored"][order[~drawn]] = True


def _keeps_stock(inputs: PlanInputs) -> np.ndarray:
    skus, policies = inputs.network.skus, inputs.policies
    safety_stock = pick(policies["safety_stock"], find(skus["id"], policies["sku_id"]))
    return ((safety_stock > 0) | (skus["policy"] == "order_point")) & ~skus["phantom"]


def _revise(times: LeadTimes, own: Columns, switched: Mapping[int, int], revised: Mapping[int, Revision]) -> None:
    """Changes the level's orders in place. A new source raises the quantity to its own minimum and multiple."""
    before = own["option"].copy()
    if switched:
        names, options = np.array([*switched.items()]).T
        order = find(names, order_names(own))
        order, options = order[order >= 0], options[order >= 0]
        own["option"][order] = options
        own["release"][order] = times.latest_release(options, own["due"][order], own["quantity"][order]).clip(0)
    for place, (release, arrival, option) in revised.items():
        own["release"][place], own["arrival"][place] = release, arrival
        own["option" if option >= 0 else "floor"][place] = option if option >= 0 else END_OF_TIME
    if len(new := np.flatnonzero(own["option"] != before)):
        own["quantity"][new] = raised_quantities(times.network.options[own["option"][new]], own["quantity"][new])
        first, last = times.validity(own["option"][new])
        own["release"][new] = times.first_release(own["option"][new], own["release"][new].clip(first, last))


def _keep_fresh(inputs: PlanInputs, level: _Level, first: int) -> None:
    """An order is not built so far ahead that it expires before its last need. A safety stock needs all its life."""
    times, orders, life = inputs.times, level.orders, inputs.network.skus["life"]
    if not len(perishes := first + np.flatnonzero(life[orders["row"][first:]] != MISSING)):
        return
    is_moved, asked = inputs.network.options["kind"][orders["option"]] == TRANSFER, level.requirements
    pegs = take(level.pegs, level.pegs["kind"] == PLANNED)
    user = np.where(asked["kind"] == PLANNED_DRAW, asked["index"], -1)[pegs["requirement"]]
    passed_on = np.append(orders["until"] * is_moved, 0)[user]  # a transfer keeps its source's expiry
    np.maximum.at(orders["until"], pegs["index"], np.maximum(asked["day"][pegs["requirement"]], passed_on))
    own = take(orders, perishes)
    fresh = own["until"] - life[own["row"]]
    floor = np.where(is_moved[perishes], fresh, times.latest_release(own["option"], fresh - 1, own["quantity"]) + 1)
    floor = np.where(_keeps_stock(inputs)[own["row"]], own["release"], np.minimum(floor, own["release"]))
    orders["floor"][perishes] = np.maximum(own["floor"], floor * times.is_order(own["option"]))


def _links(network: Network, level: _Level) -> dict[str, Columns]:
    pegs, requirements = level.pegs, level.requirements
    kind, parent = requirements["kind"][pegs["requirement"]], requirements["index"][pegs["requirement"]]
    drawn = kind == PLANNED_DRAW
    if len(network.ties["sku"]):  # a substitute gives only stock that it can spare, so nothing is waited for
        drawn[drawn] = network.options["kind"][level.orders["option"][parent[drawn]]] != SUBSTITUTION
    is_dated = (pegs["kind"] == STOCK) & ((pegs["day"] > 0) | (pegs["last"] < END_OF_TIME))
    inside, outside = drawn & (pegs["kind"] == PLANNED), drawn & ((pegs["kind"] == OPEN) | is_dated)
    sold = take(pegs, kind == SALE)
    return {
        "parts": {"parent": parent[inside], "child": pegs["index"][inside]},
        "outside": {
            "parent": parent[outside],
            "row": requirements["row"][pegs["requirement"][outside]],
            **{name: pegs[name][outside] for name in ("kind", "index", "day", "last")},
        },
        "sales": {
            "sale": parent[kind == SALE],
            "rank": requirements["rank"][sold["requirement"]],
            "due": requirements["day"][sold["requirement"]],
            "order": np.where(sold["kind"] == PLANNED, sold["index"], -1),
            "day": sold["day"],
        },
    }


def _split_by_class(times: LeadTimes, level: _Level, first: int) -> Columns:
    """The level's orders, each cut wherever its service passes from one customer priority to a lower one."""
    skus, orders = times.network.skus, take(level.orders, slice(first, None))
    terms, ties = times.network.options, times.network.ties
    unbound = (terms["min_qty"] == 0) & (terms["multiple"] == 0) & np.isin(terms["kind"], (PRODUCTION, TRANSFER))
    unbound &= ((skus["lot_rule"] == "lot_for_lot") & (skus["policy"] != "order_point"))[terms["sku"]]
    divisible = unbound & ~np.isin(terms["sku"], ties["partner"][ties["kind"] == OUTPUT])
    pegs = take(level.pegs, level.pegs["kind"] == PLANNED)
    order, classes = pegs["index"] - first, level.requirements["rank"][pegs["requirement"]].clip(max=BOOKED)
    by_class = np.lexsort((classes, order))
    order, classes, quantity = order[by_class], classes[by_class], pegs["quantity"][by_class]
    before = running_totals(order, quantity) - quantity
    passes = (
        (np.diff(order, prepend=-1) == 0) & (np.diff(classes, prepend=-1) != 0) & divisible[orders["option"][order]]
    )
    step = np.where(times.is_phantom, 1, skus["step"])[orders["row"][order[passes]]]
    cuts = np.minimum(-(-before[passes] // step) * step, orders["quantity"][order[passes]])

    whole = np.arange(row_count(orders))
    ends = np.unique(np.column_stack([np.append(order[passes], whole), np.append(cuts, orders["quantity"])]), axis=0)
    continues = np.diff(ends[:, 0], prepend=-1) == 0
    return {**take(orders, ends[:, 0]), "quantity": np.where(continues, np.diff(ends[:, 1], prepend=0), ends[:, 1])}
