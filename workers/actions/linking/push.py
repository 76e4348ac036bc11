"""Sends the outbox to each destination of a link, in order. A position moves only once its entries have arrived."""

import os
import time
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from domain.errors import PlenishError
from domain.suggestions import did_you_mean
from persistence.database import Connection, Database, DatabaseUnavailable
from persistence.scenarios import is_scenario
from persistence.sql.forms import as_rows
from persistence.work.job_requests import supersede_failed
from persistence.work.leases import lease_state
from persistence.work.outbox import last_position, read_outbox
from persistence.work.outbox_readers import OutboxReader, count_entries, forget_reader, load_readers, store_reader
from workers.actions.linking.link_file import Link, OrderFolder, Receiver, read_link
from workers.actions.linking.order_files import TOPIC, OrderFiles
from workers.actions.linking.webhook import NotTaken, Webhook
from workers.running.leases import Lease, LeaseLost, is_held, leased

RETRY_SECONDS = (1, 4)
_ENTRIES_A_READING = 10_000


@dataclass(frozen=True)
class Pushed:
    """What one destination was sent."""

    destination: str
    entries: int
    position: int
    """It now has the outbox up to and including this entry."""


@dataclass(frozen=True)
class PushReport:
    """What a push sent."""

    destinations: list[Pushed]
    notes: list[str]


def push(
    database: Database,
    file: str | os.PathLike[str] | None,
    *,
    to: str | None = None,
    after: int | None = None,
    retries: bool = True,
) -> PushReport:
    """A destination that fails does not hold up the others; the failures are raised at the end."""
    link = read_link(file)
    if to is not None and to not in link.destinations:
        raise PlenishError(f"{link.path} has no destination '{to}'.{did_you_mean(to, link.destinations)}")
    with database.read() as connection:
        if is_scenario(connection):
            raise PlenishError("This is a scenario, and its orders are not real. Only the live company pushes.")
        if after is not None and not 0 <= after <= (last := last_position(connection)):
            raise PlenishError(f"--after must be from 0 to {last}, where the outbox ends.")
    try:
        with leased(database, _lease_name(link)) as lease:
            if lease is None:
                return PushReport([], [f"Another process is pushing for {link.path.name}, so this one sent nothing."])
            return _push_all(database, link, lease, to, after, RETRY_SECONDS if retries else ())
    except LeaseLost:
        raise PlenishError("Another process has taken the push over, and sends the rest.") from None


def is_behind(connection: Connection, link: Link) -> bool:
    """A push has something to do, and nobody is doing it."""
    readers, last = load_readers(connection, link.name), last_position(connection)
    has_work = readers.keys() != link.destinations.keys() or any(r.position < last for r in readers.values())
    return has_work and not is_held(lease_state(connection, _lease_name(link)))


def _push_all(
    database: Database, link: Link, lease: Lease, to: str | None, after: int | None, waits: tuple[float, ...]
) -> PushReport:
    with database.write(exclusive=False) as connection:
        lease.renew(connection)
        readers, end, notes = load_readers(connection, link.name), last_position(connection), []
        for name in sorted(readers.keys() - link.destinations.keys()):
            forget_reader(connection, gone := readers.pop(name))
            notes.append(f"push.{name} is no longer in the file, and is forgotten. It had got to {gone.position}.")
    if not (link.destinations or notes):
        raise PlenishError(f"{link.path} has no destination. Add a section [push.NAME] with a url or a folder.")
    if after is not None and to is None and readers.keys() == link.destinations.keys():
        raise PlenishError("Every destination has begun already. To move one, name it with --to.")
    pushed, failures = [], []
    for name, destination in link.destinations.items():
        if to not in (None, name):
            continue
        sender = _Sender(database, lease, readers.get(name) or OutboxReader(link.name, name, 0), end)
        try:
            if name not in readers or (to and after is not None):
                sender.begin(destination, after)
            if isinstance(destination, Receiver):
                sender.post(destination, waits)
            else:
                sender.write(OrderFiles(destination, name, link.path.parent))
        except DatabaseUnavailable:
            raise
        except PlenishError as error:
            waiting = f" Nothing is lost: the entries after {sender.reader.position} wait in the outbox."
            failures.append(f"push.{name}: {error}{waiting * (sender.reader.position < end)}")
        else:
            pushed.append(Pushed(name, sender.sent, sender.reader.position))
    if failures:
        done = (f"push.{each.destination} is up to date, with {each.entries:,} entries sent." for each in pushed)
        raise PlenishError("\n".join([*failures, *done, *notes]))
    if to is None:
        with database.write(exclusive=False) as connection:
            supersede_failed(connection, "push")
    return PushReport(pushed, notes)


@dataclass
class _Sender:
    database: Database
    lease: Lease
    reader: OutboxReader
    end: int
    sent: int = 0

    def begin(self, destination: Receiver | OrderFolder, after: int | None) -> None:
        """Sending old orders again would have them placed twice, and skipping new ones would lose them. So it asks."""
        if after is None:
            topics = destination.topics if isinstance(destination, Receiver) else [TOPIC]
            with self.database.read() as connection:
                earlier = count_entries(connection, topics)
            if earlier:
                command = f"`plenish push --to {self.reader.destination} --after"
                choice = f"{command} 0` sends them too, and {command} {self.end}` only what comes from now on"
                raise PlenishError(f"It is new, and the outbox already has {earlier:,} entries for it. {choice}.")
        self._store(position=self.end if after is None else after, drafted=None)

    def post(self, receiver: Receiver, waits: tuple[float, ...]) -> None:
        webhook = Webhook(receiver)
        for page in self._pages():
            wanted = [entry for entry in page if receiver.topics is None or entry["topic"] in receiver.topics]
            for start in range(0, len(wanted), receiver.batch):
                _send(webhook, batch := wanted[start : start + receiver.batch], waits)
                self.sent += len(batch)
                self._store(position=batch[-1]["position"])
            self._store(position=page[-1]["position"])

    def write(self, files: OrderFiles) -> None:
        """One file for all that waits, so that no order is cut in two."""
        self._publish(files)
        lines, last = [], self.reader.position
        for page in self._pages():
            with self.database.read() as connection:
                lines += files.lines_in(connection, page)
            last = page[-1]["position"]
        if lines:
            files.write_draft(lines, self.reader.position, last)
            self._store(drafted=last)
            self._publish(files)
            self.sent += len(lines)
        elif last > self.reader.position:
            self._store(position=last)

    def _publish(self, files: OrderFiles) -> None:
        if (last := self.reader.drafted) is not None:
            files.publish(self.reader.position, last)
            self._store(position=last, drafted=None)

    def _pages(self) -> Iterator[list[dict[str, Any]]]:
        """Up to where the outbox ended when the push began, which is the end of somebody's transaction."""
        position = self.reader.position
        while position < self.end:
            with self.database.read() as connection:
                page = as_rows(read_outbox(connection, position, min(_ENTRIES_A_READING, self.end - position)))
            yield page
            position = page[-1]["position"]

    def _store(self, **changes: Any) -> None:
        reader = replace(self.reader, **changes)
        with self.database.write(exclusive=False) as connection:
            self.lease.renew(connection)
            store_reader(connection, reader)
        self.reader = reader


def _send(webhook: Webhook, entries: list[dict[str, Any]], waits: tuple[float, ...]) -> None:
    for seconds in waits:
        try:
            return webhook.send(entries)
        except NotTaken:
            time.sleep(seconds)
    return webhook.send(entries)


def _lease_name(link: Link) -> str:
    return f"push {link.name}"
