"""Puts a backup in the place of a database, wholly or not at all."""

import re
import sqlite3
import tempfile
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import Any

import sqlalchemy as sa

from domain.errors import PlenishError
from persistence.client_programs import run_client
from persistence.database import Database
from persistence.facts.inputs import holds_data
from persistence.models.base import all_tables
from persistence.scenario_copies import SCHEMA_PREFIX
from persistence.schema import known_revisions, usable_revision
from persistence.work.runs import last_event_number

_SQLITE_FILE, _POSTGRES_ARCHIVE = b"SQLite format 3\0", b"PGDMP"
_DAMAGED = (sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_CORRUPT)


def restore(database: Database, backup: Path, *, overwrite: bool = False) -> str:
    """Returns the format of the backup, which may be an earlier one. A company is replaced only with `overwrite`."""
    try:
        with backup.open("rb") as file:
            start = file.read(len(_SQLITE_FILE))
    except OSError as error:
        raise PlenishError(f"{backup} cannot be read: {error.strerror}.") from None
    if not start.startswith((_SQLITE_FILE, _POSTGRES_ARCHIVE)):
        raise PlenishError(f"{backup} is not a backup made by `plenish db backup`.")
    if (start == _SQLITE_FILE) != database.is_sqlite:
        kind = "SQLite" if start == _SQLITE_FILE else "PostgreSQL"
        raise PlenishError(f"{backup} is a backup of {kind}, and can only be restored to {kind}.")
    return (_restore_sqlite if database.is_sqlite else _restore_postgres)(database, backup, overwrite)


def _require_room(database: Database, overwrite: bool) -> bool:
    """True if it has Plenish's tables. A service that has been started too early has made them, and they are empty."""
    revision = usable_revision(database)
    if revision is not None and not overwrite:
        with database.read() as connection:
            if revision != known_revisions()[-1] or holds_data(connection) or last_event_number(connection):
                raise PlenishError(f"{database.name} holds a company. To replace it with the backup, add --force.")
    return revision is not None


def _known_format(backup: Path, revision: str | None) -> str:
    if revision is None:
        raise PlenishError(f"{backup} holds no company of Plenish's.")
    if revision not in known_revisions():
        raise PlenishError(f"{backup} is from a newer release (format {revision}). Upgrade Plenish to restore it.")
    return revision


def _restore_sqlite(database: Database, backup: Path, overwrite: bool) -> str:
    target = Path(database.name)
    if target.exists() and target.samefile(backup):
        raise PlenishError(f"{backup} is the database itself. Name a backup of it.")
    if (journal := Path(f"{backup}-wal")).exists() and journal.stat().st_size:
        raise PlenishError(f"{backup} is a database in use. Make a copy of it with `plenish db backup`.")
    # As immutable, it can be read from a folder that cannot be written, and nothing is left beside it.
    with closing(sqlite3.connect(f"{backup.absolute().as_uri()}?immutable=1", uri=True)) as source:
        if damage := _damage_in(source):
            raise PlenishError(f"{backup} is damaged, so nothing was restored: {damage}.")
        is_ours = source.execute("SELECT 1 FROM sqlite_master WHERE name = 'alembic_version'").fetchone()
        stored = is_ours and source.execute("SELECT max(version_num) FROM alembic_version").fetchone()[0]
        revision = _known_format(backup, stored)
        if source.execute("SELECT 1 FROM scenarios WHERE is_this_database").fetchone():
            raise PlenishError(f"{backup} is a copy of a scenario, not of the live company.")
        if overwrite and target.exists():
            _set_aside_if_damaged(target)
        _require_room(database, overwrite)
        with database.connect() as connection:
            driver: Any = connection.connection.driver_connection
            source.backup(driver, progress=_refuse_to_wait)
    return revision


def _refuse_to_wait(status: int, _remaining: int, _total: int) -> None:
    """The driver would try again for ever. It has already waited as long as any writer does."""
    if status in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
        raise sqlite3.OperationalError("database is locked")


def _damage_in(connection: sqlite3.Connection) -> str | None:
    try:
        (finding,) = connection.execute("PRAGMA quick_check(1)").fetchone()
    except sqlite3.DatabaseError as error:
        if error.sqlite_errorcode & 0xFF not in _DAMAGED:
            raise PlenishError(f"Nothing was restored: {error}.") from None
        return str(error)
    return None if finding == "ok" else " ".join(finding.split())


def _set_aside_if_damaged(target: Path) -> None:
    """SQLite cannot write into such a file, and something may yet be saved from it."""
    with closing(sqlite3.connect(target)) as connection:
        if not _damage_in(connection):
            return
    aside = Path(tempfile.mkdtemp(prefix=f"{target.name}.damaged-", dir=target.parent))
    for file in (Path(f"{target}{ending}") for ending in ("-wal", "-shm", "")):
        if file.exists():
            file.rename(aside / file.name)


def _restore_postgres(database: Database, backup: Path, overwrite: bool) -> str:
    read = partial(run_client, "pg_restore", str(backup.absolute()), failure=f"{backup} cannot be restored")
    with database.read() as connection:
        home = connection.execute(sa.select(sa.func.current_schema())).scalar_one()
    held = re.findall(r"^\d+; \d+ \d+ TABLE (?!DATA )(.+) alembic_version ", read("--list"), re.MULTILINE)
    if home not in held and (others := [name for name in held if not name.startswith(SCHEMA_PREFIX)]):
        raise PlenishError(f"{backup} has its company in the schema {others[0]}, but {database.name} leads to {home}.")

    def column_of(table: str, pattern: str) -> list[str]:
        return re.findall(
            pattern, read("--data-only", f"--schema={home}", f"--table={table}", "--file=-"), re.MULTILINE
        )

    revision = _known_format(backup, next(iter(column_of("alembic_version", r"^(\w+)$")), None))
    copies = {SCHEMA_PREFIX + token for token in column_of("scenarios", r"\t([0-9a-f]{16})\t")} & {*held}
    steps = _removal(database) if _require_room(database, overwrite) else []
    steps += [f"CREATE SCHEMA {name}" for name in copies]
    # The script is written out first, so that a backup that is cut short changes nothing.
    with tempfile.TemporaryDirectory() as folder:
        script = Path(folder, "restore.sql")
        read("--no-owner", "--no-privileges", *(f"--schema={name}" for name in (home, *copies)), f"--file={script}")
        options = ["--no-psqlrc", "--quiet", "--single-transaction", "--set=ON_ERROR_STOP=1"]
        work = [*(f"--command={step}" for step in steps), f"--file={script}"]
        run_client("psql", *options, *work, on=database, failure=f"Nothing was restored to {database.name}")
    return revision


def _removal(database: Database) -> list[str]:
    """Only of what is Plenish's. If a view or a table of the user's depends on it, the restore fails and says so."""
    tables = all_tables().tables
    with database.read() as connection:
        quote, home = connection.dialect.identifier_preparer.quote, connection.scalar(sa.func.current_schema())
        has_copies = sa.inspect(connection).has_table("scenarios")
        tokens = connection.scalars(sa.select(tables["scenarios"].c.token)).all() if has_copies else []
    names = ", ".join(f"{quote(home)}.{quote(name)}" for name in (*tables, "alembic_version"))
    return [
        "SET LOCAL client_min_messages = warning",
        "SET LOCAL lock_timeout = '1min'",
        f"DROP TABLE IF EXISTS {names}",
        f"DROP FUNCTION IF EXISTS {quote(home)}.refuse_ledger_change",
        *(f"DROP SCHEMA IF EXISTS {quote(SCHEMA_PREFIX + token)} CASCADE" for token in tokens),
    ]
