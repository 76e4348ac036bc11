"""Shows columns as text, as Python values and as pandas frames."""

from typing import TYPE_CHECKING, Any

import numpy as np

from domain.column_values import as_texts
from domain.columns import Columns, as_floats, is_missing, texts
from domain.fields import Kind
from domain.quantity import from_micros
from domain.tables import Table

if TYPE_CHECKING:
    import pandas as pd


def as_records(table: Table, columns: Columns, *, exact: bool = False) -> list[dict[str, Any]]:
    """Rows of plain JSON values, None for an empty cell. With `exact`, decimals stay decimals."""
    plain = {}
    for name, column in table.columns.items():
        values = columns[name]
        if column.kind in (Kind.DATE, Kind.MONTH, Kind.TIME):
            shown = as_texts(column.kind, values)
        elif column.kind == Kind.DECIMAL and exact:
            shown = texts(map(from_micros, values.tolist()))
        else:
            shown = as_floats(values) if column.kind == Kind.DECIMAL else values
        plain[name] = np.where(is_missing(values), np.array(None), shown).tolist()
    return [dict(zip(plain, row, strict=True)) for row in zip(*plain.values(), strict=True)]


def as_frame(table: Table, columns: Columns) -> "pd.DataFrame":
    """Decimals become floats, which hold six decimals exactly up to nine billion."""
    import pandas as pd

    def series(kind: Kind, values: np.ndarray) -> Any:
        match kind:
            case Kind.DECIMAL:
                return as_floats(values)
            case Kind.WHOLE:
                return pd.arrays.IntegerArray(values, is_missing(values))
            case Kind.TIME:
                return pd.to_datetime(values, utc=True)
            case Kind.TEXT | Kind.RATIO:
                return pd.array(values, "str")
        return values

    return pd.DataFrame({name: series(column.kind, columns[name]) for name, column in table.columns.items()})
