"""control charts, show and explain; count list and accuracy."""

from typing import Annotated, Literal

import typer

from plenish.cli.app import AsJson, LocationFilter, app, open_planner
from plenish.cli.options import ChartFile, Since
from plenish.cli.output import counted, print_frame, print_json, say, warn

control = typer.Typer(
    no_args_is_help=True, help="Control charts and process capability.", epilog="Example: plenish control charts"
)
count = typer.Typer(
    no_args_is_help=True,
    help="Today's cycle counts, and the accuracy of the records.",
    epilog="Example: plenish count list",
)
app.add_typer(control, name="control", rich_help_panel="Make")
app.add_typer(count, name="count", rich_help_panel="Act")

ChartCode = Annotated[str, typer.Argument(metavar="CHART", help="The chart's code in control_charts.")]


@control.command(epilog="Example: plenish control charts")
def charts(context: typer.Context, as_json: AsJson = False) -> None:
    """Every chart's status, capability and open signals."""
    with open_planner(context) as planner:
        found = planner.control_charts()
    if as_json:
        print_json(found)
    elif len(found):
        columns = ["chart", "description", "kind", "status", "samples", "open_signals", "cp", "cpk", "rating"]
        print_frame(found[columns].round(2))
    else:
        say("There are no charts. Import the table control_charts, then post measurement events.")


@control.command(epilog="Example: plenish control show FRAME-ALIGN --chart frames.html")
def show(
    context: typer.Context,
    code: ChartCode,
    last: Annotated[int, typer.Option(min=1, help="List this many of the latest samples, and every open signal.")] = 15,
    chart: ChartFile = None,
    as_json: AsJson = False,
) -> None:
    """One chart's limits, capability and samples."""
    with open_planner(context) as planner:
        result = planner.control_chart(code)
    warn(result.notes)
    if chart:
        from plenish.charts import write_chart
        from plenish.charts.quality import control_chart

        write_chart(control_chart(result), chart)
    if as_json:
        print_json(result)
        return
    summary, points = result.summary, result.points
    say(f"{code}: {summary['kind']} chart, {counted(len(points), 'sample')}, {summary['status']}", "bold")
    if summary["center"] is not None:
        say("Center {center:.6g}, limits {lcl:.6g} to {ucl:.6g}.".format(**summary))
    if summary["cpk"] is not None:
        cp = "" if summary["cp"] is None else f"Cp {summary['cp']:.2f}, "
        outside = f"{1e6 * summary['fraction_outside']:,.0f} pieces in a million outside the specification"
        say(f"{cp}Cpk {summary['cpk']:.2f}: {summary['rating'].replace('_', ' ')}, with {outside}.")
    if len(listed := points[(points.index >= len(points) - last) | points["is_open"]]):
        say()
        print_frame(listed[["sample", "date", "value", "spread", "signal", "cause"]].dropna(axis=1, how="all"))
    if summary["open_signals"]:
        say(f"\n{counted(summary['open_signals'], 'open signal')}. Next: plenish control explain {code} CAUSE")


@control.command(epilog='Example: plenish control explain FRAME-ALIGN "Loose clamp" --correction "Tightened"')
def explain(
    context: typer.Context,
    code: ChartCode,
    cause: Annotated[str, typer.Argument(help="What was found.")],
    sample: Annotated[int | None, typer.Option(help="Only this sample.", show_default="every open signal")] = None,
    correction: Annotated[str | None, typer.Option(help="What was done about it.")] = None,
    as_json: AsJson = False,
) -> None:
    """Record why a chart signalled, which clears its exceptions."""
    with open_planner(context) as planner:
        samples = planner.record_cause(code, cause, sample=sample, correction=correction)
    if as_json:
        print_json({"chart": code, "samples": samples})
    else:
        say(f"Recorded for {counted(len(samples), 'sample')}: {', '.join(map(str, samples))}.")


@count.command("list", epilog="Example: plenish count list --location PLANT --method pareto --per-day 5")
def count_list(
    context: typer.Context,
    location: LocationFilter = None,
    method: Annotated[
        Literal["abc", "pareto", "random", "random_pass"] | None,
        typer.Option(help="How to choose.", show_default="the setting count_method"),
    ] = None,
    per_day: Annotated[
        int | None, typer.Option(min=1, help="SKUs at each location.", show_default="the setting counts_per_day")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """The SKUs to count today. The list is the same all day."""
    with open_planner(context) as planner:
        counts = planner.cycle_counts(location=location, method=method, per_day=per_day)
    if as_json:
        print_json(counts)
    elif len(counts.tasks):
        print_frame(counts.tasks.dropna(axis=1, how="all"), f"To count on {counts.date}, by {counts.method}")
        say("\nPost what you find as count events.")
    else:
        say(f"Nothing is due for counting on {counts.date}.")


@count.command(epilog="Example: plenish count accuracy --by location")
def accuracy(
    context: typer.Context,
    by: Annotated[Literal["month", "location", "abc", "item"], typer.Option(help="How to group.")] = "month",
    since: Since = None,
    location: LocationFilter = None,
    chart: ChartFile = None,
    as_json: AsJson = False,
) -> None:
    """How often the counts agreed with the records, and the value of the differences."""
    with open_planner(context) as planner:
        result = planner.record_accuracy(by=by, since=since, location=location)
    if chart:
        from plenish.charts import write_chart
        from plenish.charts.quality import accuracy_chart

        write_chart(accuracy_chart(result), chart)
    if as_json:
        print_json(result)
    elif result.counts:
        groups = result.groups.rename(columns={"group": by})
        print_frame(groups.assign(accuracy=groups["accuracy"].map("{:.1%}".format)))
        within = f"to within {100 * result.tolerance:g}%" if result.tolerance else "exactly"
        say(f"\n{result.accuracy:.1%} of {counted(result.counts, 'count')} since {result.since} agreed {within}.")
    else:
        say(f"Nothing has been counted since {result.since}. Post count events, or import past_counts.")
