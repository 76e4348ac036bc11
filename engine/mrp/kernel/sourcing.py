"""Chooses among a SKU's sources, and keeps their weekly limits.

A source is named by its number among those of its SKU. The `book` has a row for each: all that it has been given,
whether it has been tried for the need at hand, and what it is to deliver in each week.
"""

import math
from typing import NamedTuple

import numpy as np

from engine.compiled import routine, subroutine
from engine.mrp.kernel.records import (
    EARLIER_WEEK,
    LATER_WEEK,
    MAX_ORDERS,
    NEVER,
    OVERFLOW,
    PREFERRED,
    Outcome,
    Sku,
)
from engine.mrp.kernel.shelf import last_day_of
from engine.mrp.kernel.whole import Whole
from engine.network.options import Option
from engine.supply.dates import END_OF_TIME, arrival, first_release, on_or_after, on_or_before, release_for
from engine.supply.lots import raised_to_terms

GIVEN_IN_ALL, TRIED, _FIRST_WEEK = range(3)
_UNIT = 1e6


class Want(NamedTuple):
    quantity: int
    due: int
    """NEVER for an order point, whose order is due when it arrives."""
    need: int
    """The order must still be good on this day."""
    ready: int
    """It is released no sooner."""


@subroutine
def option_number(sku: Sku, source: int) -> int:
    return sku.row if source == 0 else sku.first_other + source - 1


