"""What events leave behind."""

from datetime import date as Date
from datetime import datetime
from decimal import Decimal

from domain.tables import Result


class LoggedEvent(Result):
    """Every event that was received, and what became of it."""

    table = "events"

    number: int
    id: str | None
    type: str | None
    status: str
    """applied, parked, stale, rejected or dismissed."""
    reason: str | None
    item: str | None
    location: str | None
    received_at: datetime
    actor: str | None
    content: str
    """The event as JSON."""


class Delivery(Result):
    """Each receipt against a supply order, beside what was promised."""

    table = "deliveries"

    item: str
    location: str
    order: str
    line: str
    kind: str
    vendor: str | None
    ordered: Date | None
    promised: Date
    """The due date when the line was released."""
    received: Date
    quantity: Decimal
    ordered_quantity: Decimal
    """The line's quantity when it was released."""


class StockCount(Result):
    """Each count event, beside the balance that it found on record."""

    table = "stock_counts"

    item: str
    location: str
    date: Date
    recorded: Decimal
    counted: Decimal
    event: str
    lot: str | None
    """Empty if all of the SKU was counted."""


class OutboxEntry(Result):
    """What changed, for other systems to read in order."""

    table = "outbox"

    position: int
    """Counts up from 1 with no gaps."""
    at: datetime
    topic: str
    """Such as order_released, order_changed, exception_raised or exception_cleared."""
    code: str | None
    """The exception's code."""
    item: str | None
    location: str | None
    order: str | None
    line: str | None
    date: Date | None
    quantity: Decimal | None
    detail: str | None
    """Anything more, as JSON."""
    actor: str | None
