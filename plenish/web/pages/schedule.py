"""The master schedule, and promises."""

from dataclasses import replace
from typing import Annotated, Any

import numpy as np
from fastapi import APIRouter, Form, Request, Response

from domain.columns import pick
from domain.fields import Code, Day, PositiveQuantity
from plenish.charts.load import schedule_chart
from plenish.planner import Planner
from plenish.web.analyses import analyse, analyse_company, typed
from plenish.web.display import shown, unless_zero, url
from plenish.web.first_steps import NEEDS_PLAN
from plenish.web.listing import Col, listing
from plenish.web.navigation import in_navigation
from plenish.web.rendering import redirect, render
from plenish.web.visit import CurrentPlanner, reading
from workers.loading.network import load_network
from workers.loading.plan_inputs import plan_date
from workers.reports.master_schedule import scheduled_rows
from workers.reports.workbench.arrivals import weekly_arrivals

router = APIRouter()
in_navigation("Make", "Master schedule", "/schedule", 10, needs=("bom", "sales_orders"))

_WEEKS = 10
_SERIES = {
    "forecast": "Forecast, not yet ordered",
    "booked": "Sales orders",
    "dependent": "Parents and branches",
    "scheduled_receipts": "Released and firm orders",
    "released": "Released orders",
    "firm": "Firm orders",
    "planned": "Planned orders",
    "projected_stock": "Projected stock",
    "atp": "Available to promise",
    "cumulative_atp": "The same, cumulative",
}


@router.get("/schedule", dependencies=NEEDS_PLAN)
def schedule(request: Request, planner: CurrentPlanner) -> Response:
    with reading(planner) as connection:
        today, network = plan_date(connection), load_network(connection)
        rows, skus = scheduled_rows(network), network.skus
        described = pick(network.master.items["description"], skus["item_row"][rows])
        named = sorted(zip(skus["item"][rows], skus["location"][rows], skus["id"][rows], described, strict=True))
        products = [dict(zip(("item", "location", "sku_id", "description"), sku, strict=True)) for sku in named]
        own_page = Col("item", link=lambda row: url("/schedule/item", item=row["item"], location=row["location"]))
        columns = [own_page, Col("description", minor=True, wraps=True), Col("location")]
        found = listing(request, products, columns, size=25)
        sku_ids = np.array([row["sku_id"] for row in found.rows], np.int64)
        arrivals = weekly_arrivals(connection, today, sku_ids, _WEEKS)
    for place, week in enumerate(arrivals.weeks):
        columns.append(Col(str(week), f"{week.day} {week:%b}", lambda sum_: unless_zero(sum_) or "–", sortable=False))
        for row, quantity in zip(found.rows, arrivals.quantities[:, place].tolist(), strict=True):
            row[str(week)] = quantity
    return render(request, "schedule/products.html", products=replace(found, columns=columns))


@router.get("/schedule/item", dependencies=NEEDS_PLAN)
def product(request: Request, planner: CurrentPlanner, item: Code, location: Code) -> Response:
    """Zones and availability need the pegging of every part below, which takes seconds in a large company."""
    found = analyse_company(request, planner, lambda: planner.records("master_schedule", item=item, location=location))
    is_whole = not found.is_waiting
    if not is_whole:
        found = analyse(lambda: _from_record(planner, item, location))
    values = {"item": item, "location": location, "is_whole": is_whole, "series": _SERIES}
    values["figure"] = schedule_chart(found.result or [])
    return render(request, "schedule/product.html", found.status, found=found, **values)


@router.get("/schedule/promise", dependencies=NEEDS_PLAN)
def promise(request: Request, planner: CurrentPlanner) -> Response:
    asked: dict[str, Any] = {name: typed(request, name) for name in ("item", "quantity", "location", "due")}
    found = analyse(lambda: planner.promise(**asked), when=asked["item"] or asked["quantity"])
    return render(request, "schedule/promise.html", found.status, found=found, asked=asked)


@router.post("/schedule/promise")
def book(
    planner: CurrentPlanner,
    item: Annotated[Code, Form()],
    quantity: Annotated[PositiveQuantity, Form()],
    location: Annotated[Code, Form()],
    due: Annotated[Day, Form()],
    order: Annotated[Code, Form()],
    line: Annotated[Code, Form()] = "1",
    customer: Annotated[Code | None, Form()] = None,
) -> Response:
    """`due` is the date that was quoted."""
    booked = planner.promise(item, quantity, location=location, due=due, book=order, line=line, customer=customer)
    notice = f"Booked {shown(quantity)} {item} on {order}, for {booked.date}."
    if is_later := booked.date != due:
        notice += f" That is later than the {due} you were quoted."
    return redirect("/schedule", " ".join([notice, *booked.notes]), warning=is_later or bool(booked.notes))


def _from_record(planner: Planner, item: str, location: str) -> list[dict[str, Any]]:
    """Those rows of the master schedule that the SKU's time-phased record has too."""
    names = {"sales_orders": "booked", "dependent_demand": "dependent", "planned_receipts": "planned"}
    weeks = planner.show(item, location=location).rename(columns=names)
    weeks["week"], weeks["quantity"] = weeks["start"].astype(str), weeks["planned"] + weeks["scheduled_receipts"]
    return weeks.to_dict("records")
