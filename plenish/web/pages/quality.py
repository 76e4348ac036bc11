"""Control charts and cycle counts."""

from typing import Annotated, Any
from uuid import uuid4

from fastapi import APIRouter, Form, Request, Response

from domain.settings.logistics import CountMethod
from plenish.web.analyses import result_of
from plenish.web.display import hundredths, money, percent, shown, url, words
from plenish.web.first_steps import NEEDS_PLAN
from plenish.web.listing import Col, listing
from plenish.web.navigation import in_navigation
from plenish.web.rendering import redirect, render
from plenish.web.visit import CurrentPlanner
from workers.studies.cycle_counts import AccuracyBy

router = APIRouter()
in_navigation("Make", "Control charts", "/control", 80, needs=("control_charts",))
in_navigation("Analyse", "Counts", "/counts", 70)

Field = Annotated[str, Form()]
_FAILING = ("not_capable", "not_acceptable")


@router.get("/control")
def charts(request: Request, planner: CurrentPlanner) -> Response:
    columns: list[Col | str] = [
        Col("chart", link=lambda row: url("/control/chart", chart=row["chart"])),
        Col("description", wraps=True),
        Col("item", minor=True),
        Col("kind", minor=True),
        "status",
        Col("samples", minor=True),
        Col("open_signals", tone=lambda row: "bad" if row["open_signals"] else None),
        Col("cp", write=hundredths, minor=True),
        Col("cpk", write=hundredths),
        Col("rating", write=words, tone=lambda row: "warn" if row["rating"] in _FAILING else "good"),
    ]
    return render(request, "quality/charts.html", charts=listing(request, planner.control_charts(), columns))


@router.get("/control/chart")
def one_chart(request: Request, planner: CurrentPlanner, chart: str) -> Response:
    from plenish.charts.quality import capability_chart, control_chart

    result = planner.control_chart(chart)
    columns: list[Col | str] = [
        "sample",
        "date",
        Col("signal", wraps=True),
        Col("is_open", "Open", tone=lambda row: "bad" if row["is_open"] else None),
        Col("cause", wraps=True),
        Col("correction", wraps=True, minor=True),
    ]
    signals = result.points.dropna(subset=["signal", "cause"], how="all")[::-1]
    return render(
        request,
        "quality/chart.html",
        chart=result.summary,
        notes=result.notes,
        figure=control_chart(result) if len(result.points) else None,
        histogram=None if result.summary["cpk"] is None else capability_chart(result),
        signals=listing(request, signals, columns, size=10),
        event=uuid4().hex,
    )


@router.post("/control/measure")
def measure(planner: CurrentPlanner, event: Field, chart: Field, readings: Field, size: Field = "") -> Response:
    values = readings.split()
    given = {"value": values[0]} if len(values) == 1 else {"values": values}
    problem = _post(planner, event, {"type": "measurement", "chart": chart, "size": size, **given})
    return redirect(url("/control/chart", chart=chart), problem or "Added to the chart.", warning=bool(problem))


@router.post("/control/explain")
def explain(planner: CurrentPlanner, chart: Field, cause: Field, correction: Field = "") -> Response:
    samples = planner.record_cause(chart, cause, correction=correction)
    return redirect(url("/control/chart", chart=chart), f"Recorded for sample {', '.join(map(str, samples))}.")


@router.get("/counts", dependencies=NEEDS_PLAN)
def counts(
    request: Request, planner: CurrentPlanner, method: CountMethod | None = None, by: AccuracyBy = "month"
) -> Response:
    from plenish.charts.quality import accuracy_chart

    may_change = request.state.visitor.may_change
    today = result_of(request, planner, lambda: planner.cycle_counts(method=method, dry_run=not may_change))
    accuracy = planner.record_accuracy(by=by)
    tasks: list[Col | str] = [
        "location",
        "item",
        Col("description", minor=True),
        Col("abc", "Class", minor=True),
        Col("last_counted", minor=True),
        "counted",
        Col("difference", tone=lambda row: "warn" if row["difference"] else "good"),
    ]
    groups: list[Col | str] = [Col("group", "Class" if by == "abc" else by.capitalize()), "counts"]
    groups += [Col("accuracy", write=percent), *(Col(f"{n}_value", write=money) for n in ("gained", "lost", "net"))]
    return render(
        request,
        "quality/counts.html",
        method=today.method,
        tasks=listing(request, today.tasks, tasks),
        accuracy=accuracy,
        figure=accuracy_chart(accuracy) if accuracy.counts and by != "item" else None,
        groups=listing(request, accuracy.groups, groups, name="groups", size=15),
        event=uuid4().hex,
    )


@router.post("/counts")
def count(
    planner: CurrentPlanner, event: Field, item: Field, location: Field, quantity: Field, method: Field = ""
) -> Response:
    problem = _post(planner, event, {"type": "count", "item": item, "location": location, "quantity": quantity})
    notice = problem or f"Counted {shown(quantity)} of {item} at {location}."
    return redirect(url("/counts", method=method, run=1), notice, warning=bool(problem))


def _post(planner: CurrentPlanner, event: str, fields: dict[str, Any]) -> str | None:
    """Why the event was not applied, if so. Its id comes with the form, so sending that twice does no harm."""
    outcome = planner.post({"id": f"workbench-{event}", **fields}).events[0]
    if outcome.status == "rejected":
        planner.dismiss([f"workbench-{event}"])  # the person is told at once, so it need not wait to be mended
    return outcome.reason
