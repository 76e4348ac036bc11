"""Recognises which of our columns a header stands for."""

import re
import unicodedata
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache

from domain.fields import Kind
from domain.tables import Column, Table, input_tables
from plenish.files import other_names
from plenish.files.numbers import CURRENCY
from plenish.files.sheet import squeezed

_BRACKETS = re.compile(r"\s*[(\[]([^)\]]*)[)\]]\s*$")
_PLAIN_UNITS = re.compile(
    rf"(?:{CURRENCY})?|(?i:-+|pcs?|pieces|ea|each|units?|qty|k?g|lbs?|l|m[23]?|date|[ymd./-]+|y/n)"
)
_TIME_UNITS = {"days": r"-*|d|(calendar |working |work )?days?", "hours": r"-*|h|hrs?|hours?"}
_OTHER_UNIT = re.compile(r"(in)?(weeks?|wks?|months?|minutes?|mins?|hours?|days?|seconds?|percent|pct)$")


def listed(names: str) -> list[str]:
    return [squeezed(name) for name in names.split(",") if name]


def must_be_given(column: Column) -> bool:
    """A location may be left out where the company has only one."""
    return column.required and not (column.name == "location" and column.refers_to)


def required_columns(table: Table) -> list[str]:
    return [name for name, column in table.columns.items() if must_be_given(column)]


def period_column(table: Table) -> str | None:
    """The date column of a table that may have its months across the columns instead."""
    dated = (n for n, c in table.columns.items() if c.is_key and c.required and c.kind in (Kind.DATE, Kind.MONTH))
    return next(dated, None) if "quantity" in table.columns else None


def is_own_unit(unit: str, column: str) -> bool:
    """Whether a unit stated for a column leaves its numbers as they are. Weeks or thousands do not."""
    for measure, spellings in _TIME_UNITS.items():
        if measure in column.split("_"):
            return bool(re.fullmatch(spellings, unit.strip().lower()))
    return bool(_PLAIN_UNITS.fullmatch(unit.strip()))


def without_unit(header: str) -> str:
    """`Lead time` for `Lead time (days)`."""
    return _BRACKETS.sub("", header)


def states_percent(header: str) -> bool:
    return "%" in unicodedata.normalize("NFKC", header)


class ColumnNames:
    """Every name under which the columns of one table are known."""

    def __init__(self, table: str, columns: Collection[str]) -> None:
        self.own = {squeezed(column): column for column in columns}
        self.all: dict[str, str] = {}
        for column in columns:
            stems = listed(other_names.CODES.get(column, ""))
            others = [stem + ending for stem in stems for ending in other_names.CODE_ENDINGS]
            others += listed(other_names.COLUMNS.get(column, ""))
            others += listed(other_names.COLUMNS_BY_TABLE.get(table, {}).get(column, ""))
            self.all |= dict.fromkeys(others, column)
        self.all |= self.own
        lesser = {**other_names.LESSER, **other_names.LESSER_BY_TABLE.get(table, {})}
        self.lesser = {column: listed(names) for column, names in lesser.items() if column in columns}
        """Names that count only where a column has no better one, the likeliest first."""
        further = other_names.FURTHER_BY_TABLE.get(table, "").split()
        self.further = {
            n: listed(other_names.FURTHER[n][1]) + listed(lesser.get(n, "")) for n in further if n not in columns
        }
        """The names of columns that the table lacks, but that bear on its rows or fill other tables."""

    def column_of(self, header: str) -> str | None:
        header = unicodedata.normalize("NFKC", header)
        if column := self.all.get(squeezed(header)):
            return column
        unit = _BRACKETS.search(header)
        column = self.all.get(squeezed(header[: unit.start()])) if unit else None
        return column if unit and column and is_own_unit(unit[1], column) else None

    def nearly(self, header: str, absent: Collection[str]) -> str | None:
        """The absent column that this header misspells, or gives in another unit."""
        name = squeezed(header)
        if any(name in names_of(table).own for table in input_tables()):
            return None
        known = {other: column for other, column in self.all.items() if column in absent}
        for bare in (squeezed(without_unit(header)), _OTHER_UNIT.sub("", name)):
            if bare in known:
                return known[bare]
        # Few of the other names are compared: among so many, something is always near.
        spelt = [other for other in known if other in self.own or other in ("leadtime", "reorderpoint", "warehouse")]
        near = [other for other in spelt if abs(len(other) - len(name)) <= 2 or other.startswith(name)]
        swapped = [other for other in spelt if sorted(other) == sorted(name) and other[0] == name[0]]
        return next((known[other] for other in swapped + get_close_matches(name, near, 1, 0.82)), None)


@dataclass(frozen=True)
class Wanted:
    """The columns that are looked for."""

    names: ColumnNames
    kinds: Mapping[str, Kind]
    required: Collection[str] = ()
    period: str | None = None
    """The column whose values may stand in the header instead, with a quantity below each."""


@cache
def names_of(table: str) -> ColumnNames:
    return ColumnNames(table, input_tables()[table].accepted)


@cache
def wanted_for(name: str) -> Wanted:
    table, names = input_tables()[name], names_of(name)
    kinds = {further: other_names.FURTHER[further][0] for further in names.further}
    kinds |= {column.name: column.kind for column in table.accepted.values()}
    return Wanted(names, kinds, required_columns(table), period_column(table))


@cache
def every_column_name() -> frozenset[str]:
    lesser = (name for table in input_tables() for names in names_of(table).lesser.values() for name in names)
    return frozenset(name for table in input_tables() for name in names_of(table).all).union(lesser)


def names_a_column(header: str) -> bool:
    return squeezed(header) in every_column_name()
