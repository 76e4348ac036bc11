"""Finds work by the state of the database: what is due, what was left behind, and what is marked."""

import logging
from dataclasses import dataclass
from datetime import UTC, date, datetime

from persistence.database import Connection, Database
from persistence.facts.company import load_settings
from persistence.work.changes import plan_state, request_rebuild
from persistence.work.cycles import load_cycle
from persistence.work.job_requests import add_request, load_request, requests_that_are
from persistence.work.leases import lease_state
from workers.jobs.linking import request_push
from workers.jobs.reacting import react
from workers.jobs.requests import announce, carry_out, request_job
from workers.running.broker import Broker, active_broker
from workers.running.clock import company_zone
from workers.running.leases import MAX_ATTEMPTS, PLAN_LEASE, is_held
from workers.running.schedule import latest_due

_log = logging.getLogger("plenish.plan")


@dataclass(frozen=True)
class Sweep:
    """The jobs that a sweep found."""

    due: list[str]
    waiting: list[str]
    """Those just due, and those asked for earlier that have not ended."""


def sweep(database: Database, today: date, now: datetime | None = None) -> Sweep:
    """With a broker the work is handed to the workers; without one it is done here. `now` overrides `today`."""
    with database.read() as connection:
        local = (now or datetime.now(UTC)).astimezone(company_zone(connection))
        today = local.date() if now else today
        latest = latest_due(load_settings(connection), datetime.combine(today, local.time()))
        keys = {name: f"{name} {day}" for name, day in latest.items() if plan_state(connection).version}
        due = [name for name, key in keys.items() if not load_request(connection, key)]
    for name in due:
        request_job(database, name, {}, key=keys[name])
    request_push(database, now)
    with database.read() as connection:
        waiting = requests_that_are(connection, "waiting")
    broker = active_broker()
    for request in (request for request in waiting if request.job != "sweep"):
        if broker:
            announce(database, broker, request)
        else:
            carry_out(database, request.key, today)
    if broker:  # Only one, which finds the next. If each sweep announced all the others, they would flood the queue.
        any(announce(database, broker, request) for request in waiting if request.job == "sweep")
    react_to_changes(database, today, broker)
    return Sweep(due, [request.job for request in waiting])


def react_to_changes(database: Database, today: date, broker: Broker | None) -> None:
    """As `react`, except that a new day alone is left to the nightly job."""
    with database.read() as connection:
        state = plan_state(connection)
    if state.is_stale(state.today or today):
        react(database, today, broker)


def plan_marked(database: Database, today: date, broker: Broker) -> None:
    """A worker's answer to a nudge. It never waits: a run over the whole company goes to the long queue."""
    from workers.planning.replanning import try_net_change

    with database.read() as connection:
        state = plan_state(connection)
        if not state.version or not state.is_stale(today):
            return
        is_for_net_change = not state.needs_cycle(today) and not _net_change_keeps_failing(connection)
        if not is_for_net_change and _replan_is_waiting(connection):
            return
    if not is_for_net_change:
        _request_replan(database, today, broker)
    elif run := try_net_change(database, today):
        fields = {**run.counts, "seconds": round(sum(run.timings.values()), 3)}
        _log.info("net change stored", extra={"fields": fields})
        react_to_changes(database, today, broker)  # nudges that came meanwhile found the lease taken


def _request_replan(database: Database, today: date, broker: Broker) -> None:
    """One at a time, and once for each cause. Its end brings a nudge for whatever has come since."""
    with database.write() as connection:
        state = plan_state(connection)
        if _replan_is_waiting(connection):
            return
        if state.needs_cycle(today) or (state.has_marks and _net_change_keeps_failing(connection)):
            key = f"replan for change {state.rebuild or request_rebuild(connection)}"
            if (cycle := load_cycle(connection)) and cycle.shards_done:
                key += f" after {cycle.shards_done} shards"  # a run that is getting on is never left unfinished
            is_new = add_request(connection, key, "replan", {}, None)
            request = load_request(connection, key) if is_new else None
        else:  # the run that was seen has ended meanwhile, and another would only hold up net change
            request = None
    if request:
        announce(database, broker, request)
    elif not state.needs_cycle(today):
        react_to_changes(database, today, broker)


def _replan_is_waiting(connection: Connection) -> bool:
    return any(request.job == "replan" for request in requests_that_are(connection, "waiting"))


def _net_change_keeps_failing(connection: Connection) -> bool:
    lease = lease_state(connection, PLAN_LEASE)
    return lease is not None and lease.attempts >= MAX_ATTEMPTS and not is_held(lease)
