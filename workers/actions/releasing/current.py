"""The transaction in which orders are released."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date

from persistence.database import Connection, Database
from workers.loading.plan_inputs import plan_date
from workers.planning.replanning import current_plan


@contextmanager
def releasing(database: Database, today: date, *, dry_run: bool) -> Iterator[Connection]:
    """An exclusive transaction on a plan that is up to date. A dry run does the same work and rolls it back."""
    with database.read() as connection:
        plan_date(connection)  # nothing is ordered from a first plan that nobody has seen
    with current_plan(database, today) as connection:
        yield connection
        if dry_run:
            connection.rollback()
