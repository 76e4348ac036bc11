"""Settings of the dated plan."""

from datetime import date, timedelta
from typing import Annotated, Literal
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from pydantic import AfterValidator, Field

from domain.calendar import Months
from domain.fields import Day, Days, Number, Share, checked_by
from domain.settings import SettingsGroup

_REACH = timedelta(6)


def _check_timezone(name: str) -> None:
    try:
        ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise ValueError("is not a time zone. Write, for example, Europe/Berlin") from None


def _near_a_first(day: date) -> date:
    if day > date.max - _REACH or (day + _REACH).day > 13:
        raise ValueError("is more than six days from the first of a month, so fiscal months could not be named")
    return day


class PlanningSettings(SettingsGroup):
    horizon_days: Days = 365
    """The plan runs from today to this many days ahead."""
    reschedule_days: Days = 30
    """An open order is pulled in by up to this many days before a new one is planned."""
    defer_days: Days = 7
    """An open order that comes more than this many days too early is reported."""
    stale_days: Days = 90
    """An open order that has not started and is more than this many days overdue is no longer counted on."""
    alert_below: Literal["zero", "safety_stock"] = "zero"
    """late and expedite are raised if stock would fall below zero, or at any dip into the safety stock."""
    overbuy_months: Annotated[Number, Field(gt=0, le=1200)] = 12
    """Today's order is reported if it covers more than this many months of requirements."""
    consume_months: Annotated[int, Field(ge=0, le=24)] = 0
    """Orders beyond a month's forecast consume this many months before it, then after it."""
    default_lead_time_days: Days | None = None
    """The lead time of a bought SKU that has none of its own or from its vendor."""
    fill_rate: Share = 0.95
    """The share of demand to fill from stock."""
    holding_rate: Annotated[Number, Field(gt=0)] = 0.24
    """Yearly cost of holding stock, as a share of its value."""
    order_cost: Number | None = None
    """Cost of one order, where neither the SKU nor its vendor has one."""
    months_supply_low: Number = 1
    """A location with fewer months of supply receives transfers."""
    months_supply_high: Number = 4
    """A location with more months of supply gives stock away."""
    timezone: Annotated[str, checked_by(_check_timezone)] | None = None
    """The time zone that decides what day it is. Empty: the machine's."""
    fiscal_calendar: Literal["445", "454", "544", "4-4-5", "4-5-4", "5-4-4"] | None = None
    """The weeks in the three months of each quarter. Empty: calendar months."""
    fiscal_year_start: Annotated[Day, AfterValidator(_near_a_first)] = Months.year_start
    """The first day of any one fiscal year. The others begin on the same weekday, nearest the same date."""

    @property
    def months(self) -> Months:
        return Months(self.fiscal_calendar, self.fiscal_year_start)
