"""Reads another system's database: one snapshot, in a transaction that cannot write."""

import re
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any

import sqlalchemy as sa
from sqlalchemy.exc import ArgumentError, SQLAlchemyError
from sqlalchemy.pool import NullPool

from domain.errors import PlenishError

CHANGED = "changed"
"""The column in which a query tells when each row last changed."""

_ROWS_A_CHUNK = 20_000
_CONNECT_SECONDS = 15
_STEPS_BETWEEN_CLOCK_READINGS = 100_000
_DRIVERS = {
    "postgres": "postgresql+psycopg",
    "postgresql": "postgresql+psycopg",
    "mysql": "mysql+pymysql",
    "mariadb": "mysql+pymysql",
}
_GUARDED = ("postgresql", "mysql", "mariadb", "sqlite")
_SNAPSHOT_LEVELS = {"mssql": "SNAPSHOT"}
_OTHER_PARAMETER = re.compile(r"(?<![:\w\\]):(?!today\b)(?=\w+(?![:\w]))")
_PREAMBLE = r"(?:\s|--[^\n]*\n|/\*.*?\*/)*+"
_OWN_WITH = re.compile(rf"{_PREAMBLE}with(\s+recursive)?\b", re.IGNORECASE | re.DOTALL)
_QUERY = re.compile(rf"(?:{_PREAMBLE}\()*+{_PREAMBLE}(select|with)\b", re.IGNORECASE | re.DOTALL)
_TODAY = re.compile(r"(?<![:\w\\]):today(?![:\w])")


@dataclass(frozen=True)
class Answer:
    columns: list[str]
    """In lower case."""
    chunks: Iterator[Sequence[Sequence[Any]]]


@dataclass(frozen=True)
class Totals:
    rows: int
    quantity: float
    first_date: object


class Snapshot:
    """`label` is what an error calls the query."""

    def __init__(self, connection: sa.Connection, today: date, seconds: float) -> None:
        self._connection, self._today, self._seconds = connection, today, seconds
        self.is_guarded = connection.dialect.name in _GUARDED
        """The database itself refuses any write."""

    @contextmanager
    def rows(self, label: str, query: str, changed_since: date | int | None = None) -> Iterator[Answer]:
        statement: sa.Executable = self._text(query)
        if changed_since is not None:
            changed: sa.ColumnClause[Any] = sa.literal_column(CHANGED)
            recent = (changed >= sa.literal(changed_since)) | changed.is_(None)
            statement = sa.select(sa.text("*")).select_from(self._subquery(query)).where(recent)
        with self._running(label, statement) as result:
            yield Answer([name.lower() for name in result.keys()], result.partitions(_ROWS_A_CHUNK))  # noqa: SIM118

    def totals(self, label: str, query: str, *, quantity: bool, nonzero: bool, dated: bool) -> Totals:
        """The count of rows, only `nonzero` ones if asked, and if asked their `quantity` and their first date."""
        figures = ("count(*)", "sum(quantity)" if quantity else "NULL", "min(source.date)" if dated else "NULL")
        statement: sa.Select[*tuple[Any, ...]] = sa.select(*map(sa.text, figures)).select_from(self._subquery(query))
        with self._running(label, statement.where(sa.text("quantity <> 0")) if nonzero else statement) as result:
            rows, total, first = result.one()
        return Totals(rows, float(total or 0), first)

    def _text(self, query: str) -> sa.TextClause:
        """A colon is plain text, except in :today."""
        text = sa.text(_OTHER_PARAMETER.sub(r"\\:", _open_ended(query)))
        return text.bindparams(today=self._today) if _TODAY.search(query) else text

    def _subquery(self, query: str) -> sa.Subquery:
        return self._text(query).columns().subquery("source")

    @contextmanager
    def _running(self, label: str, statement: sa.Executable) -> Iterator[sa.CursorResult[*tuple[Any, ...]]]:
        deadline = time.monotonic() + self._seconds
        if self._connection.dialect.name == "sqlite":
            driver: Any = self._connection.connection.driver_connection
            driver.set_progress_handler(lambda: time.monotonic() > deadline, _STEPS_BETWEEN_CLOCK_READINGS)
        try:
            with self._connection.execute(statement, execution_options={"stream_results": True}) as result:
                yield result
        except SQLAlchemyError as error:
            late = f" It ran for more than timeout_seconds ({self._seconds:g})." * (time.monotonic() > deadline)
            cause = _cause(error, self._connection.engine.url)
            raise PlenishError(f"Nothing was changed. {label} failed: {cause}.{late}") from None


def check_query(query: str) -> None:
    if not _QUERY.match(query):
        raise ValueError("must begin with SELECT or WITH")


def with_views(query: str, views: Mapping[str, str]) -> str:
    """The query, able to select from each view. A view may use those before it."""
    if not views:
        return query
    named = ", ".join(f"{name} AS ({_open_ended(view)})" for name, view in views.items())
    own = _OWN_WITH.match(query)  # one list, as MariaDB does not see an outer WITH from an inner one
    return f"{own[0]} {named}, {query[own.end() :]}" if own else f"WITH {named} {query}"


