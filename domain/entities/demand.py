"""What customers took, have ordered and are expected to want."""

from datetime import date as Date
from datetime import timedelta
from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from domain.fields import (
    Code,
    Count,
    Day,
    DayOrMonth,
    ItemCode,
    Key,
    LocationCode,
    Month,
    Number,
    Quantity,
    SignedQuantity,
    checked_by,
)
from domain.tables import Entity


def _check_uplift(uplift: float) -> None:
    if uplift < 1:
        raise ValueError(f"would lower sales. For {uplift:.0%} more than usual, write {1 + uplift:g}")


class HistoryEntry(Entity):
    """Past demand. Rows with one key in one file add up."""

    table = "history"
    creates = ("items", "locations")
    adds_up = ("quantity", "lines")

    item: Annotated[ItemCode, Key]
    """What was sold."""
    location: Annotated[LocationCode, Key]
    """Where."""
    date: Annotated[DayOrMonth, Key]
    """A day, or a month such as 2026-03."""
    quantity: SignedQuantity
    """Negative is a return."""
    lines: Count | None = None
    """The number of order lines behind the quantity."""


class Forecast(Entity):
    """The planner's own forecasts, which replace the statistical ones."""

    table = "forecasts"

    item: Annotated[ItemCode, Key]
    """The item."""
    location: Annotated[LocationCode, Key]
    """Where the demand arises."""
    month: Annotated[Month, Key]
    """Such as 2027-04."""
    quantity: Quantity
    """Demand in the whole month."""


def _check_monday(day: Date) -> Date:
    if day.weekday():
        raise ValueError(f"is not a Monday. Its week begins on {day - timedelta(day.weekday())}")
    return day


class WeekForecast(Entity):
    """The planner's own forecasts for single weeks. Each replaces that week's part of its month's forecast."""

    table = "week_forecasts"

    item: Annotated[ItemCode, Key]
    """The item."""
    location: Annotated[LocationCode, Key]
    """Where the demand arises."""
    monday: Annotated[Day, AfterValidator(_check_monday), Key]
    """The first day of the week."""
    quantity: Quantity
    """Demand in the whole week."""


class Stockout(Entity):
    """Days on which the shelf was empty, so that sales understate demand. Forecasts leave them out."""

    table = "stockouts"

    item: Annotated[ItemCode, Key]
    """What was missing."""
    location: Annotated[LocationCode, Key]
    """Where."""
    start: Annotated[Day, Key]
    """The first day without stock."""
    end: Day | None = None
    """The last one. Empty: the same day."""


class Promotion(Entity):
    """Promotions. Past ones are kept out of the base forecast, and planned ones raise it."""

    table = "promotions"

    promotion: Annotated[Code, Key]
    """Its name."""
    item: Annotated[ItemCode, Key]
    """What is promoted."""
    location: Annotated[LocationCode | None, Key] = None
    """Empty: all locations."""
    start: Annotated[Day, Key]
    """Its first day."""
    end: Day | None = None
    """Its last day. Empty: the same day."""
    uplift: Annotated[Number, Field(le=1000), checked_by(_check_uplift)] | None = None
    """Its sales as a multiple of the usual ones: 1.5 is half as much again. Empty: learnt from past promotions."""


class SalesOrder(Entity):
    """Open customer order lines."""

    table = "sales_orders"

    order: Annotated[Code, Key]
    """The order's number."""
    line: Annotated[Code, Key] = "1"
    """The line within the order."""
    item: ItemCode
    """What is ordered."""
    location: LocationCode
    """Where it ships from."""
    quantity: Quantity
    """What is still open."""
    due: Day
    """When it is to ship."""
    customer: Code | None = None
    """Who ordered it."""
    kind: Literal["normal", "other"] = "normal"
    """A normal order consumes the forecast; other comes on top of it."""
    priority: Count | None = None
    """Who is served first when capacity is short: 1 before 2, empty last."""
