"""Searches for a better sequence for the finite plan, and stores it. Every later finite plan tries it too."""

from datetime import date

from domain.columns import row_count
from engine.finite.planning import FinitePlanner
from persistence.database import Database
from persistence.planned.finite import store_turns
from persistence.work.changes import mark_skus
from workers.loading.network import load_network
from workers.loading.plan_inputs import load_plan_inputs, plan_date
from workers.planning.finite import Improvement, finite_inputs
from workers.planning.replanning import replan
from workers.running.runs import Progress


def improve_plan(database: Database, today: date, seconds: float, progress: Progress | None = None) -> Improvement:
    """The stored plan must be finite. Nobody waits for the search, which works on a snapshot."""
    if progress:
        progress("improve")
    with database.read() as connection:
        inputs = load_plan_inputs(connection, load_network(connection), plan_date(connection))
        planner = FinitePlanner(inputs, *finite_inputs(connection, inputs))
    turns, before, after = planner.improved(seconds)
    if turns is not None and row_count(turns):
        with database.write(of_plan=True) as connection:
            store_turns(connection, turns)
            mark_skus(connection, turns["sku_id"][:1])  # any mark has a finite plan made anew
        replan(database, today, progress)
    return Improvement(
        before.weighted_days, after.weighted_days, before.lines, after.lines, before.longest, after.longest
    )
