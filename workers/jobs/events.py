"""Taking events in, and the sweep."""

from datetime import date, datetime
from typing import Any

from persistence.database import Database
from workers.actions import events as intake
from workers.actions.events import PostReport
from workers.jobs import job
from workers.jobs.reacting import react
from workers.running.broker import active_broker


@job("post_events", quick=True)
def post_events(database: Database, today: date, events: list[Any] | dict[str, Any]) -> PostReport:
    """Stores and applies a list of events, or one, and has the plan follow."""
    report = intake.post_events(database, events if isinstance(events, list) else [events], today)
    react(database, today, active_broker())
    return report


@job("sweep", quick=True)
def sweep(database: Database, today: date, now: datetime | None = None) -> object:
    """Starts the scheduled jobs that are due, and picks up work that was left behind."""
    from workers.jobs import sweeping

    return sweeping.sweep(database, today, now)
