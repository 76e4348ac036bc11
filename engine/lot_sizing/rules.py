"""The lot rules. How far a cost-based lot reaches is decided by the same code as in the dated plan."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from engine.methods import NonNegative, Positive, PositiveWhole, Series, method
from engine.numerics.rounding import TOLERANCE, nearest, up
from engine.supply.lot_rules import cheapest_average_end, economic_quantity, part_period_end, wagner_whitin_ends


@dataclass(frozen=True)
class LotPlan:
    lots: list[float]
    ending_inventory: list[float]
    total_setup: float
    total_holding: float
    total_cost: float


@dataclass(frozen=True)
class EconomicLotPlan(LotPlan):
    eoq: float


@dataclass(frozen=True)
class OptimalLotPlan(LotPlan):
    cost_to_go: list[float]


@dataclass(frozen=True)
class ShortestPathLotPlan(LotPlan):
    path: list[int]


def costed(lots: Sequence[float], demands: Sequence[float], setup_cost: float, holding_cost: float) -> LotPlan:
    stock = np.cumsum(np.subtract(lots, demands, dtype=float))
    stock[stock < TOLERANCE] = 0
    setup, holding = setup_cost * sum(lot > 0 for lot in lots), holding_cost * float(stock.sum())
    return LotPlan(list(lots), stock.tolist(), setup, holding, setup + holding)


@method
def lot_for_lot(*, demands: Series, setup_cost: NonNegative = 0, holding_cost: NonNegative = 0) -> LotPlan:
    """One lot for each period's requirement.

    In every lot rule, `setup_cost` is per lot and `holding_cost` per unit left at the end of a period.
    """
    return _spanning(demands, setup_cost, holding_cost, lambda _, start: start + 1)


@method
def fixed_order_quantity(
    *,
    demands: Series,
    quantity: Positive,
    trim_last: bool = False,
    setup_cost: NonNegative = 0,
    holding_cost: NonNegative = 0,
) -> LotPlan:
    """Lots of a fixed quantity, or as many times that quantity as a period needs.

    With `trim_last`, no lot is more than the demand that remains, so stock ends at 0.
    """
    lots, stock = [], 0.0
    for demand, remaining in zip(demands, np.cumsum(demands[::-1])[::-1].tolist(), strict=True):
        lot = max(up(demand - stock, quantity), quantity) if demand - stock > TOLERANCE else 0.0
        if lot and trim_last:
            lot = min(lot, remaining - stock)
        lots.append(lot)
        stock += lot - demand
    return costed(lots, demands, setup_cost, holding_cost)


@method
def eoq_lot_sizing(
    *, demands: Series, setup_cost: NonNegative, holding_cost: Positive, trim_last: bool = True
) -> EconomicLotPlan:
    """Lots of the economic order quantity for the mean demand, which suits steady demand only.

    `eoq` is rounded to a whole unit, at least 1, and then used as in `fixed_order_quantity`.
    """
    eoq = max(1.0, nearest(economic_quantity(sum(demands) / len(demands), setup_cost, holding_cost)))
    plan = fixed_order_quantity(
        demands=demands, quantity=eoq, trim_last=trim_last, setup_cost=setup_cost, holding_cost=holding_cost
    )
    return EconomicLotPlan(**vars(plan), eoq=eoq)


@method
def fixed_order_period(
    *, demands: Series, periods: PositiveWhole, setup_cost: NonNegative = 0, holding_cost: NonNegative = 0
) -> LotPlan:
    """Lots that each cover a fixed number of periods, counted from the first requirement not yet covered."""
    return _spanning(demands, setup_cost, holding_cost, lambda _, start: start + periods)


@method
def silver_meal(*, demands: Series, setup_cost: NonNegative, holding_cost: NonNegative) -> LotPlan:
    """Lots that grow, period by period, until their cost per period would rise."""
    return _spanning(
        demands,
        setup_cost,
        holding_cost,
        lambda net, start: cheapest_average_end(net, start, setup_cost, holding_cost, per_unit=False),
    )


@method
def least_unit_cost(*, demands: Series, setup_cost: NonNegative, holding_cost: NonNegative) -> LotPlan:
    """Lots that grow, period by period, until their cost per unit would rise."""
    return _spanning(
        demands,
        setup_cost,
        holding_cost,
        lambda net, start: cheapest_average_end(net, start, setup_cost, holding_cost, per_unit=True),
    )


@method
def part_period_balancing(*, demands: Series, setup_cost: NonNegative, holding_cost: NonNegative) -> LotPlan:
    """Lots whose holding cost is nearest the setup cost. A tie takes the longer lot."""
    return _spanning(
        demands, setup_cost, holding_cost, lambda net, start: part_period_end(net, start, setup_cost, holding_cost)
    )


@method
def wagner_whitin(*, demands: Series, setup_cost: NonNegative, holding_cost: NonNegative) -> OptimalLotPlan:
    """The lots of least setup and holding cost. A tie takes the shorter lot.

    `cost_to_go` is the least cost from each period on, starting there with no stock.
    """
    best = _Optimum(demands, setup_cost, holding_cost)
    return OptimalLotPlan(**vars(best.plan), cost_to_go=best.cost_to_go[:-1].tolist())


@method
def shortest_path_lot_sizing(
    *, demands: Series, setup_cost: NonNegative, holding_cost: NonNegative
) -> ShortestPathLotPlan:
    """The lots of `wagner_whitin`, as the cheapest route through the periods.

    `path` lists the periods entered with no stock, from 1 to one past the last.
    """
    best = _Optimum(demands, setup_cost, holding_cost)
    path = [1]
    while path[-1] <= len(demands):
        path.append(int(best.ends[path[-1] - 1]) + 1)
    return ShortestPathLotPlan(**vars(best.plan), path=path)


class _Optimum:
    def __init__(self, demands: list[float], setup_cost: float, holding_cost: float) -> None:
        self.ends, self.cost_to_go = np.zeros(len(demands), dtype=np.int64), np.zeros(len(demands) + 1)
        wagner_whitin_ends(_net(demands), setup_cost, holding_cost, self.ends, self.cost_to_go)
        self.plan = _spanning(demands, setup_cost, holding_cost, lambda _, start: int(self.ends[start]))


def _net(demands: list[float]) -> np.ndarray:
    return np.where(np.array(demands) > TOLERANCE, demands, 0.0)


def _spanning(
    demands: list[float], setup_cost: float, holding_cost: float, end_of_lot: Callable[[np.ndarray, int], int]
) -> LotPlan:
    """Lots that each cover whole periods, from an uncovered requirement up to the end that the rule gives it."""
    net, lots, covered_until = _net(demands), [0.0] * len(demands), 0
    for start in np.flatnonzero(net).tolist():
        if start >= covered_until:
            covered_until = end_of_lot(net, start)
            lots[start] = sum(demands[start:covered_until])
    return costed(lots, demands, setup_cost, holding_cost)
