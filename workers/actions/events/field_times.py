"""When each field of an order line was last changed, so that a late change loses only to a newer one of that field."""

import json
from collections.abc import Iterable
from datetime import datetime
from typing import TypeVar

from domain.events import Event
from domain.events.orders import LineChange
from persistence.facts.order_lines import OrderLine
from workers.actions.events.batch import Batch
from workers.actions.events.handlers import Stale

Change = TypeVar("Change", bound=LineChange)
_OTHERS = "*"
_NOT_OF_THE_LINE = {*Event.model_fields, "order", "line", "unit", "returned"}


def without_overtaken(batch: Batch, event: Change, line: OrderLine) -> Change:
    """The event less the fields that were changed after it. It is stale if that leaves nothing new."""
    stated, received = batch.moment_of(event), batch.stamp_of(event).at

    def is_later(moment: datetime | None) -> bool:
        return bool(moment and (stated < moment if stated else received < min(moment, batch.clock)))

    if not is_later(line.changed_at):
        return event
    times, sku = _times(line), batch.codes.sku_with_id(line.sku_id)
    overtaken = [name for name in _given(event) if is_later(times.get(name, times.get(_OTHERS)))]
    rest = event.model_copy(update=dict.fromkeys(overtaken))
    now = vars(line) | {"item": sku.item, "location": sku.location, "quantity": None}
    if overtaken and all(getattr(rest, name) == now.get(name) for name in _given(rest)):
        raise Stale(f"the line was changed later, at {line.changed_at:%Y-%m-%dT%H:%M:%SZ}")
    if lost := [name for name in overtaken if getattr(event, name) != now.get(name)]:
        batch.remarks[event.id].append(f"a later change of {', '.join(lost)} stands")
    return rest


def times_after(batch: Batch, event: LineChange, line: OrderLine | None) -> dict[str, object]:
    """changed_at and field_times."""
    if line is None:
        return {"changed_at": batch.moment_of(event)}
    # The sender's clock is not ours, so with no time only a change of an earlier day is surely older.
    moment, times = batch.moment_of(event) or batch.start_of_day(event), _times(line)
    times |= {name: max(moment, times.get(name, times.get(_OTHERS, moment))) for name in _given(event)}
    text = json.dumps({name: time.isoformat() for name, time in times.items()}, separators=(",", ":"))
    return {"changed_at": max(moment, line.changed_at or moment), "field_times": text}


def _times(line: OrderLine) -> dict[str, datetime]:
    if line.field_times is None:
        return {_OTHERS: line.changed_at} if line.changed_at else {}
    return {name: datetime.fromisoformat(time) for name, time in json.loads(line.field_times).items()}


def _given(event: LineChange) -> Iterable[str]:
    return [name for name, value in vars(event).items() if value is not None and name not in _NOT_OF_THE_LINE]
