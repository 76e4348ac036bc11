"""A set of row changes is checked like an import, and stands or falls as one."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from domain.changes import ChangeKind, ChangeReport, RowChange, RowConflict
from domain.errors import Fault, InputError, PlenishError
from domain.suggestions import did_you_mean
from domain.tables import input_tables
from persistence.database import Connection, Database
from persistence.facts.trail import KeptRow, kept_rows, load_change, note_undone
from workers.actions.changing.asked import Asked
from workers.actions.importing import import_into
from workers.actions.importing.trail import MOST_ROWS_KEPT, Trail, default_cells, is_kept_whole
from workers.running.runs import Run

_ACTIONS = ("set", "add", "change", "delete")
_LONGEST_REASON = 2_000
_OF_LOTS = "Change {} cannot be undone, because that would change stock that is kept by lot. Count it again instead."


def change_rows(
    database: Database, today: date, changes: Sequence[RowChange], *, reason: str | None = None, dry_run: bool = False
) -> ChangeReport:
    """Raises InputError with every fault, whose `row` counts the changes from 1, or RowConflict."""
    with database.write() as connection:
        report = change_within(connection, today, changes, reason=reason, dry_run=dry_run)
        if dry_run:
            connection.rollback()
    return report


def change_within(
    connection: Connection,
    today: date,
    changes: Sequence[RowChange],
    *,
    reason: str | None = None,
    dry_run: bool = False,
    kind: ChangeKind = "edit",
) -> ChangeReport:
    """The same in the caller's exclusive write transaction, which must be rolled back after a refusal or a dry run."""
    if reason and (len(reason) > _LONGEST_REASON or "\0" in reason):
        raise PlenishError(f"The reason for a change is a text of at most {_LONGEST_REASON:,} characters.")
    faults: list[Fault] = []
    asked = [Asked.of(connection, input_tables()[name], rows, faults) for name, rows in _by_table(changes).items()]
    if faults:
        raise InputError(faults)
    if conflicts := [conflict for each in asked for conflict in each.conflicts(connection)]:
        raise RowConflict(conflicts)
    written = [part for each in asked for part in each.to_write()]
    removed = [part for each in asked for part in each.to_remove()]
    run, trail, notes = Run("change", today), Trail(connection, kind, reason, itemize=True), []
    if written or removed:
        notes = import_into(connection, run, written, removed=removed, creates=False, trail=trail).notes
        run.record(connection)
    return replace(trail.close(dry_run=dry_run), notes=notes)


def undo_change(
    database: Database, today: date, change: int, *, reason: str | None = None, dry_run: bool = False
) -> ChangeReport:
    """Puts the rows back as they were, as a change of its own. Raises RowConflict if one has changed since."""
    with database.write() as connection:
        if (record := load_change(connection, change)) is None:
            raise PlenishError(f"There is no change {change} on the audit trail.")
        rows = kept_rows(connection, change)
        if record.undone_by is not None:
            raise PlenishError(f"Change {change} has already been undone, by change {record.undone_by}.")
        if record.kind == "sync":
            raise PlenishError(f"Change {change} was read from the connected system. Take it back there.")
        if "lots" in record.counts:
            raise PlenishError(_OF_LOTS.format(change))
        if not is_kept_whole(record.counts, len(rows)):
            raise PlenishError(
                f"Change {change} cannot be undone, because its rows were not kept. "
                f"They are kept for edits, and for imports that change up to {MOST_ROWS_KEPT:,} rows."
            )
        reason = reason or f"Undid change {change}" + (f": {record.reason}"[:200] if record.reason else "")
        changes = [as_change(replace(row, before=row.after, after=row.before)) for row in rows]
        report = change_within(connection, today, changes, reason=reason, dry_run=dry_run, kind="undo")
        if "lots" in report.counts:
            raise PlenishError(_OF_LOTS.format(change))
        note_undone(connection, change, report.change)
        if dry_run:
            connection.rollback()
    return report


def as_change(row: KeptRow) -> RowChange:
    """What makes the row as it was `after`, provided that it is as it was `before`."""
    before, after = (None if cells is None else default_cells(row.table) | cells for cells in (row.before, row.after))
    if after is None:
        return RowChange(row.table, row.key, "delete", before)
    return RowChange(row.table, row.key | after, "add" if before is None else "change", before)


def _by_table(changes: Sequence[RowChange]) -> dict[str, dict[int, RowChange]]:
    tables: dict[str, dict[int, RowChange]] = defaultdict(dict)
    for number, change in enumerate(changes, 1):
        if change.table not in input_tables():
            raise PlenishError(f"There is no input table '{change.table}'.{did_you_mean(change.table, input_tables())}")
        if change.action not in _ACTIONS:
            raise PlenishError(f"The action of change {number} is '{change.action}'. Use {', '.join(_ACTIONS)}.")
        tables[change.table][number] = change
    return tables
