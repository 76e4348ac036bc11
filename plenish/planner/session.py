"""What every part of the planner shares: the database and the date."""

import copy
import os
from datetime import date
from typing import Self

from workers.jobs.reacting import react
from workers.running.broker import Broker
from workers.running.clock import company_today
from workers.running.database import open_database
from workers.running.options import read_options
from workers.running.runs import Progress

PathLike = str | os.PathLike[str]


class Session:
    def __init__(
        self,
        db: PathLike | None = None,
        *,
        broker: str | None = None,
        today: date | str | None = None,
        progress: Progress | None = None,
        actor: str | None = None,
    ) -> None:
        """Opens the database, creating it if it is new.

        `db`, `broker` and `today` default to PLENISH_DB, PLENISH_BROKER and PLENISH_TODAY. `progress` is told the
        name of each step of long work. `actor` is recorded with every event and run. An empty `broker` means none.
        """
        self._options = read_options(None if db is None else os.fspath(db), broker, today)
        self._progress = progress
        self._broker = Broker(self._options.broker) if self._options.broker else None
        self._database = open_database(self._options.db, actor)

    @property
    def today(self) -> date:
        """The date given, else the current date in the company's time zone."""
        return self._options.today or company_today(self._database)

    def acting_as(self, actor: str | None) -> Self:
        """The same planner, sharing its connections, with its changes recorded under another name."""
        other = copy.copy(self)
        other._database = self._database.acting_as(actor)
        return other

    def close(self) -> None:
        self._database.close()
        if self._broker:
            self._broker.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _planned_today(self) -> date:
        """Today, with the stored plan brought up to date for it."""
        from workers.planning.replanning import replan

        today = self.today
        replan(self._database, today, self._progress)
        return today

    def _react(self) -> None:
        """Call it after committing a change: replans what is marked, or has the workers do so."""
        react(self._database, self.today, self._broker, self._progress)

    def _begin(self, step: str) -> None:
        if self._progress:
            self._progress(step)
