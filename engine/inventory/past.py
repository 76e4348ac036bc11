"""Goes back in a company's history, to see each month or week as it looked before it began.

The start of such a month or week is an origin.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property

import numpy as np

from domain.calendar import DAYS_A_MONTH
from domain.columns import MISSING, Columns, as_floats, find, take
from domain.company import Forecasts, MonthlyDemand
from domain.weeks import WEEKS_A_MONTH, weekday_of
from engine.forecasting.batch import YEAR
from engine.forecasting.company import History, Lessons, forecast_by_month, only, weekly_model
from engine.forecasting.distortions import promotion_lifts
from engine.forecasting.pace import EVEN_WEEK
from engine.forecasting.weeks import month_variance
from engine.inventory.auto.calibration import Calibration, PastMonth, calibrate
from engine.inventory.auto.profile import MONTHS_USED, Sales
from engine.inventory.auto.stocking import Stocking
from engine.inventory.auto.tuning import Trials, Tuning
from engine.inventory.lead_time import lead_days_a_week
from engine.inventory.policies import CompanyFigures, SkuDemand
from engine.inventory.policies.choice import keeps_company_target
from engine.inventory.policies.company import FEWEST_SKUS_BY_MONTH
from engine.inventory.policies.exposure import exposure_of
from engine.inventory.policies.reach import RECENT_WEEKS, Weeks, even_months
from engine.inventory.policies.targets import loses_sales, stocking_of
from engine.inventory.simulation import Periods
from engine.network import Network
from engine.network.defaults import Skus
from engine.numerics.portions import ratio
from engine.supply.lead_times import LeadTimes

_MONTHS_TO_LEARN = 12
_FIRST_WEEKS = 4
"""At the start of an export every SKU looks new, and the shortages of those weeks will not come again."""
_DAILY_SHARE = 0.75
"""A history is kept by day if more than this share of its entries fall on another day than the first of a month."""


class Past(ABC):
    """Some SKUs of one pace, each running by order point on its own demand from a source that is never late."""

    months_an_origin: float
    window: int
    """The origins on which the model is tuned."""
    memory: float
    """The weight of one of them beside that of the next."""
    starts: np.ndarray
    """The day of each origin, and of the end of the history."""
    sold: np.ndarray
    """By SKU and origin."""
    counts: np.ndarray
    """The same, where a sale shows what could have been foreseen: after the SKU's first, with stock on the shelf."""

    def __init__(self, network: Network, sku_id: np.ndarray) -> None:
        self.sku_id, self.rows = sku_id, network.rows_of(sku_id)
        self.network = with_fields(network, self.rows, {"service_days": MISSING})

    @abstractmethod
    def demand(self, origin: int) -> SkuDemand: ...

    @abstractmethod
    def periods(self, first: int) -> Periods:
        """From this origin on."""

    def calibration(self, origin: int) -> Calibration:
        return Calibration()

    @property
    def origins(self) -> int:
        return len(self.starts) - 1

    @property
    def is_tuned(self) -> bool:
        return True

    def first_trial(self, origin: int) -> int:
        """Where the trials begin that tune the model for this origin."""
        return max(origin - self.window, _FIRST_WEEKS)

    def tuning(self, calibration: Calibration) -> Tuning:
        """For the present."""
        if (first := self.first_trial(self.origins)) >= self.origins or not self.is_tuned:
            return Tuning()
        trials = self.trials(first, *self.stockings(first, [calibration] * (self.origins - first)))
        return trials.tuning(self.origins - first, self.memory, self.window)

    def trials(self, first: int, stockings: list[Stocking], lots: np.ndarray) -> Trials:
        periods, sharing = self.periods(first), keeps_company_target(self.network)[self.rows]
        # Launches come in waves, and one wave says nothing about the next year.
        had_sold = (self.sold.cumsum(axis=1) > self.sold)[:, first:].T
        scored = self.scored(periods, first) & np.take_along_axis(had_sold, periods.ordering_origins().clip(0), 0)
        stockings = [each.under(self.network.settings.fill_rate) for each in stockings]
        return Trials.run(stockings, lots, periods, scored, sharing)

    def stockings(self, first: int, calibrations: list[Calibration]) -> tuple[list[Stocking], np.ndarray]:
        """With the lots, for each origin from `first` on."""
        network, stockings, lots, everyone = self.network, [], [], np.arange(len(self.rows))
        for origin, calibration in enumerate(calibrations, first):
            figures = CompanyFigures(calibration)
            exposure = exposure_of(network, self.demand(origin), figures)
            stockings.append(stocking_of(network, exposure, figures, everyone))
            lots.append(exposure.lot)
        return stockings, np.array(lots)

    def scored(self, periods: Periods, first: int) -> np.ndarray:
        """By origin and SKU. No rule can fill a launch before its first order has come, so that is left out."""
        ordered_at, counts = periods.ordering_origins(), self.counts[:, first:].T
        return counts & np.take_along_axis(np.maximum.accumulate(counts), ordered_at.clip(0), 0) & (ordered_at >= 0)

    def _by_day(self, first: int, demand: np.ndarray) -> Periods:
        times, days = LeadTimes(self.network, self.starts[first].item()), np.arange(len(demand))[:, None]
        can_order = times.first_release(self.rows, days) == days
        # A review that falls on a closed day is held on the next working day.
        reviews = np.maximum.accumulate(days * can_order) // self.network.skus["review_days"][self.rows].clip(1)
        reviewed = np.diff(reviews, axis=0, prepend=-1) > 0
        origin = np.searchsorted(times.days(self.starts[first:]), days[:, 0], "right") - 1
        return Periods(origin, demand, times.arrival(self.rows, days) - days, reviewed, loses_sales(self.network))

    def _daily_sales(self, first: int, entries: Columns) -> np.ndarray:
        """By day and SKU: each origin's demand, on the days on which it was sold."""
        starts, column = self.starts[first:], find(entries["sku_id"], self.sku_id)
        days = np.arange(starts[0], starts[-1])
        inside = (
            (entries["date"] >= days[0]) & (entries["date"] <= days[-1]) & (entries["quantity"] > 0) & (column >= 0)
        )
        shares = np.zeros((len(days), len(self.sku_id)))
        shares[(entries["date"][inside] - days[0]).astype(np.int64), column[inside]] = entries["quantity"][inside]
        return self._in_shares(first, shares)

    def _in_shares(self, first: int, shares: np.ndarray) -> np.ndarray:
        starts = (self.starts[first:] - self.starts[first]).astype(np.int64)
        scale = ratio(self.sold[:, first:].T, np.add.reduceat(shares, starts[:-1]))
        return shares * scale.repeat(np.diff(starts), axis=0)


