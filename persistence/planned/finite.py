"""What a finite plan adds to the stored plan."""

import numpy as np
from sqlalchemy import Connection, delete, exists, insert, select

from domain.columns import Columns
from persistence.models.schedule import FinitePlanMark, FiniteWork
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
