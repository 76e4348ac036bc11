"""What holding stock and placing an order cost."""

from bisect import bisect_right
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Annotated, Literal

from pydantic import Field

from engine.methods import (
    NonNegative,
    PositiveSeries,
    Series,
    method,
    require,
    require_rising,
    require_same_length,
)
from engine.numerics.rounding import TOLERANCE


@dataclass(frozen=True)
class HoldingCostRate:
    interest_rate: float
    holding_cost: float


@dataclass(frozen=True)
class HoldingCostOverTime:
    total_holding_cost: float
    average_inventory: float


@dataclass(frozen=True)
class OrderCost:
    cost: float


@dataclass(frozen=True)
class PriceSchedule:
    breaks: list[float]
    prices: list[float]

    def __post_init__(self) -> None:
        require_same_length(breaks=self.breaks, prices=self.prices)
        require(self.breaks[0] == 0, "breaks must begin with 0")
        require_rising("breaks", self.breaks)
        require(all(high >= low for high, low in pairwise(self.prices)), "prices must not rise")

    def tier_of(self, quantity: float) -> int:
        return bisect_right(self.breaks, quantity + TOLERANCE) - 1

    @property
    def surcharges(self) -> list[float]:
        """By tier of an incremental discount: what the units below its break cost above its price."""
        steps = zip(pairwise(self.prices), self.breaks[1:], strict=True)
        return list(accumulate(((before - after) * units for (before, after), units in steps), initial=0.0))


@method
def holding_cost_rate(
    *, unit_cost: NonNegative, rate_components: list[NonNegative], fixed_holding_cost: NonNegative = 0
) -> HoldingCostRate:
    """The cost of holding one unit for one time, from its parts.

    rate_components are shares of the unit cost, such as capital, insurance, storage and breakage. fixed_holding_cost is
    money per unit, whatever it is worth.
    """
    rate = sum(rate_components)
    return HoldingCostRate(rate, rate * unit_cost + fixed_holding_cost)


@method
def holding_cost_over_time(
    *, points: Annotated[list[tuple[NonNegative, float]], Field(min_length=2)], holding_cost: NonNegative
) -> HoldingCostOverTime:
    """The cost of holding a stock that moves in straight lines between points of [time, net stock].

    Repeat a time for a jump. Stock below zero costs nothing to hold.
    """
    area, span = 0.0, points[-1][0] - points[0][0]
    for (start, before), (end, after) in pairwise(points):
        require(end >= start, f"the times of points must not fall, as they do from {start:g} to {end:g}")
        if min(before, after) >= 0:
            area += (end - start) * (before + after) / 2
        elif max(before, after) > 0:
            area += (end - start) * max(before, after) ** 2 / (2 * abs(before - after))
    require(span > 0, "points must span some time")
    return HoldingCostOverTime(holding_cost * area, area / span)


@method
def order_cost_function(
    *,
    quantity: NonNegative,
    order_cost: NonNegative,
    breaks: Series,
    prices: PositiveSeries,
    discount: Literal["all_units", "incremental"] = "all_units",
) -> OrderCost:
    """What one order costs under price breaks, its fixed cost included.

    breaks holds the first quantity of each tier, from 0. A tier's price holds for all units of the order, or, if
    incremental, for those past its break.
    """
    schedule = PriceSchedule(breaks, prices)
    tier = schedule.tier_of(quantity)
    surcharge = schedule.surcharges[tier] if discount == "incremental" else 0
    return OrderCost(order_cost + surcharge + prices[tier] * quantity if quantity else 0)
