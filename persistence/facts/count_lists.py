"""The SKUs that were drawn for counting on each day."""

from datetime import date, timedelta

import numpy as np
from sqlalchemy import Connection, delete, select

from persistence.models.quality import CountListEntry
from persistence.sql.inserting import insert_rows
from persistence.sql.reading import read_columns

_KEPT = timedelta(31)


def load_count_list(connection: Connection, day: date, rule: str) -> np.ndarray:
    query = select(CountListEntry.sku_id).where(CountListEntry.date == day, CountListEntry.rule == rule)
    return read_columns(connection, query)["sku_id"]


def store_count_list(connection: Connection, day: date, rule: str, sku_ids: np.ndarray) -> None:
    connection.execute(delete(CountListEntry).where(CountListEntry.date < day - _KEPT))
    rows = [{"date": day, "rule": rule, "sku_id": sku_id} for sku_id in sku_ids.tolist()]
    insert_rows(connection, CountListEntry.__table__, rows)
