"""Promises, pegging and capacity."""

from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING

from domain.results.schedule import CapacityPeriod, FlowWeek, LevelledWeek
from domain.tables import describe
from plenish.files.formats import as_frame
from plenish.planner.tables import Tables

if TYPE_CHECKING:
    import pandas as pd

    from engine.buckets import Bucket
    from workers.actions.promising.promises import Promise
    from workers.reports.explaining.why import Explanation


class Scheduling(Tables):
    def promise(
        self,
        item: str,
        quantity: Decimal | float | str,
        *,
        location: str | None = None,
        due: date | str | None = None,
        book: str | None = None,
        line: str = "1",
        customer: str | None = None,
    ) -> "Promise":
        """The earliest date, from `due` on, for which the quantity can be promised, and what limits it.

        `book` names a sales order that gets it as a new `line`. A booking gives what a quote gives, and two bookings
        never get the same pieces. It may get firm orders of its own; its `notes` then say so.
        """
        from workers.actions.promising.promises import promise

        asked = {"item": item, "quantity": quantity, "location": location, "due": due}
        promised = promise(self._database, self.today, self._progress, **asked, book=book, line=line, customer=customer)
        if promised.booked:
            self._react()
        return promised

    def why(
        self, item: str, *, location: str | None = None, order: str | None = None, late: int | None = None
    ) -> "Explanation":
        """The item's stock and orders, each with its arithmetic and the demands it serves.

        `order` keeps only that supply order, or the supplies of that sales order. `late` also works out what would
        be delayed if the orders shown came so many days later.
        """
        from workers.reports.explaining.why import explain

        with self._database.read() as connection:
            return explain(connection, item, location, order, late)

    def capacity(self, resource: str | None = None, *, by: "Bucket" = "week") -> "pd.DataFrame":
        """The hours and the load of one resource or of all, by day, week or month."""
        from workers.reports.capacity.load import capacity_table

        with self._database.read() as connection:
            return as_frame(describe(CapacityPeriod), capacity_table(connection, resource, by))

    def level_load(self, resource: str, *, weeks: int = 13, hours: float | None = None) -> "pd.DataFrame":
        """What to make each week so that the resource runs the same `hours` every working day. It changes nothing.

        By default that is the least even rate that keeps up with the requirements, as far as the resource can.
        """
        from workers.reports.capacity.levelling import level_load

        with self._database.read() as connection:
            return as_frame(describe(LevelledWeek), level_load(connection, resource, weeks, hours))

    def input_output(self, resource: str | None = None, *, weeks: int = 8) -> "pd.DataFrame":
        """The hours that were to reach and leave each resource in the last weeks, those that did, and the queue."""
        from workers.reports.capacity.flow_control import input_output

        today = self.today
        with self._database.read() as connection:
            return as_frame(describe(FlowWeek), input_output(connection, today, resource, weeks))
