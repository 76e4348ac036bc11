"""The bulk paths of PostgreSQL: binary COPY in, and whole columns as arrays out."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from domain.columns import Columns, is_missing, row_count

_BYTES_A_CHUNK = 2**20
_FIXED_FORMS = {
    "INTEGER": ">i4",
    "BIGINT": ">i8",
    "BOOLEAN": "?",
    "DOUBLE PRECISION": ">f8",
    "DATE": ">i4",
    "TIMESTAMP WITHOUT TIME ZONE": ">i8",
}
_EPOCHS = {"DATE": np.datetime64("2000-01-01"), "TIMESTAMP WITHOUT TIME ZONE": np.datetime64("2000-01-01", "us")}
_HEADER, _TRAILER = b"PGCOPY\n\xff\r\n\0" + bytes(8), b"\xff\xff"
_NULL = -1


def gathering(dtypes: Sequence[str]) -> str:
    """SQL that sums up a subquery's columns c0, c1, … in one row: their length, then each as an array in text."""
    arrays = (
        f"array_agg(c{number})::text" if dtype == "i8" else f"array_to_json(array_agg(c{number}))::text"
        for number, dtype in enumerate(dtypes)
    )
    return ", ".join(["count(*)", *arrays])


def copy_into(driver: Any, target: str, columns: Columns, sql_types: Sequence[str]) -> None:
    fields = [_field(name, values, kind) for (name, values), kind in zip(columns.items(), sql_types, strict=True)]
    with driver.cursor() as cursor, cursor.copy(f"COPY {target} FROM STDIN (FORMAT binary)") as copy:
        for block in _blocks(fields, row_count(columns)):
            copy.write(block)


@dataclass(frozen=True)
class _Field:
    values: np.ndarray
    lengths: np.ndarray
    """The bytes of each value, or _NULL."""
    form: np.dtype[Any]
    """Wide enough for the longest."""


def _field(name: str, values: np.ndarray, sql_type: str) -> _Field:
    if sql_type not in _FIXED_FORMS:
        return _field_of_bytes(values.tolist())
    form, missing = np.dtype(_FIXED_FORMS[sql_type]), is_missing(values)
    if sql_type in _EPOCHS:
        values = (values.astype(_EPOCHS[sql_type].dtype, copy=False) - _EPOCHS[sql_type]).view(np.int64)
    elif values.dtype == object:
        values = np.where(missing, 0, values)
    if sql_type == "INTEGER" and not ((values == values.astype(np.int32)) | missing).all():
        from psycopg.errors import NumericValueOutOfRange

        raise NumericValueOutOfRange(f"{name} is out of range for type integer")
    return _Field(values, np.where(missing, np.int8(_NULL), np.int8(form.itemsize)), form)


def _field_of_bytes(values: list[Any]) -> _Field:
    encoded = [value.encode() if isinstance(value, str) else value or b"" for value in values]
    lengths = np.fromiter(map(len, encoded), np.int32, len(values))
    if len(empty := np.flatnonzero(lengths == 0)):
        lengths[empty[is_missing(np.fromiter(values, object, len(values))[empty])]] = _NULL
    return _Field(np.fromiter(encoded, object, len(values)), lengths, np.dtype(f"S{max(lengths.max(), 1)}"))


def _blocks(fields: Sequence[_Field], count: int) -> Iterator[bytes]:
    """A row is its number of fields, then the length and bytes of each. Rows are laid out padded, then closed up."""
    cells = [(str(place), [("length", ">i4"), ("value", field.form)]) for place, field in enumerate(fields)]
    layout = np.dtype([("number of fields", ">i2"), *cells])
    size = _BYTES_A_CHUNK // layout.itemsize + 1
    yield _HEADER
    for start in range(0, count, size):
        rows = np.empty(min(size, count - start), layout)
        rows["number of fields"] = len(fields)
        kept, end = np.ones((len(rows), layout.itemsize), bool), 2
        for place, field in enumerate(fields):
            cell, lengths, width = rows[str(place)], field.lengths[start : start + size], field.form.itemsize
            cell["length"], cell["value"] = lengths, field.values[start : start + size]
            end += cell.itemsize
            if (lengths < width).any():
                kept[:, end - width : end] = np.arange(width) < lengths[:, None]
        yield rows.view(np.uint8)[kept.ravel()].tobytes()
    yield _TRAILER
