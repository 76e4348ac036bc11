"""Stock over a batch of events. A count is the balance at its own time, in whatever order events arrive."""

from collections import defaultdict
from collections.abc import Callable, Collection
from datetime import date, datetime
from typing import Any

import numpy as np

from persistence.database import Connection
from persistence.facts.ledger import Stamp, balances_of, book_rows, last_counts, movements_since, store_last_counts


class Balances:
    """By SKU id, in micros."""

    def __init__(self, connection: Connection, now: datetime, day_at: Callable[[datetime], date]) -> None:
        self._connection, self._now, self._day_at = connection, now, day_at
        self._balances: dict[int, int] = {}
        self._counts: dict[int, Stamp] = {}
        self._counted: set[int] = set()
        self._entries: list[dict[str, Any]] = []
        self._new_moves: dict[int, list[tuple[Stamp, int]]] = defaultdict(list)
        self._old_moves: dict[int, list[tuple[Stamp, int]]] = {}
        self._old_moves_since: dict[int, datetime] = {}

    def __getitem__(self, sku_id: int) -> int:
        if sku_id not in self._balances:
            self.fetch([sku_id])
        return self._balances[sku_id]

    @property
    def are_changed(self) -> bool:
        return bool(self._entries)

    def fetch(self, sku_ids: Collection[int]) -> None:
        if len(wanted := np.array([sku_id for sku_id in sku_ids if sku_id not in self._balances], np.int64)):
            self._balances |= zip(wanted.tolist(), balances_of(self._connection, wanted).tolist(), strict=True)
            self._counts |= {key: self._past(*stamp) for key, stamp in last_counts(self._connection, wanted).items()}

    def fetch_moves(self, sku_ids: Collection[int], first: datetime) -> None:
        self._old_moves |= {sku_id: [] for sku_id in sku_ids}
        self._old_moves_since |= dict.fromkeys(sku_ids, first)
        for entry in movements_since(self._connection, sku_ids, first):
            stamp = self._past(entry["at"], entry["received_at"] or datetime.min.replace(tzinfo=first.tzinfo))
            self._old_moves[entry["sku_id"]].append((stamp, entry["quantity"]))

    def counted_after(self, sku_id: int, stamp: Stamp) -> Stamp | None:
        """The count that already holds what happened then."""
        self.fetch([sku_id])
        count = self._counts.get(sku_id)
        return count if count and count > stamp else None

    def as_of(self, sku_id: int, stamp: Stamp) -> int:
        """For a time since its last count."""
        if sku_id not in self._old_moves or stamp.at < self._old_moves_since[sku_id]:
            self.fetch_moves([sku_id], stamp.at)
        moves = (*self._old_moves[sku_id], *self._new_moves[sku_id])
        return self[sku_id] - sum(quantity for moved, quantity in moves if moved > stamp)

    def move(self, sku_id: int, kind: str, quantity: int, stamp: Stamp, reference: str) -> Stamp | None:
        """Returns the later count, if any. The movement then explains part of its difference, which is corrected."""
        count = self.counted_after(sku_id, stamp)
        self._enter(sku_id, kind, quantity, stamp, reference)
        self._new_moves[sku_id].append((stamp, quantity))
        if count:
            self._enter(sku_id, "count", -quantity, count, f"already counted: {reference}")
        return count

    def count(self, sku_id: int, difference: int, stamp: Stamp, reference: str) -> None:
        if difference:
            self._enter(sku_id, "count", difference, stamp, reference)
        self._counts[sku_id] = stamp
        self._counted.add(sku_id)

    def write(self) -> None:
        book_rows(self._connection, self._entries)
        store_last_counts(self._connection, {sku_id: self._counts[sku_id] for sku_id in self._counted})

    def _enter(self, sku_id: int, kind: str, quantity: int, stamp: Stamp, reference: str) -> None:
        self._balances[sku_id] += quantity
        when = {"at": stamp.at, "received_at": stamp.received_at, "date": self._day_at(stamp.at)}
        self._entries.append(when | {"sku_id": sku_id, "kind": kind, "quantity": quantity, "reference": reference})

    def _past(self, at: datetime, received_at: datetime) -> Stamp:
        """What was booked under a later `--today` must not swallow all that happens until that day."""
        return Stamp(at if at <= self._now else min(received_at, self._now), received_at)
