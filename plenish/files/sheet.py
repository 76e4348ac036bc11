"""A table's worth of cells as a file holds them, before anything is known about their meaning."""

import itertools
import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, time, timedelta
from decimal import Decimal
from functools import lru_cache
from typing import Literal

import numpy as np

from domain.errors import MAX_FAULTS_OF_A_KIND, Fault
from domain.limits import MAX_COLUMNS, MAX_ROWS

_MOST_NAMED = 12
_PADDING = " \t\r\n\v\f\0"
_INVISIBLE = {0xA0: " ", 0x202F: " ", 0x200B: None, 0xFEFF: None, 0x200E: None, 0x200F: None}


class Unreadable(Exception):
    """A whole file or sheet cannot be read. The message is the predicate of a sentence about it."""

    def __init__(self, problem: str, row: int | None = None) -> None:
        super().__init__(problem)
        self.row = row


@dataclass
class Findings:
    """What is wrong with the input, and what was guessed or passed over."""

    faults: list[Fault] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    cautions: int = 0
    """How many of the notes, at their head, tell of something that changes the plan."""

    def note(self, source: str, text: str) -> None:
        self.notes.append(f"{source}: {text}")

    def caution(self, source: str, text: str) -> None:
        self.notes.insert(self.cautions, f"{source}: {text}")
        self.cautions += 1


class Typed(str):
    """The text of a cell that held a number, so that its decimal point is beyond doubt."""

    __slots__ = ()


@dataclass(frozen=True)
class Cells:
    """One column. Each text is kept once, however many rows hold it, and so is judged once."""

    texts: list[str]
    place: np.ndarray
    """Each row's place in `texts`."""

    @classmethod
    def of(cls, values: Iterable[str]) -> "Cells":
        seen: dict[tuple[str, type], int] = {}
        place = np.array([seen.setdefault((value, type(value)), len(seen)) for value in values], np.int32)
        return cls([text for text, _ in seen], place)

    @classmethod
    def joined(cls, parts: Sequence["Cells"]) -> "Cells":
        """The parts, one below the other."""
        whole, start, places = cls.of(text for part in parts for text in part.texts), 0, []
        for part in parts:
            places.append(whole.place[start : start + len(part.texts)][part.place])
            start += len(part.texts)
        return cls(whole.texts, np.concatenate(places))

    @classmethod
    def repeating(cls, text: str, count: int) -> "Cells":
        return cls([text], np.zeros(count, np.int32))

    @classmethod
    def counting(cls, keys: Iterable[Hashable]) -> "Cells":
        """1 for the first row of each key, 2 for its second, and so on."""
        seen = defaultdict[Hashable, Iterator[int]](lambda: itertools.count(1))
        return cls.of(str(next(seen[key])) for key in keys)

    def __getitem__(self, row: int) -> str:
        return self.texts[self.place[row]]

    def rewritten(self, texts: list[str]) -> "Cells":
        """With a new text in the place of each; those that have become equal are merged."""
        if texts == self.texts:
            return self
        merged = Cells.of(texts)
        return Cells(merged.texts, merged.place[self.place])

    def tidied(self) -> "Cells":
        joined = "".join(self.texts)
        if joined.isascii() and not any(sign in joined for sign in _PADDING):
            return self
        if joined.isascii():
            return self.rewritten([text.strip(_PADDING) if type(text) is str else text for text in self.texts])
        return self.rewritten([tidy(text) if type(text) is str else text for text in self.texts])

    def only(self, rows: np.ndarray) -> "Cells":
        """Texts that no kept row holds are dropped, so that they have no say in the column's format."""
        place = self.place[rows]
        used = np.bincount(place, minlength=len(self.texts)) > 0
        texts = self.texts if used.all() else [self.texts[number] for number in np.flatnonzero(used).tolist()]
        return Cells(texts, (np.cumsum(used, dtype=np.int32) - 1)[place])

    def put(self, rows: np.ndarray, other: "Cells") -> "Cells":
        """With the other column's text in these rows."""
        if not rows.any():
            return self
        return Cells.joined([self, other]).only(np.arange(len(rows)) + rows * len(rows))

    def put_text(self, rows: np.ndarray, text: str) -> "Cells":
        return self.put(rows, Cells.repeating(text, len(rows)))

    def filled_down(self, starts: np.ndarray) -> "Cells":
        """Each empty cell takes the text of the nearest starting row above it."""
        above = np.maximum.accumulate(np.where(starts, np.arange(len(starts)), -1))
        return self.only(np.where(self.blank() & (above >= 0), above, np.arange(len(starts))))

    def codes(self) -> "Cells":
        """With 7 as a number and 7 as text made one."""
        merged = Cells.of(map(str, self.texts))
        return Cells(merged.texts, merged.place[self.place])

    def where(self, test: Callable[[str], object]) -> np.ndarray:
        return np.fromiter(map(bool, map(test, self.texts)), bool, len(self.texts))[self.place]

    def blank(self) -> np.ndarray:
        return self.place == (self.texts.index("") if "" in self.texts else -1)


