"""The tables in which monthly plans, shipping plans and production cycles are shown."""

from domain.fields import Month
from domain.tables import Row


class FamilyMonth(Row):
    """One month of a family's production plan, in stock units."""

    table = "family_plan"

    family: str
    strategy: str
    month: Month
    demand: float
    """To stock: all that is needed in the month. Otherwise the orders still expected, on top of the backlog."""
    production: float
    daily_rate: float | None
    stock: float | None
    backlog: float | None
    feasible: bool
    """False where the targets would take negative production."""


class CrewStrategy(Row):
    """One way to staff a resource over all months."""

    table = "crew_strategies"

    resource: str
    strategy: str
    status: str
    gap: float | None
    cost: float | None
    hired: int | None
    fired: int | None


class CrewMonth(Row):
    """One month of one way to staff a resource. All but the workers are hours of its work."""

    table = "crew_months"

    resource: str
    strategy: str
    month: Month
    load: float
    workers: int
    output: float
    """Overtime included."""
    overtime: float
    idle: float
    subcontracted: float
    built_ahead: float
    backlog: float


class MixMonth(Row):
    """One month of one product, with its sales and stock at every location that it is sent to."""

    table = "mix_products"

    item: str
    location: str
    month: Month
    margin: float | None
    """Per unit."""
    demand: float
    booked: float
    sales: float
    lost: float
    production: float
    stock: float


class MixResourceMonth(Row):
    """One month of one resource under the product mix, in hours."""

    table = "mix_resources"

    resource: str
    month: Month
    capacity: float
    load: float
    bottleneck: bool


class Shipment(Row):
    """What to send over one lane."""

    table = "shipments"

    item: str
    from_location: str
    location: str
    quantity: float
    cost: float


class UnmetNeed(Row):
    """What a location needs and no other can spare or get to it."""

    table = "unmet_needs"

    item: str
    location: str
    quantity: float


class SkuCycle(Row):
    """How often to make one SKU. Demand, cycles and cost are per period."""

    table = "cycles"

    item: str
    location: str
    mean_demand: float
    demand_sd: float
    planned_cycle: int
    expected_cycle: float
    lot_days: int
    safety_stock: float
    current_safety_stock: float
    cost: float
    load: float
    """Its share of the resource's time."""


class OrderCycle(Row):
    """The lot of one bought SKU, among those that share a vendor, a budget or a space."""

    table = "order_cycles"

    item: str
    location: str
    vendor: str | None
    yearly_usage: float
    current_lot: float
    """0 where it orders only what it needs."""
    economic_lot: float
    lot: float
    cycle_days: int
    yearly_cost: float
    """Of ordering and holding."""
    least_yearly_cost: float
    """The same with the economic lot."""
