"""Writes and reads the audit trail."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

from sqlalchemy import Connection, insert, select, update

from domain.changes import Cells, ChangeKind
from persistence.database import actor_of
from persistence.models.changes import Change, ChangedRow
from persistence.sql.inserting import insert_rows


@dataclass(frozen=True)
class KeptRow:
    """`before` and `after` hold the cells that are not at their default, so a column added later changes neither."""

    table: str
    key: Cells
    before: Cells | None
    after: Cells | None

    @classmethod
    def stored(cls, row: Mapping[Any, Any]) -> "KeptRow":
        return cls(row["table_name"], *(json.loads(row[name] or "null") for name in ("row_key", "before", "after")))


@dataclass(frozen=True)
class ChangeRecord:
    change: int
    at: datetime
    actor: str | None
    kind: str
    reason: str | None
    counts: dict[str, dict[str, int]]
    undone_by: int | None


def record_change(
    connection: Connection,
    kind: ChangeKind,
    reason: str | None,
    counts: Mapping[str, Mapping[str, int]],
    rows: Sequence[KeptRow] = (),
) -> int:
    head = {"at": datetime.now(UTC), "actor": actor_of(connection), "kind": kind, "reason": reason or None}
    added = insert(Change).values(**head, counts=_json(counts)).returning(Change.change)
    number = connection.execute(added).scalar_one()
    stored = [
        {"change": number, "position": place, "table_name": row.table, "item": _item_of(row)}
        | {"row_key": _json(row.key), "before": _json(row.before), "after": _json(row.after)}
        for place, row in enumerate(rows, 1)
    ]
    insert_rows(connection, ChangedRow.__table__, stored)
    return number


def note_undone(connection: Connection, change: int, undone_by: int | None) -> None:
    """If it was itself an undo, what it took back counts again."""
    connection.execute(update(Change).where(Change.undone_by == change).values(undone_by=None))
    connection.execute(update(Change).where(Change.change == change).values(undone_by=undone_by))


def load_change(connection: Connection, change: int) -> ChangeRecord | None:
    if not 0 < change < 2**63:
        return None
    return _record(connection.execute(select(Change.__table__).where(Change.change == change)).first())


def kept_rows(connection: Connection, change: int) -> list[KeptRow]:
    query = select(ChangedRow.__table__).where(ChangedRow.change == change).order_by(ChangedRow.position)
    return [KeptRow.stored(row) for row in connection.execute(query).mappings()]


def last_change_of(connection: Connection, table: str, key: Cells) -> tuple[ChangeRecord, Cells | None] | None:
    """With the row as that change left it."""
    row = ChangedRow
    query = select(row.change, row.after).where(row.table_name == table, row.row_key == _json(key))
    if item := _item_of(KeptRow(table, key, None, None)):
        query = query.where(row.item == item)
    found = connection.execute(query.order_by(row.change.desc()).limit(1)).first()
    if found is None or (record := load_change(connection, found.change)) is None:
        return None
    return record, json.loads(found.after or "null")


def _record(row: Any) -> ChangeRecord | None:
    return row and ChangeRecord(**{**row._mapping, "counts": json.loads(row.counts)})


def _item_of(row: KeptRow) -> str | None:
    cells = {**(row.after or row.before or {}), **row.key}
    return cells.get("item") or cells.get("parent") or None


def _json(value: object) -> str | None:
    return None if value is None else json.dumps(value, ensure_ascii=False, separators=(",", ":"))
