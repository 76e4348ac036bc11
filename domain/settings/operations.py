"""Settings of the schedule and the workers."""

from datetime import time
from typing import Annotated

from pydantic import Field

from domain.calendar import parse_workdays
from domain.fields import checked_by
from domain.settings import SettingsGroup

OFF = "off"
_KeptDays = Annotated[int, Field(ge=1, le=36_500)]


def time_of_day(text: str) -> time | None:
    """None if it is switched off."""
    if text.lower() == OFF:
        return None
    try:
        return time(*map(int, text.split(":", 2)))  # type: ignore[arg-type]
    except (ValueError, OverflowError):
        raise ValueError("is not a time of day. Write, for example, 02:30, or off") from None


class OperationsSettings(SettingsGroup):
    nightly_at: Annotated[str, checked_by(time_of_day)] = "02:00"
    """The local time of the nightly cycle, or off."""
    transfer_at: Annotated[str, checked_by(time_of_day)] = "04:00"
    """The local time of the transfer job, or off."""
    transfer_on: Annotated[str, checked_by(parse_workdays)] = "Mon"
    """The weekdays of the transfer job."""
    prune_at: Annotated[str, checked_by(time_of_day)] = "03:00"
    """The local time of the prune job, or off. It runs only if one of the keep_ settings is given."""
    sweep_seconds: Annotated[float, Field(ge=0.1, le=3600)] = 5
    """How often beat has the workers look for work that is due or was left behind."""
    lease_seconds: Annotated[float, Field(ge=1, le=3600)] = 30
    """A worker that is silent for this long loses its work to another."""
    shard_skus: Annotated[int, Field(ge=1)] = 12_500
    """About how many SKUs one process takes at a time in the nightly cycle."""


class RetentionSettings(SettingsGroup):
    keep_events_days: _KeptDays | None = None
    """Days for which a settled event stays in the log before it is archived. Empty: for ever."""
    keep_outbox_days: _KeptDays | None = None
    """Days for which an entry stays in the outbox before it is archived. Empty: for ever."""
    keep_runs_days: _KeptDays | None = None
    """Days for which a run stays on the list of runs before it is archived. Empty: for ever."""
    keep_closed_lines_days: _KeptDays | None = None
    """Days from its due date and its last delivery until a closed order line is archived. Empty: for ever."""
    keep_changes_days: _KeptDays | None = None
    """Days for which a change stays on the audit trail, and can be undone, before it is archived. Empty: for ever."""

    @property
    def prunes(self) -> bool:
        return any(dict(self).values())
