"""Dispatch lists, assembly lines, kanban, lean savings and postponement."""

from datetime import date
from typing import Annotated, get_args

from fastapi import APIRouter, Form, Request, Response
from pydantic import BeforeValidator, TypeAdapter, ValidationError

from domain.errors import PlenishError
from engine.sequencing.shop import Objective
from plenish.charts import shop_floor as charts
from plenish.web.analyses import analyse_company, result_of
from plenish.web.display import hundredths, item_url, money, percent, rounded, shown, url
from plenish.web.first_steps import NEEDS_PLAN
from plenish.web.listing import DAYS_LATE, Col, listing
from plenish.web.navigation import in_navigation
from plenish.web.pages.studies import SEARCH_SECONDS
from plenish.web.rendering import here, redirect, render
from plenish.web.visit import CurrentPlanner
from workers.studies.shop_floor.dispatching import DispatchRule

router = APIRouter()
in_navigation("Make", "Dispatch", "/dispatch", 50, needs=("routings",))
in_navigation("Make", "Lines", "/lines", 60, needs=("assembly_lines",))
in_navigation("Make", "Lean", "/lean", 70, needs=("kanban_loops", "product_options", "routings"))

_MOST_BARS = 2_000
_RULES = {
    "EDD": "Earliest due date",
    "FCFS": "First come, first served",
    "SPT": "Shortest step",
    "CR": "Critical ratio",
    "optimal": "Optimised",
}
_STATIONS = TypeAdapter(dict[str, int | None])
_BLANK = BeforeValidator(lambda value: value or None)
"""A form sends a field that was left empty as an empty text."""


@router.get("/dispatch", dependencies=NEEDS_PLAN)
def dispatch(
    request: Request,
    planner: CurrentPlanner,
    resource: str = "",
    rule: DispatchRule = "EDD",
    objective: Objective = "total_tardiness",
    days: int = 28,
) -> Response:
    found = analyse_company(
        request,
        planner,
        lambda: planner.dispatch_list(
            resource or None, rule=rule, objective=objective, days=days, time_limit=SEARCH_SECONDS
        ),
    )
    form = {
        "chosen": {"resource": resource, "rule": rule, "objective": objective, "days": days},
        "resources": {"": "All"} | {code: code for code in planner.table("resources")["resource"]},
        "rules": _RULES,
        "objectives": get_args(Objective),
    }
    if (result := found.result) is None:
        return render(request, "shop_floor/dispatch.html", found.status, found=found, **form)
    steps: list[Col | str] = [
        *("resource", "turn", "order", "item"),
        *(Col(name, minor=True) for name in ("quantity", "step")),
        Col("hours", write=hundredths),
        *("start", Col("end", minor=True), "due"),
        DAYS_LATE,
        Col("waits_for", link=lambda row: item_url(row["waits_for"], row["location"])),
        Col("status", minor=True),
    ]
    times = ["makespan", "mean_flow_time", "total_tardiness", "max_tardiness"]
    scores = [
        Col("location", minor=True),
        Col("rule", write=_RULES.__getitem__, tone=lambda row: "good" if row["rule"] == rule else None),
        *(Col(name, write=hundredths) for name in times),
        Col("tardy_jobs", "Late orders"),
        *([Col("bound", write=hundredths)] if rule == "optimal" else []),
    ]
    return render(
        request,
        "shop_floor/dispatch.html",
        found=found,
        **form,
        chart=charts.gantt_chart(result) if 0 < len(result.operations) <= _MOST_BARS else None,
        steps=listing(request, result.operations, steps),
        scores=listing(request, result.rules, scores, name="rules"),
    )


@router.get("/lines")
def balance(
    request: Request,
    planner: CurrentPlanner,
    line: str = "",
    operators: Annotated[int | None, _BLANK] = None,
    cycle_time: Annotated[float | None, _BLANK] = None,
) -> Response:
    if not (lines := planner.table("assembly_lines")["line"].tolist()):
        return render(request, "shop_floor/no_lines.html")
    result = result_of(
        request,
        planner,
        lambda: planner.line_balance(
            line or lines[0], operators=operators, cycle_time=cycle_time, time_limit=SEARCH_SECONDS
        ),
    )
    columns: list[Col | str] = [
        *("station", "element", Col("description", wraps=True), Col("minutes", minor=True)),
        Col("average_minutes", "On the average unit", hundredths),
        Col("current_station", "Stored station"),
    ]
    return render(
        request,
        "shop_floor/balance.html",
        result=result,
        lines={code: code for code in lines},
        chosen={"operators": operators, "cycle_time": cycle_time},
        chart=charts.balance_chart(result),
        elements=listing(request, result.elements, columns),
        stations=result.elements.set_index("element")["station"].to_json(),
    )


