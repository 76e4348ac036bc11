"""mps, capacity, level and flow."""

from typing import TYPE_CHECKING, Annotated, Literal

import typer

from plenish.cli.app import AsJson, LocationFilter, command, open_planner
from plenish.cli.next_step import Preview, apply_option, print_step
from plenish.cli.options import SOLVER_SECONDS, TimeLimit
from plenish.cli.output import print_json, print_table, say, warn

if TYPE_CHECKING:
    import pandas as pd

AnyResource = Annotated[str | None, typer.Argument(help="Only this resource.")]
Periods = Annotated[int, typer.Option(min=1, help="How many to show; --json gives all.")]

_SCHEDULE = {
    "week": "week",
    "zone": "zone",
    "forecast": "forecast",
    "booked": "booked",
    "fixed": "firm",
    "planned": "planned",
    "projected_stock": "stock",
    "atp": "ATP",
    "cumulative_atp": "cum. ATP",
}
_FLOW = {
    "week": "week",
    "planned_input": "due in",
    "actual_input": "came in",
    "input_deviation": "ahead",
    "planned_output": "due out",
    "actual_output": "went out",
    "output_deviation": "ahead",
    "queue": "queue",
}
_NO_RESOURCES = "There are no resources. Import the tables resources and routings."


@command("Make", "mps CITY-BIKE")
def mps(
    context: typer.Context,
    item: Annotated[str | None, typer.Argument(help="Only this item.")] = None,
    location: LocationFilter = None,
    weeks: Periods = 13,
    as_json: AsJson = False,
) -> None:
    """Show the weekly master schedule and what is available to promise."""
    with open_planner(context) as planner:
        schedule = planner.table("master_schedule", item=item, location=location)
    if as_json:
        print_json(schedule)
        return
    if schedule.empty:
        say("No such SKU is on the master schedule. The policy mps puts one there.")
    shown = schedule.assign(fixed=schedule.released + schedule.firm, booked=schedule.booked + schedule.dependent)
    for (code, place), rows in shown.groupby(["item", "location"]):
        _print_columns(rows.head(weeks), _SCHEDULE, f"{code} at {place}")


@command("Make", "capacity WELDING --by day")
def capacity(
    context: typer.Context,
    resource: AnyResource = None,
    by: Annotated[Literal["day", "week", "month"], typer.Option(help="The bucket.")] = "week",
    periods: Periods = 13,
    as_json: AsJson = False,
) -> None:
    """Show the load of each resource against its hours."""
    with open_planner(context) as planner:
        load = planner.capacity(resource, by=by)
    if as_json:
        print_json(load)
        return
    if load.empty:
        say(_NO_RESOURCES)
    headers = {"start": by, "capacity": "hours", "load": "load", "rough_cut": "rough cut", "variance": "spare"}
    headers |= {"cumulative_variance": "to date", "used": "used"}
    for (code, place), rows in load[(load.capacity > 0) | (load.load > 0)].groupby(["resource", "location"]):
        used = [
            _gauge(share, spare < 0) for share, spare in zip(rows.utilization.fillna(0), rows.variance, strict=True)
        ]
        title = f"{code} at {place}: overloaded in {(rows.variance < 0).sum()} of {len(rows)} {by}s"
        _print_columns(rows.assign(used=used).head(periods), headers, title, decimals=1)


@command("Make", "level ASSEMBLY --weeks 8")
def level(
    context: typer.Context,
    resource: str,
    weeks: Annotated[int, typer.Option(help="How far ahead.")] = 13,
    hours: Annotated[float | None, typer.Option(help="Run hours a day.", show_default="just enough")] = None,
    least_cost: Annotated[
        bool, typer.Option("--least-cost", help="Instead, the cheapest lots that fit its hours.")
    ] = False,
    time_limit: TimeLimit = SOLVER_SECONDS,
    apply: Annotated[bool, apply_option("Store the quantities as firm orders.")] = False,
    preview: Preview = False,
    as_json: AsJson = False,
) -> None:
    """Suggest weekly quantities that load a resource evenly, or that cost the least."""
    with open_planner(context) as planner:
        plan = planner.level_plan(
            resource,
            weeks=weeks,
            hours=hours,
            least_cost=least_cost,
            time_limit=time_limit,
            apply=apply,
            preview=preview,
        )
    warn(plan.notes)
    if as_json:
        print_json(plan if plan.change else plan.weeks)
        return
    headers = {"week": "week", "item": "item", "required": "required", "planned": "planned now", "quantity": "levelled"}
    headers |= {"quantity": "lot"} if least_cost else {}
    title = f"{resource}, {'in the cheapest lots' if least_cost else 'evenly loaded'}"
    _print_columns(plan.weeks, headers | {"hours": "hours", "stock": "stock"}, title, decimals=3)
    print_step(plan.change, "keep these quantities as firm orders")


@command("Make", "flow WELDING")
def flow(
    context: typer.Context,
    resource: AnyResource = None,
    weeks: Annotated[int, typer.Option(help="How far back.")] = 8,
    as_json: AsJson = False,
) -> None:
    """Input/output control: scheduled and actual hours through each resource."""
    with open_planner(context) as planner:
        flows = planner.input_output(resource, weeks=weeks)
    if as_json:
        print_json(flows)
        return
    if flows.empty:
        say(_NO_RESOURCES)
    for code, rows in flows.groupby("resource"):
        _print_columns(rows, _FLOW, f"{code}, in hours", decimals=1)


def _gauge(share: float, overloaded: bool) -> str:
    return f"{share:5.0%} {'█' * min(round(10 * share), 10)}{'!' if overloaded else ''}"


def _print_columns(frame: "pd.DataFrame", headers: dict[str, str], title: str, decimals: int = 6) -> None:
    rows = frame[list(headers)].round(dict.fromkeys(frame.select_dtypes("number"), decimals)).to_dict("records")
    print_table(list(headers.values()), (row.values() for row in rows), title)
    say()
