"""The cheapest lots when a period can make only so much."""

import math
from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from engine.lot_sizing.rules import LotPlan, costed
from engine.methods import MethodError, NonNegative, method, require, require_same_length
from engine.numerics.rounding import TOLERANCE
from engine.solvers import DEFAULT_TIME_LIMIT, SolverStatus, TimeLimit
from engine.solvers.linear_program import LinearProgram, Solution

WholeSeries = Annotated[list[Annotated[int, Field(ge=0, le=10**12)]], Field(min_length=1)]

_MOST_STATES = 10_000_000  # periods × stock levels; beyond that an integer program needs less time and memory
_MOST_PERIODS_SOLVED = 400  # the integer program grows with their square


@dataclass(frozen=True)
class CapacitatedLotPlan(LotPlan):
    status: SolverStatus
    gap: float
    feasible: Literal[True] = True


@dataclass(frozen=True)
class CapacityShortfall:
    first_infeasible_period: int
    feasible: Literal[False] = False


@method
def capacitated_lot_sizing(
    *,
    demands: WholeSeries,
    capacities: WholeSeries,
    setup_cost: NonNegative,
    holding_cost: NonNegative,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
) -> CapacitatedLotPlan | CapacityShortfall:
    """The lots of least setup and holding cost within each period's capacity.

    If demand to date ever exceeds capacity to date, the result is only `feasible` false and the
    `first_infeasible_period`. A tie takes the smaller lot. Very large quantities are solved as an integer program,
    which may break ties otherwise, and reports a `gap` if it stops at `time_limit` seconds. It takes up to 400 periods.
    """
    require_same_length(demands=demands, capacities=capacities)
    short = np.flatnonzero(np.cumsum(demands) > np.cumsum(capacities))
    if len(short):
        return CapacityShortfall(int(short[0]) + 1)
    remaining = np.cumsum(demands[::-1])[::-1]
    useful = np.minimum(capacities, remaining)
    unit = math.gcd(*demands, *useful.tolist()) or 1
    needs, limits = np.array(demands) // unit, useful // unit
    status: SolverStatus = "optimal"
    gap = 0.0
    if (remaining // unit).sum() <= _MOST_STATES:
        lots = _by_recursion(needs, limits, setup_cost, holding_cost * unit)
    else:
        require(
            len(demands) <= _MOST_PERIODS_SOLVED,
            f"demands has {len(demands):,} periods, and with quantities this large the limit is "
            f"{_MOST_PERIODS_SOLVED}: use a larger unit, or longer periods",
        )
        solution = _by_integer_program(needs, limits, setup_cost, holding_cost * unit, time_limit)
        lots, status, gap = _latest_lots(needs, limits * solution.values[: len(needs)]), solution.status, solution.gap
    plan = costed((lots * unit).tolist(), demands, setup_cost, holding_cost)
    return CapacitatedLotPlan(**vars(plan), status=status, gap=gap)


def _by_recursion(needs: np.ndarray, limits: np.ndarray, setup_cost: float, holding_cost: float) -> np.ndarray:
    from scipy.ndimage import minimum_filter1d

    # available[t][x]: the least cost from period t on, setup aside, when stock and lot together are x.
    available: list[np.ndarray] = []
    to_go = np.zeros(1)
    for need, limit in zip(needs[::-1], limits[::-1], strict=True):
        costs = np.concatenate([np.full(need, np.inf), to_go + holding_cost * np.arange(len(to_go))])
        within_reach = minimum_filter1d(costs, limit + 1, mode="nearest", origin=-((limit + 1) // 2))
        to_go = np.minimum(costs, setup_cost + within_reach)
        available.append(costs)
    lots, stock = np.zeros_like(needs), 0
    for period, costs in enumerate(reversed(available)):
        choices = costs[stock : stock + limits[period] + 1].copy()
        choices[1:] += setup_cost
        lots[period] = np.argmax(choices <= choices.min() + TOLERANCE * max(choices.min() * 1e-3, 1))
        stock += lots[period] - needs[period]
    return lots


def _by_integer_program(
    needs: np.ndarray, limits: np.ndarray, setup_cost: float, holding_cost: float, time_limit: float
) -> Solution:
    """The first variables say which periods have a setup."""
    program = LinearProgram()
    setups = program.variables(len(needs), cost=setup_cost, upper=1, whole=True)
    # Shares of each later need keep a setup from being a sliver within the solver's tolerance.
    made, needed = np.triu_indices(len(needs))
    shares = program.variables(len(made), cost=holding_cost * (needed - made) * needs[needed])
    program.add(program.equal_to(needs > 0)[needed], shares)
    after_setup = program.at_most(np.zeros(len(made)))
    program.add(after_setup, shares)
    program.add(after_setup, setups[made], -1)
    within_limit = program.at_most(np.zeros(len(needs)))
    program.add(within_limit[made], shares, needs[needed])
    program.add(within_limit, setups, -limits)
    solution = program.solve(time_limit)
    if not isinstance(solution, Solution):
        raise MethodError("the quantities are too large for the solver: use a larger unit")
    return solution


def _latest_lots(needs: np.ndarray, limits: np.ndarray) -> np.ndarray:
    lots, owed = np.zeros_like(needs), 0
    for period in reversed(range(len(needs))):
        lots[period] = min(owed + needs[period], limits[period])
        owed += needs[period] - lots[period]
    if owed:
        raise MethodError("the quantities are too large for the solver: use a larger unit")
    return lots
