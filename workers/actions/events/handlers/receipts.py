"""Receipts, and their undoing."""

from dataclasses import replace
from datetime import date

from domain.events.stock import Receipt
from domain.quantity import format_micros
from persistence.facts.order_lines import SupplyLine
from persistence.sql.forms import as_columns
from workers.actions.events.batch import Batch, Move
from workers.actions.events.draws import Draws
from workers.actions.events.handlers import Rejected, handles
from workers.actions.events.handlers.orders import as_begun, book_draws, known_line
from workers.actions.events.handlers.stock import fulfilled, named_sku
from workers.actions.events.parts import origin_of
from workers.actions.events.takeovers import reject_if_taken_over


@handles(Receipt)
def receive(batch: Batch, event: Receipt) -> None:
    line = known_line(batch, SupplyLine, event) if event.order else None
    sku = batch.codes.sku_with_id(line.sku_id) if line else named_sku(batch, event)
    move = Move(sku, "receipt", batch.codes.in_stock_units(sku.item, event.quantity, event.unit))
    if not move.quantity:
        raise Rejected("quantity must be at least 0.000001, or negative to undo a receipt")
    if line is None:
        batch.book(event, [move])
    elif move.quantity > 0:
        reject_if_taken_over(batch.connection, line)
        _receive_line(batch, event, line, move)
    else:
        _undo(batch, event, line, move)


def _receive_line(batch: Batch, event: Receipt, line: SupplyLine, move: Move) -> None:
    day = batch.day_of(event)
    after = fulfilled(as_begun(line, day), move.quantity)
    if line.kind == "purchase":
        batch.book(event, [move])
        after.started_on = line.started_on
    else:
        draws = Draws(batch, line)
        extra = draws.untaken(move.quantity)
        if extra and line.started and line.kind == "transfer" and not origin_of(batch, line):
            draws.remarks.append(f"the line names no from_location, so no stock gave its extra {format_micros(extra)}")
            draws.receive(move.quantity - extra, day)
        else:
            draws.receive(move.quantity, _bill_day(batch, line, day) if extra else day)
        after = book_draws(batch, event, draws, after, move)
    batch.put(after)
    batch.deliveries.append(
        {name: getattr(after, name) for name in ("sku_id", "order", "line", "kind", "vendor", "ordered")}
        | {"promised": after.promised or line.due, "received": day, "quantity": move.quantity}
        | {"ordered_quantity": after.original_quantity or line.quantity + line.fulfilled}
    )


def _undo(batch: Batch, event: Receipt, line: SupplyLine, move: Move) -> None:
    if -move.quantity > line.fulfilled:
        raise Rejected(
            f"quantity undoes more than the {format_micros(line.fulfilled)} that events have received on the line. "
            "If its receipt is still to come, run `plenish retry` after it"
        )
    after = fulfilled(line, move.quantity)
    if line.kind == "purchase":
        batch.book(event, [move])
    else:
        draws = Draws(batch, line)
        draws.undo_receipt(-move.quantity)
        draws.lower_to(after.quantity, returned=False)  # the line may have been closed since
        after = book_draws(batch, event, draws, after, move)
    batch.put(after if after.started or after.fulfilled else replace(after, started_on=None))
    batch.take_back_delivery(line, -move.quantity)


def _bill_day(batch: Batch, line: SupplyLine, day: date) -> date:
    """That on which it started, or else the one by which the plan has provided its parts."""
    if line.started:
        return min(filter(None, (line.start, line.started_on, day)))
    if line.start or line.kind != "production" or line.sku_id in batch.codes.added:
        return line.start or day
    from engine.supply.open_orders import bill_dates

    return bill_dates(batch.network, as_columns(line.table, [vars(line)]), day).item()
