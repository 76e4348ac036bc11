"""frePPLe's calendars as working days, holidays and hours a day."""

from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from domain.calendar import WEEKDAYS
from plenish.files.frepple.model import DAY, Line, Model

_LONGEST_CLOSURE = 62


@dataclass(frozen=True)
class WorkingTime:
    workdays: str
    holidays: list[date]
    hours: Decimal
    """Of the longest working day."""


def working_time(model: Model, calendar: str | None) -> WorkingTime:
    """With no calendar, frePPLe works round the clock. A short spell with the value 0 is a closure."""
    buckets = [bucket for bucket in model["calendarbucket"] if bucket["calendar"] == calendar]
    is_open = not buckets or any(line["name"] == calendar and line["defaultvalue"] for line in model["calendar"])
    seconds = [Decimal(DAY * is_open)] * 7
    holidays: set[date] = set()
    for bucket in sorted(buckets, key=lambda bucket: not bucket["value"]):
        days = [number for number, day in enumerate(WEEKDAYS) if bucket[day] != "false"]
        end = bucket["endtime"] or DAY
        length = (DAY if end >= DAY - 60 else end) - bucket.get("starttime", 0)
        if not bucket["value"] and (closure := _short_spell(bucket)):
            holidays.update(day for day in closure if day.weekday() in days and length == DAY)
            continue
        for day in days:
            seconds[day] = min(
                max(seconds[day] + (length if bucket["value"] else -length * is_open), Decimal(0)), Decimal(DAY)
            )
    workdays = ",".join(day[:3].title() for day, open_for in zip(WEEKDAYS, seconds, strict=True) if open_for)
    return WorkingTime(workdays, sorted(holidays), max(seconds) / 3600)


def _short_spell(bucket: Line) -> list[date]:
    """Its days, up to the one on which it ends."""
    try:
        start, end = date.fromisoformat(bucket["startdate"]), date.fromisoformat(bucket["enddate"])
    except (TypeError, ValueError):  # open-ended
        return []
    length = max((end - start).days, 1)
    return [start + timedelta(days) for days in range(length)] if length <= _LONGEST_CLOSURE else []
