"""Rows on their way into the database, each remembering where it came from."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any, Literal

import numpy as np

from domain.columns import Columns, take
from domain.errors import MAX_FAULTS_OF_A_KIND, Fault
from domain.tables import Table

Standing = Literal["given", "implied", "gaps", "closing"]
"""Rows are given as their table; or implied by a file of another table; or implied, and fill only what is empty; or
they are the keys of order lines that are no longer open."""


@dataclass(frozen=True)
class LeftOut:
    """Rows of a file that were not imported, for one reason."""

    reason: str
    rows: int
    pieces: Decimal | None

    def __str__(self) -> str:
        pieces = f" ({self.pieces:,f} piece{'s' * (self.pieces != 1)})" if self.pieces else ""
        return f"{self.rows:,} row{'s' * (self.rows != 1)}{pieces} {self.reason}"


@dataclass(frozen=True)
class Incoming:
    table: Table
    columns: Columns
    """Every column of the table, with defaults filled in. Stock, history and order lines may also have `unit`."""
    given: frozenset[str]
    """The columns that the source has. An update leaves the others as they are."""
    sources: np.ndarray
    rows: np.ndarray
    """The file or sheet, and the row number in it, of each row."""
    sound: np.ndarray
    """False for a row with a cell that was refused; it is still checked for unknown codes."""
    labels: Columns = field(default_factory=dict)
    """For some text columns, a small number per row that is equal where the texts are. It saves hashing them again."""
    standing: Standing = "given"
    creates: tuple[str, ...] = ()
    """Tables in which a code first met here is created, besides those of `table.creates`."""
    channel: str = ""
    """Rows of different channels add up."""
    by_description: bool = False
    """Items may be named by their descriptions."""
    source: str = ""
    """What messages call it if it has no rows."""
    left_out: Sequence[LeftOut] = ()

    @property
    def is_given(self) -> bool:
        return self.standing == "given"

    def __len__(self) -> int:
        return len(self.rows)

    def only(self, rows: np.ndarray) -> "Incoming":
        whence: dict[str, Any] = take({"sources": self.sources, "rows": self.rows, "sound": self.sound}, rows)
        return replace(self, columns=take(self.columns, rows), labels=take(self.labels, rows), **whence)

    def codes(self, column: str) -> set[str]:
        """The distinct texts of a column."""
        values = self.columns[column]
        if column in self.labels:
            some_row = np.full(self.labels[column].max(initial=0) + 1, -1)
            some_row[self.labels[column]] = np.arange(len(self))
            values = values[some_row[some_row >= 0]]
        return set(values.tolist()) - {None}

    def faults(self, rows: Iterable[int], column: str, problem: str | Callable[[int], str]) -> list[Fault]:
        """A fault for each row, quoting its value if the column holds text."""
        values, rows = self.columns[column], list(rows)
        rest = Fault.for_the_rest(self.sources[rows[-1]], len(rows), column) if rows else []
        return rest + [
            Fault(
                source=self.sources[row],
                problem=problem if isinstance(problem, str) else problem(row),
                row=int(self.rows[row]),
                column=column,
                value=values[row] if values.dtype == object else None,
            )
            for row in rows[:MAX_FAULTS_OF_A_KIND]
        ]
