"""A run over the whole company, stage by stage and shard by shard, by any number of processes.

While a cycle is open nothing else writes the plan. Events are still taken in, and are planned when it closes.
"""

import json
import logging
import time
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime

import numpy as np

from domain.settings.operations import OperationsSettings
from engine.network.groups import balanced_ranges
from persistence.database import Connection, Database, DatabaseUnavailable, take_turn
from persistence.facts.company import load_settings
from persistence.facts.inputs import count_skus, last_sku_id, sku_ids_between
from persistence.work.changes import (
    clear_marks,
    clear_rebuild,
    plan_state,
    request_rebuild,
    set_plan_date,
    structure_stamp,
)
from persistence.work.cycles import Cycle, Shard, close_cycle, finish_shard, load_cycle, open_cycle
from persistence.work.job_requests import supersede_failed
from persistence.work.leases import revoke_lease
from persistence.work.outbox import publish
from persistence.work.runs import Outcome, finish_run, load_run, record_run
from workers.loading.network import load_network
from workers.planning.after_plan import follow_plan
from workers.planning.once_a_cycle import in_cycle, once_a_cycle
from workers.planning.stages import PLANNING_STAGES, STAGES, Scope
from workers.running.broker import active_broker
from workers.running.leases import MAX_ATTEMPTS, PLAN_LEASE, POLL_SECONDS, Lease, LeaseLost, leased
from workers.running.runs import Progress, Run

_log = logging.getLogger("plenish.cycle")


