"""The stock and the order lines as a batch of events leaves them: read in bulk, changed in memory, written in bulk."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime
from functools import cache, cached_property
from typing import Any

import numpy as np

from domain.columns import texts
from domain.events import Event
from domain.events.stock import StockCount
from domain.lots import NO_LOT, Lot, Pieces, by_expiry
from domain.quantity import MAX_MICROS, MAX_QUANTITY
from domain.wording import some_of
from engine.network import Network
from persistence.database import Connection
from persistence.facts.deliveries import add_deliveries, add_stock_counts, take_back_deliveries
from persistence.facts.event_log import LogEntry, next_receipt
from persistence.facts.imported_files import note_overtaken
from persistence.facts.ledger import Stamp
from persistence.facts.line_audit import ORDER_MARK
from persistence.facts.lookups import NamedSku, history_since, store_history, without_history
from persistence.facts.order_lines import (
    Line,
    OrderLine,
    SalesLine,
    SupplyLine,
    imported_state,
    load_lines,
    pruned_lines,
    store_lines,
)
from persistence.work.changes import mark_skus, note_new_skus, request_rebuild
from workers.actions.events.balances import Balances, Cause
from workers.actions.events.closed_days import first_open_day
from workers.actions.events.codes import Codes
from workers.actions.events.handlers import Rejected, Stale
from workers.loading.network import load_network, mark_drawn_skus
from workers.running.clock import company_zone, day_begins, planning_time


@dataclass(slots=True)
class Move:
    """A change in a SKU's stock, in micros."""

    sku: NamedSku
    kind: str
    quantity: int
    sold_by: NamedSku | None = None
    """The SKU into whose history it goes."""
    sold_on: date | None = None
    """The day in that history, if it is not the event's."""
    pieces: Pieces | None = None
    """The change in each lot. None: all of it belongs to no lot."""

    @classmethod
    def of(cls, sku: NamedSku, kind: str, pieces: Pieces) -> "Move":
        return cls(sku, kind, sum(pieces.values()), pieces=pieces)

    @property
    def by_lot(self) -> Pieces:
        return {NO_LOT: self.quantity} if self.pieces is None else self.pieces


