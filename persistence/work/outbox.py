"""What changed, for other systems to read with a cursor. An entry commits with the change it tells of."""

import json
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from typing import Any

import numpy as np
from sqlalchemy import Connection, func, select

from domain.columns import Columns, row_count, take
from domain.errors import OutboxPruned
from domain.quantity import to_micros
from persistence.database import actor_of, take_turn
from persistence.models.events import OutboxEntry
from persistence.sql.inserting import insert_columns, insert_rows
from persistence.sql.reading import read_columns

_COLUMNS = ("code", "item", "location", "order", "line", "date", "quantity")


def publish(connection: Connection, topic: str, messages: Sequence[Mapping[str, Any]]) -> None:
    """Adds messages. code, item, location, order, line, date and quantity are columns; the rest goes in `detail`."""
    first, common = _next_position(connection), {"at": datetime.now(UTC), "topic": topic, "actor": actor_of(connection)}
    rows = []
    for position, message in enumerate(messages, first):
        row = {name: message.get(name) for name in _COLUMNS}
        row["quantity"] = None if row["quantity"] is None else to_micros(row["quantity"])
        detail = {name: value for name, value in message.items() if name not in _COLUMNS and value is not None}
        rows.append(
            row | common | {"position": position, "detail": json.dumps(detail, default=str) if detail else None}
        )
    insert_rows(connection, OutboxEntry.__table__, rows)


def publish_columns(connection: Connection, topic: str, messages: Columns) -> None:
    if count := row_count(messages):
        added = {
            "position": _next_position(connection) + np.arange(count),
            "at": np.full(count, np.datetime64(datetime.now(UTC).replace(tzinfo=None), "us")),
            "topic": np.full(count, topic, object),
            "actor": np.full(count, actor_of(connection), object),
        }
        insert_columns(connection, OutboxEntry.__table__, messages | added)


def exception_changes(before: Columns, after: Columns, key: Sequence[str]) -> dict[str, Columns]:
    """By topic, the first row of each key that only one side has."""

    def first_rows(rows: Columns) -> dict[tuple[object, ...], int]:
        keys = list(zip(*(rows[name].tolist() for name in key), strict=True))
        return dict(zip(keys[::-1], range(len(keys))[::-1], strict=True))

    old, new = first_rows(before), first_rows(after)
    return {
        "exception_cleared": take(before, np.sort(np.array([old[k] for k in old.keys() - new.keys()], np.int64))),
        "exception_raised": take(after, np.sort(np.array([new[k] for k in new.keys() - old.keys()], np.int64))),
    }


def read_outbox(connection: Connection, after: int, limit: int) -> Columns:
    if after < (pruned := last_pruned_position(connection)):
        raise OutboxPruned(
            f"Entries {after + 1} to {pruned} of the outbox have been archived, so this reader has missed them. "
            f"Take them from the archive, or export the open orders and exceptions afresh. Then read on after {pruned}."
        )
    if after > (last := last_position(connection)):
        raise OutboxPruned(
            f"The outbox ends at entry {last}, so a reader at {after} has read entries that this database does not "
            "have: it was restored from a backup, or is another one. Export the open orders and exceptions afresh, "
            f"and compare them with what the reader holds. Then read on after {last}."
        )
    query = select(OutboxEntry.__table__).where(OutboxEntry.position > after).order_by(OutboxEntry.position)
    return read_columns(connection, query.limit(limit))


def last_position(connection: Connection) -> int:
    return connection.scalar(select(func.max(OutboxEntry.position))) or 0


def last_pruned_position(connection: Connection) -> int:
    """0 if the outbox is whole. Pruning takes the oldest entries, and never the newest."""
    return (connection.scalar(select(func.min(OutboxEntry.position))) or 1) - 1


def _next_position(connection: Connection) -> int:
    """Taken in turn and held to the commit: a sequence would leave gaps, and commit out of order."""
    take_turn(connection)
    return last_position(connection) + 1
