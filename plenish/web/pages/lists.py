"""Items, orders and search."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal, get_args

from fastapi import APIRouter, Request, Response

from domain.tables import table_named
from plenish.web.display import action, item_url, money, order_url, unless_zero, url, words
from plenish.web.listing import DAYS_LATE, Col, listing, order_column, window_for
from plenish.web.navigation import in_navigation
from plenish.web.rendering import redirect, render
from plenish.web.visit import CurrentPlanner, reading
from workers.actions.order_work import Side, lines_of
from workers.reports.lookups import (
    MOST_SORTED_SINGLY,
    browse,
    item_named,
    page_of_planned_orders,
    page_of_skus,
    sorts_by_sku,
)

router = APIRouter()
in_navigation("Plan", "Items", "/items", 20, also=("/item",))
in_navigation("Daily", "Orders", "/orders", 13, also=("/order",))

_FOUND_OF_A_KIND = 8
_ITEM = Col("item", link=lambda row: url("/item/orders", item=row["item"], location=row["location"]))
_COLUMNS: dict[str, Sequence[Col | str]] = {
    "items": ("item", Col("description", wraps=True), "family", "unit", Col("unit_cost", write=money)),
    "sales_orders": (
        order_column("sales"),
        Col("line", minor=True),
        Col("customer", wraps=True),
        _ITEM,
        "location",
        "quantity",
        "due",
        Col("kind", minor=True),
    ),
    "supply_orders": (
        *(order_column("supply"), Col("line", minor=True), Col("kind", "Action", action, minor=True), _ITEM),
        *(Col("location", minor=True), "quantity", "due", "vendor"),
        *(Col("from_location", "From", minor=True), Col("firm", minor=True), Col("started", minor=True)),
    ),
    "vendors": (Col("vendor", link=lambda row: url("/orders", view="planned", q=row["vendor"])), "name"),
}
_PLANNED = (
    *(_ITEM, "location", Col("kind", "Action", action), Col("vendor", minor=True), "quantity", "release", "due"),
    *(DAYS_LATE, Col("cost", write=money)),
)


@router.get("/items")
def items(request: Request, planner: CurrentPlanner) -> Response:
    columns: list[Col | str] = ["item", Col("description", wraps=True), "location", Col("kind", "Action", action)]
    columns += [Col("policy", write=words, minor=True), "stock", "safety_stock", Col("first_release", "Next release")]
    columns += [
        Col("cost", "Planned cost", lambda cost: money(cost or None), minor=True),
        Col("troubles", "Late or short", unless_zero, tone=lambda _: "bad"),
    ]
    with reading(planner) as connection:
        return render(
            request, "lists/items.html", skus=listing(request, lambda w: page_of_skus(connection, w), columns)
        )


@router.get("/orders")
def orders(
    request: Request, planner: CurrentPlanner, view: Literal["sales", "supply", "planned"] = "sales"
) -> Response:
    with reading(planner) as connection:
        if view == "planned":
            lines = listing(request, lambda window: page_of_planned_orders(connection, window), _PLANNED)
        else:
            table = table_named(f"{view}_orders")
            lines = listing(request, lambda window: browse(connection, table, window), _COLUMNS[table.name])
    by_sku = view == "planned" and sorts_by_sku(lines.window, lines.total)
    return render(request, "lists/orders.html", view=view, lines=lines, by_sku=by_sku, most=MOST_SORTED_SINGLY)


@router.get("/search")
def search(request: Request, planner: CurrentPlanner, text: str = "") -> Response:
    """The code of an item or an order leads straight to its page."""
    text, found, totals = text.strip(), {}, {}
    with reading(planner) as connection:
        if exact := item_named(connection, text) or item_named(connection, text.upper()):
            return redirect(item_url(exact["item"]))
        if any(lines_of(connection, side, text) for side in get_args(Side)):
            return redirect(order_url(text))
        for name, columns in _COLUMNS.items() if text else ():
            window = replace(window_for(text, _FOUND_OF_A_KIND + 1), counts=False)
            if (page := browse(connection, table_named(name), window)).rows:
                plain = [replace(Col(c) if isinstance(c, str) else c, sortable=False) for c in columns]
                found[name] = listing(request, page.rows[:_FOUND_OF_A_KIND], plain, name=name)
                totals[name] = page.total
    more = {"items": url("/data/items", q=text), "vendors": url("/data/vendors", q=text)}
    more |= {f"{view}_orders": url("/orders", view=view, q=text) for view in ("sales", "supply")}
    return render(request, "lists/search.html", text=text, found=found, totals=totals, more=more)
