"""Which days a company's history covers, and which of its entries stand for whole months."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from domain.columns import Columns, take
from domain.weeks import weekday_of

SKUS_THAT_PROVE_A_GAP = 20
"""This many SKUs do not all fall silent by chance: their history has not been loaded."""
EVEN_WEEK = (1 / 7,) * 7
_SHORTEST_MONTH, _MONTH_END = 28, 31
_DAYS_TO_LEARN = 13 * 7
"""A SKU that has monthly rows is forecast by month until it has this many days of history by day."""


def weeks_passed(days: np.ndarray, weekdays: np.ndarray | tuple[float, ...]) -> np.ndarray:
    """A clock that runs by a week's usual sales, of which `weekdays` are the shares from Monday on."""
    return (days.astype(np.int64) + 3) // 7 + np.cumsum([0, *weekdays])[weekday_of(days)]


@dataclass(frozen=True)
class Pace:
    month_day: int = 1
    """The day of the month on which this company dates a whole month, besides the first. 31 is the last."""
    by_day: bool = False
    """Whether most SKUs are kept by day or by week."""

    @classmethod
    def of(cls, extents: Columns) -> Self:
        """From how many SKUs (skus) have their last two entries (previous, last) on each pair of days."""
        skus, last = extents["skus"], extents["last"]
        previous = np.where(np.isnat(extents["previous"]), last, extents["previous"])

        def is_monthly(pace: Pace) -> np.ndarray:
            in_a_row = (previous < last) & (last - previous < _SHORTEST_MONTH)
            return pace.names_a_month(previous) & pace.names_a_month(last) & ~in_a_row

        tried = (_MONTH_END, int(_day_of_month(last.max()))) if (previous < last).any() else ()
        month_day = next((day for day in tried if is_monthly(cls(day)).all()), 1)
        return cls(month_day, bool(2 * skus[is_monthly(cls(month_day))].sum() < skus.sum()))

    def names_a_month(self, days: np.ndarray) -> np.ndarray:
        day = _day_of_month(days)
        return (day == 1) | (_day_of_month(days + 1) == 1 if self.month_day == _MONTH_END else day == self.month_day)

    def whole_months(self, entries: Columns) -> np.ndarray:
        """Which entries stand for a month: a SKU's first of a month, as far as one follows another."""
        dated = self.names_a_month(entries["date"])
        kept = np.flatnonzero(entries["quantity"] >= 0)
        sku_id, follows = entries["sku_id"][kept], np.roll(dated[kept], 1)
        opens = np.diff(sku_id, prepend=-1) != 0
        # In a company kept by day, one sale on a first is just a sale.
        month = entries["date"][kept].astype("datetime64[M]")
        is_alone = np.roll(opens, -1) | (np.roll(month, -1) != month)
        proofs = kept[dated[kept] & is_alone & np.where(opens, not self.by_day, follows)]
        following = np.searchsorted(proofs, np.arange(len(dated)))
        return dated & (np.append(entries["sku_id"][proofs], -1)[following] == entries["sku_id"])

    def weekly_skus(self, entries: Columns, monday: np.datetime64) -> np.ndarray:
        """The ids of those whose entries before this Monday are fine enough for a forecast by week."""
        entries = take(entries, (entries["date"] < monday) & (entries["quantity"] >= 0))
        whole = self.whole_months(entries)
        lasts = np.flatnonzero(np.diff(entries["sku_id"], append=-1))
        latest_month = np.maximum.accumulate(np.where(whole, np.arange(len(whole)), -1))[lasts]
        has_months = (latest_month >= 0) & (entries["sku_id"][latest_month] == entries["sku_id"][lasts])
        by_day_from = (entries["date"][latest_month].astype("datetime64[M]") + 1).astype("datetime64[D]")
        settled = (latest_month < lasts) & (by_day_from + _DAYS_TO_LEARN <= monday)
        return entries["sku_id"][lasts[~has_months | settled]]


def _day_of_month(days: np.ndarray) -> np.ndarray:
    return (days - days.astype("datetime64[M]")).astype(np.int64) + 1
