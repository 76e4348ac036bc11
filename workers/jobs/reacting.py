"""What follows a change: the plan is brought up to date here, or the workers are told to do it."""

from datetime import date

from persistence.database import Database
from persistence.work.changes import plan_state
from workers.running.broker import Broker
from workers.running.runs import Progress


def react(database: Database, today: date, broker: Broker | None, progress: Progress | None = None) -> None:
    with database.read() as connection:
        state = plan_state(connection)
    if not state.version or not state.is_stale(today):
        return
    if broker:
        broker.nudge()
    else:
        from workers.planning.replanning import replan

        replan(database, today, progress)
