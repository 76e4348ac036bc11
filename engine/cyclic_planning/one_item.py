"""The cost of one item's cycle, and the safety stock that makes it least."""

import math
from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field

from engine.cyclic_planning.cycle_length import Cycle, RandomDemand
from engine.methods import NonNegative, Positive, method, require
from engine.numerics.rounding import TOLERANCE, down, up
from engine.order_quantity.lot_costs import economic_lot

Cycles = Annotated[list[Cycle], Field(min_length=1)]
SafetyFactorCap = Annotated[float, Field(ge=0, le=1000)]
DEFAULT_SAFETY_FACTOR_CAP = 3.0

_SCAN_STEP = 0.02
_REFINEMENTS = 5  # each narrows the step tenfold
_LONGEST_CANDIDATE = 1_000_000


@dataclass(frozen=True)
class CycleCost:
    safety_stock: float
    expected_cycle: float
    cost_per_period: float
    capacity_fraction: float


@dataclass(frozen=True)
class CycleSafetyStocks:
    safety_factors: list[float]
    expected_cycles: list[float]
    costs: list[float]
    best_cycle: float


@dataclass(frozen=True)
class CycleCandidates:
    deterministic_cycle: float
    candidates: list[float]


@dataclass(frozen=True)
class CycleEconomics:
    demand: RandomDemand
    setup_cost: float
    holding_cost: float

    def cost(self, cycle: ArrayLike, factor: ArrayLike, lasts: ArrayLike) -> np.ndarray:
        """Per period: a setup for each cycle as long as it `lasts`, and half a planned lot plus the safety stock."""
        held = np.multiply(cycle, self.demand.mean / 2) + self.demand.safety_stock(cycle, factor)
        return np.divide(self.setup_cost, lasts) + self.holding_cost * held

    def best_factor(self, cycle: float, cap: float) -> float:
        """Cost dips again whenever the stock covers one more period, so all that could pay is scanned."""
        factors = np.linspace(0, cap, math.ceil(cap / _SCAN_STEP) + 1)
        # Stock that costs more to hold than all setups cost without it cannot pay.
        setups = self.setup_cost / self.demand.expected_cycle(cycle, 0)
        factors = factors[: np.sum(self.holding_cost * self.demand.safety_stock(cycle, factors) <= setups) + 1]
        for _ in range(_REFINEMENTS + 1):
            costs = self.cost(cycle, factors, self.demand.expected_cycle(cycle, factors))
            place = int(np.argmax(costs <= costs.min() * (1 + 1e-13)))
            best = float(factors[place])
            factors = np.linspace(factors[max(place - 1, 0)], factors[min(place + 1, len(factors) - 1)], 21)
        return best


def machine_share(setup_time: float, lasts: ArrayLike, mean_demand: float, rate: float | None) -> np.ndarray:
    return np.divide(setup_time, lasts) + (0 if rate is None else mean_demand / rate)


@method
def cycle_cost(
    *,
    setup_cost: NonNegative,
    holding_cost: Positive,
    mean_demand: Positive,
    demand_sd: NonNegative,
    planned_cycle: Cycle,
    safety_factor: NonNegative,
    setup_time: NonNegative = 0,
    production_rate: Positive | None = None,
) -> CycleCost:
    """One item's cost per period and share of the machine, at a given cycle and safety factor.

    Setups recur at the `expected_cycle`; stock is half a planned lot plus the safety stock. `setup_time` is in
    periods, and `production_rate` in units per period.
    """
    require(production_rate is None or production_rate > mean_demand, "production_rate must be above mean_demand")
    demand = RandomDemand(mean_demand, demand_sd)
    lasts = demand.expected_cycle(planned_cycle, safety_factor)
    return CycleCost(
        float(demand.safety_stock(planned_cycle, safety_factor)),
        float(lasts),
        float(CycleEconomics(demand, setup_cost, holding_cost).cost(planned_cycle, safety_factor, lasts)),
        float(machine_share(setup_time, lasts, mean_demand, production_rate)),
    )


@method
def cycle_safety_stock(
    *,
    setup_cost: NonNegative,
    holding_cost: Positive,
    mean_demand: Positive,
    demand_sd: NonNegative,
    planned_cycles: Cycles,
    max_safety_factor: SafetyFactorCap = DEFAULT_SAFETY_FACTOR_CAP,
) -> CycleSafetyStocks:
    """The cheapest safety factor for each of some cycles, and the cheapest cycle.

    Demand is always met, so safety stock buys fewer early setups and not service. A tie takes the smaller factor
    and the cycle listed first.
    """
    economics = CycleEconomics(RandomDemand(mean_demand, demand_sd), setup_cost, holding_cost)
    factors = [economics.best_factor(cycle, max_safety_factor) for cycle in planned_cycles]
    lasts = economics.demand.expected_cycle(planned_cycles, factors)
    costs = economics.cost(planned_cycles, factors, lasts)
    best = planned_cycles[int(np.argmax(costs <= costs.min() + TOLERANCE))]
    return CycleSafetyStocks(factors, lasts.tolist(), costs.tolist(), best)


@method
def cycle_candidates(
    *,
    setup_cost: NonNegative,
    holding_cost: Positive,
    mean_demand: Positive,
    kind: Literal["integer", "half", "power_of_two"] = "integer",
    span: Positive = 2.5,
) -> CycleCandidates:
    """The cycles worth trying: from the best one for certain demand up to `span` times that.

    "half" adds 0.5 to each whole cycle, and "power_of_two" takes the powers that enclose the range.
    Widen `span` if no plan fits the machine, or if the plan takes the last candidate.
    """
    cycle = economic_lot(mean_demand, setup_cost, holding_cost) / mean_demand
    shortest, longest = max(1, int(down(cycle))), max(2, int(up(span * cycle)))
    require(shortest <= longest, "span is too small to leave a candidate: use at least 1")
    if kind == "power_of_two":
        return CycleCandidates(cycle, [2**n for n in range(shortest.bit_length() - 1, (longest - 1).bit_length() + 1)])
    require(longest <= _LONGEST_CANDIDATE, f"cycles would exceed {_LONGEST_CANDIDATE:,} periods: use longer periods")
    return CycleCandidates(cycle, [n + 0.5 if kind == "half" else n for n in range(shortest, longest + 1)])
