"""A SKU's known requirements by day: sales orders and dependent demand."""

import numpy as np

from engine.compiled import subroutine
from engine.mrp.kernel.records import DEPENDENT, SALES, Demand, Order, Sku, Span, Timeline
from engine.records import Records
from engine.supply.draws import LIMIT, Link, draw


@subroutine
def add_booked_demand(sku: Sku, demands: Records[Demand], days: np.ndarray) -> int:
    """Adds sales orders and the draws of open orders. Returns their total, or stops once it is above LIMIT."""
    total = 0
    for index in range(sku.first_demand, sku.end_demand):
        demand = demands[index]
        days[DEPENDENT if demand.is_draw else SALES, demand.day] += demand.quantity
        total += demand.quantity
        if total > LIMIT:
            break
    return total


@subroutine
def planned_draw(link: Link, order: Order, horizon: int, last_release: int) -> int:
    """The plan knows no bill beyond its horizon, so a later order takes that of the last day."""
    if order.option != link.option or order.release > last_release:
        return 0
    return draw(link, order.quantity, min(order.release, horizon))


@subroutine
def add_planned_draws(
    time: Timeline, sku: Sku, links: Records[Link], spans: Records[Span], orders: Records[Order], days: np.ndarray
) -> int:
    """Adds what the parents' planned orders take. Returns the total, or stops once it is above LIMIT."""
    total = 0
    for index in range(sku.first_link, sku.end_link):
        link = links[index]
        for number in range(spans[link.parent].first, spans[link.parent].end):
            quantity = planned_draw(link, orders[number], time.horizon, time.last_release)
            days[DEPENDENT, min(orders[number].release, time.horizon)] += quantity
            total += quantity
            if total > LIMIT:
                return total
    return total
