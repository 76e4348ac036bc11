"""What the nightly cycle produces."""

from datetime import date as Date
from datetime import datetime
from decimal import Decimal

from domain.fields import Month
from domain.planning_choices import OrderKind
from domain.tables import Result

TROUBLE_CODES = ("shortage", "late", "blocked", "frozen", "expedite", "overdue", "negative_stock")
"""The exceptions which mean that supply misses a need. The others are advice."""
NOT_PLANNED = "Not planned"
"""So begins the data exception of a SKU that the plan had to leave out."""


class PlannedOrder(Result):
    """What to buy, make and move, and when."""

    table = "planned_orders"

    item: str
    location: str
    kind: OrderKind
    quantity: Decimal
    release: Date
    """The day to place or start it."""
    due: Date
    """The day it is wanted."""
    days_late: int
    """Days by which it will miss that, even if released at once."""
    vendor: str | None
    from_location: str | None
    cost: Decimal | None
    """The quantity at the vendor's price, else at the item's unit cost."""
    description: str | None
    source: str | None
    """Its name in `sources`."""


class Substitution(Result):
    """Where the plan counts on the spare stock of a substitute, and orders that much less."""

    table = "substitutions"

    item: str
    location: str
    substitute: str
    date: Date
    quantity: Decimal
    """Of the substitute."""


class PlanException(Result):
    """What needs a planner's attention."""

    table = "exceptions"

    code: str
    item: str | None
    location: str | None
    order: str | None
    date: Date | None
    quantity: Decimal | None
    message: str
    line: str | None
    value: Decimal | None
    """The money that this one message is about. The SKUs with the highest come first."""


class SnoozedException(Result):
    """Exceptions that are hidden until a day, or until they get clearly worse."""

    table = "snoozes"

    code: str
    item: str
    location: str
    order: str
    line: str
    until: Date
    """The day on which it shows again."""
    note: str | None
    date: Date | None
    """This and the next two are the exception's, as they stood when it was snoozed."""
    quantity: Decimal
    value: Decimal
    actor: str | None


class DemandPlanMonth(Result):
    """The forecast by month, from the current month on."""

    table = "demand_plan"

    item: str
    location: str
    month: Month
    quantity: Decimal
    """The planner's figure if there is one, else the statistical one."""
    statistical: Decimal | None
    sigma: Decimal | None
    """Standard deviation of the one-month forecast error."""
    method: str
    start: Date
    """The first day of the month, which may be a fiscal one."""
    advance_demand: Decimal
    """Open normal sales orders due in the month. They consume the forecast."""
    other_requirements: Decimal
    """Open sales orders of the kind other, which come on top."""
    total_requirements: Decimal
    """The larger of quantity and advance_demand, plus other_requirements."""


class StockPolicy(Result):
    """The stock controls of each SKU."""

    table = "policies"

    item: str
    location: str
    safety_stock: Decimal
    order_quantity: Decimal | None
    order_point: Decimal | None
    order_level: Decimal | None
    method: str
    """Where the safety stock comes from: a safety_method, typed, family (one target for all), dormant or passes_on."""
    fill_rate: float | None
    """The fill that it is set for."""
    safety_time_stock: Decimal | None
    """The part of the safety stock that a textbook method adds for a late vendor."""
    waste: float | None
    """For an item with a shelf life: roughly the share of its supply that expires under these controls."""


class LedgerEntry(Result):
    """Every movement of stock. Entries are never changed or removed."""

    table = "ledger"

    entry: int
    at: datetime
    date: Date
    """The business day on which it counts."""
    item: str
    location: str
    kind: str
    quantity: Decimal
    """The change in stock."""
    reference: str | None
    lot: str | None
    expires: Date | None
    order: str | None
    line: str | None


class Run(Result):
    """Every job that ran."""

    table = "runs"

    run: int
    job: str
    today: Date
    started_at: datetime
    seconds: float | None
    status: str
    timings: str
    """Seconds by step, as JSON."""
    counts: str
    """What it read and wrote, as JSON."""
    error: str | None
    actor: str | None
    """Who asked for it."""
