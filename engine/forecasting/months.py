"""Demand by month: history in its buckets, and the forecast in force."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from domain.calendar import Months, month_names
from domain.columns import MISSING, Columns, find, take
from domain.company import MonthlyDemand
from domain.settings.forecasting import ForecastSettings
from domain.settings.planning import PlanningSettings
from engine.forecasting.cleaning import take_back
from engine.forecasting.pace import SKUS_THAT_PROVE_A_GAP, Pace

MIN_FORECAST_MONTHS = 18
_DAYS_A_MONTH_MAY_LACK = 4
"""A weekend and a holiday or two."""
_CALENDAR_MONTHS = Months()


@dataclass(frozen=True)
class HistorySpan:
    """The closed months that a company's history covers: from `first` to the one before `end`."""

    months: Months
    first: np.ndarray
    end: np.ndarray

    @property
    def starts(self) -> np.ndarray:
        return self.months.starts(self.first + np.arange((self.end - self.first).astype(int) + 1))


def forecast_months(today: date, settings: PlanningSettings) -> np.ndarray:
    """The first days of the months to forecast, and of the month after them."""
    count = max(MIN_FORECAST_MONTHS, settings.horizon_days // 28 + 2)
    return settings.months.starts(settings.months.holding(np.datetime64(today)) + np.arange(count + 1))


def history_span(extents: Columns, today: date, months: Months, months_kept: int) -> HistorySpan:
    """From how many SKUs (skus) have their last closed entries (previous, last) alike, and their earliest (first).

    A month that an export by day covers only in part, at its start or its end, is left out.
    """
    end = months.holding(np.datetime64(today))
    if not len(extents["last"]):
        return HistorySpan(months, end, end)
    first, last = (_month_of(extents[name], _is_first(extents[name]), months) for name in ("first", "last"))
    pace, begins, first_day = Pace.of(extents), first.min(), extents["first"].min()
    if extents["skus"][last == last.max()].sum() >= SKUS_THAT_PROVE_A_GAP:
        # A history kept by week dates its last week up to six days before that ends.
        lacking = months.starts(np.array(last.max() + 1)) - extents["last"].max() - 7
        end = np.minimum(end, last.max() + 1 - int(pace.by_day and lacking > 0))
    is_late = first_day - months.starts(np.array(begins)) > _DAYS_A_MONTH_MAY_LACK
    begins += int(pace.by_day and is_late and not pace.names_a_month(first_day) and begins + 1 < end)
    return HistorySpan(months, np.clip(begins, end - months_kept, end), end)


def monthly_history(history: Columns, today: date, span: HistorySpan | None = None) -> MonthlyDemand:
    """History (sku_id, date, quantity) summed by closed month, less returns. MISSING before a SKU's first entry.

    `span` is the whole company's. Without it, it is that of these entries, in calendar months.
    """
    months = span.months if span else _CALENDAR_MONTHS
    closed = history["date"] < months.starts(months.holding(np.datetime64(today)))
    history = history if closed.all() else take(history, closed)
    days, quantity = history["date"], history["quantity"]
    sku_ids, row = np.unique(history["sku_id"], return_inverse=True)
    if span is None:
        first, last = (_extreme_day(extreme, days, row, len(sku_ids)) for extreme in (np.minimum, np.maximum))
        extents = {"first": first, "previous": first, "last": last, "skus": np.ones(len(sku_ids))}
        span = history_span(extents, today, months, ForecastSettings().history_months)
    count = int((span.end - span.first).astype(int))
    column = (_entry_months(days, row, len(sku_ids), months) - span.first).astype(np.int64)

    inside = (column >= 0) & (column < count)
    sales, returns = inside & (quantity > 0), inside & (quantity < 0)
    micros, oldest = np.zeros((len(sku_ids), count), np.int64), np.full(len(sku_ids), count)
    np.add.at(micros.ravel(), (row * count + column)[sales], quantity[sales])
    take_back(micros.T, row[returns], column[returns], -quantity[returns])
    np.minimum.at(oldest, row, column)
    micros[np.arange(count) < oldest[:, None]] = MISSING
    return MonthlyDemand(sku_ids, span.starts, micros)


def month_columns(names: np.ndarray, starts: np.ndarray) -> np.ndarray:
    """Where each named month (any day of it) stands among those that begin on `starts`; −1 if it does not."""
    column = (names.astype("datetime64[M]") - month_names(starts)[0]).astype(np.int64)
    return np.where((column >= 0) & (column < len(starts) - 1), column, -1)


def demand_in_force(statistical: MonthlyDemand, overrides: Columns) -> MonthlyDemand:
    """The statistical forecast with the planner's figures (sku_id, month, quantity) put in its place."""
    month = month_columns(overrides["month"], statistical.starts)
    inside = month >= 0
    sku_ids = np.union1d(statistical.sku_id, overrides["sku_id"][inside])
    micros = np.zeros((len(sku_ids), statistical.micros.shape[1]), np.int64)
    micros[find(statistical.sku_id, sku_ids)] = statistical.micros
    micros[find(overrides["sku_id"][inside], sku_ids), month[inside]] = overrides["quantity"][inside]
    return MonthlyDemand(sku_ids, statistical.starts, micros)


def _entry_months(days: np.ndarray, row: np.ndarray, skus: int, months: Months) -> np.ndarray:
    """An entry for a whole month is stored on its first day. So are all of a SKU's, until it has one on another day."""
    if not (months.pattern and len(days)):
        return days.astype("datetime64[M]")
    daily_from = _extreme_day(np.minimum, np.where(_is_first(days), days.max() + 1, days), row, skus)
    return _month_of(days, days < daily_from[row], months)


def _month_of(days: np.ndarray, whole_month: np.ndarray, months: Months) -> np.ndarray:
    return np.where(whole_month, days.astype("datetime64[M]"), months.holding(days))


def _is_first(days: np.ndarray) -> np.ndarray:
    return days == days.astype("datetime64[M]")


def _extreme_day(extreme: np.ufunc, days: np.ndarray, row: np.ndarray, skus: int) -> np.ndarray:
    found = np.zeros(skus, np.int64)
    found[row] = days.view(np.int64)
    extreme.at(found, row, days.view(np.int64))
    return found.view(days.dtype)
