"""Lists everything that adds to the stock of some SKUs, and everything that takes from it.

Planned orders are held as columns row, number, quantity, release, due and arrival, in days from today, with each
SKU's orders side by side. What a phantom passes on counts as an order of the phantom. Once it is known what an
order serves, it also has a `class` and a `need`, which its draws inherit.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from domain.columns import MISSING, Columns, members, stack, take
from engine.mrp import PlanInputs, time_phased
from engine.numerics import Numbers
from engine.supply.draws import _draw_each, as_links
from engine.supply.lead_times import LeadTimes
from engine.supply.open_orders import open_order_draws

STOCK, OPEN, PLANNED = range(3)
"""Kinds of supply."""
DEFICIT, OPEN_DRAW, SALE, PLANNED_DRAW, FORECAST = range(5)
"""Kinds of requirement."""
COMMITTED, BOOKED, BEYOND_HORIZON, EXPECTED = 1, 2**20, 2**20 + 1, 2**20 + 2
"""Classes of requirement; a lower one is served first. Customer priorities lie between COMMITTED and BOOKED."""

_SKUS_AT_ONCE = 2_000
_LAST_SORTED_DAY = 2**16 - 1


@dataclass(frozen=True)
class Commitments:
    """What is on the shelf, sold and on order."""

    times: LeadTimes
    stock: Columns
    sales: Columns
    """sku_id, quantity, due and priority"""
    open_orders: Columns
    """Of the SKUs in question, and of those that may draw on them."""

    @cached_property
    def open_draws(self) -> Columns:
        return open_order_draws(self.times.network, self.open_orders, self.times.today)

    @cached_property
    def sale_classes(self) -> np.ndarray:
        priority = self.sales["priority"]
        ranked = COMMITTED + 1 + np.searchsorted(np.unique(priority[priority != MISSING]), priority)
        classes = np.where(priority == MISSING, BOOKED, ranked.clip(max=BOOKED - 1))
        return np.where(self.times.days(self.sales["due"]) > self.times.horizon, BEYOND_HORIZON, classes)


@dataclass(frozen=True)
class Flows:
    """`index` is the place of a flow's sales order, open order or planned order among its like."""

    supplies: Columns
    """row, kind, index, quantity, day; by row and day."""
    requirements: Columns
    """row, kind, index, quantity, day, class and need, the day from which waiting does harm; by row, class and need."""


def gather_flows(
    booked: Commitments,
    rows: np.ndarray,
    orders: Columns,
    forecast: Columns | None = None,
    *,
    last_release: int | None = None,
) -> Flows:
    """The flows of the SKUs `rows`. `orders` holds their planned orders and those of their parents.

    An order released after `last_release`, by default the horizon, draws nothing.
    """
    times, network = booked.times, booked.times.network
    wanted = np.zeros(len(network) + 1, bool)
    wanted[rows] = True

    def flows(kind: int, row: np.ndarray, quantity: np.ndarray, day: Numbers, **more: Numbers) -> Columns:
        chosen = np.flatnonzero(wanted[row] & (quantity > 0))
        given = {"index": np.arange(len(row)), "row": row, "kind": kind, "quantity": quantity, "day": day, **more}
        return {name: cell[chosen] if np.ndim(cell) else np.full(len(chosen), cell) for name, cell in given.items()}

    stock, sales, opened = booked.stock, booked.sales, booked.open_orders
    stocked = network.rows_of(stock["sku_id"])
    supplies = stack(
        [
            flows(STOCK, stocked, stock["quantity"], 0),
            flows(OPEN, network.rows_of(opened["sku_id"]), opened["quantity"], times.days(opened["due"]).clip(0)),
            flows(PLANNED, orders["row"], orders["quantity"], orders["arrival"]),
        ]
    )
    started = take(booked.open_draws, times.days(booked.open_draws["date"]) <= times.horizon)
    drawn = _planned_draws(times, rows, orders, times.horizon if last_release is None else last_release)
    drawn |= {name: orders[name][drawn["index"]] for name in ("class", "need")}
    open_draws = flows(
        OPEN_DRAW, started["row"], started["quantity"], times.days(started["date"]), index=started["order"]
    )
    sold = flows(SALE, network.rows_of(sales["sku_id"]), sales["quantity"], times.days(sales["due"]).clip(0))
    parts = [
        _in_class(flows(DEFICIT, stocked, -stock["quantity"], 0), COMMITTED),
        _in_class(open_draws, COMMITTED),
        _in_class(sold, booked.sale_classes[sold["index"]]),
        {**drawn, "kind": np.full(len(drawn["row"]), PLANNED_DRAW)},
    ]
    if forecast:
        parts.append(_in_class(flows(FORECAST, forecast["row"], forecast["quantity"], forecast["day"]), EXPECTED))
    return Flows(
        take(supplies, by_day_within(supplies["row"], supplies["day"])),
        in_turn(stack(parts)),
    )


