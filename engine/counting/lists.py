"""Chooses the SKUs to count at one location on one day."""

import zlib
from dataclasses import dataclass
from datetime import date

import numpy as np

from domain.calendar import DAYS_A_YEAR, Calendar
from domain.columns import Columns, coalesce
from domain.settings.logistics import CountSettings
from engine.counting.workloads import abc_cycle_count, counts_by_value
from engine.numerics.rounding import up


@dataclass(frozen=True)
class Store:
    """One location's SKUs."""

    name: str
    calendar: Calendar
    abc: np.ndarray
    yearly_value: np.ndarray
    counts: Columns
    """Its earlier counts, oldest first: the SKU's `place` here, and the `date`."""

    def __len__(self) -> int:
        return len(self.abc)

    def working_days_since(self, days: np.ndarray, today: date) -> np.ndarray:
        return np.busday_count(days, today, self.calendar.weekdays, list(self.calendar.holidays))


def draw_counts(store: Store, settings: CountSettings, today: date) -> np.ndarray:
    """The places of today's SKUs. There are none on a day off."""
    if store.calendar.offset(np.datetime64(today), 0) != np.datetime64(today):
        return np.zeros(0, np.int64)
    classes = np.searchsorted(np.array(["A", "B", "C"], object), store.abc)
    workload = abc_cycle_count(
        parts_per_class=np.bincount(classes, minlength=3).tolist(),
        counts_per_part_per_year=[settings.counts_a_year_a, settings.counts_a_year_b, settings.counts_a_year_c],
        workdays_per_year=sum(store.calendar.weekdays) * DAYS_A_YEAR / 7,
    )
    size = settings.counts_per_day or int(up(workload.counts_per_day))
    if settings.count_method == "abc":
        intervals = np.array(workload.days_between_counts)[classes]
        urgency = _urgency(store, intervals, today)
        # Rounding the workload up would otherwise count a small store far more often than asked.
        return _most_urgent(store, urgency, size if settings.counts_per_day else min(size, (urgency >= 1).sum()))
    if settings.count_method == "pareto":
        daily = counts_by_value(store.yearly_value, store.yearly_value.sum() or 1, size)
        return _most_urgent(store, _urgency(store, 1 / daily.clip(1 / settings.count_within_days, 1), today), size)
    waiting = _left_in_pass(store) if settings.count_method == "random_pass" else np.arange(len(store))
    return np.random.default_rng([today.toordinal(), zlib.crc32(store.name.encode())]).permutation(waiting)[:size]


def _urgency(store: Store, intervals: np.ndarray, today: date) -> np.ndarray:
    """Time since the last count, in intervals. A SKU never counted is taken to have been due when counting began."""
    last = np.full(len(store), np.datetime64("NaT"), "M8[D]")
    np.fmax.at(last, store.counts["place"], store.counts["date"])
    began = np.append(store.counts["date"], np.datetime64(today)).min()
    # Taken at midday, or whole days would put SKUs with short intervals behind the others.
    return (store.working_days_since(coalesce(last, began), today) + 0.5) / intervals + np.isnat(last)


def _most_urgent(store: Store, urgency: np.ndarray, size: int) -> np.ndarray:
    return np.lexsort((-store.yearly_value, -urgency))[:size]


def _left_in_pass(store: Store) -> np.ndarray:
    done: set[int] = set()
    for place in store.counts["place"].tolist():
        done.add(place)
        if len(done) == len(store):
            done.clear()
    return np.setdiff1d(np.arange(len(store)), list(done))
