"""Order lines one at a time, as events change them. Quantities are in micros."""

import json
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, fields
from datetime import date, datetime
from typing import Any, ClassVar, Self, TypeVar

import numpy as np
from sqlalchemy import Connection, Table, func, select, update

from domain.columns import Columns, stack, texts
from domain.quantity import to_micros
from persistence.models.master import BillLine
from persistence.models.orders import SalesOrder, SupplyOrder
from persistence.models.pruned import PrunedLine
from persistence.models.skus import Sku
from persistence.models.sources import Source
from persistence.models.vendors import PurchaseLine
from persistence.sql.forms import as_rows
from persistence.sql.inserting import insert_rows
from persistence.sql.reading import Query, among, read_among, read_columns


@dataclass(kw_only=True)
class OrderLine:
    table: ClassVar[Table]

    order: str
    line: str
    sku_id: int
    kind: str
    quantity: int
    """What is still open."""
    due: date
    fulfilled: int = 0
    total: int | None = None
    """What is ordered in all. None until an event follows the last import."""
    changed_at: datetime | None = None
    field_times: str | None = None
    as_imported: str | None = None

    def changed(self, **values: Any) -> Self:
        """As `dataclasses.replace`, which takes five times as long."""
        copy = object.__new__(type(self))
        copy.__dict__ = self.__dict__ | values
        return copy


@dataclass(kw_only=True)
class SalesLine(OrderLine):
    table = SalesOrder.__table__

    customer: str | None = None
    priority: int | None = None
    booking: str | None = None


@dataclass(kw_only=True)
class SupplyLine(OrderLine):
    table = SupplyOrder.__table__

    vendor: str | None = None
    from_location: str | None = None
    source: str | None = None
    start: date | None = None
    started: bool = False
    firm: bool = False
    ordered: date | None = None
    started_on: date | None = None
    promised: date | None = None
    original_quantity: int | None = None
    undrawn: int = 0
    draws: str | None = None
    revision: int = 0
    revised_quantity: int | None = None
    carried: str | None = None
    taken_over_as: str | None = None

    @property
    def under_way(self) -> int:
        """What has taken its parts, or left its source, and has not arrived."""
        return max(self.quantity - self.undrawn, 0) if self.started else 0

    @property
    def to_draw(self) -> int:
        return self.quantity - self.under_way


ORDER_SIDES: dict[str, type[OrderLine]] = {"sales_orders": SalesLine, "supply_orders": SupplyLine}
Line = TypeVar("Line", bound=OrderLine)
_LINES: dict[type[OrderLine], Query] = {
    side: select(*(side.table.c[field.name] for field in fields(side))) for side in (SalesLine, SupplyLine)
}
_CHANGED_BY_EVENTS = ("quantity", "due", "start", "started", "firm")
_encode = json.JSONEncoder(default=str, separators=(",", ":")).encode
_PRUNED = select(PrunedLine.__table__)


def load_lines(connection: Connection, side: type[Line], orders: Collection[str]) -> list[Line]:
    """Every line of these orders, open or closed."""
    return [side(**row) for row in as_rows(read_among(connection, _LINES[side], "order", texts(orders)))]


def followed_orders(connection: Connection) -> set[str]:
    """The supply orders with an open line that has taken its parts, or that Plenish has sent to a vendor."""
    line = SupplyOrder
    is_followed = (line.started & ((line.kind != "purchase") | line.draws.is_not(None))) | line.order.in_(
        select(PurchaseLine.order)
    )
    return set(connection.scalars(select(line.order).where(line.quantity > 0, is_followed).distinct()))


def changed_by_events(connection: Connection, table: str, orders: np.ndarray) -> Columns:
    """order, line and open quantity of the lines of these orders that events have changed since their last import."""
    line = next(side.table.c for side in _LINES if side.table.name == table)
    query = select(line.order, line.line, line.quantity).where(line.total.is_not(None))
    return read_columns(connection, query.where(among(connection, line.order, orders)))


def imported_state(line: OrderLine) -> str:
    """For `as_imported`."""
    fields = vars(line)
    return _encode({name: fields[name] for name in _CHANGED_BY_EVENTS if name in fields})


