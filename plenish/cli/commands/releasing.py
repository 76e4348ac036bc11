"""release and firm."""

from datetime import datetime
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from plenish.cli.app import AsJson, ItemFilter, LocationFilter, command, open_planner
from plenish.cli.options import date_option
from plenish.cli.output import Money, counted, print_json, print_table, rows_of, say, shown, warn

if TYPE_CHECKING:
    import pandas as pd

    from plenish.planner.releasing import ReleaseReport

_LINES_SHOWN, _NOTES_SHOWN = 200, 20

References = Annotated[list[str] | None, typer.Argument(help="Only these lines, as --dry-run lists them.")]
FromFilter = Annotated[str | None, typer.Option("--from", help="Only moves that leave this location.")]
VendorFilter = Annotated[str | None, typer.Option("--vendor", help="Only purchases from this vendor.")]
KindFilter = Annotated[
    Literal["purchase", "production", "transfer", "allocation", "share"] | None, typer.Option(help="Only this kind.")
]
OriginFilter = Annotated[
    Literal["planned", "firm", "proposal"] | None, typer.Option(help="Only planned orders, firm orders or proposals.")
]
OrderFilter = Annotated[str | None, typer.Option("--order", help="Only this firm order, whatever its date.")]
Through = Annotated[datetime | None, date_option("All that is due for release by this day.", default="today")]
DryRun = Annotated[bool, typer.Option("--dry-run", help="Show what would be done, and change nothing.")]


@command("Act", "release --kind purchase --dry-run")
def release(
    context: typer.Context,
    references: References = None,
    item: ItemFilter = None,
    location: LocationFilter = None,
    from_location: FromFilter = None,
    vendor: VendorFilter = None,
    kind: KindFilter = None,
    origin: OriginFilter = None,
    order: OrderFilter = None,
    through: Through = None,
    allow_short: Annotated[
        bool, typer.Option("--allow-short", help="Also release transfers whose source lacks the stock.")
    ] = False,
    dry_run: DryRun = False,
    as_json: AsJson = False,
) -> None:
    """Turn today's planned orders, firm orders and proposals into open orders."""
    with open_planner(context) as planner:
        report = planner.release(
            references or None,
            item=item,
            location=location,
            from_location=from_location,
            vendor=vendor,
            kind=kind,
            origin=origin,
            order=order,
            through=through.date() if through else None,
            allow_short=allow_short,
            dry_run=dry_run,
        )
    _print_report(report, "release", "Released", as_json)


@command("Act", "firm --item CITY-BIKE --through 2027-03-31")
def firm(
    context: typer.Context,
    references: References = None,
    item: ItemFilter = None,
    location: LocationFilter = None,
    from_location: FromFilter = None,
    vendor: VendorFilter = None,
    kind: KindFilter = None,
    origin: OriginFilter = None,
    order: OrderFilter = None,
    through: Through = None,
    quantity: Annotated[str | None, typer.Option(metavar="NUMBER", help="Pin one line at this quantity.")] = None,
    due: Annotated[datetime | None, date_option("Pin one line on this due date.")] = None,
    undo: Annotated[bool, typer.Option("--undo", help="Unpin firm orders, and let the plan decide again.")] = False,
    dry_run: DryRun = False,
    as_json: AsJson = False,
) -> None:
    """Pin planned orders or proposals, so that the plan no longer changes them."""
    if undo and (quantity or due):
        raise typer.BadParameter("--undo takes neither --quantity nor --due")
    choice: dict[str, Any] = {
        "item": item,
        "location": location,
        "from_location": from_location,
        "vendor": vendor,
        "kind": kind,
        "origin": origin,
        "order": order,
        "through": through.date() if through else None,
        "dry_run": dry_run,
    }
    with open_planner(context) as planner:
        if undo:
            report = planner.unfirm(references or None, **choice)
        else:
            report = planner.firm(references or None, quantity=quantity, due=due.date() if due else None, **choice)
    _print_report(report, *(("unpin", "Unpinned") if undo else ("pin", "Pinned")), as_json)


def _print_report(report: "ReleaseReport", verb: str, done: str, as_json: bool) -> None:
    if as_json:
        print_json(report)
    else:
        _print_outcome(report, verb, done)
    warn(report.notes[:_NOTES_SHOWN])
    if len(report.notes) > _NOTES_SHOWN:
        warn([f"In all, {len(report.notes):,} orders lack parts; --json has a note for each."])


def _print_outcome(report: "ReleaseReport", verb: str, done: str) -> None:
    lines, held = report.lines, report.held
    if len(lines):
        spent = lines["cost"][lines["kind"] == "purchase"].sum()
        value = f", with purchases of {shown(Money(spent))}" if spent else ""
        title = f"{f'Would {verb}' if report.dry_run else done} {counted(len(lines), 'line')}{value}"
        say(title, "bold")
        for kind, alike in lines.groupby("kind"):
            last = ["release", "due", "days_late", "cost"]
            say()
            _print_lines(alike, ["reference" if report.dry_run else "order"], last, f"{kind}".capitalize())
    else:
        later = f" The next planned order is for {report.next_release}; choose it with --through."
        say(f"Nothing to {verb}.{later if report.next_release and not len(held) else ''}")
    if len(held):
        say()
        _print_lines(held, ["reference", "kind"], ["reason"], f"Held back: {counted(len(held), 'line')}")
        if held["reason"].str.endswith(" free").any():
            say("Release again when the stock has come, or now with --allow-short.")


def _print_lines(lines: "pd.DataFrame", first: list[str], last: list[str], title: str) -> None:
    table = lines.assign(source=lines["vendor"].fillna(lines["from_location"])).head(_LINES_SHOWN)
    if "order" in first:
        table = table.sort_values("order", kind="stable")
    names = [*first, "source", "item", "location", "quantity", *last]
    rows = rows_of(table[names])
    for row in rows:
        row |= {"cost": Money(row["cost"])} if row.get("cost") is not None else {}
        row |= {"days_late": None} if row.get("days_late") == 0 else {}
    print_table(
        [{"source": "from", "days_late": "days late"}.get(name, name) for name in names],
        (row.values() for row in rows),
        title,
    )
    if len(lines) > _LINES_SHOWN:
        say(f"… and {len(lines) - _LINES_SHOWN:,} more; --json prints them all.")
