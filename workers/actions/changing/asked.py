"""Checks the changes that are asked of one table, and sets them beside the rows that it holds."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from domain.changes import Cells, RowChange, row_name
from domain.columns import Columns, pick, take
from domain.errors import Fault
from domain.suggestions import did_you_mean
from domain.tables import Table
from persistence.database import Connection
from persistence.facts.trail import last_change_of
from workers.actions.importing import Incoming
from workers.actions.importing.comparing import ORDER_TABLES, matching_rows
from workers.actions.importing.trail import cells_of, held_rows, own_cells
from workers.actions.linking.values import judged


@dataclass(frozen=True)
class Asked:
    table: Table
    changes: Sequence[RowChange]
    numbers: np.ndarray
    """Each one's place among all the changes, from 1."""
    columns: Columns
    """The rows as they are to be."""
    held: list[Cells | None]
    expected: list[Cells]

    @classmethod
    def of(
        cls, connection: Connection, table: Table, numbered: Mapping[int, RowChange], faults: list[Fault]
    ) -> "Asked":
        changes, numbers = list(numbered.values()), np.array(list(numbered))
        columns = _typed(table, [change.values for change in changes], numbers, faults)
        stored = held_rows(connection, table, columns)
        place = matching_rows(columns, stored, table.key)
        for name in table.columns.keys() - table.key:
            stays = (place >= 0) & np.array([name not in change.values for change in changes])
            columns[name] = np.where(stays, pick(stored[name], place), columns[name])
        found = iter(cells_of(table, take(stored, place[place >= 0])))
        held = [next(found) if row >= 0 else None for row in place.tolist()]
        expects = [change.expect or {} for change in changes]
        seen = cells_of(table, _typed(table, expects, numbers, faults)) if any(expects) else [{}] * len(changes)
        expected = [{n: row[n] for n in expect if n in row} for row, expect in zip(seen, expects, strict=True)]
        asked = cls(table, changes, numbers, columns, held, expected)
        faults += asked._gaps_and_repeats()
        return asked

    def conflicts(self, connection: Connection) -> Iterator[str]:
        told = 0
        for change, key, held, expected in zip(self.changes, self._keys(), self.held, self.expected, strict=True):
            if held is None:
                is_needed = change.action in ("change", "delete") or change.expect is not None
                news = "is not there, or no longer" if is_needed else ""
            elif change.action == "add":
                news = "is already there"
            else:
                moved = [name for name, seen in expected.items() if held[name] != seen]
                news = "; ".join(f"{n} is now {held[n] or 'empty'}, not {expected[n] or 'empty'}" for n in moved)
                news = news and f"has changed meanwhile: {news}"
            if news:
                told += 1
                author = self._author(connection, key, held) if told <= 10 else ""
                yield f"{row_name(self.table.name, key)} {news}.{author}"

    def to_write(self) -> list[Incoming]:
        """The rows that differ, in parts that each set the same fields."""
        shapes: dict[frozenset[str], list[int]] = defaultdict(list)
        for row, (change, held, cells) in enumerate(
            zip(self.changes, self.held, cells_of(self.table, self.columns), strict=True)
        ):
            if change.action == "delete":
                continue
            if held is None:  # a closed line of the same number may still be stored, and must take the defaults
                unsaid = {"ordered"} - change.values.keys() if self.table.name in ORDER_TABLES else set()
                shapes[frozenset(self.table.columns) - unsaid].append(row)
            elif fields := frozenset(name for name in cells if cells[name] != held[name]):
                shapes[fields | {*self.table.key}].append(row)
        return [self._part(fields, rows) for fields, rows in shapes.items()]

    def to_remove(self) -> list[Incoming]:
        rows = [row for row, change in enumerate(self.changes) if change.action == "delete"]
        return [self._part(frozenset(self.table.key), rows)] if rows else []

    def _part(self, given: frozenset[str], rows: list[int]) -> Incoming:
        sources, columns = np.full(len(rows), self.table.name, object), take(self.columns, np.array(rows))
        return Incoming(self.table, columns, given, sources, self.numbers[rows], np.ones(len(rows), bool))

    def _keys(self) -> list[Cells]:
        return cells_of(self.table, {name: self.columns[name] for name in self.table.key})

    def _gaps_and_repeats(self) -> Iterator[Fault]:
        first: dict[tuple[str, ...], int] = {}
        required = [name for name, column in self.table.columns.items() if column.required]
        for number, change, key, held in zip(self.numbers.tolist(), self.changes, self._keys(), self.held, strict=True):
            is_new = held is None and change.action in ("set", "add") and change.expect is None
            for name in required:
                if (is_new or name in key or name in change.values) and _is_empty(change.values.get(name)):
                    yield Fault(self.table.name, "is required", number, name)
            if (other := first.setdefault(tuple(key.values()), number)) != number:
                yield Fault(self.table.name, f"repeats the {', '.join(key)} of row {other}", number, next(iter(key)))

    def _author(self, connection: Connection, key: Cells, held: Cells | None) -> str:
        last = last_change_of(connection, self.table.name, key)
        if last is None or last[1] != own_cells(self.table, held):
            return ""
        change = last[0]
        return f" See change {change.change}, made by {change.actor or 'a program'} at {change.at:%Y-%m-%d %H:%M} UTC."


def _typed(table: Table, rows: Sequence[Mapping[str, Any]], numbers: np.ndarray, faults: list[Fault]) -> Columns:
    for number, row in zip(numbers.tolist(), rows, strict=True):
        for name, value in row.items():
            if name not in table.columns:
                faults.append(
                    Fault(table.name, f"is not a column here.{did_you_mean(name, table.columns)}", number, name)
                )
            elif isinstance(value, list | dict):
                faults.append(
                    Fault(table.name, "must be one value: a text, a number, true, false or null", number, name)
                )
    columns = {}
    for name, column in table.columns.items():
        values = [row.get(name) for row in rows]
        columns[name], problems = judged(column, values, None)
        faults += [
            Fault(table.name, problem, int(numbers[row]), name, str(values[row]))
            for row, problem in problems.items()
            if not _is_empty(values[row])
        ]
    return columns


def _is_empty(value: object) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())
