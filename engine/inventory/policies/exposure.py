"""For how long each SKU's stock must last, and what is expected in that time."""

from dataclasses import dataclass, replace

import numpy as np

from domain.calendar import DAYS_A_MONTH
from domain.columns import as_floats, pick, positions, texts
from domain.fields import MAX_DAYS
from domain.weeks import WEEKS_A_MONTH
from engine.inventory.auto.model import Cycle
from engine.inventory.auto.stocking import Evidence
from engine.inventory.policies.company import CompanyFigures, VendorDelays
from engine.inventory.policies.reach import SkuDemand
from engine.inventory.policies.shelf_life import largest_lots
from engine.network import Network
from engine.network.defaults import SkuField
from engine.numerics import portions
from engine.order_quantity import usual_lots


@dataclass(frozen=True)
class Exposure:
    """Of the SKUs of a `SkuDemand`. Times are in months."""

    demand: SkuDemand
    working_day: np.ndarray
    next_day: np.ndarray
    """Until the plan can order again: a working day, or the gap between the vendor's order days."""
    lead: np.ndarray
    review: np.ndarray
    start: np.ndarray
    """When in the current month the average order is placed. Not today, so that controls hold for a whole month."""
    week_gone: np.ndarray
    """The share of this week's working days that lie before today."""
    step: np.ndarray
    lot: np.ndarray
    whole_lots: np.ndarray
    on_time: np.ndarray
    delay: np.ndarray
    delay_variance: np.ndarray

    @property
    def months(self) -> np.ndarray:
        return self.lead + self.review

    @property
    def days(self) -> np.ndarray:
        """The same in whole calendar days, with as long as a late vendor may take."""
        days = (self.months + self.delay + 2 * np.sqrt(self.delay_variance)) * DAYS_A_MONTH
        return np.maximum(np.rint(days), days > 1e-6).astype(np.int64)

    def covering(self, days: np.ndarray) -> "Exposure":
        """If stock had to last for so many `days` instead."""
        months = self.months + (days - self.days) / DAYS_A_MONTH
        review = np.maximum(np.minimum(self.review, months), self.working_day) * (days > 0)
        return replace(self, lead=(months - review).clip(0) * (days > 0), review=review)

    def expected(self, months: np.ndarray, among: np.ndarray | slice = slice(None)) -> np.ndarray:
        """The forecast over so many months: from today on if it is made by week, else from the average order on."""
        by_month = _total(self.demand.forecast[among], self.start[among], months)
        if not (weeks := self.demand.weeks):
            return by_month
        by_week = _total(weeks.forecast[among], self.week_gone[among], months * WEEKS_A_MONTH)
        return np.where(weeks.by_week[among], by_week, by_month)

    def cycle(self, among: np.ndarray) -> Cycle:
        """With the lead time that the vendor really takes."""
        lead, review = (self.lead + self.delay)[among], self.review[among]
        before = self.expected(lead, among)
        return Cycle(
            lead=lead,
            review=review,
            lead_demand=before,
            review_demand=(self.expected(lead + review, among) - before).clip(0),
            step=self.step[among],
            lot=self.lot[among],
            whole_lots=self.whole_lots[among],
            lead_variance=self.delay_variance[among],
            lot_variance=self._lot_variance()[among],
            next_day=self.next_day[among],
        )

    def _lot_variance(self) -> np.ndarray:
        """The plan foresees the lots of the SKUs above, but a forecast error moves one into or out of the lead time."""
        demand, variance = self.demand, np.zeros(len(self.lot))
        for draw in demand.draws:
            parent, months = draw["parent"], self.months[draw["child"]].clip(1e-9)
            lot = (self.lot - self.step).clip(0)[parent]
            miss = np.minimum(0.8 * demand.sigma[parent] * np.sqrt(months), demand.forecast[parent, 0] * months)
            passed_on = np.maximum(lot * np.minimum(lot / 6, miss) / months, variance[parent])
            variance += np.bincount(draw["child"], draw["ratio"] ** 2 * passed_on, len(variance))
        return variance


