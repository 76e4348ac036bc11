"""A second source bridges the days on which stock would be below zero until the preferred order arrives."""

import numpy as np

from engine.compiled import routine
from engine.mrp.kernel.ordering import add_reasons
from engine.mrp.kernel.records import FORECAST, NEVER, ORDER_POINT, STEPS_IN, Sku
from engine.mrp.kernel.shelf import (
    HOPED,
    close_day,
    empty_shelf,
    fill_shelf,
    level_of,
    nothing_coming,
    open_day,
    required_on,
)
from engine.mrp.kernel.sourcing import TRIED, Want, best_source, offer, option_number, place_part, room
from engine.mrp.kernel.whole import Whole
from engine.supply.dates import END_OF_TIME, due_for
from engine.supply.lots import raised_to_terms


@routine
def step_in(
    plan: Whole,
    sku: Sku,
    days: np.ndarray,
    outputs: np.ndarray,
    book: np.ndarray,
    preferred: int,
    until: int,
) -> None:
    """`until` is the day on which the order of the `preferred` source arrives."""
    soonest, end = END_OF_TIME, min(until, plan.horizon + 1, sku.ends)
    for source in range(sku.sources):
        _, arrives, moved = offer(plan, plan.options[option_number(sku, source)], Want(1, NEVER, 0, 0))
        if source != preferred and moved >= 0:
            soonest = min(soonest, max(arrives, sku.fence))
    if soonest >= end:
        return
    levels, shelf = np.empty(end, np.int64), empty_shelf(plan.horizon)
    coming = fill_shelf(plan, sku, outputs, HOPED, NEVER, shelf, nothing_coming())
    for day in range(end):
        open_day(shelf, coming, day, required_on(days, day) - days[FORECAST, day])
        is_lost = sku.loses_sales and sku.policy == ORDER_POINT and day < soonest
        served = min(days[FORECAST, day], max(level_of(shelf), 0)) if is_lost else days[FORECAST, day]
        open_day(shelf, coming, day, served)
        levels[day] = level_of(shelf)
        close_day(shelf)

    runs_out = soonest
    while runs_out < end and levels[runs_out] >= 0:
        runs_out += 1
    if runs_out == end:
        return
    end = min(end, runs_out + sku.life + 1)
    while runs_out > 0 and levels[runs_out - 1] < 0:
        runs_out -= 1
    due = due_for(plan.workdays, plan.options[sku.row], runs_out, sku.fence)
    want = Want(_deepest(levels, soonest, end), due, runs_out, 0)
    book[preferred, TRIED] = 1
    source = best_source(plan, sku, book, want, max(runs_out, due))
    arrives = runs_out
    if source == NEVER:
        arrives = _first_arrival(plan, sku, book, want)
        source = best_source(plan, sku, book, want, arrives) if arrives < end else NEVER
    book[preferred, TRIED] = 0
    missing, first = _deepest(levels, max(arrives, soonest), end), plan.spans[sku.row].end
    if source != NEVER and missing > 0:
        want = Want(missing, due, runs_out, 0)
        lot = place_part(plan, sku, book, source, want, due, STEPS_IN)[0]
        if len(plan.reasons):
            reason = plan.reasons[first]
            reason.until, reason.preferred, reason.lot = until, option_number(sku, preferred), lot
            reason.shortfall = reason.sized = reason.fitted = missing
            add_reasons(plan.reasons, first, plan.spans[sku.row].end)


@routine
def _deepest(levels: np.ndarray, start: int, end: int) -> int:
    deepest = 0
    for day in range(start, end):
        deepest = max(deepest, -levels[day])
    return deepest


@routine
def _first_arrival(plan: Whole, sku: Sku, book: np.ndarray, want: Want) -> int:
    first = END_OF_TIME
    for source in range(sku.sources):
        option = plan.options[option_number(sku, source)]
        lot = raised_to_terms(want.quantity, option.min_qty, option.multiple, option.step)
        _, arrives, moved = offer(plan, option, Want(lot, want.due, want.need, 0))
        if not (book[source, TRIED] or moved) and room(plan, book, source, option, max(want.due, arrives)):
            first = min(first, arrives)
    return first
