"""Changes to the forecast as a planner thinks of them: for a family, an item or a location, in a month or a week."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Literal

Period = Literal["month", "week"]
NO_FAMILY = "(none)"
"""Stands for the items that have no family."""


@dataclass(frozen=True)
class ForecastEdit:
    """A new figure for the sum of some SKUs. Each takes its share of it."""

    period: date | str
    """A month such as 2027-04, or the Monday of a week."""
    figure: Decimal | float | str | None
    """300 sets it. The texts "+20", "-20", "+20%" and "-20%" change it. None goes back to the statistical forecast."""
    family: str | None = None
    item: str | None = None
    location: str | None = None
    """Each of the three that is left out means all."""
    expect: Decimal | float | None = None
    """The sum as it was last seen. If it differs now, nothing is changed."""
