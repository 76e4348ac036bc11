"""Time-phased netting for a SKU whose stock or sources need following from day to day.

The needs of its driving outputs are its own, so their shelves are followed beside its own.
"""

import numpy as np

from engine.compiled import routine, subroutine
from engine.mrp.kernel.netting import economic_lot, fit_lot, size_lot
from engine.mrp.kernel.ordering import add_reasons
from engine.mrp.kernel.records import (
    COVERED_UNTIL,
    DEPENDENT,
    DRIVEN_BY,
    EOQ,
    FIXED,
    LOT_FOR_LOT,
    NET,
    NEVER,
    ORDER_UP_TO,
    PASSED_ON,
    PERIOD,
    PHANTOM,
    SALES,
    WAGNER_WHITIN,
    WEEKS_FORECAST,
    Reason,
    Sku,
)
from engine.mrp.kernel.shelf import (
    FIGURES,
    NETTED,
    WASTED,
    close_day,
    fill_shelf,
    last_day_of,
    level_of,
    nothing_coming,
    open_day,
    put,
)
from engine.mrp.kernel.sourcing import TRIED, Want, best_source, note_unmet, offer, open_book, option_number, place_lot
from engine.mrp.kernel.stepping_in import step_in
from engine.mrp.kernel.ties import list_outputs, take_substitutes
from engine.mrp.kernel.whole import Whole
from engine.network.options import PRODUCTION
from engine.supply.dates import END_OF_TIME, due_for
from engine.supply.draws import scale
from engine.supply.lot_rules import wagner_whitin_ends
from engine.supply.lots import raised_to_terms

_PLACE, _NUMERATOR, _DENOMINATOR, _SHORT = range(4)
"""The columns of the SKUs that are followed. The first is the one that is planned."""


