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
from engine.network.reach import reached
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


def planned_together(network: Network, rows: np.ndarray) -> np.ndarray:
    """With their mates, and with the SKUs above whose stored orders do not tell all that they hand on."""

    def above(rows: np.ndarray) -> np.ndarray:
        parents = network.parents_of(rows)
        return network.with_mates(parents[network.hands_on_unstored[parents]])

    return reached(len(network), network.with_mates(rows), above)


def plan_network(inputs: PlanInputs, rows: np.ndarray | None = None, given: Columns | None = None) -> Plan:
    """Plans every SKU, or those that are `planned_together` with `rows`.

    `given` then holds the planned orders (sku_id, option, quantity, release) of their other parents, sorted by sku_id.
    """
    network = inputs.network
    rows = np.arange(len(network)) if rows is None else planned_together(network, rows)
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
    series = records.RECORDED.index(records.FREED) if layout.inputs.skus["is_plain"].all() else len(records.RECORDED)
    shape = (layout.inputs.skus["record"].max(initial=-1) + 1, series, layout.time.horizon + 1)
    reasons = Reason.room(len(orders) * explained)
    results = Results(orders, spans, parent_spans, Outcome.room(count), np.zeros(shape, np.int64), reasons)
    while True:
        if done < count and not layout.inputs.skus["is_plain"][done]:
            from engine.mrp.kernel.group_pass import plan_groups

            done, used = plan_groups(layout.time, layout.inputs, layout.more, layout.forecast, results, done, used)
            has_stopped = done < count and not layout.inputs.skus["is_plain"][done]
        else:
            done, used = plan_skus(layout.time, layout.inputs, layout.forecast, results, done, used)
            has_stopped = done < count and layout.inputs.skus["is_plain"][done]
        if done == count:
            return results, used
        if not has_stopped:
            continue
        size = max(used + used // 2 + room_for(count - done), len(results.orders) + records.MAX_ORDERS)
        results = results._replace(orders=Order.extended(results.orders[:used], size))
        if explained:
            results = results._replace(reasons=Reason.extended(results.reasons[:used], size))


def net_below(inputs: PlanInputs, layout: Layout, given: Columns | None = None) -> Results:
    """`given` is as for `plan_network`."""
    network, used = inputs.network, len(given["sku_id"]) if given else 0
    orders, spans = Order.room(used + room_for(len(layout.rows))), Span.room(len(network))
    if given:
        orders["quantity"][:used] = given["quantity"]
        orders["option"][:used] = network.numbered_options(network.rows_of(given["sku_id"]), given["option"])
        orders["release"][:used] = inputs.times.days(given["release"]).clip(0)
        starts = group_starts(network.rows_of(given["sku_id"]), len(network))
        spans["first"], spans["end"] = starts[:-1], starts[1:]
    return net(layout, orders, used, spans, spans)[0]


def order_columns(times: LeadTimes, orders: Records[Order], spans: Records[Span], rows: np.ndarray) -> Columns:
    """The orders of the SKUs as they are stored, and `is_missed`. They are made in pieces, as fresh memory is slow."""

    network, ends = times.network, spans["end"].copy()
    if len(tied := np.intersect1d(rows, network.ties["sku"])):
        place, index = spanned(spans["first"][tied], spans["end"][tied])
        np.subtract.at(ends, tied[place[~times.is_order(orders["option"][index])]], 1)

    def piece(rows: np.ndarray) -> Columns:
        place, index = spanned(spans["first"][rows], ends[rows])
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
            "option": network.options["number"][raw["option"]].astype(np.int64)
            if network.has_sources.any()
            else 0 * index,
            "is_missed": np.ascontiguousarray(raw["is_missed"]),
        }

    starts = np.append(0, np.cumsum(ends[rows] - spans["first"][rows]))
    cuts = np.unique(np.searchsorted(starts, np.arange(_ORDERS_IN_CACHE, starts[-1], _ORDERS_IN_CACHE))).tolist()
    if not cuts:
        return piece(rows)
    columns = {name: np.empty(starts[-1], values.dtype) for name, values in piece(rows[:0]).items()}
    for first, end in pairwise([0, *cuts, len(rows)]):
        for name, values in piece(rows[first:end]).items():
            columns[name][starts[first] : starts[end]] = values
    return columns


def in_days(times: LeadTimes, stored: Columns) -> Columns:
    """Stored orders as row, number, quantity, option, release, due and arrival, in days from today on."""
    stored = take(stored, times.network.rows_of(stored["sku_id"]) >= 0)
    rows, release, due = (
        times.network.rows_of(stored["sku_id"]),
        times.days(stored["release"]).clip(0),
        times.days(stored["due"]),
    )
    options = times.network.numbered_options(rows, stored["option"])
    # Waiting for a resource or for a free week can stretch an order beyond its lead time.
    is_stretched = times.makes(options) | (stored["days_late"] > 0) & (
        times.network.options["weekly_limit"][options] > 0
    )
    arrival = times.arrival(options, release, stored["quantity"])
    arrival = np.maximum(arrival, np.where(is_stretched, due + stored["days_late"], 0))
    counted = {name: stored[name] for name in ("number", "quantity")}
    return {"row": rows, **counted, "option": options, "release": release, "due": due, "arrival": arrival}
