"""The transaction in which orders are released."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date

from persistence.database import Connection, Database
from persistence.work.leases import revoke_lease
from workers.planning.net_change import plan_net_change
from workers.planning.plan_inputs import plan_date
from workers.planning.replanning import current_plan
from workers.running.leases import PLAN_LEASE
from workers.running.runs import Run


@contextmanager
def releasing(database: Database, today: date, *, dry_run: bool) -> Iterator[Connection]:
    """An exclusive transaction on a plan that is up to date. A dry run does the same work and rolls it back."""
    with database.read() as connection:
        plan_date(connection)  # nothing is ordered from a first plan that nobody has seen
    with current_plan(database, today) as connection:
        yield connection
        if dry_run:
            connection.rollback()


def update_plan(connection: Connection) -> None:
    """Takes the orders that this transaction has opened into the stored plan."""
    revoke_lease(connection, PLAN_LEASE)
    plan_net_change(connection, Run("replan", plan_date(connection))).store(connection)