def exposure_of(network: Network, demand: SkuDemand, figures: CompanyFigures) -> Exposure:
    skus = network.skus_on(demand.today) if demand.today else network.skus

    def field(name: SkuField) -> np.ndarray:
        return skus[name][demand.rows]

    weeks = np.array([calendar.weekdays for calendar in network.calendars], bool).reshape(-1, 7)
    calendar = network.location_calendars[field("location_row")]
    day = (7 / DAYS_A_MONTH / weeks.sum(axis=1))[calendar]
    step, multiple = as_floats(field("step")), as_floats(field("multiple"))
    yearly, sold = demand.forecast[:, :12].sum(axis=1), Evidence.of(demand.history, 1, 0).proven
    if weeks_known := demand.weeks:
        sold = np.where(weeks_known.by_week, Evidence.of(weeks_known.history, 1 / WEEKS_A_MONTH, 0).proven, sold)
    # A new item's forecast for a year rests on a few sales. A planner's figure is its own evidence.
    proven = np.where(demand.has_history & (yearly <= demand.statistical[:, :12].sum(axis=1)), sold, np.inf)
    proven = np.minimum(proven, largest_lots(network, demand.rows, yearly))
    lot = usual_lots(network, demand.rows, yearly, proven) * ~field("phantom")
    lot = np.floor(lot / step + 0.5) * step
    usual = np.maximum(lot, np.maximum(as_floats(field("min_qty")), step))
    lead_days = field("lead_time_days") + np.ceil(portions.ratio(usual, as_floats(field("units_per_day")))).astype(
        np.int64
    ).clip(max=MAX_DAYS)
    lead = day * np.where(field("source") == "make", lead_days, _working_days(weeks, calendar, lead_days))
    review = day * _working_days(weeks, calendar, field("review_days").clip(1))
    # The day's dependent demand is known before the day's order is placed, so it needs one day less of cover.
    lead -= day * demand.dependent_share
    lead, review = lead.clip(0), (review + lead.clip(max=0)).clip(0)
    vendor = positions(field("vendor"), texts(figures.delays))

    def measured(name: str) -> np.ndarray:
        values = np.array([getattr(delays, name) for delays in figures.delays.values()], float)
        return np.where(vendor >= 0, pick(values, vendor), getattr(VendorDelays, name))

    return Exposure(
        demand=demand,
        working_day=day,
        next_day=day * np.maximum(_working_days(weeks, calendar, field("order_gap")), 1),
        lead=lead,
        review=review,
        start=(1 - review).clip(0) / 2,
        week_gone=(weeks[:, : demand.weeks.weekday if demand.weeks else 0].sum(axis=1) / weeks.sum(axis=1))[calendar],
        step=step,
        lot=lot,
        whole_lots=(field("reorder_rule") == "qr") | ((multiple > step) & (lot < 2 * multiple)),
        on_time=measured("on_time"),
        delay=measured("mean") / DAYS_A_MONTH,
        delay_variance=measured("variance") / DAYS_A_MONTH**2,
    )


def _total(forecast: np.ndarray, start: np.ndarray, length: np.ndarray) -> np.ndarray:
    """Of each row's periods, from a moment in the first. A SKU's total does not depend on the others."""
    sums = np.pad(forecast.cumsum(axis=1), ((0, 0), (1, 0)))
    row, period = np.arange(len(forecast)), np.minimum(start + length, forecast.shape[1] - 1).astype(np.int64)
    return (sums[row, period] + forecast[row, period] * (start + length - period) - forecast[:, 0] * start).clip(0)


def _working_days(weeks: np.ndarray, calendar: np.ndarray, days: np.ndarray) -> np.ndarray:
    """How many working days, on average, lie in so many calendar days that begin with a working day."""
    following = np.stack([np.roll(weeks, -ahead, axis=1) for ahead in range(7)], axis=1)
    worked = (following & weeks[:, None]).sum(axis=2) / weeks.sum(axis=1, keepdims=True)
    return days // 7 * weeks.sum(axis=1)[calendar] + (worked.cumsum(axis=1) - worked)[calendar, days % 7]
