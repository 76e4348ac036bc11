"""What a SKU's history and forecast say about the way its demand comes."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import Self

import numpy as np

from domain.weeks import WEEKS_A_MONTH
from engine.forecasting.auto.silence import judge_silence
from engine.inventory.auto.collapse import collapse_months
from engine.numerics.portions import ratio
from engine.numerics.roots import bisect

MONTHS_USED = 72
_NEW_BELOW_SALES = 12
_SILENT_MONTHS, _DORMANT_MONTHS = 6, 36
_DISCOUNT = 0.95
_PRIOR_SALES = 4
"""The company's spread of sale sizes counts for this many of a SKU's own sales, and for more if it is wide."""
_UNSEEN_TAIL = 2
"""n sales of a squared cov c show about c ÷ (1 + k c ÷ n): k is 1 for gamma sizes and 2.5 for lognormal ones."""
_SPARSE_BELOW, _REGULAR_ABOVE = 0.6, 0.9
"""Shares of months with a sale. They lie around 1 ÷ 1.32, where Syntetos, Boylan and Croston draw the line."""


class Kind(IntEnum):
    """The classes that are calibrated apart."""

    NEVER_SOLD = 0
    DORMANT = 1
    SPARSE = 2
    NEW = 3
    REGULAR = 4


@dataclass(frozen=True)
class Sales:
    """The months with a sale in each SKU's history. Recent ones weigh more."""

    count: np.ndarray
    silent_months: np.ndarray
    share_of_months: np.ndarray
    weight: np.ndarray
    """How many equally weighted sales the size is worth."""
    size: np.ndarray
    size_cov2: np.ndarray
    """The squared coefficient of variation of the size."""
    stopped: np.ndarray
    """It has been silent for half a year or more, which is too long for chance."""
    collapsed: np.ndarray
    """Its steady demand has ended, and only the sales since then are counted."""

    @classmethod
    def of(cls, history: np.ndarray) -> Self:
        """From demand by SKU and month, NaN before a SKU's first entry."""
        count, silent, months, sold, weights, squares, total, total2 = np.zeros((8, len(history)))
        recent = np.fmax(history[:, -MONTHS_USED:], 0)
        first = collapse_months(recent)
        recent[np.arange(recent.shape[1]) < first[:, None]] = 0
        for size in np.ascontiguousarray(recent.T):
            sale = size > 0
            months, sold = months * _DISCOUNT + (count > 0), sold * _DISCOUNT + (sale & (count > 0))
            count, silent = count + sale, (silent + 1) * ~sale
            # Sizes age by the sale and not by the month, so that a long silence forgets nothing.
            fade = np.where(sale, _DISCOUNT, 1)
            weights, squares = weights * fade + sale, squares * fade**2 + sale
            total, total2 = total * fade + size, total2 * fade + size**2
        weight, size = ratio(weights**2, squares), ratio(total, weights)
        cov2 = np.maximum(ratio(total2 * weights, total**2) - 1, 0) * ratio(weight, weight - 1) * (count > 1)
        selling = recent.shape[1] - silent - (recent > 0).argmax(axis=1) if recent.size else silent
        stopped = judge_silence((silent * (silent >= _SILENT_MONTHS)).astype(np.int64), count, selling).too_long
        return cls(count, silent, (sold + 0.5) / (months + 1), weight, size, cov2, stopped, first > 0)


@dataclass(frozen=True)
class SizePrior:
    """The sale sizes of a company's sparse SKUs, on which a SKU with few sales of its own leans."""

    cov2: float = 0.5
    """The usual squared coefficient of variation within one SKU."""
    log_mean: float = 0
    log_variance: float = 100
    """Between SKUs. The default is so wide that a SKU borrows no size."""

    @classmethod
    def of(cls, sales: Sales) -> Self:
        sparse = (sales.count > 0) & (sales.share_of_months < _REGULAR_ABOVE)
        weight, logs, default = sales.weight[sparse], np.log(sales.size[sparse]), cls()
        evidence = (weight - 1).clip(0)
        seen = evidence @ sales.size_cov2[sparse] + _PRIOR_SALES * default.cov2

        def explains(cov2: float) -> bool:
            return cov2 * (evidence @ (1 / (1 + _UNSEEN_TAIL * cov2 / weight)) + _PRIOR_SALES) >= seen

        cov2 = float(bisect(explains, 0.0, 8.0, 16))
        if len(logs) < 20:
            return cls(cov2)
        noise = np.log1p(cov2 / weight)
        logs = logs + noise / 2
        return cls(cov2, float(logs.mean()), float(max(logs.var() - noise.mean(), logs.var() / 4, 1e-4)))


