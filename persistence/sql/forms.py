"""Turns rows of plain values into columns, and back."""

from collections.abc import Mapping, Sequence
from datetime import UTC
from typing import Any

import numpy as np
import sqlalchemy as sa
from sqlalchemy import Table
from sqlalchemy.types import TypeEngine

from domain.columns import MISSING, Columns, is_missing, texts
from persistence.models.base import Micros, UtcTime


def as_columns(table: Table, rows: Sequence[Mapping[str, Any]]) -> Columns:
    return {name: _as_column([row[name] for row in rows], dtype_of(table.c[name].type)) for name in rows[0]}


def as_rows(read: Columns) -> list[dict[str, Any]]:
    """Rows in the form that `insert_rows` takes."""
    columns = {name: as_values(values) for name, values in read.items()}
    for name in [name for name, values in read.items() if values.dtype == "M8[us]"]:
        columns[name] = [moment and moment.replace(tzinfo=UTC) for moment in columns[name]]
    return [dict(zip(columns, values, strict=True)) for values in zip(*columns.values(), strict=True)]


def as_values(values: np.ndarray) -> list[Any]:
    return np.where(is_missing(values), np.array(None), values.astype(object)).tolist()


def dtype_of(column_type: TypeEngine[Any]) -> str:
    kinds = ((Micros | sa.Integer, "i8"), (sa.Boolean, "?"), (sa.Date, "M8[D]"), (sa.Float, "f8"), (UtcTime, "M8[us]"))
    return next((dtype for types, dtype in kinds if isinstance(column_type, types)), "O")


def _as_column(values: list[Any], dtype: str) -> np.ndarray:
    if dtype == "O":
        return texts(values)
    if dtype.startswith("M8"):  # converting is slow, and few of them differ
        distinct = {value: place for place, value in enumerate(dict.fromkeys(values))}
        naive = [v.astimezone(UTC).replace(tzinfo=None) if v and dtype == "M8[us]" else v for v in distinct]
        return np.array(naive, dtype)[[distinct[value] for value in values]]
    return np.array([MISSING if value is None else value for value in values] if dtype == "i8" else values, dtype)
