"""A consistent copy of a database that is in use."""

import os
import sqlite3
from contextlib import closing
from pathlib import Path
from typing import Any

from domain.errors import PlenishError
from persistence.client_programs import run_client
from persistence.database import Database


def back_up(database: Database, target: Path, *, overwrite: bool = False) -> None:
    """SQLite gives a database file, PostgreSQL an archive for pg_restore. `target` appears only once it is whole."""
    if database.is_sqlite and not Path(database.name).is_file():
        raise PlenishError(f"There is no database {database.name} to back up.")
    if target.exists() and database.is_sqlite and target.samefile(database.name):
        raise PlenishError(f"{target} is the database itself. Name another file.")
    if target.exists() and not overwrite:
        raise PlenishError(f"{target} exists. Name another file, or add --force.")
    partial = target.absolute().with_name(f".{target.absolute().name}.{os.getpid()}.partial")
    try:
        partial.touch(mode=0o600)
        (_copy_sqlite if database.is_sqlite else _dump_postgres)(database, partial)
        partial.replace(target)
    except OSError as error:
        raise PlenishError(f"{target} cannot be written: {error.strerror or error}.") from None
    finally:
        if partial.exists():
            partial.unlink()


def _copy_sqlite(database: Database, target: Path) -> None:
    with database.connect() as connection, closing(sqlite3.connect(target)) as copy:
        driver: Any = connection.connection.driver_connection
        driver.backup(copy)


def _dump_postgres(database: Database, target: Path) -> None:
    failure = f"{database.name} was not backed up"
    run_client("pg_dump", "--format=custom", f"--file={target}", on=database, failure=failure)
