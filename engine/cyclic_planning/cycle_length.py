"""A run is made when stock cannot cover a period, so a cycle lasts until demand has used up the last run."""

import math
from dataclasses import dataclass
from typing import Annotated

import numpy as np
from numpy.typing import ArrayLike
from pydantic import AfterValidator, Field

from engine.methods import Input, NonNegative, Positive, method, require
from engine.numerics.rounding import TOLERANCE, up
from engine.solvers import allowed_seconds

_NEGLIGIBLE_DEVIATIONS = 7.5  # a normal tail beyond this is below 1e-13
_MOST_TERMS = 1_000_000
_OUT_OF_TIME = (
    "the cycle lengths could not be summed in the time allowed: "
    "give fewer cycles, a lower max_safety_factor, or longer periods so that demand_sd is nearer mean_demand"
)


def _check_cycle(cycle: float) -> float:
    if not float(2 * cycle).is_integer():
        raise ValueError("must be a whole number, or a whole number plus a half")
    return cycle


Cycle = Annotated[float, Field(ge=1, le=1_000_000), AfterValidator(_check_cycle)]


class RotatingItem(Input):
    mean_demand: Positive
    demand_sd: NonNegative
    planned_cycle: Cycle
    safety_factor: NonNegative
    # The rest of an item's description is accepted, so that one list of items serves every method.
    setup_cost: NonNegative | None = None
    holding_cost: Positive | None = None
    setup_time: NonNegative | None = None
    production_rate: Positive | None = None


@dataclass(frozen=True)
class CycleRun:
    production: float
    ending_inventory: float


@dataclass(frozen=True)
class CycleLengths:
    probabilities: list[float]
    expected_cycle: float


@dataclass(frozen=True)
class RotationStability:
    modal_cycles: list[int]
    modal_probabilities: list[float]
    rotation_probability: float


@dataclass(frozen=True)
class RandomDemand:
    """Normal demand per period. Cycles and safety factors may be arrays."""

    mean: float
    sd: float

    def safety_stock(self, cycle: ArrayLike, factor: ArrayLike) -> np.ndarray:
        """The run's own period is known, so one period less than the cycle is uncertain."""
        return np.multiply(factor, self.sd * np.sqrt(np.subtract(cycle, 1)))

    def stock_after_run(self, cycle: ArrayLike, factor: ArrayLike) -> np.ndarray:
        return np.subtract(cycle, 1) * self.mean + self.safety_stock(cycle, factor)

    def ended_by(self, stock: np.ndarray, periods: np.ndarray) -> np.ndarray:
        """The chance that demand has used up `stock` within so many periods: an inverse Gaussian law."""
        from scipy.special import erfcx, ndtr

        if self.sd == 0:
            return (periods >= stock / self.mean - TOLERANCE).clip(0, periods >= 1).astype(float)
        spread = self.sd * np.sqrt(np.maximum(periods, 1))
        ahead, mirrored = (self.mean * periods - stock) / spread, (self.mean * periods + stock) / spread
        # Written with erfcx, because the textbook's exp(2 × mean × stock / sd²) overflows on ordinary data.
        with np.errstate(over="ignore"):
            chance = ndtr(ahead) + np.exp(-(ahead**2) / 2) * erfcx(mirrored / math.sqrt(2)) / 2
        return np.where(periods >= 1, np.where(stock > 0, chance.clip(0, 1), 1.0), 0.0)

    def possible_lengths(self, stock: np.ndarray) -> np.ndarray:
        """For each stock, a run of periods outside which a cycle all but never ends, and the one before them."""
        reach = _NEGLIGIBLE_DEVIATIONS * self.sd / self.mean / 2
        root = np.sqrt(reach**2 + stock / self.mean)
        first, last = (np.floor((root - reach) ** 2) - 1).clip(0), (root + reach) ** 2 + 1
        count = up(float((last - first).max())) + 1
        require(count <= _MOST_TERMS, "demand_sd is too large against mean_demand to sum the cycle lengths")
        return first[..., None] + np.arange(count)

    def expected_cycle(self, cycle: ArrayLike, factor: ArrayLike) -> np.ndarray:
        stock = np.asarray(self.stock_after_run(cycle, factor))
        terms = stock.size * self.possible_lengths(np.asarray(stock.max())).size
        batches = np.array_split(stock.ravel(), min(math.ceil(terms / _MOST_TERMS), stock.size))
        return np.concatenate([self._mean_length(batch) for batch in batches]).reshape(stock.shape)

    def _mean_length(self, stock: np.ndarray) -> np.ndarray:
        require(allowed_seconds(math.inf) > 0, _OUT_OF_TIME)
        periods = self.possible_lengths(stock)
        return periods[:, 0] + (1 - self.ended_by(stock[:, None], periods)).sum(axis=1)


@method
def cycle_production_rule(
    *,
    inventory: NonNegative,
    current_demand: NonNegative,
    mean_demand: Positive,
    demand_sd: NonNegative,
    planned_cycle: Cycle,
    safety_factor: NonNegative,
) -> CycleRun:
    """Whether to make a run this period, and how much.

    A run is made if `inventory` cannot cover `current_demand`. It leaves the mean demand of the rest of the cycle,
    plus `safety_factor` standard deviations of that demand.
    """
    if inventory >= current_demand - TOLERANCE:
        return CycleRun(0.0, max(inventory - current_demand, 0.0))
    stock = float(RandomDemand(mean_demand, demand_sd).stock_after_run(planned_cycle, safety_factor))
    return CycleRun(current_demand + stock - inventory, stock)


@method
def cycle_length_distribution(
    *,
    mean_demand: Positive,
    demand_sd: NonNegative,
    planned_cycle: Cycle,
    safety_factor: NonNegative,
    max_length: Annotated[int, Field(ge=1, le=1_000_000)] = 8,
) -> CycleLengths:
    """How many periods a planned cycle really lasts.

    `probabilities` are those of the lengths 1 to `max_length`; `expected_cycle` is the mean over all lengths.
    Without safety stock it is about half a period less than planned.
    """
    demand = RandomDemand(mean_demand, demand_sd)
    ended = demand.ended_by(demand.stock_after_run(planned_cycle, safety_factor), np.arange(max_length + 1))
    return CycleLengths(np.diff(ended).clip(0).tolist(), float(demand.expected_cycle(planned_cycle, safety_factor)))


@method
def cycle_schedule_stability(*, items: Annotated[list[RotatingItem], Field(min_length=1)]) -> RotationStability:
    """The chance that every item of a rotation has its likeliest cycle length.

    Cycles of a whole number plus a half are much steadier than whole ones.
    """
    lengths, chances = [], []
    for item in items:
        demand = RandomDemand(item.mean_demand, item.demand_sd)
        stock = np.asarray(demand.stock_after_run(item.planned_cycle, item.safety_factor))
        periods = demand.possible_lengths(stock)
        require(len(periods) > 1, "items: planned_cycle and safety_factor give cycles too long to compute with")
        probabilities = np.diff(demand.ended_by(stock, periods))
        likeliest = np.argmax(probabilities >= probabilities.max() - TOLERANCE)
        lengths.append(int(periods[likeliest + 1]))
        chances.append(float(probabilities[likeliest]))
    return RotationStability(lengths, chances, math.prod(chances))
