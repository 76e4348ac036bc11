"""The stock and the order lines as a batch of events leaves them: read in bulk, changed in memory, written in bulk."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime
from functools import cached_property
from typing import Any

import numpy as np

from domain.columns import texts
from domain.events import Event
from domain.quantity import MAX_MICROS, MAX_QUANTITY
from domain.settings.planning import PlanningSettings
from engine.network import Network
from persistence.database import Connection
from persistence.facts.company import load_settings
from persistence.facts.deliveries import add_deliveries, add_stock_counts
from persistence.facts.ledger import balances_of, book_rows
from persistence.facts.line_audit import ORDER_MARK
from persistence.facts.lookups import NamedSku, history_since, store_history, without_history
from persistence.facts.order_lines import Line, OrderLine, SalesLine, SupplyLine, load_lines, pruned_lines, store_lines
from persistence.work.changes import mark_skus, note_new_skus, plan_state, request_rebuild
from persistence.work.cycles import load_cycle
from workers.actions.events.codes import Codes
from workers.actions.events.handlers import Rejected
from workers.loading.network import load_network, mark_drawn_skus
from workers.running.clock import company_zone


@dataclass(frozen=True)
class Move:
    """A change in a SKU's stock, in micros."""

    sku: NamedSku
    kind: str
    quantity: int
    is_sale: bool = False
    """It goes into the history too."""


