"""Events that move stock."""

from domain.events import Event
from domain.fields import Code, Day, ItemCode, LocationCode, PositiveQuantity, Quantity, SignedQuantity, Text


class Movement(Event):
    item: ItemCode | None = None
    """What moved. With an order, it may be left out."""
    location: LocationCode | None = None
    """Where. It may be left out with an order, or if there is only one."""
    quantity: SignedQuantity
    """How much. A negative quantity undoes an earlier event of this type."""
    unit: Code | None = None
    """That of the quantity, if not the stock unit."""
    order: Code | None = None
    """The order that it belongs to."""
    line: Code = "1"
    """The line within the order."""
    lot: Code | None = None
    """The lot. A shipment that names none takes the usable lots that expire first."""


class Shipment(Movement):
    """Stock falls, and the sale goes into history. With no order it is a counter sale."""

    type = "shipment"


class Receipt(Movement):
    """Stock rises, and what is on order falls. What had not started takes its parts now."""

    type = "receipt"

    expires: Day | None = None
    """The expiry date. Empty: that of its lot if it is known, else its day plus the item's shelf life."""


class StockEvent(Event):
    item: ItemCode
    """The item."""
    location: LocationCode | None = None
    """Where. It may be left out if there is only one."""
    unit: Code | None = None
    """That of the quantity, if not the stock unit."""
    reason: Text | None = None
    """Why, for the ledger."""
    lot: Code | None = None
    """The one lot that is meant."""
    expires: Day | None = None
    """Its expiry date, if Plenish does not know it yet."""


class Return(StockEvent):
    """A customer brings goods back: stock rises, and the history is corrected."""

    type = "return"

    quantity: PositiveQuantity
    """How much."""


class StockCount(StockEvent):
    """Sets the balance as it was at that time, and books the difference."""

    type = "count"

    quantity: Quantity
    """What was found."""


class Adjustment(StockEvent):
    """Scrap, loss or a correction."""

    type = "adjustment"

    quantity: SignedQuantity
    """The change in stock."""


class Hold(Event):
    """Blocks or frees a lot. Blocked stock stays in the balance, and the plan does not count it."""

    type = "hold"

    item: ItemCode
    """The item."""
    location: LocationCode | None = None
    """Where. Empty: at every location."""
    lot: Code | None = None
    """Empty: all the stock of the item that is there now."""
    blocked: bool = True
    """False frees it."""
    blocked_until: Day | None = None
    """The day from which it may be used again. Empty: until it is freed."""
    reason: Text | None = None
    """Why, for the event log."""
