"""Jobs that were asked for. The row is the request; a message only says that there is one."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, date, datetime
from typing import Any

from sqlalchemy import Connection, select, update

from persistence.database import actor_of
from persistence.models.work import JobRequestRow
from persistence.sql.inserting import insert_if_absent

FAILED = ("refused", "parked")


@dataclass(frozen=True)
class JobRequest:
    """A job that was asked for through the broker or by the schedule."""

    number: int
    key: str
    job: str
    arguments: dict[str, Any]
    today: date | None
    """Empty: the day on which it runs."""
    actor: str | None
    requested_at: datetime
    status: str
    """waiting, done, refused, parked (it kept failing) or superseded (it failed, but the job has since succeeded)"""
    attempts: int
    result: Any
    error: str | None


def add_request(connection: Connection, key: str, job: str, arguments: Mapping[str, Any], today: date | None) -> bool:
    """False if a request with this key was made before."""
    values = {"key": key, "job": job, "arguments": json.dumps(arguments), "today": today, "actor": actor_of(connection)}
    return insert_if_absent(
        connection, JobRequestRow.__table__, **values, requested_at=datetime.now(UTC), status="waiting", attempts=0
    )


def load_request(connection: Connection, key: str) -> JobRequest | None:
    return next(iter(_load(connection, JobRequestRow.key == key)), None)


def requests_that_are(connection: Connection, *statuses: str) -> list[JobRequest]:
    return _load(connection, JobRequestRow.status.in_(statuses))


def change_request(connection: Connection, key: str, **values: object) -> None:
    connection.execute(update(JobRequestRow).filter_by(key=key).values(values))


def supersede_failed(connection: Connection, job: str) -> None:
    failed = update(JobRequestRow).where(JobRequestRow.status.in_(FAILED), JobRequestRow.job == job)
    connection.execute(failed.values(status="superseded"))


def _load(connection: Connection, condition: Any) -> list[JobRequest]:
    rows = connection.execute(select(JobRequestRow.__table__).where(condition).order_by(JobRequestRow.number))
    return [
        JobRequest(
            **{**row._mapping, "arguments": json.loads(row.arguments), "result": json.loads(row.result or "null")}
        )
        for row in rows
    ]
