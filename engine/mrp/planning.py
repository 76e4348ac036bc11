"""Runs the compiled plan over all SKUs, or over some of them given their parents' orders."""

from itertools import pairwise

import numpy as np

from domain.columns import MISSING, Columns, as_micros, coalesce, group_starts, spanned, take
from domain.company import Plan, PlannedOrders, SkuPlans
from domain.quantity import SCALE
from engine.mrp.exceptions import find_exceptions, finished
from engine.mrp.inputs import Layout, PlanInputs, lay_out
from engine.mrp.kernel import records
from engine.mrp.kernel.network_pass import plan_skus
from engine.mrp.kernel.records import Order, Outcome, Reason, Results, Span
from engine.network import Network
from engine.network.options import KINDS
from engine.network.vendor_terms import prices_at
from engine.numerics import Numbers
from engine.records import Records
from engine.supply.lead_times import LeadTimes

_ORDERS_EXPECTED_PER_SKU = 56
_ORDERS_IN_CACHE = 16_384


def with_phantom_parents(network: Network, rows: np.ndarray) -> np.ndarray:
    """What a phantom passes on is not stored, so the phantoms above a SKU are always planned with it."""
    rows = added = np.unique(rows)
    while len(added):
        parents = network.parents_of(added)
        added = np.setdiff1d(parents[network.skus["phantom"][parents]], rows)
        rows = np.union1d(rows, added)
    return rows


def plan_network(inputs: PlanInputs, rows: np.ndarray | None = None, given: Columns | None = None) -> Plan:
    """Plans every SKU, or `rows` and the phantoms above them.

    `given` then holds the planned orders (sku_id, quantity, release) of their other parents, sorted by sku_id.
    """
    network = inputs.network
    rows = np.arange(len(network)) if rows is None else with_phantom_parents(network, rows)
    layout = lay_out(inputs, rows)
    headers, orders, found = results_of(inputs, layout, net_below(inputs, layout, given))
    return Plan(headers, orders, finished(inputs, found))


def results_of(inputs: PlanInputs, layout: Layout, netted: Results) -> tuple[SkuPlans, PlannedOrders, Columns]:
    """What is stored of a netting. The exceptions are yet to be `finished`."""
    network, skus, rows = inputs.network, inputs.network.skus, np.sort(layout.rows)
    columns = order_columns(inputs.times, netted.orders, netted.spans, rows[~skus["phantom"][rows]])
    missed, orders = columns.pop("is_missed"), PlannedOrders.of(columns)
    headers = {
        "sku_id": skus["id"][rows],
        "kind": order_kinds(network, rows),
        "level": network.levels[rows],
        **{name: skus[name][rows] for name in ("policy", "vendor", "from_location", "lead_time_days")},
    }
    return SkuPlans.of(headers), orders, find_exceptions(inputs, layout, netted, orders, missed)


def order_kinds(network: Network, options: Numbers) -> Numbers:
    return KINDS[network.options["kind"][options]]


def order_costs(network: Network, options: np.ndarray, quantity: np.ndarray) -> np.ndarray:
    """Each order at the price of its option's vendor, else at the unit cost."""
    unit_cost = network.skus["unit_cost"][network.options["sku"][options]]
    if len(network.offers["offer"]):
        offered = np.flatnonzero((offer := network.options["offer"][options]) != MISSING)
        unit_cost[offered] = coalesce(prices_at(network.offers, offer[offered], quantity[offered]), unit_cost[offered])
    return as_micros(unit_cost * quantity / SCALE)


def room_for(sku_count: int) -> int:
    """The orders to allow for before netting so many SKUs."""
    return _ORDERS_EXPECTED_PER_SKU * sku_count + 2 * records.MAX_ORDERS


def net(
    layout: Layout,
    orders: Records[Order],
    used: int,
    spans: Records[Span],
    parent_spans: Records[Span],
    *,
    explained: bool = False,
) -> tuple[Results, int]:
    """Netting and explosion alone. The SKUs' orders go after the first `used`, or into a longer copy if need be.

    Returns the results, and the number of orders that are then used.
    """
    count, done = len(layout.rows), 0
    shape = (layout.inputs.skus["record"].max(initial=-1) + 1, records.RECORD_ROWS, layout.time.horizon + 1)
    reasons = Reason.room(len(orders) * explained)
    results = Results(orders, spans, parent_spans, Outcome.room(count), np.zeros(shape, np.int64), reasons)
    while True:
        done, used = plan_skus(layout.time, layout.inputs, layout.forecast, results, done, used)
        if done == count:
            return results, used
        size = used + used // 2 + room_for(count - done)
        results = results._replace(orders=Order.extended(results.orders[:used], size))
        if explained:
            results = results._replace(reasons=Reason.extended(results.reasons[:used], size))


def net_below(inputs: PlanInputs, layout: Layout, given: Columns | None = None) -> Results:
    """`given` is as for `plan_network`."""
    network, used = inputs.network, len(given["sku_id"]) if given else 0
    orders, spans = Order.room(used + room_for(len(layout.rows))), Span.room(len(network))
    if given:
        orders["quantity"][:used] = given["quantity"]
        orders["release"][:used] = inputs.times.days(given["release"]).clip(0)
        starts = group_starts(network.rows_of(given["sku_id"]), len(network))
        spans["first"], spans["end"] = starts[:-1], starts[1:]
    return net(layout, orders, used, spans, spans)[0]


def order_columns(times: LeadTimes, orders: Records[Order], spans: Records[Span], rows: np.ndarray) -> Columns:
    """The orders of the SKUs as they are stored, and `is_missed`. They are made in pieces, as fresh memory is slow."""

    def piece(rows: np.ndarray) -> Columns:
        place, index = spanned(spans["first"][rows], spans["end"][rows])
        raw = orders.take(index)
        quantity = np.ascontiguousarray(raw["quantity"])
        return {
            "sku_id": times.network.skus["id"][rows[place]],
            "number": index - spans["first"][rows[place]],
            "quantity": quantity,
            "release": times.dates(raw["release"]),
            "due": times.dates(raw["due"]),
            "days_late": np.maximum(raw["arrival"] - raw["due"], 0).astype(np.int64),
            "cost": order_costs(times.network, raw["option"], quantity),
            "is_missed": np.ascontiguousarray(raw["is_missed"]),
        }

    starts = np.append(0, np.cumsum(spans["end"][rows] - spans["first"][rows]))
    cuts = np.unique(np.searchsorted(starts, np.arange(_ORDERS_IN_CACHE, starts[-1], _ORDERS_IN_CACHE))).tolist()
    if not cuts:
        return piece(rows)
    columns = {name: np.empty(starts[-1], values.dtype) for name, values in piece(rows[:0]).items()}
    for first, end in pairwise([0, *cuts, len(rows)]):
        for name, values in piece(rows[first:end]).items():
            columns[name][starts[first] : starts[end]] = values
    return columns


def in_days(times: LeadTimes, stored: Columns) -> Columns:
    """Stored orders as row, number, quantity, release, due and arrival, in days. None is released in the past."""
    stored = take(stored, times.network.rows_of(stored["sku_id"]) >= 0)
    rows, release, due = (
        times.network.rows_of(stored["sku_id"]),
        times.days(stored["release"]).clip(0),
        times.days(stored["due"]),
    )
    # Waiting for a resource can stretch a production order beyond its lead time.
    arrival = np.maximum(times.arrival(rows, release), np.where(times.is_made[rows], due + stored["days_late"], 0))
    counted = {name: stored[name] for name in ("number", "quantity")}
    return {"row": rows, **counted, "release": release, "due": due, "arrival": arrival}
