"""The several ways in which one SKU can be had."""

from typing import Annotated

from pydantic import Field

from domain.fields import (
    Code,
    Count,
    Day,
    Days,
    ItemCode,
    Key,
    LocationCode,
    PositiveQuantity,
    Quantity,
    VendorCode,
    Yield,
)
from domain.planning_choices import SourceKind
from domain.tables import Entity


class Source(Entity):
    """The ways in which a SKU can be had. An empty field takes the vendor's or the lane's, else the SKU's."""

    table = "sources"

    item: Annotated[ItemCode, Key]
    """The item."""
    location: Annotated[LocationCode, Key]
    """Where it is wanted."""
    source: Annotated[Code, Key]
    """A name for this way."""
    kind: SourceKind | None = None
    """Empty: transfer with a from_location, buy with a vendor, make with a bill, subcontract with both of these."""
    vendor: VendorCode | None = None
    """Who sells it, or makes it from the parts that are sent."""
    from_location: LocationCode | None = None
    """Where a transfer comes from."""
    bill: Code | None = None
    """The bill by which it is made. Empty: the usual one."""
    priority: Count = 1
    """The lowest is used first."""
    share: PositiveQuantity | None = None
    """Its part among sources of the same priority, such as 0.75 beside 0.25."""
    valid_from: Day | None = None
    """The first day on which an order can be released."""
    valid_to: Day | None = None
    """The last such day."""
    lead_time_days: Days | None = None
    """Working days for make, calendar days otherwise."""
    min_qty: Quantity | None = None
    """The smallest order, in stock units."""
    multiple: Quantity | None = None
    """Orders are multiples of this, in stock units."""
    units_per_day: PositiveQuantity | None = None
    """An order takes its quantity ÷ this many days on top of the lead time, rounded up."""
    yield_: Annotated[Yield | None, Field(alias="yield")] = None
    """The share that comes out good. At 0.8, an order for 80 draws the parts of 100."""
    weekly_limit: PositiveQuantity | None = None
    """The most that it delivers in one week, from Monday to Sunday."""
