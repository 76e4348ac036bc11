"""Returns, counts, adjustments and holds."""

from dataclasses import replace

from domain.events.stock import Adjustment, Hold, Movement, Return, StockCount, StockEvent
from domain.lots import Lot, Pieces, added, negated, recounted, taken_from
from domain.quantity import MAX_MICROS, format_micros
from persistence.facts.lookups import NamedSku
from persistence.facts.order_lines import Line, OrderLine
from workers.actions.events.batch import Batch
from workers.actions.events.handlers import Rejected, Stale, handles
from workers.actions.events.picking import Shelf


@handles(Return)
def take_back(batch: Batch, event: Return) -> None:
    sku, quantity = _measured(batch, event)
    shelf = Shelf(batch, event, sku)
    lot = shelf.known(event.lot, event.expires)
    if not (event.lot or event.expires) and (len(shelf.held) > 1 or batch.codes.item(sku.item).shelf_life_days):
        # It is no fresher than what was last shipped. Its lot would be a guess.
        lot = Lot(None, next((entry["expires"] for entry in batch.balances.latest(sku.id, ["shipment"])), None))
    batch.book(event, [replace(shelf.put("return", {lot: quantity}), sold_by=sku)])


@handles(StockCount)
def count(batch: Batch, event: StockCount) -> None:
    if event.expires and not event.lot:
        raise Rejected("expires is that of one lot. Name the lot, or count all of the item without a date")
    sku, counted = _measured(batch, event)
    shelf = Shelf(batch, event, sku)

    def changes(difference: int) -> Pieces:
        if not event.lot:
            return recounted(shelf.held, difference, batch.day_of(event))
        lots = shelf.named(event.lot) or [shelf.known(event.lot, event.expires)]
        change = (
            negated(taken_from(shelf.held, lots, -difference, lots[0])) if difference < 0 else {lots[0]: difference}
        )
        if not event.expires:
            return added(change)
        held = {lot: shelf.held.get(lot, 0) for lot in lots}
        dated = ({lot._replace(expires=event.expires): amount} for lot, amount in added(held, change).items())
        return added(negated(held), *dated)

    batch.count(event, sku, counted, changes)


@handles(Adjustment)
def adjust(batch: Batch, event: Adjustment) -> None:
    sku, quantity = _measured(batch, event)
    shelf = Shelf(batch, event, sku)
    if quantity < 0:
        batch.book(event, [shelf.lose("adjustment", -quantity, event.lot, event.expires)])
    else:
        batch.book(event, [shelf.put("adjustment", {shelf.known(event.lot, event.expires): quantity})])


@handles(Hold)
def hold(batch: Batch, event: Hold) -> None:
    if event.blocked_until and not event.blocked:
        raise Rejected("blocked_until cannot go with blocked: false")
    balances, stamp, everywhere = batch.balances, batch.stamp_of(event), batch.codes.skus_of(event.item)
    seen = (entry for sku in everywhere for entry in balances.latest(sku.id, None, lot=event.lot))
    if (entry := next(seen, None) if event.lot else {}) is None:
        raise Rejected(
            f"{event.item} has no lot '{event.lot}'. If its receipt is still to come, run `plenish retry` then"
        )
    skus = [batch.codes.sku(event.item, event.location)] if event.location else everywhere
    later = {sku: balances.held_after(sku.id, stamp, event.lot) for sku in skus}
    if skus and all(later.values()):
        raise Stale(f"it was blocked or freed later, at {max(filter(None, later.values())).at:%Y-%m-%dT%H:%M:%SZ}")
    for sku in (sku for sku in skus if not later[sku]):
        held, lots = balances.held(sku.id), Pieces()
        if all(lot.lot != event.lot for lot in held):  # some of it may be on its way here, or come back
            held[Lot(event.lot, entry["expires"])] = 0
        for lot, quantity in held.items():
            is_meant = lot.lot == event.lot if event.lot else quantity > 0 or lot.blocked
            if is_meant and not balances.held_after(sku.id, stamp, lot.lot):
                lot = lot._replace(blocked=event.blocked, blocked_until=event.blocked_until)
            lots[lot] = lots.get(lot, 0) + quantity
        balances.block(sku.id, lots)
        balances.note_lot_event(sku.id, event.lot, "hold", stamp)
        if not event.blocked:
            batch.settle(event, sku, [lot for lot in lots if event.lot in (None, lot.lot)])
        batch.marked.add(sku.id)


def _measured(batch: Batch, event: Return | StockCount | Adjustment) -> tuple[NamedSku, int]:
    quantity = batch.codes.in_stock_units(event.item, event.quantity, event.unit)
    return named_sku(batch, event), quantity


def named_sku(batch: Batch, event: Movement | StockEvent) -> NamedSku:
    if event.item is None:
        raise Rejected("item is required where there is no order")
    return batch.codes.sku(event.item, batch.codes.location(event.location))


def moved_quantity(batch: Batch, event: Movement, sku: NamedSku, line: OrderLine | None) -> int:
    if not (quantity := batch.codes.in_stock_units(sku.item, event.quantity, event.unit)):
        raise Rejected(f"quantity must be at least 0.000001, or negative to undo a {event.type}")
    if line and -quantity > line.fulfilled:
        done = "received" if event.type == "receipt" else "shipped"
        raise Rejected(
            f"quantity undoes more than the {format_micros(line.fulfilled)} that events have {done} on the line. "
            f"If its {event.type} is still to come, run `plenish retry` after it"
        )
    return quantity


def fulfilled(line: Line, quantity: int) -> Line:
    if line.fulfilled + quantity > MAX_MICROS:
        raise Rejected("quantity takes the line's deliveries beyond the largest quantity")
    total = line.quantity + line.fulfilled if line.total is None else line.total
    delivered = line.fulfilled + quantity
    return line.changed(total=total, quantity=max(total - delivered, 0), fulfilled=delivered)
