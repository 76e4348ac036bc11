"""The pass over the SKUs that are plain, and the steps that all SKUs share."""

import numpy as np

from engine.compiled import compiled, subroutine
from engine.mrp.kernel.forecast import Forecast, add_forecast, add_gross_forecast
from engine.mrp.kernel.netting import plan_time_phased
from engine.mrp.kernel.order_point import plan_order_point
from engine.mrp.kernel.records import (
    FORECAST,
    LOST,
    MAX_ORDERS,
    NEVER,
    NO_ORDERS,
    ORDER_POINT,
    PLAIN_ROWS,
    PLANNED,
    RECORDED,
    TOO_LARGE,
    TOO_MANY_ORDERS,
    WEEKS_FORECAST,
    Inputs,
    Results,
    Sku,
    Timeline,
)
from engine.mrp.kernel.requirements import add_booked_demand, add_planned_draws
from engine.mrp.kernel.review import review
from engine.supply.draws import LIMIT


@compiled
def plan_skus(
    time: Timeline, inputs: Inputs, forecast: Forecast, results: Results, done: int, used: int
) -> tuple[int, int]:
    """Plans the SKUs after the first `done` in turn, and puts their orders after the first `used`.

    Returns both figures as they then stand. It stops at a SKU that is not plain, or if the room for orders may run out.
    """
    days, orders, open_orders = np.zeros((PLAIN_ROWS, time.horizon + 1), np.int64), results.orders, inputs.open_orders
    for place in range(done, len(inputs.skus)):
        sku, outcome = inputs.skus[place], results.outcomes[place]
        if used + MAX_ORDERS + 1 >= len(orders) or not sku.is_plain:
            return place, used
        option, span = inputs.options[sku.row], results.spans[sku.row]
        if not sku.keeps_orders:
            span.first, span.end = used, used
        gather(time, sku, inputs, forecast, results, days, place)
        if outcome.status != PLANNED:
            continue
        if sku.policy == ORDER_POINT and not sku.keeps_orders:
            plan_order_point(time, sku, option, open_orders, days, results)
        elif sku.policy != NO_ORDERS and not sku.keeps_orders:
            plan_time_phased(time, sku, option, open_orders, days, outcome, results)
        if span.end - span.first > MAX_ORDERS and not sku.keeps_orders:
            outcome.status, outcome.required, span.end = TOO_MANY_ORDERS, 0, used
            continue
        used, opened = max(used, span.end), open_orders[sku.first_supply : sku.end_supply]
        review(time, sku, option, opened, orders[span.first : span.end], days, outcome)
        if sku.record >= 0:
            keep_record(sku, days, results.records[sku.record])
    return len(inputs.skus), used


@subroutine
def gather(
    time: Timeline, sku: Sku, inputs: Inputs, forecast: Forecast, results: Results, days: np.ndarray, place: int
) -> None:
    """Fills in a SKU's requirements by day, and begins its outcome."""
    outcome = results.outcomes[place]
    outcome.shortage_day = outcome.frozen_day = outcome.no_source_day = outcome.too_perishable_day = NEVER
    days[:], outcome.frozen = 0, 0
    required = add_booked_demand(sku, inputs.demands, days)
    required += add_planned_draws(time, sku, inputs.links, results.parent_spans, results.orders, days)
    if required <= LIMIT and sku.shared_forecast == NEVER:
        required += add_forecast(time.workdays, time.horizon, forecast, place, days[FORECAST], days[WEEKS_FORECAST])
        if sku.policy == ORDER_POINT:
            add_gross_forecast(forecast, place, days)
    supplied = abs(sku.on_hand)
    for index in range(sku.first_supply, sku.end_supply):
        supplied = min(supplied + inputs.open_orders[index].quantity, LIMIT + 1)
    is_too_large = required > LIMIT or supplied > LIMIT
    outcome.status, outcome.required = (TOO_LARGE, 0) if is_too_large else (PLANNED, required)


@subroutine
def keep_record(sku: Sku, days: np.ndarray, record: np.ndarray) -> None:
    # What is lost has been reported as a shortage, but takes nothing from later stock.
    for day in range(days.shape[1] if sku.policy == ORDER_POINT else 0):
        days[FORECAST, day] -= days[LOST, day]
    for row in range(len(record)):
        for day in range(days.shape[1] if RECORDED[row] < len(days) else 0):
            record[row, day] = days[RECORDED[row], day]
