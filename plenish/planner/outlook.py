"""The stored plan as the analyses that start from it read it."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from domain.changes import ChangeReport
from domain.errors import PlenishError
from engine.solvers import DEFAULT_TIME_LIMIT
from plenish.planner.changing import Changing
from plenish.planner.tables import Tables

if TYPE_CHECKING:
    from workers.studies.next_step import NextStep
    from workers.studies.outlook import Outlook


class Outlooks(Tables, Changing):
    @contextmanager
    def _outlook(self, time_limit: float = DEFAULT_TIME_LIMIT, *, current: bool = False) -> Iterator["Outlook"]:
        """A study that is to change the plan asks for the `current` one, so that it counts all earlier changes."""
        from workers.studies.outlook import Outlook

        if not 0 < time_limit < float("inf"):
            raise PlenishError("time_limit must be above 0 seconds.")
        if current:
            self._planned_today()
        self._begin("load")
        with self._database.read() as connection:
            yield Outlook(connection)

    def _take(self, step: "NextStep | None", apply: bool, preview: bool) -> ChangeReport | None:
        """The one way from a study to the plan. A `preview` alone plans the step in a trial, and changes nothing."""
        from workers.studies.next_step import numbered

        if step is None or not (apply or preview):
            return None
        changes = numbered(self._database, self.today, step)
        report = self.change(changes, reason=step.reason, dry_run=not apply, plan_effect=preview)
        if apply:
            self._react()
        return report
