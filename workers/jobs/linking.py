"""Reading from the company's own system and sending to it, by the file that PLENISH_SYNC names."""

import time
from datetime import UTC, date, datetime, timedelta

from domain.errors import PlenishError
from persistence.database import Database, DatabaseUnavailable
from persistence.scenarios import is_scenario
from persistence.work.job_requests import FAILED, requests_that_are, supersede_failed
from workers.actions.linking.link_file import read_link, scheduled_file
from workers.jobs import job
from workers.jobs.requests import carry_out, request_job

_BETWEEN_FAILED_PUSHES = timedelta(minutes=1)
_POLL_SECONDS = 0.5


@job("sync")
def sync(database: Database, today: date, full: bool = False) -> object:
    """Reads the company's system, as the file named by PLENISH_SYNC describes."""
    from workers.actions.linking import sync as reading

    return reading.sync(database, None, today, full=full)


@job("push")
def push(database: Database, today: date) -> object:
    """Sends the outbox to the destinations in the file named by PLENISH_SYNC."""
    from workers.actions.linking import push as sending

    try:
        return sending.push(database, None, retries=False)  # the sweep tries again, and no worker waits meanwhile
    except DatabaseUnavailable:
        raise
    except PlenishError:
        with database.write(exclusive=False) as connection:  # so that `status` shows an outage once
            supersede_failed(connection, "push")
        raise


def sync_first(database: Database, today: date) -> list[str]:
    """Runs the sync job to its end, if one is set up, and returns warnings.

    A plan from yesterday's facts is better than none, so a failure only shows here and among the failed jobs.
    """
    if scheduled_file() is None:
        return []
    with database.read() as connection:
        if is_scenario(connection):  # it would undo the what-if
            return []
    try:
        is_wanted = bool(read_link(None).tables)
    except PlenishError:
        is_wanted = True  # the job says what is wrong with the file
    if not is_wanted:
        return []
    key = request_job(database, "sync", {}, today).key
    while (request := carry_out(database, key, today)).status == "waiting":
        time.sleep(_POLL_SECONDS)
    if request.status == "done":
        return request.result["notes"]
    return [f"The sync failed, so this plan rests on older facts. {request.error}"]


def request_push(database: Database, now: datetime | None) -> None:
    """For the sweep: asks for the push job if a destination is behind."""
    if _push_is_due(database, now):
        request_job(database, "push", {})


def _push_is_due(database: Database, now: datetime | None) -> bool:
    if scheduled_file() is None:
        return False
    from workers.actions.linking.push import is_behind

    lately = (now or datetime.now(UTC)) - _BETWEEN_FAILED_PUSHES
    with database.read() as connection:
        unsettled = (request for request in requests_that_are(connection, "waiting", *FAILED) if request.job == "push")
        earlier = [request.status == "waiting" or request.requested_at > lately for request in unsettled]
        if any(earlier) or is_scenario(connection):
            return False
        try:
            link = read_link(None)
        except PlenishError:
            return True  # the job says what is wrong with the file
        return is_behind(connection, link) or bool(earlier and link.destinations)