@dataclass(frozen=True)
class Profile:
    """Each SKU's demand as occasional sales of some size, as a steady flow with a forecast error, or in between."""

    kind: np.ndarray
    size: np.ndarray
    """The mean of a month with a sale."""
    size_cov2: np.ndarray
    """Includes the doubt about that mean."""
    share_of_months: np.ndarray
    steadiness: np.ndarray
    """From 0 for occasional sales to 1 for a steady flow."""
    level: np.ndarray
    """The monthly forecast at which `error_variance` holds."""
    error_variance: np.ndarray
    """A month's, if the errors of its periods were independent."""
    persistence: np.ndarray
    """The correlation of the errors of different periods."""
    trust: np.ndarray
    base_demand: np.ndarray
    """A slow SKU sells the share `trust` of its forecast, plus this much a month, as others of its kind do."""
    period: float = 1
    """In months."""

    @classmethod
    def by_week(cls, level: np.ndarray, error_variance: np.ndarray, persistence: np.ndarray) -> Self:
        """The weekly model's errors already tell occasional sales from a steady flow."""
        kind, none, all_ = np.where(level > 0, Kind.REGULAR, Kind.DORMANT), 0 * level, np.ones(len(level))
        return cls(kind, all_, none, none, all_, level, error_variance, persistence, all_, none, 1 / WEEKS_A_MONTH)

    @classmethod
    def of(
        cls,
        sales: Sales,
        statistical: np.ndarray,
        sigma: np.ndarray,
        prior: SizePrior,
        persistence: Sequence[float],
        trusts: Sequence[float],
        base_chances: Sequence[float],
    ) -> Self:
        """`statistical` is the forecast by SKU and month, and `sigma` its one-month error. The lists are by kind."""
        evidence = (sales.weight - 1).clip(0)
        own_cov2 = sales.size_cov2 * (1 + _UNSEEN_TAIL * prior.cov2 / sales.weight.clip(1))
        borrowed = _PRIOR_SALES * (1 + prior.cov2) ** 2
        cov2 = (evidence * own_cov2 + borrowed * prior.cov2) / (evidence + borrowed)
        sold = sales.count > 0
        noise = np.log1p(cov2 / sales.weight.clip(1))
        trust = sold * prior.log_variance / (prior.log_variance + noise)
        doubt = np.minimum((1 - trust) * prior.log_variance, 1)
        own = np.log(np.where(sold, sales.size, 1)) + noise / 2
        size = np.exp(trust * own + (1 - trust) * prior.log_mean + doubt / 2)

        year = statistical[:, :12]
        level, swing = year.mean(axis=1), year.var(axis=1)
        # Empty months that the forecast foresees, such as an off-season, are no sign of chance.
        foreseen = np.interp(ratio(swing, swing + sigma**2), (0.3, 0.6), (0, 1))
        steadiness = np.maximum(np.interp(sales.share_of_months, (_SPARSE_BELOW, _REGULAR_ABOVE), (0, 1)), foreseen)
        steadiness[sales.collapsed] = 0  # its forecast error still stems from the time before
        dormant = ~sold | (level == 0) | (sales.silent_months >= _DORMANT_MONTHS) | (sales.stopped & (foreseen == 0))
        kind = np.select(
            [~sold & ~sales.collapsed, dormant, steadiness < 0.5, sales.count < _NEW_BELOW_SALES],
            [Kind.NEVER_SOLD, Kind.DORMANT, Kind.SPARSE, Kind.NEW],
            Kind.REGULAR,
        )
        steadiness = steadiness * (kind > Kind.DORMANT)
        sizes = size, (1 + cov2) * np.exp(doubt) - 1
        learnt = np.take(persistence, kind), np.take(trusts, kind), np.take(base_chances, kind) * size
        return cls(kind, *sizes, sales.share_of_months, steadiness, level, sigma**2, *learnt)

    @property
    def asleep(self) -> np.ndarray:
        return self.kind <= Kind.DORMANT

    def mean(self, forecast: np.ndarray) -> np.ndarray:
        """The demand to expect in a month with this forecast."""
        return np.maximum(self.trust * forecast + self.base_demand, 1e-9 * self.size)

    def variance(self, mean: np.ndarray) -> np.ndarray:
        """Of one month's demand, when `mean` is expected."""
        chance = self._chance(mean)
        occasional = mean**2 * ((1 + self.size_cov2) / chance - 1)
        # Between a variance that grows with the mean (more customers) and with its square (larger orders).
        steady = self.error_variance * ratio(mean, self.level).clip(max=100) ** 1.5
        return self.steadiness * steady + (1 - self.steadiness) * occasional

    def sales_a_month(self, mean: np.ndarray, variance: np.ndarray, step: np.ndarray) -> np.ndarray:
        """The rate of separate sales: told by the empty months, or by the variance where there are none."""
        chance = self.steadiness * self.share_of_months + (1 - self.steadiness) * self._chance(mean)
        # Sales whose size varies as much as its mean, but never less than one piece.
        by_variance = np.minimum(2 * mean**2 / np.maximum(variance, 1e-12 * step**2), mean / step)
        return np.maximum(-np.log1p(-chance), self.steadiness * by_variance)

    def _chance(self, mean: np.ndarray) -> np.ndarray:
        return (mean / self.size).clip(1e-12, _REGULAR_ABOVE)
