"""Today: what to release, and what is late or short."""

from collections import defaultdict
from collections.abc import Callable
from datetime import date
from typing import Annotated, Any, Literal

import numpy as np
from fastapi import APIRouter, Form, Request, Response

from domain.results.plan import TROUBLE_CODES
from domain.tables import describe
from domain.views.distribution import ReleaseLine
from persistence.database import Connection
from persistence.facts.inputs import holds_data
from persistence.sql.paging import Page
from persistence.work.changes import plan_state
from persistence.workbench import agenda as queries
from persistence.workbench.agenda import Agenda
from plenish.cli.output import counted
from plenish.files.formats import as_records
from plenish.web.display import action, money, own_address, shown, unless_zero, words
from plenish.web.listing import Col, Listing, listing
from plenish.web.navigation import in_navigation
from plenish.web.rendering import redirect, render
from plenish.web.visit import CurrentPlanner, reading
from workers.planning.structure import load_network
from workers.releasing.candidates import Stage
from workers.workbench.lines import last_release_day, releasable_lines, remarks_by_sku

router = APIRouter()
in_navigation("Plan", "Today", "/", 10)

View = Literal["release", "trouble", "firm", "advice"]
_PAGES_OF_ALERTS = {"overload": "/capacity", "out_of_control": "/control"}
_MOST_NAMED, _MOST_REMARKS = 5, 3
_SKU = (Col("item"), Col("description", minor=True, wraps=True), Col("location"))
_STAKES = (Col("customers", "Customers"), Col("sales_value", "Sales at stake", money))
_LATE = Col("days_late", "Days late", unless_zero, tone=lambda _: "bad")


@router.get("/")
def today(request: Request, planner: CurrentPlanner, view: View = "release") -> Response:
    with reading(planner) as connection:
        if (day := plan_state(connection).today) is None:
            return render(request, "today/first_steps.html", has_data=holds_data(connection))
        due_by = last_release_day(load_network(connection), day)
        agenda = queries.read_agenda(connection, due_by)
        lines = _LISTS[view](request, connection, agenda, day)
        alerts = None
        if view == "advice" and agenda.alerts:
            columns = (
                Col("code", "Kind", words, link=lambda row: _PAGES_OF_ALERTS.get(row["code"])),
                "item",
                "date",
                Col("message", wraps=True),
            )
            alerts = listing(request, lambda w: queries.page_of_alerts(connection, w), columns, name="alerts", size=15)
    values = {"day": day, "is_due": agenda.release_day <= due_by, "lines": lines, "alerts": alerts}
    return render(request, "today/today.html", agenda=agenda, view=view, **values)


@router.post("/release")
def release(
    planner: CurrentPlanner,
    act: Annotated[Literal["release", "firm", "unfirm"], Form()],
    reference: Annotated[list[str] | None, Form()] = None,
    then: Annotated[str, Form()] = "/",
) -> Response:
    """Each `reference` may hold several, parted by spaces."""
    if not (references := " ".join(reference or ()).split()):
        return redirect(own_address(then), "Select the orders first.", warning=True)
    report = getattr(planner, act)(references)
    done = {"release": "Released", "firm": "Firmed", "unfirm": "Handed back to the plan:"}[act]
    numbers = list(dict.fromkeys(report.lines["order"]))
    named = ", ".join(numbers[:_MOST_NAMED]) + " and more" * (len(numbers) > _MOST_NAMED)
    told = [f"{done} {counted(len(report.lines), 'line')} ({named})."] if numbers else []
    told += [
        f"Held back {shown(line.quantity)} {line.item} for {line.location}: {line.reason}."
        for line in report.held.head(_MOST_NAMED).itertuples()
    ]
    if len(report.held) > _MOST_NAMED:
        told.append(f"{len(report.held) - _MOST_NAMED:,} more were held back, and are still listed.")
    return redirect(own_address(then), "\n".join(told), warning=not report.held.empty)


def _releases(request: Request, connection: Connection, agenda: Agenda, day: date) -> Listing:
    """One row stands for all that a SKU releases on its first day."""
    columns = [*_SKU, Col("kind", "Action", action), Col("source", "From"), Col("quantity")]
    columns += [Col("due", "Arrives", sortable=False), _LATE, Col("cost", write=money), *_STAKES]
    found = listing(request, lambda window: queries.page_of_releases(connection, agenda, day, window), columns)
    lines = releasable_lines(
        connection, load_network(connection), day, _ids(found.rows), Stage("planned"), agenda.release_day
    )
    by_day = defaultdict(list)
    for sku_id, line in zip(lines["sku_id"].tolist(), as_records(describe(ReleaseLine), lines), strict=True):
        by_day[sku_id, line["release"]].append(line)
    for row in found.rows:
        own = by_day[row["sku_id"], row["release"].isoformat()]
        row["reference"] = " ".join(line["reference"] for line in own)
        row["due"] = min((line["due"] for line in own), default=None)
    return found


def _troubles(request: Request, connection: Connection, agenda: Agenda, day: date) -> Listing:
    columns = [
        *_SKU,
        Col("trouble_from", "From", minor=True),
        *_STAKES,
        Col("missing_cost", "Cost of what is missing", money),
        *_REMARKS,
    ]
    return listing(
        request,
        lambda w: _with_remarks(connection, queries.page_of_troubles(connection, agenda, day, w), True),
        columns,
    )


def _advice(request: Request, connection: Connection, agenda: Agenda, day: date) -> Listing:
    columns = [*_SKU, Col("cost", "Planned cost", money, minor=True), *_REMARKS]
    return listing(
        request, lambda w: _with_remarks(connection, queries.page_of_advice(connection, agenda, w), False), columns
    )


def _firm_orders(request: Request, connection: Connection, agenda: Agenda, day: date) -> Listing:
    sku_ids = queries.skus_with_firm_orders(connection)
    lines = releasable_lines(connection, load_network(connection), day, sku_ids, Stage("firm"))
    rows = sorted(as_records(describe(ReleaseLine), lines), key=lambda line: line["release"])
    columns = ("order", "item", "location", Col("kind", "Action", action), "quantity", "release")
    return listing(request, rows, [*columns, Col("due", "Arrives"), _LATE, Col("cost", write=money)])


def _with_remarks(connection: Connection, page: Page, troubles: bool) -> Page:
    remarks = remarks_by_sku(connection, _ids(page.rows))
    for row in page.rows:
        own = [remark for remark in remarks[row["sku_id"]] if (remark.code in TROUBLE_CODES) == troubles]
        rest = [f"and {len(own) - _MOST_REMARKS:,} more"] * (len(own) > _MOST_REMARKS)
        row["code"] = own[0].code if own else None
        row["message"] = "\n".join([remark.message for remark in own[:_MOST_REMARKS]] + rest)
    return page


def _ids(rows: list[dict[str, Any]]) -> np.ndarray:
    return np.array([row["sku_id"] for row in rows], np.int64)


_REMARKS = (
    Col(
        "code",
        "Kind",
        words,
        tone=lambda row: "bad" if row["code"] in TROUBLE_CODES else "warn",
        sortable=False,
        minor=True,
    ),
    Col("message", "What to know", wraps=True, sortable=False),
)
_LISTS: dict[View, Callable[[Request, Connection, Agenda, date], Listing]] = {
    "release": _releases,
    "trouble": _troubles,
    "firm": _firm_orders,
    "advice": _advice,
}