@routine
def open_book(plan: Whole, sku: Sku) -> np.ndarray:
    book = np.zeros((sku.sources, _FIRST_WEEK + (plan.workdays.last // 7 + 2 if sku.is_limited else 1)), np.int64)
    for source in range(sku.sources):
        book[source, GIVEN_IN_ALL] = plan.given[option_number(sku, source)]
    for index in range(sku.first_supply, sku.end_supply):
        opened = plan.open_orders[index]
        if opened.source != NEVER:
            book[opened.source, _week(plan, book, opened.arrival)] += opened.quantity
    return book


@routine
def offer(plan: Whole, option: Option, want: Want) -> tuple[int, int, int]:
    """The release and arrival of a source's order, and by how many days the release was moved to be valid.

    The release is END_OF_TIME if the source has no valid day left.
    """
    workdays, size = plan.workdays, min(want.quantity, option.max_qty) if option.max_qty > 0 else want.quantity
    release = max(release_for(workdays, option, want.due, size), first_release(workdays, option, want.ready))
    first = first_release(workdays, option, max(want.ready, option.valid_from - plan.today))
    last = on_or_before(workdays, option.release_calendar, option.valid_to - plan.today)
    if first > last:
        return END_OF_TIME, END_OF_TIME, 0
    valid = min(max(release, first), last)
    return valid, arrival(workdays, option, valid, size), valid - release


@routine
def best_source(plan: Whole, sku: Sku, book: np.ndarray, want: Want, by: int) -> int:
    """Among those not yet tried that have room and arrive `by` a day; NEVER if there is none.

    With no such day, a full week is no obstacle, and where no source is valid the nearest one is taken.
    """
    best, least = NEVER, (0, 0, 0, 0.0, 0, 0.0, 0)
    for source in range(sku.sources):
        option = plan.options[option_number(sku, source)]
        lot = raised_to_terms(want.quantity, option.min_qty, option.multiple, option.step)
        release, arrives, moved = offer(plan, option, Want(lot, want.due, want.need, want.ready))
        if (
            book[source, TRIED]
            or release == END_OF_TIME
            or last_day_of(sku.life, option, release, arrives) < max(want.need, arrives)
        ):
            continue
        if by != END_OF_TIME and (
            moved or arrives > by or not room(plan, book, source, option, max(want.due, arrives))
        ):
            continue
        validity = 0 if moved == 0 else END_OF_TIME + (-release if moved < 0 else release)
        rating = book[source, GIVEN_IN_ALL] / option.share if option.share else 0.0
        price = _price(plan, sku, option_number(sku, source), want.quantity, lot) if sku.sources > 1 else 0.0
        key = (validity, int(option.priority), int(option.share == 0), rating, -option.share, price, int(option.rank))
        if best == NEVER or key < least:
            best, least = source, key
    return best


@routine
def note_unmet(plan: Whole, sku: Sku, outcome: Outcome, day: int, ready: int, is_short: bool) -> None:
    """No source could take the need of that day: none is valid from `ready` on, or what it brings would expire."""
    is_valid = False
    for source in range(sku.sources):
        is_valid |= offer(plan, plan.options[option_number(sku, source)], Want(1, NEVER, 0, ready))[0] != END_OF_TIME
    if not is_valid and outcome.no_source_day == NEVER:
        outcome.no_source_day = day
    elif is_valid and is_short and outcome.too_perishable_day == NEVER:
        outcome.too_perishable_day = day


@routine
def place_lot(plan: Whole, sku: Sku, book: np.ndarray, source: int, want: Want, least: int) -> int:
    """Orders a lot from the preferred source. Where its limit leaves less than the `least`, the rest goes elsewhere.

    Returns all that is ordered.
    """
    workdays, option = plan.workdays, plan.options[option_number(sku, source)]
    placed, arrives = place_part(plan, sku, book, source, want, want.due, PREFERRED)
    due = want.due if want.due != NEVER else arrives
    other = source
    while placed < least and other != NEVER:
        book[other, TRIED], rest = 1, Want(want.quantity - placed, want.due, want.need, want.ready)
        other = best_source(plan, sku, book, rest, max(due, arrives))
        if other != NEVER:
            placed += place_part(plan, sku, book, other, rest, want.due, OVERFLOW)[0]
    for other in range(sku.sources):
        book[other, TRIED] = 0

    day = due
    while placed < least and want.due != NEVER:
        day = on_or_before(workdays, option.calendar, _monday(plan, day) - 1)
        rest = Want(want.quantity - placed, day, want.need, want.ready)
        release, comes, _ = offer(
            plan, option, Want(max(min(rest.quantity, option.weekly_limit), 1), day, want.need, 0)
        )
        if day < sku.fence or comes > day or last_day_of(sku.life, option, release, comes) < want.need:
            break
        placed += place_part(plan, sku, book, source, rest, day, EARLIER_WEEK)[0]
    day = max(due, arrives)
    while placed < least:
        day = on_or_after(workdays, option.calendar, _monday(plan, day) + 7)
        rest = Want(want.quantity - placed, day, want.need, want.ready)
        if day > plan.horizon or offer(plan, option, rest)[2] < 0:
            break
        placed += place_part(plan, sku, book, source, rest, want.due, LATER_WEEK)[0]
    return placed


@routine
def place_part(
    plan: Whole,
    sku: Sku,
    book: np.ndarray,
    source: int,
    want: Want,
    due: int,
    choice: int,
) -> tuple[int, int]:
    """Orders as much as the source has room for in the week that it is wanted. Returns that, and its arrival."""
    option, span = plan.options[option_number(sku, source)], plan.spans[sku.row]
    lot = raised_to_terms(want.quantity, option.min_qty, option.multiple, option.step)
    most = min(lot, option.weekly_limit) if option.weekly_limit else lot
    arrives = offer(plan, option, Want(most, want.due, want.need, want.ready))[1]
    delivered = max(want.due, arrives)
    lot = left = min(lot, room(plan, book, source, option, delivered))
    book[source, GIVEN_IN_ALL] += lot
    book[source, _week(plan, book, delivered)] += lot
    while left > 0 and span.end - span.first <= MAX_ORDERS:
        order = plan.orders[span.end]
        order.quantity = min(left, option.max_qty) if option.max_qty > 0 else left
        order.release, order.arrival, _ = offer(plan, option, Want(order.quantity, want.due, want.need, want.ready))
        if option.weekly_limit and delivered > due:  # a part that could come sooner would fall in a full week
            order.arrival = max(order.arrival, delivered)
        order.option, order.choice = option_number(sku, source), choice
        order.due, order.need = (order.arrival, order.arrival) if due == NEVER else (due, want.need)
        left, span.end = left - order.quantity, span.end + 1
    return lot, arrives


@subroutine
def room(plan: Whole, book: np.ndarray, source: int, option: Option, day: int) -> int:
    """The largest order that the source accepts and can still deliver in the week of that day."""
    if not option.weekly_limit:
        return 2**62
    free, pack = option.weekly_limit - book[source, _week(plan, book, day)], max(option.multiple, option.step)
    lot = free // pack * pack
    while lot >= max(option.min_qty, 1) and raised_to_terms(lot, option.min_qty, option.multiple, option.step) > free:
        lot -= pack
    return raised_to_terms(lot, option.min_qty, option.multiple, option.step) if lot >= max(option.min_qty, 1) else 0


@routine
def _price(plan: Whole, sku: Sku, number: int, wanted: int, lot: int) -> float:
    """Of a unit in that lot. If cost decides, holding what the source's terms force on top counts too."""
    price, tiers = math.inf, plan.price_spans[number]
    for index in range(tiers.first, tiers.end):
        tier = plan.prices[index]
        if index == tiers.first or tier.start <= lot:
            price = tier.price + tier.fixed * _UNIT / lot
    if plan.weighs_excess and lot > wanted:
        yearly = max(sku.yearly_use, 1.0)
        price *= 1 + (lot - wanted) / wanted * min(sku.holding_rate * (lot - wanted) / 2 / yearly, 1.0)
    return math.floor(price * 1e9 + 0.5) if price < 1e9 else price * 1e9


@subroutine
def _monday(plan: Whole, day: int) -> int:
    return day - (day + plan.weekday) % 7


@subroutine
def _week(plan: Whole, book: np.ndarray, day: int) -> int:
    return min(_FIRST_WEEK + (day + plan.weekday) // 7, book.shape[1] - 1)
