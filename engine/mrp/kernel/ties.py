"""What a SKU gets from others, or hands to them, without an order: outputs, substitutes and successors."""

import numpy as np

from engine.compiled import routine
from engine.mrp.kernel.records import (
    EXPIRED,
    GIVEN,
    GIVES,
    MAX_ORDERS,
    NEVER,
    ORDER_POINT,
    PREFERRED,
    Sku,
)
from engine.mrp.kernel.shelf import (
    DAY,
    LAST,
    OWED,
    QUANTITY,
    STOCK_ALONE,
    USED_UP,
    close_day,
    empty_shelf,
    fill_shelf,
    leftovers,
    level_of,
    nothing_coming,
    open_day,
    required_on,
    share_of,
)
from engine.mrp.kernel.whole import Whole
from engine.network.options import PRODUCTION
from engine.network.ties import OUTPUT, PASS, SUBSTITUTION
from engine.supply.dates import END_OF_TIME
from engine.supply.draws import scale

OPTION = LAST
"""The column of a list of outputs that names their tie."""


@routine
def list_outputs(plan: Whole, sku: Sku, with_driven: bool) -> np.ndarray:
    """The day, option and quantity of what comes with its parents' open and planned orders."""
    most = sku.end_output - sku.first_output
    for index in range(sku.first_tie, sku.end_tie):
        tie = plan.ties[index]
        span = plan.spans[tie.partner] if tie.drives else plan.parent_spans[tie.partner]
        most += span.end - span.first if tie.role == OUTPUT else 0
    outputs, count = np.empty((most, 3), np.int64), 0
    for index in range(sku.first_output, sku.end_output):
        opened = plan.outputs[index]
        outputs[count, DAY], outputs[count, OPTION], outputs[count, QUANTITY] = (
            opened.day,
            opened.option,
            opened.quantity,
        )
        count += 1
    for index in range(sku.first_tie, sku.end_tie):
        tie = plan.ties[index]
        span = plan.spans[tie.partner] if tie.drives else plan.parent_spans[tie.partner]
        for number in range(span.first, span.end if tie.role == OUTPUT and (with_driven or not tie.drives) else 0):
            order = plan.orders[number]
            quantity = scale(order.quantity, tie.numerator, tie.denominator)
            if plan.options[order.option].kind == PRODUCTION and order.arrival < END_OF_TIME and quantity > 0:
                outputs[count, DAY], outputs[count, OPTION], outputs[count, QUANTITY] = (
                    order.arrival,
                    tie.option,
                    quantity,
                )
                count += 1
    return outputs[:count]


@routine
def find_spare(plan: Whole, sku: Sku, days: np.ndarray) -> None:
    """Of each lot: what its own requirements and safety stock leave. Nor may giving it away set off its order point."""
    shelf = empty_shelf(plan.horizon)
    coming = fill_shelf(plan, sku, nothing_coming(), STOCK_ALONE, NEVER, shelf, nothing_coming())
    left = leftovers(shelf, coming, days, days[EXPIRED])
    kept = max(sku.safety_stock, sku.order_point + plan.options[sku.row].step if sku.policy == ORDER_POINT else 0)
    for index in range(sku.end_lot - 1, sku.first_lot - 1, -1):
        lot = plan.lots[index]
        unused = share_of(left, lot.day, lot.last, lot.quantity) if lot.day <= lot.last else 0
        lot.spare, kept = max(unused - kept, 0), max(kept - unused, 0)


@routine
def take_substitutes(plan: Whole, sku: Sku, day: int, wanted: int) -> int:
    """Returns how much of the SKU they stand in for."""
    taken, step = 0, plan.options[sku.row].step
    for index in range(sku.first_tie, sku.end_tie):
        tie = plan.ties[index]
        if tie.role != SUBSTITUTION or taken == wanted:
            continue
        lots, spare = plan.lots[plan.skus[tie.place].first_lot : plan.skus[tie.place].end_lot], 0
        for number in range(len(lots)):
            spare += lots[number].spare if lots[number].day <= day <= lots[number].last else 0
        quantity = wanted - taken
        if scale(quantity, tie.numerator, tie.denominator) > spare:
            quantity = min(scale(spare, tie.denominator, tie.numerator) // step * step, quantity)
            quantity -= step if scale(quantity, tie.numerator, tie.denominator) > spare else 0
        if quantity > 0:
            add_tied(plan, sku, tie.option, day, quantity)
            taken, drawn = taken + quantity, scale(quantity, tie.numerator, tie.denominator)
            for number in range(len(lots)):
                part = min(lots[number].spare, drawn) if lots[number].day <= day <= lots[number].last else 0
                lots[number].spare, drawn = lots[number].spare - part, drawn - part
    return taken


@routine
def add_given(plan: Whole, sku: Sku, days: np.ndarray) -> int:
    """Fills in what others take of it as their substitute. Returns the sum."""
    total = 0
    for index in range(sku.first_tie, sku.end_tie):
        tie = plan.ties[index]
        for number in range(plan.spans[tie.partner].first, plan.spans[tie.partner].end if tie.role == GIVES else 0):
            order = plan.orders[number]
            if order.option == tie.option and order.release <= plan.horizon:
                quantity = scale(order.quantity, tie.numerator, tie.denominator)
                days[GIVEN, order.release], total = days[GIVEN, order.release] + quantity, total + quantity
    return total


@routine
def pass_on(plan: Whole, sku: Sku, days: np.ndarray, outputs: np.ndarray) -> None:
    """From the day it ends, what its stock and open orders cannot cover goes to its successor."""
    for index in range(sku.first_tie, sku.end_tie):
        if plan.ties[index].role == PASS:
            shelf = empty_shelf(plan.horizon)
            coming = fill_shelf(plan, sku, outputs, USED_UP, NEVER, shelf, nothing_coming())
            for day in range(plan.horizon + 1):
                open_day(shelf, coming, day, required_on(days, day))
                passed = min(-level_of(shelf), required_on(days, day))
                if day >= sku.ends and passed > 0:
                    add_tied(plan, sku, plan.ties[index].option, day, passed)
                    shelf[OWED] -= passed
                close_day(shelf)


@routine
def add_tied(plan: Whole, sku: Sku, option: int, day: int, quantity: int) -> None:
    span = plan.spans[sku.row]
    if span.end - span.first <= MAX_ORDERS:
        order = plan.orders[span.end]
        order.quantity, order.option, order.choice, order.is_missed = quantity, option, PREFERRED, False
        order.release = order.due = order.arrival = order.need = day
        order.rank, order.start_by = 0, day
        span.end += 1
