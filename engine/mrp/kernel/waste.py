"""What else adds to a SKU's stock or takes from it once its orders stand, and whose pieces will expire."""

import numpy as np

from engine.compiled import routine, subroutine
from engine.mrp.kernel.records import (
    EXPIRED,
    FORECAST,
    FREED,
    GIVEN,
    LOST,
    NEVER,
    ORDER_POINT,
    OTHER,
    OUTPUTS,
    PASSED,
    SUBSTITUTED,
    Outcome,
    Sku,
)
from engine.mrp.kernel.shelf import REAL, empty_shelf, fill_shelf, last_day_of, leftovers, nothing_coming, share_of
from engine.mrp.kernel.whole import Whole
from engine.network.ties import OUTPUT, PASS


@routine
def add_other_flows(plan: Whole, sku: Sku, days: np.ndarray, outcome: Outcome) -> int:
    """Fills in their rows and their sum. Returns where the SKU's own orders end, and what its ties give begins."""
    span = plan.spans[sku.row]
    own = span.first
    for index in range(span.first, span.end):
        order = plan.orders[index]
        kind = plan.options[order.option].kind
        if kind < PASS:
            own = index + 1
        elif order.arrival <= plan.horizon:
            days[PASSED if kind == PASS else OUTPUTS if kind == OUTPUT else SUBSTITUTED, order.arrival] += (
                order.quantity
            )
    for index in range(sku.first_lot, sku.end_lot):
        if 0 < plan.lots[index].day <= plan.horizon:
            days[FREED, plan.lots[index].day] += plan.lots[index].quantity
    if sku.can_expire:
        _find_waste(plan, sku, days, outcome, own)
    for day in range(plan.horizon + 1):
        gained = days[FREED, day] + days[OUTPUTS, day] + days[SUBSTITUTED, day] + days[PASSED, day]
        days[OTHER, day] = gained - days[GIVEN, day] - days[EXPIRED, day]
    return own


@routine
def _find_waste(plan: Whole, sku: Sku, days: np.ndarray, outcome: Outcome, own: int) -> None:
    shelf, span = empty_shelf(plan.horizon), plan.spans[sku.row]
    coming = fill_shelf(plan, sku, nothing_coming(), REAL, NEVER, shelf, nothing_coming())
    _count_lost(sku, days, -1)
    left = leftovers(shelf, coming, days, days[EXPIRED])
    _count_lost(sku, days, 1)
    left[-1], outcome.wasted = 0, 0
    for index in range(span.end - 1, span.first - 1, -1):
        order = plan.orders[index]
        last = last_day_of(sku.life, plan.options[order.option], order.release, order.arrival)
        wasted = share_of(left, order.arrival, last, order.quantity)
        if wasted > 0 and (index < own or plan.options[order.option].kind == OUTPUT):
            _note(outcome, last, wasted, NEVER)
    for index in range(sku.end_supply - 1, sku.first_supply - 1, -1):
        opened = plan.open_orders[index]
        opened.wasted = share_of(left, opened.arrival, opened.last, opened.quantity)
        if opened.wasted > 0:
            _note(outcome, opened.last, opened.wasted, index)
    for index in range(sku.end_lot - 1, sku.first_lot - 1, -1):
        lot = plan.lots[index]
        lot.wasted = share_of(left, lot.day, lot.last, lot.quantity)


@subroutine
def _count_lost(sku: Sku, days: np.ndarray, sign: int) -> None:
    for day in range(days.shape[1] if sku.policy == ORDER_POINT else 0):
        days[FORECAST, day] += sign * days[LOST, day]


@subroutine
def _note(outcome: Outcome, last: int, wasted: int, open_order: int) -> None:
    if outcome.wasted == 0 or last <= outcome.wasted_day:
        outcome.wasted, outcome.wasted_day, outcome.wasted_order = wasted, last, open_order
