"""db upgrade, db backup and db restore."""

from pathlib import Path
from typing import Annotated

import typer

from domain.errors import PlenishError
from plenish.cli.app import AsJson, app
from plenish.cli.output import print_json, say, warn

db = typer.Typer(no_args_is_help=True, help="Look after the database.", epilog="Example: plenish db upgrade")
app.add_typer(db, name="db", rich_help_panel="Operate")


@db.command()
def upgrade(context: typer.Context, as_json: AsJson = False) -> None:
    """Bring the database to this release's format."""
    from workers.running.database import upgrade_database
    from workers.running.options import read_options

    name, revision = upgrade_database(read_options(**context.obj).db)
    if as_json:
        print_json({"format": revision})
    else:
        say(f"{name} is at format {revision}.")


@db.command(epilog="Example: plenish db backup monday.db")
def backup(
    context: typer.Context,
    file: Annotated[Path, typer.Argument(help="Where to write the copy.")],
    force: Annotated[bool, typer.Option("--force", help="Replace the file if it exists.")] = False,
    as_json: AsJson = False,
) -> None:
    """Write a consistent copy of the database, even while it is in use."""
    from workers.running.database import back_up_database
    from workers.running.options import read_options

    name = back_up_database(read_options(**context.obj).db, file, overwrite=force)
    if as_json:
        print_json({"file": str(file), "bytes": file.stat().st_size})
    else:
        say(f"{name} is backed up to {file}.")


@db.command(epilog="Example: plenish db restore monday.db --force")
def restore(
    context: typer.Context,
    file: Annotated[Path, typer.Argument(help="A file written by `plenish db backup`.")],
    force: Annotated[bool, typer.Option("--force", help="Replace the company that the database holds.")] = False,
    as_json: AsJson = False,
) -> None:
    """Put a backup in the place of the database. Stop the workers and the server first."""
    from workers.running.options import read_options
    from workers.running.restoring import restore_backup

    if scenario := context.find_root().params["scenario"]:
        raise PlenishError(f"A backup is restored to the live company, not to the scenario {scenario}.")
    restored = restore_backup(read_options(**context.obj).db, file, overwrite=force)
    warn([f"The tables of the scenario '{name}' are not in the backup. Drop it." for name in restored.lost_scenarios])
    if as_json:
        print_json(restored)
        return
    say(f"{restored.database} is restored from {file}, and is at format {restored.format}.")
    if restored.last_event_at:
        say(f"Its last event came at {restored.last_event_at:%F %T} UTC. Have senders repeat theirs from before then.")
    say(f"Readers of the outbox that are past position {restored.outbox_position} must go back to it.")
