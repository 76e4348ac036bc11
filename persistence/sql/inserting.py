"""Inserts or updates whole columns through the driver's bulk path."""

from collections.abc import Mapping, Sequence
from importlib import import_module
from itertools import chain
from typing import Any

import sqlalchemy as sa
from sqlalchemy import Connection, Table

from domain.columns import Columns, row_count, take
from persistence.sql import bulk_postgres, bulk_sqlite
from persistence.sql.forms import as_columns, as_values

# For fewer rows, setting up a COPY costs more than it saves.
_ROWS_WORTH_A_COPY = 100
# A statement that lasts for minutes is taken for a stalled one.
_MOST_ROWS_A_COPY = 1_000_000


def insert_columns(connection: Connection, table: Table, columns: Columns, update: Sequence[str] | None = None) -> None:
    """Inserts rows. With `update`, a row whose key exists has those columns updated instead."""
    if not row_count(columns):
        return
    quote = connection.dialect.identifier_preparer.quote
    names, target = ", ".join(map(quote, columns)), quote(table.name)
    on_conflict = ""
    if update is not None and (row_count(columns) < _ROWS_WORTH_A_COPY or _has_rows(connection, table)):
        key = ", ".join(quote(column.name) for column in natural_key(table))
        changes = ", ".join(f"{quote(name)} = excluded.{quote(name)}" for name in update)
        on_conflict = f" ON CONFLICT ({key}) DO " + (f"UPDATE SET {changes}" if changes else "NOTHING")
    if connection.dialect.name == "sqlite":
        driver: Any = connection.connection.driver_connection
        quoted = {quote(name): values for name, values in columns.items()}
        with_default = [quote(column.name) for column in table.columns if column.server_default]
        bulk_sqlite.insert_many(driver, target, quoted, with_default, on_conflict)
    elif row_count(columns) < _ROWS_WORTH_A_COPY:
        _insert_in_one_statement(connection, f"INSERT INTO {target} ({names}) VALUES ", on_conflict, columns)
    elif not on_conflict:
        _copy(connection, table, f"{target} ({names})", columns)
    else:
        connection.exec_driver_sql(f"CREATE TEMP TABLE incoming AS SELECT {names} FROM {target} WITH NO DATA")
        _copy(connection, table, "incoming", columns)
        connection.exec_driver_sql(f"INSERT INTO {target} ({names}) SELECT * FROM incoming{on_conflict}")
        connection.exec_driver_sql("DROP TABLE incoming")


def insert_rows(
    connection: Connection, table: Table, rows: Sequence[Mapping[str, Any]], update: Sequence[str] | None = None
) -> None:
    """As `insert_columns`, for rows of plain values that all have the same names. Decimals are in micros."""
    if rows:
        insert_columns(connection, table, as_columns(table, rows), update)


def insert_if_absent(connection: Connection, table: Table, **values: Any) -> bool:
    """Inserts one row unless its key exists, even if another transaction is doing the same. True if it did."""
    dialect: Any = import_module(f"sqlalchemy.dialects.{connection.dialect.name}")
    statement = dialect.insert(table).values(values).on_conflict_do_nothing().returning(*table.primary_key)
    return connection.execute(statement).first() is not None


def natural_key(table: Table) -> list[sa.Column[Any]]:
    """The unique constraint if there is one, else the primary key."""
    unique = [constraint for constraint in table.constraints if isinstance(constraint, sa.UniqueConstraint)]
    return list((unique[0] if unique else table.primary_key).columns)


def _has_rows(connection: Connection, table: Table) -> bool:
    return bool(connection.scalar(sa.select(sa.exists().select_from(table))))


def _insert_in_one_statement(connection: Connection, head: str, tail: str, columns: Columns) -> None:
    driver: Any = connection.connection.driver_connection
    rows = ",".join(["(" + ",".join(["%s"] * len(columns)) + ")"] * row_count(columns))
    driver.execute(head + rows + tail, list(chain.from_iterable(zip(*map(as_values, columns.values()), strict=True))))


def _copy(connection: Connection, table: Table, target: str, columns: Columns) -> None:
    sql_types = [table.c[name].type.compile(connection.dialect) for name in columns]
    for start in range(0, row_count(columns), _MOST_ROWS_A_COPY):
        part = take(columns, slice(start, start + _MOST_ROWS_A_COPY))
        bulk_postgres.copy_into(connection.connection.driver_connection, target, part, sql_types)
