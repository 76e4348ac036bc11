"""Stock and lots over a batch of events. A count is the balance at its own time, in whatever order events arrive."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator
from datetime import date, datetime
from functools import cached_property
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from domain.lots import NO_LOT, Lot, Pieces, added, missing_from, negated, taken_from, with_rest
from persistence.database import Connection
from persistence.facts.ledger import (
    Stamp,
    balances_of,
    book_rows,
    last_counts,
    last_lot_events,
    latest_entries,
    movements_since,
    store_last_counts,
    store_last_lot_events,
)
from persistence.facts.lots import has_lots, kept, lots_by_sku, store_lots

_USES = ("shipment", "issue", "transfer")

Entry = dict[str, Any]
"""A row of the ledger."""
_NO_TAKER: Entry = {"kind": "relabel", "order": None, "line": None}


class Cause(NamedTuple):
    """What the ledger says of why stock moved."""

    reference: str
    order: str | None = None
    line: str | None = None


class Balances:
    """By SKU id, in micros."""

    def __init__(self, connection: Connection, now: datetime, day_at: Callable[[datetime], date]) -> None:
        self._connection, self._now, self._day_at = connection, now, day_at
        self._balances: dict[int, int] = {}
        self._counts: dict[int, Stamp] = {}
        self._counted: set[int] = set()
        self._lots: dict[int, Pieces] = {}
        self._changed_lots: set[int] = set()
        self._lot_events: dict[tuple[int, str, str], Stamp] = {}
        self._new_lot_events: dict[tuple[int, str, str], Stamp] = {}
        self._last_lot_count: dict[int, Stamp] = {}
        self._entries: list[Entry] = []
        self._new_moves: dict[int, list[Entry]] = defaultdict(list)
        self._old_moves: dict[int, list[Entry]] = {}
        self._old_moves_since: dict[int, datetime] = {}

    def __getitem__(self, sku_id: int) -> int:
        if sku_id not in self._balances:
            self.fetch([sku_id])
        return self._balances[sku_id]

    @property
    def are_changed(self) -> bool:
        return bool(self._entries or self._changed_lots)

    @property
    def days(self) -> set[date]:
        """Those of its entries."""
        return {entry["date"] for entry in self._entries}

    @cached_property
    def _has_stored_lots(self) -> bool:
        return has_lots(self._connection)

    def fetch(self, sku_ids: Collection[int]) -> None:
        if len(wanted := np.array([sku_id for sku_id in sku_ids if sku_id not in self._balances], np.int64)):
            self._balances |= zip(wanted.tolist(), balances_of(self._connection, wanted).tolist(), strict=True)
            self._counts |= {key: self._past(*stamp) for key, stamp in last_counts(self._connection, wanted).items()}
            if self._has_stored_lots:
                self._lots |= lots_by_sku(self._connection, wanted)
                for key, stamp in last_lot_events(self._connection, wanted).items():
                    self._remember(key, self._past(*stamp))

    def fetch_moves(self, sku_ids: Collection[int], first: datetime) -> None:
        self._old_moves |= {sku_id: [] for sku_id in sku_ids}
        self._old_moves_since |= dict.fromkeys(sku_ids, first)
        for entry in movements_since(self._connection, sku_ids, first):
            self._old_moves[entry["sku_id"]].append(entry)

    def held(self, sku_id: int) -> Pieces:
        """Its lots, and the stock that belongs to none."""
        balance = self[sku_id]
        return with_rest(self._lots.get(sku_id, {}), balance)

    def is_plain(self, sku_id: int, stamp: Stamp) -> bool:
        """Whether a movement of that time can have nothing to do with lots."""
        is_late = self.counted_after(sku_id, stamp) or sku_id in self._last_lot_count
        return not (self._lots.get(sku_id) or (is_late and len(self.held_for(sku_id, stamp)) > 1))

    def held_for(self, sku_id: int, stamp: Stamp) -> Pieces:
        """What a movement of that time could take. A later count may have written off the very lot that it took."""
        held = self.held(sku_id)
        if not (self.counted_after(sku_id, stamp) or stamp < self._last_lot_count.get(sku_id, stamp)):
            return held
        for entry in self._later(sku_id, stamp):
            if entry["kind"] == "count":
                lot = Lot(entry["lot"], entry["expires"])
                lot = lot if lot in held else next((each for each in held if each.unblocked == lot), lot)
                held[lot] = held.get(lot, 0) - entry["quantity"]
        return held

    def counted_after(self, sku_id: int, stamp: Stamp, lot: str | None = None) -> Stamp | None:
        """The count, of the SKU or of that lot, that already holds what happened then."""
        if sku_id not in self._balances:
            self.fetch([sku_id])
        count = self._counts.get(sku_id, stamp)
        count = max(count, self._lot_events.get((sku_id, lot, "count"), count)) if lot else count
        return count if count > stamp else None

    def held_after(self, sku_id: int, stamp: Stamp, lot: str | None) -> Stamp | None:
        """The later hold, of that lot or of all the SKU."""
        self.fetch([sku_id])
        holds = (self._lot_events.get((sku_id, name, "hold")) for name in {lot or "", ""})
        return max((hold for hold in holds if hold and hold > stamp), default=None)

    def as_of(self, sku_id: int, stamp: Stamp, lot: str | None = None) -> int:
        """Of the SKU or of one named lot, for a time since its last count."""
        now = self[sku_id] if lot is None else sum(n for each, n in self.held(sku_id).items() if each.lot == lot)
        return now - sum(entry["quantity"] for entry in self._later(sku_id, stamp) if lot in (None, entry["lot"]))

    def latest(self, sku_id: int, kinds: Collection[str] | None, **equal_to: object) -> Iterator[Entry]:
        """Its entries of these kinds, the last booked first."""
        new = [entry for entry in reversed(self._new_moves[sku_id]) if kinds is None or entry["kind"] in kinds]
        return chain(
            (entry for entry in new if equal_to.items() <= entry.items()),
            latest_entries(self._connection, sku_id, kinds, **equal_to),
        )

    def standing(
        self, sku_id: int, kinds: Collection[str], sign: int, **equal_to: object
    ) -> Iterator[tuple[Entry, Lot, int]]:
        """Those in one direction, each with its lot and what later ones have not undone of it."""
        undone = Counter[tuple[object, ...]]()
        for entry in self.latest(sku_id, kinds, **equal_to):
            lot = Lot(entry["lot"], entry["expires"])
            key = lot, entry["kind"], entry["order"], entry["line"]
            left = sign * entry["quantity"] - undone[key]
            undone[key] = max(-left, 0)
            if left > 0:
                yield entry, lot, left

    def settle(self, sku_id: int, lots: Iterable[Lot], stamp: Stamp, reference: str) -> None:
        """What was taken before it was on the books is put down to these lots, which have just come."""
        for lot in lots:
            for owing, owed in self.held(sku_id).items():
                amount = min(-owed, self.held(sku_id).get(lot, 0))
                if amount <= 0 or owing.lot not in (None, lot.lot):
                    continue
                takers = self.standing(sku_id, _USES, -1, lot=owing.lot, expires=owing.expires)
                while amount:
                    entry, _, taken = next(takers, (_NO_TAKER, lot, amount))
                    cause, taken = Cause(reference, entry["order"], entry["line"]), min(taken, amount)
                    self._enter(sku_id, entry["kind"], owing, taken, stamp, cause)
                    self._enter(sku_id, entry["kind"], lot, -taken, stamp, cause)
                    amount -= taken

    def stamp_of(self, entry: Entry) -> Stamp:
        return self._past(entry["at"], entry["received_at"] or datetime.min.replace(tzinfo=entry["at"].tzinfo))

    def move(self, sku_id: int, kind: str, lot: Lot, quantity: int, stamp: Stamp, cause: Cause) -> Stamp | None:
        """Returns the later count, if any. The movement then explains part of its difference, which is corrected."""
        self._enter(sku_id, kind, lot, quantity, stamp, cause)
        if count := self.counted_after(sku_id, stamp, lot.lot):
            is_new = quantity > 0 and kind in ("receipt", "output") and lot != NO_LOT
            for each, amount in (
                self._in_place_of(sku_id, lot, quantity, count) if is_new else {lot: quantity}
            ).items():
                self._enter(sku_id, "count", each, -amount, count, Cause(f"already counted: {cause.reference}"))
        return count

    def count(self, sku_id: int, lot: str | None, changes: Pieces, stamp: Stamp, cause: Cause) -> None:
        for each, quantity in changes.items():
            self.move(sku_id, "count", each, quantity, stamp, cause)
        if lot:
            self.note_lot_event(sku_id, lot, "count", stamp)
        else:
            self._counts[sku_id] = stamp
            self._counted.add(sku_id)

    def block(self, sku_id: int, lots: Pieces) -> None:
        """The same pieces as before, with other blocks. Nothing has moved, so the ledger gets no entry."""
        self._lots[sku_id] = kept(lots)
        self._changed_lots.add(sku_id)

    def note_lot_event(self, sku_id: int, lot: str | None, kind: str, stamp: Stamp) -> None:
        self._new_lot_events[key := (sku_id, lot or "", kind)] = stamp
        self._remember(key, stamp)

    def write(self) -> None:
        book_rows(self._connection, self._entries)
        store_last_counts(self._connection, {sku_id: self._counts[sku_id] for sku_id in self._counted})
        if self._changed_lots:
            store_lots(self._connection, {sku_id: self._lots[sku_id] for sku_id in self._changed_lots})
        store_last_lot_events(self._connection, self._new_lot_events)

    def _in_place_of(self, sku_id: int, lot: Lot, quantity: int, count: Stamp) -> Pieces:
        """A count of the balance alone saw a lot that is reported late as stock without one, or as older lots."""
        if count in (self._lot_events.get((sku_id, name, "count")) for name in (lot.lot or "", "")):
            return {lot: quantity}
        held = {each: n for each, n in self.held(sku_id).items() if not self.counted_after(sku_id, count, each.lot)}
        unnamed = taken_from(held, [NO_LOT], quantity, None)
        rest = quantity - sum(unnamed.values())
        return added(unnamed, missing_from(added(held, negated(unnamed)), rest, self._day_at(count.at)))

    def _remember(self, key: tuple[int, str, str], stamp: Stamp) -> None:
        self._lot_events[key], (sku_id, _, kind) = stamp, key
        if kind == "count":
            self._last_lot_count[sku_id] = max(stamp, self._last_lot_count.get(sku_id, stamp))

    def _later(self, sku_id: int, stamp: Stamp) -> Iterator[Entry]:
        if sku_id not in self._old_moves or stamp.at < self._old_moves_since[sku_id]:
            self.fetch_moves([sku_id], stamp.at)
        return (entry for entry in (*self._old_moves[sku_id], *self._new_moves[sku_id]) if self.stamp_of(entry) > stamp)

    def _enter(self, sku_id: int, kind: str, lot: Lot, quantity: int, stamp: Stamp, cause: Cause) -> None:
        self._balances[sku_id] = self[sku_id] + quantity
        if lot != NO_LOT:
            lots = self._lots.setdefault(sku_id, {})
            lots[lot] = lots.get(lot, 0) + quantity
            if not (lots[lot] or (lot.lot and lot.blocked)):
                del lots[lot]
            self._changed_lots.add(sku_id)
        entry = {
            "sku_id": sku_id,
            "at": stamp.at,
            "received_at": stamp.received_at,
            "date": self._day_at(stamp.at),
            "kind": kind,
            "quantity": quantity,
            "lot": lot.lot,
            "expires": lot.expires,
            "reference": cause.reference,
            "order": cause.order,
            "line": cause.line,
        }
        self._entries.append(entry)
        self._new_moves[sku_id].append(entry)

    def _past(self, at: datetime, received_at: datetime) -> Stamp:
        """What was booked under a later `--today` must not swallow all that happens until that day."""
        return Stamp(at if at <= self._now else min(received_at, self._now), received_at)
