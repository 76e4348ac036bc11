"""Changing single rows, and taking a change back."""

from collections.abc import Sequence
from dataclasses import replace

from domain.changes import ChangeReport, RowChange
from domain.views.forecast import ForecastEdit, Period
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

    def adjust_forecast(
        self,
        edits: Sequence[ForecastEdit],
        *,
        by: Period = "month",
        reason: str | None = None,
        dry_run: bool = False,
        plan_effect: bool = False,
    ) -> ChangeReport:
        """Sets or changes the forecast of families, items and locations, as one `change`.

        A sum is spread over its SKUs in proportion to their forecasts. A month's figure replaces those of its weeks.
        """
        from workers.actions.forecasting.edits import adjust_forecast, forecast_changes

        effect = None
        if plan_effect:
            with self._database.read() as connection:
                changes = forecast_changes(connection, edits, by)
            effect = self.change(changes, dry_run=True, plan_effect=True).effect
        report = adjust_forecast(self._database, self.today, edits, by, reason=reason, dry_run=dry_run)
        return replace(report, effect=effect)

    def undo(self, change: int, *, reason: str | None = None, dry_run: bool = False) -> ChangeReport:
        """Takes back an edit or a small import by its number. RowConflict names the rows that have changed since."""
        from workers.actions.changing import undo_change

        return undo_change(self._database, self.today, change, reason=reason, dry_run=dry_run)