def changed_since_import(connection: Connection, side: type[Line], orders: np.ndarray) -> list[Line]:
    """The lines of these orders that have an `as_imported`."""
    query = _LINES[side].where(side.table.c.as_imported.is_not(None), among(connection, side.table.c.order, orders))
    return [side(**row) for row in as_rows(read_columns(connection, query))]


def store_lines(connection: Connection, lines: Sequence[OrderLine]) -> None:
    for side in (SalesLine, SupplyLine):
        if rows := [vars(line) for line in lines if isinstance(line, side)]:
            insert_rows(
                connection, side.table, rows, update=[name for name in rows[0] if name not in ("order", "line")]
            )


def note_takeovers(connection: Connection, successors: Mapping[tuple[str, str], str]) -> None:
    """By order and line, the name of the line that stands for it from now on."""
    for (order, line), name in successors.items():
        connection.execute(update(SupplyOrder).filter_by(order=order, line=line).values(taken_over_as=name))


def keep_booking(connection: Connection, order: str, line: str, booking: str) -> None:
    connection.execute(update(SalesOrder).filter_by(order=order, line=line).values(booking=booking))


def pruned_lines(connection: Connection, side: type[OrderLine], orders: Collection[str]) -> dict[tuple[str, str], int]:
    """The archived lines of these orders, each with what it had delivered."""
    rows = as_rows(read_among(connection, _PRUNED, "order", texts(orders)))
    return {(row["order"], row["line"]): row["fulfilled"] for row in rows if row["side"] == side.table.name}


def remember_pruned_lines(connection: Connection, lines: Sequence[Mapping[str, Any]], side: type[OrderLine]) -> None:
    """A line that an import has opened again may be archived twice."""
    earlier, rows = pruned_lines(connection, side, {line["order"] for line in lines}), []
    for line in lines:
        fulfilled = to_micros(line["fulfilled"]) + earlier.get((line["order"], line["line"]), 0)
        rows.append({"order": line["order"], "line": line["line"], "side": side.table.name, "fulfilled": fulfilled})
    insert_rows(connection, PrunedLine.__table__, rows, update=["fulfilled"])


def open_lines(connection: Connection, side: type[OrderLine], orders: np.ndarray | None) -> Columns:
    """The SKU of each open line of these orders (None: all), and for supply what tells whom it draws on."""
    table = side.table
    query = select(table.c.sku_id).where(table.c.quantity > 0)
    if side is SupplyLine:
        has_drawn = (table.c.started & (table.c.undrawn == 0)).label("started")
        query = query.add_columns(table.c.kind, table.c.from_location, has_drawn)
    return read_columns(connection, query.where(among(connection, table.c.order, orders)).distinct())


def drawn_on(connection: Connection, lines: Columns) -> Columns:
    """The item and location of every SKU that supply lines (sku_id, kind, from_location, started) may draw on."""
    waiting = ~lines["started"]
    made, moved = waiting & (lines["kind"] == "production"), waiting & (lines["kind"] == "transfer")
    parts = [{"item": texts(()), "location": texts(())}]
    components = select(BillLine.component.label("item"), Sku.location).join(Sku, Sku.item == BillLine.parent)
    sending = select(Source.sku_id).where((Source.kind == "subcontract") | Source.bill.is_not(None))
    origins = select(Sku.item, Source.from_location.label("location")).join(Source, Source.sku_id == Sku.id)
    for which, query in (
        (made, components),
        (
            waiting & (lines["kind"] == "purchase"),
            components.where((Sku.source == "subcontract") | Sku.id.in_(sending)),
        ),
        (moved, origins.where(Source.from_location.is_not(None))),
    ):
        if which.any():
            parts.append(read_columns(connection, query.where(among(connection, Sku.id, lines["sku_id"][which]))))
    for origin in set(lines["from_location"][moved].tolist()):
        location = func.coalesce(origin, Sku.from_location).label("location")
        chosen = among(connection, Sku.id, lines["sku_id"][moved & (lines["from_location"] == origin)])
        parts.append(read_columns(connection, select(Sku.item, location).where(chosen, location.is_not(None))))
    return stack(parts)


def keep_first_promises(connection: Connection) -> None:
    """Notes the due date and quantity of each released line that is seen for the first time."""
    line = SupplyOrder
    new = update(line).where(line.promised.is_(None), ~line.firm, line.quantity > 0)
    connection.execute(new.values(promised=line.due, original_quantity=line.quantity + line.fulfilled))
