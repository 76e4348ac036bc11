"""One page for each order: receive, ship, start, change, cancel, and send a purchase to its vendor."""

from collections.abc import Mapping
from dataclasses import fields
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Depends, Form, HTTPException, Request, Response

from domain.errors import PlanChanged, PlenishError
from plenish.cli.output import counted
from plenish.mail import can_mail
from plenish.planner import Planner
from plenish.web.analyses import is_small
from plenish.web.display import order_url, own_address
from plenish.web.listing import listing
from plenish.web.rendering import redirect, render
from plenish.web.visit import CurrentPlanner, database_of, follow_change, reading
from workers.actions.order_work import Act, Entry, MoreThanOpen, Side, Work, work_on_order
from workers.loading.naming import checked
from workers.reports.lookups import plan_state
from workers.reports.workbench.order import OrderView, late_lines, read_order, shippable
from workers.running.database import DatabaseUnavailable

router = APIRouter()
_DONE = {"start": "Started", "change": "Changed", "cancel": "Cancelled"}


async def _typed(request: Request) -> dict[str, str]:
    return {name: value.strip() for name, value in (await request.form()).items() if isinstance(value, str)}


@router.get("/order")
def order_page(
    request: Request,
    planner: CurrentPlanner,
    order: str,
    side: Side | None = None,
    mode: Literal["deliver", "change"] | None = None,
) -> Response:
    return _page(request, planner, _found(planner, order, side), mode)


@router.post("/order")
def work(
    request: Request,
    planner: CurrentPlanner,
    typed: Annotated[dict[str, str], Depends(_typed)],
    order: str,
    side: Side,
) -> Response:
    """A field of a line is sent as FIELD.LINE. To start or cancel means every line that can."""
    view, act = _found(planner, order, side), checked("act", Act, typed.get("act"))
    back, entries = order_url(order, side), _entries(typed)
    if act in ("start", "cancel"):
        lines = [line for line in view.lines if line["can_start" if act == "start" else "open"]]
        entries = [Entry(line["line"]) for line in lines]
    if act == "cancel" and "sure" not in typed:
        return render(request, "order/cancel.html", view=view, lines=lines, state=typed.get("state"), back=back)
    asked = Work(side, order, typed.get("state", ""), act, entries, "allows_more" in typed, "returned" in typed)
    try:
        count, remarks = work_on_order(database_of(planner), planner.today, asked)
    except DatabaseUnavailable:
        raise
    except PlanChanged as refusal:
        return _page(request, planner, _found(planner, order, side), None, refusal, {})
    except PlenishError as refusal:
        return _page(request, planner, view, "change" if act == "change" else "deliver", refusal, typed)
    if not count:
        return redirect(back, "Nothing was entered, so nothing has changed.", warning=True)
    follow_change(planner)
    if act in ("hold", "free"):
        return redirect(back, f"Lot {entries[0].lot} is {'on hold' if act == 'hold' else 'free to use'}.")
    done = _DONE.get(act, "Shipped" if side == "sales" else "Received")
    return redirect(back, "\n".join([f"{done} {counted(count, 'line')}.", *remarks]), warning=bool(remarks))


@router.post("/order/mail")
def mail(
    request: Request,
    planner: CurrentPlanner,
    order: str,
    sure: Annotated[bool, Form()] = False,
    again: Annotated[bool, Form()] = False,
    to: Annotated[str | None, Form()] = None,
    note: Annotated[str | None, Form()] = None,
    then: Annotated[str, Form()] = "",
) -> Response:
    back = own_address(then or order_url(order, "supply"))
    if not sure:
        view = _found(planner, order, "supply")
        return render(request, "order/mail.html", view=view, back=back, is_set_up=can_mail())
    sent = planner.mail_purchase_order(order, to=to, note=note, again=again)
    return redirect(back, f"Mailed {order} to {', '.join(sent)}.")


def _found(planner: Planner, order: str, side: Side | None) -> OrderView:
    sides: tuple[Side, ...] = (side,) if side else ("supply", "sales")
    with reading(planner) as connection:
        for each in sides:
            if view := read_order(connection, planner.today, each, order):
                return view
    raise HTTPException(404, f"There is no order '{order}'. One that was closed long ago may have been archived.")


def _entries(typed: Mapping[str, str]) -> list[Entry]:
    names, by_line = {field.name for field in fields(Entry)} - {"line"}, dict[str, dict[str, Any]]()
    for key, value in typed.items():
        name, _, line = key.partition(".")
        if name in names and line:
            by_line.setdefault(line, {})[name] = value or None
    return [Entry(line, **given) for line, given in by_line.items()]


def _page(
    request: Request,
    planner: Planner,
    view: OrderView,
    mode: str | None,
    refusal: PlenishError | None = None,
    typed: Mapping[str, str] | None = None,
) -> Response:
    is_firm = all(line["status"] in ("firm", "closed") for line in view.lines) and view.distinct("open")
    values: dict[str, Any] = {"mode": mode or ("change" if is_firm else "deliver"), "late": {}, "typed": typed or {}}
    values["proposed"] = shippable(view) if view.side == "sales" else {x["line"]: x["open"] for x in view.lines}
    # In a large company the pegging behind a date takes longer than a page may.
    if view.side == "sales" and is_small(planner):
        with reading(planner) as connection:
            values["late"] = late_lines(connection, view) if plan_state(connection).today else {}
    values["has_lots"] = bool(
        "lots" in request.query_params or any(line["lots"] or line["shelf_life_days"] for line in view.lines)
    )
    values["lines"] = listing(request, view.lines, ["line", "item", "description"], size=100)
    values |= {"problem": refusal and str(refusal), "is_more": isinstance(refusal, MoreThanOpen)}
    status = 200 if refusal is None else 409 if isinstance(refusal, PlanChanged) else 422
    return render(request, "order/order.html", status, view=view, **values)
