"""The order point of a SKU whose stock or sources need following from day to day."""

import numpy as np

from engine.compiled import routine, subroutine
from engine.mrp.kernel.order_point import forecast_used, noticed, season_shift, size_buy
from engine.mrp.kernel.ordering import add_reasons
from engine.mrp.kernel.records import (
    BOOKED_AHEAD,
    DEPENDENT,
    FORECAST,
    GROSS,
    HELD_ELSEWHERE,
    LOST,
    NET,
    NEVER,
    OTHER,
    SALES,
    Outcome,
    Sku,
)
from engine.mrp.kernel.shelf import (
    DAY,
    QUANTITY,
    REAL,
    WASTED,
    close_day,
    empty_shelf,
    fill_shelf,
    last_day_of,
    level_of,
    nothing_coming,
    open_day,
    put,
)
from engine.mrp.kernel.sourcing import Want, best_source, note_unmet, offer, open_book, option_number, place_lot
from engine.mrp.kernel.stepping_in import step_in
from engine.mrp.kernel.ties import take_substitutes
from engine.mrp.kernel.whole import Whole
from engine.network.options import NONE, Option
from engine.supply.dates import END_OF_TIME, lead_days, on_or_after
from engine.supply.lots import raised_to_terms, round_up


@routine
def review_day_by_day(plan: Whole, sku: Sku, days: np.ndarray, outputs: np.ndarray, outcome: Outcome) -> None:
    span, horizon, book, shelf = plan.spans[sku.row], plan.horizon, open_book(plan, sku), empty_shelf(plan.horizon)
    known, total = days[NET], 0  # sales orders and dependent demand up to and including each day
    for day in range(horizon + 1):
        total += days[SALES, day] + days[DEPENDENT, day]
        known[day] = total
    source, day, arrives = _next_review(plan, sku, book, 0)
    if sku.sources > 1 and source != NEVER:
        step_in(plan, sku, days, outputs, book, source, arrives)
    coming = fill_shelf(plan, sku, outputs, REAL, NEVER, shelf, nothing_coming())
    _add_unmovable(plan, sku, outputs, days[OTHER])

    on_order = planned = forecast = forecast_until = gained = gained_until = walked = shift = 0
    wanted_ahead = lost_ahead = 0  # from the day until the arrival
    for index in range(span.first, span.end):
        planned += plan.orders[index].quantity
    next_open, arrived, first_day, exposed = sku.first_supply, span.end, day, arrives - day + sku.review_days
    while day <= horizon and arrives < sku.ends:
        option = plan.options[option_number(sku, source)]
        next_source, next_day, next_arrives = _next_review(plan, sku, book, day + 1)
        while next_open < sku.end_supply and plan.open_orders[next_open].due <= arrives + plan.reschedule_days:
            on_order, next_open = on_order + plan.open_orders[next_open].quantity, next_open + 1
        while gained_until <= min(arrives, horizon):
            gained, gained_until = gained + days[OTHER, gained_until], gained_until + 1
        while forecast_until < day:
            forecast, wanted_ahead = (
                forecast + days[FORECAST, forecast_until],
                wanted_ahead - days[FORECAST, forecast_until],
            )
            lost_ahead -= days[LOST, forecast_until] if forecast_until < walked else 0
            forecast_until += 1
        while walked < min(arrives, horizon + 1):
            arrived = _walk_shelf(plan, sku, days, shelf, coming, walked, arrived)
            wanted_ahead += days[FORECAST, walked]
            lost_ahead += days[LOST, walked] if walked >= day else 0
            forecast, walked = forecast - days[LOST, walked], walked + 1

        if sku.follows_forecast and day + exposed <= horizon:
            shift = season_shift(sku, option, days[GROSS], first_day, day, exposed)
        closed = _closure_shift(plan, option, days[GROSS], day, next_arrives) if next_source != NEVER else 0
        point, level, expired = sku.order_point + shift + closed, sku.order_level + shift + closed, 0
        if sku.can_expire:
            end = min(max(arrives, next_arrives), horizon + 1)
            if sku.sources > 1 or sku.is_limited:  # orders overtake each other, so the walk so far may have missed one
                anew = empty_shelf(horizon)
                expired = _expired_before(
                    anew, fill_shelf(plan, sku, outputs, REAL, NEVER, anew, nothing_coming()), days, 0, end
                )
            else:
                expired = _expired_before(shelf, coming, days, walked, end)
            level = min(level, max(_lasting(plan, sku, option, days, day, arrives), point + option.step))
        until, elsewhere = min(day + sku.notice_days, horizon), days[HELD_ELSEWHERE, day]
        used = forecast_used(forecast, lost_ahead, wanted_ahead, point) + noticed(days, day, until)
        position = sku.on_hand + on_order + planned + gained + elsewhere - expired - known[until] - used
        ahead = known[min(next_arrives - 1, horizon)] - known[until]
        if sku.end_tie > sku.first_tie and (position <= point or position < ahead):
            taken = take_substitutes(plan, sku, day, max(level if position <= point else 0, ahead) - position)
            gained, position = gained + taken, position + taken
        rule, wanted, buy = size_buy(sku, option, position, point, level, ahead, elsewhere)
        reach = NEVER
        if buy > 0 and sku.ends <= horizon:
            left = known[sku.ends - 1] - known[until] - position - noticed(days, day, until)
            for later in range(day, sku.ends):
                left += days[FORECAST, later]
            most = raised_to_terms(left, option.min_qty, option.multiple, option.step) if left > 0 else 0
            buy, reach = min(buy, most), sku.ends - 1 if most < buy else NEVER
        if buy > 0:
            first = span.end
            buy = place_lot(plan, sku, book, source, Want(buy, NEVER, day, day), buy)
            next_source, next_day, next_arrives = _next_review(plan, sku, book, day + 1)
            if len(plan.reasons):
                reason = plan.reasons[first]
                reason.rule, reason.until, reason.sales, reason.dependent = rule, until, known[until], 0
                reason.forecast, reason.on_order, reason.planned_earlier = used, on_order, planned
                reason.shortfall, reason.sized, reason.fitted, reason.lot = wanted, wanted, wanted, buy
                reason.gained, reason.expired = gained + (elsewhere if rule != BOOKED_AHEAD else 0), expired
                reason.point, reason.preferred, reason.asked_by, reason.reach = (
                    point,
                    option_number(sku, source),
                    NEVER,
                    reach,
                )
                add_reasons(plan.reasons, first, span.end)
            planned += buy
        source, day, arrives = next_source, next_day, next_arrives
    if source == NEVER:
        _note_no_source(plan, sku, days, sku.on_hand + on_order + planned + gained, outcome)


