"""The changes that would make in one company the decisions that were made in a scenario of it."""

from collections.abc import Iterator

from domain.changes import Cells, RowChange
from domain.columns import stack
from domain.tables import Table, input_tables
from persistence.database import Connection
from persistence.facts.trail import KeptRow
from workers.actions.changing.job import as_change
from workers.actions.importing.comparing import COUNTED_TABLES
from workers.actions.importing.trail import Difference, cells_of, held_rows

_THE_PAST = ("history", "past_deliveries", "measurements")


def scenario_changes(origin: Connection, scenario: Connection, target: Connection) -> tuple[list[RowChange], list[str]]:
    """With notes on what is left out. What happened in a scenario did not really happen, so only decisions count."""
    changes: list[RowChange] = []
    supposed = {}
    for name, table in input_tables().items():
        if name in _THE_PAST:
            continue
        found = Difference.between(table, held_rows(origin, table), held_rows(scenario, table))
        rows = [row for row in found.rows() if name not in COUNTED_TABLES or _is_firm(row)]
        if left_out := len(found) - len(rows):
            supposed[name] = left_out
        if rows:
            held = cells_of(table, held_rows(target, table, stack([found.added, found.changed_to, found.removed])))
            changes += _still_to_make(table, rows, {tuple(row[key] for key in table.key): row for row in held})
    counts = ", ".join(f"{count:,} in {name}" for name, count in supposed.items())
    note = f"Stock, customer orders, released orders and history stay in the scenario. Rows left out: {counts}."
    return changes, [note] if supposed else []


def _is_firm(row: KeptRow) -> bool:
    return all(cells.get("firm") == "true" for cells in (row.before, row.after) if cells is not None)


def _still_to_make(table: Table, rows: list[KeptRow], held: dict[tuple[str, ...], Cells]) -> Iterator[RowChange]:
    """Of a changed row, only the fields that differ: what was meanwhile done to its others stays."""
    for row in rows:
        change, now = as_change(row), held.get(tuple(row.key.values()))
        if change.action == "change" and (before := change.expect):
            fields = [name for name in before if before[name] != change.values[name]]
            fields = [name for name in fields if now is None or now[name] != change.values[name]]
            if fields:
                values = row.key | {name: change.values[name] for name in fields}
                yield RowChange(table.name, values, "change", {name: before[name] for name in fields})
        elif now != (None if change.action == "delete" else change.values):
            yield change
