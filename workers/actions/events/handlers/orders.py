"""Opening, changing and starting order lines."""

import json
from dataclasses import replace
from datetime import date
from typing import Any

from domain.events.orders import Demand, LineChange, LineEvent, Start, Supply
from domain.events.stock import Movement, Shipment
from domain.suggestions import did_you_mean
from persistence.facts.order_lines import Line, OrderLine, SalesLine, SupplyLine
from workers.actions.events.batch import Batch
from workers.actions.events.draws import Draws
from workers.actions.events.field_times import times_after, without_overtaken
from workers.actions.events.handlers import Parked, Rejected, handles
from workers.actions.events.order_moves import book_draws, date_back
from workers.actions.events.parts import origin_of, takes_parts


@handles(Demand)
def change_sales_line(batch: Batch, event: Demand) -> None:
    old = _line_to_change(batch, SalesLine, event, needed=("item", "due"))
    event = without_overtaken(batch, event, old) if old else event
    item, location = _named_sku(batch, event, old)
    fields = _changed_fields(batch, event, old, item, ("due", "customer", "kind", "priority"))
    fields["sku_id"] = batch.codes.sku(item, location).id
    batch.put(line := old.changed(**fields) if old else SalesLine(**{"kind": "normal", **fields}))
    if old and old.booking and old.quantity and not line.quantity:
        _cancel_own_orders(batch, event, old.booking)


def _cancel_own_orders(batch: Batch, event: Demand, booking: str) -> None:
    """The firm orders that a booking made for itself go with it. Those that were released are the planner's."""
    own = (line for order in json.loads(booking).get("firm", ()) if (line := batch.open_line(SupplyLine, order, "1")))
    if firm := [line for line in own if line.firm]:
        for line in firm:
            batch.put(replace(line, quantity=0, total=0))
        batch.remarks[event.id].append(f"its firm orders are cancelled too: {', '.join(line.order for line in firm)}")


@handles(Supply)
def change_supply_line(batch: Batch, event: Supply) -> None:
    old = _line_to_change(batch, SupplyLine, event, needed=("kind", "item", "due"))
    event = without_overtaken(batch, event, old) if old else event
    item, location = _named_sku(batch, event, old)
    fields = _changed_fields(
        batch, event, old, item, ("kind", "due", "vendor", "from_location", "source", "start", "firm")
    )
    batch.codes.check("vendors", "vendor", event.vendor)
    batch.codes.check("locations", "from_location", event.from_location)
    line = old.changed(**fields) if old else SupplyLine(sku_id=0, **fields)
    sku = batch.codes.find_sku(item, location)
    if old and (old.started or old.draws) and (line.kind != old.kind or not sku or sku.id != old.sku_id):
        raise Rejected("the line has started, so its kind, item and location cannot change. Open another line")
    known = batch.codes.sources_of(sku.id) if sku and event.source else []
    if event.source and event.source not in known:
        advice = did_you_mean(event.source, known) or " Add it there, then run `plenish retry`"
        raise Rejected(f"source '{event.source}' is not in sources for {item} at {location}.{advice}")
    if line.kind == "transfer" and line.quantity and not line.started:
        origin = origin_of(batch, line.changed(sku_id=sku.id)) if sku else line.from_location
        if not origin or origin == location:
            raise Rejected("from_location must name another location, where the transfer leaves")
    line.sku_id = batch.codes.sku(item, location).id
    if not line.firm and (old is None or old.firm):
        _release(line, batch.day_of(event))
    elif old and not line.firm and line.kind == "purchase":
        _revise(old, line, is_requantified=event.quantity is not None)
    if old and old.started and takes_parts(batch, old):
        # With the origin that this event may have given it, so that there is somewhere to return to.
        draws = Draws(batch, event, replace(old, from_location=line.from_location))
        draws.lower_to(line.quantity, returned=event.returned)
        line = book_draws(batch, event, draws, line)
    batch.put(line)