@routine
def _next_review(plan: Whole, sku: Sku, book: np.ndarray, ready: int) -> tuple[int, int, int]:
    """The preferred source, its next order day, and when its usual lot would then arrive."""
    for day in range(ready, ready + (7 if sku.can_expire else 1)):  # on some weekdays an order may expire on its way
        want = Want(max(sku.order_level - sku.order_point, 1), NEVER, day, day)
        source = best_source(plan, sku, book, want, END_OF_TIME)
        if source != NEVER:
            release, arrives, _ = offer(plan, plan.options[option_number(sku, source)], want)
            return source, release, arrives
    return NEVER, END_OF_TIME, END_OF_TIME


@subroutine
def _closure_shift(plan: Whole, option: Option, gross: np.ndarray, day: int, next_arrives: int) -> int:
    """The forecast of the days by which a vendor's closure delays the next order."""
    if option.open_calendar == NONE:
        return 0
    usual = on_or_after(plan.workdays, option.open_calendar, day + 1) + lead_days(option, 1)
    usual = on_or_after(plan.workdays, option.calendar, usual)
    return round_up(max(gross[min(next_arrives, plan.horizon)] - gross[min(usual, plan.horizon)], 0), option.step)


@routine
def _add_unmovable(plan: Whole, sku: Sku, outputs: np.ndarray, gained: np.ndarray) -> None:
    for index in range(sku.first_lot, sku.end_lot):
        if 0 < plan.lots[index].day < len(gained):
            gained[plan.lots[index].day] += plan.lots[index].quantity
    for row in range(len(outputs)):
        if outputs[row, DAY] < len(gained):
            gained[outputs[row, DAY]] += outputs[row, QUANTITY]


@routine
def _walk_shelf(
    plan: Whole,
    sku: Sku,
    days: np.ndarray,
    shelf: np.ndarray,
    coming: np.ndarray,
    day: int,
    arrived: int,
) -> int:
    """Takes one day's demand from it. Returns the first of the planned orders that has yet to arrive."""
    open_day(shelf, coming, day, days[SALES, day] + days[DEPENDENT, day])
    while arrived < plan.spans[sku.row].end and plan.orders[arrived].arrival <= day:
        order, arrived = plan.orders[arrived], arrived + 1
        put(
            shelf,
            max(last_day_of(sku.life, plan.options[order.option], order.release, order.arrival), day),
            order.quantity,
        )
    if sku.loses_sales:
        days[LOST, day] = max(days[FORECAST, day] - max(level_of(shelf), 0), 0)
    open_day(shelf, coming, day, days[FORECAST, day] - days[LOST, day])
    close_day(shelf)
    return arrived


@routine
def _expired_before(shelf: np.ndarray, coming: np.ndarray, days: np.ndarray, walked: int, end: int) -> int:
    """All that is thrown out before the next order could arrive."""
    shelf = shelf.copy()
    for day in range(walked, end):
        open_day(shelf, coming, day, days[SALES, day] + days[DEPENDENT, day] + days[FORECAST, day] - days[LOST, day])
        close_day(shelf)
    return shelf[WASTED]


@subroutine
def _lasting(plan: Whole, sku: Sku, option: Option, days: np.ndarray, day: int, arrives: int) -> int:
    """The highest position that is used before an order of that day expires. Without a forecast nothing is known."""
    last = last_day_of(sku.life, option, day, arrives)
    if last > plan.horizon or days[GROSS, plan.horizon] == 0:
        return 2**62
    until = min(day + sku.notice_days, last)
    used = days[NET, last] - days[NET, until]
    for later in range(until, last + 1):
        used += days[FORECAST, later]
    return used


@routine
def _note_no_source(plan: Whole, sku: Sku, days: np.ndarray, position: int, outcome: Outcome) -> None:
    for day in range(min(plan.horizon + 1, sku.ends)):
        position -= days[SALES, day] + days[DEPENDENT, day] + days[FORECAST, day]
        if position <= sku.order_point:
            note_unmet(plan, sku, outcome, day, day, True)
            return
