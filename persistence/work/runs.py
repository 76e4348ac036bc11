"""Records the jobs that ran."""

import json
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

from sqlalchemy import Connection, func, insert, select, update

from persistence.database import actor_of
from persistence.models.events import LoggedEvent
from persistence.models.runs import Run


@dataclass(frozen=True)
class RunRecord:
    """One job that ran or is running."""

    run: int
    job: str
    today: date
    started_at: datetime
    seconds: float | None
    status: str
    """running, done or failed"""
    timings: dict[str, float]
    counts: dict[str, int]
    error: str | None
    warnings: list[str]
    actor: str | None


@dataclass(frozen=True)
class Outcome:
    seconds: float
    timings: dict[str, float]
    counts: dict[str, int]
    warnings: list[str]
    error: str | None = None


def record_run(connection: Connection, job: str, today: date, started_at: datetime, outcome: Outcome | None) -> int:
    """With no outcome, the run is recorded as running until `finish_run`."""
    values = {"job": job, "today": today, "started_at": started_at, "actor": actor_of(connection)}
    values |= _stored(outcome) if outcome else {"status": "running", "timings": "{}", "counts": "{}"}
    return connection.execute(insert(Run).values(values).returning(Run.run)).scalar_one()


def finish_run(connection: Connection, run: int, outcome: Outcome) -> None:
    connection.execute(update(Run).where(Run.run == run).values(_stored(outcome)))


def load_run(connection: Connection, run: int) -> RunRecord:
    return _record(connection.execute(select(Run.__table__).where(Run.run == run)).one())


def newest_run(connection: Connection, job: str) -> RunRecord | None:
    row = connection.execute(select(Run.__table__).where(Run.job == job).order_by(Run.run.desc()).limit(1)).first()
    return _record(row) if row else None


def recent_runs(connection: Connection, count: int) -> list[RunRecord]:
    return list(map(_record, connection.execute(select(Run.__table__).order_by(Run.run.desc()).limit(count))))


def last_run(connection: Connection, jobs: Collection[str]) -> tuple[int, date] | None:
    """The number and the date of the newest finished run of any of these jobs."""
    query = select(Run.run, Run.today).where(Run.job.in_(jobs), Run.status == "done").order_by(Run.run.desc())
    row = connection.execute(query.limit(1)).first()
    return (row.run, row.today) if row else None


def last_event_number(connection: Connection) -> int:
    return connection.scalar(select(func.max(LoggedEvent.number))) or 0


def holds_only_the_demo(connection: Connection, company: int) -> bool:
    """True if the demo company of that number was built here, and nothing has been imported or posted since."""
    demo, imported = newest_run(connection, "demo"), last_run(connection, ("import", "sync", "change"))
    if demo is None or demo.counts.get("company", 0) != company or (imported and imported[0] > demo.run):
        return False
    return last_event_number(connection) == demo.counts.get("events", 0)


def _stored(outcome: Outcome) -> dict[str, Any]:
    return {
        "seconds": round(outcome.seconds, 3),
        "status": "failed" if outcome.error else "done",
        "timings": json.dumps({step: round(spent, 3) for step, spent in outcome.timings.items()}),
        "counts": json.dumps(outcome.counts),
        "warnings": json.dumps(outcome.warnings) if outcome.warnings else None,
        "error": outcome.error,
    }


def _record(row: Any) -> RunRecord:
    decoded = {name: json.loads(getattr(row, name) or "[]") for name in ("timings", "counts", "warnings")}
    return RunRecord(**{**row._mapping, **decoded})
