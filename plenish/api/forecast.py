"""Changing the forecast of a family, an item or a location."""

from decimal import Decimal

from pydantic import StrictStr

from domain.changes import ChangeReport
from domain.fields import Code
from domain.views.forecast import ForecastEdit, Period
from plenish.api.changes import UndoRequest
from plenish.api.routing import Fields, api_router, as_json
from plenish.web.visit import CurrentPlanner

router = api_router("changes")


class FigureRequest(Fields):
    period: Code
    """A month such as 2027-04, or the Monday of a week."""
    figure: StrictStr | Decimal | None
    """300 sets the sum. The texts "+20" and "-20%" change it. null goes back to the statistical forecast."""
    family: Code | None = None
    item: Code | None = None
    location: Code | None = None
    expect: Decimal | None = None
    """The sum as it was last read. If it differs now, the answer is 409 and nothing is changed."""


class ForecastRequest(UndoRequest):
    edits: list[FigureRequest]
    by: Period = "month"
    plan_effect: bool = False
    """Also say how the plan changes."""

    @property
    def figures(self) -> list[ForecastEdit]:
        return [ForecastEdit(**dict(edit)) for edit in self.edits]


@router.post("/forecast")
@as_json
def adjust_forecast(planner: CurrentPlanner, asked: ForecastRequest) -> ChangeReport:
    """Sets or changes the forecast of families, items and locations. Each SKU takes its share of a new sum."""
    return planner.adjust_forecast(
        asked.figures, by=asked.by, reason=asked.reason, dry_run=asked.dry_run, plan_effect=asked.plan_effect
    )
