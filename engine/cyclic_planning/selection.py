"""One cycle for each item, within the capacity of the machine they share."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from engine.cyclic_planning.cycle_length import RandomDemand
from engine.cyclic_planning.one_item import (
    DEFAULT_SAFETY_FACTOR_CAP,
    CycleEconomics,
    Cycles,
    SafetyFactorCap,
    machine_share,
)
from engine.methods import Input, NonNegative, Positive, method, require_same_length
from engine.numerics.roots import bisect
from engine.numerics.rounding import TOLERANCE
from engine.solvers import DEFAULT_TIME_LIMIT, SolverStatus, TimeLimit
from engine.solvers.linear_program import Infeasible, LinearProgram

_LOAD_SCALE = 1e4  # brings the solver's tolerance on the capacity row below ours
_BISECTIONS = 60


class CyclicItem(Input):
    setup_cost: NonNegative
    holding_cost: Positive
    mean_demand: Positive
    demand_sd: NonNegative
    setup_time: NonNegative = 0
    production_rate: Positive | None = None

    @model_validator(mode="after")
    def _outruns_demand(self) -> Self:
        if self.production_rate is not None and self.production_rate <= self.mean_demand:
            raise ValueError("needs a production_rate above its mean_demand")
        return self


Items = Annotated[list[CyclicItem], Field(min_length=1)]


@dataclass(frozen=True)
class CycleOptions:
    """One item's cycles, each with its best safety factor."""

    cycles: np.ndarray
    safety_factors: np.ndarray
    safety_stocks: np.ndarray
    expected_cycles: np.ndarray
    costs: np.ndarray
    loads: np.ndarray


@dataclass(frozen=True)
class CyclePlan:
    planned_cycles: list[float]
    safety_factors: list[float]
    safety_stocks: list[float]
    expected_cycles: list[float]
    costs: list[float]
    loads: list[float]
    cost_per_period: float
    load: float


@dataclass(frozen=True)
class EvaluatedCycles(CyclePlan):
    feasible: bool


@dataclass(frozen=True)
class SelectedCycles(CyclePlan):
    status: SolverStatus
    gap: float
    total_cost: float


@dataclass(frozen=True)
class PricedCycles(CyclePlan):
    multiplier: float
    lower_bound: float
    status: Literal["ok"] = "ok"


def cycle_options(
    item: CyclicItem, cycles: Sequence[float], deterministic: bool = False, cap: float = DEFAULT_SAFETY_FACTOR_CAP
) -> CycleOptions:
    demand = RandomDemand(item.mean_demand, item.demand_sd)
    economics = CycleEconomics(demand, item.setup_cost, item.holding_cost)
    planned = np.array(cycles, dtype=float)
    factors = np.array([0.0 if deterministic else economics.best_factor(cycle, cap) for cycle in cycles])
    lasts = planned if deterministic else demand.expected_cycle(planned, factors)
    return CycleOptions(
        planned,
        factors,
        demand.safety_stock(planned, factors),
        lasts,
        economics.cost(planned, factors, lasts),
        machine_share(item.setup_time, lasts, item.mean_demand, item.production_rate),
    )


def select_cycles(
    options: Sequence[CycleOptions], overtime_premium: float | None, time_limit: float
) -> SelectedCycles | Infeasible:
    program = LinearProgram()
    capacity = program.at_most(_LOAD_SCALE * (1 + TOLERANCE))
    if overtime_premium is not None:
        program.add(capacity, program.variables(1, cost=overtime_premium), -_LOAD_SCALE)
    chosen = [program.variables(len(item.cycles), cost=item.costs, upper=1, whole=True) for item in options]
    for item, choice in zip(options, chosen, strict=True):
        program.add(program.equal_to(1), choice)
        program.add(capacity, choice, _LOAD_SCALE * item.loads)
    solution = program.solve(time_limit)
    if isinstance(solution, Infeasible):
        return solution
    plan = _plan(options, [int(solution[choice].argmax()) for choice in chosen])
    total = plan.cost_per_period + (overtime_premium or 0) * max(plan.load - 1, 0)
    return SelectedCycles(**vars(plan), status=solution.status, gap=solution.gap, total_cost=total)


