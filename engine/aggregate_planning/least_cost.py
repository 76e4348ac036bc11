"""The cheapest way to meet all demand."""

from dataclasses import dataclass

import numpy as np

from engine.aggregate_planning.balances import at_end, carry_over, priced_option
from engine.methods import NonNegative, Positive, PositiveWhole, Series, method, require, require_same_length
from engine.solvers import DEFAULT_TIME_LIMIT, SolverStatus, TimeLimit
from engine.solvers.linear_program import Infeasible, LinearProgram


@dataclass(frozen=True)
class AggregatePlan:
    status: SolverStatus
    gap: float
    total_cost: float
    workers: list[float]
    hired: list[float]
    fired: list[float]
    production: list[float]
    overtime: list[float]
    idle: list[float]
    subcontracted: list[float]
    inventory: list[float]
    backlog: list[float]


@method
def aggregate_plan_lp(
    *,
    demand: Series,
    workdays: list[Positive],
    units_per_worker_day: Positive,
    initial_workers: NonNegative = 0,
    initial_inventory: NonNegative = 0,
    final_inventory: NonNegative = 0,
    final_workers: NonNegative = 0,
    hiring_cost: NonNegative = 0,
    firing_cost: NonNegative = 0,
    holding_cost: NonNegative = 0,
    wage_per_day: NonNegative = 0,
    regular_unit_cost: NonNegative = 0,
    backorder_cost: NonNegative | None = None,
    overtime_unit_cost: NonNegative | None = None,
    idle_unit_cost: NonNegative | None = None,
    subcontract_unit_cost: NonNegative | None = None,
    max_change_fraction: NonNegative | None = None,
    max_overtime_fraction: NonNegative | None = None,
    frozen_periods: list[PositiveWhole] | None = None,
    integer_workers: bool = False,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
) -> AggregatePlan | Infeasible:
    """The workforce, output and stock that meet demand at least cost.

    Backorders, overtime, idle time and subcontracting are allowed only if they are given a cost, which may be 0.
    `production` includes overtime, so `overtime_unit_cost` is the premium alone. No backlog remains at the end.
    Hires and fires together stay within `max_change_fraction` of the previous crew, and are 0 in `frozen_periods`
    (counted from 1). Overtime stays within `max_overtime_fraction` of regular output.
    `status` is optimal, infeasible, or time_limit with the `gap` that remains.
    """
    require_same_length(demand=demand, workdays=workdays)
    periods, days = len(demand), np.array(workdays)
    require(max(frozen_periods or [1]) <= periods, f"frozen_periods must lie between 1 and {periods}")
    most_change = np.where(np.isin(np.arange(1, periods + 1), frozen_periods or []), 0, np.inf)

    program = LinearProgram()
    workers = program.variables(
        periods, cost=wage_per_day * days, lower=at_end(periods, final_workers, 0), whole=integer_workers
    )
    hired = program.variables(periods, cost=hiring_cost, upper=most_change)
    fired = program.variables(periods, cost=firing_cost, upper=most_change)
    production = program.variables(periods, cost=regular_unit_cost)
    overtime = priced_option(program, periods, overtime_unit_cost)
    idle = priced_option(program, periods, idle_unit_cost)
    subcontracted = priced_option(program, periods, subcontract_unit_cost)
    inventory = program.variables(periods, cost=holding_cost, lower=at_end(periods, final_inventory, 0))
    backlog = priced_option(program, periods, backorder_cost, upper=at_end(periods, 0, np.inf))

    program.add(carry_over(program, workers, initial_workers), [hired, fired], [[1], [-1]])
    program.add(carry_over(program, inventory, initial_inventory, backlog, used=demand), [production, subcontracted])
    output = program.equal_to(np.zeros(periods))
    program.add(output, workers, units_per_worker_day * days)
    program.add(output, [overtime, idle, production], [[1], [-1], [-1]])
    if max_change_fraction is not None:
        change = program.at_most(np.append(max_change_fraction * initial_workers, np.zeros(periods - 1)))
        program.add(change, [hired, fired])
        program.add(change[1:], workers[:-1], -max_change_fraction)
    if max_overtime_fraction is not None:
        extra = program.at_most(np.zeros(periods))
        program.add(extra, overtime)
        program.add(extra, workers, -max_overtime_fraction * units_per_worker_day * days)

    solution = program.solve(time_limit)
    if isinstance(solution, Infeasible):
        return solution
    plan = (workers, hired, fired, production, overtime, idle, subcontracted, inventory, backlog)
    return AggregatePlan(solution.status, solution.gap, solution.objective, *solution[np.array(plan)].tolist())