class Batch:
    def __init__(self, connection: Connection, today: date) -> None:
        self.connection, self.today, self.now = connection, today, next_receipt(connection)
        self._zone = zone = company_zone(connection)
        self.clock = planning_time(self.now, today, self._zone)
        # Many events share a moment, and each is asked for its day several times.
        self._day_at = cache(lambda moment: min(moment.astimezone(zone).date(), today))
        self.balances = Balances(connection, self.clock, self._day_at)
        self.remarks: dict[str, list[str]] = defaultdict(list)
        """What the sender should know of an event that was applied, by its id."""
        self.codes = Codes(connection)
        self.marked: set[int] = set()
        """The SKUs to plan again."""
        self.deliveries: list[dict[str, Any]] = []
        self._counts: list[dict[str, Any]] = []
        self.opened: list[str] = []
        """Orders that got a new line, which parked events may be waiting for."""
        self.parts: dict[type, Any] = {}
        """What other types of event keep over the batch, by its class. Each has a `write()`."""
        self._stamps: dict[str, Stamp] = {}
        self._delivery_days: list[date] = []
        self._lines: dict[tuple[type[OrderLine], str, str], Any] = {}
        self._fetched_orders: set[str] = set()
        self._pruned: set[tuple[type[OrderLine], str, str]] = set()
        self._changed_lines: dict[tuple[type[OrderLine], str, str], OrderLine] = {}
        self._supply_versions: set[tuple[int, str, str | None]] = set()
        self._history: dict[tuple[int, date], dict[str, Any]] = {}
        self._history_since: dict[int, date] = {}
        self._sold: set[tuple[int, date]] = set()
        self._wanted: Counter[tuple[date, int]] = Counter()
        self._to_allocate: Counter[int] = Counter()

    @cached_property
    def network(self) -> Network:
        """As it was when first asked for. Loading it is dear in a new process, and most events do without."""
        return load_network(self.connection)

    @cached_property
    def item_rows(self) -> dict[str, int]:
        return {item: row for row, item in enumerate(self.network.master.items["item"].tolist())}

    def fetch(self, events: Sequence[Event]) -> None:
        """Reads ahead what these events name."""
        self._fetch_orders({order for event in events if (order := vars(event).get("order"))})
        items = {item for event in events if (item := vars(event).get("item"))}
        self.codes.fetch(items, {line.sku_id for line in self._lines.values()})
        self.balances.fetch(self.codes.by_id)
        if counts := [event for event in events if isinstance(event, StockCount)]:
            items = {event.item for event in counts}
            counted = [sku.id for sku in self.codes.by_id.values() if sku.item in items]
            self.balances.fetch_moves(counted, min(self.stamp_of(event).at for event in counts))
        if days := {self.day_of(event) for event in events if event.type in ("shipment", "return")}:
            self._fetch_history(self.codes.by_id.keys(), min(days))

    def note_time(self, event: Event, entry: LogEntry) -> None:
        """Fixes when an event happened: at its `at`, but no later than when it was first received."""
        if entry.number is None:
            latest = planning_time(entry.received_at, self.today, self._zone)
            entry.dated_at = at = min(self.moment_of(event) or latest, latest)
        else:
            at = min(entry.dated_at or self.moment_of(event) or entry.received_at, self.clock)
        self._stamps[event.id] = Stamp(at, entry.received_at)

    def moment_of(self, event: Event) -> datetime | None:
        """As its sender states it."""
        at = event.at
        return at and (at if at.tzinfo else at.replace(tzinfo=self._zone)).astimezone(UTC)

    def stamp_of(self, event: Event) -> Stamp:
        return self._stamps[event.id]

    def day_of(self, event: Event) -> date:
        """The business day on which it counts."""
        return self._day_at(self.stamp_of(event).at)

    def start_of_day(self, event: Event) -> datetime:
        return day_begins(self.day_of(event), self._zone)

    def line(self, side: type[Line], order: str, line: str) -> Line | None:
        """None if it is not known. One that has been archived is rejected, or a change would open it anew in full."""
        if order not in self._fetched_orders:
            self._fetch_orders({order})
        if (found := self._lines.get((side, order, line))) is None and (side, order, line) in self._pruned:
            raise Rejected(
                f"line {line} of order {order} is closed and has been archived. "
                "Import the line to open it again, or leave the order out of a shipment or a receipt"
            )
        return found

    def open_line(self, side: type[Line], order: str, line: str) -> Line | None:
        self._fetch_orders({order})
        found: Line | None = self._lines.get((side, order, line))
        return found if found and found.quantity else None

    def put(self, line: OrderLine) -> None:
        """Stores a new line, or a changed copy of one."""
        key = type(line), line.order, line.line
        if not (old := self._lines.get(key)):
            self.opened.append(line.order)
        elif old.total is None and old.quantity and not old.as_imported:
            line.as_imported = imported_state(old)
        for version, sign in ((old, -1), (line, 1)):
            if isinstance(version, SalesLine) and version.kind == "normal":
                self._wanted[version.due, version.sku_id] += sign * (version.quantity + version.fulfilled)
        for version in filter(None, (old, line)):
            self.marked.add(version.sku_id)
            if isinstance(version, SupplyLine) and version.to_draw:
                self._supply_versions.add((version.sku_id, version.kind, version.from_location))
        self._lines[key] = self._changed_lines[key] = line

    def book(self, event: Event, moves: Sequence[Move]) -> None:
        """Books all of the moves or rejects them all."""
        day, moves = self.day_of(event), [move for move in moves if move.quantity or move.pieces]
        for move in moves:
            sales = self._history_entry(move.sold_by.id, move.sold_on or day) if move.sold_by else None
            sold = sales["quantity"] - move.quantity if sales else 0
            _require_within_limits(move.sku, self.balances[move.sku.id] + move.quantity, sold)
        stamp, cause, counted = self.stamp_of(event), cause_of(event), {}
        for move in moves:
            for lot, quantity in move.by_lot.items():
                if count := self.balances.move(move.sku.id, move.kind, lot, quantity, stamp, cause):
                    counted[move.sku] = f"{move.sku} ({count.at:%Y-%m-%dT%H:%M:%SZ})"
            if move.pieces and move.quantity > 0:
                self.settle(event, move.sku, move.pieces)
            self.marked.add(move.sku.id)
            if move.kind == "receipt" and self.codes.allocates[move.sku.location]:
                life = self.codes.item(move.sku.item).min_life_days
                self._to_allocate[move.sku.id] += sum(
                    n for lot, n in move.by_lot.items() if lot.is_usable_on(day, life)
                )
            if move.sold_by:
                self._sell(move.sold_by.id, move.sold_on or day, -move.quantity)
        if counted:
            self.remarks[event.id].append(f"it is already in the later count of {some_of([*counted.values()])}")

    def settle(self, event: Event, sku: NamedSku, lots: Iterable[Lot]) -> None:
        """Lets the lots that have come or are free again make up for what was taken without them."""
        day, life, held = self.day_of(event), self.codes.item(sku.item).min_life_days, self.balances.held(sku.id)
        if owing := {lot.lot for lot, quantity in held.items() if quantity < 0}:
            lots = [lot for lot in by_expiry(lots) if lot.is_usable_on(day, life) or (lot.lot and owing == {lot.lot})]
            self.balances.settle(sku.id, lots, self.stamp_of(event), f"taken before event {event.id}")

    def count(self, event: StockCount, sku: NamedSku, counted: int, changes: Callable[[int], Pieces]) -> None:
        """`changes` shares the difference among the lots."""
        stamp = self.stamp_of(event)
        if later := self.balances.counted_after(sku.id, stamp, event.lot):
            raise Stale(f"{sku} was counted later, at {later.at:%Y-%m-%dT%H:%M:%SZ}")
        recorded = self.balances.as_of(sku.id, stamp, event.lot)
        _require_within_limits(sku, self.balances[sku.id] + counted - recorded)
        self.balances.count(sku.id, event.lot, pieces := changes(counted - recorded), stamp, cause_of(event))
        if pieces:
            self.marked.add(sku.id)
        found = {"recorded": recorded, "counted": counted, "event": event.id, "lot": event.lot}
        self._counts.append({"sku_id": sku.id, "date": self.day_of(event), **found})

    def take_back_delivery(self, line: SupplyLine, quantity: int) -> None:
        """A receipt that is undone must not count for or against its vendor."""
        self._write_deliveries()
        self._delivery_days += take_back_deliveries(self.connection, line.order, line.line, line.sku_id, quantity)

    def write(self) -> None:
        connection = self.connection
        store_lines(connection, list(self._changed_lines.values()))
        self.balances.write()
        changed = {side.table.name for side, _, _ in self._changed_lines}
        note_overtaken(connection, [*changed, *["stock"] * self.balances.are_changed, *["history"] * bool(self._sold)])
        self._write_deliveries()
        add_stock_counts(connection, self._counts)
        mark_skus(connection, np.array(list(self.marked), np.int64))
        if self.codes.added:
            note_new_skus(connection, np.array(self.codes.added))
        drawing = [
            version
            for version in self._supply_versions
            if version[1] != "purchase" or self.codes.may_subcontract(version[0])
        ]
        if drawing or self.codes.added:
            sku_ids, kinds, origins = (texts(version[place] for version in drawing) for place in range(3))
            lines = {"sku_id": sku_ids.astype(np.int64), "kind": kinds, "from_location": origins}
            mark_drawn_skus(connection, lines | {"started": np.zeros(len(kinds), bool)}, grown=bool(self.codes.added))
        if self._sold:
            self._write_history()
        days = {*self._delivery_days, *(day for _, day in self._sold), *self.balances.days}
        days.update(due for (due, _), change in self._wanted.items() if change)
        if days and min(days) < first_open_day(connection, self.today):
            request_rebuild(connection)
        self._allocate()
        for part in self.parts.values():
            part.write()

    def _sell(self, sku_id: int, day: date, quantity: int) -> None:
        sales = self._history[sku_id, day]
        sales["quantity"] += quantity
        if quantity > 0 and sales["lines"] is not None:
            sales["lines"] += 1
        self._sold.add((sku_id, day))

    def _write_deliveries(self) -> None:
        add_deliveries(self.connection, self.deliveries)
        self._delivery_days += [delivery["received"] for delivery in self.deliveries]
        self.deliveries.clear()

    def _write_history(self) -> None:
        """A first sale makes a SKU one that is forecast, and can turn its default policy into order_point."""
        first = without_history(self.connection, np.array([sku_id for sku_id, _ in self._sold]))
        store_history(self.connection, [self._history[key] for key in self._sold])
        if len(first):
            note_new_skus(self.connection, first)

    def _allocate(self) -> None:
        if self._to_allocate:
            from workers.actions.distribution.fair_share import allocate_receipts

            allocate_receipts(self.connection, load_network(self.connection), self.today, self._to_allocate)

    def _fetch_orders(self, orders: set[str]) -> None:
        if orders := orders - self._fetched_orders:
            self._fetched_orders |= orders
            for side in (SalesLine, SupplyLine):
                self._lines |= {(side, old.order, old.line): old for old in load_lines(self.connection, side, orders)}
                self._pruned |= {(side, *key) for key in pruned_lines(self.connection, side, orders)}

    def _fetch_history(self, sku_ids: Collection[int], first: date) -> None:
        for entry in history_since(self.connection, sku_ids, first):
            self._history.setdefault((entry["sku_id"], entry["date"]), entry)
        self._history_since |= dict.fromkeys(sku_ids, first)

    def _history_entry(self, sku_id: int, day: date) -> dict[str, Any]:
        if day < self._history_since.get(sku_id, date.max):
            self._fetch_history([sku_id], day)
        return self._history.setdefault((sku_id, day), {"sku_id": sku_id, "date": day, "quantity": 0, "lines": 0})


def _require_within_limits(sku: NamedSku, *quantities: int) -> None:
    if max(map(abs, quantities)) > MAX_MICROS:
        raise Rejected(f"quantity takes the stock or the sales of {sku} beyond {MAX_QUANTITY:,}")


def cause_of(event: Event) -> Cause:
    order, reason = vars(event).get("order"), vars(event).get("reason")
    reference = f"event {event.id}" + (f"{ORDER_MARK}{order}" if order else "") + (f": {reason}" if reason else "")
    return Cause(reference, order, vars(event)["line"] if order else None)
