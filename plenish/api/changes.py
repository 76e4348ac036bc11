"""Changing single rows, and taking a change back."""

from typing import Any, Literal

from domain.changes import ChangeReport, RowChange
from domain.fields import Text
from plenish.api.routing import Fields, api_router, as_json
from plenish.web.visit import CurrentPlanner

router = api_router("changes")


class RowRequest(Fields):
    table: str
    values: dict[str, Any]
    """The row's key, and the fields to set. A field left out keeps its value, and null gives it its default."""
    action: Literal["set", "add", "change", "delete"] = "set"
    """`set` adds the row or changes it."""
    expect: dict[str, Any] | None = None
    """Fields as they were last read. If one differs now, the answer is 409 and nothing is changed."""


class UndoRequest(Fields):
    reason: Text | None = None
    """It goes on the audit trail."""
    dry_run: bool = False


class ChangeRequest(UndoRequest):
    changes: list[RowRequest]
    plan_effect: bool = False
    """Also say how the plan changes."""

    @property
    def rows(self) -> list[RowChange]:
        return [RowChange(**dict(row)) for row in self.changes]


@router.post("/changes")
@as_json
def change_rows(planner: CurrentPlanner, asked: ChangeRequest) -> ChangeReport:
    """Adds, changes and deletes rows of any input tables, all or nothing, with a record on the audit trail."""
    return planner.change(asked.rows, reason=asked.reason, dry_run=asked.dry_run, plan_effect=asked.plan_effect)


@router.post("/changes/{change}/undo")
@as_json
def undo_change(planner: CurrentPlanner, change: int, asked: UndoRequest) -> ChangeReport:
    """Takes back an edit or a small import. The answer is 409 if one of its rows has changed since."""
    return planner.undo(change, reason=asked.reason, dry_run=asked.dry_run)
