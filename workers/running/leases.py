"""Holding a lease: it is renewed while the process lives, and checked as the work is published."""

import logging
import os
import socket
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from domain.settings.operations import OperationsSettings
from persistence.database import Connection, Database, DatabaseUnavailable
from persistence.facts.company import load_settings
from persistence.work.leases import LeaseState, change_lease, lease_state, take_lease

PLAN_LEASE = "plan"
MAX_ATTEMPTS = 3
POLL_SECONDS = 0.05
_RETRY_SECONDS = 0.5
_log = logging.getLogger("plenish.leases")


class LeaseLost(Exception):
    """Another process has taken the work over, so this one's result is thrown away."""


@dataclass
class Lease:
    name: str
    token: int
    attempts: int
    """How often its work has been begun without success, this time included."""
    seconds: float
    finished: bool = False

    def renew(self, connection: Connection) -> None:
        """Raises LeaseLost. Otherwise the lease is this one's until the transaction ends."""
        self._change(connection, expires_at=datetime.now(UTC) + timedelta(seconds=self.seconds))

    def finish(self, connection: Connection) -> None:
        """As `renew`, and gives the lease up in the transaction that publishes its work."""
        self._change(connection, holder=None, attempts=0)
        self.finished = True

    def _change(self, connection: Connection, **values: object) -> None:
        if not change_lease(connection, self.name, self.token, **values):
            raise LeaseLost(self.name)


def is_held(state: LeaseState | None) -> bool:
    if state is None or state.holder is None or state.expires_at <= datetime.now(UTC):
        return False
    host, _, process = state.holder.rpartition(":")
    return host != socket.gethostname() or _is_alive(int(process))


@contextmanager
def leased(database: Database, name: str) -> Iterator[Lease | None]:
    """The lease, or None if another holds it. Open the snapshot to work from only once it is taken."""
    lease = _take(database, name)
    if lease is None:
        yield None
        return
    over = threading.Event()
    threading.Thread(target=_keep_alive, args=(database, lease, over), daemon=True).start()
    try:
        yield lease
    except DatabaseUnavailable:
        _give_up(database, lease, attempts=lease.attempts - 1)  # not the work's fault
        raise
    except LeaseLost:
        _log.info("lease lost, so the work is dropped", extra={"fields": {"lease": name}})
        raise
    except BaseException:
        _give_up(database, lease, lease.attempts)
        raise
    else:
        if not lease.finished:
            _give_up(database, lease, attempts=lease.attempts - 1)
    finally:
        over.set()


def _take(database: Database, name: str) -> Lease | None:
    with database.read() as connection:
        seen, settings = lease_state(connection, name), load_settings(connection)
    if is_held(seen):
        return None
    seconds, holder = OperationsSettings.of(settings).lease_seconds, f"{socket.gethostname()}:{os.getpid()}"
    with database.write(exclusive=False) as connection:
        if not take_lease(connection, name, seen, holder, datetime.now(UTC) + timedelta(seconds=seconds)):
            return None
    return Lease(name, seen.token + 1, seen.attempts + 1, seconds) if seen else Lease(name, 1, 1, seconds)


def _keep_alive(database: Database, lease: Lease, over: threading.Event) -> None:
    with suppress(LeaseLost):
        while not over.wait(lease.seconds / 3):
            with suppress(DatabaseUnavailable), database.write(exclusive=False) as connection:
                lease.renew(connection)


def _give_up(database: Database, lease: Lease, attempts: int) -> None:
    """If the database is away, a thread goes on trying, so that an outage costs neither an attempt nor a wait."""

    def has_succeeded() -> bool:
        with suppress(DatabaseUnavailable):
            with database.write(exclusive=False) as connection:
                change_lease(connection, lease.name, lease.token, holder=None, attempts=attempts)
            return True
        return False

    def keep_trying() -> None:
        end = time.monotonic() + lease.seconds  # by then it has expired
        while time.monotonic() < end and not has_succeeded():
            time.sleep(_RETRY_SECONDS)

    if not has_succeeded():
        threading.Thread(target=keep_trying, daemon=True).start()


def _is_alive(process: int) -> bool:
    """A wrong answer costs only time: the token decides who may publish."""
    if os.name != "posix":
        return True
    try:
        os.kill(process, 0)
    except OSError as error:
        return not isinstance(error, ProcessLookupError)
    return True
