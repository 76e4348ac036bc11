"""Networks to try, docks, rebuilds, and the terms with partners and carriers."""

from decimal import Decimal
from typing import Annotated, Literal

from pydantic import Field

from domain.fields import Code, Count, Day, ItemCode, Key, LocationCode, Money, Number, Quantity, Share, VendorCode
from domain.tables import Entity

Portion = Annotated[Number, Field(le=1)]
Score = Annotated[Number, Field(le=100)]


class DesignLocation(Entity):
    """What-if networks. A location that a design does not list is served by its nearest site."""

    table = "network_designs"
    shapes_plan = False

    design: Annotated[Code, Key]
    """The design's name."""
    location: Annotated[LocationCode, Key]
    """A location, which may exist for this purpose only."""
    role: Literal["master", "site", "served"] = "site"
    """The one master stocks everything that is stocked, a site what it sells often, and a served location nothing."""
    served_by: LocationCode | None = None
    """For a served location. Empty: the nearest site."""


class ServicePoint(Entity):
    """Docks, lift trucks and pickers: places where arrivals queue for one of several servers."""

    table = "service_points"
    shapes_plan = False

    point: Annotated[Code, Key]
    """Its name."""
    location: LocationCode
    """Where it is."""
    activity: Literal["receiving", "picking"] | None = None
    """Counts the arrivals: the plan's deliveries, or the order lines that leave."""
    arrivals_per_day: Number | None = None
    """Arrivals in a working day. Empty: by its activity."""
    service_minutes: Annotated[Number, Field(gt=0)]
    """Mean time for one arrival."""
    hours_per_day: Annotated[Number, Field(gt=0, le=24)] = 8
    """Hours over which the arrivals come."""
    peak_factor: Annotated[Number, Field(gt=0, le=100)] = 1
    """Size it for this many times the mean rate."""
    service_level: Share = 0.9
    """The share of arrivals that should not have to wait."""
    servers: Annotated[Count, Field(le=1_000_000)] | None = None
    """How many there are now."""


class Rebuild(Entity):
    """Items that are remanufactured from returned cores, one core each."""

    table = "rebuilds"
    shapes_plan = False

    item: Annotated[ItemCode, Key]
    """The rebuilt item."""
    location: Annotated[LocationCode, Key]
    """Where it is rebuilt."""
    core: ItemCode
    """The item under which the returned units are stocked."""
    lot_size: Annotated[Count, Field(ge=1)]
    """Cores stripped and rebuilt together."""
    safety_months: Number = 0.5
    """A lot is due if a month's demand would leave no more than this many months in stock."""
    monthly_demand: Quantity | None = None
    """Empty: what the plan needs in the next 30 days."""


class SalvageRate(Entity):
    """The parts of a rebuilt item, and how many of those stripped from its cores can be used again."""

    table = "salvage_rates"
    shapes_plan = False

    item: Annotated[ItemCode, Key]
    """The rebuilt item."""
    component: Annotated[ItemCode, Key]
    """The part, as it is bought new."""
    quantity: Annotated[Count, Field(ge=1, le=10_000)] = 1
    """Pieces in one unit."""
    as_is: Portion = 0
    """The share usable as it is."""
    rework: Portion = 0
    """The share usable after rework. The rest is scrap."""
    safety_stock: Quantity = Decimal(0)
    """Pieces to have beyond the expected need."""
    as_is_item: ItemCode | None = None
    """The item under which usable pieces are stocked, if they are kept apart."""
    rework_item: ItemCode | None = None
    """The same for pieces that await rework."""


class Consignment(Entity):
    """Stock that its vendor owns until it is sold."""

    table = "consignments"
    shapes_plan = False

    item: Annotated[ItemCode, Key]
    """The item."""
    location: Annotated[LocationCode, Key]
    """Where it is sold."""
    vendor: VendorCode
    """Who owns it."""
    vendor_fraction: Portion
    """The vendor's share of the takings."""
    price: Money | None = None
    """The selling price. Empty: the item's."""


class CustomerStock(Entity):
    """Stock that you keep filled at your customers, as they last reported it."""

    table = "customer_stock"
    shapes_plan = False

    customer: Annotated[Code, Key]
    """The customer or store, as on its sales orders."""
    item: Annotated[ItemCode, Key]
    """The item."""
    location: LocationCode
    """Where you ship it from."""
    reported: Day
    """The morning for which on_hand and in_transit hold."""
    on_hand: Quantity
    """What it had."""
    in_transit: Quantity = Decimal(0)
    """What you had shipped and it had not yet received."""
    order_point: Quantity
    """Ship when its stock and what is coming are at or below this."""
    order_level: Quantity
    """Ship up to this."""


class SourcingChoice(Entity):
    """Items that could be either made or bought."""

    table = "make_or_buy"
    shapes_plan = False

    item: Annotated[ItemCode, Key]
    """The item."""
    location: Annotated[LocationCode, Key]
    """Where it is needed."""
    fixed_cost: Money = Decimal(0)
    """Yearly cost of making it at all, setups included, that buying would save."""
    make_unit_cost: Money | None = None
    """Empty: its components at unit cost, and its routing's run hours at their resources' cost."""
    buy_price: Money | None = None
    """Empty: the lowest price of its vendors, before price breaks."""
    can_make: bool = True
    """False without the equipment, the skill or the capacity."""
    must_make: bool = False
    """True to protect quality or know-how."""


class CarrierShipment(Entity):
    """Delivered shipments, by which their carriers are rated."""

    table = "carrier_shipments"
    shapes_plan = False

    carrier: Annotated[Code, Key]
    """Who carried it."""
    shipment: Annotated[Code, Key]
    """Its number."""
    promised: Day
    """When it was to arrive."""
    delivered: Day
    """When it did."""
    damaged: bool = False
    """Something was lost or damaged."""
    billing_error: bool = False
    """The freight bill was wrong."""
    equipment: Score | None = None
    """Your mark for the vehicle's condition, from 0 to 100."""
    service: Score | None = None
    """Your mark for the customer service, from 0 to 100."""
