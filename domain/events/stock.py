"""Events that move stock."""

from domain.events import Event
from domain.fields import Code, ItemCode, LocationCode, PositiveQuantity, Quantity, SignedQuantity, Text


class Movement(Event):
    item: ItemCode | None = None
    """What moved. With an order, it may be left out."""
    location: LocationCode | None = None
    """Where. It may be left out with an order, or if there is only one."""
    quantity: PositiveQuantity
    """How much."""
    unit: Code | None = None
    """That of the quantity, if not the stock unit."""
    order: Code | None = None
    """The order that it belongs to."""
    line: Code = "1"
    """The line within the order."""


class Shipment(Movement):
    """Stock falls, and the sale goes into history. With no order it is a counter sale."""

    type = "shipment"


class Receipt(Movement):
    """Stock rises, and what is on order falls. What had not started takes its parts now."""

    type = "receipt"

    quantity: SignedQuantity
    """How much. A negative quantity undoes a receipt."""


class StockEvent(Event):
    item: ItemCode
    """The item."""
    location: LocationCode | None = None
    """Where. It may be left out if there is only one."""
    unit: Code | None = None
    """That of the quantity, if not the stock unit."""
    reason: Text | None = None
    """Why, for the ledger."""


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
