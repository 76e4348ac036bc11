"""How far a lot reaches. `net` holds the net requirement of each period, and `holding` is per unit of it and period."""

import math

import numpy as np

from engine.compiled import subroutine

TOLERANCE = 1e-9


@subroutine
def economic_quantity(demand: float, order_cost: float, holding: float) -> float:
    """The lot of least ordering and holding cost, with demand and holding cost over the same time."""
    return math.sqrt(2 * demand * order_cost / holding)


@subroutine
def cheapest_average_end(net: np.ndarray, start: int, order_cost: float, holding: float, per_unit: bool) -> int:
    """Silver-Meal, or least unit cost if `per_unit`: the period before which the average cost stops falling."""
    cost, quantity = order_cost, float(net[start])
    size = quantity if per_unit else 1.0
    for period in range(start + 1, len(net)):
        longer_cost = cost + holding * (period - start) * net[period]
        quantity += net[period]
        longer_size = quantity if per_unit else size + 1
        if longer_cost * size > cost * longer_size * (1 + TOLERANCE):
            return period
        cost, size = longer_cost, longer_size
    return len(net)


@subroutine
def part_period_end(net: np.ndarray, start: int, order_cost: float, holding: float) -> int:
    """The end of the lot whose holding cost is nearest the order cost; a tie takes the longer lot."""
    held = 0.0
    for period in range(start + 1, len(net)):
        longer = held + holding * (period - start) * net[period]
        if abs(longer - order_cost) > abs(held - order_cost) + TOLERANCE * max(order_cost, 1.0):
            return period
        held = longer
    return len(net)


@subroutine
def wagner_whitin_ends(
    net: np.ndarray, order_cost: float, holding: float, ends: np.ndarray, cost_to_go: np.ndarray
) -> None:
    """Fills in, for a lot starting in each period, its best end and the least cost from there on."""
    count = len(net)
    cost_to_go[count] = 0.0
    for start in range(count - 1, -1, -1):
        best, ends[start] = cost_to_go[start + 1], start + 1
        if net[start] > 0:
            best += order_cost
            held = 0.0
            for last in range(start + 1, count):
                extra = holding * (last - start) * net[last]
                if extra > order_cost:  # a lot of its own is cheaper, so no longer lot can win
                    break
                held += extra
                cost = order_cost + held + cost_to_go[last + 1]
                if cost < best - TOLERANCE * max(best, 1.0):
                    best, ends[start] = cost, last + 1
        cost_to_go[start] = best
