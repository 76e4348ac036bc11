"""The nightly cycle, its parts, and net change."""

from datetime import date

from persistence.database import Database
from workers.jobs import job
from workers.jobs.linking import sync_first
from workers.running.runs import Run


@job("nightly")
def nightly(database: Database, today: date, full: bool = False) -> Run:
    """Forecasts, stock policies and the plan, for the whole company; first the sync, if one is set up."""
    warnings = sync_first(database, today)
    run = _cycle(database, "nightly", today, full)
    run.warnings[:0] = warnings
    return run


@job("forecast")
def forecast(database: Database, today: date) -> Run:
    """Refreshes the statistical forecasts."""
    return _cycle(database, "forecast", today)


@job("replenish")
def replenish(database: Database, today: date) -> Run:
    """Refreshes safety stocks, order points and order levels, then plans today's buys with them."""
    return _cycle(database, "replenish", today)


@job("mrp")
def mrp(database: Database, today: date) -> Run:
    """Plans every SKU again, from the stored forecasts if they are current."""
    return _cycle(database, "mrp", today)


@job("replan")
def replan(database: Database, today: date) -> list[Run]:
    """Takes in whatever has changed since the plan was stored, with the least work."""
    from workers.planning import replanning

    return replanning.replan(database, today)


def _cycle(database: Database, name: str, today: date, full: bool = False) -> Run:
    from workers.planning.nightly import run_cycle

    return run_cycle(database, name, today, full=full)