@method
def cycle_plan_evaluation(
    *,
    items: Items,
    planned_cycles: Cycles,
    deterministic: bool = False,
    max_safety_factor: SafetyFactorCap = DEFAULT_SAFETY_FACTOR_CAP,
) -> EvaluatedCycles:
    """The cost and machine load of one given cycle per item, each with its best safety stock.

    It is `feasible` if `load` is at most 1. That is an average: single periods may still be overfull.
    `deterministic` takes demand as certain, so cycles last as planned and need no safety stock.
    """
    require_same_length(items=items, planned_cycles=planned_cycles)
    options = [
        cycle_options(item, [cycle], deterministic, max_safety_factor)
        for item, cycle in zip(items, planned_cycles, strict=True)
    ]
    plan = _plan(options, [0] * len(items))
    return EvaluatedCycles(**vars(plan), feasible=_fits(plan))


@method
def cycle_selection(
    *,
    items: Items,
    candidates: Cycles,
    overtime_premium: NonNegative | None = None,
    deterministic: bool = False,
    max_safety_factor: SafetyFactorCap = DEFAULT_SAFETY_FACTOR_CAP,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
) -> SelectedCycles | Infeasible:
    """The cheapest choice of one candidate cycle per item that fits the machine.

    With `overtime_premium`, the cost per period of a whole second machine, the load may exceed 1 at that price, and
    `total_cost` includes it. Safety factors are set first, item by item, without regard to capacity.
    """
    options = [cycle_options(item, candidates, deterministic, max_safety_factor) for item in items]
    return select_cycles(options, overtime_premium, time_limit)


@method
def cycle_selection_lagrangian(
    *,
    items: Items,
    candidates: Cycles,
    multiplier: NonNegative | None = None,
    deterministic: bool = False,
    max_safety_factor: SafetyFactorCap = DEFAULT_SAFETY_FACTOR_CAP,
) -> PricedCycles | Infeasible:
    """The cycles that items choose by themselves when machine time has a price.

    Without a `multiplier`, the price is the lowest at which they fit. The plan may cost more than that of
    `cycle_selection`; no plan that fits costs less than `lower_bound`.
    """
    options = [cycle_options(item, candidates, deterministic, max_safety_factor) for item in items]
    if multiplier is None:
        if not _fits(_plan(options, [int(item.loads.argmin()) for item in options])):
            return Infeasible()
        multiplier = _lowest_fitting_price(options)
    plan = _priced(options, multiplier)
    return PricedCycles(
        **vars(plan), multiplier=multiplier, lower_bound=plan.cost_per_period + multiplier * (plan.load - 1)
    )


def _plan(options: Sequence[CycleOptions], choices: Sequence[int]) -> CyclePlan:
    cycles, factors, stocks, lasts, costs, loads = (
        [float(getattr(item, field.name)[choice]) for item, choice in zip(options, choices, strict=True)]
        for field in fields(CycleOptions)
    )
    return CyclePlan(cycles, factors, stocks, lasts, costs, loads, sum(costs), sum(loads))


def _fits(plan: CyclePlan) -> bool:
    return plan.load <= 1 + TOLERANCE


def _priced(options: Sequence[CycleOptions], price: float) -> CyclePlan:
    totals = (item.costs + price * (item.loads - item.loads.min()) for item in options)
    return _plan(options, [int(np.argmax(total <= total.min() + TOLERANCE)) for total in totals])


def _lowest_fitting_price(options: Sequence[CycleOptions]) -> float:
    if _fits(_priced(options, 0.0)):
        return 0.0
    low, high = 0.0, 1.0
    while not _fits(_priced(options, high)):
        low, high = high, 2 * high
    price = float(bisect(lambda trial: _fits(_priced(options, trial)), low, high, _BISECTIONS))
    # Items whose thresholds agree but for float dust must all end up on the same side.
    return price * (1 + 1e-7)
