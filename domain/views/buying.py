"""Purchase orders as a buyer sees them, and advice on buys that the plan does not make."""

from dataclasses import dataclass, field, replace
from datetime import date as Date
from decimal import ROUND_HALF_UP, Decimal
from hashlib import blake2b
from typing import Literal

from pydantic import ConfigDict

from domain.changes import ChangeReport
from domain.fields import Code, Count, Day, Quantity
from domain.planning_choices import Measure
from domain.tables import Row

CENT = Decimal("0.01")


@dataclass(frozen=True)
class SentPart:
    item: str
    description: str | None
    quantity: Decimal
    unit: str


@dataclass(frozen=True)
class OrderLine:
    line: str
    item: str
    description: str | None
    vendor_item: str | None
    location: str
    quantity: Decimal
    """In stock units."""
    purchase_quantity: Decimal
    purchase_unit: str
    price: Decimal | None
    """Of one purchase unit; the mean, under incremental breaks."""
    setup_cost: Decimal
    cost: Decimal | None
    """The goods and the setup charge, to the cent."""
    due: Date
    """The day to ask for: when it is needed, but no sooner than the vendor can deliver."""
    planned: Decimal | None = None
    """What the plan asked for. This and the following fields are not kept after the release."""
    days_late: int | None = None
    months_supply: float | None = None
    """Cover beyond the safety stock once this has come."""
    reasons: list[str] = field(default_factory=list)
    """Why it differs from the plan, and what else a buyer should know."""
    rest_cancelled: bool = False
    """More was ordered, but it was closed with what had been received."""
    source: str | None = None
    """Its name in `sources`."""
    parts: list[SentPart] = field(default_factory=list)
    """What a subcontractor is sent for it."""
    vendor_price: Decimal | None = None
    """This and the next are in the vendor's currency, where that is not the company's."""
    vendor_setup_cost: Decimal | None = None
    number: int | None = None
    """Its place among its SKU's lines in a draft, by which an edit names it; 0 if an edit has added it."""

    def in_vendor_money(self) -> "OrderLine":
        if self.vendor_price is None:
            return self
        setup = self.vendor_setup_cost or Decimal(0)
        cost = (self.vendor_price * self.purchase_quantity + setup).quantize(CENT, ROUND_HALF_UP)
        return replace(self, price=self.vendor_price, setup_cost=setup, cost=cost)


@dataclass(frozen=True)
class LineEdit:
    """A buyer's change to a line of a draft. What is left out stays as drafted."""

    __pydantic_config__ = ConfigDict(extra="forbid")

    item: Code
    location: Code
    number: Count = 1
    """That of the drafted line. 0 adds a line."""
    quantity: Quantity | None = None
    """In stock units. 0 leaves the line out."""
    due: Day | None = None
    vendor: Code | None = None


@dataclass(frozen=True)
class PurchaseOrder:
    order: str | None
    """None for a draft."""
    date: Date
    vendor: str | None
    name: str | None
    address: str | None
    email: str | None
    lines: list[OrderLine]
    discount_rate: float
    left_out: list[OrderLine] = field(default_factory=list)
    """Lines that the limit cut to nothing. They stay in the plan."""
    measure: Measure = "value"
    load: Decimal | None = None
    """What the lines come to in the measure."""
    limit: Decimal | None = None
    goal: Decimal | None = None
    notes: list[str] = field(default_factory=list)
    revision: int = 0
    """How many changes its lines have had since the release."""
    cancelled: list[OrderLine] = field(default_factory=list)
    """Lines that are no longer wanted. They count in no total."""
    currency: str | None = None
    """The vendor's, if it is not the company's. The figures here are the company's all the same."""
    subtotal: Decimal = field(init=False)
    """Of the lines that have a price."""
    discount: Decimal = field(init=False)
    total: Decimal = field(init=False)

    def __post_init__(self) -> None:
        subtotal = sum((line.cost or 0 for line in self.lines), Decimal(0))
        discount = (subtotal * Decimal(str(self.discount_rate))).quantize(CENT, ROUND_HALF_UP)
        for name, value in (("subtotal", subtotal), ("discount", discount), ("total", subtotal - discount)):
            object.__setattr__(self, name, value)

    def in_vendor_money(self) -> "PurchaseOrder":
        """As it is printed."""
        lines, cancelled = ([line.in_vendor_money() for line in some] for some in (self.lines, self.cancelled))
        return replace(self, lines=lines, cancelled=cancelled)


@dataclass(frozen=True)
class Purchases:
    orders: list[PurchaseOrder]
    company_name: str | None
    company_address: str | None
    currency: str | None
    locations: dict[str, str | None]
    """The description of each location."""

    @property
    def sendable(self) -> list[PurchaseOrder]:
        """The orders that have a vendor and at least one line, be it a cancelled one."""
        return [order for order in self.orders if order.vendor and (order.lines or order.cancelled)]

    @property
    def fingerprint(self) -> str:
        """Stays the same for as long as a release would order the same."""
        lines = [(o.vendor, x.item, x.location, x.quantity, x.due, x.cost) for o in self.sendable for x in o.lines]
        return blake2b(repr(lines).encode(), digest_size=8).hexdigest()


@dataclass(frozen=True)
class BuyAdvice:
    kind: Literal["initial", "final", "season"]
    item: str
    location: str | None
    """None: all locations together."""
    stock_wanted: float
    stock_available: float
    quantity: Decimal
    """What to order: the difference, raised to the vendor's minimum and pack."""
    vendor: str | None
    cost: Decimal | None
    steps: list[str]
    """The figures behind it, in the order of the calculation."""
    change: ChangeReport | None = None


class VendorScore(Row):
    """How a vendor has delivered, in all or one item."""

    table = "scorecards"

    vendor: str
    name: str | None
    item: str | None
    deliveries: int
    on_time: float | None
    """The share of deliveries that came on or before the day first promised."""
    days_late: float | None
    """The mean delay of the others."""
    worst_days_late: int | None
    typed_lead_time: float | None
    """In days: the mean over the same deliveries as real_lead_time, or over all if none has an order date."""
    real_lead_time: float | None
    lead_time_sd: float | None
    overdue_lines: int
    """Open lines that are past due today."""
