"""Moves old rows into archive files, a few thousand to a transaction, so that events are taken in meanwhile."""

import gzip
import json
import os
import time
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime
from pathlib import Path
from typing import Any

import numpy as np
import sqlalchemy as sa
from sqlalchemy import ColumnElement, Connection, Table

from domain.errors import PlenishError
from persistence.database import Database
from persistence.facts.inputs import sku_names
from persistence.facts.line_audit import orders_moved_since
from persistence.models.changes import Change, ChangedRow
from persistence.models.events import LoggedEvent, OutboxEntry
from persistence.models.runs import Run
from persistence.models.vendors import PurchaseLine
from persistence.models.work import JobRequestRow
from persistence.work.outbox import last_position
from persistence.work.outbox_readers import delivered_everywhere

Rows = Sequence[dict[str, Any]]

_ROWS_A_FILE = 5_000
_PAUSE_SECONDS = 0.11  # a writer that waits for SQLite looks again this seldom


@dataclass(frozen=True)
class OldRows:
    """The rows of a table that may go."""

    table: Table
    condition: ColumnElement[bool]
    spared: Collection[object] = ()
    """Values of the first key column whose rows stay all the same."""


def old_events(before: datetime) -> OldRows:
    """Those that are settled. The newest stays, or SQLite would use its number again."""
    event, newest = LoggedEvent, sa.select(sa.func.max(LoggedEvent.number)).correlate(None).scalar_subquery()
    is_settled = event.status.not_in(("parked", "rejected"))
    return OldRows(event.__table__, is_settled & (event.received_at < before) & (event.number < newest))


def old_outbox(connection: Connection, before: datetime, released_before: datetime) -> OldRows:
    """Only from the beginning, so that there is never a gap, and nothing that a destination still waits for."""
    entry = OutboxEntry
    is_young = (entry.at >= before) | ((entry.topic == "order_released") & (entry.at >= released_before))
    first_kept = connection.scalar(sa.select(sa.func.min(entry.position)).where(is_young)) or last_position(connection)
    if (delivered := delivered_everywhere(connection)) is not None:
        first_kept = min(first_kept, delivered + 1)
    return OldRows(entry.__table__, entry.position < first_kept)


def old_runs(connection: Connection, before: datetime) -> OldRows:
    """The last of each job stays, and its last success: they tell the age of the plan."""
    newest = set(connection.scalars(sa.select(sa.func.max(Run.run)).group_by(Run.job, Run.status)))
    return OldRows(Run.__table__, (Run.started_at < before) & (Run.status != "running"), newest)


def old_requests(before: datetime) -> OldRows:
    request = JobRequestRow
    return OldRows(request.__table__, request.status.in_(("done", "superseded")) & (request.requested_at < before))


def old_changes(connection: Connection, before: datetime) -> tuple[OldRows, OldRows]:
    """Their rows, and then they themselves. The newest stays, or SQLite would use its number again."""
    is_old = (Change.at < before) & (
        Change.change < sa.select(sa.func.max(Change.change)).correlate(None).scalar_subquery()
    )
    last = connection.scalar(sa.select(sa.func.max(Change.change)).where(is_old)) or 0
    return OldRows(ChangedRow.__table__, ChangedRow.change <= last), OldRows(Change.__table__, Change.change <= last)


def old_lines(connection: Connection, lines: Table, before: date) -> OldRows:
    """Closed lines that were due, last changed, and last shipped or received before a day."""
    line, moment = lines.c, datetime(before.year, before.month, before.day, tzinfo=UTC)
    is_old = (line.quantity == 0) & (line.due < before) & (line.changed_at.is_(None) | (line.changed_at < moment))
    if "revision" in line:  # or its order would print as it was first sent
        is_old &= (line.revision == 0) | line.order.not_in(sa.select(PurchaseLine.order))
    return OldRows(lines, is_old, orders_moved_since(connection, lines, before))


def archive(
    database: Database, old: OldRows, folder: Path, remember: Callable[[Connection, Rows], None] | None = None
) -> int:
    """Returns how many rows went. Each is safely in a file before it is deleted; a crash may leave it in two."""
    key, count = list(old.table.primary_key), 0
    ahead = sa.select(key[0]).where(old.condition).order_by(key[0]).limit(_ROWS_A_FILE)
    onward: ColumnElement[bool] = sa.true()
    while True:
        with database.read() as connection:  # the search may be long, so it holds up nobody
            if not (found := connection.scalars(ahead.where(onward)).all()):
                return count
        onward, chosen = key[0] > found[-1], sa.select(old.table).where(key[0] >= found[0], key[0] <= found[-1])
        with database.write() as connection:
            read = connection.execute(chosen.where(old.condition).order_by(*key)).mappings()
            if rows := [dict(row) for row in read if row[key[0].name] not in old.spared]:
                _write_file(folder / old.table.name, _with_names(connection, rows))
                if remember:
                    remember(connection, rows)
                removal = sa.delete(old.table).where(*(column == sa.bindparam(column.name) for column in key))
                connection.execute(removal, [{column.name: row[column.name] for column in key} for row in rows])
        count += len(rows)
        time.sleep(_PAUSE_SECONDS * (len(found) == _ROWS_A_FILE))


def _with_names(connection: Connection, rows: Rows) -> Rows:
    if "sku_id" not in rows[0]:
        return rows
    names = sku_names(connection, np.array([row["sku_id"] for row in rows]))
    return [{**row, "item": names["item"][n], "location": names["location"][n]} for n, row in enumerate(rows)]


def _write_file(folder: Path, rows: Rows) -> None:
    text = "".join(json.dumps(row, default=_as_text) + "\n" for row in rows)
    path = folder / f"{datetime.now(UTC):%Y%m%dT%H%M%S%f}-{os.urandom(3).hex()}.jsonl.gz"
    draft = path.with_name(f".{path.name}.partial")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        try:
            with draft.open("xb") as file:
                file.write(gzip.compress(text.encode(), 6))
                file.flush()
                os.fsync(file.fileno())
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
        for name in (folder, folder.parent) if os.name == "posix" else ():  # so that its name outlives a power cut too
            os.fsync(descriptor := os.open(name, os.O_RDONLY))
            os.close(descriptor)
    except OSError as error:
        raise PlenishError(f"The archive {folder} cannot be written: {error.strerror or error}.") from None


def _as_text(value: Any) -> str:
    return value.isoformat() if isinstance(value, date) else f"{value:f}"
