"""The audit trail."""

from datetime import datetime

from domain.tables import Result


class Change(Result):
    """Each edit, import and undo: who made it, when and why."""

    table = "changes"

    change: int
    at: datetime
    actor: str | None
    kind: str
    """edit, import, sync, undo, or setup for access and kept matchings."""
    reason: str | None
    counts: str
    """By table, the rows added, changed, deleted, closed and zeroed, as JSON."""
    undone_by: int | None
    """The change that took it back."""


class ChangedRow(Result):
    """The rows of each change, before and after. Those of a large import are not kept."""

    table = "changed_rows"

    change: int
    position: int
    table_name: str
    item: str | None
    """The item that the row is about. Of a bill line, the parent."""
    row_key: str
    """The row's key, as JSON."""
    before: str | None
    """Its fields that were not at their default, as JSON. Empty: there was no such row."""
    after: str | None
    """The same afterwards."""
