"""One item at one location: its plan, its orders and their reasons, and its bill."""

from dataclasses import replace
from typing import Any

from fastapi import APIRouter, Request, Response

from domain.columns import coalesce
from domain.results.plan import TROUBLE_CODES
from domain.selection import Page, Window
from domain.tables import describe, table_named
from domain.views.distribution import ReleaseLine
from domain.views.plan import RecordBucket
from engine.buckets import Bucket
from engine.mrp.time_phased import OTHER_FLOWS
from plenish.charts.item import demand_chart, stock_chart
from plenish.files.formats import as_records
from plenish.web.display import action, item_url, money, percent, rounded
from plenish.web.item_frame import forecast_months, render_item
from plenish.web.listing import DAYS_LATE, Col, Listing, listing, order_column
from plenish.web.rendering import render
from plenish.web.visit import CurrentPlanner, reading
from workers.actions.releasing.candidates import Stage
from workers.loading.naming import rows_matching
from workers.loading.network import load_network
from workers.reports.explaining.time_phased import item_record
from workers.reports.explaining.why import explain
from workers.reports.lookups import browse, item_named, page_of_bill
from workers.reports.results import read_table
from workers.reports.workbench.lines import remarks_by_sku
from workers.reports.workbench.sku import SkuView
from workers.running.database import Connection

router = APIRouter()

# Beyond this many SKUs, tracing takes longer than a page should, so it waits to be asked for.
_TRACED_AT_ONCE = 150
_GRID = {
    "opening_stock": "Opening stock",
    "sales_orders": "Sales orders",
    "dependent_demand": "Dependent demand",
    "forecast": "Forecast",
    "as_substitute": "Used as a substitute",
    "expired": "Expires",
    "scheduled_receipts": "Scheduled receipts",
    "unblocked": "Unblocked",
    "outputs": "Comes as an output",
    "from_substitutes": "Covered by substitutes",
    "passed_on": "Passed on to successor",
    "planned_receipts": "Planned receipts",
    "projected_stock": "Projected stock",
    "planned_releases": "Planned releases",
}
_SOURCES: list[Col | str] = [
    "source",
    Col("kind", minor=True),
    "from",
    "priority",
    Col("valid_from", minor=True),
    Col("valid_to", minor=True),
    Col("order_days", minor=True),
    Col("lead_time_days", "Lead time"),
    Col("units_per_day", minor=True),
    Col("price", write=money),
    Col("min_qty", "Minimum", minor=True),
    Col("multiple", minor=True),
    Col("yield", write=percent, minor=True),
    Col("weekly_limit", minor=True),
    Col("received", "Received in 365 days", minor=True),
    Col("open", minor=True),
    Col("planned", minor=True),
    Col("share", "Agreed share", percent),
    Col("actual_share", write=percent),
]
_LOTS: list[Col | str] = [
    "lot",
    "quantity",
    "expires",
    Col("blocked", write=lambda blocked: "blocked" * blocked, tone=lambda _: "warn"),
    "blocked_until",
]


@router.get("/item")
def plan(
    request: Request, planner: CurrentPlanner, item: str, location: str | None = None, by: Bucket = "week"
) -> Response:
    with reading(planner) as connection:
        if not len(rows_matching(load_network(connection), item, None)):
            return render(
                request,
                "item/unplanned.html",
                item=item_named(connection, item),
                **_bills(request, connection, item, None),
            )
        sku = SkuView.of(connection, item, location)
        if sku.planned_on is None:
            return render_item(request, sku, "Plan", "item/frame.html")
        records = {
            bucket: as_records(describe(RecordBucket), item_record(connection, item, sku.location, bucket))
            for bucket in {"day", by}
        }
        history, months = sku.history(), forecast_months(sku)
        lots = as_records(table_named("lots"), read_table(connection, table_named("lots"), item, sku.location))
        return render_item(
            request,
            sku,
            "Plan",
            "item/plan.html",
            by=by,
            grid={
                name: label
                for name, label in _GRID.items()
                if name not in OTHER_FLOWS or any(bucket[name] for bucket in records[by])
            },
            sources=listing(request, sku.sources(), _SOURCES, name="sources"),
            lots=listing(request, lots, _LOTS, name="lots", size=12),
            buckets=records[by],
            remarks=remarks_by_sku(connection, sku.ids)[sku.id],
            trouble_codes=TROUBLE_CODES,
            stock_chart=lambda order_point: stock_chart(
                records["day"], None if order_point is None else float(order_point)
            ),
            demand=demand_chart(history, months) if months or len(history["month"]) else None,
        )


