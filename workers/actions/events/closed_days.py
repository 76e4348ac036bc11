"""A change to the days that the forecasts have learnt from has the whole company planned again.

They learn from sales, from order lines that were due, and from empty shelves, and pool it over the company.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date

import numpy as np

from domain.settings.planning import PlanningSettings
from domain.weeks import monday_of
from persistence.database import Connection
from persistence.facts.company import load_settings
from persistence.facts.past_changes import is_booked_before, last_entry, wanted_before
from persistence.work.changes import plan_state, request_rebuild
from persistence.work.cycles import load_cycle


@contextmanager
def watching_closed_days(connection: Connection, today: date, orders: np.ndarray | None) -> Iterator[None]:
    """Around an import of stock, or of the lines of these sales orders (None: any)."""
    day = first_open_day(connection, today)
    entry, wanted = last_entry(connection), wanted_before(connection, day, orders)
    yield
    if is_booked_before(connection, day, entry) or wanted_before(connection, day, orders) != wanted:
        request_rebuild(connection)


def first_open_day(connection: Connection, today: date) -> date:
    """The start of the week or the month, whichever is later, of today or of a later plan."""
    state = plan_state(connection)
    cycle = load_cycle(connection) if state.cycle else None
    latest = max(today, state.today or today, cycle.run.today if cycle else today)
    months = PlanningSettings.of(load_settings(connection)).months
    month: date = months.starts(months.holding(np.datetime64(latest)) + np.arange(1))[0].item()
    return max(month, monday_of(np.datetime64(latest)).astype(date))
