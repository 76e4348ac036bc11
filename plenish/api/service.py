"""What service costs."""

from typing import Annotated

from fastapi import Query
from pydantic import Field

from domain.errors import PlenishError
from domain.fields import Code, Days
from plenish.api.routing import Fields, api_router, as_json
from plenish.web.analyses import analyse
from plenish.web.visit import CurrentPlanner
from workers.reports.analysis.service import ServiceCurve

router = api_router("analysis")


class ServiceQuery(Fields):
    skus: Annotated[int, Field(ge=1, le=10_000)] = 1500
    """Replay a sample of at most this many SKUs."""
    lead_time_days: Days | None = None
    """Use this lead time for every SKU."""
    review_days: Days | None = None
    """Use this review interval for every SKU."""
    item: Code | None = None
    location: Code | None = None


@router.get("/service")
@as_json
def read_service_curve(planner: CurrentPlanner, asked: Annotated[ServiceQuery, Query()]) -> ServiceCurve:
    """The stock that fill rates from 80% to 99% would have taken, beside today's stock and a moving-average rule."""
    found = analyse(lambda: planner.service(**dict(asked)))
    if found.result is None:
        raise PlenishError(found.problem or "")
    return found.result
