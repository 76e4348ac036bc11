"""Tells whom a write on PostgreSQL is waiting for, and ends a writer that has stalled.

The server's own timeout sees only a client that is silent between statements. No timeout ends one that stops in the
middle of a COPY, or stops reading an answer, so whoever waits for it has to.
"""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from sqlalchemy import Engine
from sqlalchemy.exc import SQLAlchemyError

from persistence import postgres

_LOOK_SECONDS = 5.0
_BLOCKERS = """SELECT pid, usename, host(client_addr) FROM pg_stat_activity
    WHERE pid = ANY (pg_blocking_pids(%s)) ORDER BY xact_start"""
_STALLED = """SELECT pid FROM pg_stat_activity
    WHERE datname = current_database() AND application_name = %s AND xact_start IS NOT NULL
    AND wait_event_type = 'Client' AND state_change < clock_timestamp() - make_interval(secs => %s)"""
_log = logging.getLogger("plenish.database")


@contextmanager
def watched(engine: Engine, process: int) -> Iterator[None]:
    """Watches over the server's `process` from a second connection, if the block takes more than a few seconds."""
    over = threading.Event()
    threading.Thread(target=_watch, args=(engine, process, over), daemon=True).start()
    try:
        yield
    finally:
        over.set()


def _watch(engine: Engine, process: int, over: threading.Event) -> None:
    told: set[int] = set()
    while not over.wait(_LOOK_SECONDS):
        # If the server is away, or this role may not end the other's process, the wait ends by `lock_timeout`.
        with suppress(SQLAlchemyError), engine.connect() as connection:
            if not (blocker := connection.exec_driver_sql(_BLOCKERS, (process,)).first()):
                continue
            if blocker.pid not in told:
                told.add(blocker.pid)
                who = f"PostgreSQL process {blocker.pid} of {blocker.usename}"
                _log.warning("Waiting for another writer: %s%s.", who, f" at {blocker.host}" if blocker.host else "")
            limit = postgres.SILENT_WRITER_SECONDS
            for (stalled,) in connection.exec_driver_sql(_STALLED, (postgres.WRITER_NAME, limit)).all():
                connection.exec_driver_sql("SELECT pg_terminate_backend(%s)", (stalled,))
                _log.warning("PostgreSQL process %s had stalled for %g seconds. Its write is undone.", stalled, limit)
