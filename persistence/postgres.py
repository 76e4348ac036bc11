"""What Plenish relies on in PostgreSQL, set anew in each transaction.

Nothing is left to the server's defaults, and nothing is kept in a session: a pooler such as PgBouncer gives each
transaction another one.
"""

import re
from functools import cached_property

from sqlalchemy import URL, Connection, Engine, create_engine

from domain.errors import PlenishError

# A writer that hangs would hold up every other, so its transaction is ended after this long a silence.
SILENT_WRITER_SECONDS = 600
WRITER_NAME = "plenish writer"

# A server that has vanished is noticed within a minute, and not after the system's two hours.
_CONNECTING = {"connect_timeout": 10, "keepalives_idle": 30, "keepalives_interval": 10, "keepalives_count": 3}
_SEARCH_PATH = re.compile(r"(?:-c\s*|--)search_path=((?:\\.|\S)+)")
_BEGIN = """SELECT pg_backend_pid(), set_config('search_path', %(path)s, true),
    set_config('jit', 'off', true), set_config('extra_float_digits', '3', true),
    set_config('DateStyle', 'ISO', true), set_config('standard_conforming_strings', 'on', true),
    set_config('statement_timeout', '0', true), set_config('lock_timeout', %(wait)s, true),
    set_config('idle_in_transaction_session_timeout', %(silence)s, true),
    CASE WHEN %(name)s <> '' THEN set_config('application_name', %(name)s, true) END,
    CASE WHEN current_setting('transaction_timeout', true) <> '0' THEN set_config('transaction_timeout', '0', true) END,
    CASE WHEN current_setting('synchronous_commit') = 'off' THEN set_config('synchronous_commit', 'on', true) END"""
_HOME = """SELECT current_setting('search_path'), coalesce(
    (SELECT relnamespace::regnamespace::text FROM pg_class WHERE oid = to_regclass('alembic_version')),
    quote_ident(current_schema()))"""


class Postgres:
    def __init__(self, url: URL) -> None:
        self._given = url
        self._options = " ".join(url.normalized_query.get("options", ()))
        self._path: str | None = None

    @cached_property
    def url(self) -> URL:
        """Without the search path among its options, which a pooler would refuse."""
        url, others = self._given.difference_update_query(["options"]), _SEARCH_PATH.sub("", self._options).strip()
        return url.update_query_dict({"options": others}) if others else url

    def new_engine(self) -> Engine:
        connecting = {name: value for name, value in _CONNECTING.items() if name not in self.url.query}
        return create_engine(
            self.url,
            isolation_level="READ COMMITTED",
            pool_pre_ping=True,
            max_overflow=40,
            connect_args={**connecting, "client_encoding": "UTF8", "prepare_threshold": None},
        )

    def begin(self, connection: Connection, *, writes: bool) -> int:
        """Begins a transaction, and returns the id of the server's process.

        JIT is off because compiling a bulk read takes longer than it saves. A reader may be silent for any time, as a
        plan is worked out inside its snapshot.
        """
        if not writes:
            connection.execution_options(isolation_level="REPEATABLE READ")
        self._path = self._path or self._find_path(connection)
        silence = round(1000 * SILENT_WRITER_SECONDS)
        terms = {"path": self._path, "wait": str(2 * silence), "silence": "0", "name": ""}
        writer = {"silence": str(silence), "name": WRITER_NAME} if writes else {}
        return connection.exec_driver_sql(_BEGIN, terms | writer).one()[0]

    def _find_path(self, connection: Connection) -> str:
        """The schema that holds the tables comes first, whatever the role: locks and new tables go by it."""
        if named := _SEARCH_PATH.findall(self._options):
            path = re.sub(r"\\(.)", r"\1", named[-1])
            connection.exec_driver_sql("SELECT set_config('search_path', %s, true)", (path,))
        else:  # another program may have left its own in a pooled session
            connection.exec_driver_sql("SET LOCAL search_path TO DEFAULT")
        path, home = connection.exec_driver_sql(_HOME).one()
        if home is None:
            raise PlenishError(
                f"This user may use none of the schemas in the search path ({path}) of {self._given}. "
                "Create one, or grant USAGE on it."
            )
        return f"{home}, {path}"
