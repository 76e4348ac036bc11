"""Decides what becomes of each event: applied, duplicate, parked, stale or rejected."""

import gc
import json
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from itertools import islice

from domain.errors import PlenishError
from domain.events import Event
from persistence.database import Connection, Database, actor_of
from persistence.facts.event_log import (
    LogEntry,
    entries_that_are,
    entries_waiting_for,
    entries_with_ids,
    pruned_digests,
    store_entries,
)
from workers.actions.events.batch import Batch
from workers.actions.events.handlers import NotApplied, Rejected, handle
from workers.actions.events.parsing import (
    Unreadable,
    code_in,
    content_of,
    digest_of,
    given_fields,
    parse_event,
    same_content,
    storable,
)
from workers.actions.events.report import EventOutcome, PostReport

_EVENTS_A_TRANSACTION = 10_000
_UNSETTLED = ("parked", "rejected")


@dataclass
class _Candidate:
    entry: LogEntry
    event: Event | None
    """None if it is not to be applied."""
    row: int | None = None
    repeats: bool = False

    def outcome(self) -> EventOutcome:
        entry = self.entry
        if self.repeats:
            earlier = f"it was {entry.status} before: {entry.reason}" if entry.status in _UNSETTLED else None
            return EventOutcome(entry.id, "duplicate", earlier, self.row)
        return EventOutcome(entry.id, entry.status, entry.reason, self.row)


def post_events(database: Database, events: Iterable[object], today: date) -> PostReport:
    """Applies any number of events, many to a transaction. When it returns, all are safely stored."""
    outcomes: list[EventOutcome] = []
    woken: list[EventOutcome] = []
    parked: dict[str | None, int] = {}
    remaining = iter(events)
    while chunk := list(islice(remaining, _EVENTS_A_TRANSACTION)):
        with _collecting_no_garbage(), database.write() as connection:
            report = apply_events(connection, chunk, today, first_row=len(outcomes) + 1)
        for outcome in report.events:
            if outcome.row is not None:
                if outcome.status == "parked":
                    parked[outcome.id] = len(outcomes)
                outcomes.append(outcome)
            elif (place := parked.get(outcome.id)) is not None:
                outcomes[place] = replace(outcome, row=place + 1)
            else:
                woken.append(outcome)
    return PostReport.of(outcomes + woken)


def apply_events(connection: Connection, events: Iterable[object], today: date, *, first_row: int = 1) -> PostReport:
    """Logs and applies events (mappings or `Event`s), in order, inside an exclusive write transaction."""
    batch, actor = Batch(connection, today), actor_of(connection)
    candidates = [
        _received(given, first_row + place, batch.now + timedelta(microseconds=place), actor)  # they keep their order
        for place, given in enumerate(events)
    ]
    ids = {candidate.entry.key for candidate in candidates if candidate.entry.key}
    first_with = {entry.key: entry for entry in entries_with_ids(connection, ids)}
    pruned = pruned_digests(connection, ids)
    for candidate in candidates:
        entry = candidate.entry
        if entry.key in pruned:
            earlier, is_same = replace(entry, status="archived"), pruned[entry.key] == digest_of(entry.content)
        elif entry.key is None or (earlier := first_with.setdefault(entry.key, entry)) is entry:
            continue
        else:
            is_same = same_content(earlier.content, entry.content)
        candidate.event = None
        if is_same:
            candidate.entry, candidate.repeats = earlier, True
        else:
            entry.key, entry.reason = None, "an earlier event has this id and other content. Give it a new id"
    return _apply(batch, candidates)


def retry_events(connection: Connection, today: date, ids: Collection[str] | None = None) -> PostReport:
    """Tries parked and rejected events again, all or those with these ids, oldest first."""
    entries = _unsettled(connection, ids)
    return _apply(Batch(connection, today), [_logged(entry) for entry in entries])


def wake_parked(connection: Connection, today: date) -> PostReport:
    """Applies the parked events whose orders have come by other ways than an event."""
    entries = entries_that_are(connection, ["parked"])
    return _apply(Batch(connection, today), list(map(_logged, entries))) if entries else PostReport.of([])


