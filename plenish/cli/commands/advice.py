"""accept and snooze."""

from datetime import datetime
from typing import Annotated, Any

import typer

from plenish.cli.app import AsJson, ItemFilter, LocationFilter, command, open_planner
from plenish.cli.options import date_option
from plenish.cli.output import Money, counted, print_json, print_table, rows_of, say, shown

OrderFilter = Annotated[str | None, typer.Option("--order", help="Only the messages about this order.")]
LineFilter = Annotated[str | None, typer.Option("--line", help="Only those about this line of the order.")]
_LINES_SHOWN = 200


@command("Act", "accept --code defer --vendor TUBES --dry-run")
def accept(
    context: typer.Context,
    code: Annotated[
        list[str] | None, typer.Option(help="Only expedite, defer, reduce or cancel. Repeat it for several.")
    ] = None,
    item: ItemFilter = None,
    location: LocationFilter = None,
    vendor: Annotated[str | None, typer.Option(help="Only purchases from this vendor.")] = None,
    order: OrderFilter = None,
    line: LineFilter = None,
    min_value: Annotated[str | None, typer.Option(metavar="NUMBER", help="Only messages worth at least this.")] = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Show what would be done, and change nothing.")] = False,
    as_json: AsJson = False,
) -> None:
    """Move, reduce and cancel open orders as the plan advises."""
    chosen: dict[str, Any] = {"code": code or None, "item": item, "location": location, "order": order, "line": line}
    with open_planner(context) as planner:
        report = planner.accept(**chosen, vendor=vendor, min_value=min_value, dry_run=dry_run)
    if as_json:
        print_json(report)
    elif not report.changes:
        say("The plan advises no such change.")
    else:
        rows = (
            [
                ", ".join(c.codes),
                c.order,
                c.line,
                c.item,
                c.location,
                _change(c.was_quantity, c.quantity),
                _change(c.was_due, c.due),
                c.value and Money(c.value),
            ]
            for c in report.changes[:_LINES_SHOWN]
        )
        title = f"{'Would change' if dry_run else 'Changed'} {counted(len(report.changes), 'order line')}"
        print_table(["", "order", "line", "item", "location", "quantity", "due", "value"], rows, title)
        if len(report.changes) > _LINES_SHOWN:
            say(f"These are the {_LINES_SHOWN} of the highest value; --json has all.")


@command("Act", "snooze overdue --order PO-2208 --until 2027-03-15 --note 'The vendor is moving'")
def snooze(
    context: typer.Context,
    code: Annotated[str, typer.Argument(help="The exception's code, such as shortage.")],
    item: ItemFilter = None,
    location: LocationFilter = None,
    order: OrderFilter = None,
    line: LineFilter = None,
    until: Annotated[datetime | None, date_option("The day on which it shows again.", default="in 30 days")] = None,
    note: Annotated[str | None, typer.Option(help="Why, for whoever reads the table snoozes.")] = None,
    undo: Annotated[bool, typer.Option("--undo", help="Show it again now.")] = False,
    as_json: AsJson = False,
) -> None:
    """Hide an exception until a day, or until it gets clearly worse."""
    chosen: dict[str, Any] = {"code": code, "item": item, "location": location, "order": order, "line": line}
    with open_planner(context) as planner:
        snoozed = rows_of(planner.snooze(**chosen, until=until.date() if until else None, note=note, undo=undo))
    if as_json:
        print_json(snoozed)
    elif undo:
        say(f"No longer snoozed: {counted(len(snoozed), 'message')}.")
    else:
        day = str(snoozed[0]["until"])[:10]
        say(f"Snoozed {counted(len(snoozed), 'message')} until {day}, unless things get worse.")


def _change(was: object, now: object) -> str:
    return shown(now) if was == now else f"{shown(was)} → {shown(now)}"
