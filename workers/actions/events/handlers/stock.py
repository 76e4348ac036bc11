"""Shipments, returns, counts and adjustments."""

from dataclasses import replace

from domain.events.stock import Adjustment, Movement, Return, Shipment, StockCount, StockEvent
from domain.quantity import MAX_MICROS
from persistence.facts.lookups import NamedSku
from persistence.facts.order_lines import Line, SalesLine
from workers.actions.events.batch import Batch, Move
from workers.actions.events.handlers import Rejected, handles
from workers.actions.events.handlers.orders import known_line
from workers.actions.events.parts import Parts, take_components
from workers.actions.events.shipped_lines import note_shipped_line


@handles(Shipment)
def ship(batch: Batch, event: Shipment) -> None:
    line = known_line(batch, SalesLine, event) if event.order else None
    seller = batch.codes.sku_with_id(line.sku_id) if line else named_sku(batch, event)
    quantity = batch.codes.in_stock_units(seller.item, event.quantity, event.unit)
    line = line and fulfilled(line, quantity)
    sku = batch.codes.sku(seller.item, event.location or seller.location)
    # A normal order has consumed the forecast, and as history it goes on doing so. One of kind other never did.
    sale = Move(sku, "shipment", -quantity, sold_by=seller if line is None or line.kind == "normal" else None)
    batch.book(event, [*_kitting(batch, event, sku, quantity), sale])
    if line:
        batch.put(line)
        note_shipped_line(batch, seller.id, line, batch.day_of(event), quantity)


def _kitting(batch: Batch, event: Shipment, sku: NamedSku, quantity: int) -> list[Move]:
    """What a phantom lacks of its own is put together from its parts."""
    if not batch.codes.is_phantom(sku.item) or (lacking := quantity - max(batch.balances[sku.id], 0)) <= 0:
        return []
    parts = Parts()
    if not take_components(batch, sku, lacking, batch.day_of(event), batch.balances.__getitem__, parts):
        return []
    issues = [Move(batch.codes.sku_with_id(key), "issue", -amount) for key, amount in parts.items()]
    return [*issues, Move(sku, "kitting", lacking)]


@handles(Return)
def take_back(batch: Batch, event: Return) -> None:
    sku, quantity = _measured(batch, event)
    batch.book(event, [Move(sku, "return", quantity, sold_by=sku)])


@handles(StockCount)
def count(batch: Batch, event: StockCount) -> None:
    batch.count(event, *_measured(batch, event))


@handles(Adjustment)
def adjust(batch: Batch, event: Adjustment) -> None:
    sku, quantity = _measured(batch, event)
    batch.book(event, [Move(sku, "adjustment", quantity)])


def _measured(batch: Batch, event: Return | StockCount | Adjustment) -> tuple[NamedSku, int]:
    quantity = batch.codes.in_stock_units(event.item, event.quantity, event.unit)
    return named_sku(batch, event), quantity


def named_sku(batch: Batch, event: Movement | StockEvent) -> NamedSku:
    if event.item is None:
        raise Rejected("item is required where there is no order")
    return batch.codes.sku(event.item, batch.codes.location(event.location))


def fulfilled(line: Line, quantity: int) -> Line:
    if line.fulfilled + quantity > MAX_MICROS:
        raise Rejected("quantity takes the line's deliveries beyond the largest quantity")
    total = line.quantity + line.fulfilled if line.total is None else line.total
    delivered = line.fulfilled + quantity
    return replace(line, total=total, quantity=max(total - delivered, 0), fulfilled=delivered)
