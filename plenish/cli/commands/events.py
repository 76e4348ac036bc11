"""post, trace, retry, dismiss and outbox."""

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from plenish.cli.app import AsJson, command, open_planner
from plenish.cli.output import counted, print_json, print_table, say, warn
from plenish.cli.reading import reads_files
from plenish.files.options import ReadOptions, Upload

if TYPE_CHECKING:
    from workers.actions.events import PostReport

_EVENTS_NAMED = 50
_OUTBOX_COLUMNS = ("position", "at", "topic", "code", "item", "location", "order", "date", "quantity")
Ids = Annotated[list[str] | None, typer.Argument(help="The events' ids.", show_default=False)]


@command("Data", "post events.jsonl")
@reads_files
def post(
    context: typer.Context,
    file: Annotated[Path, typer.Argument(help="JSON Lines or CSV; - for standard input.", allow_dash=True)],
    as_json: AsJson = False,
    *,
    reading: ReadOptions,
) -> None:
    """Apply orders, receipts, shipments and counts, and bring the plan up to date."""
    source = Upload("standard input", sys.stdin.buffer) if str(file) == "-" else file
    with open_planner(context) as planner:
        report = planner.post(source, **reading)
    _print_report(report, source.name, as_json)


@command("Data", "trace L-0412 --item MILK")
def trace(
    context: typer.Context,
    lot: str,
    item: Annotated[str | None, typer.Option(help="Only the lot of this item.")] = None,
    as_json: AsJson = False,
) -> None:
    """Show where a lot came from and went, through transfers and production."""
    with open_planner(context) as planner:
        found = planner.trace(lot, item=item)
    if as_json:
        print_json(found)
        return
    parts: dict[str, Sequence[object]] = {
        "Where it came from": found.came_from,
        "Where it went": found.went_to,
        "What is left": found.stock,
    }
    for title, rows in parts.items():
        cells: list[dict[str, object]] = list(map(vars, rows))
        if names := [name for name in (cells[0] if cells else ()) if any(row[name] for row in cells)]:
            print_table(names, ([row[name] for name in names] for row in cells), title)
            say()
    if not found.stock:
        say("Nothing of it is left in stock.")
    warn(found.notes)


@command("Operate", "retry e-1041")
def retry(context: typer.Context, ids: Ids = None, as_json: AsJson = False) -> None:
    """Try parked and rejected events again: all, or those named."""
    with open_planner(context) as planner:
        report = planner.retry(ids or None)
    _print_report(report, "", as_json)


@command("Operate", "dismiss e-1041")
def dismiss(
    context: typer.Context,
    ids: Ids = None,
    every: Annotated[bool, typer.Option("--all", help="Every parked and rejected event.")] = False,
    as_json: AsJson = False,
) -> None:
    """Give up parked or rejected events. They stay in the log."""
    if bool(ids) == every:
        raise typer.BadParameter("Name the events, or give --all.")
    with open_planner(context) as planner:
        dismissed = planner.dismiss(ids or None)
    if as_json:
        print_json(dismissed)
    else:
        say(f"{counted(len(dismissed), 'event')} dismissed.")


@command("Operate", "outbox --after 120 --json")
def outbox(
    context: typer.Context,
    after: Annotated[int, typer.Option(min=0, help="The cursor that the last call gave.")] = 0,
    limit: Annotated[int, typer.Option(min=1, help="At most this many entries.")] = 1000,
    as_json: AsJson = False,
) -> None:
    """Read what changed: orders released, exceptions raised and cleared."""
    with open_planner(context) as planner:
        page = planner.outbox(after, limit=limit)
    if as_json:
        print_json(page)
        return
    if page.entries:
        print_table(_OUTBOX_COLUMNS, ([entry[name] for name in _OUTBOX_COLUMNS] for entry in page.entries))
    say(f"{counted(len(page.entries), 'entry', 'entries')}. Read on with: plenish outbox --after {page.cursor}")


def _print_report(report: "PostReport", source: str, as_json: bool) -> None:
    warn(report.notes)
    explained = sorted((event for event in report.events if event.reason), key=lambda e: e.status != "rejected")
    for event in explained[:_EVENTS_NAMED]:
        place = f"{source}, row {event.row}: " if event.row else ""
        verdict = "is a duplicate" if event.status == "duplicate" else f"is {event.status}"
        print(f"{place}{f'event {event.id}' if event.id else 'it'} {verdict}: {event.reason}", file=sys.stderr)
    if len(explained) > _EVENTS_NAMED:
        warn([f"`plenish export events` has the reasons for {len(explained) - _EVENTS_NAMED:,} more."])
    if as_json:
        print_json(report)
    else:
        others = {"parked": report.parked, "stale": report.stale, "rejected": report.rejected}
        parts = [f"{counted(report.applied, 'event')} applied"]
        parts += [counted(report.duplicates, "duplicate")] * bool(report.duplicates)
        say(", ".join(parts + [f"{count:,} {name}" for name, count in others.items() if count]) + ".")
    if report.rejected:
        raise typer.Exit(1)
