"""The stored plan as the analyses that start from it read it."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from domain.errors import PlenishError
from engine.solvers import DEFAULT_TIME_LIMIT
from plenish.planner.tables import Tables

if TYPE_CHECKING:
    from workers.studies.outlook import Outlook


class Outlooks(Tables):
    @contextmanager
    def _outlook(self, time_limit: float = DEFAULT_TIME_LIMIT) -> Iterator["Outlook"]:
        from workers.studies.outlook import Outlook

        if not 0 < time_limit < float("inf"):
            raise PlenishError("time_limit must be above 0 seconds.")
        self._begin("load")
        with self._database.read() as connection:
            yield Outlook(connection)
