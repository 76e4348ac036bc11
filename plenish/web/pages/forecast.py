"""The forecast grid, promotions, and whether people's figures helped."""

import re
from datetime import date
from typing import Annotated, Any

from fastapi import APIRouter, Form, Query, Request, Response
from pydantic import ValidationError

from domain.changes import RowChange
from domain.errors import PlenishError
from domain.fields import Code
from domain.validation import explain
from domain.views.forecast import Period
from plenish.api.changes import ChangeRequest
from plenish.api.forecast import ForecastRequest
from plenish.web.analyses import analyse_company, typed
from plenish.web.display import own_address, percent, rounded, url
from plenish.web.first_steps import NEEDS_PLAN
from plenish.web.listing import Col, listing
from plenish.web.navigation import in_navigation
from plenish.web.pages.changes import after_change, answer_to_script
from plenish.web.rendering import render
from plenish.web.visit import CurrentPlanner, reading
from workers.reports.workbench.forecast_grid import Level, summed_forecast

router = APIRouter(dependencies=NEEDS_PLAN)
in_navigation("Plan", "Forecast", "/forecast", 10)

_SHOWN: dict[Period, int] = {"month": 12, "week": 13}
_SCOPE = ("family", "item", "location")


@router.get("/forecast")
def grid(
    request: Request,
    planner: CurrentPlanner,
    by: Period = "month",
    rows: Level | None = None,
    skip: Annotated[int, Query(ge=0, le=1000)] = 0,
) -> Response:
    scope, count = {name: typed(request, name) for name in _SCOPE}, _SHOWN[by]
    year_before = by == "month" and typed(request, "beside") == "year"
    with reading(planner) as connection:
        found = summed_forecast(connection, by, scope, rows, slice(skip, skip + count), year_before=year_before)
    promotion = Col("promotion", link=lambda row: url("/data/promotions/edit", q=row["promotion"]))
    promotions = (promotion, "start", "end", "location", "items", Col("uplift", write=_uplift))
    return render(
        request,
        "forecast/grid.html",
        found=found,
        lines=listing(request, found.rows, ("name", "description"), size=25),
        promotions=listing(request, found.promotions, promotions, name="promotions", size=10),
        scope={name: code for name, code in scope.items() if code},
        by=by,
        skip=skip,
        count=count,
        year_before=year_before,
    )


@router.post("/forecast")
def save(request: Request, planner: CurrentPlanner, asked: ChangeRequest, by: Period = "month") -> Response:
    """For editing.js, to which each cell is a row with the one field `figure`."""
    edits = [row.values | {"expect": (row.expect or {}).get("figure")} for row in asked.changes]
    try:
        checked = ForecastRequest.model_validate({"edits": edits, "by": by, "reason": asked.reason})
    except ValidationError as refusal:
        raise PlenishError(f"{explain(refusal)}.") from None
    report = planner.adjust_forecast(
        checked.figures, by=by, reason=asked.reason, dry_run=asked.dry_run, plan_effect=asked.dry_run
    )
    return answer_to_script(request, planner, report)


@router.post("/forecast/promotion")
def promote(
    request: Request,
    planner: CurrentPlanner,
    promotion: Annotated[Code, Form()],
    start: Annotated[date, Form()],
    end: Annotated[date, Form()],
    uplift: Annotated[str, Form()] = "",
    then: Annotated[str, Form()] = "/forecast",
) -> Response:
    """For every item with a forecast in the scope that the address gives."""
    if uplift.strip() and not (more := re.fullmatch(r"\+? *(\d+(?:\.\d+)?) *%", uplift.strip())):
        raise PlenishError(f"'{uplift}' is not a rise in sales. Write, for example, +50%, or leave it empty.")
    scope = {name: typed(request, name) for name in _SCOPE}
    with reading(planner) as connection:
        items = summed_forecast(connection, "month", scope, "family", slice(0, 1)).items
    terms: dict[str, Any] = {"promotion": promotion, "location": scope["location"], "start": start, "end": end}
    terms["uplift"] = 1 + float(more[1]) / 100 if uplift.strip() and more else None
    report = planner.change(
        [RowChange("promotions", terms | {"item": item}, "add") for item in items], reason=promotion
    )
    return after_change(planner, own_address(then), report)


@router.get("/forecast/value")
def value(request: Request, planner: CurrentPlanner) -> Response:
    from workers.reports.analysis.value_added import value_added

    def work() -> Any:
        with reading(planner) as connection:
            return value_added(connection)

    found, lists = analyse_company(request, planner, work), {}
    gain = Col("gain", "Pieces closer", rounded, tone=lambda row: "good" if row["gain"] > 0 else "bad")
    if found.result:
        errors = Col("statistical", "Statistical error", percent), Col("typed", "People's error", percent)
        scores = (Col("group", "Changes"), Col("months", "Months changed"), Col("better", "Came closer"), *errors, gain)
        figures = Col("statistical", write=rounded), Col("typed", "People's", rounded), Col("demand", write=rounded)
        lists["scores"] = listing(request, found.result.scores, scores, name="scores")
        lists["months"] = listing(
            request, found.result.months, ("item", "location", "month", Col("actor", "Who"), *figures, gain)
        )
    return render(request, "forecast/value.html", found=found, **lists)


def _uplift(uplift: float) -> str:
    return f"+{uplift - 1:.0%}" if uplift == uplift else "as past ones"
