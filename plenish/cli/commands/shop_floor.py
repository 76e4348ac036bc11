"""shop dispatch, balance, sequence, kanban, savings and postponement."""

from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from plenish.cli.app import AsJson, ItemFilter, LocationFilter, app, open_planner
from plenish.cli.next_step import Preview, apply_option, print_step
from plenish.cli.options import SOLVER_SECONDS, ChartFile, TimeLimit, date_option
from plenish.cli.output import counted, print_frame, print_json, say, warn

if TYPE_CHECKING:
    import pandas as pd

shop = typer.Typer(
    no_args_is_help=True,
    help="Run the shop floor: dispatch lists, assembly lines, kanban and lean savings.",
    epilog="Example: plenish shop dispatch --chart gantt.html",
)
app.add_typer(shop, name="shop", rich_help_panel="Make")

Line = Annotated[str | None, typer.Argument(help="The assembly line, if there are several.")]
_MOST_SKUS = 25


@shop.command(epilog="Example: plenish shop dispatch WELDING --rule optimal --chart gantt.html")
def dispatch(
    context: typer.Context,
    resource: Annotated[str | None, typer.Argument(help="Show only this resource.")] = None,
    rule: Annotated[
        Literal["FCFS", "SPT", "EDD", "CR", "optimal"],
        typer.Option(case_sensitive=False, help="First come, shortest, earliest due, critical ratio, or a search."),
    ] = "EDD",
    objective: Annotated[
        Literal["total_tardiness", "max_tardiness", "tardy_jobs", "makespan"],
        typer.Option(help="What the rule optimal minimises."),
    ] = "total_tardiness",
    days: Annotated[int, typer.Option(min=1, help="Take the orders that start within this many days.")] = 28,
    time_limit: TimeLimit = SOLVER_SECONDS,
    chart: ChartFile = None,
    apply: Annotated[bool, apply_option("Make the orders firm, with the starts of this sequence.")] = False,
    preview: Preview = False,
    as_json: AsJson = False,
) -> None:
    """What each resource does next, and how the dispatching rules compare."""
    with open_planner(context) as planner:
        result = planner.dispatch_list(
            resource, rule=rule, objective=objective, days=days, time_limit=time_limit, apply=apply, preview=preview
        )
    if _delivered(result, "gantt_chart", chart, as_json):
        return
    if result.operations.empty:
        say(f"No production order that starts within {counted(days, 'day')} has a step on {resource or 'a resource'}.")
        return
    for name, steps in result.operations.groupby("resource"):
        _print(steps.drop(columns=["resource", "location", "start_day", "end_day"]), f"{name}")
        say()
    _print(result.rules.dropna(axis=1, how="all"), "The same orders under each rule, in working days")
    if result.status == "time_limit":
        say(f"The search stopped at its time limit. No schedule has a {objective.replace('_', ' ')} below the bound.")
    print_step(result.change, "hold the orders to this sequence")


@shop.command(epilog="Example: plenish shop balance FINAL --operators 4 --apply")
def balance(
    context: typer.Context,
    line: Line = None,
    operators: Annotated[int | None, typer.Option(min=1, help="Find the shortest cycle for this crew.")] = None,
    cycle_time: Annotated[float | None, typer.Option(help="Find the fewest stations for these minutes.")] = None,
    days: Annotated[int, typer.Option(min=1, help="Take the plan's mix and rate over this many days.")] = 28,
    apply: Annotated[bool, typer.Option("--apply", help="Store each element's station.")] = False,
    time_limit: TimeLimit = SOLVER_SECONDS,
    chart: ChartFile = None,
    as_json: AsJson = False,
) -> None:
    """Divide a line's work among the fewest stations that reach its rate."""
    with open_planner(context) as planner:
        result = planner.line_balance(
            line, operators=operators, cycle_time=cycle_time, days=days, apply=apply, time_limit=time_limit
        )
    if _delivered(result, "balance_chart", chart, as_json):
        return
    _print(result.stations, f"{result.line}: {counted(len(result.stations), 'station')}, in minutes")
    say(f"\nA unit every {result.cycle_time:,.2f} minutes is {result.output_per_day:,.1f} a day.", "bold")
    say(f"The stations are busy {result.efficiency:.1%} of the time.")
    if result.units_per_day:
        say(f"That {'meets' if result.meets_schedule else 'misses'} the rate of {result.units_per_day:,.1f} a day.")
    if result.current_cycle_time:
        say(f"The stations stored before take {result.current_cycle_time:,.2f} minutes a unit.")
    if result.status != "optimal":
        fewest = f"{result.fewest_stations} stations and " if result.fewest_stations else ""
        say(f"The search stopped at its time limit. It proved at least {fewest}{result.shortest_cycle_time:g} minutes.")
    say("The stations are stored in work_elements." if result.applied else "Add --apply to store these stations.")