@router.get("/item/orders")
def orders(request: Request, planner: CurrentPlanner, item: str, location: str | None = None) -> Response:
    with reading(planner) as connection:
        sku = SkuView.of(connection, item, location)
        if sku.planned_on is None:
            return render_item(request, sku, "Orders", "item/frame.html")
        found = sku.lines(Stage("planned"))
        names = coalesce(found["source"], found["vendor"], found["from_location"])
        lines = [
            line | {"source": name} for line, name in zip(as_records(describe(ReleaseLine), found), names, strict=True)
        ]

        def explained(window: Window) -> Page:
            places = list(range(len(lines)))[window.offset : window.offset + window.limit]
            return Page(
                [lines[n] | {"why": why} for n, why in zip(places, sku.reasons(places), strict=True)], len(lines)
            )

        columns = [
            Col("release", sortable=False),
            Col("due", "Arrives", sortable=False),
            Col("quantity", sortable=False),
            Col("source", sortable=False),
            replace(DAYS_LATE, sortable=False),
            Col("cost", write=money, sortable=False, minor=True),
            Col("why", sortable=False, wraps=True),
        ]

        def open_lines(table: str, *columns: Col | str) -> Listing:
            rows = table_named(table)
            return listing(
                request, lambda window: browse(connection, rows, window, sku.id), columns, name=table, size=12
            )

        return render_item(
            request,
            sku,
            "Orders",
            "item/orders.html",
            planned=listing(request, explained, columns, size=8),
            supplies=open_lines(
                "supply_orders",
                order_column("supply"),
                Col("kind", "Action", action),
                Col("source", minor=True),
                "quantity",
                "due",
                "firm",
                "started",
            ),
            sales=open_lines(
                "sales_orders", order_column("sales"), "line", Col("customer", wraps=True), "quantity", "due"
            ),
        )


@router.get("/item/pegging")
def pegging(
    request: Request, planner: CurrentPlanner, item: str, location: str | None = None, trace: bool = False
) -> Response:
    with reading(planner) as connection:
        sku = SkuView.of(connection, item, location)
        if sku.planned_on is None:
            return render_item(request, sku, "Pegging", "item/frame.html")
        if not trace and sku.reach > _TRACED_AT_ONCE:
            return render_item(request, sku, "Pegging", "item/pegging.html", pegs=None)
        rows = [
            vars(served)
            | {
                "supply": supply.order or supply.lot or supply.status,
                "arrives": supply.expected,
                "waits_for": supply.waits_for,
            }
            for supply in explain(connection, item, sku.location, None, None).supplies
            for served in supply.serves
        ]
        columns: list[Col | str] = [
            "supply",
            Col("arrives", minor=True),
            Col("quantity", write=rounded),
            Col("kind", "Serves", _served),
            "item",
            Col("location", minor=True),
        ]
        columns += [
            "order",
            Col("customer", wraps=True),
            "due",
            DAYS_LATE,
        ]
        pegs = listing(request, rows, [*columns, Col("waits_for", wraps=True, minor=True)])
        return render_item(request, sku, "Pegging", "item/pegging.html", pegs=pegs)


@router.get("/item/bill")
def bill(request: Request, planner: CurrentPlanner, item: str, location: str | None = None) -> Response:
    with reading(planner) as connection:
        sku = SkuView.of(connection, item, location)
        return render_item(request, sku, "Bill", "item/bill.html", **_bills(request, connection, item, sku.location))


def _bills(request: Request, connection: Connection, item: str, location: str | None) -> dict[str, Any]:
    network = load_network(connection)
    stocked_here = set(network.skus["item"][network.skus["location"] == location])
    columns: list[Col | str] = [
        Col("item", link=lambda row: item_url(row["item"], location if row["item"] in stocked_here else None)),
        Col("description", wraps=True),
        "quantity",
        "unit",
        "per",
        Col("scrap", write=lambda share: percent(share) if share else ""),
        "valid_from",
        "valid_to",
    ]

    def lines(name: str, where_used: bool) -> Listing:
        return listing(
            request, lambda window: page_of_bill(connection, window, item, where_used=where_used), columns, name=name
        )

    return {"components": lines("components", False), "parents": lines("parents", True)}


def _served(kind: str) -> str:
    return {"stock": "safety stock or rest of lot", "expired": "expires unused"}.get(kind, kind.replace("_", " "))
