"""Dispatching, lines and kanban. They start from the stored plan, and `notes` says what they left out."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING, get_args

from domain.changes import ChangeReport, RowChange
from domain.errors import PlenishError
from domain.fields import MAX_DAYS
from domain.tables import describe
from domain.views import shop_floor as views
from engine.solvers import DEFAULT_TIME_LIMIT
from plenish.files.formats import as_frame
from plenish.planner.frames import frame_of
from plenish.planner.outlook import Outlooks

if TYPE_CHECKING:
    import pandas as pd

    from engine.sequencing.shop import Objective
    from workers.studies.shop_floor.dispatching import DispatchRule

_MOST_RATIO = 10


@dataclass(frozen=True)
class DispatchList:
    rule: str
    objective: str | None
    status: str | None
    """Of an optimised schedule: optimal or time_limit."""
    operations: "pd.DataFrame"
    rules: "pd.DataFrame"
    """The same orders under every rule."""
    notes: list[str]
    change: ChangeReport | None = None


@dataclass(frozen=True)
class LineBalance:
    line: str
    status: str
    fewest_stations: int | None
    """No balance for the cycle time has fewer. None if the crew was given."""
    shortest_cycle_time: float
    """No balance with this crew has a shorter one."""
    units_per_day: float | None
    required_cycle_time: float | None
    cycle_time: float
    current_cycle_time: float | None
    """Of the stations stored in work_elements, at the same mix."""
    work_content: float
    efficiency: float
    output_per_day: float
    meets_schedule: bool | None
    applied: bool
    stations: "pd.DataFrame"
    elements: "pd.DataFrame"
    notes: list[str]
    change: ChangeReport | None = None


@dataclass(frozen=True)
class LineSequence:
    line: str
    strategy: str
    day: date
    jobs: "pd.DataFrame"
    parts: "pd.DataFrame"
    picks: "pd.DataFrame"
    notes: list[str]


@dataclass(frozen=True)
class KanbanPlan:
    applied: bool
    loops: "pd.DataFrame"
    notes: list[str]
    change: ChangeReport | None = None


@dataclass(frozen=True)
class LeanSavings:
    setup_saving: float
    lead_time_saving: float
    stock_released: float
    skus: "pd.DataFrame"
    notes: list[str]


@dataclass(frozen=True)
class Postponement:
    products: "pd.DataFrame"
    options: "pd.DataFrame"
    notes: list[str]


class ShopFloor(Outlooks):
    def dispatch_list(
        self,
        resource: str | None = None,
        *,
        rule: "DispatchRule" = "EDD",
        objective: "Objective" = "total_tardiness",
        days: int = 28,
        time_limit: float = DEFAULT_TIME_LIMIT,
        apply: bool = False,
        preview: bool = False,
    ) -> DispatchList:
        """The turn of each step on each resource, for the production orders that start within `days`.

        The rule optimal searches for the least `objective`. All resources are scheduled, even if only one is shown.
        `apply` makes the orders that are shown firm, with the starts of this sequence.
        """
        from engine.sequencing.shop import Objective
        from workers.studies.shop_floor.dispatching import DispatchRule, plan_dispatch

        for name, given, choices in (("rule", rule, DispatchRule), ("objective", objective, Objective)):
            _require(given in get_args(choices), f"{name} must be one of {', '.join(get_args(choices))}")
        _require_days(days)
        with self._outlook(time_limit, current=apply or preview) as outlook:
            plan = plan_dispatch(outlook, resource, rule, objective, days, time_limit)
        return DispatchList(
            rule,
            objective if rule == "optimal" else None,
            None if rule != "optimal" else "optimal" if plan.proven else "time_limit",
            frame_of(views.Dispatched, plan.operations),
            frame_of(views.RuleScore, plan.scores),
            outlook.notes,
            self._take(plan.keep_sequence(rule, resource), apply, preview),
        )

    def line_balance(
        self,
        line: str | None = None,
        *,
        operators: int | None = None,
        cycle_time: float | None = None,
        days: int = 28,
        apply: bool = False,
        time_limit: float = DEFAULT_TIME_LIMIT,
    ) -> LineBalance:
        """Divides a line's work elements among the fewest stations that reach its rate, at the mix of the next `days`.

        `cycle_time`, in minutes, replaces the rate. `operators` asks for the shortest cycle of that crew instead.
        `apply` stores each element's station.
        """
        from workers.studies.shop_floor.balancing import balance_line
        from workers.studies.shop_floor.line_data import load_line

        _require(operators is None or cycle_time is None, "Give operators or cycle_time, not both")
        _require(operators is None or operators >= 1, "operators must be at least 1")
        _require(cycle_time is None or 0 < cycle_time < float("inf"), "cycle_time must be above 0 minutes")
        _require_days(days)
        with self._outlook(time_limit) as outlook:
            data = load_line(outlook, line)
            balance = balance_line(data, operators, cycle_time, days, time_limit)
        name, elements = data.line.line, frame_of(views.PlacedElement, balance.elements)
        stations = {placed.element: placed.station for placed in balance.elements}
        change = self._store_stations(name, stations) if apply else None
        frames = {"stations": frame_of(views.StationLoad, balance.stations), "elements": elements}
        return LineBalance(name, **vars(balance) | frames, applied=apply, notes=outlook.notes, change=change)

    def store_stations(self, line: str, stations: Mapping[str, int | None]) -> None:
        """Sets where these work elements of a line are done."""
        self._store_stations(line, stations)

    def _store_stations(self, line: str, stations: Mapping[str, int | None]) -> ChangeReport:
        elements = self.table("work_elements")
        for unknown in sorted(set(stations) - set(elements.loc[elements["line"] == line, "element"])):
            raise PlenishError(f"The line {line} has no work element '{unknown}'.")
        rows = ({"line": line, "element": element, "station": station} for element, station in stations.items())
        return self.change([RowChange("work_elements", row, "change") for row in rows], reason=f"The balance of {line}")

    def line_sequence(self, line: str | None = None, *, day: date | None = None) -> LineSequence:
        """A day's units in the order of launch, with each one's parts and each station's pick list."""
        from workers.studies.shop_floor.line_data import load_line
        from workers.studies.shop_floor.sequencing import sequence_line

        with self._outlook() as outlook:
            data = load_line(outlook, line)
            sequence = sequence_line(data, day)
        return LineSequence(
            data.line.line,
            data.line.strategy,
            sequence.day,
            frame_of(views.LaunchedJob, sequence.jobs),
            frame_of(views.JobPart, sequence.parts),
            frame_of(views.PickedPart, sequence.picks),
            outlook.notes,
        )

    def kanban_plan(
        self,
        *,
        days: int = 56,
        item: str | None = None,
        location: str | None = None,
        apply: bool = False,
        preview: bool = False,
    ) -> KanbanPlan:
        """The cards and the batch of each kanban loop, for the usage of the next `days`.

        `apply` stores the cards, and has the plan order by them.
        """
        from workers.studies.shop_floor.kanban import run_by_cards, size_kanban

        _require_days(days)
        with self._outlook(current=apply or preview) as outlook:
            sizes = size_kanban(outlook, days, item, location)
        change = self._take(run_by_cards(sizes), apply, preview)
        return KanbanPlan(apply and bool(sizes), frame_of(views.KanbanSize, sizes), outlook.notes, change)

    def lean_savings(
        self,
        *,
        setup_ratio: float = 0.5,
        lead_time_ratio: float = 0.5,
        item: str | None = None,
        location: str | None = None,
    ) -> LeanSavings:
        """What each SKU would save a year if its setups and its lead time were these shares of what they are."""
        from workers.studies.shop_floor.savings import find_savings

        for name, ratio in (("setup_ratio", setup_ratio), ("lead_time_ratio", lead_time_ratio)):
            _require(0 <= ratio <= _MOST_RATIO, f"{name} must be from 0 to {_MOST_RATIO}; 0.5 is half")
        with self._outlook() as outlook:
            skus = as_frame(describe(views.Saving), find_savings(outlook, setup_ratio, lead_time_ratio, item, location))
        totals = {
            name: round(float(skus[name].sum()), 2) for name in ("setup_saving", "lead_time_saving", "stock_released")
        }
        return LeanSavings(**totals, skus=skus, notes=outlook.notes)

    def postponement(
        self, *, service_level: float = 0.95, item: str | None = None, location: str | None = None
    ) -> Postponement:
        """The safety stock that fitting options late would save, and a month's units with each option."""
        from workers.studies.shop_floor.postponement import weigh_postponement

        _require(0 < service_level < 1, "service_level must be between 0 and 1")
        with self._outlook() as outlook:
            weighed = weigh_postponement(outlook, service_level, item, location)
        products = frame_of(views.PostponedProduct, weighed.products)
        return Postponement(products, frame_of(views.OptionBuild, weighed.options), outlook.notes)


def _require(condition: bool, problem: str) -> None:
    if not condition:
        raise PlenishError(f"{problem}.")


def _require_days(days: int) -> None:
    _require(1 <= days <= MAX_DAYS, f"days must be from 1 to {MAX_DAYS:,}")
