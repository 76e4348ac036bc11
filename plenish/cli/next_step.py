"""The options that take a study's advice into the plan, and how their outcome is printed."""

from typing import TYPE_CHECKING, Annotated

import typer

from plenish.cli.commands.changes import print_rows
from plenish.cli.output import print_table, say, warn

if TYPE_CHECKING:
    from domain.changes import ChangeReport, PlanEffect

Preview = Annotated[bool, typer.Option("--preview", help="Show what --apply would change in the tables and the plan.")]


def apply_option(text: str) -> object:
    return typer.Option("--apply", help=f"{text} It can be undone.")


def print_step(report: "ChangeReport | None", does: str) -> None:
    """`does` completes the sentence "Add --apply to"."""
    say()
    if report is None:
        say(f"Add --apply to {does}, or --preview to see first how the plan would change.")
        return
    warn(report.notes)
    if not report.rows:
        say("There is nothing to change.")
        return
    print_rows(report)
    if report.effect:
        _print_effect(report.effect)
    if report.change is None:
        say(f"\nNothing was changed. Add --apply to {does}.")
    else:
        say(f"\nApplied as change {report.change}. To take it back: plenish undo {report.change}")


def _print_effect(effect: "PlanEffect") -> None:
    say()
    moved = [
        [row["measure"].replace("_", " "), *(round(row[name]) for name in ("base", "scenario", "change"))]
        for row in effect.totals
        if row["change"]
    ]
    if moved:
        print_table(["", "before", "after", "change"], moved, "The plan, over its whole horizon")
    else:
        say("The plan's cost, stock, lateness and load stay the same.")
