"""Derives the pegging of some SKUs from the stored plan."""

from dataclasses import dataclass

import numpy as np

from domain.columns import Columns, stack, take
from engine.mrp.planning import with_phantom_parents
from engine.network import Network
from engine.network.reach import with_ancestors, with_descendants
from engine.pegging import Commitments, Pegging, gather_flows, peg_network
from engine.pegging.claims import with_claims
from engine.pegging.flows import as_given, in_days, phantom_passes, unconsumed_forecast
from engine.supply.lead_times import LeadTimes
from persistence.database import Connection
from persistence.facts.company import load_supply_orders
from persistence.facts.stock_and_sales import load_sales_lines, load_stock
from persistence.planned.finite import plan_is_finite
from persistence.planned.plans import load_planned_orders
from workers.loading.plan_inputs import load_plan_inputs, may_draw_on

_ORDER_COLUMNS = ("sku_id", "number", "quantity", "release", "due", "days_late")


@dataclass(frozen=True)
class StoredPlan:
    booked: Commitments
    orders: Columns
    """With what booked demand claims of them."""


def load_pegging(
    connection: Connection, times: LeadTimes, rows: np.ndarray, *, forecast: bool = False, named: bool = True
) -> Pegging:
    """Of these SKUs and all below them. The forecast is served last, so no date of a booked order depends on it."""
    below = with_descendants(times.network, rows)
    stored = load_stored_plan(connection, times, below, named=named)
    booked, orders = stored.booked, stored.orders
    forecasts = None
    if forecast:
        forecasts = unconsumed_forecast(load_plan_inputs(connection, times.network, times.today, rows), rows)
    if not plan_is_finite(connection):
        return peg_network(booked, orders, gather_flows(booked, below, orders, forecasts))
    # A finite plan has already set each planned order's parts aside.
    served_first = {**orders, "class": np.zeros_like(orders["class"])}
    return peg_network(
        booked, orders, gather_flows(booked, below, served_first, forecasts, last_release=times.last_day)
    )


def load_stored_plan(connection: Connection, times: LeadTimes, rows: np.ndarray, *, named: bool = False) -> StoredPlan:
    """Of these SKUs and all above them."""
    rows = with_ancestors(times.network, rows)
    booked = load_commitments(connection, times, rows, named=named)
    return StoredPlan(booked, with_claims(booked, rows, load_orders(connection, times, rows)))


def load_commitments(connection: Connection, times: LeadTimes, rows: np.ndarray, *, named: bool = False) -> Commitments:
    network, sku_ids = times.network, _ids(times.network, rows)
    stock, sales = load_stock(connection, sku_ids), load_sales_lines(connection, sku_ids, named=named)
    opened = load_supply_orders(connection, _ids(network, may_draw_on(network, rows)))
    return Commitments(times, stock, sales, in_order_of_use(opened))


def load_orders(connection: Connection, times: LeadTimes, rows: np.ndarray) -> Columns:
    """The planned orders of these SKUs and of their parents, with what phantoms pass on."""
    network = times.network
    rows = with_phantom_parents(network, rows)
    sku_ids = _ids(network, np.union1d(rows, network.parents_of(rows)))
    orders = in_days(times, load_planned_orders(connection, sku_ids, *_ORDER_COLUMNS))
    if not len(phantoms := rows[times.is_phantom[rows]]):
        return orders
    inputs = load_plan_inputs(connection, network, times.today, phantoms)
    given = as_given(times, orders, network.parents_of(phantoms))
    return stack([orders, phantom_passes(inputs, times, phantoms, given)])


def in_order_of_use(open_orders: Columns) -> Columns:
    return take(open_orders, np.lexsort((open_orders["line"].astype(str), open_orders["order"].astype(str))))


def _ids(network: Network, rows: np.ndarray) -> np.ndarray | None:
    """Reading a whole table is quicker than picking out all of it."""
    return None if len(rows) == len(network) else network.skus["id"][rows]
