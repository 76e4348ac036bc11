"""Archives what is older than the company wants to keep."""

from collections.abc import Sequence
from datetime import UTC, date, datetime, timedelta
from functools import partial
from pathlib import Path
from typing import Any

from domain.errors import PlenishError
from domain.settings.connections import ConnectionSettings
from domain.settings.operations import RetentionSettings
from persistence import pruning
from persistence.database import Connection, Database
from persistence.facts.company import load_settings
from persistence.facts.event_log import remember_pruned_events
from persistence.facts.order_lines import SalesLine, SupplyLine, remember_pruned_lines
from persistence.scenarios import is_scenario
from workers.actions.events.parsing import digest_of
from workers.jobs import job
from workers.running.options import read_options
from workers.running.runs import Run, recording_failure

# The schedule knows by its request that a job has run, and looks back for a week.
_LEAST_DAYS_OF_REQUESTS = 9


@job("prune")
def prune(database: Database, today: date) -> Run:
    """Archives the events, outbox entries, runs, changes and closed order lines older than the keep_ settings."""
    run = Run("prune", today)
    with database.read() as connection:
        settings = load_settings(connection)
        if is_scenario(connection):
            raise PlenishError("A scenario is not pruned. Drop it, and copy the live company again.")
    keep = RetentionSettings.of(settings)
    if not keep.prunes:
        run.warnings.append("Everything is kept. To prune, give a setting such as keep_events_days.")
        return run
    archive = partial(pruning.archive, database, folder=_archive_folder(database))
    with recording_failure(database, run):
        if days := keep.keep_events_days:
            run.counts["events"] = archive(pruning.old_events(_ago(days)), remember=_remember_events)
        if days := keep.keep_outbox_days:
            with database.read() as connection:
                old = pruning.old_outbox(connection, _ago(days), _ago(ConnectionSettings.of(settings).confirm_days + 1))
            run.counts["outbox"] = archive(old)
        if days := keep.keep_runs_days:
            with database.read() as connection:
                old = pruning.old_runs(connection, _ago(days))
            run.counts["runs"] = archive(old)
            run.counts["job_requests"] = archive(pruning.old_requests(_ago(max(days, _LEAST_DAYS_OF_REQUESTS))))
        if days := keep.keep_changes_days:
            with database.read() as connection:
                trail = pruning.old_changes(connection, _ago(days))
            run.counts |= {old.table.name: archive(old) for old in trail}
        if days := keep.keep_closed_lines_days:
            for side in (SalesLine, SupplyLine):
                with database.read() as connection:
                    old = pruning.old_lines(connection, side.table, today - timedelta(days))
                run.counts[side.table.name] = archive(old, remember=partial(remember_pruned_lines, side=side))
    with database.write(exclusive=False) as connection:
        run.record(connection)
    return run


def _archive_folder(database: Database) -> Path:
    """It is no setting or argument, which anyone with a planner's token could point anywhere on the server."""
    if folder := read_options(None, None, None).archive:
        return Path(folder).expanduser()
    if not database.is_sqlite:
        raise PlenishError("Nothing was pruned. Set PLENISH_ARCHIVE to the folder that is to hold the archive.")
    return Path(f"{database.name}.archive")


def _ago(days: int) -> datetime:
    return datetime.now(UTC) - timedelta(days)


def _remember_events(connection: Connection, rows: Sequence[dict[str, Any]]) -> None:
    remember_pruned_events(connection, {row["key"]: digest_of(row["content"]) for row in rows if row["key"]})
