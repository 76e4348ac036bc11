"""The bulk paths of SQLite, whose driver is slow for each row and each value that it handles."""

import sqlite3
from collections.abc import Collection, Sequence

import numpy as np

from domain.columns import Columns, coalesce, is_missing, row_count, texts

EXACT_TEXT = "exact_text"
"""An SQL function, `repr`, that every connection has. SQLite's own text of a float keeps only 15 digits."""

_ROWS_A_STATEMENT = 250
_ROWS_A_CHUNK = 10_000
# SQLite stores NaN as NULL, and the driver binds it ten times faster than None.
_NULL = np.array(np.nan, object)
_GATHERED = {
    "i8": "CAST({0} AS INTEGER)",
    "?": "CAST({0} AS INTEGER)",
    "f8": f"CASE WHEN {{0}} IS NOT NULL THEN {EXACT_TEXT}({{0}}) END",
    "M8[D]": "CASE WHEN length({0}) = 10 THEN {0} ELSE date({0}) END",
}


def gathering(dtypes: Sequence[str]) -> str:
    """SQL that sums up a subquery's columns c0, c1, … in one row: their length, then each as a JSON array."""
    values = (_GATHERED.get(dtype, "{0}").format(f"c{number}") for number, dtype in enumerate(dtypes))
    return ", ".join(["count(*)", *(f"json_group_array({value})" for value in values)])


def insert_many(
    driver: sqlite3.Connection, target: str, columns: Columns, with_default: Collection[str], on_conflict: str
) -> None:
    """Many rows a statement. A column that is the same throughout is bound once, or left out if it is empty.

    Names are quoted already.
    """
    count = row_count(columns)
    uniform = [name for name in [*columns][1:] if count >= _ROWS_A_STATEMENT and _is_uniform(columns[name])]
    given = (name for name in uniform if name in with_default or not is_missing(columns[name][:1])[0])
    same = {name: _bindable(columns[name][:1]).item() for name in given}
    varying = {name: _bindable(values) for name, values in columns.items() if name not in uniform}
    row, shared = f"({','.join('?' * len(varying))})", list(same.values())
    most = (driver.getlimit(sqlite3.SQLITE_LIMIT_VARIABLE_NUMBER) - len(same)) // len(varying)

    def statement(size: int) -> str:
        rows = f"VALUES {','.join([row] * size)}"
        source = f"SELECT {'?, ' * len(same)}* FROM ({rows}) WHERE true" if same else rows
        # OR FAIL spares a journal for each statement; a failure rolls back the whole transaction anyway.
        return f"INSERT OR FAIL INTO {target} ({', '.join([*same, *varying])}) {source}{on_conflict}"

    for start in range(0, count, _ROWS_A_CHUNK):
        grid = np.empty((min(count - start, _ROWS_A_CHUNK), len(varying)), object)
        for place, values in enumerate(varying.values()):
            grid[:, place] = values[start : start + _ROWS_A_CHUNK]
        size = min(_ROWS_A_STATEMENT, most, len(grid))
        for part in np.split(grid, [len(grid) // size * size]):
            if rows := min(size, len(part)):
                batches = part.reshape(-1, rows * len(varying)).tolist()
                driver.executemany(statement(rows), (shared + batch for batch in batches) if same else batches)


def _is_uniform(values: np.ndarray) -> bool:
    if is_missing(values[:1])[0]:
        return bool(is_missing(values[-1:])[0] and is_missing(values).all())
    return bool((values[:: len(values) // 8] == values[:1]).all() and (values == values[:1]).all())


def _bindable(values: np.ndarray) -> np.ndarray:
    if values.dtype.kind == "M":
        return _iso_texts(values)
    if values.dtype.kind == "b":
        return values.astype(np.int64)
    if values.dtype.kind in "iO" and (missing := is_missing(values)).any():
        return np.where(missing, _NULL, values)
    return values


def _iso_texts(moments: np.ndarray) -> np.ndarray:
    """Each distinct date is turned into text once."""
    missing = np.isnat(moments)
    if missing.all():
        return np.full(len(moments), _NULL)
    ticks = (coalesce(moments, moments[missing.argmin()]) if missing.any() else moments).view(np.int64)
    first, last = ticks.min(), ticks.max()
    if last - first < len(moments):
        distinct, place = np.arange(first, last + 1), ticks - first
    else:
        distinct, place = np.unique(ticks, return_inverse=True)
    written = texts(text.replace("T", " ") for text in np.datetime_as_string(distinct.view(moments.dtype)).tolist())
    written = written[place]
    written[missing] = _NULL
    return written