def begin_cycle(
    database: Database, run: Run, stages_for: Callable[[Connection], Sequence[str]], *, rewrite: bool = False
) -> int | None:
    """Opens a cycle and returns its run number. None if another is open, or there are no stages to run."""
    with run.step("load"), database.read() as connection:
        _call_for_help(count_skus(connection) // _shard_size(connection))  # so that they load the network meanwhile
        load_network(connection)  # now, so that nobody waits for it below
    with database.write(of_plan=True) as connection:
        state = plan_state(connection)
        if state.cycle is not None or not (stages := stages_for(connection)):
            return None
        shards = _divide(connection, stages)
        revoke_lease(connection, PLAN_LEASE)
        # Until the cycle ends the stored results are mixed. If it fails, this has them made again.
        latest = request_rebuild(connection) if state.rebuild is None else state.version
        settles = stages[-1] in PLANNING_STAGES or (state.rebuild is None and state.today == run.today)
        number = record_run(connection, run.job, run.today, run.started_at, None)
        cycle = Cycle(load_run(connection, number), latest, rewrite, settles, shards)
        open_cycle(connection, cycle)
    _call_for_help(len(_ready(cycle)) - 1)
    return number


def see_cycle_through(database: Database, progress: Progress | None = None, number: int | None = None) -> None:
    """Works on the open cycle, and waits for the shards of others, until it has ended. `number` names the one meant."""
    cycle = _current(database)
    if cycle and number is None:
        number = cycle.run.run
    while cycle and cycle.run.run == number:
        if not any(_try_shard(database, cycle, shard, progress) for shard in _ready(cycle)):
            time.sleep(POLL_SECONDS)
        cycle = _current(database)


def help_cycle(database: Database) -> None:
    """Works on the open cycle for as long as a shard is free. If none is open yet, it only gets ready."""
    with database.read() as connection:
        load_network(connection)
    while (cycle := _current(database)) and any(_try_shard(database, cycle, shard, None) for shard in _ready(cycle)):
        pass


def _current(database: Database) -> Cycle | None:
    with database.read() as connection:
        return load_cycle(connection)


def _ready(cycle: Cycle) -> list[Shard]:
    """The shards that wait for no other."""
    left = cycle.left
    return [shard for shard in left if shard.stage in (left[0].stage, STAGES[left[0].stage].beside)]


def _shard_size(connection: Connection) -> int:
    return OperationsSettings.of(load_settings(connection)).shard_skus


def _divide(connection: Connection, stages: Sequence[str]) -> list[Shard]:
    network, size = load_network(connection), _shard_size(connection)
    shards: list[Shard] = []
    for name in stages:
        leaders = STAGES[name].leaders if len(network) > size else None
        ranges = balanced_ranges(leaders(network), size, last_sku_id(connection)) if leaders else []
        bounds = [(part.first, part.end) for part in ranges] if len(ranges) > 1 else [(None, None)]
        shards += [Shard(number, name, *ids) for number, ids in enumerate(bounds, len(shards))]
    return shards


def _try_shard(database: Database, cycle: Cycle, shard: Shard, progress: Progress | None) -> bool:
    """False if another process is on it."""
    with suppress(LeaseLost), leased(database, cycle.lease_name(shard)) as lease:
        if lease is None:
            return False
        try:
            if lease.attempts > MAX_ATTEMPTS:
                _fail(database, cycle, lease, f"The {shard.stage} stage lost its process {MAX_ATTEMPTS} times.")
            else:
                _work(database, cycle, shard, lease, progress)
        except (LeaseLost, DatabaseUnavailable):
            raise
        except (Exception, KeyboardInterrupt) as error:
            _fail(database, cycle, lease, str(error) or type(error).__name__)
            raise
    return True


def _work(database: Database, cycle: Cycle, shard: Shard, lease: Lease, progress: Progress | None) -> None:
    run = Run(cycle.run.job, cycle.run.today, progress)
    with database.read() as connection:
        now = load_cycle(connection)
        if not now or now.run.run != cycle.run.run or shard not in _ready(now):
            return
        with in_cycle((cycle.run.run, cycle.run.started_at, structure_stamp(connection))):
            with run.step("load"):
                scope = _scope(connection, shard, cycle.rewrite)
            store = STAGES[shard.stage].work(connection, scope, run)
    # Shards own different rows, so on PostgreSQL they write side by side and take turns only to commit.
    with database.write(exclusive=False) as connection:
        with run.step(STAGES[shard.stage].step):
            store(connection)
        take_turn(connection)
        lease.finish(connection)
        finish_shard(connection, cycle, shard, json.dumps([run.timings, run.counts, run.warnings]))
        after = load_cycle(connection)
        if after and not after.left:
            _close(connection, after)
    _log.info("shard done", extra={"fields": {"run": cycle.run.run, "stage": shard.stage, "shard": shard.number}})
    if after and not set(_ready(after)) <= set(_ready(now)):
        _call_for_help(len(_ready(after)) - 1)


def _scope(connection: Connection, shard: Shard, rewrite: bool) -> Scope:
    network, leaders_of = load_network(connection), STAGES[shard.stage].leaders
    if shard.first_id is None or shard.end_id is None or leaders_of is None:
        return Scope(network, rewrite=rewrite)
    leaders = once_a_cycle(leaders_of, lambda: leaders_of(network))
    ids = sku_ids_between(connection, shard.first_id, shard.end_id)
    rows = np.flatnonzero((shard.first_id <= leaders) & (leaders < shard.end_id))
    return Scope(network, rows, np.union1d(network.skus["id"][rows], ids[network.rows_of(ids) < 0]), rewrite)


def _close(connection: Connection, cycle: Cycle) -> None:
    close_cycle(connection, cycle)
    if cycle.settles:
        clear_rebuild(connection, cycle.version)
    if cycle.shards[-1].stage in PLANNING_STAGES:
        clear_marks(connection, cycle.version)
        clear_marks(connection, cycle.version, refresh=True)
        if plan_state(connection).today is None:
            publish(connection, "first_plan", [{"date": cycle.run.today}])
        set_plan_date(connection, cycle.run.today)
        supersede_failed(connection, "replan")
        follow_plan(connection, load_network(connection), cycle.run.today, None)
    supersede_failed(connection, cycle.run.job)
    finish_run(connection, cycle.run.run, _outcome(cycle))


def _fail(database: Database, cycle: Cycle, lease: Lease, error: str) -> None:
    with database.write() as connection:
        lease.renew(connection)
        if (now := load_cycle(connection)) and now.run.run == cycle.run.run:
            close_cycle(connection, now)
            finish_run(connection, now.run.run, replace(_outcome(now), error=error))


def _outcome(cycle: Cycle) -> Outcome:
    timings: Counter[str] = Counter()
    counts: Counter[str] = Counter()
    warnings: dict[str, None] = {}
    for spent, counted, warned in (json.loads(shard.report) for shard in cycle.shards if shard.report):
        timings.update(spent)
        counts.update(counted)
        warnings |= dict.fromkeys(warned)
    seconds = (datetime.now(UTC) - cycle.run.started_at).total_seconds()
    return Outcome(seconds, dict(timings), dict(counts), list(warnings))


def _call_for_help(workers: int) -> None:
    if broker := active_broker():
        broker.call_for_help(workers)
