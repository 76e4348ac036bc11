"""Connections and transactions that behave alike on SQLite and PostgreSQL."""

import copy
import os
import sqlite3
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, Engine, create_engine, event, make_url
from sqlalchemy.exc import ArgumentError, DBAPIError

from domain.errors import PlenishError
from persistence.postgres import Postgres
from persistence.sql.bulk_sqlite import EXACT_TEXT
from persistence.stalled_writers import watched

_BUSY_SECONDS = 60
_OLDEST_SQLITE = (3, 35)  # the first with RETURNING
_WRITER_LOCK = 0x706C656E  # "plen"
_PLAN_LOCK = _WRITER_LOCK + 1
_UNTRANSLATABLE = "22P05"
_ADVICE_BY_SQLSTATE = {
    "25006": "It is read-only, or a standby. Name the server that takes writes.",
    "25P03": "This process was silent for too long in the middle of a write, which is undone.",
    "42501": "Use the role that owns Plenish's tables, or have the right granted.",
    "55P03": "Another writer has held it for too long. Have that process ended, and try again.",
    "XX001": "It is damaged. Restore a backup.",
    "XX002": "An index is damaged. Run REINDEX.",
}


class DatabaseUnavailable(PlenishError):
    """The database cannot be reached, is locked, full or read-only. Trying again may succeed."""


def database_url(location: str | os.PathLike[str]) -> URL:
    """An SQLAlchemy URL from a URL or the path of an SQLite file."""
    try:
        if "://" not in str(location):
            return URL.create("sqlite", database=str(Path(location).expanduser().absolute()))
        url = make_url(str(location))
    except (ArgumentError, ValueError, RuntimeError):
        raise PlenishError(
            "The database is neither a file path nor a URL such as postgresql://user@host/name."
        ) from None
    if url.drivername in ("postgres", "postgresql", "postgresql+psycopg"):
        return url.set(drivername="postgresql+psycopg")
    if url.drivername not in ("sqlite", "sqlite+pysqlite"):
        raise PlenishError(f"Plenish runs on SQLite and on PostgreSQL through psycopg, not on {url.drivername}.")
    if url.host or url.port or url.username:
        raise PlenishError("An SQLite URL names no host. Give the path of the file, or write sqlite:///FILE.")
    return url


def actor_of(connection: Connection) -> str | None:
    """On whose behalf the connection writes."""
    return connection.get_execution_options().get("actor")


def take_turn(connection: Connection) -> None:
    """Makes a write transaction exclusive from here to its end."""
    _lock(connection, _WRITER_LOCK)


def _lock(connection: Connection, key: int) -> None:
    if connection.dialect.name != "sqlite":
        connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({key}, hashtext(current_schema()))")


class Database:
    def __init__(self, location: str | os.PathLike[str]) -> None:
        self.url = database_url(location)
        self.actor: str | None = None
        self._engines: dict[int, Engine] = {}
        self._postgres = Postgres(self.url)

    def acting_as(self, actor: str | None) -> "Database":
        """The same database and connections, recording changes under another name."""
        other = copy.copy(self)
        other.actor = actor
        return other

    @property
    def name(self) -> str:
        """How to call it in a message, without its password."""
        return (self.url.database or ":memory:") if self.is_sqlite else self.url.render_as_string()

    @property
    def server_url(self) -> URL:
        return self._postgres.url

    @property
    def is_sqlite(self) -> bool:
        return self.url.get_backend_name() == "sqlite"

    @property
    def engine(self) -> Engine:
        """Made on first use in each process: connections must not cross a fork."""
        return self._engines.get(os.getpid()) or self._engines.setdefault(os.getpid(), self._new_engine())

    @contextmanager
    def read(self) -> Iterator[Connection]:
        """One unchanging snapshot, whatever is written meanwhile."""
        with self.connect() as connection:
            if self.is_sqlite:
                connection.exec_driver_sql("BEGIN")
            else:
                self._postgres.begin(connection, writes=False)
            yield connection

    @contextmanager
    def write(self, *, exclusive: bool = True, of_plan: bool = False) -> Iterator[Connection]:
        """A transaction that commits if the block ends well.

        Exclusive writers take turns, so what one reads stays true until it commits. SQLite knows no other kind.
        Those `of_plan` first wait for each other, so that events are taken in while one stores a plan or waits to.
        """
        with self.connect() as connection, ExitStack() as meanwhile:
            if self.is_sqlite:
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            else:
                meanwhile.enter_context(watched(self.engine, self._postgres.begin(connection, writes=True)))
            if of_plan:
                _lock(connection, _PLAN_LOCK)
            if exclusive:
                take_turn(connection)
            yield connection
            connection.commit()

    @contextmanager
    def connect(self) -> Iterator[Connection]:
        """A connection with no transaction begun, whose failures become messages."""
        try:
            opened = self.engine.connect()
        except (DBAPIError, ArgumentError, ValueError) as error:  # the last two for an option in the URL
            raise self._unavailable(getattr(error, "orig", error)) from error
        driver: Any = self.engine.dialect.loaded_dbapi
        try:
            with opened as connection:
                yield connection.execution_options(actor=self.actor)
        except (DBAPIError, driver.Error) as error:
            cause = getattr(error, "orig", error)
            state = getattr(cause, "sqlstate", None)
            if state == _UNTRANSLATABLE:
                raise PlenishError(
                    f"{self.name} cannot store this text: {str(cause).splitlines()[0]}. Move the company to a database "
                    "with the encoding UTF8, by `plenish db backup` and `plenish db restore`."
                ) from error
            is_a_bug = state not in _ADVICE_BY_SQLSTATE and type(cause) is not driver.DatabaseError
            if is_a_bug and not isinstance(cause, driver.OperationalError):
                raise
            raise self._unavailable(cause) from error

    def close(self) -> None:
        if engine := self._engines.get(os.getpid()):
            engine.dispose()

    def _unavailable(self, cause: Any) -> DatabaseUnavailable:
        if advice := _ADVICE_BY_SQLSTATE.get(getattr(cause, "sqlstate", "")):
            cause = f"{cause.diag.message_primary}. {advice}"
        return DatabaseUnavailable(f"The database {self.name} cannot be used: {str(cause).strip()}")

    def _new_engine(self) -> Engine:
        if not self.is_sqlite:
            return self._postgres.new_engine()
        if sqlite3.sqlite_version_info < _OLDEST_SQLITE:
            raise PlenishError(
                f"This Python has SQLite {sqlite3.sqlite_version}, and Plenish needs "
                f"{'.'.join(map(str, _OLDEST_SQLITE))} or later. Install a newer Python, or use PostgreSQL."
            )
        # The driver's own BEGIN is off, so that `read` and `write` decide how a transaction starts.
        options = {"timeout": _BUSY_SECONDS, "isolation_level": None, "check_same_thread": False}
        engine = create_engine(self.url, connect_args=options)
        event.listen(engine, "connect", _configure_sqlite)
        return engine


def _configure_sqlite(connection: Any, _record: object) -> None:
    for pragma in ("page_size=8192", "journal_mode=WAL", "synchronous=FULL", "foreign_keys=ON", "cache_size=-32768"):
        connection.execute(f"PRAGMA {pragma}")
    connection.create_function(EXACT_TEXT, 1, repr, deterministic=True)
