"""Changing single rows, and taking a change back."""

from collections.abc import Sequence
from dataclasses import replace

from domain.changes import ChangeReport, RowChange
from plenish.planner.session import Session


class Changing(Session):
    def change(
        self,
        changes: Sequence[RowChange],
        *,
        reason: str | None = None,
        dry_run: bool = False,
        plan_effect: bool = False,
    ) -> ChangeReport:
        """Adds, changes and deletes rows of any input tables, all or nothing, and records who did it and why.

        InputError lists every fault, and RowConflict the rows that are no longer as expected. With `plan_effect`
        the report also says how the plan changes. As after `load`, the stored plan follows at the next run.
        """
        from workers.actions.changing import change_rows

        if not plan_effect:
            return change_rows(self._database, self.today, changes, reason=reason, dry_run=dry_run)
        from workers.studies.plan_effect import try_changes

        tried = try_changes(self._database, self.today, changes)
        return tried if dry_run else replace(self.change(changes, reason=reason), effect=tried.effect)

    def undo(self, change: int, *, reason: str | None = None, dry_run: bool = False) -> ChangeReport:
        """Takes back an edit or a small import by its number. RowConflict names the rows that have changed since."""
        from workers.actions.changing import undo_change

        return undo_change(self._database, self.today, change, reason=reason, dry_run=dry_run)
