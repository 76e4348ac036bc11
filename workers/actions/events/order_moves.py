"""The moves of one event on a supply order line: its parts, the lots that it carries, its goods and its outputs."""

from dataclasses import replace
from fractions import Fraction

from domain.events import Event
from domain.events.stock import Receipt
from domain.lots import NO_LOT, Pieces, added, by_expiry, negated, taken_from
from persistence.facts.lookups import NamedSku
from persistence.facts.lots import read_carried, write_carried
from persistence.facts.order_lines import SupplyLine
from workers.actions.events.batch import Batch, Move, cause_of
from workers.actions.events.draws import Draws
from workers.actions.events.handlers import Rejected
from workers.actions.events.picking import Shelf, bringing, last_moved, moved_for, taking


def book_draws(batch: Batch, event: Event, draws: Draws, line: SupplyLine, received: int = 0) -> SupplyLine:
    """Books what `draws` has worked out, with a receipt or its undoing. Returns the line as that leaves it."""
    sku, name, carried = batch.codes.sku_with_id(line.sku_id), vars(event).get("lot"), read_carried(line.carried)
    is_transfer, moves, goods = line.kind == "transfer", [], []
    first = name if is_transfer or event.type == "start" else None
    if isinstance(event, Receipt) and received < 0:
        goods = [receiving(batch, event, sku, received)]
        carried = added(carried, negated(goods[0].by_lot))
    for part, quantity in ((batch.codes.sku_with_id(key), quantity) for key, quantity in draws.change.items()):
        if quantity < 0:
            moves.append(taking(batch, event, part, draws.kind, -quantity, first))
        elif quantity and is_transfer:
            lots = [*(goods[0].by_lot if goods else ()), *reversed(by_expiry(carried))]
            moves.append(Shelf(batch, event, part).put(draws.kind, taken_from(carried, lots, quantity)))
        elif quantity:
            moves.append(Shelf(batch, event, part).put("issue", last_moved(batch, event, part, "issue", -1, quantity)))
    if event.type == "start" and name and all(lot.lot != name for move in moves for lot in move.by_lot):
        raise Rejected(f"nothing that the line takes has a lot '{name}' in stock. Run `plenish retry` once it has")
    carried = added(carried, *(negated(move.by_lot) for move in moves)) if is_transfer else {}
    if isinstance(event, Receipt) and received > 0:
        arrived = taken_from(
            carried, sorted(by_expiry(carried), key=lambda lot: lot.lot != name or not name), received, None
        )
        carried, goods = added(carried, negated(arrived)), [_arriving(batch, event, sku, received, arrived)]
    if isinstance(event, Receipt) and line.kind == "production":
        goods += _outputs(batch, event, sku, received, line.fulfilled - received)
    batch.book(event, [*moves, *goods])
    batch.remarks[event.id] += draws.remarks
    carried = {lot: quantity for lot, quantity in carried.items() if quantity > 0}
    is_plain = carried.keys() <= {NO_LOT} and batch.codes.item(sku.item).shelf_life_days is None
    return replace(draws.settle(line), carried=None if is_plain else write_carried(carried))


def receiving(batch: Batch, event: Receipt, sku: NamedSku, quantity: int) -> Move:
    """Goods that are new to the company, or the undoing of any receipt."""
    if quantity > 0:
        return bringing(batch, event, sku, "receipt", quantity, event.lot, event.expires)
    return Shelf(batch, event, sku).take_back("receipt", last_moved(batch, event, sku, "receipt", 1, -quantity))


def date_back(batch: Batch, event: Event, draws: Draws) -> bool:
    """What receipts took had really left at the start, which a count between the two has seen. True if any had."""
    balances, stamp, cause = batch.balances, batch.stamp_of(event), cause_of(event)
    late = [
        (sku, balances.stamp_of(entry), lot, quantity)
        for sku in map(batch.codes.sku_with_id, draws.parts_taken)
        for entry, lot, quantity in moved_for(batch, event, sku, draws.kind, -1)
        if balances.stamp_of(entry) > stamp
    ]
    for sku, received, lot, quantity in late:
        balances.move(sku.id, draws.kind, lot, quantity, received, cause)
        balances.move(sku.id, draws.kind, lot, -quantity, stamp, cause)
        batch.marked.add(sku.id)
    return bool(late)


def _arriving(batch: Batch, event: Receipt, sku: NamedSku, quantity: int, carried: Pieces) -> Move:
    """A transfer keeps its lots and their dates, unless the receipt states others."""
    new = receiving(batch, event, sku, rest).by_lot if (rest := quantity - sum(carried.values())) else {}
    stated = (
        {lot._replace(lot=event.lot or lot.lot, expires=event.expires or lot.expires): amount}
        for lot, amount in carried.items()
    )
    pieces = added(new, *stated)
    return (
        Move(sku, "receipt", quantity) if pieces.keys() == {NO_LOT} else Shelf(batch, event, sku).put("receipt", pieces)
    )


def _outputs(batch: Batch, event: Receipt, parent: NamedSku, quantity: int, earlier: int) -> list[Move]:
    """They bear the parent's lot and their own shelf life. An undoing takes back its share of what was booked."""
    moves = []
    for row in batch.codes.rows_naming("outputs", parent.item):
        sku = batch.codes.sku(row["item"], parent.location)
        if quantity > 0:
            ratio = Fraction(row["quantity"], row["per"])
            amount = round((earlier + quantity) * ratio) - round(earlier * ratio)
            moves.append(bringing(batch, event, sku, "output", amount, event.lot, None))
        else:
            booked = sum(amount for *_, amount in moved_for(batch, event, sku, "output", 1))
            amount = round(Fraction(-booked * quantity, earlier))
            pieces = last_moved(batch, event, sku, "output", 1, amount)
            moves.append(Shelf(batch, event, sku).take_back("output", pieces))
    return moves
