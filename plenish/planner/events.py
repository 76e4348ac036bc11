"""Events, jobs and their status."""

import os
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

from domain.errors import PlenishError
from domain.events import event_fields
from domain.tables import table_named
from domain.views.lots import LotTrace
from plenish.files.formats import as_records
from plenish.files.options import FileSource, ReadOptions, Upload
from plenish.planner.session import PathLike
from plenish.planner.tables import Tables
from workers.actions.events import EventOutcome, PostReport, Unreadable, dismiss_events, post_events, retry_events
from workers.reports.lookups import read_outbox
from workers.running.broker import using_broker

if TYPE_CHECKING:
    from workers.jobs.status import Status


@dataclass(frozen=True)
class JobOutcome:
    """A job that was run, or handed to the workers."""

    job: str
    status: str
    """done or waiting"""
    result: Any
    """What the job returned, as plain JSON values."""
    key: str | None = None
    """The request's key, if it went through the broker."""


@dataclass(frozen=True)
class OutboxPage:
    """Entries of the outbox, oldest first."""

    entries: list[dict[str, Any]]
    cursor: int
    """Give it as `after` to read on."""


class Events(Tables):
    def post(
        self, events: FileSource | Mapping[str, Any] | Iterable[Mapping[str, Any]], **reading: Unpack[ReadOptions]
    ) -> PostReport:
        """Stores and applies one event, many, or a file of them (JSON Lines, CSV or a workbook).

        A bad event is kept with its reason and never blocks the others. The plan follows before this returns or, with
        a broker, on a worker.
        """
        if isinstance(events, str | os.PathLike | Upload):
            report = self._post_file(events, reading)
        else:
            report = post_events(self._database, [events] if isinstance(events, Mapping) else events, self.today)
        self._follow_events()
        return report

    def retry(self, ids: Collection[str] | None = None) -> PostReport:
        """Tries parked and rejected events again: all, or those with these ids."""
        today = self.today
        with self._database.write() as connection:
            report = retry_events(connection, today, [ids] if isinstance(ids, str) else ids)
        self._follow_events()
        return report

    def dismiss(self, ids: Collection[str] | None = None) -> list[EventOutcome]:
        """Gives up parked and rejected events: all, or those with these ids. They stay in the log."""
        with self._database.write() as connection:
            return dismiss_events(connection, [ids] if isinstance(ids, str) else ids)

    def trace(self, lot: str, *, item: str | None = None) -> LotTrace:
        """Where a lot came from and went, through transfers and production. `item` tells apart lots of one name."""
        from workers.reports.tracing import trace_lot

        with self._database.read() as connection:
            return trace_lot(connection, lot, item)

    def jobs(self) -> dict[str, str]:
        """What each job does, by name."""
        from workers.jobs import known_jobs

        return {name: job.summary for name, job in known_jobs().items()}

    def run(self, job: str, /, *, wait: bool = False, **arguments: Any) -> JobOutcome:
        """Runs a job here or, with a broker, hands it to the workers. With `wait`, returns when they have done it."""
        from workers.jobs import job_named
        from workers.jobs.requests import announce, request_job, result_of, wait_for

        if not self._broker:
            self._begin(job)
            with using_broker(None):
                return JobOutcome(job, "done", job_named(job).run(self._database, self.today, arguments))
        request = request_job(self._database, job, arguments, self._options.today)
        announce(self._database, self._broker, request)
        if wait:
            self._begin("waiting for a worker")
            request = wait_for(self._database, self._broker, request)
        return JobOutcome(job, request.status, result_of(request), request.key)

    def status(self) -> "Status":
        """The age of the plan, the latest runs, and whatever is waiting or stuck."""
        from workers.jobs.status import read_status

        return read_status(self._database, self.today, self._broker)

    def outbox(self, after: int = 0, *, limit: int = 1000) -> OutboxPage:
        """What changed after a cursor: orders released, exceptions raised and cleared."""
        if not (0 <= after < 2**63 and 0 < limit < 2**63):
            raise PlenishError("The cursor must be 0 or more, and the limit 1 or more.")
        with self._database.read() as connection:
            entries = as_records(table_named("outbox"), read_outbox(connection, after, limit))
        return OutboxPage(entries, entries[-1]["position"] if entries else after)

    def backup(self, file: PathLike, *, overwrite: bool = False) -> None:
        """Writes a consistent copy of the database, which may be in use."""
        from workers.running.database import back_up_database

        back_up_database(self._database, Path(file), overwrite=overwrite)

    def _post_file(self, file: FileSource, reading: ReadOptions) -> PostReport:
        from plenish.files.records import read_records

        records = read_records(file, event_fields(), **reading)
        events = (Unreadable(row.values, row.problem) if row.problem else row.values for row in records.rows)
        report = post_events(self._database, events, self.today)
        placed = [replace(event, row=event.row and records.rows[event.row - 1].row) for event in report.events]
        return replace(report, events=placed, notes=records.notes)

    def _follow_events(self) -> None:
        try:
            self._react()
        except PlenishError as error:
            raise PlenishError(f"The events are stored, but the plan is not yet up to date. {error}") from error
