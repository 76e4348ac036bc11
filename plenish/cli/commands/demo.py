"""demo."""

from typing import Annotated, Literal

import typer

from plenish.cli.app import AsJson, command, open_planner
from plenish.cli.output import print_json, say, warn
from plenish.cli.summary import next_steps, print_steps, print_summary

_COMPANIES = {
    "bicycles": (
        "Alder Cycles is an invented bicycle maker with one plant and two branches.",
        {"show FORK": "one item, week by week"},
    ),
    "dairy": (
        "Brook Dairy is an invented dairy with two depots. Its stock comes in lots, and expires.",
        {
            "export lots": "the stock by lot",
            "transfer": "butter that would expire at the coast, and can be sold in town",
            "show YOGURT-150 --location DAIRY": "an item that is used up, and replaced",
            "show CREAM": "a co-product of milk",
        },
    ),
}
_NEXT_STEPS = {
    "export exceptions": "everything that needs attention",
    "plan --out plan.xlsx": "the whole plan as a workbook",
    "init my-tables": "your own tables; plan them with --db mine.db",
}


@command("Start", "demo")
def demo(
    context: typer.Context,
    company: Annotated[Literal["bicycles", "dairy"], typer.Option(help="Which of the two to build.")] = "bicycles",
    as_json: AsJson = False,
) -> None:
    """Build a small example company and plan it."""
    from plenish.demo import build_demo

    with open_planner(context) as planner:
        summary = build_demo(planner, company)
    warn(summary.warnings)
    if as_json:
        print_json(summary)
        return
    about, own_steps = _COMPANIES[company]
    say(f"{about}\n")
    print_summary(summary)
    print_steps(next_steps(summary) | own_steps | _NEXT_STEPS)
