"""Ten equally likely outcomes, and the buy that costs least across them."""

from dataclasses import dataclass
from statistics import fmean

import numpy as np

from engine.numerics import normal
from engine.numerics.ranking import cheapest
from engine.numerics.rounding import TOLERANCE, nearest


@dataclass(frozen=True)
class OutcomeCost:
    cost: float


@dataclass(frozen=True)
class LeastCostBuy:
    quantity: float
    raw_quantity: float
    expected_cost: float
    candidates: list[float]
    expected_costs: list[float]


@dataclass(frozen=True)
class Stakes:
    """What a piece too few and a piece too many cost. A shortage also costs another order."""

    short: float
    left_over: float
    order_cost: float

    def cost(self, bought: float, demand: float) -> float:
        if demand - bought > TOLERANCE * max(bought, 1):
            return (demand - bought) * self.short + self.order_cost
        return max(bought - demand, 0) * self.left_over


def ten_deviates() -> np.ndarray:
    """The middle of each tenth of the standard normal distribution."""
    return normal.quantile((np.arange(10) + 0.5) / 10)


def least_cost_buy(demands: list[float], stakes: Stakes) -> LeastCostBuy:
    """Tries buying each of the demands."""
    expected = [fmean(stakes.cost(bought, demand) for demand in demands) for bought in demands]
    best = cheapest(expected)
    return LeastCostBuy(nearest(demands[best]), demands[best], expected[best], demands, expected)