@router.post("/lines")
def store_stations(planner: CurrentPlanner, line: Annotated[str, Form()], stations: Annotated[str, Form()]) -> Response:
    """Stores the balance that was shown: a second search might end with another."""
    try:
        placed = _STATIONS.validate_json(stations)
    except ValidationError:
        raise PlenishError("stations must be a JSON object that gives each element's station.") from None
    planner.store_stations(line, placed)
    return redirect(url("/lines/sequence", line=line, run=1), f"The stations of {line} are stored.")


@router.get("/lines/sequence")
def sequence(
    request: Request, planner: CurrentPlanner, line: str = "", day: Annotated[date | None, _BLANK] = None, job: int = 1
) -> Response:
    if not (lines := planner.table("assembly_lines")["line"].tolist()):
        return render(request, "shop_floor/no_lines.html")
    result = result_of(request, planner, lambda: planner.line_sequence(line or lines[0], day=day))
    ordered: list[Col | str] = (
        ["order", Col("due", minor=True), Col("options", wraps=True)] if result.strategy == "order" else []
    )
    jobs: list[Col | str] = [
        Col("position", link=lambda row: f"{here(request, job=row['position'])}#parts"),
        "item",
        *ordered,
        "minutes",
    ]
    parts = result.parts[result.parts["position"] == job]
    return render(
        request,
        "shop_floor/sequence.html",
        result=result,
        lines={code: code for code in lines},
        job=job,
        chart=charts.sequence_chart(result),
        jobs=listing(request, result.jobs, jobs, size=20),
        parts=listing(request, parts, ["station", "element", "item", "quantity"], name="parts"),
        picks=listing(request, result.picks, ["station", "item", "quantity"], name="picks"),
    )


@router.get("/lean", dependencies=NEEDS_PLAN)
def kanban(request: Request, planner: CurrentPlanner, days: int = 56) -> Response:
    result = result_of(request, planner, lambda: planner.kanban_plan(days=days))
    columns: list[Col | str] = [
        *("item", Col("location", minor=True), Col("daily_usage", write=rounded), Col("loop_days", minor=True)),
        *(Col("container_quantity", "Container"), "cards", Col("current_cards", "Cards now", minor=True)),
        Col("change", write=lambda cards: f"{cards:+}" if shown(cards) and cards else "", tone=lambda row: "warn"),
        Col("stock_value", "Most stock, at cost", money, minor=True),
        *(Col("batch_size", write=rounded, minor=True), Col("batch_cards", minor=True)),
    ]
    loops = listing(request, result.loops, columns)
    return render(request, "shop_floor/kanban.html", result=result, days=days, loops=loops)


@router.post("/lean")
def store_cards(planner: CurrentPlanner, days: Annotated[int, Form()]) -> Response:
    planner.kanban_plan(days=days, apply=True)
    return redirect(url("/lean", days=days, run=1), "The cards are stored.")


@router.get("/lean/savings", dependencies=NEEDS_PLAN)
def savings(
    request: Request, planner: CurrentPlanner, setup_ratio: float = 0.5, lead_time_ratio: float = 0.5
) -> Response:
    chosen = {"setup_ratio": setup_ratio, "lead_time_ratio": lead_time_ratio}
    found = analyse_company(
        request, planner, lambda: planner.lean_savings(setup_ratio=setup_ratio, lead_time_ratio=lead_time_ratio)
    )
    if (result := found.result) is None:
        return render(request, "shop_floor/savings.html", found.status, found=found, chosen=chosen)
    columns: list[Col | str] = [
        *("item", "location", Col("batch_size", "Batch", rounded, minor=True)),
        *(Col("new_batch_size", "New batch", rounded, minor=True), Col("setup_saving", write=money)),
        *(Col("lead_time_days", "Lead time", minor=True), Col("new_lead_time_days", "New lead time", minor=True)),
        *(
            Col("safety_stock", write=rounded, minor=True),
            Col("new_safety_stock", write=rounded, minor=True),
            Col("lead_time_saving", write=money),
        ),
    ]
    return render(
        request,
        "shop_floor/savings.html",
        found=found,
        chosen=chosen,
        chart=charts.savings_chart(result),
        skus=listing(request, result.skus, columns, size=20),
    )


@router.get("/lean/postponement", dependencies=NEEDS_PLAN)
def postponement(request: Request, planner: CurrentPlanner, service_level: float = 0.95) -> Response:
    result = result_of(request, planner, lambda: planner.postponement(service_level=service_level))
    products: list[Col | str] = [
        *("item", "location", Col("monthly_usage", write=rounded, minor=True), "variants", "base_variants"),
        *(Col("built_in_value", "Built in", money), Col("postponed_value", "Fitted late", money)),
        Col("yearly_saving", write=money),
    ]
    options: list[Col | str] = [
        *("item", "location", "feature", Col("option", write=lambda option: shown(option) or "none")),
        *(Col("postponed", "Fitted late"), Col("share", write=percent), "units"),
    ]
    return render(
        request,
        "shop_floor/postponement.html",
        result=result,
        service_level=service_level,
        chart=charts.postponement_chart(result),
        products=listing(request, result.products, products),
        options=listing(request, result.options, options, name="options", size=20),
    )
