"""How the plan would change if some rows did."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import TYPE_CHECKING

from domain.changes import ChangeReport, PlanEffect, RowChange
from domain.columns import Columns
from persistence.database import Connection, Database
from persistence.planned.finite import plan_is_finite
from persistence.work.changes import plan_state
from persistence.work.stamps import stamp_company
from workers.actions.changing import change_within
from workers.loading.network import load_network
from workers.planning.replanning import current_plan
from workers.planning.stages import STAGES, Scope, refresh_policies
from workers.running.runs import Run
from workers.studies.aggregate.figures import PlanFigures, plan_figures
from workers.studies.outlook import Outlook

if TYPE_CHECKING:
    import pandas as pd


def try_changes(database: Database, today: date, changes: Sequence[RowChange]) -> ChangeReport:
    """A dry run that also plans. It all happens in one transaction that is rolled back, so other writers wait."""
    with current_plan(database, today) as connection:
        before = plan_figures(Outlook(connection))
        report = change_within(connection, today, changes, dry_run=True)
        follow_change(connection, Run("change", before.today))
        after = plan_figures(Outlook(connection))
        connection.rollback()
    totals, resources, skus = (frame.to_dict("records") for frame in side_by_side(before, after))
    return replace(report, effect=PlanEffect(totals, resources, skus))


def side_by_side(old: PlanFigures, new: PlanFigures) -> tuple["pd.DataFrame", "pd.DataFrame", "pd.DataFrame"]:
    """The totals, the resources, and the SKUs that differ."""
    import pandas as pd

    totals = pd.DataFrame({"base": old.totals, "scenario": new.totals}).rename_axis("measure").reset_index()
    totals["change"] = (totals["scenario"] - totals["base"]).round(2)
    skus = _with_changes(old.skus, new.skus, ["item", "location"])
    skus = skus[skus.filter(like="_change").any(axis=1)]
    skus = skus.sort_values("cost_change", key=lambda change: -change.abs(), kind="stable", ignore_index=True)
    return totals, _with_changes(old.resources, new.resources, ["resource"]), skus


def follow_change(connection: Connection, run: Run) -> None:
    """Stores what the view of the plan starts from: forecasts, policies and, of a finite plan, the orders."""
    state, scope, is_finite = plan_state(connection), Scope(load_network(connection)), plan_is_finite(connection)
    if state.rebuild is not None or state.has_refresh_marks:
        for stage in ("lessons", "calibration", "forecast", "before_policies"):
            STAGES[stage].work(connection, scope, run)(connection)
        refresh_policies(connection, scope, run)(connection)
    if is_finite:
        STAGES["finite_plan"].work(connection, scope, run)(connection)
    stamp_company(connection)


def _with_changes(old: Columns, new: Columns, key: list[str]) -> "pd.DataFrame":
    """What only one of the plans has counts as 0 in the other."""
    import pandas as pd

    before, after = pd.DataFrame(old).set_index(key).align(pd.DataFrame(new).set_index(key), fill_value=0)
    columns: dict[str, pd.Series] = {}
    for name in after:
        columns |= {name: after[name], f"{name}_change": (after[name] - before[name]).round(6)}
    return pd.DataFrame(columns).sort_index().reset_index()
