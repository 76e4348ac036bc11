"""scenario create, list, compare, apply and drop, and the global option --scenario."""

import sys
from typing import Annotated

import typer

from plenish.cli.app import AsJson, app, open_planner
from plenish.cli.commands.changes import DryRun, print_change
from plenish.cli.output import counted, print_frame, print_json, print_table, say, warn

scenario = typer.Typer(
    no_args_is_help=True,
    help="Try changes on a copy of the company. Any command runs in a copy with --scenario NAME.",
    epilog="Example: plenish scenario create strike",
)
app.add_typer(scenario, name="scenario", rich_help_panel="Analyse")

Name = Annotated[str, typer.Argument(help="The scenario's name.")]
_SKUS_SHOWN = 10


def enter_scenario(context: typer.Context, name: str) -> None:
    """Points the global options at a scenario. The commands here manage scenarios, so they stay with the company."""
    if context.invoked_subcommand == "scenario":
        return
    from plenish import Planner

    with Planner(**context.obj) as live, live.scenario(name) as copy:
        context.obj |= {"db": copy._options.db, "broker": ""}
    print(f"Scenario: {name}", file=sys.stderr)


@scenario.command(epilog='Example: plenish scenario create strike --description "No drivetrains in May"')
def create(
    context: typer.Context,
    name: Name,
    description: Annotated[str | None, typer.Option(help="What it is meant to find out.")] = None,
    base: Annotated[str | None, typer.Option(help="Copy this scenario instead of the live company.")] = None,
    as_json: AsJson = False,
) -> None:
    """Copy the company, with its plan, into a new scenario."""
    from shlex import quote

    with open_planner(context) as planner:
        created = planner.create_scenario(name, description=description, base=base)
    if as_json:
        print_json(created)
    else:
        say(f"Created {name}. Change and plan it with: plenish plan CHANGES --scenario {quote(name)}")
        say(f"Then: plenish scenario compare {quote(name)}")


@scenario.command("list", epilog="Example: plenish scenario list")
def list_scenarios(context: typer.Context, as_json: AsJson = False) -> None:
    """Show the scenarios there are."""
    with open_planner(context) as planner:
        listed = planner.scenarios()
    if as_json:
        print_json(listed)
    elif listed:
        rows = (
            (
                one.name,
                one.base,
                f"{one.copied_at:%Y-%m-%d %H:%M} UTC" if one.copied_at else "unfinished",
                one.description,
            )
            for one in listed
        )
        print_table(("name", "base", "copied", "description"), rows)
    else:
        say("There are no scenarios. Make one with: plenish scenario create NAME")


@scenario.command(epilog="Example: plenish scenario compare strike")
def compare(
    context: typer.Context,
    name: Name,
    base: Annotated[str | None, typer.Option(help="Compare with this scenario instead of the live plan.")] = None,
    live: Annotated[bool, typer.Option("--live", help="Take the other as it is now, not as it was copied.")] = False,
    as_json: AsJson = False,
) -> None:
    """Set a scenario's cost, stock, lateness and load beside those of the plan that it was copied from."""
    with open_planner(context) as planner:
        result = planner.compare_scenario(name, base=base, live=live)
    warn(result.notes)
    if as_json:
        print_json(result)
        return
    totals = ((measure.replace("_", " "), *map(round, figures)) for measure, *figures in result.totals.to_numpy())
    print_table(("", base or "live", name, "change"), totals)
    if len(result.resources):
        say()
        print_frame(result.resources.round(1), f"Resources in {name}")
    say()
    if len(result.skus):
        changes = result.skus.head(_SKUS_SHOWN).filter(regex="^item$|^location$|_change$").round(1)
        print_frame(changes, f"The largest changes, of {counted(len(result.skus), 'SKU')} with any")
    else:
        say("No SKU's figures differ.")


@scenario.command(epilog="Example: plenish scenario apply strike --dry-run")
def apply(context: typer.Context, name: Name, dry_run: DryRun = False, as_json: AsJson = False) -> None:
    """Make a scenario's changes to master data, forecasts and firm orders in the live company."""
    with open_planner(context) as planner:
        print_change(planner.apply_scenario(name, dry_run=dry_run), as_json)


@scenario.command(epilog="Example: plenish scenario drop strike")
def drop(context: typer.Context, name: Name, as_json: AsJson = False) -> None:
    """Delete a scenario and all its data."""
    with open_planner(context) as planner:
        planner.drop_scenario(name)
    if as_json:
        print_json({"dropped": name})
    else:
        say(f"Dropped {name}.")
