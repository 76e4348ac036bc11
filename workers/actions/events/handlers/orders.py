"""Opening, changing and starting order lines."""

from dataclasses import replace
from datetime import date
from typing import Any

import numpy as np

from domain.events.orders import Demand, LineChange, LineEvent, Start, Supply
from domain.events.stock import Movement
from domain.quantity import to_micros
from persistence.facts.lookups import NamedSku
from persistence.facts.order_lines import Line, SalesLine, SupplyLine
from workers.actions.events.batch import Batch, Move
from workers.actions.events.handlers import Parked, Rejected, Stale, handles


@handles(Demand)
def change_sales_line(batch: Batch, event: Demand) -> None:
    old = _line_to_change(batch, SalesLine, event, needed=("item", "due"))
    fields = _changed_fields(batch, event, old, ("due", "customer", "kind", "priority"))
    fields["sku_id"] = batch.codes.sku(*_named_sku(batch, event, old)).id
    batch.put(replace(old, **fields) if old else SalesLine(**{"kind": "normal", **fields}))


@handles(Supply)
def change_supply_line(batch: Batch, event: Supply) -> None:
    old = _line_to_change(batch, SupplyLine, event, needed=("kind", "item", "due"))
    fields = _changed_fields(batch, event, old, ("kind", "due", "vendor", "from_location", "start", "firm"))
    item, location = _named_sku(batch, event, old)
    batch.codes.check("vendors", "vendor", event.vendor)
    batch.codes.check("locations", "from_location", event.from_location)
    line = replace(old, **fields) if old else SupplyLine(sku_id=0, **fields)
    sku = batch.codes.find_sku(item, location)
    if old and old.started and (line.kind != old.kind or not sku or sku.id != old.sku_id):
        raise Rejected("the line has started, so its kind, item and location cannot change. Open another line")
    if line.kind == "transfer" and line.quantity and not line.started:
        origin = line.from_location or (sku and sku.from_location)
        if not origin or origin == location:
            raise Rejected("from_location must name another location, where the transfer leaves")
    line.sku_id = batch.codes.sku(item, location).id
    if not line.firm and (old is None or old.firm):
        _release(line, batch.day_of(event))
    batch.put(line)


@handles(Start)
def start_line(batch: Batch, event: Start) -> None:
    line = known_line(batch, SupplyLine, event)
    if line.started:
        return
    if not line.quantity:
        raise Rejected("the line is closed, so there is nothing to start")
    batch.book(event, taken_at_start(batch, line, line.quantity, batch.day_of(event)))
    batch.put(as_started(line, batch.day_of(event)))


def known_line(batch: Batch, side: type[Line], event: LineEvent | Movement) -> Line:
    """The line that an event refers to. Where the event names an item or a location, it must be the line's."""
    order = event.order or ""
    batch.codes.check("items", "item", event.item)
    batch.codes.check("locations", "location", event.location)
    if not (line := batch.line(side, order, event.line)):
        raise Parked(order, event.line)
    sku = batch.codes.sku_with_id(line.sku_id)
    if event.item not in (None, sku.item) or event.location not in (None, sku.location):
        named = f"{event.item or sku.item} at {event.location or sku.location}"
        raise Rejected(f"line {event.line} of order {order} is for {sku}, not for {named}")
    batch.codes.find_sku(sku.item, sku.location)  # a closed line may outlive its item
    return line


def as_started(line: SupplyLine, day: date) -> SupplyLine:
    started = replace(line, started=True, firm=False, started_on=line.started_on if line.started else day)
    if line.firm:
        _release(started, day)
    return started


def taken_at_start(batch: Batch, line: SupplyLine, quantity: int, day: date) -> list[Move]:
    sku = batch.codes.sku_with_id(line.sku_id)
    if line.kind == "transfer":
        if not (origin := line.from_location or sku.from_location):
            raise Rejected("the transfer has no from_location. Give it one with a supply event")
        return [Move(batch.codes.sku(sku.item, origin), "transfer", -quantity)]
    taken: dict[NamedSku, int] = {}
    if line.kind == "production":
        _take_components(batch, sku, quantity, np.datetime64(day), taken)
    return [Move(part, "issue", -amount) for part, amount in taken.items()]


def _take_components(
    batch: Batch, sku: NamedSku, quantity: int, day: np.datetime64, taken: dict[NamedSku, int]
) -> None:
    """As in the plan, a phantom gives what stock it has and passes the rest to its own components."""
    from engine.supply.draws import drawn_over

    items = batch.network.master.items
    place, lines = batch.network.bills.lines_of(np.array([batch.item_rows[sku.item]]))
    amounts = drawn_over(lines, np.full(len(place), quantity), np.full(len(place), day))
    for component, amount in zip(lines["component"][amounts > 0].tolist(), amounts[amounts > 0].tolist(), strict=True):
        part = batch.codes.sku(items["item"][component], sku.location)
        own = amount
        if items["phantom"][component]:
            own = min(max(batch.balance(part) - taken.get(part, 0), 0), amount)
            _take_components(batch, part, amount - own, day, taken)
        taken[part] = taken.get(part, 0) + own


def _release(line: SupplyLine, day: date) -> None:
    line.ordered, line.promised, line.original_quantity = day, line.due, line.quantity + line.fulfilled


def _line_to_change(batch: Batch, side: type[Line], event: LineChange, needed: tuple[str, ...]) -> Line | None:
    old, at = batch.line(side, event.order, event.line), batch.moment_of(event)
    if old is None and not event.quantity:
        raise Parked(event.order, event.line)
    if old is None and (missing := [name for name in needed if getattr(event, name) is None]):
        raise Rejected("; ".join(f"{name} is required for a new line" for name in missing))
    if old and old.changed_at and at and at < old.changed_at:
        raise Stale(f"the line was changed later, at {old.changed_at:%Y-%m-%dT%H:%M:%SZ}")
    return old


def _changed_fields(batch: Batch, event: LineChange, old: Line | None, names: tuple[str, ...]) -> dict[str, Any]:
    given = {name: getattr(event, name) for name in ("order", "line", *names)} | {"changed_at": batch.moment_of(event)}
    fields = {name: value for name, value in given.items() if value is not None}
    if event.quantity is None:
        return fields
    total = to_micros(event.quantity)
    return fields | {"total": total, "quantity": max(total - (old.fulfilled if old else 0), 0)}


def _named_sku(batch: Batch, event: LineChange, old: Line | None) -> tuple[str, str]:
    if old is None:
        return event.item or "", batch.codes.location(event.location)
    before = batch.codes.sku_with_id(old.sku_id)
    named = event.item or before.item, event.location or before.location
    if old.fulfilled and named[0] != before.item:
        raise Rejected(f"the line has deliveries of {before.item}, so its item cannot change. Open another line")
    return named
