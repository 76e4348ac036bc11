"""How each item is planned at each location."""

from typing import Annotated

from pydantic import Field

from domain.fields import (
    Code,
    Days,
    ItemCode,
    Key,
    LocationCode,
    Money,
    Number,
    PositiveQuantity,
    Quantity,
    Share,
    SignedQuantity,
    VendorCode,
    Yield,
)
from domain.planning_choices import LotRule, Policy, SourceKind
from domain.settings.forecasting import ForecastMethod
from domain.settings.safety import SafetyMethod
from domain.tables import Entity


class Sku(Entity):
    """An item at a location, with its planning fields. A SKU that is not listed gets the defaults."""

    table = "skus"
    creates = ("items", "locations")

    item: Annotated[ItemCode, Key]
    """The item."""
    location: Annotated[LocationCode, Key]
    """Where it is stocked."""
    source: SourceKind | None = None
    """Empty: transfer if from_location is given, else make if it has a bill, else buy. See also `sources`."""
    vendor: VendorCode | None = None
    """Empty: chosen among the item's vendors by the setting vendor_choice."""
    from_location: LocationCode | None = None
    """Where a transfer comes from."""
    policy: Policy | None = None
    """Empty: order_point if it is bought or transferred, has history and is a component of nothing; else mrp."""
    lead_time_days: Days | None = None
    """Working days for make, calendar days otherwise. Empty: the vendor's or the lane's, else 0."""
    safety_days: Days = 0
    """Days by which orders are due before their need."""
    review_days: Days = 1
    """Days between two looks at the stock."""
    frozen_days: Days = 0
    """For mps: days from today in which no new order is due."""
    safety_stock: Quantity | None = None
    """Empty: computed from the history."""
    order_point: SignedQuantity | None = None
    """Order when the stock position is at or below this. Empty: computed."""
    order_level: Quantity | None = None
    """Order up to this. Empty: computed."""
    safety_method: SafetyMethod = "auto"
    """How safety stock is computed."""
    fill_rate: Share | None = None
    """The share of demand to fill from stock. Empty: the setting, kept together with the other SKUs."""
    service_level: Share | None = None
    """The chance of no stock-out in an order cycle."""
    months_supply: Annotated[Number, Field(le=120)] | None = None
    """Safety stock as months of forecast."""
    forecast_method: ForecastMethod = "auto"
    """How demand is forecast."""
    lot_rule: LotRule | None = None
    """Empty: eoq for order_point where costs are known, else lot_for_lot."""
    lot_size: Quantity | None = None
    """The lot of the rule fixed or the policy qr, or the level of order_up_to."""
    lot_days: Days | None = None
    """The days that one order covers under the rule period."""
    min_qty: Quantity | None = None
    """The smallest order. Empty: the vendor's."""
    multiple: Quantity | None = None
    """Orders are multiples of this. Empty: the vendor's."""
    max_qty: Quantity | None = None
    """Larger orders are split. Empty: the vendor's."""
    bin_max: Quantity | None = None
    """The most stock that a lot may build up."""
    order_cost: Money | None = None
    """Cost of one order or setup. Empty: the vendor's, else the setting."""
    holding_rate: Annotated[Number, Field(gt=0)] | None = None
    """Yearly cost of holding stock, as a share of its value. Empty: the setting."""
    job_quantity: Quantity | None = None
    """The set in which customers buy it, such as four tyres. A computed order level is whole sets."""
    production_rate: Quantity | None = None
    """Stock units made in a working day, if a lot is used while it is being made. It lengthens eoq lots."""
    shortage_cost: Money | None = None
    """The cost of one piece short, for the safety_method least_cost. Empty: the setting."""
    like: Code | None = None
    """An item whose history stands in for this one's, up to its own first sale."""
    planner: Code | None = None
    """Who looks after it. The inbox of the workbench can be filtered by this."""
    customer_wait_days: Days | None = None
    """Calendar days from a customer's order until it is due. `place-stock` holds less for those who wait. Empty: 0."""
    service_days: Days | None = None
    """Calendar days that it may take to supply more than was planned. `place-stock` sets it. Empty: 0."""
    units_per_day: PositiveQuantity | None = None
    """An order takes its quantity ÷ this many days on top of the lead time, rounded up."""
    yield_: Annotated[Yield | None, Field(alias="yield")] = None
    """The share that comes out good. At 0.8, an order for 80 draws the parts of 100. Empty: 1."""
