"""The database as the command line, the web and the API may know it: something to open, and to hand to a job."""

from contextlib import closing
from pathlib import Path

from persistence.database import Connection, Database, DatabaseUnavailable
from persistence.schema import known_revisions, open_schema, upgrade


def open_database(address: str, actor: str | None) -> Database:
    """Creates it if it is new, and refuses one of another release's format."""
    database = Database(address).acting_as(actor)
    open_schema(database)
    return database


def upgrade_database(address: str) -> tuple[str, str]:
    """Returns its name and its new format."""
    with closing(Database(address)) as database:
        upgrade(database)
    return database.name, known_revisions()[-1]


def back_up_database(database: Database | str, file: Path, *, overwrite: bool) -> str:
    """Returns its name. Given an address, it takes any format, so that a backup can come before an upgrade."""
    from persistence.backup import back_up

    if isinstance(database, str):
        with closing(Database(database)) as opened:
            return back_up_database(opened, file, overwrite=overwrite)
    back_up(database, file, overwrite=overwrite)
    return database.name
