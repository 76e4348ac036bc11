"""Is the plan current, and is anything stuck?"""

from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta

from persistence.database import Connection, Database
from persistence.facts.event_log import count_entries, entries_that_are
from persistence.work.changes import backlog, plan_state
from persistence.work.cycles import Cycle, load_cycle
from persistence.work.job_requests import FAILED, JobRequest, requests_that_are
from persistence.work.outbox import last_position
from persistence.work.runs import RunRecord, last_run, load_run, recent_runs
from workers.actions.events import EventOutcome
from workers.running.broker import Broker

_PLANNING_JOBS = ("nightly", "replenish", "mrp", "replan")
_RUNS_LISTED = 8
_EVENTS_LISTED = 20


@dataclass(frozen=True)
class CycleProgress:
    """A run over the whole company that is under way."""

    job: str
    stage: str
    shards_done: int
    shards: int


@dataclass(frozen=True)
class Status:
    """The state of the plan, the jobs and the events."""

    today: date
    plan_date: date | None
    plan_age_seconds: float | None
    """Since the plan was last stored."""
    is_current: bool
    """The plan is for today, and has taken in every change."""
    needs_full_run: bool
    skus_waiting: int
    oldest_waiting_seconds: float | None
    """The age of the oldest marked SKU or waiting job. If this grows, no worker is working."""
    running: CycleProgress | None
    broker: str
    """none, up or down"""
    queues: dict[str, int]
    """Messages waiting."""
    waiting_jobs: list[JobRequest]
    failed_jobs: list[JobRequest]
    """Parked or refused, and not done since."""
    parked_events: int
    rejected_events: int
    unsettled_events: list[EventOutcome]
    """The oldest parked and rejected ones."""
    outbox_position: int
    runs: list[RunRecord]
    """The latest, newest first."""


def read_status(database: Database, today: date, broker: Broker | None) -> Status:
    queues = broker.depths() if broker else None
    with database.read() as connection:
        state, marked, cycle = plan_state(connection), backlog(connection), load_cycle(connection)
        waiting = requests_that_are(connection, "waiting")
        since = filter(None, [marked.since, *(request.requested_at for request in waiting)])
        unsettled = entries_that_are(connection, ("parked", "rejected"), limit=_EVENTS_LISTED)
        return Status(
            today=today,
            plan_date=state.today,
            plan_age_seconds=_seconds_since(_planned_at(connection)),
            is_current=not state.is_stale(today),
            needs_full_run=state.needs_cycle(today),
            skus_waiting=marked.skus,
            oldest_waiting_seconds=_seconds_since(min(since, default=None)),
            running=_progress_of(cycle) if cycle else None,
            broker="none" if broker is None else "down" if queues is None else "up",
            queues=queues or {},
            waiting_jobs=waiting,
            failed_jobs=requests_that_are(connection, *FAILED),
            parked_events=count_entries(connection, "parked"),
            rejected_events=count_entries(connection, "rejected"),
            unsettled_events=[EventOutcome(entry.id, entry.status, entry.reason) for entry in unsettled],
            outbox_position=last_position(connection),
            runs=recent_runs(connection, _RUNS_LISTED),
        )


def _progress_of(cycle: Cycle) -> CycleProgress:
    return CycleProgress(cycle.run.job, cycle.left[0].stage, cycle.shards_done, len(cycle.shards))


def _planned_at(connection: Connection) -> datetime | None:
    if not (last := last_run(connection, _PLANNING_JOBS)):
        return None
    run = load_run(connection, last[0])
    return run.started_at + timedelta(seconds=run.seconds or 0)


def _seconds_since(moment: datetime | None) -> float | None:
    return None if moment is None else round(max((datetime.now(UTC) - moment).total_seconds(), 0), 3)
