"""What-if networks, docks, rebuilds, partners and carriers."""

from typing import Annotated, Any

from fastapi import APIRouter, Query, Request, Response

from plenish.web.analyses import analyse_company, result_of
from plenish.web.display import item_url, money, percent, rounded, shown
from plenish.web.first_steps import NEEDS_PLAN
from plenish.web.listing import Col, Listing, listing
from plenish.web.navigation import in_navigation
from plenish.web.rendering import redirect, render
from plenish.web.visit import CurrentPlanner

router = APIRouter(prefix="/logistics")
_TABLES = "network_designs service_points rebuilds consignments customer_stock make_or_buy carrier_shipments"
in_navigation("Analyse", "Logistics", "/logistics", 80, needs=tuple(_TABLES.split()))

_MONEY = ("_value", "cost", "price", "_payment", "margin")
_SHARES = ("portion", "target", "service_level", "shortage_chance")
_ESTIMATES = ("yearly_", "mean_km", "break_even", "cycle_stock", "safety_stock")


def _list(request: Request, frame: Any, name: str, columns: str, *special: Col) -> Listing:
    """`columns` are named with spaces between, and a star marks those that a narrow screen does without."""

    def column(marked: str) -> Col:
        field = marked.rstrip("*")
        number = rounded if field.startswith(_ESTIMATES) else shown
        write = money if field.endswith(_MONEY) else percent if field in _SHARES else number
        return Col(field, write=write, minor=marked != field, wraps=field in ("sites", "serves"))

    given = {col.name: col for col in special}
    return listing(request, frame, [given.get(each) or column(each) for each in columns.split()], name=name, size=20)


@router.get("")
def network(request: Request, planner: CurrentPlanner, site: Annotated[list[str] | None, Query()] = None) -> Response:
    from plenish.charts.logistics import network_chart

    sites = [name for name in site or () if name]
    found = analyse_company(request, planner, lambda: planner.network_what_if(sites=sites))
    if (result := found.result) is None:  # the other studies are reached from this page, so it keeps its tabs
        return render(request, "logistics/no_network.html", notes=[], found=found)
    designs = "design sites items_stocked* cycle_value* safety_value stock_value yearly_receipts* mean_km"
    return render(
        request,
        "logistics/network.html",
        notes=result.notes,
        chosen=sites,
        master=sites[0] if sites else next(iter(result.sites["site"]), None),
        locations=planner.table("locations")["location"].tolist(),
        figure=network_chart(result),
        designs=_list(request, result.designs, "designs", designs),
        sites=_list(request, result.sites, "sites", "design site serves items yearly_lines* demand_value* stock_value"),
        stock=_list(request, result.stock, "stock", "design item site portion cycle_stock* safety_stock* stock_value"),
    )


@router.get("/docks")
def docks(request: Request, planner: CurrentPlanner) -> Response:
    from plenish.charts.logistics import dock_chart

    result = result_of(request, planner, planner.dock_sizing)
    points = _list(
        request,
        result.points,
        "points",
        "point location arrivals_per_day* load* target servers_needed servers service_level wait_minutes*",
        Col("servers", "Servers now"),
        Col(
            "service_level",
            "Service now",
            percent,
            tone=lambda r: "good" if r["service_level"] >= r["target"] else "bad",
        ),
    )
    figure = dock_chart(result) if len(result.options) else None
    return render(request, "logistics/docks.html", notes=result.notes, points=points, figure=figure)


@router.get("/rebuilds", dependencies=NEEDS_PLAN)
def rebuilds(request: Request, planner: CurrentPlanner) -> Response:
    result = result_of(request, planner, planner.rebuild_plan)
    lots = "item location monthly_demand* on_hand on_order order_point* core* free_cores quantity core_starved"
    parts = "item* component needed salvaged available safety_stock* buy shortage_chance vendor* cost"
    starved = Col("core_starved", "Short of cores", tone=lambda row: "bad" if row["core_starved"] else None)
    return render(
        request,
        "logistics/rebuilds.html",
        notes=result.notes,
        is_due=result.lots["quantity"].any(),
        lots=_list(request, result.lots, "lots", lots, starved),
        parts=_list(
            request, result.parts, "parts", parts, Col("component", link=lambda row: item_url(row["component"]))
        ),
    )


@router.post("/rebuilds")
def release_rebuilds(planner: CurrentPlanner) -> Response:
    orders = planner.rebuild_plan(release=True).lots["order"].dropna()
    return redirect("/logistics/rebuilds?run=1", f"Released {', '.join(orders)}." if len(orders) else "No lot was due.")


@router.get("/customers")
def customers(request: Request, planner: CurrentPlanner) -> Response:
    shipments = planner.customer_replenishment()
    columns = "customer item location* reported* on_hand coming order_point order_level* quantity"
    listed = _list(request, shipments, "shipments", columns, Col("quantity", "Ship today"))
    return render(request, "logistics/customers.html", notes=[], is_due=shipments["quantity"].any(), shipments=listed)


@router.post("/customers")
def book_shipments(planner: CurrentPlanner) -> Response:
    orders = planner.customer_replenishment(book=True)["order"].dropna().unique()
    return redirect("/logistics/customers", f"Booked {', '.join(orders)}." if len(orders) else "Nothing was due.")


@router.get("/consignment")
def consignment(request: Request, planner: CurrentPlanner, month: str = "") -> Response:
    result = planner.consignment_statement(month or None)
    columns = "vendor item location opening* delivered* sold other* closing* price vendor_payment margin"
    lines = _list(request, result.lines, "lines", columns)
    return render(
        request, "logistics/consignment.html", notes=result.notes, statement=result, chosen=month, lines=lines
    )


@router.get("/make-or-buy", dependencies=NEEDS_PLAN)
def make_or_buy(request: Request, planner: CurrentPlanner) -> Response:
    result = result_of(request, planner, planner.make_or_buy)
    items = _list(
        request,
        result.items,
        "items",
        "item location* source yearly_demand make_unit_cost* buy_price* make_cost buy_cost break_even_demand decision",
        Col("source", "Now"),
        Col("decision", tone=lambda row: "good" if row["decision"] == row["source"] else "warn"),
    )
    return render(request, "logistics/make_or_buy.html", notes=result.notes, items=items)


@router.get("/carriers")
def carriers(request: Request, planner: CurrentPlanner) -> Response:
    result = planner.carrier_ratings()
    columns = "carrier shipments on_time undamaged billed_right equipment* service* rating"
    ranked = _list(request, result.carriers, "carriers", columns)
    return render(request, "logistics/carriers.html", notes=result.notes, carriers=ranked)
