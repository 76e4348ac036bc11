"""Forecasts a company's SKUs, each at the pace of its history and by its own method."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from datetime import date
from functools import cached_property
from typing import Any, Self

import numpy as np

from domain.calendar import DAYS_A_MONTH
from domain.columns import Columns, as_floats, as_micros, find
from domain.company import Forecasts, MonthlyDemand, WeeklyForecasts
from domain.quantity import MAX_QUANTITY
from domain.settings.forecasting import ForecastSettings
from domain.weeks import WEEKS_A_MONTH, monday_of, part_weeks
from engine.forecasting.batch import YEAR
from engine.forecasting.distortions import Uplifts, base_months, promotion_lifts
from engine.forecasting.months import HistorySpan, monthly_history
from engine.forecasting.pace import EVEN_WEEK, Pace
from engine.forecasting.record import DemandRecord
from engine.forecasting.refresh import chosen_methods, forecast_history, split_groups
from engine.forecasting.weekly.history import WeeklyHistory, WeekSpan, weekly_history
from engine.forecasting.weekly.model import WeeklyModel
from engine.forecasting.weekly.patterns import Patterns
from engine.forecasting.weeks import month_variance, summed, working_shares
from engine.network import Network
from engine.numerics.portions import ratio

_SKUS_A_BATCH = 2048
_WEEKS_TO_HAND_OVER = (13, 26)
"""Between these weeks ahead, the weekly level gives way to the monthly model, which also follows trends."""
_MONTHS_FOR_A_TREND = 6
_LOWEST_MONTH_INDEX = 0.2
_NOTABLE_SEASON = 0.1


@dataclass(frozen=True)
class Lessons:
    """What the forecast of each SKU takes from the whole company."""

    pace: Pace = field(default_factory=Pace)
    span: WeekSpan | None = None
    """None if the company has no history before this week."""
    patterns: Patterns = field(default_factory=Patterns)
    uplift: float | None = None
    """What a promotion usually multiplies demand by."""

    @classmethod
    def learn(cls, network: Network, sample: "History", extents: Columns, hindsight: bool = True) -> Self:
        """`extents` are those of all SKUs' entries before this week. A replay must do without `hindsight`."""
        if not len(extents["last"]):
            return cls()
        settings, pace = ForecastSettings.of(network.master.settings), Pace.of(extents)
        kept = round(settings.history_months * DAYS_A_MONTH)
        lessons = cls(pace, WeekSpan.of(extents, sample.record.entries, pace, sample.monday, kept))
        weekly = sample.weekly_skus(network, lessons)
        _, by_month = sample.base
        own = ~np.isin(by_month.sku_id, weekly)
        gained, promoted = by_month.gained[own].sum(), by_month.promoted[own].sum()
        if len(weekly):
            history = sample.by_week(weekly, lessons)
            lessons = replace(lessons, patterns=Patterns.with_seasons(history, _families(network, weekly), hindsight))
            smoothed = weekly_model(network, history, lessons).smoothed
            lessons, by_week = replace(lessons, patterns=lessons.patterns.with_scatter(smoothed)), history.uplifts
            gained, promoted = gained + by_week.gained.sum(), promoted + by_week.promoted.sum()
        return replace(lessons, uplift=float(1 + max(gained / promoted, 0)) if promoted else None)

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> Self:
        if span := stored["span"]:
            first_day, end_day, monday = map(np.datetime64, span["days"])
            span = WeekSpan(first_day, end_day, monday, tuple(span["shares"]))
        return cls(Pace(**stored["pace"]), span, Patterns(**stored["patterns"]), stored["uplift"])

    def to_json(self) -> dict[str, Any]:
        span = self.span and {
            "days": [str(day) for day in (self.span.first_day, self.span.end_day, self.span.monday)],
            "shares": self.span.weekdays,
        }
        return {"pace": asdict(self.pace), "span": span, "patterns": vars(self.patterns), "uplift": self.uplift}


