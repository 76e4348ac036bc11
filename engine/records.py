"""Rows of numbers that compiled and plain code share. A wrong field name fails in mypy, or when the rows are built."""

from typing import Annotated, Any, ClassVar, Protocol, Self, TypeVar, get_type_hints, overload

import numpy as np

Small = Annotated[int, "i4"]
"""A day, a row or a code."""
_FORMATS = {int: "i8", float: "f8", bool: "?"}

Row = TypeVar("Row", covariant=True)


class Records(Protocol[Row]):
    """A NumPy structured array."""

    def __len__(self) -> int: ...
    @overload
    def __getitem__(self, index: int) -> Row: ...
    @overload
    def __getitem__(self, index: str) -> np.ndarray: ...
    @overload
    def __getitem__(self, index: np.ndarray | slice) -> Self: ...
    def take(self, rows: np.ndarray, /) -> Self: ...
    def __setitem__(self, index: object, value: object) -> None: ...


class Record:
    """A subclass lists the fields as annotations. It is never instantiated: its rows are those of an array."""

    dtype: ClassVar[np.dtype]

    def __init_subclass__(cls) -> None:
        hints = get_type_hints(cls, include_extras=True)
        del hints["dtype"]
        formats = [(name, _FORMATS.get(kind) or kind.__metadata__[0]) for name, kind in hints.items()]
        cls.dtype = np.dtype(formats, align=True)

    @classmethod
    def array(cls, count: int, /, **fields: object) -> Records[Self]:
        """From a column or a single value for each field. Only a field with a default may be left out."""
        names = cls.dtype.names or ()
        fields = {name: getattr(cls, name) for name in names if hasattr(cls, name)} | fields
        if wrong := fields.keys() ^ set(names):
            raise TypeError(f"{cls.__name__} is built with unknown fields, or without its own: {sorted(wrong)}")
        rows = cls.room(count)
        for name, values in fields.items():
            rows[name] = values
        return rows

    @classmethod
    def room(cls, count: int) -> Records[Self]:
        """Rows of zeros for a kernel to fill."""
        rows: Any = np.zeros(count, cls.dtype)
        return rows

    @classmethod
    def extended(cls, rows: Records[Self], count: int) -> Records[Self]:
        """A copy with room for `count` rows in all."""
        longer = cls.room(count)
        longer[: len(rows)] = rows
        return longer


def together(rows: Records[Row]) -> Row:
    """Many rows as one whose fields are columns, for a rule that is written for one row and has no branches."""
    columns: Any = np.asarray(rows).view(np.recarray)
    return columns


def as_columns(rows: Records[Row]) -> dict[str, np.ndarray]:
    """With every whole number in 64 bits, as other columns have them."""
    table = np.asarray(rows)
    columns = ((name, table[name]) for name in table.dtype.names or ())
    return {name: cells.astype(np.int64 if cells.dtype.kind in "iu" else cells.dtype) for name, cells in columns}


def joined(*parts: Records[Row]) -> Records[Row]:
    rows: Any = np.concatenate([np.asarray(part) for part in parts])
    return rows
