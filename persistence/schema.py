"""Creates and upgrades the schema, only ever through migrations."""

import logging
from pathlib import Path

from sqlalchemy import Connection, inspect, text

from domain.errors import PlenishError
from persistence.database import Database
from persistence.work.changes import note_structure_change

_MIGRATIONS = Path(__file__).with_name("migrations")
BLANK_SQLITE = _MIGRATIONS / "blank_sqlite.sql"
"""Their result, a statement to a line. Running it takes a tenth of the time that loading and running them does."""


def known_revisions() -> list[str]:
    """Oldest first. Read from the file names, so that opening a current database does not load Alembic."""
    return sorted(path.name.partition("_")[0] for path in (_MIGRATIONS / "versions").glob("[0-9]*.py"))


def stored_revision(connection: Connection) -> str | None:
    if not inspect(connection).has_table("alembic_version"):
        return None
    return connection.scalar(text("SELECT version_num FROM alembic_version"))


def open_schema(database: Database) -> None:
    """Creates a new database, and refuses one that this release cannot use as it is."""
    revision = usable_revision(database)
    if revision is None:
        if not database.is_sqlite:
            _warn_of_other_companies(database)
        if not database.is_sqlite or _create_blank(database) != known_revisions()[-1]:
            upgrade(database)
    elif revision != known_revisions()[-1]:
        raise PlenishError(f"{database.name} is from an earlier release. Back it up, then run `plenish db upgrade`.")


def upgrade(database: Database, revision: str = "head") -> None:
    from alembic import command
    from alembic.config import Config

    usable_revision(database)
    config = Config(attributes={"database": database})
    config.set_main_option("script_location", str(_MIGRATIONS).replace("%", "%%"))
    command.upgrade(config, revision)


def _warn_of_other_companies(database: Database) -> None:
    """A role with another search path than its colleagues' would otherwise work on a company of its own, unawares."""
    query = text("SELECT schemaname FROM pg_tables WHERE tablename = 'plan_state' AND schemaname NOT LIKE :copy")
    with database.read() as connection:
        for schema in connection.scalars(query, {"copy": "plenish_scenario_%"}):
            logging.getLogger("plenish.database").warning(
                "A new company is begun in %s, which has one in the schema %s already. To work on that one, put "
                "its schema first in this role's search path.",
                database.name,
                schema,
            )


def _create_blank(database: Database) -> str | None:
    """Returns the revision that the database then has."""
    with database.write() as connection:
        if not inspect(connection).get_table_names():  # unless another process was quicker
            for statement in BLANK_SQLITE.read_text(encoding="utf-8").splitlines()[1:]:
                connection.exec_driver_sql(statement)
            note_structure_change(connection)
        return stored_revision(connection)


def usable_revision(database: Database) -> str | None:
    with database.read() as connection:
        revision = stored_revision(connection)
        foreign = revision is None and set(inspect(connection).get_table_names()) - {"alembic_version"}
        is_new_on_server = revision is None and not database.is_sqlite
        encoding = connection.scalar(text("SHOW server_encoding")) if is_new_on_server else "UTF8"
    if encoding != "UTF8":
        raise PlenishError(
            f"{database.name} has the encoding {encoding}, which cannot hold every name and code. "
            "Create the database with `createdb --encoding UTF8 --template template0`."
        )
    if foreign:
        raise PlenishError(f"{database.name} holds tables that are not Plenish's. Name a new database with --db.")
    if revision is not None and revision not in known_revisions():
        raise PlenishError(f"{database.name} is from a newer release (format {revision}). Upgrade Plenish to open it.")
    return revision
