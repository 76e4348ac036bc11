"""Demand by week, Monday to Sunday. Tables are by SKU and week."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from domain.columns import Columns, as_floats, find
from domain.weeks import monday_of, weekday_of
from engine.forecasting.cleaning import take_back
from engine.forecasting.distortions import LEAST_SHARE_SEEN, Uplifts, covered, promoted_shares
from engine.forecasting.pace import EVEN_WEEK, SKUS_THAT_PROVE_A_GAP, Pace, weeks_passed
from engine.forecasting.record import DemandRecord

WEEKS_KEPT = 4 * 52 + 1
_RETURN_WEEKS = 13
_LATE_EXPORT_DAYS = 14
_ENTRIES_THAT_PROVE_AN_END = 5
"""So many entries were to be expected in the days after the last one."""
_WEEKLY_FILE = 0.95
_EVEN_ENTRIES = 0.02


@dataclass(frozen=True)
class WeekSpan:
    """The closed weeks that a company's history covers, and the days on which it sells."""

    first_day: np.datetime64
    end_day: np.datetime64
    """The day after the last one that has been loaded."""
    monday: np.datetime64
    """Of the current week."""
    weekdays: tuple[float, ...]
    """Each day's share of a week's sales."""

    @classmethod
    def of(cls, extents: Columns, sample: Columns, pace: Pace, monday: np.datetime64, days_kept: int) -> Self:
        """From the extents of all SKUs' entries before that Monday, and the entries of a sample."""
        first, end = extents["first"].min(), extents["last"].max() + 1
        days = sample["date"][(sample["quantity"] > 0) & ~pace.whole_months(sample) & (sample["date"] < monday)]
        counts = np.bincount(weekday_of(days[days >= end - 364]), minlength=7) + _EVEN_ENTRIES
        weekdays = tuple((counts / counts.sum()).tolist())
        if max(weekdays) >= _WEEKLY_FILE:
            first, end, weekdays = monday_of(first), monday_of(end - 1) + 7, EVEN_WEEK
        silent = np.diff(weeks_passed(np.array([end, monday]), weekdays))[0]
        stopped_short = (days >= end - 28).sum() / 4 * silent >= _ENTRIES_THAT_PROVE_AN_END * min(silent, 1)
        all_stopped = extents["skus"][extents["last"] >= end - 7].sum() >= SKUS_THAT_PROVE_A_GAP
        if not (all_stopped or (stopped_short and monday - end <= _LATE_EXPORT_DAYS)):
            end = monday
        return cls(max(first, monday_of(end) - min(days_kept, 7 * WEEKS_KEPT - 7)), end, monday, weekdays)

    @property
    def starts(self) -> np.ndarray:
        return np.arange(monday_of(self.first_day), self.monday + 1, 7)

    @property
    def loaded(self) -> np.ndarray:
        """The share of each week that the history covers."""
        return np.diff(weeks_passed(self.starts.clip(self.first_day, self.end_day), self.weekdays)).round(9)


@dataclass(frozen=True)
class WeeklyHistory:
    sku_id: np.ndarray
    starts: np.ndarray
    """Each week's Monday, and that of the current week."""
    sold: np.ndarray
    """Less returns."""
    sales: np.ndarray
    """On how many days."""
    could_sell: np.ndarray
    """The share of the week that has been loaded and had stock."""
    promoted: np.ndarray
    born: np.ndarray
    """The week of each SKU's first entry."""
    by_day_from: np.ndarray
    """The first week after its monthly rows. These are spread evenly, so they say nothing of a week's scatter."""

    @property
    def alive(self) -> np.ndarray:
        return np.arange(self.sold.shape[1]) >= self.born[:, None]

    @property
    def seen(self) -> np.ndarray:
        """The share of each week that shows the SKU's base demand."""
        return self.could_sell * self.alive * (self.promoted == 0)

    @property
    def uplifts(self) -> Uplifts:
        return Uplifts.of(self.sku_id, self.sold, self.could_sell * self.alive, self.promoted)


def weekly_history(record: DemandRecord, sku_id: np.ndarray, span: WeekSpan, pace: Pace) -> WeeklyHistory:
    """Of these SKUs, whose ids must rise."""
    record, starts = record.of(sku_id).before(span.monday), span.starts
    entries, shape = record.entries, (len(sku_id), len(starts) - 1)
    whole, quantity = pace.whole_months(entries), as_floats(entries["quantity"])
    row, week = find(entries["sku_id"], sku_id), (entries["date"] - starts[0]).astype(np.int64) // 7

    month = entries["date"][whole].astype("datetime64[M]")
    months = {"sku_id": entries["sku_id"][whole], "start": month.astype("M8[D]"), "end": (month + 1).astype("M8[D]")}
    a_week = quantity[whole].clip(0) / (months["end"] - months["start"]).astype(np.int64) * 7
    sold, sales = (
        covered(months, sku_id, starts, weight=a_week),
        covered(months, sku_id, starts, weight=1.0 * (a_week > 0)),
    )
    by_day_from = np.zeros(len(sku_id), np.int64)
    np.maximum.at(by_day_from, row[whole], -((starts[0] - months["end"]).astype(np.int64) // 7))

    inside = ~whole & (entries["date"] >= span.first_day)
    selling, returns = inside & (quantity > 0), inside & (quantity < 0)
    cell = (row * shape[1] + week)[selling]
    sold += np.bincount(cell, quantity[selling], sold.size).reshape(shape)
    sales += np.bincount(cell, minlength=sold.size).reshape(shape)
    take_back(sold.T, row[returns], week[returns] + 1, -quantity[returns], _RETURN_WEEKS)
    sales *= sold > 0

    born = np.full(len(sku_id), shape[1])
    np.minimum.at(born, row[quantity >= 0], week[quantity >= 0].clip(0))
    could_sell = span.loaded - covered(record.stockouts, sku_id, starts, span.weekdays)
    could_sell[could_sell < LEAST_SHARE_SEEN] = 0
    alive = np.arange(shape[1]) >= born[:, None]
    promoted = promoted_shares(record.promotions, sku_id, starts, could_sell * alive, span.weekdays)
    return WeeklyHistory(sku_id, starts, sold.clip(0), sales, could_sell, promoted, born, by_day_from)
