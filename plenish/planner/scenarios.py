"""What-if copies of the company."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Self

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


class Scenarios(Tables):
    def create_scenario(self, name: str, *, description: str | None = None, base: str | None = None) -> Scenario:
        """Copies the company as it stands, plan included, or copies the scenario `base`."""
        self._begin("copy")
        return scenarios.create_scenario(self._database, name, description, base)

    def scenarios(self) -> list[Scenario]:
        """All scenarios, by name."""
        return scenarios.list_scenarios(self._database)

    def scenario(self, name: str) -> Self:
        """A planner for the scenario. It runs its jobs in this process, and never uses a broker. Close it after use."""
        location = scenarios.scenario_location(self._database, name)
        today, actor = self._options.today, self._database.actor
        return type(self)(location, broker="", today=today, progress=self._progress, actor=actor)

    def drop_scenario(self, name: str) -> None:
        """Deletes the scenario and all its data."""
        scenarios.drop_scenario(self._database, name)

    def compare_scenario(self, name: str, *, base: str | None = None) -> Comparison:
        """The cost, stock, lateness and load of a scenario's stored plan, against the live plan or scenario `base`."""
        from workers.studies.plan_effect import side_by_side

        new, old = self._figures(name), self._figures(base)
        notes = [f"{label}: {note}" for label, plan in ((base or "Live", old), (name, new)) for note in plan.notes]
        if (old.today, old.horizon_days) != (new.today, new.horizon_days):
            notes.append(
                f"The plans cover different days: {old.horizon_days} from {old.today},"
                f" and {new.horizon_days} from {new.today} in {name}."
            )
        return Comparison(name, base, *side_by_side(old, new), notes)

    def _figures(self, scenario: str | None) -> "PlanFigures":
        from workers.studies.aggregate.figures import plan_figures
        from workers.studies.outlook import Outlook

        if scenario is not None:
            with self.scenario(scenario) as planner:
                return planner._figures(None)
        with self._database.read() as connection:
            return plan_figures(Outlook(connection))
