"""Buying: one order per vendor, held to its limit or goal, released and printed."""

from dataclasses import asdict
from typing import Annotated, Any, get_args

from fastapi import APIRouter, Form, HTTPException, Request, Response
from fastapi.responses import HTMLResponse

from domain.fields import Days
from domain.planning_choices import Measure
from domain.views.buying import PurchaseOrder, Purchases
from plenish.cli.output import counted
from plenish.files.purchase_order_pdf import file_name, purchases_pdf
from plenish.files.purchase_orders import purchases_page
from plenish.planner import Planner
from plenish.web.analyses import analyse, analyse_company, typed
from plenish.web.display import money, shown, unless_zero, url
from plenish.web.first_steps import NEEDS_PLAN
from plenish.web.listing import DAYS_LATE, Col, Listing, listing, order_column
from plenish.web.navigation import in_navigation
from plenish.web.rendering import redirect, render
from plenish.web.visit import CurrentPlanner, reading
from workers.actions.buying.purchase_orders import BuyRequest, stored_drafts
from workers.loading.naming import checked
from workers.loading.network import load_network
from workers.loading.plan_inputs import plan_date
from workers.reports.lookups import page_of_purchase_orders, page_of_vendors
from workers.reports.workbench.lines import last_release_day

router = APIRouter()
in_navigation("Daily", "Buying", "/buying", 12)

_TERMS = ("vendor", "limit", "goal", "measure", "days_ahead")
_MEASURES = {"": "the vendor's own"} | {measure: measure for measure in get_args(Measure)}
_MOST_NAMED = 5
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
_LINES = (
    Col("item"),
    Col("description", minor=True, wraps=True),
    Col("location", "For"),
    Col("planned", minor=True),
    Col("quantity", "Order"),
    Col("packs", "In vendor's unit", sortable=False, minor=True),
    Col("cost", write=money),
    Col("due", "Arrives"),
    DAYS_LATE,
    Col("reasons", "Why", " ".join, sortable=False, wraps=True),
)


@router.get("/buying", dependencies=NEEDS_PLAN)
def vendors(request: Request, planner: CurrentPlanner) -> Response:
    with reading(planner) as connection:
        day = last_release_day(load_network(connection), plan_date(connection))
        due = listing(request, lambda w: page_of_vendors(connection, w, day), _VENDORS, size=25)
        columns = (order_column("supply"), "date", "vendor", "lines")
        sent = listing(
            request,
            lambda window: page_of_purchase_orders(connection, window),
            (*columns, Col("total", write=money)),
            name="sent",
            size=10,
        )
    return render(request, "buying/vendors.html", vendors=due, sent=sent, day=day)


@router.get("/buying/draft", dependencies=NEEDS_PLAN)
def draft(request: Request, planner: CurrentPlanner) -> Response:
    terms = _terms(request)
    found = analyse_company(request, planner, lambda: _drafts(planner, terms), when=True)
    orders = [{"vendor": order.vendor, "order": order} for order in found.result.orders] if found.result else []
    page = listing(request, orders, ["vendor"], size=8)
    shown_orders = [(row["order"], _lines(request, row["order"], n)) for n, row in enumerate(page.rows)]
    values = {"terms": terms, "measures": _MEASURES, "page": page, "orders": shown_orders}
    return render(request, "buying/draft.html", found.status, found=found, **values)


@router.post("/buying/release")
def release(
    planner: CurrentPlanner, request: Request, fingerprint: Annotated[str, Form(min_length=1, max_length=64)]
) -> Response:
    asked = asdict(_request(_terms(request)))
    asked["fingerprint"] = fingerprint
    orders = planner.buy(**asked, release=True).sendable
    named = ", ".join(f"{order.order} to {order.vendor}" for order in orders[:_MOST_NAMED])
    more = " and more" * (len(orders) > _MOST_NAMED)
    return redirect("/buying", f"Released {counted(len(orders), 'order')}: {named}{more}. Open one below to print it.")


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
    found = analyse(lambda: planner.purchase_orders(order) if order else _drafts(planner, _terms(request)))
    if not (found.result and found.result.sendable):
        raise HTTPException(404, found.problem or "There is no order to print.")
    return found.result


def _draft_address(vendor: str | None) -> str | None:
    return vendor and url("/buying/draft", vendor=vendor)


def _terms(request: Request) -> dict[str, Any]:
    return {name: typed(request, name) for name in _TERMS}


def _request(terms: dict[str, Any]) -> BuyRequest:
    return BuyRequest(**terms | {"days_ahead": checked("days_ahead", Days, terms["days_ahead"] or 0)})


def _drafts(planner: Planner, terms: dict[str, Any]) -> Purchases:
    with reading(planner) as connection:
        return stored_drafts(connection, _request(terms))


def _lines(request: Request, order: PurchaseOrder, number: int) -> Listing:
    rows = [
        vars(line) | {"packs": f"{shown(line.purchase_quantity)} {line.purchase_unit}"}
        for line in (*order.lines, *order.left_out)
    ]
    return listing(request, rows, _LINES, name=f"lines{number}")
