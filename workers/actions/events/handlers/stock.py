"""Shipments, returns, receipts, counts and adjustments."""

from dataclasses import replace

from domain.events.stock import Adjustment, Movement, Receipt, Return, Shipment, StockCount, StockEvent
from domain.quantity import MAX_MICROS, to_micros
from persistence.facts.lookups import NamedSku
from persistence.facts.order_lines import Line, SalesLine, SupplyLine
from workers.actions.events.batch import Batch, Move
from workers.actions.events.handlers import Rejected, handles
from workers.actions.events.handlers.orders import as_started, known_line, taken_at_start
from workers.actions.events.shipped_lines import note_shipped_line


@handles(Shipment)
def ship(batch: Batch, event: Shipment) -> None:
    quantity = to_micros(event.quantity)
    line = _fulfilled(known_line(batch, SalesLine, event), quantity) if event.order else None
    sku = batch.codes.sku_with_id(line.sku_id) if line else _sku(batch, event)
    # A normal order has consumed the forecast, and as history it goes on doing so. One of kind other never did.
    batch.book(event, [Move(sku, "shipment", -quantity, is_sale=line is None or line.kind == "normal")])
    if line:
        batch.put(line)
        note_shipped_line(batch, sku.id, line, batch.day_of(event), quantity)


@handles(Return)
def take_back(batch: Batch, event: Return) -> None:
    batch.book(event, [Move(_sku(batch, event), "return", to_micros(event.quantity), is_sale=True)])


@handles(Receipt)
def receive(batch: Batch, event: Receipt) -> None:
    quantity, day = to_micros(event.quantity), batch.day_of(event)
    if not event.order:
        batch.book(event, [Move(_sku(batch, event), "receipt", quantity)])
        return
    line, moves = known_line(batch, SupplyLine, event), []
    if not line.started and line.kind != "purchase":
        moves = taken_at_start(batch, line, line.quantity or quantity, day)
    after = _fulfilled(as_started(line, day), quantity)
    batch.book(event, [*moves, Move(batch.codes.sku_with_id(line.sku_id), "receipt", quantity)])
    # What is left of a purchase can still be put off or cancelled, so a part delivery does not start it.
    batch.put(replace(after, started=line.started, started_on=line.started_on) if line.kind == "purchase" else after)
    batch.deliveries.append(
        {name: getattr(after, name) for name in ("sku_id", "order", "line", "kind", "vendor", "ordered")}
        | {"promised": after.promised or line.due, "received": day, "quantity": quantity}
        | {"ordered_quantity": after.original_quantity or line.quantity + line.fulfilled}
    )


@handles(StockCount)
def count(batch: Batch, event: StockCount) -> None:
    sku, counted = _sku(batch, event), to_micros(event.quantity)
    recorded = batch.balance(sku)
    batch.book(event, [Move(sku, "count", counted - recorded)])
    batch.counts.append(
        {"sku_id": sku.id, "date": batch.day_of(event), "recorded": recorded, "counted": counted, "event": event.id}
    )


@handles(Adjustment)
def adjust(batch: Batch, event: Adjustment) -> None:
    batch.book(event, [Move(_sku(batch, event), "adjustment", to_micros(event.quantity))])


def _sku(batch: Batch, event: Movement | StockEvent) -> NamedSku:
    if event.item is None:
        raise Rejected("item is required where there is no order")
    return batch.codes.sku(event.item, batch.codes.location(event.location))


def _fulfilled(line: Line, quantity: int) -> Line:
    if line.fulfilled + quantity > MAX_MICROS:
        raise Rejected("quantity takes the line's deliveries beyond the largest quantity")
    total = line.quantity + line.fulfilled if line.total is None else line.total
    return replace(line, total=total, quantity=max(line.quantity - quantity, 0), fulfilled=line.fulfilled + quantity)
