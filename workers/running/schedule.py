"""Which scheduled jobs are due. Each is keyed by its local date, so asking twice, or late, runs it once."""

from collections.abc import Mapping
from datetime import date, datetime, timedelta

from domain.calendar import parse_workdays
from domain.settings.operations import OperationsSettings, RetentionSettings, time_of_day

_EVERY_DAY = (True,) * 7


def latest_due(stored: Mapping[str, str | None], local: datetime) -> dict[str, date]:
    """For each scheduled job, the last day on which its time has come. Only that one is made up for if missed."""
    settings = OperationsSettings.of(stored)
    schedule = {
        "nightly": (time_of_day(settings.nightly_at), _EVERY_DAY),
        "transfer": (time_of_day(settings.transfer_at), parse_workdays(settings.transfer_on)),
        "prune": (time_of_day(settings.prune_at) if RetentionSettings.of(stored).prunes else None, _EVERY_DAY),
    }
    due = {}
    for name, (at, weekdays) in schedule.items():
        if at is not None:
            days = (local.date() - timedelta(back) for back in range(local.time() < at, 8))
            due[name] = next(day for day in days if weekdays[day.weekday()])
    return due
