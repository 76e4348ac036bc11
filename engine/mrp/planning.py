"""Runs the compiled plan over all SKUs, or over some of them given their parents' orders."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from domain.columns import MISSING, Columns, as_micros, coalesce, group_starts, spanned
from domain.company import Plan
from domain.quantity import SCALE
from engine.mrp.exceptions import find_exceptions
from engine.mrp.inputs import Layout, PlanInputs, lay_out
from engine.mrp.kernel import records
from engine.mrp.kernel.network_pass import plan_skus
from engine.mrp.kernel.records import Order, Outcome, Reason, Results, Span
from engine.network import Network
from engine.network.options import KINDS
from engine.network.vendor_terms import prices_at
from engine.numerics import Numbers
from engine.records import Records

_ORDERS_EXPECTED_PER_SKU = 56
_ORDERS_IN_CACHE = 16_384


@dataclass(frozen=True)
class TimePhased:
    """The records of some SKUs. Each series is in micros, by SKU and by day from today."""

    on_hand: np.ndarray
    safety_stock: np.ndarray
    sales: np.ndarray
    dependent: np.ndarray
    forecast: np.ndarray
    scheduled: np.ndarray
    """Open and firm orders, on their due dates."""
    planned: np.ndarray
    """Planned orders at their real arrival; for a phantom, what it passes on."""
    orders: Columns
    """sku_id, number, quantity, release, due, days_late, cost, arrival and need; phantoms' passes included."""

    @property
    def projected(self) -> np.ndarray:
        """Stock at the end of each day."""
        change = self.scheduled + self.planned - self.sales - self.dependent - self.forecast
        return self.on_hand[:, None] + change.cumsum(axis=1)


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
    netted = net_below(inputs, layout, given)
    orders = _order_columns(inputs, netted, rows[~network.skus["phantom"][rows]])
    skus = {
        "sku_id": network.skus["id"][rows],
        "kind": order_kinds(network, rows),
        "level": network.levels[rows],
        **{name: network.skus[name][rows] for name in ("policy", "vendor", "from_location", "lead_time_days")},
    }
    return Plan(skus, orders, find_exceptions(inputs, layout, netted.outcomes, orders))


def time_phased(inputs: PlanInputs, rows: np.ndarray, given: Columns | None) -> TimePhased:
    """The day-by-day records of the distinct SKUs `rows`, in that order. `given` is as for `plan_network`."""
    layout = lay_out(inputs, with_phantom_parents(inputs.network, rows))
    by_row = np.argsort(layout.rows)
    places = by_row[np.searchsorted(layout.rows, rows, sorter=by_row)]
    layout.inputs.skus["record"][places] = np.arange(len(rows))
    netted = net_below(inputs, layout, given)
    orders = _order_columns(inputs, netted, np.sort(rows), in_detail=True)
    sales, dependent, forecast, scheduled, planned = netted.records.swapaxes(0, 1)
    skus = layout.inputs.skus[places]
    return TimePhased(skus["on_hand"], skus["safety_stock"], sales, dependent, forecast, scheduled, planned, orders)


def order_kinds(network: Network, options: Numbers) -> Numbers:
    return KINDS[network.options["kind"][options]]


def order_costs(network: Network, options: np.ndarray, quantity: np.ndarray) -> np.ndarray:
    """Each order at the price of its option's vendor, else at the unit cost."""
    unit_cost = network.skus["unit_cost"][network.options["sku"][options]]
    if len(network.offers["offer"]):
        offered = np.flatnonzero((offer := network.options["offer"][options]) != MISSING)
        unit_cost[offered] = coalesce(prices_at(network.offers, offer[offered], quantity[offered]), unit_cost[offered])
    return as_micros(unit_cost * quantity / SCALE)


def net(
    layout: Layout, orders: Records[Order], spans: Records[Span], used: int, *, explained: bool = False
) -> tuple[Results, int]:
    """Netting and explosion alone. The SKUs' orders are put after the first `used`, and `spans` is told where.

    `orders` is replaced if it is too short. Returns the results and the number of orders now used.
    """
    count, done = len(layout.rows), 0
    kept = np.zeros(
        (layout.inputs.skus["record"].max(initial=-1) + 1, records.RECORD_ROWS, layout.time.horizon + 1), np.int64
    )
    results = Results(orders, spans, Outcome.room(count), kept, Reason.room(len(orders) * explained))
    while True:
        done, used = plan_skus(layout.time, layout.inputs, layout.forecast, results, done, used)
        if done == count:
            return results, used
        size = used + used // 2 + _ORDERS_EXPECTED_PER_SKU * (count - done) + 2 * records.MAX_ORDERS
        results = results._replace(orders=Order.extended(results.orders[:used], size))
        if explained:
            results = results._replace(reasons=Reason.extended(results.reasons[:used], size))


def net_below(inputs: PlanInputs, layout: Layout, given: Columns | None = None) -> Results:
    network, used = inputs.network, len(given["sku_id"]) if given else 0
    orders, spans = Order.room(used), Span.room(len(network))
    if given:
        orders["quantity"], orders["release"] = given["quantity"], inputs.times.days(given["release"]).clip(0)
        starts = group_starts(network.rows_of(given["sku_id"]), len(network))
        spans["first"], spans["end"] = starts[:-1], starts[1:]
    return net(layout, orders, spans, used)[0]


def _order_columns(inputs: PlanInputs, netted: Results, rows: np.ndarray, *, in_detail: bool = False) -> Columns:
    """The orders of the sorted SKUs `rows`. They are made in pieces, as fresh memory costs more than the arithmetic."""
    spans = netted.spans[rows]
    starts = np.concatenate([[0], np.cumsum(spans["end"] - spans["first"])])
    cuts = np.unique(np.searchsorted(starts, np.arange(_ORDERS_IN_CACHE, starts[-1], _ORDERS_IN_CACHE))).tolist()
    if not cuts:
        return _some_order_columns(inputs, netted, rows, in_detail)
    empty = _some_order_columns(inputs, netted, rows[:0], in_detail)
    columns = {name: np.empty(starts[-1], values.dtype) for name, values in empty.items()}
    for first, end in pairwise([0, *cuts, len(rows)]):
        for name, values in _some_order_columns(inputs, netted, rows[first:end], in_detail).items():
            columns[name][starts[first] : starts[end]] = values
    return columns


def _some_order_columns(inputs: PlanInputs, netted: Results, rows: np.ndarray, in_detail: bool) -> Columns:
    spans = netted.spans[rows]
    place, index = spanned(spans["first"], spans["end"])
    raw, row = netted.orders.take(index), rows[place]
    quantity = np.ascontiguousarray(raw["quantity"])
    columns = {
        "sku_id": inputs.network.skus["id"][row],
        "number": index - spans["first"][place],
        "quantity": quantity,
        "release": inputs.times.dates(raw["release"]),
        "due": inputs.times.dates(raw["due"]),
        "days_late": np.maximum(raw["arrival"] - raw["due"], 0).astype(np.int64),
        "cost": order_costs(inputs.network, raw["option"], quantity),
    }
    return columns | {name: inputs.times.dates(raw[name]) for name in ("arrival", "need") if in_detail}
