"""frePPLe's calendars as working days, holidays and hours a day."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from functools import cache
from math import ceil
from typing import Any

import numpy as np

from domain.calendar import WEEKDAYS
from plenish.files.frepple.model import Line, Model

_LONGEST_CLOSURE, _DAYS_AHEAD = 62, 730
_MINUTES = 24 * 60


@dataclass(frozen=True)
class WorkingTime:
    workdays: str
    holidays: list[date]
    hours: Decimal
    """Of an average working day."""

    def days_for(self, seconds: Decimal) -> int:
        """To frePPLe a duration is working time: 40 hours on one shift are five days."""
        return ceil(seconds / 3600 / (self.hours or 24))


class Calendars:
    """Each as it stands on the planning day."""

    def __init__(self, model: Model, today: date) -> None:
        self._today, self._buckets = str(today), model["calendarbucket"]
        self._defaults = {line["name"]: line.get("defaultvalue", Decimal(0)) for line in model["calendar"]}
        self._of_location = {line["name"]: line["available"] for line in model["location"]}
        self.names = {line["calendar"] for line in self._buckets}.union(self._defaults)
        self._working_time = cache(self._work_out)

    def working_time(self, line: Line) -> WorkingTime:
        """Of a location, or of what is at one. With no calendar, frePPLe works round the clock."""
        return self._working_time(line["available"] or self._of_location.get(line["location"]))

    def value(self, calendar: str) -> Decimal:
        """The highest in a usual week."""
        values = [bucket.get("value", Decimal(0)) for bucket in self._usual(calendar)]
        return max(values, default=self._defaults.get(calendar, Decimal(0)))

    def hours_by_day(self, resource: Line) -> Iterator[tuple[date, Decimal]]:
        """On its location's working days of the next two years; nothing if its own calendars do not change in them."""
        available = resource["available"] or self._of_location.get(resource["location"])
        shifts, sizes = (
            [b for b in self._buckets if b["calendar"] == c] for c in (available, resource["maximum_calendar"])
        )
        today, place = date.fromisoformat(self._today), self._working_time(self._of_location.get(resource["location"]))
        last = str(today + timedelta(_DAYS_AHEAD))
        if not any(
            self._today < b.get(edge, "") <= last for b in (*shifts, *sizes) for edge in ("startdate", "enddate")
        ):
            return
        for day in (today + timedelta(days) for days in range(_DAYS_AHEAD)):
            if WEEKDAYS[day.weekday()][:3].title() in place.workdays and day not in place.holidays:
                is_open = self._by_minute(available, shifts, day) > 0 if shifts else np.ones(_MINUTES)
                size = self._by_minute(resource["maximum_calendar"], sizes, day) if sizes else None
                fixed = (
                    self.value(resource["maximum_calendar"])
                    if resource["maximum_calendar"]
                    else resource.get("maximum", 1)
                )
                minutes = (is_open * (float(fixed) if size is None else size)).sum()
                yield day, round(Decimal(float(minutes)) / 60 * resource.get("efficiency", 100) / 100, 6)

    def _by_minute(self, calendar: Any, own: list[Line], day: date) -> np.ndarray:
        """A calendar that has run out is taken to go on."""
        values = np.full(_MINUTES, float(self._defaults.get(calendar, 0)))
        current = [
            b
            for b in own
            if b.get("startdate", "") <= str(day) and (str(day) < b.get("enddate", "9") or day in _short_spell(b))
        ]
        lasting = [bucket for bucket in own if bucket["value"] and not _short_spell(bucket)]
        if lasting and all(bucket.get("enddate", "9") <= str(day) for bucket in lasting):
            current += self._usual(calendar)
        for bucket in sorted(current, key=lambda b: (-b.get("priority", 0), bool(_short_spell(b)), not b["value"])):
            if day.weekday() in _weekdays(bucket):
                values[_minutes(bucket)] = float(bucket.get("value", 0))
        return values

    def changes_later(self, calendar: str) -> bool:
        usual = self._usual(calendar)
        buckets = (bucket for bucket in self._buckets if bucket["calendar"] == calendar and bucket not in usual)
        return any(b.get("enddate", "9") > self._today and (b["value"] or not _short_spell(b)) for b in buckets)

    def _usual(self, calendar: str | None) -> list[Line]:
        """Those that are in force, the one that wins last. A calendar that has run out is taken to go on."""
        own = [bucket for bucket in self._buckets if bucket["calendar"] == calendar]
        lasting = [bucket for bucket in own if not _short_spell(bucket)] or [b for b in own if b["value"]]
        current = [b for b in lasting if b.get("startdate", "") <= self._today < b.get("enddate", "9")]
        usual = (
            current
            if any(bucket["value"] for bucket in current)
            else [b for b in lasting if b in current or b["value"]]
        )
        return sorted(usual, key=lambda bucket: (-bucket.get("priority", 0), not bucket["value"]))

    def _work_out(self, calendar: str | None) -> WorkingTime:
        """A short spell with the value 0 is a closure."""
        own = [bucket for bucket in self._buckets if bucket["calendar"] == calendar]
        week = np.full((7, _MINUTES), not own or bool(self._defaults.get(calendar)))
        for bucket in self._usual(calendar):
            week[np.ix_(_weekdays(bucket), _minutes(bucket))] = bool(bucket["value"])
        holidays = {
            day
            for bucket in own
            for day in (() if bucket["value"] else _short_spell(bucket))
            if day.weekday() in _weekdays(bucket) and not np.delete(week[day.weekday()], _minutes(bucket)).any()
        }
        open_on = np.count_nonzero(week, axis=1) > 0
        workdays = ",".join(day[:3].title() for day, is_open in zip(WEEKDAYS, open_on, strict=True) if is_open)
        return WorkingTime(workdays, sorted(holidays), Decimal(int(week.sum())) / 60 / max(int(open_on.sum()), 1))


def _weekdays(bucket: Line) -> list[int]:
    return [number for number, day in enumerate(WEEKDAYS) if bucket[day] != "false"]


def _minutes(bucket: Line) -> list[int]:
    """A night shift is counted on the day on which it starts."""
    start, end = (
        min(ceil(seconds / 60), _MINUTES) for seconds in (bucket.get("starttime", 0), bucket["endtime"] or 86_400)
    )
    end = _MINUTES if end == _MINUTES - 1 else end
    return [minute % _MINUTES for minute in range(start, end if end >= start else end + _MINUTES)]


def _short_spell(bucket: Line) -> list[date]:
    """Its days, up to the one on which it ends."""
    try:
        start, end = date.fromisoformat(bucket["startdate"]), date.fromisoformat(bucket["enddate"])
    except (TypeError, ValueError):  # open-ended
        return []
    length = max((end - start).days, 1)
    return [start + timedelta(days) for days in range(length)] if length <= _LONGEST_CLOSURE else []
