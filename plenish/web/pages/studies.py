"""From a study's page into the plan: a preview, and then the very rows that it showed. Also the placement of stock."""

from collections.abc import Callable
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Form, Request, Response
from pydantic import ValidationError

from domain.changes import RowDifference
from domain.errors import PlenishError
from engine.sequencing.shop import Objective
from plenish.api.changes import ChangeRequest, RowRequest
from plenish.web.analyses import analyse, analyse_company
from plenish.web.display import money, url
from plenish.web.first_steps import NEEDS_PLAN
from plenish.web.listing import Col, listing
from plenish.web.pages.changes import after_change
from plenish.web.rendering import render
from plenish.web.visit import CurrentPlanner
from workers.studies.shop_floor.dispatching import DispatchRule

router = APIRouter()

SEARCH_SECONDS = 8
Study = Literal["placement", "dispatch", "kanban", "rebuilds", "make_or_buy"]


@router.get("/performance/placement", dependencies=NEEDS_PLAN)
def placement(request: Request, planner: CurrentPlanner) -> Response:
    found, lists = analyse_company(request, planner, lambda: planner.place_stock(time_limit=SEARCH_SECONDS)), {}
    if result := found.result:
        values = Col("value_before", "Value now", money), Col("value", "Value after", money)
        counts = Col("skus", "SKUs"), Col("stocked_before", "Stocked now"), Col("stocked", "Stocked after")
        stocks = Col("safety_stock_before", "Safety stock now"), Col("safety_stock", "After")
        moved = result.skus[result.skus["safety_stock"] != result.skus["safety_stock_before"]]
        lists["levels"] = listing(request, result.levels, ["level", *counts, *values], name="levels")
        lists["skus"] = listing(request, moved, ["item", "location", "service_days", "covered_days", *stocks, *values])
    return render(request, "performance/placement.html", found=found, **lists)


@router.post("/study/preview")
def preview(
    request: Request,
    planner: CurrentPlanner,
    study: Annotated[Study, Form()],
    resource: Annotated[str, Form()] = "",
    rule: Annotated[DispatchRule, Form()] = "EDD",
    objective: Annotated[Objective, Form()] = "total_tardiness",
    days: Annotated[int, Form()] = 28,
) -> Response:
    sequence: dict[str, Any] = {"rule": rule, "objective": objective, "days": days}
    studies: dict[Study, tuple[str, str, Callable[[], Any]]] = {
        "placement": (
            "Place safety stock across the network",
            "/performance/placement",
            lambda: planner.place_stock(preview=True, time_limit=SEARCH_SECONDS),
        ),
        "dispatch": (
            f"Hold the orders to the sequence by {rule}",
            url("/dispatch", resource=resource, **sequence),
            lambda: planner.dispatch_list(resource or None, **sequence, preview=True, time_limit=SEARCH_SECONDS),
        ),
        "kanban": (
            "Order by kanban cards",
            url("/lean", days=days),
            lambda: planner.kanban_plan(days=days, preview=True),
        ),
        "rebuilds": (
            "Buy the parts for the rebuilds",
            "/logistics/rebuilds",
            lambda: planner.rebuild_plan(preview=True),
        ),
        "make_or_buy": ("Use the cheaper sources", "/logistics/make-or-buy", lambda: planner.make_or_buy(preview=True)),
    }
    title, back, work = studies[study]
    if (result := (found := analyse(work)).result) is None:
        raise PlenishError(found.problem)
    step = ChangeRequest(changes=[_as_asked(row) for row in result.change.rows], reason=title)
    shown = {"report": result.change, "notes": result.notes, "step": step.model_dump_json(exclude_defaults=True)}
    return render(request, "changes/study.html", heading=title, back=back, **shown)


@router.post("/study/apply")
def apply(planner: CurrentPlanner, step: Annotated[str, Form()]) -> Response:
    """A second run of the study might end otherwise. If a row has changed since the preview, nothing is stored."""
    try:
        asked = ChangeRequest.model_validate_json(step)
    except ValidationError:
        raise PlenishError("step must be the changes of a preview, as JSON.") from None
    report = planner.change(asked.rows, reason=asked.reason)
    return after_change(
        planner, url("/change", number=report.change) if report.change else "/changes", report, "Applied"
    )


def _as_asked(row: RowDifference) -> RowRequest:
    if row.action == "added":
        return RowRequest(table=row.table, values=row.key | row.after, action="add")
    action: Literal["change", "delete"] = "change" if row.action == "changed" else "delete"
    return RowRequest(table=row.table, values=row.key | row.after, action=action, expect=row.before)
