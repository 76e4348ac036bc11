"""Figures worked out once for the whole company, so that every shard uses the same."""

import json
from typing import Any

from sqlalchemy import Connection, select

from persistence.models.work import PooledFigure
from persistence.sql.inserting import insert_rows


def store_pooled(connection: Connection, name: str, value: object) -> None:
    insert_rows(connection, PooledFigure.__table__, [{"name": name, "value": json.dumps(value)}], update=["value"])


def load_pooled(connection: Connection, name: str) -> Any:
    """None if it was never stored."""
    return json.loads(connection.scalar(select(PooledFigure.value).where(PooledFigure.name == name)) or "null")
