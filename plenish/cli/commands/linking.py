"""sync and push."""

from pathlib import Path
from typing import Annotated

import typer

from plenish.cli.app import AsJson, command, open_planner
from plenish.cli.output import print_json, print_table, say, warn

LinkFile = Annotated[Path, typer.Argument(envvar="PLENISH_SYNC", help="The TOML file that describes the link.")]


@command("Data", "sync erp.toml --dry-run")
def sync(
    context: typer.Context,
    file: LinkFile,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Say what would change, and change nothing.")] = False,
    full: Annotated[bool, typer.Option("--full", help="Fetch every row, also where a query tells changes.")] = False,
    accept_loss: Annotated[bool, typer.Option("--accept-loss", help="Let a table lose most of its rows.")] = False,
    as_json: AsJson = False,
) -> None:
    """Read tables straight from another system's database, all or nothing."""
    with open_planner(context) as planner:
        report = planner.sync(file, full=full, accept_loss=accept_loss, dry_run=dry_run)
    warn(report.notes)
    if as_json:
        print_json(report)
        return
    print_table(
        ["table", "rows in the source", "fetched", "added", "changed", "removed"],
        ([each.table, each.rows, each.fetched, each.added, each.changed, each.removed] for each in report.tables),
        "No faults; nothing was changed" if dry_run else "Synced",
    )
    for table, count in report.created.items():
        say(f"New {table}, first met in other tables: {count:,}")


@command("Data", "push erp.toml")
def push(
    context: typer.Context,
    file: LinkFile,
    to: Annotated[str | None, typer.Option(metavar="NAME", help="Only this destination.")] = None,
    after: Annotated[
        int | None,
        typer.Option(min=0, help="The outbox position at which a new destination begins. With --to, moves that one."),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Send the outbox to a URL, and released orders to a folder."""
    with open_planner(context) as planner:
        report = planner.push(file, to=to, after=after)
    warn(report.notes)
    if as_json:
        print_json(report)
    elif report.destinations:
        rows = ([each.destination, each.entries, each.position] for each in report.destinations)
        print_table(["destination", "entries sent", "outbox position"], rows, "Pushed")
