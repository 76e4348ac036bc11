"""Keeps, through an import of supply orders, what Plenish knows of them and the source does not."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date

import numpy as np

from domain.columns import Columns, stack, take, texts
from persistence.database import Connection
from persistence.facts.inputs import read_input
from persistence.facts.order_lines import SupplyLine, followed_orders, load_lines, open_lines, store_lines
from workers.actions.importing.comparing import Comparison, matching_rows
from workers.actions.importing.incoming import Incoming
from workers.actions.importing.released import settle_released

Key = tuple[str, str]


@dataclass
class OwnLines:
    """The open lines that have started, or that Plenish released, as they were before the import."""

    today: date
    lines: dict[Key, SupplyLine] = field(default_factory=dict)
    awaited: set[Key] = field(default_factory=set)
    taken_over: set[Key] = field(default_factory=set)
    says_started: bool = False
    notes: list[str] = field(default_factory=list)

    @classmethod
    def before(
        cls, connection: Connection, merged: Sequence[Incoming], today: date, *, is_whole: bool, settle: bool
    ) -> "OwnLines":
        """With `settle`, it also looks for the released lines among the imported ones."""
        own, parts = cls(today), [part for part in merged if part.table.name == "supply_orders"]
        if not parts:
            return own
        own.says_started = any("started" in part.given for part in parts)
        if settle and (given := [part for part in parts if part.is_given]):
            own._settle(connection, given, [part for part in parts if not part.is_given], is_whole)
        orders = followed_orders(connection) | {order for order, _ in own.awaited | own.taken_over}
        own.lines = {(old.order, old.line): old for old in load_lines(connection, SupplyLine, orders) if old.quantity}
        return own

    def restore(self, connection: Connection) -> list[Columns]:
        """Call it once the import is written. Returns, as `open_lines` would have, the lines that it closes."""
        closed = [open_lines(connection, SupplyLine, texts(order for order, _ in self.taken_over))]
        if self.lines:
            lines = load_lines(connection, SupplyLine, {order for order, _ in self.lines})
            store_lines(connection, [kept for line in lines if (kept := self._kept(line)) != line])
        return closed if self.taken_over else []

    def _settle(self, connection: Connection, given: list[Incoming], closing: list[Incoming], is_whole: bool) -> None:
        rows, held = stack([part.columns for part in given]), read_input(connection, "supply_orders")
        for part in closing:
            held = take(held, matching_rows(held, part.columns, part.table.key) < 0)
        whole = replace(given[0], columns=rows, rows=np.concatenate([part.rows for part in given]))
        released = settle_released(connection, Comparison(whole, held), None, self.today, is_whole=is_whole)
        self.notes = [f"supply_orders: {note}" for note in released.notes]
        self.awaited, self.taken_over = _keys(take(held, released.awaited)), _keys(take(held, released.replaced))

    def _kept(self, line: SupplyLine) -> SupplyLine:
        if (old := self.lines.get(key := (line.order, line.line))) is None:
            return line
        if key in self.awaited:
            return old
        if key in self.taken_over:
            return replace(line, quantity=0, total=None)
        if line.kind == old.kind == "purchase":
            line = self._revised(old, line)
            if not old.draws:  # else it is subcontracted
                return line
        if not old.started or (line.kind, line.sku_id) != (old.kind, old.sku_id):
            return line
        if self.says_started:
            return line if line.quantity == old.quantity else replace(line, undrawn=0)
        return replace(line, started=line.started or bool(old.draws), undrawn=max(line.quantity - old.under_way, 0))

    def _revised(self, old: SupplyLine, line: SupplyLine) -> SupplyLine:
        """Less that is open may have been received, except on the very day of the order."""
        ordered = old.original_quantity or 0 if old.revised_quantity is None else old.revised_quantity
        is_cut = line.quantity < old.quantity and old.ordered == self.today < old.due
        if is_cut or line.quantity > max(ordered, old.quantity):
            return replace(line, revision=line.revision + 1, revised_quantity=line.quantity + line.fulfilled)
        return replace(line, revision=line.revision + (line.due != old.due))


def _keys(lines: Columns) -> set[Key]:
    return set(zip(lines["order"].tolist(), lines["line"].tolist(), strict=True))
