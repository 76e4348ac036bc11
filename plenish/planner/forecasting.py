"""Forecast accuracy."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from domain.changes import ChangeReport
from domain.results.forecasts import BacktestMonth, ForecastAccuracy, Score, SkuBacktest
from domain.tables import describe
from domain.views.forecasting import DrivenMonth, DrivenSku
from plenish.files.formats import as_frame
from plenish.planner.frames import frame_of
from plenish.planner.outlook import Outlooks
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


@dataclass(frozen=True)
class DriverForecast:
    skus: "pd.DataFrame"
    months: "pd.DataFrame"
    notes: list[str]
    change: ChangeReport | None


class Forecasting(Outlooks):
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

    def driver_forecast(
        self,
        drivers: Sequence[str],
        *,
        months: int | None = None,
        item: str | None = None,
        location: str | None = None,
        apply: bool = False,
        preview: bool = False,
    ) -> DriverForecast:
        """Forecasts from the table drivers, such as `price` or, two months later, `permits:2`.

        They are tested on the last `months` as in `backtest`. `apply` stores them in forecasts for the SKUs where they
        beat the statistical forecast.
        """
        from workers.studies.drivers import forecast_from_drivers

        named = [drivers] if isinstance(drivers, str) else drivers
        with self._outlook(current=apply or preview) as outlook:
            found = forecast_from_drivers(outlook, named, months, item, location)
        skus, ahead = frame_of(DrivenSku, found.skus), frame_of(DrivenMonth, found.months)
        return DriverForecast(skus, ahead, outlook.notes, self._take(found.step, apply, preview))

    def accuracy(self, *, item: str | None = None, location: str | None = None) -> Accuracy:
        """How the forecasts that were really made have fared in the last twelve closed months, and which drift."""
        from workers.reports.analysis.accuracy import live_accuracy

        today = self.today
        with self._database.read() as connection:
            tables = live_accuracy(connection, load_network(connection), today, item, location)
        return Accuracy(as_frame(describe(Score), tables.scores), as_frame(describe(ForecastAccuracy), tables.skus))
