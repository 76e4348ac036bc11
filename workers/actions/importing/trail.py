"""Reads the rows that a write may touch before and after it, and puts the difference on the audit trail."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache

import numpy as np

from domain.changes import Action, Cells, ChangeKind, ChangeReport, RowDifference
from domain.column_values import as_column, as_texts
from domain.columns import Columns, row_count, stack, take
from domain.tables import Table, input_tables
from persistence.database import Connection
from persistence.facts.inputs import has_more_rows, read_input, read_input_near
from persistence.facts.lots import load_lots
from persistence.facts.trail import KeptRow, record_change
from workers.actions.importing.comparing import COUNTED_TABLES, ORDER_TABLES, differ, matching_rows

MOST_ROWS_KEPT = 2_000
"""Of one import. Beyond them only its counts are kept, and it cannot be undone."""
_MOST_ROWS_COMPARED = 5_000
_ROWS_SHOWN = 100


@dataclass(frozen=True)
class Difference:
    """Of one table. The two `changed` ones have the same keys, row by row."""

    table: Table
    added: Columns
    changed_from: Columns
    changed_to: Columns
    removed: Columns

    @classmethod
    def between(cls, table: Table, before: Columns, after: Columns) -> "Difference":
        if not row_count(before):
            return cls(table, after, before, before, before)
        place = matching_rows(after, before, table.key)
        old, new = take(before, place[place >= 0]), take(after, place >= 0)
        changed, gone = differ(old, new, table.columns), np.ones(row_count(before), bool)
        gone[place[place >= 0]] = False
        return cls(table, take(after, place < 0), take(old, changed), take(new, changed), take(before, gone))

    def __len__(self) -> int:
        return sum(self.counts.values())

    @property
    def counts(self) -> dict[str, int]:
        parts = {"added": self.added, "changed": self.changed_to, _removal(self.table.name): self.removed}
        return {action: row_count(rows) for action, rows in parts.items() if row_count(rows)}

    def rows(self, most: int | None = None) -> Iterator[KeptRow]:
        """Up to `most` of each action."""
        added, old, new, removed = (
            cells_of(self.table, take(part, slice(most)))
            for part in (self.added, self.changed_from, self.changed_to, self.removed)
        )
        pairs = [*((None, row) for row in added), *zip(old, new, strict=True), *((row, None) for row in removed)]
        for before, after in pairs:
            key = {name: (after or before or {})[name] for name in self.table.key}
            yield KeptRow(self.table.name, key, own_cells(self.table, before), own_cells(self.table, after))


@dataclass
class Trail:
    """Of one transaction."""

    connection: Connection
    kind: ChangeKind
    reason: str | None = None
    itemize: bool = False
    """Compare the rows of a table however many are written."""
    _watched: dict[str, tuple[Columns | None, Columns]] = field(default_factory=dict)
    _unwatched: Counter[str] = field(default_factory=Counter)
    _lots: Columns | None = None

    def watch(self, written: Sequence[tuple[str, Columns]], replaced: Collection[str]) -> None:
        """Call it once, before anything is written, with the keys of the rows by table."""
        parts = defaultdict(list)
        for name, columns in written:
            parts[name].append({column: columns[column] for column in input_tables()[name].key})
        for name, keys in parts.items():
            table, count, is_whole = input_tables()[name], sum(map(row_count, keys)), name in replaced
            # A sync may run every few minutes, and its source keeps the record of stock, sales and orders.
            is_routine = self.kind == "sync" and name in (*COUNTED_TABLES, "history") and count > 0
            if not self.itemize and (
                is_routine
                or count > _MOST_ROWS_COMPARED
                or (is_whole and has_more_rows(self.connection, table, _MOST_ROWS_COMPARED))
            ):
                self._unwatched[name] = count
            elif count or is_whole:
                near = None if is_whole else stack(keys)
                self._watched[name] = near, held_rows(self.connection, table, near)
        if "stock" in self._watched:
            self._lots = load_lots(self.connection)

    def close(self, *, dry_run: bool = False) -> ChangeReport:
        """Call it once everything is written."""
        found = [
            Difference.between(table, watched[1], held_rows(self.connection, table, watched[0]))
            for name, table in input_tables().items()
            if (watched := self._watched.get(name))
        ]
        found = [difference for difference in found if len(difference)]
        counts = {each.table.name: each.counts for each in found}
        counts |= {name: {"written": count} for name, count in self._unwatched.items()}
        if self._lots is not None and (moved := _differing_lots(self._lots, load_lots(self.connection))):
            counts["lots"] = {"written": moved}  # a balance alone would not bring their numbers and dates back
        is_bulk = self.kind in ("import", "sync")
        kept = _within_limit(found) if is_bulk else found
        rows = [row for difference in kept for row in difference.rows()]
        number = (
            record_change(self.connection, self.kind, self.reason, counts, rows) if counts and not dry_run else None
        )
        shown = [row for each in found if self.itemize for row in each.rows(_ROWS_SHOWN)] if is_bulk else rows
        return ChangeReport(number, counts, list(map(as_difference, shown)), is_kept_whole(counts, len(rows)))


def is_kept_whole(counts: Mapping[str, Mapping[str, int]], kept: int) -> bool:
    every = [count for table in counts.values() for count in table.items()]
    return 0 < kept == sum(count for _, count in every) and all(action != "written" for action, _ in every)


def held_rows(connection: Connection, table: Table, near: Columns | None = None) -> Columns:
    """All, or at least those with these keys. A balance of 0 is as good as none."""
    rows = read_input(connection, table) if near is None else read_input_near(connection, table, near)
    return take(rows, rows["quantity"] != 0) if table.name == "stock" else rows


def cells_of(table: Table, columns: Columns) -> list[Cells]:
    if not row_count(columns):
        return []
    written = {name: as_texts(table.columns[name].kind, values).tolist() for name, values in columns.items()}
    return [dict(zip(written, row, strict=True)) for row in zip(*written.values(), strict=True)]


@cache
def default_cells(table: str) -> Cells:
    """Of the columns outside the key."""
    described = input_tables()[table]
    defaults = {name: as_column(c, [c.default]) for name, c in described.columns.items() if not c.is_key}
    return cells_of(described, defaults)[0] if defaults else {}


def own_cells(table: Table, row: Cells | None) -> Cells | None:
    """Those that are not at their default."""
    return row and {name: row[name] for name, usual in default_cells(table.name).items() if row[name] != usual}


def as_difference(row: KeptRow) -> RowDifference:
    if row.before is None or row.after is None:
        action: Action = "added" if row.before is None else _removal(row.table)
        return RowDifference(row.table, action, row.key, row.before or {}, row.after or {})
    before, after = (default_cells(row.table) | cells for cells in (row.before, row.after))
    names = [name for name in before if before[name] != after[name]]
    return RowDifference(row.table, "changed", row.key, {n: before[n] for n in names}, {n: after[n] for n in names})


def _removal(table: str) -> Action:
    return "closed" if table in ORDER_TABLES else "zeroed" if table == "stock" else "deleted"


def _differing_lots(before: Columns, after: Columns) -> int:
    key = [name for name in before if name != "quantity"]
    is_new, is_gone = (matching_rows(after, before, list(before)) < 0), matching_rows(before, after, key) < 0
    return int(is_new.sum() + is_gone.sum())


def _within_limit(found: Sequence[Difference]) -> list[Difference]:
    """The tables with the fewest changes first, so that a new lead time is not lost behind a day's sales."""
    by_size = sorted(found, key=len)
    totals = np.cumsum([len(difference) for difference in by_size])
    names = {each.table.name for each, total in zip(by_size, totals, strict=True) if total <= MOST_ROWS_KEPT}
    return [difference for difference in found if difference.table.name in names]
