"""The stock of some SKUs for any target: a fill for each, a fill for all together, or the least cost."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from engine.forecasting.cleaning import without_giants
from engine.inventory.auto.ladder import Ladder
from engine.inventory.auto.model import Cycle, fill_model, least_trigger
from engine.inventory.auto.profile import Profile
from engine.numerics.roots import bisect

_SELLING = 1 / 6
"""A SKU that is expected to sell this many pieces a month keeps at least one."""
_TIMES_BEST, _TIMES_TOTAL, _TIMES_FORECAST = 3, 2, 1.5
_QUARTER, _ONE_OFF_SALES, _ONE_OFF_SHARE = 3, 2, 0.25
"""A SKU that sold once and not again, or twice and not for a quarter since, may have had its only customer."""
_LUMPY_COV = 0.7
"""Of the demand in the lead time and a review. Syntetos and Boylan draw this line for the size of a sale."""
_FEW_SALES = 5
_LOWEST_BAR = 0.01
"""Of the shortage that the target allows."""
_MAIN_SHARE, _MAIN_TIMES_DEARER = 0.1, 2
"""A count of pieces overlooks a SKU with this share of the sales at cost, and so much dearer than the mean."""


@dataclass(frozen=True)
class MainProducts:
    """From what monthly sales at cost, and what unit cost, a SKU is a main product."""

    sales: float
    cost: float

    @classmethod
    def among(cls, pieces: np.ndarray, cost: np.ndarray) -> Self | None:
        """Of the SKUs that share the company's target. None if none of them has a cost."""
        if not (sales := float(np.nansum(pieces * cost))) > 0:
            return None
        return cls(_MAIN_SHARE * sales, _MAIN_TIMES_DEARER * sales / float(pieces[cost >= 0].sum()))


@dataclass(frozen=True)
class Evidence:
    """What each SKU has lately sold, by month or by week."""

    best: np.ndarray
    proven: np.ndarray
    """The most that its sales can justify."""
    usual_sale: float
    """Of the company's slow items."""

    @classmethod
    def of(cls, sold: np.ndarray, period: float, usual_sale: float) -> Self:
        """From a table by SKU and period. A single giant among ordinary periods proves less than its size."""
        tamed = without_giants(sold.T).T
        sales, is_selling = (sold > 0).sum(axis=1), sold[:, -round(_QUARTER / period) :].any(axis=1)
        is_selling &= (sales > 1) | sold[:, -1:].any(axis=1)
        times = np.select([is_selling, sales > _ONE_OFF_SALES], [_TIMES_TOTAL, 1], _ONE_OFF_SHARE)
        return cls(tamed.max(axis=1, initial=0), times * tamed.sum(axis=1), usual_sale)


@dataclass(frozen=True)
class Stocking:
    """A trigger is the lowest stock position at which nothing is ordered."""

    ladder: Ladder
    least: np.ndarray
    most: np.ndarray
    asleep: np.ndarray
    is_lumpy: np.ndarray
    weight: np.ndarray
    """For a SKU that is asleep, the share of the company's demand that such SKUs bring. For others it is 1."""
    pieces: np.ndarray
    """What it sells in a month of the coming year."""
    unit_cost: np.ndarray

    @classmethod
    def of(
        cls,
        profile: Profile,
        cycle: Cycle,
        evidence: Evidence,
        weight: np.ndarray,
        lost: bool,
        *,
        pieces: np.ndarray,
        unit_cost: np.ndarray,
    ) -> Self:
        """With `lost`, shortages do not wait."""
        step, expected, months = cycle.step, cycle.lead_demand + cycle.review_demand, cycle.lead + cycle.review
        stocked = (expected > 0) | profile.asleep
        demand = profile.mean(expected / months)
        model = fill_model(profile, cycle)
        ladder, is_lumpy = Ladder.of(model, demand, step, lost), model.sd > _LUMPY_COV * demand * months
        least = np.maximum(np.floor(least_trigger(cycle) / step + 0.5), expected / months >= _SELLING * step) * step
        # However wide its errors, a SKU is stocked for no more than its sales so far can justify.
        on_top = _TIMES_BEST * evidence.best * np.sqrt(np.maximum(months / profile.period, 1))
        most = np.maximum(np.minimum(expected + on_top, evidence.proven), _TIMES_FORECAST * expected)
        most = np.maximum(most, _FEW_SALES * np.maximum(evidence.usual_sale, step))
        most = np.ceil(most / step - 1e-6) * step * stocked
        return cls(ladder, least * stocked, most, profile.asleep, is_lumpy, weight, pieces, unit_cost)

    def under(self, fill: np.ndarray | float) -> Self:
        """A SKU that is asleep is stocked only if its kind takes a quarter of the shortage that this target allows."""
        stocked = self.weight > (1 - fill) / 4
        return replace(self, least=self.least * stocked, most=self.most * stocked)

    def for_fill(self, fill: np.ndarray | float) -> np.ndarray:
        """Each SKU for itself. Nothing is filled from an empty shelf, so it keeps at least one piece."""
        return self.ladder.for_fill(fill).clip(
            np.minimum(np.maximum(self.least, self.ladder.step), self.most), self.most
        )

    def for_gain(self, bar: np.ndarray | float) -> np.ndarray:
        """With one bar for all, they reach their fill together with the least stock."""
        return self.ladder.for_gain(bar).clip(self.least, self.most)

    def is_main(self, main: MainProducts | None) -> np.ndarray:
        """Such a SKU keeps the company's target by itself, since cheap ones cannot make up for it."""
        if main is None:
            return np.zeros(len(self.pieces), bool)
        return (self.pieces * self.unit_cost >= main.sales) & (self.unit_cost >= main.cost)

    def for_least_cost(self, bar: np.ndarray) -> np.ndarray:
        """Here even the forecast may go short, if that is cheaper."""
        return self.ladder.for_gain(bar).clip(0, self.most)

    def short(self, triggers: np.ndarray) -> np.ndarray:
        """The pieces a month that are expected to go short."""
        return self.ladder.short_at(triggers) * self.ladder.demand

    def bar_for(self, fill: float, cost: np.ndarray | float = 1, worth: np.ndarray | float = 1) -> float:
        """The highest bar, in worth filled for the cost held, at which the SKUs together still reach the fill."""
        allowed = (1 - fill) * (self.ladder.demand * worth).sum()

        def misses(log_bar: float) -> bool:
            return (self.short(self.for_gain(np.exp(log_bar) * cost / worth)) * worth).sum() > allowed

        lowest, span, steps = np.log((1 - fill) * _LOWEST_BAR * np.median(np.divide(worth, cost))), 18.0, 12
        return float(np.exp(bisect(misses, lowest, lowest + span, steps) - span / 2**steps))
