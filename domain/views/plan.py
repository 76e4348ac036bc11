"""A SKU's time-phased record, and what to release today."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Literal

from domain.tables import Row

AdviceCode = Literal["expedite", "defer", "reduce", "cancel"]
SkuExceptionCode = Literal[
    AdviceCode,
    "shortage",
    "late",
    "blocked",
    "frozen",
    "overdue",
    "overbuy",
    "beyond_horizon",
    "excess",
    "expiring",
    "negative_stock",
    "data",
]


@dataclass(frozen=True)
class OrderChange:
    """What accepting the plan's advice does to an open order line."""

    codes: list[str]
    order: str
    line: str
    kind: str
    item: str
    location: str
    vendor: str | None
    was_quantity: Decimal
    quantity: Decimal
    """What is still open; 0 if it is cancelled."""
    was_due: date
    due: date
    start: date | None
    """Its new start, if it had one."""
    value: Decimal | None


@dataclass(frozen=True)
class Accepted:
    dry_run: bool
    changes: list[OrderChange]
    """Those of the highest value first."""


class RecordBucket(Row):
    """One day, week or month of a SKU's time-phased record."""

    table = "record"

    item: str
    location: str
    start: date
    opening_stock: Decimal
    sales_orders: Decimal
    dependent_demand: Decimal
    forecast: Decimal
    scheduled_receipts: Decimal
    planned_receipts: Decimal
    projected_stock: Decimal
    safety_stock: Decimal
    planned_releases: Decimal
    unblocked: Decimal
    """Stock whose block ends. Blocked stock is in no other figure."""
    outputs: Decimal
    """What comes with the production of another item."""
    from_substitutes: Decimal
    """Needs that the spare stock of a substitute covers."""
    passed_on: Decimal
    """Needs that go to its successor."""
    as_substitute: Decimal
    """What is used in place of other items."""
    expired: Decimal


class Release(Row):
    """What to release now: each SKU's orders for the day, taken together."""

    table = "today"

    kind: str
    vendor: str | None
    from_location: str | None
    item: str
    location: str
    description: str | None
    quantity: Decimal
    release: date
    due: date
    days_late: int
    cost: Decimal | None