@dataclass(frozen=True)
class Sheet:
    source: str
    """What messages call it."""
    file: str
    name: str
    """The name of the sheet, or of a text file without its endings."""
    origin: Literal["commas", "text", "workbook", "frame"]
    header: list[str]
    cells: list[Cells]
    rows: np.ndarray
    """The row numbers that the user sees."""
    ragged: dict[int, int] = field(default_factory=dict)
    """The number of cells in each row, by its number, that has too few or too many."""
    title: str = ""
    """What stands above the header."""

    def place_of(self, header: str) -> int | None:
        name = squeezed(header)
        return next((place for place, own in enumerate(self.header) if squeezed(own) == name), None)

    def with_column(self, header: str, cells: Cells) -> "Sheet":
        """In the place of the column of that name, or else after the last."""
        if (place := self.place_of(header)) is None:
            return replace(self, header=[*self.header, header], cells=[*self.cells, cells])
        return replace(self, cells=[*self.cells[:place], cells, *self.cells[place + 1 :]])

    def only(self, rows: np.ndarray) -> "Sheet":
        dropped = set(self.rows[~rows].tolist()) if self.ragged else ()
        ragged = {row: count for row, count in self.ragged.items() if row not in dropped}
        return replace(self, cells=[cells.only(rows) for cells in self.cells], rows=self.rows[rows], ragged=ragged)

    def is_ragged(self) -> np.ndarray:
        return np.isin(self.rows, list(self.ragged)) if self.ragged else np.zeros(len(self.rows), bool)

    def ragged_faults(self) -> list[Fault]:
        rows = list(self.ragged)
        faults = [Fault(self.source, self.ragged_problem(row), row) for row in rows[:MAX_FAULTS_OF_A_KIND]]
        return faults + Fault.for_the_rest(self.source, len(rows))

    def ragged_problem(self, row: int) -> str:
        count, width = self.ragged[row], len(self.header)
        mend = "Put quotes around a value that holds the separator" if count > width else "Add the missing ones"
        return f"has {count} cell{'s' * (count != 1)}, but the header has {width}. {mend}"


def cell_text(value: object) -> str:
    """Of a value in a workbook or a frame."""
    if isinstance(value, str):
        return str(value)
    if isinstance(value, float):
        return Typed(int(value) if value.is_integer() else f"{value:.15g}")
    if isinstance(value, int | Decimal | np.number) and not isinstance(value, bool):
        return Typed(value)
    if isinstance(value, datetime) and value.time() == time.min and value.tzinfo is None:
        return value.date().isoformat()
    if isinstance(value, timedelta) and not value.seconds:
        return f"{value.days} days"
    return "" if value is None else str(value)


def tidy(text: str) -> str:
    """Without padding and invisible marks, and with accents composed, so that what looks alike is alike."""
    return unicodedata.normalize("NFC", text.translate(_INVISIBLE)).strip().strip(_PADDING)


@lru_cache(20_000)
def squeezed(name: str) -> str:
    """A name without what people write in different ways: case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", name).casefold())


def check_size(rows: int, columns: int, max_cells: int) -> None:
    for count, limit, what in (
        (rows, MAX_ROWS, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (rows * columns, max_cells, "cells"),
    ):
        if count > limit:
            raise Unreadable(f"has more than {limit:,} {what}, which is the limit. Split it, or delete what is unused")


def some_of(things: Sequence[object]) -> str:
    more = f" and {len(things) - _MOST_NAMED:,} more" if len(things) > _MOST_NAMED else ""
    return ", ".join(str(thing)[:60] for thing in things[:_MOST_NAMED]) + more


def rows_counted(count: int | np.integer) -> str:
    return f"{count:,} row{'s' * int(count != 1)}"
