"""Jobs that outlive the process that asked for them: stored first, attempts counted, parked if they keep failing."""

import json
import logging
import time
import uuid
from collections.abc import Mapping
from contextlib import suppress
from datetime import date
from typing import Any

from domain.errors import PlenishError
from persistence.database import Database, DatabaseUnavailable
from persistence.work.job_requests import JobRequest, add_request, change_request, load_request, supersede_failed
from persistence.work.leases import forget_leases, lease_state
from workers.jobs import as_plain, job_named, known_jobs
from workers.running.broker import LONG_QUEUE, QUICK_QUEUE, Broker
from workers.running.leases import MAX_ATTEMPTS, POLL_SECONDS, Lease, LeaseLost, is_held, leased

_REMIND_SECONDS = 5
_log = logging.getLogger("plenish.jobs")


def request_job(
    database: Database, name: str, arguments: Mapping[str, Any], today: date | None = None, key: str | None = None
) -> JobRequest:
    """Stores a request, or finds the one that has this key."""
    job_named(name).check(arguments)
    key = key or str(uuid.uuid4())
    with database.write(exclusive=False) as connection:
        add_request(connection, key, name, as_plain(dict(arguments)), today)
    return _request(database, key)


def announce(database: Database, broker: Broker, request: JobRequest) -> bool:
    """Tells the workers of a request. False if it is over, or somebody is working on it."""
    with database.read() as connection:
        if request.status != "waiting" or is_held(lease_state(connection, _lease_name(request.key))):
            return False
    is_quick = request.job in known_jobs() and job_named(request.job).is_quick
    broker.announce_request(request.key, QUICK_QUEUE if is_quick else LONG_QUEUE)
    return True


def carry_out(database: Database, key: str, today: date) -> JobRequest:
    """Makes one attempt, unless the request is over or another process is on it."""
    with suppress(LeaseLost, _AttemptFailed), leased(database, _lease_name(key)) as lease:
        request = _request(database, key)
        if lease and request.status != "waiting":
            _settle(database, request, lease)
        elif lease and lease.attempts > MAX_ATTEMPTS:
            _settle(database, request, lease, status="parked", error=f"Its process was lost {MAX_ATTEMPTS} times.")
        elif lease:
            _attempt(database, request, lease, today)
    return _request(database, key)


def wait_for(database: Database, broker: Broker, request: JobRequest) -> JobRequest:
    reminded = time.monotonic()
    while (request := _request(database, request.key)).status == "waiting":
        time.sleep(2 * POLL_SECONDS)
        if time.monotonic() - reminded > _REMIND_SECONDS:
            announce(database, broker, request)
            reminded = time.monotonic()
    return request


def result_of(request: JobRequest) -> Any:
    """Raises if the job failed."""
    if request.error and request.status != "done":
        prefix = "" if request.status == "refused" else f"The job {request.job} failed and is {request.status}: "
        raise PlenishError(prefix + request.error)
    return request.result


class _AttemptFailed(Exception):
    """Leaves the lease with the attempt counted."""


def _attempt(database: Database, request: JobRequest, lease: Lease, today: date) -> None:
    with database.write(exclusive=False) as connection:
        change_request(connection, request.key, attempts=lease.attempts)
    try:
        result = job_named(request.job).run(
            database.acting_as(request.actor), request.today or today, request.arguments
        )
    except DatabaseUnavailable:
        raise
    except PlenishError as refusal:
        _settle(database, request, lease, status="refused", error=str(refusal))
    except Exception as error:
        _log.exception("job failed", extra={"fields": {"job": request.job, "attempt": lease.attempts}})
        if lease.attempts >= MAX_ATTEMPTS:
            _settle(database, request, lease, status="parked", error=repr(error))
            return
        with database.write(exclusive=False) as connection:
            lease.renew(connection)
            change_request(connection, request.key, error=repr(error))
        raise _AttemptFailed from error
    else:
        _settle(database, request, lease, status="done", result=json.dumps(result), error=None)


def _settle(database: Database, request: JobRequest, lease: Lease, **outcome: str | None) -> None:
    with database.write(exclusive=False) as connection:
        lease.finish(connection)
        forget_leases(connection, [lease.name])
        if outcome:
            change_request(connection, request.key, **outcome)
        if outcome.get("status") == "done":
            supersede_failed(connection, request.job)
    if outcome:
        fields = {"job": request.job, "key": request.key, "error": outcome["error"]}
        _log.log(
            logging.ERROR if outcome["error"] else logging.INFO, f"job {outcome['status']}", extra={"fields": fields}
        )


def _request(database: Database, key: str) -> JobRequest:
    with database.read() as connection:
        request = load_request(connection, key)
    if request is None:
        raise PlenishError(f"{database.name} has no job request {key}. Is this Redis shared with another database?")
    return request


def _lease_name(key: str) -> str:
    return f"job {key}"
