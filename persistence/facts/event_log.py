"""Every event that was received, with what became of it."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from sqlalchemy import Connection, bindparam, func, select, update

from domain.columns import Columns, texts
from persistence.models.events import LoggedEvent
from persistence.models.pruned import PrunedEvent
from persistence.sql.forms import as_rows
from persistence.sql.inserting import insert_rows
from persistence.sql.reading import among, read_among, read_columns

_LOG = select(LoggedEvent.__table__).order_by(LoggedEvent.number)
_PRUNED = select(PrunedEvent.__table__)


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
    dated_at: datetime | None = None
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


def last_received(connection: Connection) -> datetime | None:
    return connection.scalar(select(LoggedEvent.received_at).order_by(LoggedEvent.number.desc()).limit(1))


def next_receipt(connection: Connection) -> datetime:
    """Now, but after every event in the log, whatever the clock of the machine that took it in said."""
    now, last = datetime.now(UTC), last_received(connection)
    return max(now, last + timedelta(microseconds=1)) if last else now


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


def pruned_digests(connection: Connection, ids: Collection[str]) -> dict[str, int]:
    """Those of the ids that archived events bore, each with the digest of that event's content."""
    pruned = read_among(connection, _PRUNED, "key", texts(ids))
    return dict(zip(pruned["key"].tolist(), pruned["digest"].tolist(), strict=True))


def remember_pruned_events(connection: Connection, digests: Mapping[str, int]) -> None:
    insert_rows(connection, PrunedEvent.__table__, [{"key": key, "digest": digests[key]} for key in sorted(digests)])


def _entries(columns: Columns) -> list[LogEntry]:
    return [LogEntry(**row) for row in as_rows(columns)]
