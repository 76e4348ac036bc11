"""Looks over a SKU's finished plan for what needs a planner's attention. Stock is judged with the forecast by day."""

import numpy as np

from engine.compiled import subroutine
from engine.mrp.kernel.records import (
    ARRIVING,
    DEPENDENT,
    FIXED,
    FORECAST,
    GIVEN,
    LOST,
    NET,
    NEVER,
    ORDER_POINT,
    OTHER,
    SALES,
    SCHEDULED,
    SUPPLY,
    WEEKS_FORECAST,
    OpenOrder,
    Order,
    Outcome,
    Sku,
    Timeline,
)
from engine.network.options import Option
from engine.records import Records
from engine.supply.dates import first_release
from engine.supply.lots import raised_to_terms, round_up

# Netting is done with these rows. They now hold stock at the end of each day: without open orders and with the planned
# ones when they are needed; the same with them when they arrive; and with every order at its real arrival.
_AS_NEEDED, _AS_PLANNED, _REAL = SUPPLY, WEEKS_FORECAST, NET


@subroutine
def review(
    time: Timeline,
    sku: Sku,
    option: Option,
    opened: Records[OpenOrder],
    planned: Records[Order],
    days: np.ndarray,
    outcome: Outcome,
) -> None:
    """`opened` and `planned` are the SKU's own orders."""
    _project(time, sku, opened, planned, days, outcome)
    first_day = first_release(time.workdays, option, 0)
    for number in range(len(planned)):
        order = planned[number]
        order.is_missed = order.arrival > order.due and _first_below(days[_REAL], order.due, order.arrival, 0) != NEVER
        if order.release == first_day:
            outcome.first_quantity, outcome.first_need = outcome.first_quantity + order.quantity, order.need
    for day in range(min(outcome.first_need, time.horizon) + 1):
        outcome.first_booked += days[SALES, day] + days[DEPENDENT, day]
    if len(opened):
        _review_open_orders(time, sku, option, opened, days, outcome.required)


@subroutine
def _project(
    time: Timeline, sku: Sku, opened: Records[OpenOrder], planned: Records[Order], days: np.ndarray, outcome: Outcome
) -> None:
    """Also finds the first day below zero, how deep stock ever falls, and whose demand is short."""
    days[_AS_NEEDED] = 0
    for number in range(len(opened)):
        if opened[number].arrival <= time.horizon:
            days[SCHEDULED, opened[number].arrival] += opened[number].quantity
    for number in range(len(planned)):
        if planned[number].need <= time.horizon:
            days[_AS_NEEDED, planned[number].need] += planned[number].quantity
        if planned[number].arrival <= time.horizon:
            days[ARRIVING, planned[number].arrival] += planned[number].quantity
    needed = arrived = scheduled = sales = dependent = forecast = lost = 0
    stock = sku.on_hand
    for day in range(time.horizon + 1):
        needed, arrived = needed + days[_AS_NEEDED, day], arrived + days[ARRIVING, day]
        scheduled, sales = scheduled + days[SCHEDULED, day], sales + days[SALES, day]
        dependent, forecast = dependent + days[DEPENDENT, day], forecast + days[FORECAST, day]
        stock += 0 if sku.is_plain else days[OTHER, day]
        left, supplied = stock - sales - dependent - forecast + lost, stock + scheduled + arrived
        days[_AS_NEEDED, day], days[_AS_PLANNED, day] = left + needed, left + arrived
        days[_REAL, day] = left + arrived + scheduled
        if days[_REAL, day] < 0:
            outcome.shortage_day = day if outcome.shortage_day == NEVER else outcome.shortage_day
            outcome.sales_short = max(outcome.sales_short, min(sales - supplied, sales))
            outcome.parts_short = max(outcome.parts_short, min(sales + dependent - supplied, dependent))
            if lost - days[_REAL, day] > outcome.shortage:
                outcome.shortage, outcome.deepest_day, outcome.forecast_by_then = lost - days[_REAL, day], day, forecast
        if sku.policy == ORDER_POINT:  # a sale that is lost is short on its own day only
            lost += days[LOST, day]


@subroutine
def _review_open_orders(
    time: Timeline, sku: Sku, option: Option, opened: Records[OpenOrder], days: np.ndarray, required: int
) -> None:
    reorders, end = sku.policy == ORDER_POINT and sku.ends > time.horizon, time.horizon + 1
    level, unordered = 0 if sku.policy == ORDER_POINT else sku.safety_stock, sku.on_hand - required
    if not sku.is_plain:
        unordered += _without_waste(sku, opened, days, level)
    lowest, before, first = days[_AS_NEEDED, 0], 0, 0
    for day in range(end):
        lowest = min(lowest, days[_AS_NEEDED, day])
    for number in range(len(opened)):
        order = opened[number]
        if first != NEVER:
            first = _first_below(days[_AS_NEEDED], first, end, level - before)
        if first != NEVER:
            order.needed = max(first - sku.safety_days, 0)
            order.runs_out = _first_below(days[_AS_PLANNED], order.needed, order.due, -before)
        for day in range(order.needed, min(order.due, end) if order.runs_out != NEVER else 0):
            order.short = max(order.short, min(-before - days[_AS_PLANNED, day], order.quantity))
        order.is_missed = _first_below(days[_REAL], order.due, order.arrival, 0) != NEVER

        left = (unordered if reorders else days[_AS_NEEDED, time.horizon]) + before
        is_needed = left <= sku.order_point if reorders else first != NEVER
        if is_needed:
            deepest = (
                sku.order_level - left + order.beyond if reorders else level - min(lowest + before, left - order.beyond)
            )
            lot = round_up(deepest, sku.lot_size) if sku.lot_rule == FIXED and not reorders else deepest
            order.would_do = raised_to_terms(
                max(lot, 1), option.min_qty, sku.reorder_lot or option.multiple, option.step
            )
        elif left - order.beyond >= (sku.order_point + 1 if reorders else level):
            order.would_do = 0
        before += order.quantity - order.wasted


@subroutine
def _without_waste(sku: Sku, opened: Records[OpenOrder], days: np.ndarray, safety_stock: int) -> int:
    """An open order is not needed for what will expire of it, nor for safety stock once the item has ended.

    Returns what the other flows then add over the horizon, apart from what is given and so is among the requirements.
    """
    other = 0
    for day in range(days.shape[1]):
        other += days[OTHER, day] + days[GIVEN, day]
        days[_AS_NEEDED, day] += safety_stock if day >= sku.ends else 0
    for number in range(len(opened)):
        expired = max(opened[number].last + 1, opened[number].arrival)
        other += opened[number].wasted if expired < days.shape[1] else 0
        for day in range(expired, days.shape[1] if opened[number].wasted else 0):
            days[_AS_NEEDED, day] += opened[number].wasted
            days[_AS_PLANNED, day] += opened[number].wasted
    return other


@subroutine
def _first_below(stock: np.ndarray, start: int, end: int, level: int) -> int:
    for day in range(start, min(end, len(stock))):
        if stock[day] < level:
            return day
    return NEVER