@routine
def plan_day_by_day(plan: Whole, room: np.ndarray, group: int, place: int, outputs: np.ndarray) -> None:
    """`room` holds the days of the SKUs from the place `group` on."""
    sku, outcome, days = plan.skus[place], plan.outcomes[place], room[place - group]
    span, book, end = plan.spans[sku.row], open_book(plan, sku), min(plan.horizon + 1, sku.ends)
    if sku.awaited_source != NEVER:
        step_in(plan, sku, days, outputs, book, sku.awaited_source, sku.awaited_until)
    followed = _followed(plan, sku, place)
    shelves, coming = np.zeros((len(followed), plan.horizon + 2 + FIGURES), np.int64), nothing_coming()
    for number in range(len(followed)):
        one = plan.skus[followed[number, _PLACE]]
        its = list_outputs(plan, one, False) if number else outputs
        coming = fill_shelf(plan, one, its, NETTED, sku.soonest, shelves[number], coming)
    lot_size = sku.lot_size if sku.lot_rule != EOQ else 0

    for day in range(end):
        shortfall = _open_day(plan, room, group, followed, shelves, coming, day)
        if day < sku.fence:
            outcome.frozen_day = day if shortfall > 0 and outcome.frozen_day == NEVER else outcome.frozen_day
            outcome.frozen, shortfall = max(outcome.frozen, shortfall), 0
        elif day == sku.fence:
            shortfall = max(shortfall, outcome.frozen)
        if sku.end_tie > sku.first_tie and followed[0, _SHORT] > 0 and shortfall > 0:
            taken = take_substitutes(plan, sku, day, followed[0, _SHORT])
            put(shelves[0], END_OF_TIME, taken)
            shortfall = _shortfall(plan, followed, shelves, day) if taken else shortfall
        for number in range(sku.sources if len(followed) > 1 else 0):  # only making it gives what an output asks for
            is_made = plan.options[option_number(sku, number)].kind == PRODUCTION
            book[number, TRIED] = shortfall > followed[0, _SHORT] and not is_made
        source, want, has_looked = NEVER, Want(0, 0, 0, 0), False
        while shortfall > 0:
            if not has_looked:
                source, want = _dated(plan, sku, book, shortfall, day)
            if source == NEVER:
                break
            option = plan.options[option_number(sku, source)]
            release, arrives, _ = offer(plan, option, want)
            reach = min(
                sku.ends, _last_use(plan, followed, last_day_of(sku.life, option, release, arrives), arrives) + 1
            )
            if sku.lot_rule == EOQ and lot_size == 0:
                total = _look_ahead(plan, room, group, followed, shelves, coming, day, end, shortfall)
                lot_size = economic_lot(sku, total / (plan.horizon + 1))
            sized = shortfall
            if sku.lot_rule != LOT_FOR_LOT:
                is_cut, stop = reach <= plan.horizon, max(min(reach, end), day + 1)
                stop = min(stop, day + max(sku.lot_days, 1)) if sku.lot_rule == PERIOD else stop
                stop = day + 1 if sku.lot_rule in (FIXED, ORDER_UP_TO) and not is_cut else stop
                total = _look_ahead(plan, room, group, followed, shelves, coming, day, stop, shortfall)
                net, ends = days[NET, day:stop], days[COVERED_UNTIL, day:stop]
                if sku.lot_rule == WAGNER_WHITIN:
                    wagner_whitin_ends(net, sku.order_cost, sku.holding_cost, ends, np.zeros(len(net) + 1))
                sized = size_lot(sku, net, ends, 0, lot_size, total)
                sized = min(sized, total) if is_cut else sized
            fitted, first = fit_lot(sku, sized, shortfall), span.end
            want = Want(fitted, want.due, day, 0)
            if sku.sources > 1 and not has_looked:
                has_looked, better = True, best_source(plan, sku, book, want, END_OF_TIME)
                source = source if better == NEVER else better
                option = plan.options[option_number(sku, source)]
                lot = raised_to_terms(fitted, option.min_qty, option.multiple, option.step)
                arrives = offer(plan, option, Want(lot, want.due, day, 0))[1]
                if arrives > want.due:
                    step_in(plan, sku, days, outputs, book, source, arrives)
                if span.end > first:
                    shortfall -= _receive(plan, followed, shelves, first, day)
                    continue
            placed = place_lot(plan, sku, book, source, want, shortfall)
            if len(plan.reasons):
                reason = plan.reasons[first]
                reason.rule = PASSED_ON if sku.policy == PHANTOM else sku.lot_rule
                reason.shortfall, reason.sized, reason.fitted, reason.lot = shortfall, sized, fitted, placed
                reason.preferred, reason.reach = (
                    option_number(sku, source),
                    reach - 1 if reach <= plan.horizon else NEVER,
                )
                _sum_up(plan, sku, days, followed, shelves[0], day, first, reason)
                add_reasons(plan.reasons, first, span.end)
            shortfall -= _receive(plan, followed, shelves, first, day)
            break
        if shortfall > 0 and source == NEVER:
            note_unmet(plan, sku, outcome, day, 0, level_of(shelves[0]) < 0)
        for number in range(len(followed)):
            if shortfall > 0 and level_of(shelves[number]) < 0:  # it cannot be had, and is not ordered again tomorrow
                put(shelves[number], END_OF_TIME, -level_of(shelves[number]))
            close_day(shelves[number])


@subroutine
def _followed(plan: Whole, sku: Sku, place: int) -> np.ndarray:
    followed, count = np.ones((1 + sku.end_tie - sku.first_tie, 4), np.int64), 1
    followed[0, _PLACE] = place
    for index in range(sku.first_tie, sku.end_tie):
        tie = plan.ties[index]
        if tie.role == DRIVEN_BY:
            followed[count, _PLACE], followed[count, _NUMERATOR] = tie.place, tie.numerator
            followed[count, _DENOMINATOR], count = tie.denominator, count + 1
    return followed[:count]


@routine
def _open_day(
    plan: Whole,
    room: np.ndarray,
    group: int,
    followed: np.ndarray,
    shelves: np.ndarray,
    coming: np.ndarray,
    day: int,
) -> int:
    for number in range(len(followed)):
        place = followed[number, _PLACE] - group
        required = room[place, SALES, day] + room[place, DEPENDENT, day] + room[place, WEEKS_FORECAST, day]
        open_day(shelves[number], coming, day, required)
    return _shortfall(plan, followed, shelves, day)


@routine
def _shortfall(plan: Whole, followed: np.ndarray, shelves: np.ndarray, day: int) -> int:
    """The most that any of them asks for, in units of the first."""
    most = 0
    for number in range(len(followed)):
        one, numerator, denominator = (
            plan.skus[followed[number, _PLACE]],
            followed[number, _NUMERATOR],
            followed[number, _DENOMINATOR],
        )
        short = max(one.safety_stock - level_of(shelves[number]), 0) if day < one.ends else 0
        asked = scale(short, denominator, numerator) if number and short else short
        followed[number, _SHORT] = asked + (number > 0 and short > 0 and scale(asked, numerator, denominator) < short)
        most = max(most, followed[number, _SHORT])
    return most


