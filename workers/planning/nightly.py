"""The nightly cycle, and the jobs that are a part of it: forecasts, then stock policies, then the dated plan."""

from datetime import date
from functools import partial

import numpy as np

from domain.errors import PlenishError
from domain.settings.planning import PlanningSettings
from domain.weeks import monday_of
from persistence.database import Connection, Database
from persistence.facts.company import load_settings
from persistence.planned.finite import plan_is_finite, store_turns
from persistence.work.changes import plan_state
from persistence.work.runs import load_run
from workers.loading.network import forget_network
from workers.planning.cycle import begin_cycle, see_cycle_through
from workers.running.runs import Progress, Run

_NIGHTLY = ("lessons", "calibration", "forecast", "before_policies", "plan")
# The stages of each job if the stored forecasts are current, and if they are not.
_STAGES_OF = {
    "nightly": (_NIGHTLY, _NIGHTLY),
    "forecast": (("lessons", "forecast"), ("lessons", "forecast")),
    "replenish": (("calibration", "before_policies", "plan"), _NIGHTLY),
    "mrp": (("plan",), _NIGHTLY),
}


def run_nightly(
    database: Database,
    today: date,
    *,
    full: bool = False,
    finite: bool | None = None,
    keeps_turns: bool = False,
    progress: Progress | None = None,
) -> Run:
    """Plans the whole company. Only the SKUs whose plan changed are written, unless `full`.

    With `finite` the plan keeps within capacity; None keeps it as the stored plan is, with the sequence that a
    search has found for it. `keeps_turns` keeps that sequence in any case.
    """
    return run_cycle(database, "nightly", today, full=full, finite=finite, keeps_turns=keeps_turns, progress=progress)


def catch_up(database: Database, today: date, progress: Progress | None) -> Run | None:
    """The least run over the whole company that brings its plan to this day.

    None if another process began one first: however many wait for a run, one serves them all.
    """
    with database.read() as connection:
        run = Run("mrp" if _forecasts_are_current(connection, today) else "nightly", today, progress)

    def stages_for(connection: Connection) -> list[str]:
        return _stages(connection, run, None) if plan_state(connection).needs_cycle(today) else []

    number = begin_cycle(database, run, stages_for)
    return None if number is None else _finished(database, run, number)


def run_cycle(
    database: Database,
    job: str,
    today: date,
    *,
    full: bool = False,
    finite: bool | None = None,
    keeps_turns: bool = False,
    progress: Progress | None = None,
) -> Run:
    """Runs one job over the whole company, after helping any such run that is under way to its end."""
    if full:
        forget_network()
    while True:
        see_cycle_through(database, progress)
        run = Run(job, today, progress)
        if (
            number := begin_cycle(
                database, run, partial(_stages, run=run, finite=finite, keeps_turns=keeps_turns), rewrite=full
            )
        ) is not None:
            return _finished(database, run, number)


def _stages(connection: Connection, run: Run, finite: bool | None, keeps_turns: bool = False) -> list[str]:
    is_finite = plan_is_finite(connection) if finite is None else finite
    if finite is not None and not keeps_turns:
        store_turns(connection, None)
    stages = _STAGES_OF[run.job][not _forecasts_are_current(connection, run.today)]
    return ["finite_plan" if is_finite and stage == "plan" else stage for stage in stages]


def _finished(database: Database, run: Run, number: int) -> Run:
    see_cycle_through(database, run.progress, number)
    with database.read() as connection:
        record = load_run(connection, number)
    if record.error:
        raise PlenishError(f"The {run.job} run failed: {record.error}")
    run.timings = {step: run.timings.get(step, 0) + spent for step, spent in record.timings.items()}
    run.counts, run.warnings = record.counts, record.warnings
    return run


def _forecasts_are_current(connection: Connection, today: date) -> bool:
    """They and the company's figures depend on the week and the month, and not on the day."""
    state = plan_state(connection)
    if state.today is None or state.rebuild is not None or state.has_refresh_marks:
        return False
    months = PlanningSettings.of(load_settings(connection)).months
    then, now = np.datetime64(state.today), np.datetime64(today)
    return bool(months.holding(then) == months.holding(now) and monday_of(then) == monday_of(now))