def dismiss_events(connection: Connection, ids: Collection[str] | None = None) -> list[EventOutcome]:
    """Gives up parked and rejected events, all or those with these ids. They stay in the log."""
    entries = _unsettled(connection, ids)
    for entry in entries:
        entry.status, entry.waits_for = "dismissed", None
    store_entries(connection, entries)
    return [EventOutcome(entry.id, entry.status, entry.reason) for entry in entries]


@contextmanager
def _collecting_no_garbage() -> Iterator[None]:
    """A batch keeps what it makes, and the collector would spend a quarter of the time on finding that out."""
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_collecting:
            gc.enable()


def _unsettled(connection: Connection, ids: Collection[str] | None) -> list[LogEntry]:
    entries = entries_that_are(connection, _UNSETTLED, ids)
    if unknown := sorted(set(ids or ()) - {entry.id for entry in entries}):
        raise PlenishError(f"No parked or rejected event has the id {', '.join(unknown)}. `plenish status` lists them.")
    return entries


def _received(given: object, row: int, now: datetime, actor: str | None) -> _Candidate:
    fields = given_fields(given)
    entry = LogEntry(None, None, content_of(fields), now, actor)
    if isinstance(fields, Unreadable):
        entry.id = code_in(fields.given, "id") if isinstance(fields.given, dict) else None
        entry.reason = storable(fields.problem)
        return _Candidate(entry, None, row)
    event = _parsed(entry, fields)
    shown = vars(event) if event else {name: code_in(fields, name) for name in fields}
    entry.id = entry.key = shown.get("id")
    entry.type = event.type if event else shown.get("type")
    entry.item, entry.location, entry.actor = shown.get("item"), shown.get("location"), actor or shown.get("actor")
    return _Candidate(entry, event, row)


def _logged(entry: LogEntry) -> _Candidate:
    return _Candidate(entry, _parsed(entry, json.loads(entry.content)) if entry.key else None)


def _parsed(entry: LogEntry, fields: dict[str, object]) -> Event | None:
    try:
        return parse_event(fields)
    except Rejected as refusal:
        entry.reason = storable(str(refusal))
        return None


def _apply(batch: Batch, candidates: Sequence[_Candidate]) -> PostReport:
    events = [candidate.event for candidate in candidates if candidate.event]
    given = {candidate.entry.number for candidate in candidates if not candidate.repeats}
    orders = {order for event in events if (order := vars(event).get("order"))}
    earlier = [_logged(entry) for entry in entries_waiting_for(batch.connection, orders) if entry.number not in given]
    for candidate in (*candidates, *earlier):
        if candidate.event:
            batch.note_time(candidate.event, candidate.entry)
    batch.fetch(events + [candidate.event for candidate in earlier if candidate.event])
    parked = defaultdict(list)
    for candidate in earlier:
        parked[candidate.entry.waits_for].append(candidate)

    def attempt(candidate: _Candidate) -> None:
        entry = candidate.entry
        if candidate.event is None:
            return
        try:
            handle(batch, candidate.event)
            remarks = "; ".join(batch.remarks.pop(candidate.event.id, ()))
            entry.status, entry.reason, entry.waits_for = "applied", remarks or None, None
        except NotApplied as refusal:
            batch.remarks.pop(candidate.event.id, None)
            entry.status, entry.reason, entry.waits_for = refusal.status, str(refusal), refusal.waits_for
            if entry.waits_for:
                parked[entry.waits_for].append(candidate)
        while batch.opened:
            for waiting in parked.pop(batch.opened.pop(), ()):
                attempt(waiting)

    for candidate in candidates:
        attempt(candidate)
    batch.write()
    woken = [candidate for candidate in earlier if candidate.entry.status != "parked"]
    store_entries(batch.connection, [candidate.entry for candidate in (*candidates, *woken) if not candidate.repeats])
    return PostReport.of([candidate.outcome() for candidate in (*candidates, *woken)])
