"""The plan's messages, and the notes on them."""

from collections.abc import Collection
from datetime import date, timedelta
from typing import Any

import numpy as np
import sqlalchemy as sa
from sqlalchemy import Connection

from domain.columns import Columns, as_micros, stack
from persistence.database import actor_of
from persistence.models.base import as_number
from persistence.models.orders import SupplyOrder
from persistence.models.plan import Alert, PlanException, SkuPlan
from persistence.models.workbench import MessageNote
from persistence.sql.inserting import insert_rows
from persistence.sql.paging import read_records
from persistence.sql.reading import among, read_columns
from persistence.sql.sku_rows import read_rows

NOTE_DAYS = 90
"""After these a note is dropped, or it would come back with next year's shortage."""


def load_message_digests(connection: Connection) -> Columns:
    return read_rows(connection, SkuPlan.__table__, None, "sku_id", "exceptions_digest")


def load_messages(connection: Connection, sku_ids: np.ndarray | None) -> Columns:
    """The exceptions, with the `vendor` of their order. A SKU's planned orders of one code are one row of a `count`."""
    row, line, count = PlanException, SupplyOrder, sa.func.count()
    is_of_planned_order = row.code.in_(("late", "blocked")) & row.order.is_(None)
    single = sa.select(*(column for column in row.__table__.c if column.name != "number"), line.vendor)
    single = single.outerjoin_from(row, line, (line.order == row.order) & (line.line == row.line))
    is_wanted = among(connection, row.sku_id, sku_ids)
    single = single.where(is_wanted)
    singles = read_columns(connection, single.add_columns(sa.literal(1).label("count")).where(~is_of_planned_order))
    has_one_note = (sa.func.min(row.note) == sa.func.max(row.note)) & (sa.func.count(row.note) == count)
    together = sa.select(
        row.sku_id,
        row.code,
        count.label("count"),
        sa.func.min(row.date).label("date"),
        sa.func.max(row.days).label("days"),
        sa.case((has_one_note, sa.func.min(row.note))).label("note"),
        *(sa.func.sum(as_number(column)).label(column.key) for column in (row.quantity, row.value)),
        *(
            sa.cast(sa.null(), column.type).label(column.key)
            for column in (row.order, row.line, row.chance, line.vendor)
        ),
    )
    groups = read_columns(connection, together.where(is_wanted, is_of_planned_order).group_by(row.sku_id, row.code))
    return stack([singles, groups | {name: as_micros(groups[name]) for name in ("quantity", "value")}])


def load_alerts(connection: Connection) -> Columns:
    query = sa.select(Alert.code, Alert.subject, Alert.item, Alert.location, Alert.date, Alert.message)
    return read_columns(connection, query.order_by(Alert.id))


def load_notes(connection: Connection, today: date) -> dict[str, dict[str, Any]]:
    """By the key of their message."""
    rows = read_records(connection, sa.select(MessageNote.__table__).where(_holds(today)))
    return {row["message"]: row for row in rows}


def store_notes(connection: Connection, today: date, keys: Collection[str], **fields: Any) -> None:
    """Sets `note`, `until` or both. Also drops the notes that have run out."""
    connection.execute(sa.delete(MessageNote).where(~_holds(today)))
    fields |= {"date": today, "actor": actor_of(connection)}
    if keys:
        insert_rows(connection, MessageNote.__table__, [{"message": key, **fields} for key in keys], update=[*fields])


def _holds(today: date) -> sa.ColumnElement[bool]:
    return (MessageNote.date > today - timedelta(NOTE_DAYS)) | (sa.func.coalesce(MessageNote.until, today) > today)
