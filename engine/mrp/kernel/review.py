"""Looks over a SKU's finished plan for what needs a planner's attention."""

import numpy as np

from engine.compiled import subroutine
from engine.mrp.kernel.records import (
    ARRIVING,
    DEPENDENT,
    FORECAST,
    NEVER,
    ORDER_POINT,
    SALES,
    SCHEDULED,
    SUPPLY,
    OpenOrder,
    Order,
    Outcome,
    Sku,
    Span,
    Timeline,
)
from engine.records import Records


@subroutine
def find_first_needs(
    time: Timeline, sku: Sku, open_orders: Records[OpenOrder], days: np.ndarray, orders: Records[Order], span: Span
) -> None:
    """Notes on each open order the day on which it is first needed."""
    for day in range(time.horizon + 1):
        days[SUPPLY, day] = 0
    for number in range(span.first, span.end):
        if orders[number].need <= time.horizon:
            days[SUPPLY, orders[number].need] += orders[number].quantity
    spare = sku.on_hand - (0 if sku.policy == ORDER_POINT else sku.safety_stock)
    index = sku.first_supply
    for day in range(time.horizon + 1):
        spare += days[SUPPLY, day] - days[SALES, day] - days[DEPENDENT, day] - days[FORECAST, day]
        while spare < 0 and index < sku.end_supply:
            open_orders[index].needed = max(day - sku.safety_days, 0)
            spare += open_orders[index].quantity
            index += 1


@subroutine
def find_shortage(
    time: Timeline,
    sku: Sku,
    outcome: Outcome,
    open_orders: Records[OpenOrder],
    days: np.ndarray,
    orders: Records[Order],
    span: Span,
) -> None:
    """With every order at its real arrival: the first day below zero, and how deep stock ever falls."""
    for index in range(sku.first_supply, sku.end_supply):
        if open_orders[index].due <= time.horizon:
            days[SCHEDULED, open_orders[index].due] += open_orders[index].quantity
    for number in range(span.first, span.end):
        if orders[number].arrival <= time.horizon:
            days[ARRIVING, orders[number].arrival] += orders[number].quantity
    stock = sku.on_hand
    for day in range(time.horizon + 1):
        stock += days[SCHEDULED, day] + days[ARRIVING, day]
        stock -= days[SALES, day] + days[DEPENDENT, day] + days[FORECAST, day]
        if stock < 0:
            outcome.shortage = max(outcome.shortage, -stock)
            if outcome.shortage_day == NEVER:
                outcome.shortage_day = day
