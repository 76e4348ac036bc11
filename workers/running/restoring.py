"""Restores a backup, and tells from where senders and readers must go on."""

from contextlib import closing
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from persistence.database import Database
from persistence.facts.event_log import last_received
from persistence.restore import restore
from persistence.scenarios import scenarios_without_tables
from persistence.schema import known_revisions, upgrade
from persistence.work.outbox import last_position


@dataclass(frozen=True)
class Restored:
    database: str
    format: str
    last_event_at: datetime | None
    outbox_position: int
    lost_scenarios: list[str]


def restore_backup(location: str, backup: Path, *, overwrite: bool = False) -> Restored:
    """A backup of an earlier release is upgraded."""
    with closing(Database(location)) as database:
        if restore(database, backup, overwrite=overwrite) != (current := known_revisions()[-1]):
            upgrade(database)
        with database.read() as connection:
            received, position = last_received(connection), last_position(connection)
        return Restored(database.name, current, received, position, scenarios_without_tables(database))
