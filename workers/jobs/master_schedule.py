"""The master schedule as a job."""

from datetime import date

from domain.columns import row_count
from persistence.database import Database
from workers.jobs import job
from workers.running.runs import Run, recording_failure


@job("mps")
def mps(database: Database, today: date) -> Run:
    """Brings the master schedule up to date, and counts its SKUs and the weeks that are short or oversold."""
    from workers.planning.replanning import replan
    from workers.reports.master_schedule import master_schedule

    replan(database, today)
    run = Run("mps", today)
    with recording_failure(database, run):
        with run.step("plan"), database.read() as connection:
            weeks = master_schedule(connection)
        run.counts["skus"] = row_count(weeks) // max(len(set(weeks["week"].tolist())), 1)
        run.counts["weeks_short"] = int((weeks["projected_stock"] < 0).sum())
        run.counts["weeks_oversold"] = int((weeks["cumulative_atp"] < 0).sum())
        with database.write() as connection:
            run.record(connection)
    return run
