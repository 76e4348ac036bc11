"""The most profitable plan, where demand that is not worth meeting is lost."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field

from engine.aggregate_planning.balances import at_end, carry_over, priced_option
from engine.methods import NonNegative, Series, SeriesTable, method, require, require_same_length, require_shape
from engine.solvers import DEFAULT_TIME_LIMIT, SolverStatus, TimeLimit
from engine.solvers.linear_program import Infeasible, LinearProgram


@dataclass(frozen=True)
class ProductPlan:
    status: SolverStatus
    gap: float
    profit: float
    production: list[float]
    sales: list[float]
    inventory: list[float]


@dataclass(frozen=True)
class StaffedPlan(ProductPlan):
    workforce_hours: list[float]
    overtime_hours: list[float]
    increase: list[float]
    decrease: list[float]


@dataclass(frozen=True)
class ProductMix:
    status: SolverStatus
    gap: float
    profit: float
    production: list[list[float]]
    sales: list[list[float]]
    inventory: list[list[float]]
    backlog: list[list[float]]
    overtime: list[list[float]]
    slack: list[list[float]]


@method
def single_product_plan_lp(
    *,
    demand: Series,
    capacity: Series,
    unit_profit: NonNegative,
    holding_cost: NonNegative = 0,
    initial_inventory: NonNegative = 0,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
) -> ProductPlan | Infeasible:
    """How far to build one product ahead of a capacity limit, given in units per period. Unmet demand is lost."""
    require_same_length(demand=demand, capacity=capacity)
    mix = product_mix_lp(
        max_demand=[demand],
        unit_profit=[unit_profit],
        holding_cost=[holding_cost],
        hours_per_unit=[[1]],
        capacity=[capacity],
        initial_inventory=[initial_inventory],
        time_limit=time_limit,
    )
    if isinstance(mix, Infeasible):
        return mix
    return ProductPlan(mix.status, mix.gap, mix.profit, mix.production[0], mix.sales[0], mix.inventory[0])


@method
def product_mix_lp(
    *,
    max_demand: SeriesTable,
    unit_profit: Series,
    hours_per_unit: SeriesTable,
    capacity: SeriesTable,
    min_sales: SeriesTable | None = None,
    holding_cost: Series | None = None,
    initial_inventory: Series | None = None,
    backorder_cost: list[NonNegative | None] | None = None,
    utilization_cap: Annotated[float, Field(gt=0, le=1)] = 1,
    overtime_cost: list[NonNegative | None] | None = None,
    max_overtime: SeriesTable | None = None,
    resource_per_unit: SeriesTable | None = None,
    resource_available: SeriesTable | None = None,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
) -> ProductMix | Infeasible:
    """What to make and sell in each period for the most profit, when products share workstations.

    Demand and `min_sales` are by product and period, `hours_per_unit` by product and workstation, and `capacity` and
    `max_overtime` are hours by workstation and period. Other limits, such as a scarce material, go in
    `resource_per_unit` and `resource_available`. Backorders and overtime are allowed only where they have a cost.
    `slack` is the hours a workstation has left under `utilization_cap`: none marks a bottleneck.
    """
    products, stations, periods = len(max_demand), len(capacity), len(max_demand[0])
    require_same_length(
        max_demand=max_demand,
        unit_profit=unit_profit,
        holding_cost=holding_cost,
        initial_inventory=initial_inventory,
        backorder_cost=backorder_cost,
    )
    require_same_length(capacity=capacity, overtime_cost=overtime_cost)
    require_shape("max_demand", max_demand, product=products, period=periods)
    require_shape("min_sales", min_sales or max_demand, product=products, period=periods)
    require_shape("capacity", capacity, workstation=stations, period=periods)
    require_shape("max_overtime", max_overtime or capacity, workstation=stations, period=periods)
    require_shape("hours_per_unit", hours_per_unit, product=products, workstation=stations)
    require(
        (resource_per_unit is None) == (resource_available is None),
        "give both resource_per_unit and resource_available, or neither",
    )

    program, shape = LinearProgram(), (products, periods)
    production = program.variables(shape)
    sales = program.variables(shape, cost=-_by_row(unit_profit), lower=min_sales or 0, upper=max_demand)
    inventory = program.variables(shape, cost=_by_row(holding_cost or 0))
    backlog = priced_option(program, shape, _by_row(backorder_cost), at_end(periods, 0, np.inf))
    overtime = priced_option(program, (stations, periods), _by_row(overtime_cost), max_overtime or np.inf)
    balance = carry_over(program, inventory, initial_inventory or 0, backlog)
    program.add(balance, production)
    program.add(balance, sales, -1)
    usable = utilization_cap * np.array(capacity)
    program.add(_limit_use(program, production, hours_per_unit, usable), overtime, -1)
    if resource_per_unit and resource_available:
        require_shape("resource_available", resource_available, resource=len(resource_available), period=periods)
        require_shape("resource_per_unit", resource_per_unit, product=products, resource=len(resource_available))
        _limit_use(program, production, resource_per_unit, resource_available)

    solution = program.solve(time_limit)
    if isinstance(solution, Infeasible):
        return solution
    slack = (usable - np.transpose(hours_per_unit) @ solution[production]).round(6).clip(0) + 0.0
    plan = [solution[part].tolist() for part in (production, sales, inventory, backlog, overtime)]
    return ProductMix(solution.status, solution.gap, 0.0 - solution.objective, *[*plan, slack.tolist()])


@method
def workforce_planning_lp(
    *,
    max_demand: Series,
    unit_profit: NonNegative,
    labor_hours_per_unit: NonNegative,
    min_sales: Series | None = None,
    holding_cost: NonNegative = 0,
    regular_wage: NonNegative = 0,
    overtime_wage: NonNegative = 0,
    increase_cost: NonNegative = 0,
    decrease_cost: NonNegative = 0,
    initial_workforce_hours: NonNegative = 0,
    initial_inventory: NonNegative = 0,
    hours_per_unit: Series | None = None,
    capacity: SeriesTable | None = None,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
) -> StaffedPlan | Infeasible:
    """The most profitable balance of hiring, overtime and stock for one product.

    The workforce is in labour hours per period, and the costs of changing it are per such hour. `unit_profit` is
    before labour, and both wages are the full cost of an hour. Workstations are optional: `hours_per_unit` for each,
    and `capacity` by workstation and period.
    """
    require_same_length(max_demand=max_demand, min_sales=min_sales)
    require((hours_per_unit is None) == (capacity is None), "give both hours_per_unit and capacity, or neither")
    program, periods = LinearProgram(), len(max_demand)
    production = program.variables(periods)
    sales = program.variables(periods, cost=-unit_profit, lower=min_sales or 0, upper=max_demand)
    inventory, workforce, overtime, increase, decrease = (
        program.variables(periods, cost=cost)
        for cost in (holding_cost, regular_wage, overtime_wage, increase_cost, decrease_cost)
    )
    program.add(carry_over(program, inventory, initial_inventory), [production, sales], [[1], [-1]])
    program.add(carry_over(program, workforce, initial_workforce_hours), [increase, decrease], [[1], [-1]])
    labour = program.at_most(np.zeros(periods))
    program.add(labour, [production, workforce, overtime], _by_row([labor_hours_per_unit, -1, -1]))
    if hours_per_unit and capacity:
        require_shape("capacity", capacity, workstation=len(hours_per_unit), period=periods)
        _limit_use(program, production[None], [hours_per_unit], capacity)

    solution = program.solve(time_limit)
    if isinstance(solution, Infeasible):
        return solution
    plan = np.array([production, sales, inventory, workforce, overtime, increase, decrease])
    return StaffedPlan(solution.status, solution.gap, 0.0 - solution.objective, *solution[plan].tolist())


def _by_row(values: ArrayLike | Sequence[float | None] | None) -> np.ndarray:
    """One figure per row, the same in every period. None becomes NaN."""
    return np.array(values, float).reshape(-1, 1)


def _limit_use(program: LinearProgram, production: np.ndarray, per_unit: ArrayLike, available: ArrayLike) -> np.ndarray:
    rows, use = program.at_most(available), np.asarray(per_unit)
    product, resource = np.nonzero(use)
    program.add(rows[resource], production[product], _by_row(use[product, resource]))
    return rows