@dataclass(frozen=True)
class History:
    """The demand of some SKUs, as it is known on a day."""

    record: DemandRecord
    today: date
    months: HistorySpan

    @property
    def monday(self) -> np.datetime64:
        return monday_of(np.datetime64(self.today))

    @cached_property
    def by_month(self) -> MonthlyDemand:
        """The closed months, less returns. Outliers, stock-outs and promotions are still in them."""
        return monthly_history(self.record.entries, self.today, self.months)

    @cached_property
    def base(self) -> tuple[MonthlyDemand, Uplifts]:
        return base_months(self.by_month, self.record)

    def weekly_skus(self, network: Network, lessons: Lessons) -> np.ndarray:
        """The ids of those that are forecast by week."""
        sku_id = lessons.pace.weekly_skus(self.record.entries, self.monday)
        return sku_id[(_methods(network, sku_id) == "auto") & (lessons.span is not None)]

    def by_week(self, sku_id: np.ndarray, lessons: Lessons) -> WeeklyHistory:
        assert lessons.span
        return weekly_history(self.record, sku_id, lessons.span, lessons.pace)


def weekly_model(network: Network, history: WeeklyHistory, lessons: Lessons, origins: int = 1) -> WeeklyModel:
    step = as_floats(network.skus["step"][network.rows_of(history.sku_id)])
    settings = ForecastSettings.of(network.master.settings)
    return WeeklyModel.of(history, _families(network, history.sku_id), step, lessons.patterns, settings, origins)


def forecast_by_month(network: Network, history: MonthlyDemand, starts: np.ndarray) -> Forecasts:
    """Forecasts each SKU of the history by its own method, leaving out those whose method is none."""
    rows = network.rows_of(history.sku_id)
    skus = {name: network.skus[name][rows] for name in ("item_row", "location_row")}
    methods = _methods(network, history.sku_id)
    groups, wanted = split_groups(skus, network.master.items, methods), methods != "none"
    settings = ForecastSettings.of(network.master.settings)
    return forecast_history(only(history, wanted), starts, settings, methods[wanted], groups[wanted])


