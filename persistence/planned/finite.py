"""What a finite plan adds to the stored plan."""

import numpy as np
from sqlalchemy import Connection, delete, exists, insert, select

from domain.columns import Columns, row_count
from persistence.models.schedule import FinitePlanMark, FiniteTurn, FiniteWork
from persistence.sql.inserting import insert_columns
from persistence.sql.sku_rows import read_rows


def plan_is_finite(connection: Connection) -> bool:
    return bool(connection.scalar(select(exists().select_from(FinitePlanMark))))


def store_finite_work(connection: Connection, work: Columns | None) -> None:
    """None says that the stored plan is not finite."""
    connection.execute(delete(FinitePlanMark))
    connection.execute(delete(FiniteWork))
    if work is not None:
        connection.execute(insert(FinitePlanMark).values(id=1))
        insert_columns(connection, FiniteWork.__table__, work)


def load_finite_work(connection: Connection, sku_ids: np.ndarray | None) -> Columns:
    return read_rows(connection, FiniteWork.__table__, sku_ids)


def store_turns(connection: Connection, turns: Columns | None) -> None:
    connection.execute(delete(FiniteTurn))
    if turns is not None:
        insert_columns(connection, FiniteTurn.__table__, turns)


def load_turns(connection: Connection) -> Columns | None:
    turns = read_rows(connection, FiniteTurn.__table__, None)
    return turns if row_count(turns) else None
