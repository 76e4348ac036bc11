"""Moves whole columns between the database and memory through the driver, with no object per row."""

from collections.abc import Mapping, Sequence
from contextlib import closing, nullcontext
from datetime import UTC
from functools import cached_property, lru_cache
from importlib import import_module
from itertools import chain
from typing import Any

import numpy as np
import sqlalchemy as sa
from sqlalchemy import ColumnElement, Connection, Table
from sqlalchemy.exc import DataError, DBAPIError
from sqlalchemy.types import TypeEngine

from domain.columns import MISSING, Columns, is_missing, row_count, stack, texts
from persistence.models.base import Micros, UtcTime
from persistence.sql import bulk_postgres, bulk_sqlite
from persistence.sql.gathered import from_gathered

Query = sa.Select[*tuple[Any, ...]]

_ROWS_A_CHUNK = 50_000
# For fewer rows, setting up a COPY costs more than it saves.
_ROWS_WORTH_A_COPY = 100
# On PostgreSQL, reading by column takes two more statements.
_KEYS_WORTH_ARRAYS = 200
_BEYOND_A_LIMIT = "54000"
_JULIAN_DAY_OF_1970 = 2440587.5
_WHOLE = ("i8", "?", "M8[D]")


def read_columns(connection: Connection, query: Query) -> Columns:
    """The query's result in the form that `domain.columns` describes."""
    return _read(connection, _Prepared(connection.dialect.name, query), {})


def read_among(connection: Connection, query: Query, column: str, values: np.ndarray | None) -> Columns:
    """The rows whose selected `column` is among the values (None: all).

    For a query that is built once and kept: building one takes far longer than running it for a few rows.
    """
    dialect, of_text = connection.dialect.name, values is not None and values.dtype == object
    prepared = _prepared_once(dialect, query, None if values is None else column, of_text)
    if values is None:
        return _read(connection, prepared, {})
    parameters = {"among": _listed(dialect, values)}
    if dialect != "sqlite" and len(values) < _KEYS_WORTH_ARRAYS:
        return _read_by_row(connection, prepared, parameters)
    return _read(connection, prepared, parameters)


class _Prepared:
    """A query in the two forms in which its result can travel."""

    def __init__(self, dialect: str, query: Query) -> None:
        self._dialect, self._query, self._columns = dialect, query, list(query.selected_columns)
        self.names = list(query.selected_columns.keys())
        self.dtypes = [_dtype_of(column.type) for column in self._columns]

    @cached_property
    def by_row(self) -> Query:
        typed = zip(self._columns, self.dtypes, strict=True)
        return self._selecting([_as_plain(self._dialect, column, dtype) for column, dtype in typed])

    @cached_property
    def by_column(self) -> Query | None:
        """Several times faster. Both databases keep a subquery's order for such aggregates. JSON holds no bytes."""
        others = (column.type for column, dtype in zip(self._columns, self.dtypes, strict=True) if dtype == "O")
        if not all(isinstance(other, sa.String) for other in others):
            return None
        if self._dialect == "sqlite":
            arrays, rows = bulk_sqlite.gathering(self.dtypes), self._selecting(self._columns)
        else:
            arrays, rows = bulk_postgres.gathering(self.gathered_dtypes), self.by_row
        return sa.select(sa.text(arrays)).select_from(rows.subquery())

    @property
    def gathered_dtypes(self) -> list[str]:
        return [dtype if self._dialect == "sqlite" or dtype not in _WHOLE else "i8" for dtype in self.dtypes]

    def _selecting(self, columns: Sequence[ColumnElement[Any]]) -> Query:
        labelled = (column.label(f"c{number}") for number, column in enumerate(columns))
        return self._query.with_only_columns(*labelled, maintain_column_froms=True)


@lru_cache(256)
def _prepared_once(dialect: str, query: Query, column: str | None, of_text: bool) -> _Prepared:
    if column is not None:
        query = query.where(_is_among(dialect, query.selected_columns[column], of_text, "among", None))
    return _Prepared(dialect, query)


def _read(connection: Connection, prepared: _Prepared, parameters: Mapping[str, Any]) -> Columns:
    if prepared.by_column is None:
        return _read_by_row(connection, prepared, parameters)
    try:
        with nullcontext() if connection.dialect.name == "sqlite" else connection.begin_nested():
            count, *arrays = connection.execute(prepared.by_column, parameters).one()
    except DBAPIError as error:
        if not isinstance(error, DataError) and getattr(error.orig, "sqlstate", None) != _BEYOND_A_LIMIT:
            raise
        return _read_by_row(connection, prepared, parameters)  # a column is longer than the longest text, a gigabyte
    forms = zip(prepared.names, prepared.gathered_dtypes, prepared.dtypes, strict=True)
    return {
        name: from_gathered(arrays.pop(0), count, gathered).astype(dtype, copy=False) for name, gathered, dtype in forms
    }


def _read_by_row(connection: Connection, prepared: _Prepared, parameters: Mapping[str, Any]) -> Columns:
    names, dtypes, parts = prepared.names, prepared.dtypes, []
    result = connection.execute(prepared.by_row, parameters)
    grid_type = np.int64 if all(dtype in _WHOLE for dtype in dtypes) else object
    with closing(result):
        while True:
            rows = result.cursor.fetchmany(_ROWS_A_CHUNK)
            grid = np.fromiter(chain.from_iterable(rows), grid_type, len(rows) * len(names)).reshape(-1, len(names))
            parts.append({name: _from_plain(grid[:, place], dtypes[place]) for place, name in enumerate(names)})
            if len(rows) < _ROWS_A_CHUNK:
                return stack(parts)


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


