"""plan, show and check."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from plenish.cli.app import AsJson, LocationFilter, command, open_planner
from plenish.cli.output import console, print_json, print_table, say, shown, warn
from plenish.cli.reading import AsTable, print_totals, reads_files
from plenish.cli.summary import next_steps, print_steps, print_summary
from plenish.files.options import ReadOptions

if TYPE_CHECKING:
    import pandas as pd

_RECORD_COLUMNS = {
    "sales_orders": "sales",
    "dependent_demand": "dependent",
    "forecast": "forecast",
    "as_substitute": "as substitute",
    "expired": "expires",
    "scheduled_receipts": "on order",
    "unblocked": "unblocked",
    "outputs": "as output",
    "from_substitutes": "substituted",
    "passed_on": "passed on",
    "planned_receipts": "planned in",
    "projected_stock": "stock",
    "planned_releases": "release",
}


@command("Plan", "plan tables/ --out plan.xlsx")
@reads_files
def plan(
    context: typer.Context,
    paths: Annotated[list[Path] | None, typer.Argument(help="Folders or files to import first.")] = None,
    out: Annotated[Path | None, typer.Option(help="Write the results to this folder or .xlsx file.")] = None,
    full: Annotated[bool, typer.Option("--full", help="Recompute and rewrite everything.")] = False,
    finite: Annotated[bool, typer.Option("--finite", help="Fit the plan to the hours of resources.")] = False,
    improve: Annotated[
        float | None,
        typer.Option(metavar="SECONDS", help="With --finite: search so long for a plan that is less late."),
    ] = None,
    table: AsTable = None,
    as_json: AsJson = False,
    *,
    reading: ReadOptions,
) -> None:
    """Forecast, set stock levels and plan what to buy, make and move."""
    with open_planner(context) as planner:
        summary = planner.plan(*paths or (), full=full, finite=finite, improve=improve, table=table, **reading)
        if out:
            planner.write_results(out)
    warn(summary.warnings)
    if as_json:
        print_json(summary)
        return
    print_totals(summary.imported)
    print_summary(summary)
    if found := summary.improvement:
        rows = [
            ["priority rule", found.weighted_days_before, found.late_lines_before, found.longest_wait_before],
            ["this plan", found.weighted_days_after, found.late_lines_after, found.longest_wait_after],
        ]
        say()
        print_table(
            ["", "weighted days late", "late sales lines", "longest wait"], rows, "Search for a better sequence"
        )
    print_steps(next_steps(summary) | ({} if out else {"plan --out plan.xlsx": "every line, as a workbook"}))
    if out:
        say(f"\nWritten to {out}.")


@command("Plan", "show CITY-BIKE --by month")
def show(
    context: typer.Context,
    item: str,
    location: LocationFilter = None,
    by: Annotated[Literal["day", "week", "month"], typer.Option(help="The bucket.")] = "week",
    as_json: AsJson = False,
) -> None:
    """Show an item's demand, supply and stock over time."""
    with open_planner(context) as planner:
        record = planner.show(item, location=location, by=by)
    if as_json:
        print_json(record)
        return
    flows = [name for name in _RECORD_COLUMNS if name != "projected_stock"]
    for place, buckets in record.groupby("location"):
        first, active = buckets.iloc[0], buckets[buckets[flows].any(axis=1)]
        title = f"{item} at {place}: {shown(first.opening_stock)} on hand, safety stock {shown(first.safety_stock)}"
        if active.empty:
            say(f"{title}; no demand or supply within the horizon", "bold")
        else:
            _print_record(active, by, title)
        say()


def _print_record(buckets: "pd.DataFrame", by: str, title: str) -> None:
    """To fit the terminal, empty columns are left out, and then decimals."""
    names = [name for name in _RECORD_COLUMNS if name == "projected_stock" or buckets[name].any()]
    headers = [by, *(_RECORD_COLUMNS[name] for name in names)]
    for decimals in (6, 2, 0):
        rows = [
            [
                row["start"],
                *(round(row[name], decimals) if row[name] or name == "projected_stock" else None for name in names),
            ]
            for row in buckets.to_dict("records")
        ]
        if (
            sum(max(len(shown(cell)) for cell in column) + 2 for column in zip(headers, *rows, strict=True))
            <= console().width + 2
        ):
            break
    print_table(headers, rows, title if decimals == 6 else f"{title} (rounded to fit)")


@command("Operate", "check")
def check(context: typer.Context, as_json: AsJson = False) -> None:
    """Audit the ledger and the plan; exit 1 if anything is broken."""
    with open_planner(context) as planner:
        audit = planner.check()
    if as_json:
        print_json(audit)
    else:
        warn(audit.skipped)
        for line in audit.findings or [f"ok: {invariant}" for invariant in audit.checked]:
            say(line)
    if audit.findings:
        raise typer.Exit(1)