class PastMonths(Past):
    months_an_origin, window, memory = 1, 24, 0.9

    def __init__(self, network: Network, history: MonthlyDemand, entries: Columns | None = None) -> None:
        """With `entries`, a history kept by day is played by day. Else lead times and reviews become whole months."""
        super().__init__(network, history.sku_id)
        self.history, self.starts, self.sold = history, history.starts, as_floats(history.micros.clip(0))
        self.counts = np.pad(np.maximum.accumulate(history.micros != MISSING, axis=1), ((0, 0), (1, 0)))[:, :-1]
        self._entries = entries
        self._months: dict[int, PastMonth] = {}
        skus = take(network.skus, self.rows)
        counted = lead_days_a_week(network, skus)
        days = skus["lead_time_days"] * 7 / counted, skus["review_days"].clip(1)
        self._lead, self._review = np.ceil(np.array(days) / 31).astype(np.int64)
        if not self.is_daily:
            terms = {"lead_time_days": self._lead * (counted / 7), "review_days": self._review}
            days_of = {name: DAYS_A_MONTH * span for name, span in terms.items()}
            self.network = with_fields(self.network, self.rows, days_of)

    @property
    def is_tuned(self) -> bool:
        return len(self.rows) >= FEWEST_SKUS_BY_MONTH

    @cached_property
    def is_daily(self) -> bool:
        dates = self._entries["date"][np.isin(self._entries["sku_id"], self.sku_id)] if self._entries else ()
        return len(dates) > 0 and bool(np.mean(dates != np.asarray(dates, "datetime64[M]")) > _DAILY_SHARE)

    def first_trial(self, origin: int) -> int:
        return max(origin - self.window, min(_MONTHS_TO_LEARN, origin // 2), 1)

    def calibration(self, origin: int) -> Calibration:
        """From the months before this one only."""
        replayed = range(self.first_trial(origin), origin) if self.is_tuned else ()
        return calibrate([self._month(each) for each in replayed], Sales.of(self.sold[:, :origin]))

    def demand(self, origin: int) -> SkuDemand:
        month, history = self._month(origin), self.sold[:, max(origin - MONTHS_USED, 0) : origin]
        forecast = month.forecast * even_months(self._months_from(origin))
        return SkuDemand(self.rows, forecast, forecast, month.sigma, history, month.known, 0 * month.sigma, [], None)

    def periods(self, first: int) -> Periods:
        if self._entries and self.is_daily:
            return self._by_day(first, self._daily_sales(first, self._entries))
        origin, demand = np.arange(self.origins - first), self.sold[:, first:].T
        lead, reviewed = np.broadcast_to(self._lead, demand.shape), origin[:, None] % self._review == 0
        return Periods(origin, demand, lead, reviewed, loses_sales(self.network))

    def _months_from(self, origin: int) -> np.ndarray:
        months = self.network.settings.months
        return months.starts(months.holding(self.starts[origin]) + np.arange(YEAR + 1))

    def _month(self, origin: int) -> PastMonth:
        if origin not in self._months:
            known, history = self.counts[:, origin], self.history
            before = MonthlyDemand(history.sku_id, history.starts[: origin + 1], history.micros[:, :origin])
            made: Forecasts = forecast_by_month(self.network, only(before, known), self._months_from(origin))
            forecast, sigma = np.zeros((len(known), YEAR)), np.zeros(len(known))
            forecast[known], sigma[known] = as_floats(made.monthly.micros), made.sigma
            sales = Sales.of(self.sold[:, :origin])
            self._months[origin] = PastMonth(sales, forecast, sigma, known, self.sold[:, origin])
        return self._months[origin]


class PastWeeks(Past):
    months_an_origin, window, memory = 1 / WEEKS_A_MONTH, 52, 0.96

    def __init__(self, network: Network, history: History, sku_id: np.ndarray, lessons: Lessons) -> None:
        super().__init__(network, sku_id)
        assert lessons.span
        weeks, self._entries = history.by_week(sku_id, lessons), history.record.entries
        self._by_week = lessons.span.weekdays == EVEN_WEEK
        self._model = model = weekly_model(network, weeks, lessons, len(weeks.starts))
        # Weeks after the history's end have nothing to play.
        loaded = np.flatnonzero(lessons.span.loaded).max(initial=-1) + 1
        self.starts = weeks.starts[: loaded + 1]
        self.sold = weeks.sold[:, :loaded]
        week = np.arange(loaded)
        shows = (week > weeks.born[:, None]) & (week >= weeks.by_day_from[:, None])
        self.counts = shows & (weeks.could_sell[:, :loaded] >= lessons.span.loaded[:loaded])
        self._index = model.index
        if len((promotions := history.record.promotions)["sku_id"]):
            uplift = weeks.uplifts.learnt(sku_id, lessons.uplift)
            mondays = weeks.starts[0] + 7 * np.arange(model.index.shape[1] + 1)
            self._index = model.index * promotion_lifts(promotions, sku_id, uplift, mondays, lessons.span.weekdays)

    def demand(self, origin: int) -> SkuDemand:
        model = self._model.at(origin)
        forecast = model.smoothed.level * self._index[:, origin : origin + 52]
        usual = forecast.mean(axis=1, keepdims=True)
        sigma, known = np.sqrt(month_variance(model.variance(usual), model.persistence))[:, 0], usual[:, 0] > 0
        months = np.repeat(usual * WEEKS_A_MONTH, YEAR, axis=1)
        recent = self.sold[:, max(origin - RECENT_WEEKS, 0) : origin]
        weeks = Weeks(np.ones(len(known), bool), forecast, recent, model.persistence[:, 0], weekday=0)
        return SkuDemand(self.rows, months, months, sigma, months[:, :0], known, 0 * sigma, [], None, weeks)

    def periods(self, first: int) -> Periods:
        if not self._by_week:
            return self._by_day(first, self._daily_sales(first, self._entries))
        network, days = self.network, np.arange(self.starts[first], self.starts[-1])
        worked = np.array([calendar.weekdays for calendar in network.calendars], float)
        shares = worked[network.location_calendars[network.skus["location_row"][self.rows]]].T[weekday_of(days)]
        return self._by_day(first, self._in_shares(first, shares))


def with_fields(network: Network, rows: np.ndarray, fields: Mapping[str, object]) -> Network:
    """The network with these planning fields typed on the SKUs `rows`."""
    skus: Columns = network.skus.copy()
    for name, values in fields.items():
        skus[name] = skus[name].copy()
        skus[name][rows] = values
    return replace(network, skus=Skus.of(skus, besides=network.skus))
