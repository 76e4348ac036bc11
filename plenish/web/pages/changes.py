"""Saving what was edited, who changed what, and undo."""

import json
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Form, HTTPException, Request, Response

from domain.changes import ChangeReport, RowDifference
from domain.errors import PlenishError
from plenish.api.changes import ChangeRequest
from plenish.cli.output import counted
from plenish.planner import Planner
from plenish.web.display import shown, url, words
from plenish.web.listing import Col, listing
from plenish.web.navigation import in_navigation
from plenish.web.page_wording import for_page
from plenish.web.rendering import redirect, render
from plenish.web.visit import CurrentPlanner, follow_change, reading
from workers.reports.workbench.history import page_of_history, recorded_change

router = APIRouter()
in_navigation("Data", "Changes", "/changes", 25, also=("/change",))

_KINDS = {"edit": "Edit", "import": "Import", "sync": "Connection", "undo": "Undo", "setup": "Setup", "event": "Event"}
_MOST_FIELDS = 5


@router.get("/changes")
def changes(
    request: Request, planner: CurrentPlanner, view: Literal["all", "edits", "events"] = "all", item: str = ""
) -> Response:
    columns = [
        Col("change", "No.", _number, lambda row: url("/change", number=row["change"]), sortable=False),
        Col("at", "When", sortable=False),
        Col("actor", "Who", lambda actor: actor or "a program", sortable=False),
        Col("kind", "How", _KINDS.__getitem__, sortable=False, minor=True),
        Col("what", write=_what, sortable=False, wraps=True),
        Col("reason", "Why", sortable=False, wraps=True),
        Col("status", "", tone=lambda _: "warn", sortable=False),
    ]
    with reading(planner) as connection:
        log = listing(request, lambda window: page_of_history(connection, window, view, item or None), columns)
    for row in (row for row in log.rows if row["kind"] == "event" and row["reason"]):
        row["reason"] = for_page(row["reason"])
    return render(request, "changes/list.html", log=log, view=view, item=item)


@router.get("/change")
def change(request: Request, planner: CurrentPlanner, number: int) -> Response:
    with reading(planner) as connection:
        if (found := recorded_change(connection, number)) is None:
            raise HTTPException(404, f"There is no change {number} on the audit trail.")
    return render(request, "changes/change.html", record=found[0], report=found[1], kind=_KINDS[found[0].kind])


@router.post("/changes")
def save(request: Request, planner: CurrentPlanner, asked: ChangeRequest) -> Response:
    """For editing.js."""
    report = planner.change(asked.rows, reason=asked.reason, dry_run=asked.dry_run, plan_effect=asked.dry_run)
    return answer_to_script(request, planner, report)


def answer_to_script(request: Request, planner: Planner, report: ChangeReport) -> Response:
    """A dry run is answered with its effect on the plan."""
    if report.effect:
        return render(request, "changes/preview.html", report=report)
    response = after_change(planner, "/", report)
    response.status_code = 200  # the script goes on by itself, and the next page shows the notice
    return response


@router.post("/change/undo")
def undo(planner: CurrentPlanner, number: Annotated[int, Form()]) -> Response:
    return after_change(planner, "/changes", planner.undo(number), f"Undid change {number}")


def after_change(planner: Planner, address: str, report: ChangeReport, done: str = "Saved") -> Response:
    """Plans again, and leads to a page that says what was stored."""
    if report.change is None:
        return redirect(address, "Nothing was changed.", warning=True)
    told = [f"{done}, as change {report.change}: {_counted(report.counts)}.", *report.notes]
    try:
        follow_change(planner)
    except PlenishError as error:
        told.append(str(error))
    return redirect(address, "\n".join(told), warning=len(told) > 1)


def _number(number: int | None) -> str:
    return "" if number is None else str(number)


def _what(what: Any) -> str:
    """The text of an event, a change's few rows, or its counts."""
    if isinstance(what, str):
        return _event(what)
    return "\n".join(map(_row, what)) if isinstance(what, list) else _counted(what)


def _row(row: RowDifference) -> str:
    if row.action == "changed":
        fields = [f"{words(name)} {row.before[name] or 'empty'} → {row.after[name] or 'empty'}" for name in row.after]
    else:
        fields = [row.action, *(f"{words(name)} {value}" for name, value in (row.after or row.before).items())]
    rest = [f"and {len(fields) - _MOST_FIELDS} more"] * (len(fields) > _MOST_FIELDS)
    return f"{words(row.table)} {', '.join(filter(None, row.key.values()))}: {', '.join(fields[:_MOST_FIELDS] + rest)}"


def _counted(counts: dict[str, dict[str, int]]) -> str:
    return "; ".join(
        f"{', '.join(f'''{counted(count, 'row')} {action}''' for action, count in actions.items())} in {words(table)}"
        for table, actions in counts.items()
    )


def _event(content: str) -> str:
    try:
        fields = dict(json.loads(content))
    except (ValueError, TypeError):
        return content[:200]
    told = (
        f"{words(name)} {shown(value)}"
        for name, value in fields.items()
        if value is not None and name not in ("id", "type", "at")
    )
    return f"{words(fields.get('type'))}: {', '.join(told)}"[:400]
