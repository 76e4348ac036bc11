"""undo."""

from typing import TYPE_CHECKING, Annotated

import typer

from plenish.cli.app import AsJson, command, open_planner
from plenish.cli.output import print_json, print_table, say, warn

if TYPE_CHECKING:
    from domain.changes import ChangeReport

DryRun = Annotated[bool, typer.Option("--dry-run", help="Say what would change, and change nothing.")]
_ROWS_SHOWN = 30


@command("Data", "undo 12 --dry-run")
def undo(
    context: typer.Context,
    change: Annotated[int, typer.Argument(help="Its number, as `plenish export changes` lists it.")],
    dry_run: DryRun = False,
    as_json: AsJson = False,
) -> None:
    """Take back an edit or a small import, unless its rows have changed since."""
    with open_planner(context) as planner:
        print_change(planner.undo(change, dry_run=dry_run), as_json)


def print_change(report: "ChangeReport", as_json: bool) -> None:
    warn(report.notes)
    if as_json:
        print_json(report)
        return
    print_rows(report)
    say(
        f"This is change {report.change}. To see its effect, run: plenish plan"
        if report.change
        else "Nothing was changed."
    )


def print_rows(report: "ChangeReport") -> None:
    if report.rows:
        print_table(
            ["table", "row", "is", "before", "after"],
            (
                [
                    row.table,
                    ", ".join(filter(None, row.key.values())),
                    row.action,
                    *map(_cells, (row.before, row.after)),
                ]
                for row in report.rows[:_ROWS_SHOWN]
            ),
        )
    if len(report.rows) > _ROWS_SHOWN:
        say(f"These are the first {_ROWS_SHOWN} of {len(report.rows):,} rows.")


def _cells(cells: dict[str, str]) -> str:
    return ", ".join(f"{name} {value or 'empty'}" for name, value in cells.items())
