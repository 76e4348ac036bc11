"""Follows a SKU's stock from day to day, by the last day on which each piece can be used.

A shelf is a row of numbers: what there is for each last day up to the horizon, then what keeps, then the figures below.
"""

import numpy as np

from engine.compiled import routine, subroutine
from engine.mrp.kernel.records import (
    DEPENDENT,
    FORECAST,
    GIVEN,
    SALES,
    OpenOrder,
    Order,
    Sku,
)
from engine.mrp.kernel.whole import Whole
from engine.network.options import TRANSFER, Option
from engine.network.ties import PASS, SUBSTITUTION
from engine.supply.dates import END_OF_TIME

HELD, OWED, WASTED, FIRST_HELD, NEXT, END = range(-6, 0)
"""NEXT and END enclose what is yet to come."""
FIGURES = 6
DAY, LAST, QUANTITY = range(3)
"""The columns of what is coming."""
STOCK_ALONE, NETTED, HOPED, USED_UP, REAL = range(5)
"""How orders are counted: not at all; as in netting; the same, but not before the arrival of one that cannot be
hurried; planned ones on the days of their needs, and open ones at their arrival; and all at their arrival."""


@subroutine
def last_day_of(life: int, option: Option, release: int, arrival: int) -> int:
    """A transfer keeps its source's expiry, so it is at best fresh on the day it leaves."""
    if option.kind in (PASS, SUBSTITUTION):
        return END_OF_TIME
    return min((release if option.kind == TRANSFER else arrival) + life, END_OF_TIME)


@routine
def fill_shelf(
    plan: Whole,
    sku: Sku,
    outputs: np.ndarray,
    counting: int,
    soonest: int,
    shelf: np.ndarray,
    before: np.ndarray,
) -> np.ndarray:
    """Readies an empty shelf for today. Returns what is coming to it, after the rows `before`.

    What cannot be moved counts from today in netting if it comes by the `soonest` day, as no order would come sooner.
    """
    span = plan.spans[sku.row]
    most = sku.end_lot - sku.first_lot + sku.end_supply - sku.first_supply + len(outputs) + span.end - span.first
    coming, count = np.empty((len(before) + most, 3), np.int64), len(before)
    for row in range(count):
        coming[row, DAY], coming[row, LAST], coming[row, QUANTITY] = (
            before[row, DAY],
            before[row, LAST],
            before[row, QUANTITY],
        )
    shelf[NEXT], shelf[OWED], shelf[FIRST_HELD] = count, sku.deficit, plan.horizon + 1
    for index in range(sku.first_lot, sku.end_lot):
        lot = plan.lots[index]
        count = _expect(coming, len(before), count, 0 if lot.day <= soonest else lot.day, lot.last, lot.quantity)
    for row in range(len(outputs) if counting != STOCK_ALONE else 0):
        day = outputs[row, DAY]
        count = _expect(
            coming, len(before), count, 0 if day <= soonest else day, day + sku.life, outputs[row, QUANTITY]
        )
    for index in range(sku.first_supply, sku.end_supply if counting != STOCK_ALONE else 0):
        opened = plan.open_orders[index]
        count = _expect(coming, len(before), count, _counted_from(opened, counting), opened.last, opened.quantity)
    for index in range(span.first, span.end if counting != STOCK_ALONE else 0):
        order = plan.orders[index]
        last = last_day_of(sku.life, plan.options[order.option], order.release, order.arrival)
        count = _expect(coming, len(before), count, _planned_from(order, counting), last, order.quantity)
    shelf[END] = count
    return coming[:count]


@subroutine
def open_day(shelf: np.ndarray, coming: np.ndarray, day: int, required: int) -> int:
    """Throws out what was last good yesterday, and takes in the day's supply and demand. Returns what is thrown out."""
    wasted = 0
    if day > 0:
        wasted, shelf[day - 1] = shelf[day - 1], 0
        shelf[HELD] -= wasted
    while shelf[NEXT] < shelf[END] and coming[shelf[NEXT], DAY] <= day:
        if coming[shelf[NEXT], LAST] < day:
            wasted += coming[shelf[NEXT], QUANTITY]
        else:
            put(shelf, coming[shelf[NEXT], LAST], coming[shelf[NEXT], QUANTITY])
        shelf[NEXT] += 1
    shelf[OWED], shelf[WASTED] = shelf[OWED] + required, shelf[WASTED] + wasted
    return wasted


@subroutine
def put(shelf: np.ndarray, last: int, quantity: int) -> None:
    slot = min(last, len(shelf) - FIGURES - 1)
    shelf[slot] += quantity
    shelf[HELD], shelf[FIRST_HELD] = shelf[HELD] + quantity, min(shelf[FIRST_HELD], slot)


@subroutine
def close_day(shelf: np.ndarray) -> None:
    """Hands out what is owed, from what expires first."""
    while shelf[OWED] > 0 and shelf[HELD] > 0:
        taken = min(shelf[shelf[FIRST_HELD]], shelf[OWED])
        shelf[shelf[FIRST_HELD]] -= taken
        shelf[HELD], shelf[OWED] = shelf[HELD] - taken, shelf[OWED] - taken
        if shelf[HELD] == 0:
            shelf[FIRST_HELD] = len(shelf) - FIGURES - 1
        elif shelf[OWED] > 0:
            shelf[FIRST_HELD] += 1


@subroutine
def level_of(shelf: np.ndarray) -> int:
    return shelf[HELD] - shelf[OWED]


@subroutine
def empty_shelf(horizon: int) -> np.ndarray:
    return np.zeros(horizon + 2 + FIGURES, np.int64)


@subroutine
def nothing_coming() -> np.ndarray:
    return np.empty((0, 3), np.int64)


@subroutine
def required_on(days: np.ndarray, day: int) -> int:
    return days[SALES, day] + days[DEPENDENT, day] + days[GIVEN, day] + days[FORECAST, day]


@routine
def leftovers(shelf: np.ndarray, coming: np.ndarray, days: np.ndarray, expired: np.ndarray) -> np.ndarray:
    """Runs through the horizon, and fills in what has `expired` by day. Returns what is never used, by last day."""
    left = np.zeros(len(expired) + 1, np.int64)
    for day in range(len(expired)):
        if day > 0:
            left[day - 1] = shelf[day - 1]
        expired[day] = open_day(shelf, coming, day, required_on(days, day))
        close_day(shelf)
    left[-2], left[-1] = shelf[len(left) - 2], shelf[len(left) - 1]
    return left


@subroutine
def share_of(left: np.ndarray, day: int, last: int, quantity: int) -> int:
    """Takes out of the `leftovers` those of one supply. Ask for the supplies that are used last first."""
    if day > min(last, len(left) - 2):
        return quantity * (last < len(left) - 1)
    slot = min(last, len(left) - 1)
    unused = min(left[slot], quantity)
    left[slot] -= unused
    return unused


@subroutine
def _counted_from(order: OpenOrder, counting: int) -> int:
    return order.counted if counting == NETTED or (counting == HOPED and not order.is_hurried) else order.arrival


@subroutine
def _planned_from(order: Order, counting: int) -> int:
    return order.need if counting in (NETTED, USED_UP) else order.arrival


@routine
def _expect(coming: np.ndarray, first: int, count: int, day: int, last: int, quantity: int) -> int:
    row = count
    while row > first and coming[row - 1, DAY] > day:
        for column in range(3):
            coming[row, column] = coming[row - 1, column]
        row -= 1
    coming[row, DAY], coming[row, LAST], coming[row, QUANTITY] = day, last, quantity
    return count + 1