def as_columns(table: Table, rows: Sequence[Mapping[str, Any]]) -> Columns:
    return {name: _as_column([row[name] for row in rows], _dtype_of(table.c[name].type)) for name in rows[0]}


def as_rows(read: Columns) -> list[dict[str, Any]]:
    """Rows in the form that `insert_rows` takes."""
    columns = {name: _as_values(values) for name, values in read.items()}
    for name in [name for name, values in read.items() if values.dtype == "M8[us]"]:
        columns[name] = [moment and moment.replace(tzinfo=UTC) for moment in columns[name]]
    return [dict(zip(columns, values, strict=True)) for values in zip(*columns.values(), strict=True)]


def insert_if_absent(connection: Connection, table: Table, **values: Any) -> bool:
    """Inserts one row unless its key exists, even if another transaction is doing the same. True if it did."""
    dialect: Any = import_module(f"sqlalchemy.dialects.{connection.dialect.name}")
    statement = dialect.insert(table).values(values).on_conflict_do_nothing().returning(*table.primary_key)
    return connection.execute(statement).first() is not None


def natural_key(table: Table) -> list[sa.Column[Any]]:
    """The unique constraint if there is one, else the primary key."""
    unique = [constraint for constraint in table.constraints if isinstance(constraint, sa.UniqueConstraint)]
    return list((unique[0] if unique else table.primary_key).columns)


def among(connection: Connection, column: Any, values: np.ndarray | None) -> ColumnElement[bool]:
    """`column IN values` with one parameter, however many values there are. None matches every row."""
    if values is None:
        return sa.true()
    dialect = connection.dialect.name
    return _is_among(dialect, column, values.dtype == object, None, _listed(dialect, values))


def _listed(dialect: str, values: np.ndarray) -> object:
    """Whole numbers go to PostgreSQL as one text, which its driver need not walk."""
    listed = values.tolist()
    return listed if dialect == "sqlite" or values.dtype == object else f"{{{str(listed)[1:-1]}}}"


def _is_among(dialect: str, column: Any, of_text: bool, name: str | None, listed: object) -> ColumnElement[bool]:
    if dialect == "sqlite":
        each = sa.func.json_each(sa.bindparam(name, listed, sa.JSON))
        return column.in_(sa.select(sa.literal_column("value")).select_from(each))
    if of_text:
        return column == sa.any_(sa.bindparam(name, listed, sa.ARRAY(sa.Text)))
    return column == sa.any_(sa.cast(sa.bindparam(name, listed, sa.types.NullType()), sa.ARRAY(sa.Integer)))


def _has_rows(connection: Connection, table: Table) -> bool:
    return bool(connection.scalar(sa.select(sa.exists().select_from(table))))


def _dtype_of(column_type: TypeEngine[Any]) -> str:
    kinds = ((Micros | sa.Integer, "i8"), (sa.Boolean, "?"), (sa.Date, "M8[D]"), (sa.Float, "f8"), (UtcTime, "M8[us]"))
    return next((dtype for types, dtype in kinds if isinstance(column_type, types)), "O")


def _as_plain(dialect: str, column: ColumnElement[Any], dtype: str) -> ColumnElement[Any]:
    """Dates and flags travel as whole numbers, which is much faster to fetch."""
    if dtype == "M8[D]" and dialect == "sqlite":
        column = sa.cast(sa.func.julianday(column) - _JULIAN_DAY_OF_1970, sa.Integer)
    elif dtype == "M8[D]":
        column = column.op("-")(sa.literal_column("DATE '1970-01-01'"))
    elif dtype == "?":
        return sa.func.coalesce(sa.cast(column, sa.Integer), sa.literal_column("0"))
    elif dtype != "i8":
        return column
    return sa.func.coalesce(sa.cast(column, sa.BigInteger), sa.literal_column(f"({MISSING + 1} - 1)"))


def _from_plain(values: np.ndarray, dtype: str) -> np.ndarray:
    return values.astype(np.int64).view(dtype) if dtype == "M8[D]" else values.astype(dtype)


def _as_column(values: list[Any], dtype: str) -> np.ndarray:
    if dtype == "O":
        return texts(values)
    if dtype.startswith("M8"):  # converting is slow, and few of them differ
        distinct = {value: place for place, value in enumerate(dict.fromkeys(values))}
        naive = [v.astimezone(UTC).replace(tzinfo=None) if v and dtype == "M8[us]" else v for v in distinct]
        return np.array(naive, dtype)[[distinct[value] for value in values]]
    return np.array([MISSING if value is None else value for value in values] if dtype == "i8" else values, dtype)


def _as_values(values: np.ndarray) -> list[Any]:
    return np.where(is_missing(values), np.array(None), values.astype(object)).tolist()


def _insert_in_one_statement(connection: Connection, head: str, tail: str, columns: Columns) -> None:
    driver: Any = connection.connection.driver_connection
    rows = ",".join(["(" + ",".join(["%s"] * len(columns)) + ")"] * row_count(columns))
    driver.execute(head + rows + tail, list(chain.from_iterable(zip(*map(_as_values, columns.values()), strict=True))))


def _copy(connection: Connection, table: Table, target: str, columns: Columns) -> None:
    sql_types = [table.c[name].type.compile(connection.dialect) for name in columns]
    bulk_postgres.copy_into(connection.connection.driver_connection, target, columns, sql_types)
