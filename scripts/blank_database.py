"""Writes down what the migrations make of an empty SQLite file: `python -m scripts.blank_database`."""

import re
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

from persistence.database import Database
from persistence.schema import BLANK_SQLITE, upgrade

_HEAD = "-- Generated from the migrations by `python -m scripts.blank_database`."


def statements_of(path: Path) -> list[str]:
    """What makes this database again, apart from the random stamp of its master data."""
    with closing(sqlite3.connect(path)) as connection:
        _begin, *statements, _commit = connection.iterdump()
    return [re.sub(r"'[0-9a-f]{32}'", "''", re.sub(r"\s+", " ", statement)) for statement in statements]


def migrated() -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        with closing(Database(path := Path(folder, "blank.db"))) as database:
            upgrade(database)
        return statements_of(path)


if __name__ == "__main__":
    BLANK_SQLITE.write_text("\n".join([_HEAD, *migrated(), ""]), encoding="utf-8")
