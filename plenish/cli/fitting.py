"""Fits a table to the width of a terminal without cutting off a code or a figure."""

from dataclasses import dataclass, field
from functools import cached_property

from rich.cells import cell_len

_GAP = 2
_LONGEST_UNBROKEN = 16
_NARROWEST_PROSE = 24


@dataclass
class ShownColumn:
    header: str
    cells: list[str]
    is_numeric: bool
    width: int = field(init=False)

    def __post_init__(self) -> None:
        self.width = max(map(cell_len, [self.header, *self.cells]))

    @cached_property
    def least_width(self) -> int:
        """With the header and long texts broken between words."""
        words = max(map(cell_len, " ".join([self.header, *self.cells]).split()), default=0)
        longest = max(map(cell_len, self.cells), default=0)
        return max(words, longest if longest <= _LONGEST_UNBROKEN else min(longest, _NARROWEST_PROSE))


@dataclass(frozen=True)
class Fitted:
    parts: list[list[ShownColumn]]
    """Tables to print one below the other. Each begins with the first column."""
    alike: list[ShownColumn]
    """Columns left out because all their cells are the same."""


def fit_columns(columns: list[ShownColumn], width: int) -> Fitted:
    """Gives up, as far as needed: empty columns, unbroken texts, columns of one value, and being one table."""
    if sum(column.width + _GAP for column in columns) - _GAP <= width:
        return Fitted([columns], [])
    first, rest = columns[0], [column for column in columns[1:] if any(column.cells)]
    alike = []
    for column in [column for column in rest if len(column.cells) > 1 and len(set(column.cells)) == 1]:
        if _least_width([first, *rest]) > width:
            alike.append(column)
            rest = [other for other in rest if other is not column]
    parts = [[first]]
    for column in rest:
        if len(parts[-1]) > 1 and _least_width([*parts[-1], column]) > width:
            parts.append([ShownColumn(first.header, first.cells, first.is_numeric)])
        parts[-1].append(column)
    for part in parts:
        _narrow(part, width)
    return Fitted(parts, alike)


def _least_width(columns: list[ShownColumn]) -> int:
    return sum(column.least_width + _GAP for column in columns) - _GAP


def _narrow(columns: list[ShownColumn], width: int) -> None:
    """Those that can give most give first."""
    excess = sum(column.width + _GAP for column in columns) - _GAP - width
    for column in sorted(columns, key=lambda column: column.least_width - column.width):
        given = max(min(excess, column.width - column.least_width), 0)
        column.width -= given
        excess -= given
