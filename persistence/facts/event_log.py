"""Every event that was received, with what became of it."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import Connection, bindparam, func, select, update

from domain.columns import Columns, texts
from persistence.models.events import LoggedEvent
from persistence.sql.forms import as_rows
from persistence.sql.inserting import insert_rows
from persistence.sql.reading import among, read_among, read_columns

_LOG = select(LoggedEvent.__table__).order_by(LoggedEvent.number)


@dataclass
class LogEntry:
    id: str | None
    key: str | None
    """The id, unless an earlier event has it."""
    content: str
    received_at: datetime
    actor: str | None
    type: str | None = None
    item: str | None = None
    location: str | None = None
    status: str = "rejected"
    reason: str | None = None
    waits_for: str | None = None
    number: int | None = None
    """None until it is stored."""


def entries_with_ids(connection: Connection, ids: Collection[str]) -> list[LogEntry]:
    return _entries(read_among(connection, _LOG, "key", texts(ids)))


def entries_waiting_for(connection: Connection, orders: Collection[str]) -> list[LogEntry]:
    return _entries(read_among(connection, _LOG, "waits_for", texts(orders))) if orders else []


def entries_that_are(
    connection: Connection, statuses: Collection[str], ids: Collection[str] | None = None, limit: int | None = None
) -> list[LogEntry]:
    chosen = among(connection, LoggedEvent.id, None if ids is None else texts(ids))
    return _entries(read_columns(connection, _LOG.where(LoggedEvent.status.in_(statuses), chosen).limit(limit)))


def count_entries(connection: Connection, status: str) -> int:
    return connection.execute(select(func.count()).where(LoggedEvent.status == status)).scalar_one()


def store_entries(connection: Connection, entries: Sequence[LogEntry]) -> None:
    """Appends the new ones, and writes the outcome of the others."""
    new = [dict(vars(entry)) for entry in entries if entry.number is None]
    for row in new:
        del row["number"]
    insert_rows(connection, LoggedEvent.__table__, new)
    outcome = ("status", "reason", "waits_for")
    if known := [entry for entry in entries if entry.number is not None]:
        rows = [{"entry": entry.number, **{name: getattr(entry, name) for name in outcome}} for entry in known]
        connection.execute(update(LoggedEvent.__table__).where(LoggedEvent.number == bindparam("entry")), rows)


def _entries(columns: Columns) -> list[LogEntry]:
    return [LogEntry(**row) for row in as_rows(columns)]
