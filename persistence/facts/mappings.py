"""Keeps and forgets the matching of a recurring file's columns."""

from datetime import UTC, datetime
from typing import Any

from sqlalchemy import Connection, delete, select

from persistence.database import actor_of
from persistence.facts.trail import record_change
from persistence.models.mappings import KeptMapping
from persistence.sql.inserting import insert_rows
from persistence.sql.paging import read_records


def kept_mappings(connection: Connection) -> list[dict[str, Any]]:
    """The newest first."""
    return read_records(connection, select(KeptMapping.__table__).order_by(KeptMapping.kept_at.desc()))


def keep_mapping(connection: Connection, file: str, sheet: str, rule: str) -> None:
    if connection.scalar(select(KeptMapping.rule).filter_by(file=file, sheet=sheet)) != rule:
        row = {"file": file, "sheet": sheet, "rule": rule, "actor": actor_of(connection), "kept_at": datetime.now(UTC)}
        insert_rows(connection, KeptMapping.__table__, [row], update=["rule", "actor", "kept_at"])
        record_change(connection, "setup", f"Kept the matching of columns for {file} {sheet}".strip(), {})


def forget_mapping(connection: Connection, file: str, sheet: str) -> None:
    if connection.execute(delete(KeptMapping).filter_by(file=file, sheet=sheet)).rowcount:
        record_change(connection, "setup", f"Forgot the matching of columns for {file} {sheet}".strip(), {})