@handles(Start)
def start_line(batch: Batch, event: Start) -> None:
    line, day = known_line(batch, SupplyLine, event), batch.day_of(event)
    reject_if_taken_over(line)
    if not (line.quantity or line.started or line.fulfilled):
        raise Rejected("the line is closed, so there is nothing to start")
    if line.started and not line.to_draw:  # repeated
        return
    started = replace(as_begun(line, day), started=True)
    if not takes_parts(batch, line):
        if line.quantity:
            batch.put(started)
        return
    draws = Draws(batch, event, line)
    if line.quantity:
        draws.start(line.to_draw, min(line.start or day, day))
        started = book_draws(batch, event, draws, started)
    if line.fulfilled and not line.started and date_back(batch, event, draws) and line.fulfilled <= (line.total or 0):
        draws.put_down_to_start()
        batch.put(replace(draws.settle(started), started_on=min(started.started_on or day, day)))
    elif line.quantity:  # else its receipts have overtaken it
        batch.put(started)


def known_line(batch: Batch, side: type[Line], event: LineEvent | Movement) -> Line:
    """The line that an event refers to. An item that it names must be the line's, and so must a location.

    Only a shipment may leave from elsewhere.
    """
    order = event.order or ""
    batch.codes.check("items", "item", event.item)
    batch.codes.check("locations", "location", event.location)
    if not (line := batch.line(side, order, event.line)):
        raise Parked(order, event.line)
    sku = batch.codes.sku_with_id(line.sku_id)
    is_elsewhere = event.location not in (None, sku.location) and not isinstance(event, Shipment)
    if event.item not in (None, sku.item) or is_elsewhere:
        named = f"{event.item or sku.item} at {event.location or sku.location}"
        raise Rejected(f"line {event.line} of order {order} is for {sku}, not for {named}")
    batch.codes.find_sku(sku.item, sku.location)  # a closed line may outlive its item
    return line


def reject_if_taken_over(line: OrderLine) -> None:
    """Another system holds it under its own number. That line would stay open, and its pieces would count twice."""
    if isinstance(line, SupplyLine) and line.taken_over_as and not line.quantity and line.total is None:
        raise Rejected(
            f"{line.order} line {line.line} is now {line.taken_over_as}. Send the event for that line, with a new id"
        )


def as_begun(line: SupplyLine, day: date) -> SupplyLine:
    """A firm order that starts or is received has been released."""
    begun = replace(line, firm=False, started_on=line.started_on if line.started else line.started_on or day)
    if line.firm:
        _release(begun, day)
    return begun


def _release(line: SupplyLine, day: date) -> None:
    line.ordered, line.promised, line.original_quantity = day, line.due, line.quantity + line.fulfilled


def _revise(old: SupplyLine, line: SupplyLine, *, is_requantified: bool) -> None:
    """A change that the vendor must hear of."""
    is_requantified = is_requantified and line.total != (
        old.quantity + old.fulfilled if old.total is None else old.total
    )
    if is_requantified:
        line.revised_quantity = line.total or line.fulfilled
    line.revision += is_requantified or (line.due, line.sku_id, line.vendor) != (old.due, old.sku_id, old.vendor)


def _line_to_change(batch: Batch, side: type[Line], event: LineChange, needed: tuple[str, ...]) -> Line | None:
    old = batch.line(side, event.order, event.line)
    if old is None and not event.quantity:
        raise Parked(event.order, event.line)
    if old is None and (missing := [name for name in needed if getattr(event, name) is None]):
        if event.item is None:  # a change that has overtaken the event that opens its line
            raise Parked(event.order, event.line, f". A new line needs {', '.join(missing)}")
        raise Rejected("; ".join(f"{name} is required for a new line" for name in missing))
    if old:
        reject_if_taken_over(old)
    return old


def _changed_fields(
    batch: Batch, event: LineChange, old: Line | None, item: str, names: tuple[str, ...]
) -> dict[str, Any]:
    given = {name: getattr(event, name) for name in ("order", "line", *names)} | times_after(batch, event, old)
    fields = {name: value for name, value in given.items() if value is not None}
    if event.quantity is None:
        return fields
    total = batch.codes.in_stock_units(item, event.quantity, event.unit)
    return fields | {"total": total, "quantity": max(total - (old.fulfilled if old else 0), 0)}


def _named_sku(batch: Batch, event: LineChange, old: Line | None) -> tuple[str, str]:
    if old is None:
        return event.item or "", batch.codes.location(event.location)
    before = batch.codes.sku_with_id(old.sku_id)
    named = event.item or before.item, event.location or before.location
    if old.fulfilled and named[0] != before.item:
        raise Rejected(f"the line has deliveries of {before.item}, so its item cannot change. Open another line")
    return named