@routine
def _look_ahead(
    plan: Whole,
    room: np.ndarray,
    group: int,
    followed: np.ndarray,
    shelves: np.ndarray,
    coming: np.ndarray,
    start: int,
    end: int,
    shortfall: int,
) -> int:
    """Fills in the need of each day if every earlier one is met. Returns their sum."""
    shelves, followed, total = shelves.copy(), followed.copy(), 0
    for day in range(start, end):
        need = shortfall if day == start else _open_day(plan, room, group, followed, shelves, coming, day)
        room[followed[0, _PLACE] - group, NET, day], total = need, total + need
        for number in range(len(followed)):
            put(shelves[number], END_OF_TIME, scale(need, followed[number, _NUMERATOR], followed[number, _DENOMINATOR]))
            close_day(shelves[number])
    return total


@routine
def _dated(plan: Whole, sku: Sku, book: np.ndarray, quantity: int, day: int) -> tuple[int, Want]:
    """The preferred source and what is wanted of it. Safety days give way where the order would expire meanwhile."""
    source, want = NEVER, Want(quantity, day, day, 0)
    for wanted in range(day - min(sku.safety_days, sku.life), day + 1):
        want = Want(quantity, due_for(plan.workdays, plan.options[sku.row], wanted, sku.fence), day, 0)
        source = best_source(plan, sku, book, want, END_OF_TIME)
        if source != NEVER:
            break
    return source, want


@subroutine
def _last_use(plan: Whole, followed: np.ndarray, last: int, arrives: int) -> int:
    for number in range(1, len(followed)):
        last = min(last, arrives + plan.skus[followed[number, _PLACE]].life)
    return last


@routine
def _receive(plan: Whole, followed: np.ndarray, shelves: np.ndarray, first: int, day: int) -> int:
    """Puts the orders from the `first` on, and what comes with them, on the shelves. Returns their quantity."""
    sku, total = plan.skus[followed[0, _PLACE]], 0
    for index in range(first, plan.spans[sku.row].end):
        order = plan.orders[index]
        option, total = plan.options[order.option], total + order.quantity
        put(shelves[0], max(last_day_of(sku.life, option, order.release, order.arrival), day), order.quantity)
        for number in range(1, len(followed) if option.kind == PRODUCTION else 0):
            last = max(order.arrival + plan.skus[followed[number, _PLACE]].life, day)
            put(
                shelves[number],
                last,
                scale(order.quantity, followed[number, _NUMERATOR], followed[number, _DENOMINATOR]),
            )
    return total


@routine
def _sum_up(
    plan: Whole,
    sku: Sku,
    days: np.ndarray,
    followed: np.ndarray,
    shelf: np.ndarray,
    day: int,
    first: int,
    reason: Reason,
) -> None:
    reason.until, reason.expired, reason.asked_by = day, shelf[WASTED], NEVER
    reason.sales = reason.dependent = reason.forecast = reason.on_order = reason.planned_earlier = 0
    for earlier in range(day + 1):
        reason.sales, reason.dependent = (
            reason.sales + days[SALES, earlier],
            reason.dependent + days[DEPENDENT, earlier],
        )
        reason.forecast += days[WEEKS_FORECAST, earlier]
    for index in range(sku.first_supply, sku.end_supply):
        reason.on_order += plan.open_orders[index].quantity if plan.open_orders[index].counted <= day else 0
    for index in range(plan.spans[sku.row].first, first):
        order = plan.orders[index]
        reason.planned_earlier += order.quantity if order.option < plan.first_tie_option and order.need <= day else 0
    required = reason.sales + reason.dependent + reason.forecast + reason.expired + sku.safety_stock
    reason.gained = required - sku.on_hand - reason.on_order - reason.planned_earlier - reason.shortfall
    for number in range(1, len(followed)):
        if followed[number, _SHORT] > followed[0, _SHORT] and followed[number, _SHORT] >= reason.shortfall:
            reason.asked_by = plan.skus[followed[number, _PLACE]].row
