"""Working days and months."""

from dataclasses import dataclass
from datetime import date

import numpy as np

WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
DAYS_A_YEAR = 365
"""What a yearly rate or quantity is spread over."""
DAYS_A_TWELFTH = DAYS_A_YEAR / 12
"""A month of cover, of which twelve make that year."""
DAYS_A_MONTH = 365.25 / 12
"""The mean calendar month, for which monthly history and forecasts stand."""


def parse_workdays(text: str) -> tuple[bool, ...]:
    """Which days are worked, Monday first, from text such as `Mon-Fri`, `Sun-Thu` or `Mon,Wed,Fri`."""
    worked = [False] * 7
    for span in "-".join(end.strip() for end in text.replace("–", "-").split("-")).replace(",", " ").split():
        first, _, last = span.partition("-")
        start, end = _weekday(first), _weekday(last or first)
        for offset in range((end - start) % 7 + 1):
            worked[(start + offset) % 7] = True
    if not any(worked):
        raise ValueError("names no working day. Write, for example, Mon-Fri")
    return tuple(worked)


def _weekday(name: str) -> int:
    for number, weekday in enumerate(WEEKDAYS):
        if len(name) >= 2 and weekday.startswith(name.lower()):
            return number
    raise ValueError("is not a list of weekdays. Write, for example, Mon-Fri or Mon,Wed,Fri")


@dataclass(frozen=True)
class Calendar:
    """The days on which a location works."""

    weekdays: tuple[bool, ...]
    holidays: tuple[date, ...] = ()

    def offset(self, days: np.ndarray | np.datetime64, count: np.ndarray | int) -> np.ndarray:
        """`count` working days after the first working day on or after each of `days`."""
        return np.busday_offset(days, count, "forward", self.weekdays, list(self.holidays))

    def rank(self, days: np.ndarray, start: np.datetime64) -> np.ndarray:
        """The count that `offset` needs to get from `start` to the first working day on or after each of `days`."""
        first = self.offset(start, 0)
        return np.busday_count(first, self.offset(days, 0), self.weekdays, list(self.holidays))

    def on_or_before(self, days: np.ndarray) -> np.ndarray:
        return np.busday_offset(days, 0, "backward", self.weekdays, list(self.holidays))


def fiscal_weeks(pattern: str, extra_week: bool = False) -> list[int]:
    """The weeks in each month of a year whose quarters follow a pattern such as 445."""
    weeks = [int(digit) for digit in pattern.replace("-", "")] * 4
    weeks[-1] += extra_week
    return weeks


@dataclass(frozen=True)
class Months:
    """Calendar months, or fiscal ones of whole weeks, each named after the calendar month that holds its middle."""

    pattern: str | None = None
    year_start: date = date(2024, 1, 1)
    """The first day of one fiscal year. The others begin on the same weekday, nearest the same date."""

    def starts(self, names: np.ndarray) -> np.ndarray:
        """The first day of each month, named as datetime64[M]."""
        if not self.pattern:
            return names.astype("datetime64[D]")
        anchor = np.datetime64(self.year_start)
        first_month = (anchor + 14).astype("datetime64[M]")
        years, month = np.divmod((names - first_month).astype(np.int64), 12)
        anniversary = (first_month + 12 * years).astype("datetime64[D]") + (anchor - first_month)
        weeks = ((anniversary - anchor).astype(np.int64) + 3) // 7 + np.cumsum([0, *fiscal_weeks(self.pattern)])[month]
        return anchor + 7 * weeks

    def holding(self, days: np.ndarray | np.datetime64) -> np.ndarray:
        """The name of the month in which each day falls."""
        near = np.asarray(days.astype("datetime64[M]"))
        return near - (days < self.starts(near)) + (days >= self.starts(near + 1)) if self.pattern else near


def month_names(starts: np.ndarray) -> np.ndarray:
    """The names of the months, calendar or fiscal, that lie between these first days."""
    return (starts[:-1] + np.diff(starts) // 2).astype("datetime64[M]")
