"""Tells whether something that was worked out from the database still holds."""

from collections.abc import Hashable

import sqlalchemy as sa

from persistence.models.events import LoggedEvent
from persistence.models.runs import Run
from persistence.work.changes import plan_state

Stamp = Hashable
_LATEST = sa.select(*(sa.select(sa.func.max(number)).scalar_subquery() for number in (Run.run, LoggedEvent.number)))


def data_stamp(connection: sa.Connection) -> Stamp:
    """Differs after any import, event, release or plan."""
    return plan_state(connection), *connection.execute(_LATEST).one()
