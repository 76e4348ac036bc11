"""init, import, export and quality."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from plenish.cli.app import AsJson, ItemFilter, LocationFilter, command, open_planner
from plenish.cli.output import print_json, print_table, say, warn
from plenish.cli.reading import AsTable, print_totals, reads_files
from plenish.files.options import ReadOptions

_EXAMPLES = 5


@command("Start", "init tables/")
def init(
    path: Annotated[Path, typer.Argument(help="A folder for CSV files, or a workbook ending in .xlsx.")],
    as_json: AsJson = False,
) -> None:
    """Write empty input tables, with a guide to every column."""
    from plenish.files.templates import write_templates

    write_templates(path)
    if as_json:
        print_json({"written": str(path)})
    else:
        say(f"Wrote the empty tables to {path}; `guide` explains each column. History and stock are enough to start.")
        say(f"Then run: plenish plan {path}")


@command("Data", "import tables/ --dry-run", name="import")
@reads_files
def import_(
    context: typer.Context,
    paths: Annotated[list[Path], typer.Argument(help="Folders, CSV files or workbooks.")],
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Check everything and change nothing.")] = False,
    replace: Annotated[bool, typer.Option("--replace", help="Make each given table the whole truth.")] = False,
    table: AsTable = None,
    as_json: AsJson = False,
    *,
    reading: ReadOptions,
) -> None:
    """Load tables, all or nothing."""
    with open_planner(context) as planner:
        report = planner.load(*paths, replace=replace, dry_run=dry_run, table=table, **reading)
    warn(report.notes)
    if as_json:
        print_json(report)
        return
    print_totals(report.totals)
    rows = ([name, report.rows.get(name), report.created.get(name)] for name in {**report.rows, **report.created})
    print_table(
        ["table", "rows", "created from other tables"],
        rows,
        "No faults; nothing was changed" if dry_run else "Imported",
    )


@command("Data", "export planned_orders --item CITY-BIKE")
def export(
    context: typer.Context,
    table: Annotated[str | None, typer.Argument(help="An input or result table, such as planned_orders.")] = None,
    out: Annotated[Path | None, typer.Option(help="Write this .csv or .xlsx file.")] = None,
    inputs: Annotated[
        bool, typer.Option("--inputs", help="Write every input table to the folder or .xlsx file of --out.")
    ] = False,
    item: ItemFilter = None,
    location: LocationFilter = None,
    as_json: AsJson = False,
) -> None:
    """Print any table as CSV, or write all the input tables."""
    if inputs:
        if not out or table or item or location:
            raise typer.BadParameter("it needs --out, and takes no table, item or location.", param_hint="--inputs")
        _export_inputs(context, out, as_json)
        return
    if not table:
        raise typer.BadParameter("name a table, such as planned_orders, or give --inputs.", param_hint="TABLE")
    with open_planner(context) as planner:
        if as_json and not out:
            print_json(planner.records(table, item=item, location=location))
        else:
            planner.export(table, out or sys.stdout, item=item, location=location)


def _export_inputs(context: typer.Context, out: Path, as_json: bool) -> None:
    with open_planner(context) as planner:
        rows = planner.export_inputs(out)
    if as_json:
        print_json({"written": str(out), "rows": rows})
    else:
        print_table(["table", "rows"], rows.items(), f"Written to {out}")


@command("Data", "quality --out quality.xlsx")
def quality(
    context: typer.Context,
    out: Annotated[Path | None, typer.Option(help="Write every finding to this .csv or .xlsx file.")] = None,
    as_json: AsJson = False,
) -> None:
    """Find gaps and unlikely values in the data, and what each does to the plan."""
    with open_planner(context) as planner:
        findings = planner.quality()
        if out:
            planner.write_quality(out)
    if as_json:
        print_json(findings)
        return
    for check, rows in findings.fillna("").groupby("check", sort=False):
        say(f"{check.replace('_', ' ').capitalize()}: {len(rows):,}", "bold")
        for row in rows.head(_EXAMPLES).itertuples():
            say(f"  {row.item}{row.location and f' at {row.location}'}: {row.found}")
        if len(rows) > _EXAMPLES:
            say(f"  and {len(rows) - _EXAMPLES:,} more")
        say(f"  Effect: {rows.effect.iloc[0]}.\n  To mend: {rows.mend.iloc[0]}.\n")
    if findings.empty:
        say("No gaps or unlikely values were found.")
    else:
        say(f"Written to {out}." if out else "For every line: plenish quality --out quality.xlsx")
