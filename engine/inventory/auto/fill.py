"""The share of demand that an order point and level leave short.

A review period that has any demand finds the stock position of one lead time earlier, less what the lead time took.
Working with such periods only keeps the large, rare sale in view however short the period is.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from engine.numerics import normal


@dataclass(frozen=True)
class Amount:
    """A demand that is known not to be zero: the least it can be, plus a lognormal rest."""

    least: np.ndarray
    rest: np.ndarray
    log_sd: np.ndarray

    @classmethod
    def of(cls, mean: np.ndarray, variance: np.ndarray, least: np.ndarray) -> Self:
        rest = np.maximum(mean - least, 1e-6 * least)
        return cls(least, rest, np.sqrt(np.log1p((variance / rest**2).clip(1e-12, 50))))

    def shortage(self, stock: np.ndarray) -> np.ndarray:
        above, z = self._place(stock)
        return self.rest * normal.tail(z - self.log_sd) - above * normal.tail(z)

    def shortage_above(self, stock: np.ndarray) -> np.ndarray:
        """The integral of the shortage over all higher stocks."""
        above, z = self._place(stock)
        square = self.rest**2 * np.exp(self.log_sd**2) * normal.tail(z - 2 * self.log_sd)
        return (square + above * (above * normal.tail(z) - 2 * self.rest * normal.tail(z - self.log_sd))) / 2

    def _place(self, stock: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        above = stock - self.least
        return above, np.log(np.maximum(above / self.rest, 1e-300)) / self.log_sd + self.log_sd / 2


@dataclass(frozen=True)
class Span:
    """The demand of a stretch of time."""

    mean: np.ndarray
    variance: np.ndarray
    chance: np.ndarray
    """Of any demand at all."""

    def mean_if_any(self, step: np.ndarray) -> np.ndarray:
        return np.maximum(self.mean / self.chance, step)

    def variance_if_any(self) -> np.ndarray:
        return np.maximum((self.variance + self.mean**2) / self.chance - (self.mean / self.chance) ** 2, 0)


class FillModel:
    """The fill of some SKUs as a function of their trigger: the lowest position at which nothing is ordered."""

    def __init__(
        self, lead: Span, review: Span, covariance: np.ndarray, step: np.ndarray, lot: np.ndarray, whole: np.ndarray
    ) -> None:
        """`lot` is the order level less the order point. SKUs marked `whole` order lots, and not up to the level."""
        self._any_sale, self._lead_mean, self._review_mean = review.chance, lead.mean, review.mean
        self._sale, sale_variance = review.mean_if_any(step), review.variance_if_any()
        before, before_variance = lead.mean_if_any(step), lead.variance_if_any()
        together = before_variance + sale_variance + 2 * covariance
        self._after = (
            (1 - lead.chance, Amount.of(self._sale, sale_variance, step)),
            (lead.chance, Amount.of(before + self._sale, together, 2 * step)),
        )
        self._before = ((lead.chance, Amount.of(before, before_variance, step)),)
        self.mean = lead.mean + self._sale
        self.sd = np.sqrt(lead.variance + sale_variance + 2 * covariance)

        # After a review the position is at the level, or anywhere down to the trigger once a sale has moved it.
        self._level = np.maximum(lot - step, 0)
        self._bottom = -step / 2
        gap = np.maximum(self._sale - sale_variance / self._sale, step) / 2
        self._width = np.where(whole, lot, np.maximum(self._level + step / 2 - gap, 0)) * (self._level > 0)
        self._at_level = np.where(whole & (self._width > 0), 0, self._sale)

    def short_share(self, trigger: np.ndarray) -> np.ndarray:
        """The share of demand that is not filled from stock."""
        return self._share(self._backorders(self._after, trigger) - self._backorders(self._before, trigger))

    def outcome(self, trigger: np.ndarray, lost: bool = False) -> tuple[np.ndarray, np.ndarray]:
        """The share of demand that is not filled from stock, and the average stock on hand."""
        before, after = self._backorders(self._before, trigger), self._backorders(self._after, trigger)
        short, mean = self._share(after - before), self._lead_mean + self._review_mean / 2
        position = self._at_level * (trigger + self._level) + self._width * (trigger + self._bottom + self._width / 2)
        stock = position / (self._at_level + self._width) - mean + before + self._any_sale * (after - before) / 2
        if lost:
            # A lost sale leaves its piece on the shelf for the next. The share lost lies between that of backorders
            # and what a whole lead time and review would lose with no delivery in between.
            at_end = before + self._any_sale * (after - before)
            short = (short + (at_end / (self._lead_mean + self._review_mean + 1e-300)).clip(0, short)) / 2
        return short, stock

    def _backorders(self, terms: tuple[tuple[np.ndarray, Amount], ...], trigger: np.ndarray) -> np.ndarray:
        """What a demand exceeds the position by, on average over the positions after a review."""
        short = self._at_level * sum(chance * amount.shortage(trigger + self._level) for chance, amount in terms)
        if self._width.any():
            low = trigger + self._bottom
            for chance, amount in terms:
                short = short + chance * (amount.shortage_above(low) - amount.shortage_above(low + self._width))
        return short / (self._at_level + self._width)

    def _share(self, short: np.ndarray) -> np.ndarray:
        return (short / self._sale).clip(1e-12, 1)

    def rungs(self, deviations: np.ndarray) -> np.ndarray:
        """By rung and SKU: triggers so many deviations out, on the logarithmic scale of the demand to be covered."""
        spread = np.sqrt(np.log1p((self.sd / self.mean) ** 2)).clip(0.01, 1.5)
        return self.mean * np.exp(spread * deviations[:, None] - spread**2 / 2)
