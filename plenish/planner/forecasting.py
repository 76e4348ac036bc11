"""Forecast accuracy."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from domain.results.forecasts import BacktestMonth, ForecastAccuracy, Score, SkuBacktest
from domain.tables import describe
from plenish.files.formats import as_frame
from plenish.planner.tables import Tables
from workers.loading.network import load_network

if TYPE_CHECKING:
    import pandas as pd

    from workers.reports.analysis.backtest import Grouping


@dataclass(frozen=True)
class Backtest:
    scores: "pd.DataFrame"
    """One row for each class of SKU, then one for all."""
    skus: "pd.DataFrame"
    months: "pd.DataFrame"
    """Their total demand by month; in the held-out months, beside the forecasts."""


@dataclass(frozen=True)
class Accuracy:
    scores: "pd.DataFrame"
    """One row for each number of months ahead. Empty until a month with a kept forecast has closed."""
    skus: "pd.DataFrame"
    """The table forecast_accuracy."""


class Forecasting(Tables):
    def backtest(
        self,
        *,
        months: int | None = None,
        by: "Grouping" = "pattern",
        item: str | None = None,
        location: str | None = None,
    ) -> Backtest:
        """Forecasts the last `months` closed months from those before, and scores that against the naive forecast.

        By default a quarter of the history is held out, at most a year. Nothing is stored.
        """
        from workers.reports.analysis.backtest import run_backtest

        today = self.today
        self._begin("forecast")
        with self._database.read() as connection:
            tables = run_backtest(connection, load_network(connection), today, months, by, item, location)
        return Backtest(
            as_frame(describe(Score), tables.scores),
            as_frame(describe(SkuBacktest), tables.skus),
            as_frame(describe(BacktestMonth), tables.months),
        )

    def accuracy(self, *, item: str | None = None, location: str | None = None) -> Accuracy:
        """How the forecasts that were really made have fared in the last twelve closed months, and which drift."""
        from workers.reports.analysis.accuracy import live_accuracy

        today = self.today
        with self._database.read() as connection:
            tables = live_accuracy(connection, load_network(connection), today, item, location)
        return Accuracy(as_frame(describe(Score), tables.scores), as_frame(describe(ForecastAccuracy), tables.skus))
