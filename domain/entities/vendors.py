"""Whom a company buys from, and on what terms."""

from decimal import Decimal
from typing import Annotated, Literal

from pydantic import Field

from domain.calendar import parse_workdays
from domain.fields import Code, Count, Day, Days, ItemCode, Key, Money, Number, Quantity, Text, VendorCode, checked_by
from domain.planning_choices import Measure
from domain.tables import Entity


class Vendor(Entity):
    """Suppliers."""

    table = "vendors"

    vendor: Annotated[Code, Key]
    """The vendor's code."""
    name: Text | None = None
    """Its name."""
    order_cost: Money | None = None
    """Cost of placing one order."""
    buy_limit: Quantity | None = None
    """The most that one day's orders may come to, in the measure."""
    buy_goal: Quantity | None = None
    """What one order must reach for a discount or a full truck, in the measure."""
    measure: Measure = "value"
    """What the limit and the goal count."""
    goal_discount: Annotated[Number, Field(lt=1)] | None = None
    """The share taken off an order that reaches the goal: 0.03 is 3%."""
    address: Text | None = None
    """Printed on its purchase orders."""
    email: Text | None = None
    """Where its purchase orders are sent."""
    order_days: Annotated[Code, checked_by(parse_workdays)] | None = None
    """The days on which it takes orders, such as Tue or Mon,Thu. Empty: any working day."""
    currency: Code | None = None
    """That of its prices and setup charges. Empty: the company's."""


class VendorClosure(Entity):
    """Days on which a vendor takes no orders, and which do not count towards its lead time."""

    table = "vendor_closures"

    vendor: Annotated[VendorCode, Key]
    """Who is closed."""
    start: Annotated[Day, Key]
    """The first closed day."""
    end: Day | None = None
    """The last closed day. Empty: the same."""


class Currency(Entity):
    """The rates of the currencies in which vendors state their prices."""

    table = "currencies"

    currency: Annotated[Code, Key]
    """Its code, such as SEK."""
    rate: Annotated[Number, Field(gt=0)]
    """The company's money for one of it."""


class VendorItem(Entity):
    """What each vendor sells: one row per price break."""

    table = "vendor_items"

    vendor: Annotated[VendorCode, Key]
    """Who sells it."""
    item: Annotated[ItemCode, Key]
    """What is sold."""
    from_quantity: Annotated[Quantity, Key] = Decimal(0)
    """The quantity, in purchase units, from which this price holds."""
    price: Money | None = None
    """Price of one purchase unit."""
    unit: Code | None = None
    """The purchase unit. Empty: the stock unit."""
    lead_time_days: Days | None = None
    """Calendar days from order to receipt."""
    min_qty: Quantity | None = None
    """The smallest order, in purchase units."""
    multiple: Quantity | None = None
    """The pack size, in purchase units."""
    priority: Count | None = None
    """1 is the first choice."""
    max_qty: Quantity | None = None
    """The largest order, in purchase units."""
    setup_cost: Money | None = None
    """The vendor's charge for one order of this item, from this quantity on. Empty: as at the break below."""
    discount: Literal["all_units", "incremental"] | None = None
    """Whether a break's price holds for the whole order, or only for the units past the break. Empty: all_units."""
    vendor_item: Code | None = None
    """The vendor's own code for the item, printed on purchase orders."""


class PastDelivery(Entity):
    """Purchases received before Plenish kept the ledger. They count in the vendor scorecards, and move no stock."""

    table = "past_deliveries"

    order: Annotated[Code, Key]
    """The order's number."""
    line: Annotated[Code, Key] = "1"
    """The line within the order."""
    received: Annotated[Day, Key]
    """When it came."""
    vendor: VendorCode
    """Who delivered."""
    item: ItemCode
    """What came."""
    quantity: Quantity
    """How much came, in stock units."""
    due: Day
    """When it was promised."""
    ordered: Day | None = None
    """When it was ordered."""
