"""Lots of several items that share a machine, a store or a budget."""

from dataclasses import dataclass

import numpy as np

from engine.methods import Positive, PositiveSeries, Series, method, require, require_same_length
from engine.numerics.rounding import TOLERANCE
from engine.order_quantity.lot_costs import economic_lot, lot_cost


@dataclass(frozen=True)
class CommonCycle:
    unconstrained_cycle: float
    min_cycle: float
    cycle_time: float
    lot_sizes: list[float]
    idle_time: float
    relevant_cost: float


@dataclass(frozen=True)
class ConstrainedLots:
    lot_sizes: list[float]
    multiplier: float
    resource_used: float
    relevant_cost: float


@method
def common_cycle(
    *,
    demand_rates: PositiveSeries,
    production_rates: PositiveSeries,
    order_costs: PositiveSeries,
    holding_costs: PositiveSeries,
    setup_times: Series | None = None,
) -> CommonCycle:
    """The rotation of least cost in which one machine makes each item once.

    min_cycle is the shortest rotation that leaves time for the setups; cycle_time is never below it.
    """
    require_same_length(
        demand_rates=demand_rates,
        production_rates=production_rates,
        order_costs=order_costs,
        holding_costs=holding_costs,
        setup_times=setup_times,
    )
    demand, setups = np.array(demand_rates), sum(setup_times or ())
    busy = demand / production_rates
    free, holding = 1 - float(busy.sum()), float(((1 - busy) * demand) @ holding_costs)
    fits = free > TOLERANCE or (free >= -TOLERANCE and not setups and holding > 0)
    require(fits, f"production_rates are too low: demand_rates keep the machine busy {1 - free:.1%} of the time")
    best, shortest = economic_lot(1, sum(order_costs), holding), setups / free if setups else 0
    cycle = max(best, shortest)
    cost = lot_cost(1, sum(order_costs), holding, cycle)
    return CommonCycle(best, shortest, cycle, (demand * cycle).tolist(), max(cycle * free - setups, 0), cost)


@method
def eoq_resource_constrained(
    *,
    demand_rates: PositiveSeries,
    order_costs: PositiveSeries,
    holding_costs: PositiveSeries,
    resource_per_unit: Series,
    resource_limit: Positive,
) -> ConstrainedLots:
    """The lots of least cost that together fit a limit of space or money.

    multiplier is what one more unit of the resource would save per time; it is 0 if the economic lots fit.
    """
    from scipy.optimize import brentq

    require_same_length(
        demand_rates=demand_rates,
        order_costs=order_costs,
        holding_costs=holding_costs,
        resource_per_unit=resource_per_unit,
    )
    demand, setup, holding, use = map(np.array, (demand_rates, order_costs, holding_costs, resource_per_unit))

    def lots_at(multiplier: float) -> np.ndarray:
        return economic_lot(demand, setup, holding + 2 * multiplier * use)

    multiplier = 0.0
    if lots_at(0) @ use > resource_limit * (1 + TOLERANCE):
        # Half of this would make the lots fit even if holding were free.
        enough = 2 * (float(np.sqrt(demand * setup * use).sum()) / resource_limit) ** 2
        multiplier = brentq(lambda price: lots_at(price) @ use - resource_limit, 0, enough, xtol=1e-300, maxiter=2000)
    lots = lots_at(multiplier)
    cost = float(lot_cost(demand, setup, holding, lots).sum())
    return ConstrainedLots(lots.tolist(), multiplier, float(lots @ use), cost)
