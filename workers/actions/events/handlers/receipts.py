"""Receipts, and their undoing."""

from dataclasses import replace
from datetime import date

from domain.events.stock import Receipt
from domain.quantity import format_micros
from persistence.facts.lookups import NamedSku
from persistence.facts.order_lines import SupplyLine
from persistence.sql.forms import as_columns
from workers.actions.events.batch import Batch
from workers.actions.events.draws import Draws
from workers.actions.events.handlers import handles
from workers.actions.events.handlers.orders import as_begun, known_line, reject_if_taken_over
from workers.actions.events.handlers.stock import fulfilled, moved_quantity, named_sku
from workers.actions.events.order_moves import book_draws, receiving
from workers.actions.events.parts import origin_of, takes_parts


@handles(Receipt)
def receive(batch: Batch, event: Receipt) -> None:
    line = known_line(batch, SupplyLine, event) if event.order else None
    sku = batch.codes.sku_with_id(line.sku_id) if line else named_sku(batch, event)
    quantity = moved_quantity(batch, event, sku, line)
    if line is None:
        batch.book(event, [receiving(batch, event, sku, quantity)])
    elif quantity > 0:
        reject_if_taken_over(line)
        _receive_line(batch, event, line, sku, quantity)
    else:
        _undo(batch, event, line, sku, quantity)


def _receive_line(batch: Batch, event: Receipt, line: SupplyLine, sku: NamedSku, quantity: int) -> None:
    day = batch.day_of(event)
    after = fulfilled(as_begun(line, day), quantity)
    if not takes_parts(batch, line):
        batch.book(event, [receiving(batch, event, sku, quantity)])
        after.started_on = line.started_on
    else:
        draws = Draws(batch, event, line)
        extra = draws.untaken(quantity)
        if extra and line.started and line.kind == "transfer" and not origin_of(batch, line):
            draws.remarks.append(f"the line names no from_location, so no stock gave its extra {format_micros(extra)}")
            draws.receive(quantity - extra, day)
        else:
            draws.receive(quantity, _bill_day(batch, line, day) if extra else day)
        after = book_draws(batch, event, draws, after, quantity)
    batch.put(after)
    batch.deliveries.append(
        {name: getattr(after, name) for name in ("sku_id", "order", "line", "kind", "vendor", "ordered")}
        | {"promised": after.promised or line.due, "received": day, "quantity": quantity}
        | {"ordered_quantity": after.original_quantity or line.quantity + line.fulfilled}
    )


def _undo(batch: Batch, event: Receipt, line: SupplyLine, sku: NamedSku, quantity: int) -> None:
    after = fulfilled(line, quantity)
    if not takes_parts(batch, line):
        batch.book(event, [receiving(batch, event, sku, quantity)])
    else:
        draws = Draws(batch, event, line)
        draws.undo_receipt(-quantity)
        draws.lower_to(after.quantity, returned=False)  # the line may have been closed since
        after = book_draws(batch, event, draws, after, quantity)
    batch.put(after if after.started or after.fulfilled else replace(after, started_on=None))
    batch.take_back_delivery(line, -quantity)


def _bill_day(batch: Batch, line: SupplyLine, day: date) -> date:
    """That on which it started, or else the one by which the plan has provided its parts."""
    if line.started:
        return min(filter(None, (line.start, line.started_on, day)))
    if line.start or line.kind == "transfer" or line.sku_id in batch.codes.added:
        return line.start or day
    from engine.supply.open_orders import bill_dates

    return bill_dates(batch.network, as_columns(line.table, [vars(line)]), day).item()