def in_turn(requirements: Columns) -> Columns:
    """In the order in which they are served."""
    return take(requirements, by_day_within(requirements["row"] << 22 | requirements["class"], requirements["need"]))


def by_day_within(groups: np.ndarray, days: np.ndarray) -> np.ndarray:
    """The stable order by group and day."""
    return np.argsort(groups << 16 | days.clip(max=_LAST_SORTED_DAY), kind="stable")


def orders_of(times: LeadTimes, orders: Columns, rows: np.ndarray) -> Columns:
    """Every order of the given SKUs: its `index` in `orders`, and its SKU's `place` in `rows`."""
    firsts = np.flatnonzero(np.diff(orders["row"], prepend=-1))
    spans = np.zeros((len(times.network), 2), np.int64)
    spans[orders["row"][firsts], 0] = firsts
    spans[orders["row"][firsts], 1] = np.append(firsts, len(orders["row"]))[1:]
    place, index = members(spans.ravel(), 2 * rows)
    return {"place": place, "index": index}


def in_days(times: LeadTimes, stored: Columns) -> Columns:
    """Planned orders as a plan stores them, in this module's form. A release that has passed is today."""
    rows = times.network.rows_of(stored["sku_id"])
    if (rows < 0).any():
        return in_days(times, take(stored, rows >= 0))
    release, due = times.days(stored["release"]).clip(0), times.days(stored["due"])
    # Waiting for a resource can stretch a production order beyond its lead time.
    finished = np.where(times.is_made[rows], due + stored["days_late"], 0)
    arrival = np.maximum(times.arrival(rows, release), finished)
    counted = {name: stored[name] for name in ("number", "quantity")}
    return {"row": rows, **counted, "release": release, "due": due, "arrival": arrival}


def all_booked(orders: Columns) -> Columns:
    """For when it does not matter what each order serves."""
    return {**orders, "class": np.full(len(orders["row"]), BOOKED), "need": orders["release"]}


def as_given(times: LeadTimes, orders: Columns, rows: np.ndarray) -> Columns:
    """The orders of the sorted SKUs `rows`, as netting takes those of parents."""
    orders = take(orders, orders_of(times, orders, rows[~times.is_phantom[rows]])["index"])
    release = times.dates(orders["release"].clip(max=times.horizon))
    return {"sku_id": times.network.skus["id"][orders["row"]], "quantity": orders["quantity"], "release": release}


def phantom_passes(inputs: PlanInputs, times: LeadTimes, phantoms: np.ndarray, given: Columns) -> Columns:
    """What each of the phantoms hands on to its components, as orders."""
    batches = range(0, len(phantoms), _SKUS_AT_ONCE)
    passes = [time_phased(inputs, phantoms[first : first + _SKUS_AT_ONCE], given).orders for first in batches]
    return in_days(times, stack(passes))


def unconsumed_forecast(inputs: PlanInputs, rows: np.ndarray) -> Columns | None:
    """The row, day and quantity of each forecast requirement of these SKUs; None if they have no forecast."""
    rows = rows[np.isin(inputs.network.skus["id"][rows], inputs.demand.sku_id)]
    parts = []
    for first in range(0, len(rows), _SKUS_AT_ONCE):
        forecast = time_phased(inputs, rows[first : first + _SKUS_AT_ONCE], None).forecast
        place, day = np.nonzero(forecast)
        parts.append({"row": rows[first + place], "day": day, "quantity": forecast[place, day]})
    return stack(parts) if parts else None


def _in_class(requirements: Columns, classes: Numbers) -> Columns:
    return {**requirements, "class": np.broadcast_to(classes, len(requirements["row"])), "need": requirements["day"]}


def _planned_draws(times: LeadTimes, rows: np.ndarray, orders: Columns, last_release: int) -> Columns:
    links = take(times.network.links, members(times.network.link_starts, rows)[1])
    drawing = orders_of(times, orders, links["parent"])
    link, index = drawing["place"], drawing["index"]
    release = orders["release"][index]
    # The plan knows no bill beyond its horizon, so a later order takes that of the last day.
    bill_day = release.clip(max=times.horizon)
    quantity = np.zeros(len(link), np.int64)
    _draw_each(as_links(links, 0, np.datetime64(times.today)).take(link), orders["quantity"][index], bill_day, quantity)
    draws = {"row": links["child"][link], "index": index, "quantity": quantity, "day": release}
    counted = (release <= last_release) & (quantity > 0)
    return draws if counted.all() else take(draws, counted)
