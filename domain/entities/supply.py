"""What is on the shelf and on its way."""

from typing import Annotated

from domain.described import Described
from domain.fields import Code, Day, ItemCode, Key, LocationCode, Quantity, SignedQuantity, VendorCode
from domain.planning_choices import OrderKind
from domain.tables import Entity


class LotDetails(Described):
    lot: Code | None = None
    """The lot or batch. A SKU's rows are all the lots that it has."""
    expires: Day | None = None
    """The expiry date. Empty: it keeps."""
    blocked: bool = False
    """It may not be used."""
    blocked_until: Day | None = None
    """The day from which blocked stock may be used. Empty: it stays blocked."""


class Stock(Entity):
    """Stock on hand. Importing it books a count; several rows for one SKU (bins or lots) add up."""

    table = "stock"
    creates = ("items", "locations")
    adds_up = ("quantity",)
    details = LotDetails

    item: Annotated[ItemCode, Key]
    """What was counted."""
    location: Annotated[LocationCode, Key]
    """Where."""
    quantity: SignedQuantity
    """In stock units."""


class SupplyOrder(Entity):
    """Open and firm purchase, production and transfer order lines."""

    table = "supply_orders"

    order: Annotated[Code, Key]
    """The order's number."""
    line: Annotated[Code, Key] = "1"
    """The line within the order."""
    kind: OrderKind
    """How the goods come."""
    item: ItemCode
    """What is ordered."""
    location: LocationCode
    """Where it arrives."""
    quantity: Quantity
    """What is still open."""
    due: Day
    """When it arrives."""
    vendor: VendorCode | None = None
    """Who delivers a purchase."""
    from_location: LocationCode | None = None
    """Where a transfer leaves. Empty: the SKU's from_location."""
    start: Day | None = None
    """When it takes its components or leaves its source. Empty: the lead time before it is due."""
    started: bool = False
    """It has already taken its components or left its source."""
    firm: bool = False
    """A firm planned order, not yet released."""
    ordered: Day | None = None
    """When it was placed. With its receipts, this gives the lead time that was really delivered."""
    source: Code | None = None
    """Its name in `sources`. Empty: the first that has its kind, and its vendor or from_location."""
