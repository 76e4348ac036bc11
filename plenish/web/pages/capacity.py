"""The load of resources, the orders behind a week's load, and moving one of them."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta
from typing import Annotated, Any

from fastapi import APIRouter, Form, Query, Request, Response
from pydantic import BaseModel

from domain.fields import Code, Day, PositiveQuantity
from domain.selection import Window
from engine.buckets import Bucket
from plenish.charts.load import load_chart
from plenish.web.analyses import Analysis, analyse, analyse_company, result_of, typed
from plenish.web.display import percent, rounded, shown, url
from plenish.web.first_steps import NEEDS_PLAN
from plenish.web.listing import Col, Record, listing
from plenish.web.navigation import in_navigation
from plenish.web.rendering import redirect, render
from plenish.web.visit import CurrentPlanner, database_of, follow_change, reading
from workers.reports.capacity.week import ResourceWeek, resource_week
from workers.reports.lookups import page_of_resources
from workers.studies.moving import Dated, Move, MoveEffect, move_order, try_move

router = APIRouter()
in_navigation("Make", "Resource load", "/capacity", 12, needs=("resources",))

_RESOURCES_A_PAGE = 12


def _week_url(resource: str, day: object) -> str:
    return url("/capacity/week", resource=resource, day=str(day)[:10])


def _over(load: str) -> Any:
    return lambda row: "bad" if row[load] > row["capacity"] else None


def _moved(row: Record) -> str:
    before, after = row["expected_before"], row["expected_after"]
    return "good" if after and (not before or after < before) else "bad"


_PERIODS = (
    Col("start", "From", link=lambda row: _week_url(row["resource"], row["start"]) if row["load"] else None),
    Col("capacity", write=rounded),
    Col("load", write=rounded),
    Col("open_load", "Open and firm", rounded, minor=True),
    Col("utilization", write=percent, tone=lambda row: "bad" if row["variance"] < 0 else None),
    Col("variance", "Hours to spare", rounded),
    Col("cumulative_variance", "Cumulative", rounded, tone=lambda r: "bad" if r["cumulative_variance"] < 0 else None),
    Col("rough_cut", write=rounded, minor=True),
)
_WEEKS_CHANGED = (
    Col("resource"),
    Col("week"),
    Col("capacity", "Hours", rounded),
    Col("load_before", "Load now", rounded, tone=_over("load_before")),
    Col("load_after", "Load then", rounded, tone=_over("load_after")),
)
_SALES_CHANGED = (
    *map(Col, ("order", "item", "customer", "due")),
    Col("expected_before", "Ships now", lambda day: shown(day) or "never"),
    Col("expected_after", "Ships then", lambda day: shown(day) or "never", tone=_moved),
)


class ShownOrder(BaseModel):
    """An order as a resource's week showed it."""

    resource: Code
    day: Day
    item: Code
    location: Code
    order: Code | None = None
    line: Code | None = None
    was_quantity: PositiveQuantity
    was_start: Day
    was_due: Day


class MovedOrder(ShownOrder):
    quantity: PositiveQuantity
    start: Day
    due: Day | None = None
    save: bool = False

    def as_move(self) -> Move:
        seen, to = Dated(self.was_quantity, self.was_start, self.was_due), Dated(self.quantity, self.start, self.due)
        return Move(self.item, self.location, self.order, self.line, seen, to)


@router.get("/capacity")
def capacity(request: Request, planner: CurrentPlanner, by: Bucket = "week") -> Response:
    columns = (
        Col("resource", link=lambda row: url("/capacity", resource=row["resource"])),
        Col("location"),
        Col("pool", minor=True),
        Col("hours_per_day", "Usual hours a day"),
        Col("weeks_over", "Weeks overloaded", tone=lambda row: "bad" if row["weeks_over"] else None),
        Col("hours_over", "Hours too many", rounded),
        Col("first_over", "First such week", link=lambda row: _week_url(row["resource"], row["first_over"])),
    )
    with reading(planner) as connection:
        resources = listing(request, lambda w: page_of_resources(connection, w), columns, size=_RESOURCES_A_PAGE)
    resource, found = typed(request, "resource"), Analysis[list[dict[str, Any]]]([])
    if resource is None and resources.rows and resources.window == Window(limit=_RESOURCES_A_PAGE):
        resource = resources.rows[0]["resource"]
    if resource is not None:
        found = analyse_company(request, planner, lambda: planner.capacity(resource, by=by).to_dict("records"))
    periods = listing(request, found.result or [], _PERIODS, name="periods", size=14)
    values = {"resource": resource, "by": by, "periods": periods, "figure": load_chart(found.result or [])}
    return render(request, "capacity/load.html", resources=resources, found=found, **values)


@router.get("/capacity/week", dependencies=NEEDS_PLAN)
def week(request: Request, planner: CurrentPlanner, resource: Code, day: Day) -> Response:
    def read() -> ResourceWeek:
        with reading(planner) as connection:
            return resource_week(connection, resource, day)

    found = result_of(request, planner, read)
    orders = listing(request, found.orders, ("item", "order", "status", "hours"), size=40)
    beside = {days: _week_url(resource, found.monday + timedelta(days)) for days in (-7, 7)}
    return render(request, "capacity/week.html", resource=resource, week=found, orders=orders, beside=beside)


@router.get("/capacity/move", dependencies=NEEDS_PLAN)
def move_form(request: Request, planner: CurrentPlanner, seen: Annotated[ShownOrder, Query()]) -> Response:
    asked = MovedOrder(**dict(seen), quantity=seen.was_quantity, start=max(seen.was_start, planner.today))
    return _move_page(request, asked, Analysis())


@router.post("/capacity/move", dependencies=NEEDS_PLAN)
def move(request: Request, planner: CurrentPlanner, asked: Annotated[MovedOrder, Form()], weeks: int = 0) -> Response:
    """Shows the effect unless it is to `save`. `weeks` shifts the start first."""
    database = database_of(planner)
    if not asked.save:
        if abs(weeks) == 1 and asked.start.year < 9999:
            asked.start, asked.due = max(asked.start + timedelta(weeks=weeks), planner.today), None
        return _move_page(request, asked, analyse(lambda: try_move(database, planner.today, asked.as_move())))
    report = move_order(database, planner.today, asked.as_move())
    follow_change(planner)
    order = report.rows[0].key["order"] if report.rows else asked.order
    notice = f"{order} is firm: {shown(asked.quantity)} {asked.item}, to start on {asked.start}."
    return redirect(url("/capacity/week", resource=asked.resource, day=asked.day, change=report.change), notice)


def _move_page(request: Request, asked: MovedOrder, found: Analysis[MoveEffect]) -> Response:
    values: dict[str, Any] = {"seen": {name: getattr(asked, name) for name in ShownOrder.model_fields}}
    if effect := found.result:
        values["weeks"] = listing(request, effect.weeks, _unsorted(_WEEKS_CHANGED), size=len(effect.weeks) + 1)
        values["sales"] = listing(request, effect.sales, _unsorted(_SALES_CHANGED), size=len(effect.sales) + 1)
    return render(request, "capacity/move.html", found.status, asked=asked, found=found, **values)


def _unsorted(columns: Sequence[Col]) -> list[Col]:
    """The answer to a form has no address to sort it by."""
    return [replace(column, sortable=False) for column in columns]
