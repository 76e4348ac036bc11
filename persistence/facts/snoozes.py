"""The exceptions that planners have put aside."""

from datetime import date

import numpy as np
from sqlalchemy import Connection, bindparam, delete, select

from domain.columns import Columns, row_count
from persistence.database import actor_of
from persistence.models.plan import Snooze
from persistence.sql.inserting import insert_columns
from persistence.sql.reading import among, read_columns

_KEY = ("sku_id", "code", "order", "line")


def load_snoozes(connection: Connection, today: date, sku_ids: np.ndarray | None) -> Columns:
    """Those that still hold."""
    query = select(Snooze.__table__).where(Snooze.until > today, among(connection, Snooze.sku_id, sku_ids))
    return read_columns(connection, query)


def store_snoozes(connection: Connection, today: date, snoozes: Columns) -> None:
    """Also drops those that have run out."""
    connection.execute(delete(Snooze).where(Snooze.until <= today))
    snoozes = snoozes | {"actor": np.full(row_count(snoozes), actor_of(connection), object)}
    insert_columns(connection, Snooze.__table__, snoozes, update=[name for name in snoozes if name not in _KEY])


def delete_snoozes(connection: Connection, snoozes: Columns) -> None:
    keys = [dict(zip(_KEY, key, strict=True)) for key in zip(*(snoozes[name].tolist() for name in _KEY), strict=True)]
    if keys:
        table = Snooze.__table__
        connection.execute(delete(Snooze).where(*(table.c[name] == bindparam(name) for name in _KEY)), keys)