class Batch:
    def __init__(self, connection: Connection, today: date) -> None:
        self.connection, self.today, self.now = connection, today, datetime.now(UTC)
        self.codes = Codes(connection)
        self.marked: set[int] = set()
        """The SKUs to plan again."""
        self.deliveries: list[dict[str, Any]] = []
        self.counts: list[dict[str, Any]] = []
        self.opened: list[str] = []
        """Orders that got a new line, which parked events may be waiting for."""
        self.parts: dict[type, Any] = {}
        """What other types of event keep over the batch, by its class. Each has a `write()`."""
        self._zone = company_zone(connection)
        self._lines: dict[tuple[type[OrderLine], str, str], Any] = {}
        self._fetched_orders: set[str] = set()
        self._pruned: set[tuple[type[OrderLine], str, str]] = set()
        self._changed_lines: dict[tuple[type[OrderLine], str, str], OrderLine] = {}
        self._supply_versions: set[tuple[int, str, str | None]] = set()
        self._balances: dict[int, int] = {}
        self._ledger: list[dict[str, Any]] = []
        self._history: dict[tuple[int, date], dict[str, Any]] = {}
        self._history_since: dict[int, date] = {}
        self._sold: set[tuple[int, date]] = set()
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
        self._fetch_balances(self.codes.by_id.keys() - self._balances.keys())
        if days := {self.day_of(event) for event in events if event.type in ("shipment", "return")}:
            self._fetch_history(self.codes.by_id.keys(), min(days))

    def moment_of(self, event: Event) -> datetime | None:
        at = event.at
        return at and (at if at.tzinfo else at.replace(tzinfo=self._zone)).astimezone(UTC)

    def day_of(self, event: Event) -> date:
        """The business day on which it counts. Nothing has happened after today."""
        moment = self.moment_of(event)
        return min(moment.astimezone(self._zone).date(), self.today) if moment else self.today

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

    def put(self, line: OrderLine) -> None:
        """Stores a new line, or a changed copy of one."""
        key = type(line), line.order, line.line
        if not (old := self._lines.get(key)):
            self.opened.append(line.order)
        for version in filter(None, (old, line)):
            self.marked.add(version.sku_id)
            if isinstance(version, SupplyLine) and version.quantity and not version.started:
                self._supply_versions.add((version.sku_id, version.kind, version.from_location))
        self._lines[key] = self._changed_lines[key] = line

    def balance(self, sku: NamedSku) -> int:
        if sku.id not in self._balances:
            self._fetch_balances([sku.id])
        return self._balances[sku.id]

    def book(self, event: Event, moves: Sequence[Move]) -> None:
        """Books all of the moves or rejects them all."""
        day, moves = self.day_of(event), [move for move in moves if move.quantity]
        for move in moves:
            sold = self._history_entry(move.sku.id, day)["quantity"] - move.quantity if move.is_sale else 0
            if max(abs(self.balance(move.sku) + move.quantity), abs(sold)) > MAX_MICROS:
                raise Rejected(f"quantity takes the stock or the sales of {move.sku} beyond {MAX_QUANTITY:,}")
        entry = {"at": self.moment_of(event) or self.now, "date": day, "reference": _reference(event)}
        for move in moves:
            sku_id = move.sku.id
            self._balances[sku_id] += move.quantity
            self._ledger.append(entry | {"sku_id": sku_id, "kind": move.kind, "quantity": move.quantity})
            self.marked.add(sku_id)
            if move.kind == "receipt" and self.codes.allocates[move.sku.location]:
                self._to_allocate[sku_id] += move.quantity
            if move.is_sale:
                sales = self._history[sku_id, day]
                sales["quantity"] -= move.quantity
                if move.quantity < 0 and sales["lines"] is not None:
                    sales["lines"] += 1
                self._sold.add((sku_id, day))

    def write(self) -> None:
        connection = self.connection
        store_lines(connection, list(self._changed_lines.values()))
        book_rows(connection, self._ledger)
        add_deliveries(connection, self.deliveries)
        add_stock_counts(connection, self.counts)
        mark_skus(connection, np.array(list(self.marked), np.int64))
        if self.codes.added:
            note_new_skus(connection, np.array(self.codes.added))
        drawing = [version for version in self._supply_versions if version[1] != "purchase"]
        if drawing or self.codes.added:
            sku_ids, kinds, origins = (texts(version[place] for version in drawing) for place in range(3))
            lines = {"sku_id": sku_ids.astype(np.int64), "kind": kinds, "from_location": origins}
            mark_drawn_skus(connection, lines | {"started": np.zeros(len(kinds), bool)}, grown=bool(self.codes.added))
        if self._sold:
            self._write_history()
        if days := {day for _, day in self._sold} | {delivery["received"] for delivery in self.deliveries}:
            self._note_closed_months(min(days))
        self._allocate()
        for part in self.parts.values():
            part.write()

    def _note_closed_months(self, earliest: date) -> None:
        """Closed months feed the forecasts, the policies and the figures pooled over the company."""
        state = plan_state(self.connection)
        cycle = load_cycle(self.connection) if state.cycle else None
        latest = max(self.today, state.today or self.today, cycle.run.today if cycle else self.today)
        months = PlanningSettings.of(load_settings(self.connection)).months
        if earliest < months.starts(months.holding(np.datetime64(latest)) + np.arange(1))[0].item():
            request_rebuild(self.connection)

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

    def _fetch_balances(self, sku_ids: Collection[int]) -> None:
        if sku_ids:
            balances = balances_of(self.connection, np.array(list(sku_ids), np.int64))
            self._balances |= zip(sku_ids, balances.tolist(), strict=True)

    def _fetch_history(self, sku_ids: Collection[int], first: date) -> None:
        for entry in history_since(self.connection, sku_ids, first):
            self._history.setdefault((entry["sku_id"], entry["date"]), entry)
        self._history_since |= dict.fromkeys(sku_ids, first)

    def _history_entry(self, sku_id: int, day: date) -> dict[str, Any]:
        if day < self._history_since.get(sku_id, date.max):
            self._fetch_history([sku_id], day)
        return self._history.setdefault((sku_id, day), {"sku_id": sku_id, "date": day, "quantity": 0, "lines": 0})


def _reference(event: Event) -> str:
    order, reason = vars(event).get("order"), vars(event).get("reason")
    return f"event {event.id}" + (f"{ORDER_MARK}{order}" if order else "") + (f": {reason}" if reason else "")
