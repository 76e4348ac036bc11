"""The pass over the network."""

import numpy as np

from engine.compiled import compiled
from engine.mrp.kernel.forecast import Forecast, add_forecast
from engine.mrp.kernel.netting import plan_time_phased
from engine.mrp.kernel.order_point import plan_order_point
from engine.mrp.kernel.records import (
    FORECAST,
    LOST,
    MAX_ORDERS,
    NEVER,
    NO_ORDERS,
    ORDER_POINT,
    PLANNED,
    RECORD_ROWS,
    TOO_LARGE,
    TOO_MANY_ORDERS,
    WEEKS_FORECAST,
    WORK_ROWS,
    Inputs,
    Results,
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

    Returns both figures as they then stand. It stops early if the room for orders may run out.
    """
    days, orders, open_orders = np.zeros((WORK_ROWS, time.horizon + 1), np.int64), results.orders, inputs.open_orders
    for place in range(done, len(inputs.skus)):
        if used + MAX_ORDERS >= len(orders):
            return place, used
        sku, outcome = inputs.skus[place], results.outcomes[place]
        option, span = inputs.options[sku.row], results.spans[sku.row]
        if not sku.keeps_orders:
            span.first, span.end = used, used
        outcome.shortage_day, outcome.frozen_day = NEVER, NEVER
        days[:] = 0

        required = add_booked_demand(sku, inputs.demands, days)
        required += add_planned_draws(time, sku, inputs.links, results.parent_spans, orders, days)
        if required <= LIMIT:
            required += add_forecast(time.workdays, time.horizon, forecast, place, days[FORECAST], days[WEEKS_FORECAST])
        supplied = abs(sku.on_hand)
        for index in range(sku.first_supply, sku.end_supply):
            supplied = min(supplied + open_orders[index].quantity, LIMIT + 1)
        if required > LIMIT or supplied > LIMIT:
            outcome.status = TOO_LARGE
            continue

        if sku.policy == ORDER_POINT and not sku.keeps_orders:
            plan_order_point(time, sku, option, open_orders, days, results)
        elif sku.policy != NO_ORDERS and not sku.keeps_orders:
            plan_time_phased(time, sku, option, open_orders, days, outcome, results)
        if span.end - span.first > MAX_ORDERS and not sku.keeps_orders:
            outcome.status, span.end = TOO_MANY_ORDERS, used
            continue
        outcome.status, outcome.required, used = PLANNED, required, max(used, span.end)
        opened = open_orders[sku.first_supply : sku.end_supply]
        review(time, sku, option, opened, orders[span.first : span.end], days, outcome)
        if sku.record >= 0:
            # What is lost has been reported as a shortage, but takes nothing from later stock.
            for day in range(time.horizon + 1 if sku.policy == ORDER_POINT else 0):
                days[FORECAST, day] -= days[LOST, day]
            for row in range(RECORD_ROWS):
                for day in range(time.horizon + 1):
                    results.records[sku.record, row, day] = days[row, day]
    return len(inputs.skus), used
