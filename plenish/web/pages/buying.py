"""Buying: one order per vendor, held to its limit or goal, released and printed."""

from dataclasses import asdict
from typing import Annotated, Any, Literal, get_args

from fastapi import APIRouter, Form, HTTPException, Request, Response
from fastapi.responses import HTMLResponse

from domain.errors import Outdated, PlenishError
from domain.planning_choices import Measure
from domain.settings.buying import BuyingSettings
from domain.views.buying import Purchases
from domain.wording import some_of
from plenish.cli.output import counted
from plenish.files.purchase_order_pdf import file_name, purchases_pdf
from plenish.files.purchase_orders import purchases_page
from plenish.planner import Planner
from plenish.web.analyses import analyse, analyse_company, typed
from plenish.web.display import money, order_url, unless_zero, url
from plenish.web.first_steps import NEEDS_PLAN
from plenish.web.listing import Col, listing, order_column
from plenish.web.navigation import in_navigation
from plenish.web.rendering import here, redirect, render
from plenish.web.visit import CurrentPlanner, reading
from plenish.web.worksheet import Worksheet, is_warning, warnings_on
from workers.actions.buying.purchase_orders import stored_drafts
from workers.loading.network import load_network
from workers.loading.plan_inputs import plan_date
from workers.reports.lookups import page_of_purchase_orders, page_of_vendors
from workers.reports.workbench.lines import last_release_day

router = APIRouter()
in_navigation("Daily", "Buying", "/buying", 12)

_MEASURES = {"": "the vendor's own"} | {measure: measure for measure in get_args(Measure)}
# The printed page holds its own styles, and no script.
_PRINT_POLICY = {"Content-Security-Policy": "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'"}
_VENDORS = (
    Col("vendor", write=lambda code: code or "No vendor", link=lambda row: _draft_address(row["vendor"])),
    Col("name", minor=True, wraps=True),
    Col("skus", "SKUs to order", unless_zero),
    Col("late", "Already late", unless_zero, tone=lambda _: "bad"),
    Col("cost", "As planned", money),
    Col("buy_limit", "Limit", minor=True),
    Col("buy_goal", "Goal", minor=True),
    Col("measure", "Counted in", minor=True),
    Col("next_release", "Next order"),
)
_RELEASED = (
    *(order_column("supply"), "date", "vendor", "lines", Col("total", write=money)),
    Col("mailed", tone=lambda row: "good" if row["mailed"] == "yes" else "warn"),
)


@router.get("/buying", dependencies=NEEDS_PLAN)
def vendors(request: Request, planner: CurrentPlanner, view: Literal["due", "released"] = "due") -> Response:
    with reading(planner) as connection:
        day = last_release_day(load_network(connection), plan_date(connection))
        if view == "due":
            rows = listing(request, lambda window: page_of_vendors(connection, window, day), _VENDORS)
        else:
            rows = listing(request, lambda window: page_of_purchase_orders(connection, window), _RELEASED)
    return render(request, "buying/vendors.html", rows=rows, view=view, day=day)


@router.get("/buying/draft", dependencies=NEEDS_PLAN)
def draft(request: Request, planner: CurrentPlanner) -> Response:
    sheet = _worksheet(request, planner)
    if typed(request, "add_item"):
        asked = {name: None for name in request.query_params if name.startswith("add_")}
        return redirect(here(request, **asked, **sheet.added()))
    found = analyse_company(request, planner, lambda: _drafts(planner, sheet), when=True)
    drafts = found.result.orders if found.result else []
    own_first = (
        sorted(drafts, key=lambda order: order.vendor != sheet.terms["vendor"]) if sheet.terms["vendor"] else drafts
    )
    page = listing(request, [{"vendor": order.vendor, "order": order} for order in own_first], ["vendor"], size=8)
    master = sheet.network.master
    values = {
        "orders": [(row["order"], sheet.lines(row["order"], f"lines{n}")) for n, row in enumerate(page.rows)],
        "most_months": BuyingSettings.of(master.settings).fill_months_supply,
        "has_locations": len(master.locations["location"]) > 1,
    }
    values |= {"terms": sheet.terms, "edits": sheet.edits, "measures": _MEASURES, "is_warning": is_warning}
    return render(request, "buying/draft.html", found.status, found=found, page=page, **values)


@router.post("/buying/release")
def release(
    planner: CurrentPlanner,
    request: Request,
    fingerprint: Annotated[str, Form(min_length=1, max_length=64)],
    ask: Annotated[bool, Form()] = False,
) -> Response:
    asked: dict[str, Any] = asdict(_worksheet(request, planner).asked()) | {"fingerprint": fingerprint}
    purchases = planner.buy(**asked, release=not ask)
    if ask:
        back = url("/buying/draft", **request.query_params)
        return render(request, "buying/review.html", purchases=purchases, warnings=warnings_on(purchases), back=back)
    orders = purchases.sendable
    named = some_of([f"{order.order} to {order.vendor}" for order in orders])
    told = f"Released {counted(len(orders), 'order')}: {named}. Nothing has been sent yet."
    return redirect(order_url(orders[0].order or "", "supply") if len(orders) == 1 else "/buying?view=released", told)


@router.get("/buying/print")
def printed(request: Request, planner: CurrentPlanner, order: str | None = None) -> Response:
    return HTMLResponse(purchases_page(_to_send(request, planner, order)), headers=_PRINT_POLICY)


@router.get("/buying/pdf")
def pdf(request: Request, planner: CurrentPlanner, order: str | None = None) -> Response:
    purchases = _to_send(request, planner, order)
    saved_as = {"Content-Disposition": f'attachment; filename="{file_name(purchases.sendable[0])}"'}
    return Response(purchases_pdf(purchases), headers=saved_as, media_type="application/pdf")


def _to_send(request: Request, planner: Planner, order: str | None) -> Purchases:
    """A released order, or else the drafts."""
    found = analyse(lambda: planner.purchase_orders(order) if order else _drafts(planner, _worksheet(request, planner)))
    if not (found.result and found.result.sendable):
        raise HTTPException(404, found.problem or "There is no order to print.")
    return found.result


def _draft_address(vendor: str | None) -> str | None:
    return vendor and url("/buying/draft", vendor=vendor)


def _worksheet(request: Request, planner: Planner) -> Worksheet:
    with reading(planner) as connection:
        return Worksheet(request, load_network(connection))


def _drafts(planner: Planner, sheet: Worksheet) -> Purchases:
    with reading(planner) as connection:
        try:
            return stored_drafts(connection, sheet.asked())
        except Outdated as refusal:  # shown on the worksheet, which offers to start afresh
            raise PlenishError(str(refusal)) from None
