"""Shipments, and their undoing."""

from collections import Counter
from dataclasses import replace
from datetime import date
from functools import partial

from domain.events.stock import Shipment
from domain.lots import NO_LOT, Lot, added
from domain.quantity import format_micros
from persistence.facts.lookups import NamedSku
from persistence.facts.order_lines import SalesLine
from workers.actions.events.batch import Batch, Move
from workers.actions.events.handlers import Rejected, handles
from workers.actions.events.handlers.orders import known_line
from workers.actions.events.handlers.stock import fulfilled, moved_quantity, named_sku
from workers.actions.events.parts import Parts, take_components
from workers.actions.events.picking import Shelf, last_moved, moved_for, taking, usable_stock
from workers.actions.events.shipped_lines import note_shipped_line


@handles(Shipment)
def ship(batch: Batch, event: Shipment) -> None:
    line = known_line(batch, SalesLine, event) if event.order else None
    seller = batch.codes.sku_with_id(line.sku_id) if line else named_sku(batch, event)
    quantity = moved_quantity(batch, event, seller, line)
    line = line and fulfilled(line, quantity)
    sku = batch.codes.sku(seller.item, event.location or seller.location)
    moves = _shipping(batch, event, sku, quantity) if quantity > 0 else _undoing(batch, event, sku, -quantity)
    # A normal order has consumed the forecast, and as history it goes on doing so. One of kind other never did.
    sold_by = seller if line is None or line.kind == "normal" else None
    sales = [move for move in moves if move.kind == "shipment"]
    for sale in sales:
        sale.sold_by = sold_by
    batch.book(event, moves)
    if line:
        batch.put(line)
        for sale in sales:
            note_shipped_line(batch, seller.id, line, sale.sold_on or batch.day_of(event), -sale.quantity)


def _shipping(batch: Batch, event: Shipment, sku: NamedSku, quantity: int) -> list[Move]:
    """What a phantom lacks of its own is put together from its parts."""
    parts, stock = Parts(), partial(usable_stock, batch, event)
    lacking = quantity - max(stock(sku.id), 0) if batch.codes.item(sku.item).phantom else 0
    if lacking > 0 and take_components(batch, sku, lacking, batch.day_of(event), stock, parts):
        issues = [taking(batch, event, batch.codes.sku_with_id(key), "issue", n, event.lot) for key, n in parts.items()]
        own = taking(batch, event, sku, "shipment", quantity - lacking, event.lot)
        return [*issues, Move(sku, "kitting", lacking), Move.of(sku, "shipment", added(own.by_lot, {NO_LOT: -lacking}))]
    if event.lot:
        return Shelf(batch, event, sku).take_lot("shipment", quantity, event.lot)
    return [taking(batch, event, sku, "shipment", quantity)]


def _undoing(batch: Batch, event: Shipment, sku: NamedSku, quantity: int) -> list[Move]:
    """The latest shipments first. Each goes back into its lot, and out of the history of its own day."""
    shelf, undone = Shelf(batch, event, sku), Counter[tuple[date, Lot]]()
    for entry, lot, amount in moved_for(batch, event, sku, "shipment", -1):
        undone[entry["date"], lot] += min(amount, quantity - undone.total())
        if undone.total() == quantity:
            break
    if (rest := quantity - undone.total()) and (event.lot or not event.order):
        what = f"lot '{event.lot}' of {sku}" if event.lot else sku
        raise Rejected(
            f"quantity undoes more than the {format_micros(undone.total())} of {what} that were shipped "
            f"{'on the line' if event.order else 'without an order'}. For goods that come back, send a return"
        )
    undone[batch.day_of(event), NO_LOT] += rest
    moves = [replace(shelf.put("shipment", {lot: n}), sold_on=day) for (day, lot), n in undone.items() if n]
    return [*moves, *_taking_apart(batch, event, sku, quantity)]


def _taking_apart(batch: Batch, event: Shipment, sku: NamedSku, quantity: int) -> list[Move]:
    """The kits that were put together for it give their parts back."""

    def issued(sku_id: int) -> int:
        return sum(amount for *_, amount in moved_for(batch, event, batch.codes.sku_with_id(sku_id), "issue", -1))

    if not batch.codes.item(sku.item).phantom or not (kitted := list(moved_for(batch, event, sku, "kitting", 1))):
        return []
    parts, kits = Parts(), min(quantity, sum(amount for *_, amount in kitted))
    take_components(batch, sku, kits, kitted[0][0]["date"], issued, parts)
    moves = [Move(sku, "kitting", -kits)]
    for part, amount in ((batch.codes.sku_with_id(key), min(amount, issued(key))) for key, amount in parts.items()):
        moves.append(Shelf(batch, event, part).put("issue", last_moved(batch, event, part, "issue", -1, amount)))
    return moves
