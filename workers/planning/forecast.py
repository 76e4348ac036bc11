"""The forecast refresh."""

from collections.abc import Callable
from datetime import date, timedelta

import numpy as np

from domain.calendar import month_names
from domain.company import Forecasts
from domain.settings.forecasting import ForecastSettings
from engine.forecasting import forecast_months
from engine.forecasting.company import History, Lessons, forecast_skus, forecasts_of
from engine.forecasting.refresh import chosen_methods, split_groups
from engine.network import Network
from persistence.database import Connection
from persistence.planned.pooled import load_pooled, store_pooled
from workers.loading.naming import rows_matching
from workers.planning.history import history_extents, load_history, load_sample
from workers.planning.once_a_cycle import once_a_cycle
from workers.running.runs import Run

_LESSONS = "forecasting"


def learn_from_company(connection: Connection, network: Network, run: Run) -> Callable[[Connection], None]:
    with run.step("forecast"):
        sample = load_sample(connection, network, run.today)
        learnt = learn_lessons(connection, network, sample).to_json() | {"monday": str(sample.monday)}
    return lambda writer: store_pooled(writer, _LESSONS, learnt)


def learn_lessons(connection: Connection, network: Network, sample: History) -> Lessons:
    return Lessons.learn(network, sample, history_extents(connection, sample.monday))


def compute_forecasts(connection: Connection, network: Network, run: Run, rows: np.ndarray | None = None) -> Forecasts:
    """Statistical forecasts for all SKUs, or for `rows`. Writes nothing."""
    history = load_history(connection, network, run.today, None if rows is None else with_groups(network, rows))
    lessons, months = load_lessons(connection, network, run.today), forecast_months(run.today, network.settings)
    forecasts = forecast_skus(network, history, lessons, months)
    run.warnings.extend(_warnings(history, lessons, months))
    if rows is not None:
        forecasts = forecasts_of(forecasts, network.skus["id"][rows])
    run.counts["forecasts"] = len(forecasts.sigma)
    return forecasts


def with_groups(network: Network, rows: np.ndarray) -> np.ndarray:
    """These SKUs, and those with which they share a forecast."""
    skus, settings = network.skus, ForecastSettings.of(network.master.settings)
    groups = once_a_cycle(
        "forecast groups", lambda: split_groups(skus, network.master.items, chosen_methods(skus, settings))
    )
    return np.union1d(rows, np.flatnonzero(np.isin(groups, groups[rows]) & (groups >= 0)))


def rows_wanted(network: Network, item: str | None, location: str | None) -> np.ndarray | None:
    """The SKUs of an item, of a location or of both. None if neither is named."""
    return None if item is None and location is None else rows_matching(network, item, location)


def load_lessons(connection: Connection, network: Network, today: date) -> Lessons:
    """Those of the last nightly run, unless that was in another week or by an earlier release."""
    stored, monday = load_pooled(connection, _LESSONS), today - timedelta(today.weekday())
    if stored and stored["monday"] == str(monday):
        return Lessons.from_json(stored)
    return learn_lessons(connection, network, load_sample(connection, network, today))


def _warnings(history: History, lessons: Lessons, months: np.ndarray) -> list[str]:
    warnings, span, promotions = [], lessons.span, history.record.promotions
    if span and lessons.pace.by_day:
        if span.end_day + 7 <= span.monday:
            warnings.append(f"The history ends on {span.end_day - 1}. The days since are missing, not zero demand.")
    elif history.months.starts[-1] < months[0]:
        last = month_names(history.months.starts)[-1]
        warnings.append(f"The history ends in {last}. The months since are taken as missing, not as zero demand.")
    if lessons.uplift is None and np.isnan(promotions["uplift"][promotions["end"] > history.monday]).any():
        warnings.append("A planned promotion has no uplift, and no past one tells it. Type its uplift.")
    return warnings
