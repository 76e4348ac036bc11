"""Tells a process that keeps the plan in memory which SKUs have changed since it last looked.

Stamps are random, because a counter would give the stamp of a rolled-back change to the next one.
"""

import secrets

import numpy as np
from sqlalchemy import Connection, delete

from domain.columns import Columns
from persistence.models.work import PlanStamp
from persistence.sql.inserting import insert_columns
from persistence.sql.sku_rows import read_rows

WHOLE_COMPANY = 0


def load_stamps(connection: Connection) -> Columns:
    return read_rows(connection, PlanStamp.__table__, None)


def stamp_skus(connection: Connection, sku_ids: np.ndarray) -> None:
    stamps = {"sku_id": sku_ids, "stamp": np.full(len(sku_ids), secrets.randbits(63))}
    insert_columns(connection, PlanStamp.__table__, stamps, update=["stamp"])


def stamp_company(connection: Connection) -> None:
    connection.execute(delete(PlanStamp))
    stamp_skus(connection, np.array([WHOLE_COMPANY]))
