"""Reads a query's result by column, with no object per row."""

from collections.abc import Mapping, Sequence
from contextlib import closing, nullcontext
from functools import cached_property, lru_cache
from itertools import chain
from typing import Any

import numpy as np
import sqlalchemy as sa
from sqlalchemy import ColumnElement, Connection
from sqlalchemy.exc import DataError, DBAPIError

from domain.columns import MISSING, Columns, stack
from persistence.sql import bulk_postgres, bulk_sqlite
from persistence.sql.forms import dtype_of
from persistence.sql.gathered import from_gathered

Query = sa.Select[*tuple[Any, ...]]

_ROWS_A_CHUNK = 50_000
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


def among(connection: Connection, column: Any, values: np.ndarray | None) -> ColumnElement[bool]:
    """`column IN values` with one parameter, however many values there are. None matches every row."""
    if values is None:
        return sa.true()
    dialect = connection.dialect.name
    return _is_among(dialect, column, values.dtype == object, None, _listed(dialect, values))


class _Prepared:
    """A query in the two forms in which its result can travel."""

    def __init__(self, dialect: str, query: Query) -> None:
        self._dialect, self._query, self._columns = dialect, query, list(query.selected_columns)
        self.names = list(query.selected_columns.keys())
        self.dtypes = [dtype_of(column.type) for column in self._columns]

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