def _open_ended(query: str) -> str:
    """So that more may follow. The line break ends a closing comment."""
    return query.rstrip().removesuffix(";") + "\n"


@contextmanager
def open_source(location: str, folder: Path, today: date, seconds: float) -> Iterator[Snapshot]:
    """`location` is a URL, or an SQLite file seen from `folder`. Each query may take `seconds`."""
    url = _source_url(location, folder)
    name = url.set(query={}).render_as_string(hide_password=True)
    try:
        engine = sa.create_engine(url, poolclass=NullPool, connect_args=_connect_arguments(url, seconds))
    except (ImportError, ArgumentError) as error:
        mend = "Install its package beside Plenish, and name it in the URL, as in mssql+pyodbc://"
        raise PlenishError(f"There is no driver for the source {name}: {_cause(error, url)}. {mend}") from None
    try:
        connection = _begin(engine, seconds)
    except (SQLAlchemyError, TypeError, ValueError) as error:  # the last two: an option that the driver does not know
        raise PlenishError(f"Nothing was changed. The source {name} cannot be read: {_cause(error, url)}.") from None
    try:
        yield Snapshot(connection, today, seconds)
    finally:
        connection.invalidate()  # hangs up without a commit, which works also where the server has gone


def _source_url(location: str, folder: Path) -> sa.URL:
    try:
        url = sa.make_url(location) if "://" in location else sa.URL.create("sqlite", database=location)
    except (ArgumentError, ValueError):
        raise PlenishError(
            "The source's url is neither a file nor a URL such as postgresql://user@host/name."
        ) from None
    if "@" in (url.host or ""):  # the rest of the password would be shown as the host
        raise PlenishError("The source's url has two @. Within a password, write @ as %40.")
    if url.get_backend_name() != "sqlite":
        return url.set(drivername=_DRIVERS.get(url.drivername, url.drivername))
    if "://" not in location and re.search(r"[=@]", location) and not (folder / location).is_file():
        raise PlenishError("The source's url is neither a file nor a URL such as postgresql://user@host/name.")
    if not (path := (folder / Path(url.database or "").expanduser()).absolute()).is_file():
        raise PlenishError(f"Nothing was changed. The source {path} is not a file.")
    return sa.URL.create("sqlite", database=path.as_uri(), query={"mode": "ro", "uri": "true"})


def _connect_arguments(url: sa.URL, seconds: float) -> dict[str, Any]:
    """So that a server which has fallen silent does not hold up the night."""
    arguments: dict[str, dict[str, Any]] = {
        "psycopg": {"connect_timeout": _CONNECT_SECONDS, "keepalives_idle": 60, "client_encoding": "UTF8"},
        "pymysql": {"connect_timeout": _CONNECT_SECONDS, "read_timeout": int(seconds) + _CONNECT_SECONDS},
        "pysqlite": {"isolation_level": None, "timeout": min(seconds, 60)},
    }
    return {name: value for name, value in arguments.get(url.get_driver_name(), {}).items() if name not in url.query}


def _begin(engine: sa.Engine, seconds: float) -> sa.Connection:
    connection, milliseconds = engine.connect(), max(round(seconds * 1000), 1)
    try:
        match engine.dialect.name:
            case "postgresql":
                statements = [
                    "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY",
                    f"SET LOCAL statement_timeout = {milliseconds}",
                    "SET LOCAL cursor_tuple_fraction = 1",  # every row is fetched, so plan for the whole answer
                ]
            case "mysql" | "mariadb":
                is_mariadb = getattr(engine.dialect, "is_mariadb", False)
                limit = f"max_statement_time = {seconds}" if is_mariadb else f"max_execution_time = {milliseconds}"
                statements = [
                    f"SET SESSION {limit}",
                    "SET SESSION TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY",
                    "START TRANSACTION WITH CONSISTENT SNAPSHOT, READ ONLY",
                ]
            case "sqlite":
                statements = ["BEGIN", "SELECT count(*) FROM sqlite_master"]
            case other:
                connection.execution_options(isolation_level=_SNAPSHOT_LEVELS.get(other, "SERIALIZABLE"))
                statements = []
        for statement in statements:
            connection.exec_driver_sql(statement).close()
    except BaseException:
        connection.invalidate()
        raise
    return connection


def _cause(error: Exception, url: sa.URL) -> str:
    """The driver's own words, without the statement that it quotes and without the password."""
    cause = getattr(error, "orig", None) or error
    is_numbered = len(cause.args) == 2 and isinstance(cause.args[0], int)
    lines = (line.strip() for line in str(cause.args[1] if is_numbered else cause).splitlines())
    words = " ".join(line for line in lines if line.strip("^") and not line.startswith("LINE "))
    for secret in filter(None, (url.password, *url.normalized_query.get("password", ()))):
        words = re.sub(rf"(?<!\w){re.escape(str(secret))}(?!\w)", "***", words)
    return words.rstrip(".")
