"""Events that open and change order lines."""

from typing import Literal

from domain.events import Event
from domain.fields import Code, Count, Day, ItemCode, LocationCode, Quantity, VendorCode
from domain.planning_choices import OrderKind


class LineEvent(Event):
    order: Code
    """The order's number."""
    line: Code = "1"
    """The line within the order."""
    item: ItemCode | None = None
    """What is ordered. Needed for a new line."""
    location: LocationCode | None = None
    """Needed for a new line, unless there is only one."""


class LineChange(LineEvent):
    quantity: Quantity | None = None
    """The total ordered, including what is already shipped or received. 0 cancels. Needed for a new line."""
    unit: Code | None = None
    """That of the quantity, if not the stock unit."""
    due: Day | None = None
    """Needed for a new line."""


class Demand(LineChange):
    """Opens or changes a sales order line. A field left out keeps its value."""

    type = "demand"

    customer: Code | None = None
    """Who ordered it."""
    kind: Literal["normal", "other"] | None = None
    """A normal order consumes the forecast; other comes on top of it."""
    priority: Count | None = None
    """Who is served first when capacity is short."""


class Supply(LineChange):
    """Opens or changes a supply order line. A field left out keeps its value."""

    type = "supply"

    kind: OrderKind | None = None
    """How the goods come. Needed for a new line."""
    vendor: VendorCode | None = None
    """Who delivers a purchase."""
    from_location: LocationCode | None = None
    """Where a transfer leaves, if not the SKU's from_location."""
    source: Code | None = None
    """Its name in `sources`, where kind and vendor do not tell which."""
    start: Day | None = None
    """When it is to take its components or leave its source."""
    firm: bool | None = None
    """True for a firm planned order; false releases one."""
    returned: bool = False
    """What a started order took for the quantity that is now taken off goes back into stock, and is not written off."""


class Start(LineEvent):
    """A production order takes its components, or a transfer leaves its source, for all that has not yet."""

    type = "start"

    lot: Code | None = None
    """A lot to take first, of a component or of the item that is moved. Otherwise what expires first is taken."""
