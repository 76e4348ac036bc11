"""Connections and transactions that behave alike on SQLite and PostgreSQL."""

import copy
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, Engine, create_engine, event, make_url
from sqlalchemy.exc import ArgumentError, DatabaseError, OperationalError

from domain.errors import PlenishError
from persistence.sql.bulk_sqlite import EXACT_TEXT

_BUSY_SECONDS = 60
# A writer that hangs would hold up every other, so PostgreSQL ends its transaction after this long a silence.
_SILENT_WRITER_SECONDS = 600
_WRITER_LOCK = 0x706C656E  # "plen"
_PLAN_LOCK = _WRITER_LOCK + 1


class DatabaseUnavailable(PlenishError):
    """The database cannot be reached, is locked or is full. Trying again may succeed."""


def database_url(location: str | os.PathLike[str]) -> URL:
    """An SQLAlchemy URL from a URL or the path of an SQLite file."""
    if "://" not in str(location):
        return URL.create("sqlite", database=str(Path(location).expanduser().absolute()))
    try:
        url = make_url(str(location))
    except (ArgumentError, ValueError):
        raise PlenishError(
            "The database is neither a file path nor a URL such as postgresql://user@host/name."
        ) from None
    if url.drivername in ("postgres", "postgresql", "postgresql+psycopg"):
        return url.set(drivername="postgresql+psycopg")
    if url.get_backend_name() != "sqlite":
        raise PlenishError(f"Plenish runs on SQLite and on PostgreSQL through psycopg, not on {url.drivername}.")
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
                connection.execution_options(isolation_level="REPEATABLE READ")
                connection.begin()
            yield connection

    @contextmanager
    def write(self, *, exclusive: bool = True, of_plan: bool = False) -> Iterator[Connection]:
        """A transaction that commits if the block ends well.

        Exclusive writers take turns, so what one reads stays true until it commits. SQLite knows no other kind.
        Those `of_plan` first wait for each other, so that events are taken in while one stores a plan or waits to.
        """
        with self.connect() as connection:
            if self.is_sqlite:
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            else:
                connection.exec_driver_sql(
                    f"SET LOCAL idle_in_transaction_session_timeout = '{_SILENT_WRITER_SECONDS}s'"
                )
            if of_plan:
                _lock(connection, _PLAN_LOCK)
            if exclusive:
                take_turn(connection)
            yield connection
            connection.commit()

    @contextmanager
    def connect(self) -> Iterator[Connection]:
        """A connection with no transaction begun, whose failures become messages."""
        driver: Any = self.engine.dialect.loaded_dbapi
        try:
            with self.engine.connect() as connection:
                yield connection.execution_options(actor=self.actor)
        except (DatabaseError, driver.DatabaseError) as error:
            cause = getattr(error, "orig", error)
            if isinstance(error, OperationalError | driver.OperationalError) or type(cause) is driver.DatabaseError:
                raise DatabaseUnavailable(f"The database {self.name} cannot be used: {cause}") from error
            raise

    def close(self) -> None:
        if engine := self._engines.get(os.getpid()):
            engine.dispose()

    def _new_engine(self) -> Engine:
        if not self.is_sqlite:
            timeout = {} if "connect_timeout" in self.url.query else {"connect_timeout": 10}
            engine = create_engine(self.url, pool_pre_ping=True, max_overflow=40, connect_args=timeout)
            event.listen(engine, "connect", _configure_postgres)
            return engine
        # The driver's own BEGIN is off, so that `read` and `write` decide how a transaction starts.
        options = {"timeout": _BUSY_SECONDS, "isolation_level": None, "check_same_thread": False}
        engine = create_engine(self.url, connect_args=options)
        event.listen(engine, "connect", _configure_sqlite)
        return engine


def _configure_postgres(connection: Any, _record: object) -> None:
    connection.execute("SET jit = off")  # compiling a bulk read takes longer than it saves
    connection.commit()


def _configure_sqlite(connection: Any, _record: object) -> None:
    for pragma in ("page_size=8192", "journal_mode=WAL", "synchronous=FULL", "foreign_keys=ON", "cache_size=-32768"):
        connection.execute(f"PRAGMA {pragma}")
    connection.create_function(EXACT_TEXT, 1, repr, deterministic=True)
