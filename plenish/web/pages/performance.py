"""Performance: how good the forecasts, the stock controls and the vendors have been."""

from dataclasses import replace
from typing import Any, get_args

from fastapi import APIRouter, Request, Response

from domain.fields import Day
from plenish.planner.forecasting import Backtest
from plenish.web.analyses import analyse_company, is_asked, typed
from plenish.web.display import hundredths, is_blank, money, percent, rounded, unless_zero, url, words
from plenish.web.first_steps import NEEDS_PLAN
from plenish.web.listing import Col, Listing, listing
from plenish.web.navigation import in_navigation
from plenish.web.rendering import render
from plenish.web.visit import CurrentPlanner
from workers.loading.naming import checked
from workers.reports.analysis.turnover import Grouping

router = APIRouter()
in_navigation("Analyse", "Performance", "/performance", 10)

_ON_TIME_ENOUGH = 0.9


def _points(value: Any) -> str:
    return "" if is_blank(value) else percent(value / 100)


def _punctuality(row: Any) -> str | None:
    return "warn" if not is_blank(row["on_time"]) and row["on_time"] < _ON_TIME_ENOUGH else None


_SCORES = (
    Col("skus", "SKUs"),
    Col("demand", write=rounded),
    Col("error_percent", "Error", _points),
    Col("naive_error_percent", "Error of repeating last month", _points),
    Col("bias_percent", "Bias", _points),
)


@router.get("/performance")
def accuracy(request: Request, planner: CurrentPlanner) -> Response:
    found, lists = analyse_company(request, planner, planner.accuracy), {}
    if found.result:
        skus = found.result.skus.sort_values("tracking_signal", key=lambda signal: -signal.abs())
        figures = (Col(name, write=rounded) for name in ("demand", "forecast"))
        error = Col("mad", "Mean error a month", rounded)
        columns: list[Col | str] = ["item", "location", "months", *figures, error, "tracking_signal"]
        lists["scores"] = _summary(request, found.result.scores, (Col("group", "Made"), *_SCORES))
        lists["skus"] = listing(request, skus, (*columns, Col("drift", tone=lambda _: "warn")), size=25)
    return render(request, "performance/accuracy.html", found=found, **lists)


@router.get("/performance/backtest")
def backtest(request: Request, planner: CurrentPlanner) -> Response:
    def run() -> Backtest:
        months = checked("months", int | None, typed(request, "months"))
        return planner.backtest(months=months, item=typed(request, "item"), location=typed(request, "location"))

    found, shown = analyse_company(request, planner, run, when=is_asked(request)), dict[str, Any]()
    if found.result:
        from plenish.charts.forecasting import backtest_chart

        shown["figure"] = backtest_chart(found.result).update_layout(title=None)
        shown["scores"] = _summary(request, found.result.scores, (Col("group", "Pattern", words), *_SCORES))
    return render(request, "performance/backtest.html", found.status, found=found, **shown)


@router.get("/performance/service")
def service(request: Request, planner: CurrentPlanner) -> Response:
    location, shown = typed(request, "location"), {}
    found = analyse_company(request, planner, lambda: planner.service(location=location), when=is_asked(request))
    if found.result:
        from plenish.charts.service import service_chart

        columns = (
            Col("target", write=percent),
            Col("fill_rate", "Filled from stock", percent),
            Col("stock_weeks", "Stock in weeks", hundredths),
            Col("stock_value", write=money),
            Col("moving_average_value", "By a moving average", money),
        )
        points = _summary(request, list(map(vars, found.result.points)), columns)
        shown = {"figure": service_chart(found.result).update_layout(height=400), "points": points}
    return render(request, "performance/service.html", found.status, found=found, **shown)


@router.get("/performance/fill")
def fill(request: Request, planner: CurrentPlanner) -> Response:
    item, location = typed(request, "item"), typed(request, "location")
    found = analyse_company(
        request, planner, lambda: planner.replay(item=item, location=location), when=is_asked(request)
    )
    shown = {}
    if found.result:
        from plenish.charts.replay import replay_chart

        columns = (
            Col("rule"),
            Col("target", write=percent),
            Col("fill_rate", "Filled from stock", percent),
            Col("stock_months", "Stock in months", hundredths),
            Col("stock_value", write=money),
            Col("short", "Pieces short a year", rounded),
        )
        figure = replay_chart(found.result).update_layout(height=400)
        shown = {"figure": figure, "rules": _summary(request, found.result.rules, columns)}
    return render(request, "performance/fill.html", found.status, found=found, **shown)


@router.get("/performance/turnover", dependencies=NEEDS_PLAN)
def turnover(request: Request, planner: CurrentPlanner, by: Grouping = "class") -> Response:
    found = analyse_company(request, planner, lambda: planner.turnover(by).to_dict("records"))
    columns = (
        Col("group", write=lambda name: "None" if is_blank(name) else name),
        Col("skus", "SKUs"),
        Col("yearly_usage", write=rounded),
        Col("share", write=percent, minor=True),
        Col("stock", write=rounded),
        Col("turnover", "Turns a year", hundredths),
        Col("planned_stock", write=rounded),
        Col("planned_turnover", "Planned turns", hundredths),
    )
    groups = listing(request, found.result or [], columns)
    return render(request, "performance/turnover.html", found=found, groups=groups, by=by, ways=get_args(Grouping))


@router.get("/performance/vendors")
def vendors(request: Request, planner: CurrentPlanner) -> Response:
    vendor = typed(request, "vendor")

    def score() -> list[dict[str, Any]]:
        since = checked("since", Day | None, typed(request, "since"))
        return planner.scorecards(vendor, by_item=vendor is not None, since=since).to_dict("records")

    def own_page(row: Any) -> str:
        return url("/performance/vendors", vendor=row["vendor"], since=typed(request, "since"), run=1)

    found = analyse_company(request, planner, score)
    columns = (
        *([Col("item")] if vendor else [Col("vendor", link=own_page), Col("name", minor=True, wraps=True)]),
        Col("deliveries"),
        Col("on_time", write=percent, tone=_punctuality),
        Col("days_late", "Mean delay", rounded),
        Col("worst_days_late", "Worst", minor=True),
        Col("typed_lead_time", write=rounded),
        Col("real_lead_time", write=rounded),
        Col("overdue_lines", "Overdue now", unless_zero, tone=lambda _: "bad"),
    )
    scores = listing(request, found.result or [], columns)
    return render(request, "performance/vendors.html", found=found, scores=scores, vendor=vendor)


def _summary(request: Request, frame: Any, columns: tuple[Col, ...]) -> Listing:
    """A few rows in an order of their own. Sorting them would work the analysis again."""
    return listing(request, frame, [replace(column, sortable=False) for column in columns], name="summary")
