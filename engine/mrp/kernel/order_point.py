"""Turns a SKU's requirements into planned orders by its order point."""

import math

import numpy as np

from engine.compiled import subroutine
from engine.mrp.kernel.ordering import add_orders, add_reasons
from engine.mrp.kernel.records import (
    BOOKED_AHEAD,
    DEPENDENT,
    FORECAST,
    GROSS,
    LOST,
    NET,
    NEVER,
    ORDER_LEVEL,
    SALES,
    WHOLE_LOTS,
    OpenOrder,
    Results,
    Sku,
    Timeline,
)
from engine.network.options import Option
from engine.records import Records
from engine.supply.dates import arrival, first_release
from engine.supply.lots import constrained_buy, raised_to_terms, round_up


@subroutine
def plan_order_point(
    time: Timeline, sku: Sku, option: Option, open_orders: Records[OpenOrder], days: np.ndarray, results: Results
) -> None:
    workdays, orders, span = time.workdays, results.orders, results.spans[sku.row]
    known, total = days[NET], 0  # sales orders and dependent demand up to and including each day
    for day in range(time.horizon + 1):
        total += days[SALES, day] + days[DEPENDENT, day]
        known[day] = total

    on_order = planned = forecast = forecast_until = 0
    next_open, day = sku.first_supply, first_release(workdays, option, 0)
    arrives = arrival(workdays, option, day)
    first_day, exposed, shift = day, arrives - day + sku.review_days, 0
    # Where sales are lost, the shelf is followed up to each arrival: what it cannot serve by then is not ordered for.
    shelf, walked, received, arrived = sku.on_hand, 0, sku.first_supply, span.first
    wanted_ahead = lost_ahead = 0  # from the day until the arrival
    while day <= time.horizon:
        while next_open < sku.end_supply and open_orders[next_open].due <= arrives + time.reschedule_days:
            on_order += open_orders[next_open].quantity
            next_open += 1
        while forecast_until < day:
            forecast += days[FORECAST, forecast_until]
            if sku.loses_sales:
                wanted_ahead -= days[FORECAST, forecast_until]
                lost_ahead -= days[LOST, forecast_until] if forecast_until < walked else 0
            forecast_until += 1
        while sku.loses_sales and walked < min(arrives, time.horizon + 1):
            while received < sku.end_supply and open_orders[received].due <= walked:
                shelf, received = shelf + open_orders[received].quantity, received + 1
            while arrived < span.end and orders[arrived].arrival <= walked:
                shelf, arrived = shelf + orders[arrived].quantity, arrived + 1
            shelf -= days[SALES, walked] + days[DEPENDENT, walked]  # what is booked waits
            days[LOST, walked] = max(days[FORECAST, walked] - max(shelf, 0), 0)
            shelf -= days[FORECAST, walked] - days[LOST, walked]
            wanted_ahead += days[FORECAST, walked]
            lost_ahead += days[LOST, walked] if walked >= day else 0
            forecast, walked = forecast - days[LOST, walked], walked + 1
        if sku.follows_forecast and day + exposed <= time.horizon:
            shift = season_shift(sku, option, days[GROSS], first_day, day, exposed)
        until = min(day + sku.notice_days, time.horizon)
        used = forecast_used(forecast, lost_ahead, wanted_ahead, sku.order_point + shift) + noticed(days, day, until)
        position = sku.on_hand + on_order + planned - known[until] - used
        next_day = first_release(workdays, option, day + 1)
        next_arrives = arrival(workdays, option, next_day)
        ahead = known[min(next_arrives - 1, time.horizon)] - known[until]
        rule, wanted, buy = size_buy(sku, option, position, sku.order_point + shift, sku.order_level + shift, ahead, 0)
        if buy > 0:
            first = span.end
            add_orders(sku, option, orders, span, buy, (day, arrives, arrives, arrives))
            if len(results.reasons):
                reason = results.reasons[first]
                reason.rule, reason.until, reason.sales, reason.dependent = rule, until, known[until], 0
                reason.forecast, reason.on_order, reason.planned_earlier = used, on_order, planned
                reason.shortfall, reason.sized, reason.fitted, reason.lot = wanted, wanted, wanted, buy
                reason.gained, reason.expired, reason.point = 0, 0, sku.order_point + shift
                reason.preferred, reason.asked_by, reason.reach = sku.row, NEVER, NEVER
                add_reasons(results.reasons, first, span.end)
            planned += buy
        day, arrives = next_day, next_arrives


@subroutine
def size_buy(
    sku: Sku, option: Option, position: int, point: int, level: int, ahead: int, elsewhere: int
) -> tuple[int, int, int]:
    """The rule, what it wants, and the order. What of the position is held `elsewhere` serves no booked demand."""
    multiple, rule, wanted, buy = sku.reorder_lot or option.multiple, ORDER_LEVEL, 0, 0
    if position <= point and sku.reorder_lot:
        rule, wanted = WHOLE_LOTS, point + 1 - position
        buy = raised_to_terms(wanted, option.min_qty, multiple, 1)
    elif position <= point:
        wanted = level - position
        buy = constrained_buy(wanted, option.min_qty, multiple)
    if (ahead > 0 or buy > 0 or elsewhere > 0) and position - elsewhere + buy < ahead:
        rule, wanted = BOOKED_AHEAD, ahead - position + elsewhere
        buy = raised_to_terms(wanted, option.min_qty, multiple, 1)
    return rule, wanted, round_up(buy, option.step)


@subroutine
def forecast_used(forecast: int, lost_ahead: int, wanted_ahead: int, point: int) -> int:
    """An order point below the lead time's demand does not hold all of it, so not all that is lost comes off it.

    Otherwise an empty shelf would lose enough to stay above its order point, and never be filled again.
    """
    return forecast + min(lost_ahead, max(wanted_ahead - point, 0))


@subroutine
def noticed(days: np.ndarray, day: int, until: int) -> int:
    """The forecast of the days that customers will have ordered for by `day`."""
    total = 0
    for later in range(day, until):
        total += days[FORECAST, later]
    return total


@subroutine
def season_shift(sku: Sku, option: Option, gross: np.ndarray, first_day: int, day: int, exposed: int) -> int:
    """Computed controls hold today's demand over the lead time and review. On a later day they will hold that day's."""
    notice = min(sku.notice_days, exposed)
    now, then = gross[first_day + exposed] - gross[first_day + notice], gross[day + exposed] - gross[day + notice]
    # Less demand needs less safety stock. More needs a weekend's worth, as it falls on working days alone.
    rise = max(gross[day + exposed] - gross[day + exposed - 1] - now / max(exposed - notice, 1), 0.0) * (then > now)
    safety = max(sku.safety_stock, 0) * (math.sqrt(then / now) - 1) if then < now else 2 * rise
    shift = math.floor((then - now + safety) / option.step + 0.5) * option.step
    return max(shift, min(-sku.order_point, 0))
