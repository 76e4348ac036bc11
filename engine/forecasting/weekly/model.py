"""The weekly model of some SKUs: a level, an index for each week, and the scatter around their product."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from domain.settings.forecasting import ForecastSettings
from engine.forecasting.cleaning import without_giants
from engine.forecasting.weekly.history import WeeklyHistory
from engine.forecasting.weekly.patterns import Patterns
from engine.forecasting.weekly.season import YEAR, Belief, yearly_pattern
from engine.forecasting.weekly.smoothing import Smoothed, error_size, smooth_weeks

_OWN_SEASON = Belief(0, None, growth_weeks=13)
_FREAK_BY_WEEK = 2
"""Weeks scatter with longer tails than months, so a freak lies this much further out than `outlier_threshold`."""


@dataclass(frozen=True)
class WeeklyModel:
    """Figures by SKU and origin are those known as each of the last weeks began, ending with the current one."""

    index: np.ndarray
    """By SKU and week, from the first of the history to a year from now."""
    smoothed: Smoothed
    scatter: np.ndarray
    step: np.ndarray

    @classmethod
    def of(
        cls,
        history: WeeklyHistory,
        families: np.ndarray,
        step: np.ndarray,
        patterns: Patterns,
        settings: ForecastSettings,
        origins: int = 1,
    ) -> Self:
        seen = history.seen
        index = patterns.index(families, seen.shape[1])
        index = index * yearly_pattern(
            history.sold, seen * index[:, :-YEAR], history.sales, _OWN_SEASON, patterns.hindsight
        )
        seen = seen * index[:, :-YEAR]
        seen[:, [week for week in patterns.closed_weeks if week < seen.shape[1]]] = 0
        freak = 1e100 if settings.outliers == "keep" else _FREAK_BY_WEEK * settings.outlier_threshold
        # The smoother can only tell a freak by the weeks before it, and a launch's first fill has none.
        sold = history.sold if settings.outliers == "keep" else without_giants(history.sold.T).T
        smoothed = smooth_weeks(sold, seen, history.sales, history.by_day_from, step, freak, origins)
        return cls(index, smoothed, patterns.scatter_of(smoothed), step)

    def at(self, origin: int) -> "WeeklyModel":
        """With that origin alone."""
        smoothed = Smoothed(**{name: values[:, [origin]] for name, values in vars(self.smoothed).items()})
        return replace(self, smoothed=smoothed, scatter=self.scatter[:, [origin]])

    def index_at(self, ahead: np.ndarray) -> np.ndarray:
        """By SKU, for the weeks so many after the current one. Beyond the known weeks the nearest year repeats."""
        known = self.index.shape[1]
        week = known - YEAR + np.where(ahead >= 0, ahead % YEAR, ahead)
        return self.index[:, np.where(week < 0, week % YEAR, week)]

    def variance(self, mean: np.ndarray) -> np.ndarray:
        """Of one week's error, by SKU and origin, when `mean` is expected."""
        return self.scatter * error_size(mean, self.step[:, None]) * (mean > 0)

    @property
    def persistence(self) -> np.ndarray:
        """The correlation of different weeks' errors, which share the error of the level."""
        return self.smoothed.level_error / (1 + self.smoothed.level_error)