def forecast_skus(network: Network, history: History, lessons: Lessons, starts: np.ndarray) -> Forecasts:
    """The statistical forecasts for the months that begin on `starts`, with the planned promotions in them."""
    weekly, (base, uplifts) = history.weekly_skus(network, lessons), history.base
    monthly = forecast_by_month(network, only(base, ~np.isin(base.sku_id, weekly)), starts)
    ids, promotions = monthly.monthly.sku_id, history.record.promotions
    rows = np.flatnonzero(np.isin(ids, promotions["sku_id"]))
    lifts = promotion_lifts(promotions, ids[rows], uplifts.learnt(ids[rows], lessons.uplift), starts, EVEN_WEEK)
    monthly.monthly.micros[rows] = as_micros((as_floats(monthly.monthly.micros[rows]) * lifts).clip(max=MAX_QUANTITY))
    if not len(weekly):
        return monthly

    batches = np.array_split(weekly, -(-len(weekly) // _SKUS_A_BATCH))
    made = zip(*(_forecast_weeks(network, history, batch, lessons, starts) for batch in batches), strict=True)
    micros, sigma, persistence, method = map(np.concatenate, made)
    parts, ids = part_weeks(starts), np.append(ids, weekly)
    order = np.argsort(ids)
    return Forecasts(
        MonthlyDemand(ids[order], starts, np.vstack([monthly.monthly.micros, summed(micros, parts, starts)])[order]),
        np.append(monthly.sigma, sigma)[order],
        np.append(monthly.method, method)[order],
        WeeklyForecasts(weekly, parts, micros, persistence),
    )


def forecasts_of(forecasts: Forecasts, sku_id: np.ndarray) -> Forecasts:
    wanted, weekly = np.isin(forecasts.monthly.sku_id, sku_id), forecasts.weekly
    if weekly:
        kept = np.isin(weekly.sku_id, sku_id)
        weekly = WeeklyForecasts(weekly.sku_id[kept], weekly.starts, weekly.micros[kept], weekly.persistence[kept])
    return Forecasts(only(forecasts.monthly, wanted), forecasts.sigma[wanted], forecasts.method[wanted], weekly)


def only(demand: MonthlyDemand, wanted: np.ndarray) -> MonthlyDemand:
    return demand if wanted.all() else MonthlyDemand(demand.sku_id[wanted], demand.starts, demand.micros[wanted])


def _forecast_weeks(
    network: Network, history: History, sku_id: np.ndarray, lessons: Lessons, starts: np.ndarray
) -> tuple[np.ndarray, ...]:
    """Micros by part week, sigma, persistence and method."""
    weeks, parts = history.by_week(sku_id, lessons), part_weeks(starts)
    model, ahead = weekly_model(network, weeks, lessons), (parts[:-1] - history.monday).astype(np.int64) // 7
    mondays = np.arange(parts[0], parts[-1] + 7, 7)
    share = working_shares(network, sku_id, parts, mondays) * model.index_at(ahead)
    near = model.smoothed.level * share
    far, has_months = _by_monthly_model(network, history, sku_id, model, starts)
    month = (np.searchsorted(starts, parts[:-1], "right") - 1).clip(0)
    far = far[:, month] * ratio(share, summed(share, parts, starts)[:, month])
    handed_over = np.interp(ahead, _WEEKS_TO_HAND_OVER, (0, 1)) * has_months[:, None]
    base = near + (far * model.smoothed.alive - near) * handed_over

    assert lessons.span
    uplift = weeks.uplifts.learnt(sku_id, lessons.uplift)
    demand = base * promotion_lifts(history.record.promotions, sku_id, uplift, parts, lessons.span.weekdays)
    usual = summed(demand, parts, starts)[:, :YEAR].mean(axis=1, keepdims=True) / WEEKS_A_MONTH
    sigma = np.sqrt(month_variance(model.variance(usual), model.persistence))[:, 0]
    seasonal = model.index_at(np.arange(52)).std(axis=1) > _NOTABLE_SEASON
    method = np.array(["dormant", "weekly", "weekly+seasonal"], object)[demand.any(axis=1) * (1 + seasonal)]
    micros = as_micros(demand.clip(0, MAX_QUANTITY / 6))
    return micros, sigma.clip(0, MAX_QUANTITY), model.persistence[:, 0].round(6), method


def _by_monthly_model(
    network: Network, history: History, sku_id: np.ndarray, model: WeeklyModel, starts: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The monthly model's forecast, made with the weekly season taken out, and which SKUs have enough months for it."""
    base, _ = history.base
    row, forecast = find(sku_id, base.sku_id), np.zeros((len(sku_id), len(starts) - 1))
    has_months = row >= 0
    has_months[has_months] = (base.micros[row[has_months], : -_MONTHS_FOR_A_TREND + 1] > 0).any(axis=1)

    def index(months: np.ndarray) -> np.ndarray:
        parts = part_weeks(months)
        days = model.index_at((parts[:-1] - history.monday).astype(np.int64) // 7) * np.diff(parts).astype(np.int64)
        return (summed(days[has_months], parts, months) / np.diff(months).astype(np.int64)).clip(_LOWEST_MONTH_INDEX)

    if has_months.any():
        levelled = as_micros(as_floats(base.micros[row[has_months]]) / index(base.starts))
        settings = ForecastSettings.of(network.master.settings)
        made = forecast_history(MonthlyDemand(sku_id[has_months], base.starts, levelled), starts, settings)
        forecast[has_months] = as_floats(made.monthly.micros) * index(starts)
    return forecast, has_months


def _methods(network: Network, sku_id: np.ndarray) -> np.ndarray:
    named = {"forecast_method": network.skus["forecast_method"][network.rows_of(sku_id)]}
    return chosen_methods(named, ForecastSettings.of(network.master.settings))


def _families(network: Network, sku_id: np.ndarray) -> np.ndarray:
    return network.master.items["family"][network.skus["item_row"][network.rows_of(sku_id)]]
