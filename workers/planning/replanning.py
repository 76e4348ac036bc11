"""Brings the stored plan up to date with the least work that makes it equal to a full run."""

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import date, timedelta

import numpy as np

from engine.network.groups import group_leaders
from engine.network.reach import with_ancestors, with_descendants
from persistence.database import Connection, Database
from persistence.facts.stock_and_sales import load_sales_after
from persistence.work.changes import PlanState, clear_marks, mark_skus, marked_skus, plan_state
from persistence.work.leases import revoke_lease
from workers.loading.network import load_network
from workers.loading.plan_inputs import plan_date
from workers.planning.net_change import plan_net_change
from workers.running.leases import PLAN_LEASE, POLL_SECONDS, Lease, LeaseLost, leased
from workers.running.runs import Progress, Run, recording_failure


def replan(database: Database, today: date, progress: Progress | None = None) -> list[Run]:
    """Returns once the plan has taken in every change made before the call, whichever process did the work."""
    # After one run of its own, whatever is still to do came later. Waiting for that too might never end.
    while (state := _state(database)).is_stale(today):
        if not state.needs_cycle(today):
            if run := try_net_change(database, today, progress):
                return [run]
            time.sleep(POLL_SECONDS)
            continue
        from workers.planning.cycle import see_cycle_through  # net change alone starts faster without these
        from workers.planning.nightly import catch_up

        if state.cycle is not None:
            see_cycle_through(database, progress)
        elif run := catch_up(database, max(today, state.today or today), progress):
            return [run]
    return []


def try_net_change(database: Database, today: date, progress: Progress | None = None) -> Run | None:
    """Plans all marked SKUs at once. None if another process is planning, or net change is not what is needed."""
    with suppress(LeaseLost), leased(database, PLAN_LEASE) as lease:
        state = _state(database)
        if lease is None or state.needs_cycle(today) or not state.has_marks:
            return None
        run = Run("replan", state.today or today, progress)
        with recording_failure(database, run, but=LeaseLost):
            if state.has_refresh_marks:
                _refresh_groups(database, lease, run)
            with database.read() as connection:
                change = plan_net_change(connection, run)
            with database.write(exclusive=False, of_plan=True) as connection:
                lease.finish(connection)
                change.store(connection)
        return run
    return None


@contextmanager
def current_plan(database: Database, today: date, progress: Progress | None = None) -> Iterator[Connection]:
    """An exclusive write transaction that begins with the stored plan wholly up to date."""
    while True:
        with database.write(of_plan=True) as connection:
            state = plan_state(connection)
            if not (state.needs_cycle(today) or state.has_refresh_marks):
                if state.has_marks:
                    update_plan(connection, progress)
                yield connection
                return
        replan(database, today, progress)


def update_plan(connection: Connection, progress: Progress | None = None) -> None:
    """Inside the transaction of `current_plan`: takes what has changed so far into the stored plan."""
    revoke_lease(connection, PLAN_LEASE)
    plan_net_change(connection, Run("replan", plan_date(connection), progress)).store(connection)


def _state(database: Database) -> PlanState:
    with database.read() as connection:
        return plan_state(connection)


def _refresh_groups(database: Database, lease: Lease, run: Run) -> None:
    """Forecasts and policies for the groups of new SKUs. What comes out changed is marked for net change."""
    from workers.planning.stages import Scope, refresh_forecasts, refresh_policies

    with database.read() as connection:
        version, network = plan_state(connection).version, load_network(connection)
        touched = np.setdiff1d(network.rows_of(marked_skus(connection, refresh=True)), [-1])
        leaders, ids = group_leaders(network), network.skus["id"]
        rows = np.flatnonzero(np.isin(leaders, leaders[touched]))
        scope = Scope(network, rows, ids[rows])
        store = refresh_forecasts(connection, scope, run)
        # Whether a sale after the horizon reaches back into it depends on the lead times of all below it.
        last_day = run.today + timedelta(network.settings.horizon_days)
        far = load_sales_after(connection, last_day, ids[with_ancestors(network, touched)])["sku_id"]
    touched = with_descendants(network, touched)  # their levels may have moved
    with database.write() as connection:
        lease.renew(connection)
        mark_skus(connection, store(connection))
    with database.read() as connection:
        store = refresh_policies(connection, scope, run)
    with database.write() as connection:
        lease.renew(connection)
        mark_skus(connection, np.concatenate([store(connection), ids[touched], far]))
        clear_marks(connection, version, refresh=True)