@shop.command(epilog="Example: plenish shop sequence CUSTOM --parts")
def sequence(
    context: typer.Context,
    line: Line = None,
    day: Annotated[datetime | None, date_option("Default: the next day with work.")] = None,
    parts: Annotated[bool, typer.Option("--parts", help="List the parts of each job too.")] = False,
    chart: ChartFile = None,
    as_json: AsJson = False,
) -> None:
    """The order in which a day's units go onto a line, and what each station needs."""
    with open_planner(context) as planner:
        result = planner.line_sequence(line, day=day.date() if day else None)
    if _delivered(result, "sequence_chart", chart, as_json):
        return
    if result.jobs.empty:
        say(f"{result.line} has nothing to build on {result.day}.")
        return
    _print(result.jobs.dropna(axis=1, how="all"), f"{result.line} on {result.day}")
    for frame, title, wanted in ((result.parts, "Parts of each job", parts), (result.picks, "Pick list", True)):
        if wanted and len(frame):
            say()
            _print(frame, title, decimals=6)


@shop.command(epilog="Example: plenish shop kanban --days 28 --apply")
def kanban(
    context: typer.Context,
    days: Annotated[int, typer.Option(min=1, help="Take the plan's usage over this many days.")] = 56,
    item: ItemFilter = None,
    location: LocationFilter = None,
    apply: Annotated[bool, apply_option("Store the cards, and order by them.")] = False,
    preview: Preview = False,
    as_json: AsJson = False,
) -> None:
    """The cards and the batch size of each kanban loop."""
    with open_planner(context) as planner:
        result = planner.kanban_plan(days=days, item=item, location=location, apply=apply, preview=preview)
    if _delivered(result, "", None, as_json):
        return
    if result.loops.empty:
        say("There are no kanban loops to size. Import the table kanban_loops.")
        return
    _print(result.loops, "Kanban loops")
    print_step(result.change, "store these cards and order by them")


@shop.command(epilog="Example: plenish shop savings --setup-ratio 0.25 --lead-time-ratio 1")
def savings(
    context: typer.Context,
    setup_ratio: Annotated[float, typer.Option(help="New setup time over the present one.")] = 0.5,
    lead_time_ratio: Annotated[float, typer.Option(help="New lead time over the present one.")] = 0.5,
    item: ItemFilter = None,
    location: LocationFilter = None,
    chart: ChartFile = None,
    as_json: AsJson = False,
) -> None:
    """What shorter setups and lead times would save, the best SKUs first."""
    with open_planner(context) as planner:
        result = planner.lean_savings(
            setup_ratio=setup_ratio, lead_time_ratio=lead_time_ratio, item=item, location=location
        )
    if _delivered(result, "savings_chart", chart, as_json):
        return
    title = f"Setups at {setup_ratio:.0%} and lead times at {lead_time_ratio:.0%}"
    _print(result.skus.head(_MOST_SKUS).drop(columns=["yearly_usage", "setup_cost"]), title, decimals=0)
    if len(result.skus) > _MOST_SKUS:
        say(f"--json lists all {len(result.skus):,} SKUs.")
    say(f"\nSetups would save {result.setup_saving:,.2f} a year and lead times {result.lead_time_saving:,.2f}.")
    say(f"Stock would fall by {result.stock_released:,.2f} at cost.")


@shop.command(epilog="Example: plenish shop postponement --item CITY-BIKE")
def postponement(
    context: typer.Context,
    service_level: Annotated[float, typer.Option(help="The chance of no stock-out in a lead time.")] = 0.95,
    item: ItemFilter = None,
    location: LocationFilter = None,
    chart: ChartFile = None,
    as_json: AsJson = False,
) -> None:
    """The safety stock that fitting options late would save."""
    with open_planner(context) as planner:
        result = planner.postponement(service_level=service_level, item=item, location=location)
    if _delivered(result, "postponement_chart", chart, as_json):
        return
    if result.products.empty:
        say("No product has options. Import the table product_options.")
        return
    _print(result.products, "Safety stock at cost", decimals=0)
    if len(built_in := result.options[~result.options["postponed"]]):
        say()
        _print(built_in.drop(columns="postponed"), "Base units to build in an average month")


def _delivered(result: Any, drawing: str, chart: Path | None, as_json: bool) -> bool:
    """Writes the chart and the notes. True if the result was printed too, as JSON."""
    if chart:
        from plenish.charts import shop_floor, write_chart

        write_chart(getattr(shop_floor, drawing)(result), chart)
    warn(result.notes)
    if as_json:
        print_json(result)
    return as_json


def _print(frame: "pd.DataFrame", title: str, decimals: int = 2) -> None:
    print_frame(frame.round(dict.fromkeys(frame.select_dtypes(float), decimals)), title)
