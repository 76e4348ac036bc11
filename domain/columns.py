"""Tables held by column: the form in which bulk data passes between the layers.

Decimals are int64 micros and whole numbers int64, with MISSING for an empty cell. Dates are datetime64[D] (NaT),
measurements float64 (NaN), flags bool, and text is an object array (None).
"""

from collections.abc import Iterable, Sequence
from itertools import repeat
from typing import TYPE_CHECKING, Any, Generic, Self, TypeVar, get_args

import numpy as np

from domain.quantity import SCALE

Columns = dict[str, np.ndarray]
MISSING = int(np.iinfo(np.int64).min)

Table = TypeVar("Table", bound=Columns)
Name = TypeVar("Name", bound=str)


class Named(dict[str, np.ndarray], Generic[Name]):
    """Columns whose names a subclass lists in a Literal. Reading any other fails in mypy."""

    @classmethod
    def of(cls, columns: Columns, *, besides: Iterable[str] = ()) -> Self:
        """Refuses columns that lack one of the names, or have one that is neither listed nor among those `besides`."""
        names = set(get_args(get_args(cls.__orig_bases__[0])[0]))  # type: ignore[attr-defined]
        if wrong := (names - columns.keys()) | (columns.keys() - names - set(besides)):
            raise KeyError(f"{cls.__name__} is built with unknown columns, or without its own: {sorted(wrong)}")
        return cls(columns)

    @property
    def by_any_name(self) -> Columns:
        """For code that goes through many names."""
        return self

    if TYPE_CHECKING:

        def __getitem__(self, name: Name) -> np.ndarray: ...  # type: ignore[override]


def row_count(columns: Columns) -> int:
    return len(next(iter(columns.values()), ()))


def take(columns: Table, rows: np.ndarray | slice) -> Table:
    """The rows picked by a mask, by positions or by a slice."""
    if isinstance(rows, np.ndarray) and rows.dtype == bool and rows.ndim == 1:
        rows = np.flatnonzero(rows)  # once, instead of once for each column
    return type(columns)({name: values[rows] for name, values in columns.items()})


def stack(parts: Sequence[Table]) -> Table:
    if len(parts) == 1:
        return parts[0]
    return type(parts[0])({name: np.concatenate([part[name] for part in parts]) for name in parts[0]})


def with_rows(columns: Table, added: Columns) -> Table:
    """The added rows have an empty cell in each column that they lack."""
    if unknown := added.keys() - columns.keys():
        raise KeyError(f"The table has no column {', '.join(sorted(unknown))}.")
    empty = np.full(row_count(added), -1)
    return stack(
        [columns, type(columns)({name: added.get(name, pick(cells[:0], empty)) for name, cells in columns.items()})]
    )


def as_dicts(columns: Columns) -> list[dict[str, Any]]:
    """Row by row, with Python's own numbers and dates."""
    return [dict(zip(columns, row, strict=True)) for row in zip(*(c.tolist() for c in columns.values()), strict=True)]


def is_missing(values: np.ndarray) -> np.ndarray:
    match values.dtype.kind:
        case "i":
            return values == MISSING
        case "f" | "M":
            return np.isnan(values)
        case "O":
            return np.equal(values, np.array(None))
    return np.zeros(len(values), bool)


def coalesce(values: np.ndarray, *fallbacks: object) -> np.ndarray:
    """Fills each empty cell from the first fallback, a column or a single value, that has one."""
    for fallback in fallbacks:
        values = np.where(is_missing(values), np.asarray(fallback, values.dtype), values)
    return values


def as_floats(micros: np.ndarray) -> np.ndarray:
    """Micros as plain numbers, NaN where empty."""
    return np.where(micros == MISSING, np.nan, micros / SCALE)


def as_micros(numbers: np.ndarray) -> np.ndarray:
    """Plain numbers rounded half up to micros; MISSING where NaN or beyond 64 bits."""
    scaled = np.floor(numbers * SCALE + 0.5)
    return np.where(np.abs(scaled) < 2.0**63, scaled, MISSING).astype(np.int64)


def texts(values: Iterable[object]) -> np.ndarray:
    return np.fromiter(values, object)


def positions(codes: np.ndarray, known: np.ndarray) -> np.ndarray:
    """Where each code stands in `known`; -1 if it does not."""
    if not len(codes):
        return np.zeros(0, np.int64)
    place = dict(zip(known.tolist(), range(len(known)), strict=True))
    return np.fromiter(map(place.get, codes.tolist(), repeat(-1)), np.int64, len(codes))


def text_ranks(values: np.ndarray) -> np.ndarray:
    """Numbers that sort as the values do when they are written as text."""
    return positions(values, texts(sorted(set(values.tolist()), key=str)))


def line_places(lines: Columns, known: Columns) -> np.ndarray:
    """Where each `order` and `line` stands in `known`; -1 if it does not."""
    return positions(*(texts(zip(rows["order"], rows["line"], strict=True)) for rows in (lines, known)))


def find(keys: np.ndarray, known: np.ndarray) -> np.ndarray:
    """Where each whole-number key stands in `known`, in any order; -1 if it does not."""
    if not (len(known) and len(keys)):
        return np.full(len(keys), -1)
    order = np.argsort(known, kind="stable")
    found = order[np.searchsorted(known, keys, sorter=order).clip(max=len(known) - 1)]
    return np.where(known[found] == keys, found, -1)


def pick(values: np.ndarray, rows: np.ndarray) -> np.ndarray:
    """`values[rows]`, with an empty cell where a row is -1."""
    empty = {"i": MISSING, "f": np.nan, "M": "NaT", "b": False, "O": None}[values.dtype.kind]
    return np.append(values, np.array([empty], values.dtype))[rows]


def group_starts(sorted_groups: np.ndarray, count: int) -> np.ndarray:
    """Where each of `count` groups begins in a sorted column, and where the last one ends."""
    return np.concatenate([[0], np.cumsum(np.bincount(sorted_groups, minlength=count))])


def running_totals(sorted_groups: np.ndarray, values: np.ndarray) -> np.ndarray:
    """The sum of the values up to and including each row, begun anew for each group."""
    running = values.cumsum()
    return running - (running - values)[np.searchsorted(sorted_groups, sorted_groups)]


def valid_on(lines: Columns, days: np.ndarray | np.datetime64) -> np.ndarray:
    """Whether each line's valid_from and valid_to enclose its day."""
    return (lines["valid_from"] <= days) & (days <= lines["valid_to"])


def members(starts: np.ndarray, groups: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Every row of the given groups: its group's place in `groups`, and the row."""
    return spanned(starts[groups], starts[groups + 1])


def spanned(firsts: np.ndarray, ends: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Every row from each first up to its end: the span's place, and the row."""
    sizes = ends - firsts
    place = np.repeat(np.arange(len(sizes)), sizes)
    rows = np.repeat(firsts - np.cumsum(sizes) + sizes, sizes)
    rows += np.arange(len(rows))
    return place, rows
