"""Today: what to release, and what is late or short."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import Annotated, Any, Literal

import numpy as np
from fastapi import APIRouter, Form, Request, Response

from domain.results.plan import TROUBLE_CODES
from domain.selection import Page, Window
from domain.tables import describe
from domain.views.distribution import ReleaseLine
from plenish.cli.output import counted
from plenish.files.formats import as_records
from plenish.web.display import action, money, own_address, shown, url, words
from plenish.web.first_steps import NEEDS_PLAN
from plenish.web.listing import DAYS_LATE, Col, Listing, Record, listing
from plenish.web.navigation import in_navigation
from plenish.web.rendering import redirect, render
from plenish.web.visit import CurrentPlanner, reading
from workers.actions.releasing.candidates import Stage
from workers.loading.network import load_network
from workers.loading.plan_inputs import plan_date
from workers.reports import lookups
from workers.reports.lookups import Agenda, RankedList, SkuList, data_stamp
from workers.reports.workbench.lines import last_release_day, releasable_lines, remarks_by_sku
from workers.reports.workbench.ranking import UNRANKED, Ranking
from workers.running.database import Connection

router = APIRouter()
in_navigation("Daily", "Today", "/", 10)

View = Literal["release", "trouble", "firm", "advice"]
_MOST_NAMED, _MOST_REMARKS = 5, 3
_SKU = (Col("item"), Col("description", minor=True, wraps=True), Col("location"))
_STAKES = (Col("customers", "Customers"), Col("sales_value", "Sales at stake", money))
_ADVICE = Col("code", "Kind", words, tone=lambda _: "warn", sortable=False, minor=True)
_MESSAGE = Col("message", "What to know", wraps=True, sortable=False)


@router.get("/", dependencies=NEEDS_PLAN)
def today(request: Request, planner: CurrentPlanner, view: View = "release") -> Response:
    with reading(planner) as connection:
        day = plan_date(connection)
        due_by = last_release_day(load_network(connection), day)
        agenda = lookups.read_agenda(connection, due_by)
        lists = _Lists(request, connection, agenda, day)
        values = {
            "lines": _VIEWS[view](lists),
            "alerts": lists.alerts() if view == "advice" and agenda.alerts else None,
            "ranks_are_behind": view in lookups.RANKED_LISTS and lists.ranking.stamp != data_stamp(connection),
        }
    is_due = agenda.release_day <= due_by
    return render(request, "today/today.html", agenda=agenda, view=view, day=day, is_due=is_due, **values)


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
    told += report.notes[:_MOST_NAMED]
    if len(report.notes) > _MOST_NAMED:
        told.append(f"Parts are missing for {len(report.notes) - _MOST_NAMED:,} more.")
    return redirect(own_address(then), "\n".join(told), warning=bool(report.notes) or not report.held.empty)


@dataclass(frozen=True)
class _Lists:
    request: Request
    connection: Connection
    agenda: Agenda
    day: date

    @cached_property
    def ranking(self) -> Ranking:
        return self.request.app.state.ranker.ranking(self.connection)

    def releases(self) -> Listing:
        """One row stands for all that a SKU releases on its first day."""
        columns = [*_SKU, Col("kind", "Action", action), Col("source", "From"), Col("quantity")]
        columns += [Col("due", "Arrives", sortable=False), DAYS_LATE, Col("cost", write=money), *_STAKES]
        found = listing(self.request, lambda w: self._ranked("release", lookups.to_release(self.agenda), w), columns)
        by_day = defaultdict(list)
        for line in self._lines(_ids(found.rows), Stage("planned"), self.agenda.release_day):
            by_day[line["sku_id"], line["release"]].append(line)
        for row in found.rows:
            own = by_day[row["sku_id"], row["release"].isoformat()]
            row["reference"] = " ".join(line["reference"] for line in own)
            row["due"] = min((line["due"] for line in own), default=None)
        return found

    def troubles(self) -> Listing:
        columns = [*_SKU, Col("trouble_from", "From", minor=True), *_STAKES]
        columns += [Col("value", write=money), _MESSAGE]
        found = listing(self.request, lambda w: self._ranked("trouble", lookups.in_trouble(self.agenda), w), columns)
        return self._with_remarks(found, troubles=True)

    def advice(self) -> Listing:
        columns = [*_SKU, Col("value", write=money), _ADVICE, _MESSAGE]
        found = listing(self.request, lambda w: lookups.with_advice(self.agenda).page(self.connection, w), columns)
        return self._with_remarks(found, troubles=False)

    def firm_orders(self) -> Listing:
        columns: list[Col | str] = ["order", "item", "location", Col("kind", "Action", action), "quantity"]
        columns += [Col("release", sortable=False), Col("due", "Arrives"), replace(DAYS_LATE, sortable=False)]
        columns.append(Col("cost", write=money, sortable=False))
        found = listing(self.request, lambda window: lookups.page_of_firm_orders(self.connection, window), columns)
        lines = {(line["order"], line["line"]): line for line in self._lines(_ids(found.rows), Stage("firm"))}
        for row in found.rows:
            row |= lines.get((row["order"], row["line"]), dict.fromkeys(("reference", "release", "days_late", "cost")))
        return found

    def alerts(self) -> Listing:
        columns = (Col("code", "Kind", words, link=_page_of_alert), "item", "date", Col("message", wraps=True))
        return listing(
            self.request, lambda w: lookups.page_of_alerts(self.connection, w), columns, name="alerts", size=15
        )

    def _ranked(self, name: RankedList, skus: SkuList, window: Window) -> Page:
        """The database knows no stakes, so it sorts by the other columns only."""
        if window.sort is not None and window.sort not in self.ranking.stakes:
            page = skus.page(self.connection, window)
        elif self.ranking is UNRANKED:
            page = skus.page(self.connection, replace(window, sort=None, descending=False))
        else:
            ids = self.ranking.in_order(
                name, skus.sku_ids(self.connection, window.words), window.sort, window.descending
            )
            page = Page(skus.records(self.connection, ids[window.offset :][: window.limit]), len(ids))
        for stake, values in self.ranking.stakes_of(_ids(page.rows)).items():
            for row, value in zip(page.rows, values.tolist(), strict=True):
                row[stake] = value
        return page

    def _lines(self, sku_ids: np.ndarray, stage: Stage, through: date = date.max) -> list[dict[str, Any]]:
        lines = releasable_lines(self.connection, load_network(self.connection), self.day, sku_ids, stage, through)
        records = as_records(describe(ReleaseLine), lines)
        return [line | {"sku_id": sku_id} for line, sku_id in zip(records, lines["sku_id"].tolist(), strict=True)]

    def _with_remarks(self, found: Listing, *, troubles: bool) -> Listing:
        remarks = remarks_by_sku(self.connection, _ids(found.rows))
        for row in found.rows:
            own = [remark for remark in remarks[row["sku_id"]] if (remark.code in TROUBLE_CODES) == troubles]
            rest = [f"and {len(own) - _MOST_REMARKS:,} more"] * (len(own) > _MOST_REMARKS)
            row["code"] = own[0].code if own else None
            row["message"] = "\n".join([remark.message for remark in own[:_MOST_REMARKS]] + rest)
        return found


_VIEWS: dict[View, Callable[[_Lists], Listing]] = {
    "release": _Lists.releases,
    "trouble": _Lists.troubles,
    "firm": _Lists.firm_orders,
    "advice": _Lists.advice,
}


def _page_of_alert(alert: Record) -> str | None:
    return {"overload": url("/capacity", resource=alert["subject"]), "out_of_control": "/control"}.get(alert["code"])


def _ids(rows: list[dict[str, Any]]) -> np.ndarray:
    return np.array([row["sku_id"] for row in rows], np.int64)
