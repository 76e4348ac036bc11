"""Who changed what: the audit trail and the event log as one list."""

import json
from collections import defaultdict
from dataclasses import replace
from typing import Any, Literal

from domain.changes import ChangeReport
from domain.selection import Page, Window
from persistence.database import Connection
from persistence.facts.trail import ChangeRecord, KeptRow, kept_rows, load_change
from persistence.workbench.history import latest_changes, latest_events, rows_of_changes
from workers.actions.importing.trail import as_difference, is_kept_whole

_MOST_ROWS_TOLD = 3


def page_of_history(
    connection: Connection, window: Window, view: Literal["all", "edits", "events"], item: str | None
) -> Page:
    """`what` is an event's text, the rows of a small change, or the counts of a larger one."""
    each, nothing = replace(window, offset=0, limit=window.offset + window.limit), Page([], 0)
    if view != "all":
        each, window = window, replace(window, offset=0)
    changes = nothing if view == "events" else latest_changes(connection, each, item)
    events = nothing if view == "edits" else latest_events(connection, each, item)
    rows = sorted([*changes.rows, *events.rows], key=lambda row: row["at"], reverse=True)
    rows = rows[window.offset : window.offset + window.limit]
    small = [row["change"] for row in rows if row.get("kept") and (item or row["kept"] <= _MOST_ROWS_TOLD)]
    told = defaultdict(list)
    for row in rows_of_changes(connection, small, item):
        told[row["change"]].append(as_difference(KeptRow.stored(row)))
    listed = [_change(row, told[row["change"]]) if "change" in row else _event(row) for row in rows]
    return Page(listed, changes.total + events.total)


def recorded_change(connection: Connection, change: int) -> tuple[ChangeRecord, ChangeReport] | None:
    if (record := load_change(connection, change)) is None:
        return None
    rows = kept_rows(connection, change)
    can_undo = _can_undo(vars(record), record.counts, len(rows))
    return record, ChangeReport(change, record.counts, list(map(as_difference, rows)), can_undo)


def _can_undo(change: dict[str, Any], counts: dict[str, dict[str, int]], kept: int) -> bool:
    return change["undone_by"] is None and change["kind"] != "sync" and is_kept_whole(counts, kept)


def _change(row: dict[str, Any], told: list[Any]) -> dict[str, Any]:
    counts = json.loads(row["counts"])
    is_short = 0 < len(told) <= _MOST_ROWS_TOLD and is_kept_whole(counts, row["kept"])
    status = "undone" if row["undone_by"] else None
    return row | {
        "what": told if is_short else counts,
        "status": status,
        "can_undo": _can_undo(row, counts, row["kept"] or 0),
    }


def _event(row: dict[str, Any]) -> dict[str, Any]:
    status = None if row["status"] == "applied" else row["status"]
    return row | {"change": None, "kind": "event", "what": row["content"], "status": status, "can_undo": False}
