"""What-if copies of the company."""

from contextlib import ExitStack
from dataclasses import dataclass, replace
from datetime import date
from typing import TYPE_CHECKING, Self

from domain.changes import ChangeReport
from domain.errors import PlenishError
from plenish.planner.changing import Changing
from plenish.planner.tables import Tables
from workers.actions import scenarios
from workers.actions.scenarios import Scenario

if TYPE_CHECKING:
    import pandas as pd

    from workers.studies.aggregate.figures import PlanFigures


@dataclass(frozen=True)
class Comparison:
    """Two plans side by side. A change is the scenario's figure less the base's."""

    scenario: str
    base: str | None
    """None: the live company."""
    totals: "pd.DataFrame"
    """measure, base, scenario, change"""
    resources: "pd.DataFrame"
    """By resource: load_hours, capacity_hours and overloaded_weeks in the scenario, each with its `_change`."""
    skus: "pd.DataFrame"
    """The SKUs that differ, the largest change of cost first: the quantity and cost of their planned orders,
    mean_stock, days_late and days_short, each with its `_change`."""
    notes: list[str]


class Scenarios(Tables, Changing):
    def create_scenario(self, name: str, *, description: str | None = None, base: str | None = None) -> Scenario:
        """Copies the company as it stands, plan included, or copies the scenario `base`."""
        self._begin("copy")
        return scenarios.create_scenario(self._database, name, description, base)

    def scenarios(self) -> list[Scenario]:
        """All scenarios, by name."""
        return scenarios.list_scenarios(self._database)

    def scenario(self, name: str) -> Self:
        """A planner for the scenario. It runs its jobs in this process, and never uses a broker. Close it after use."""
        return self._opened(scenarios.scenario_location(self._database, name), self._options.today)

    def drop_scenario(self, name: str) -> None:
        """Deletes the scenario and all its data."""
        scenarios.drop_scenario(self._database, name)

    def compare_scenario(self, name: str, *, base: str | None = None, live: bool = False) -> Comparison:
        """The cost, stock, lateness and load of a scenario's stored plan, against the live plan or scenario `base`.

        What it was copied from counts as it stood then, planned for the same day, so that later changes there do not
        pass for the scenario's. With `live`, it counts as it stands now.
        """
        from workers.studies.plan_effect import side_by_side

        new = self._figures(name)
        is_source = not live and any((each.name, each.base) == (name, base) for each in self.scenarios())
        origin = scenarios.origin_location(self._database, name) if is_source else None
        if origin:
            with self._opened(origin, new.today) as then:
                then._planned_today()
                old = then._figures(None)
        else:
            old = self._figures(base)
        notes = [f"{label}: {note}" for label, plan in ((base or "Live", old), (name, new)) for note in plan.notes]
        if is_source and not origin:
            notes.append(f"What {name} was copied from was not kept, so the comparison holds what has changed since.")
        if (old.today, old.horizon_days) != (new.today, new.horizon_days):
            notes.append(
                f"The plans cover different days: {old.horizon_days} from {old.today},"
                f" and {new.horizon_days} from {new.today} in {name}."
            )
        return Comparison(name, base, *side_by_side(old, new), notes)

    def apply_scenario(self, name: str, *, reason: str | None = None, dry_run: bool = False) -> ChangeReport:
        """Makes in the live company, as one change, what was changed in the scenario since it was copied.

        Master data, settings, forecasts and firm orders are applied; stock, history and real orders are not.
        RowConflict names the fields that have meanwhile been given another value in the live company too.
        """
        from workers.actions.changing.from_scenario import scenario_changes

        if (origin := scenarios.origin_location(self._database, name)) is None:
            raise PlenishError(f"What {name} was copied from was not kept, so its own changes cannot be told apart.")
        with self._opened(origin, None) as then, self.scenario(name) as copy, ExitStack() as reading:
            snapshots = (reading.enter_context(each._database.read()) for each in (then, copy, self))
            changes, notes = scenario_changes(*snapshots)
        if base := next(each.base for each in self.scenarios() if each.name == name):
            notes.append(f"{name} is a copy of {base}. What it took over from there is applied only with {base}.")
        report = self.change(changes, reason=reason or f"Applied the scenario {name}", dry_run=dry_run)
        return replace(report, notes=[*notes, *report.notes])

    def _opened(self, location: str, today: date | None) -> Self:
        return type(self)(location, broker="", today=today, progress=self._progress, actor=self._database.actor)

    def _figures(self, scenario: str | None) -> "PlanFigures":
        from workers.studies.aggregate.figures import plan_figures
        from workers.studies.outlook import Outlook

        if scenario is not None:
            with self.scenario(scenario) as planner:
                return planner._figures(None)
        with self._database.read() as connection:
            return plan_figures(Outlook(connection))
