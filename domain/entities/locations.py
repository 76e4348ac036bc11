"""Where a company keeps stock, when it works, and how goods travel."""

from typing import Annotated

from pydantic import Field

from domain.calendar import parse_workdays
from domain.fields import Code, Day, Days, Key, LocationCode, Money, Number, Text, VendorCode, checked_by
from domain.tables import Entity

DEFAULT_LOCATION = "MAIN"


class Location(Entity):
    """Plants, warehouses and branches."""

    table = "locations"

    location: Annotated[Code, Key]
    """The location's code."""
    description: Text | None = None
    """What people call it."""
    workdays: Annotated[Code, checked_by(parse_workdays)] = "Mon-Fri"
    """The days it works, such as Mon-Sat or Mon,Wed,Fri."""
    allocate: bool = False
    """Divide each receipt here over this location and those it supplies."""
    latitude: Annotated[float, Field(ge=-90, le=90)] | None = None
    """Degrees north."""
    longitude: Annotated[float, Field(ge=-180, le=180)] | None = None
    """Degrees east."""
    blocked: bool = False
    """Its stock is never proposed for another location or promised, as in a quarantine or returns store."""


class Holiday(Entity):
    """Days on which a location does not work."""

    table = "holidays"

    location: Annotated[LocationCode | None, Key] = None
    """Empty: all locations."""
    date: Annotated[Day, Key]
    """The day off."""
    vendor: Annotated[VendorCode | None, Key] = None
    """If it is given, the vendor is closed on that day, and no location is."""


class Lane(Entity):
    """Routes between locations."""

    table = "lanes"

    from_location: Annotated[LocationCode, Key]
    """Where goods leave."""
    location: Annotated[LocationCode, Key]
    """Where they arrive."""
    lead_time_days: Days | None = None
    """Calendar days on the way."""
    distance: Number | None = None
    """Length of the route, in any one unit."""
    unit_cost: Money | None = None
    """Cost of moving one stock unit."""
