"""Numbers the working days of calendars: on demand for any day, or in tables for the days that a plan can reach."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import lru_cache

import numpy as np

from domain.calendar import Calendar
from engine.numerics import Numbers
from engine.supply.dates import END_OF_TIME, PAST, Workdays


@dataclass(frozen=True)
class _Counted:
    """Stands in for a table by calendar."""

    calendars: tuple[Calendar, ...]
    count: Callable[[Calendar, np.ndarray], np.ndarray]

    def __getitem__(self, cell: tuple[Numbers, Numbers]) -> np.ndarray:
        calendar, given = np.broadcast_arrays(*cell)
        counted = np.zeros(given.shape, np.int64)
        for number in np.unique(calendar):
            counted[calendar == number] = self.count(self.calendars[number], given[calendar == number])
        return counted


def any_workdays(calendars: tuple[Calendar, ...], today: date) -> Workdays:
    """For plain code only. An open order may be due years ago, or in 9999."""
    start = np.datetime64(today)
    ranks = _Counted(calendars, lambda calendar, days: calendar.rank(start + days, start))
    days = _Counted(calendars, lambda calendar, ranks: (calendar.offset(start, ranks) - start).astype(np.int64))
    return Workdays(-END_OF_TIME, END_OF_TIME, ranks, days)


@lru_cache(maxsize=2)
def tabled_workdays(calendars: tuple[Calendar, ...], today: date, last_day: int) -> Workdays:
    """Every day before today is PAST, and every day after `last_day` is END_OF_TIME."""
    exact, span = any_workdays(calendars, today), np.arange(last_day + 2)
    ranks, days = (np.full((len(calendars), len(span) + 1), PAST) for _ in range(2))  # index -1 is the last column
    for number in range(len(calendars)):
        worked = exact.days[number, span]
        ranks[number, :-1] = np.searchsorted(worked, span)
        days[number, :-1] = np.where(worked > last_day, END_OF_TIME, worked)
    return Workdays(PAST, last_day + 1, ranks, days)
