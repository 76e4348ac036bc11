"""The whole company is planned again only when a change calls for it, however the processes interleave."""

from unittest.mock import Mock

import pytest

from persistence.database import DatabaseUnavailable
from persistence.work.changes import plan_state
from persistence.work.cycles import finish_shard, load_cycle
from persistence.work.job_requests import change_request
from persistence.work.leases import lease_state
from tests.support.events import assert_equals_a_full_run, event
from tests.support.servers import wait_until
from tests.support.tables import TODAY, frames, lines
from workers.actions.events import post_events
from workers.jobs import sweeping
from workers.planning import nightly, stages
from workers.planning.cycle import begin_cycle, see_cycle_through
from workers.planning.replanning import replan
from workers.running.leases import leased
from workers.running.runs import Run

LATE_SALE = {"item": "A", "quantity": 1, "at": "2027-01-15T12:00"}  # a closed month, so it needs a whole run


@pytest.fixture
def database(planner):
    planner.plan(frames(stock="item,quantity A,5", sales_orders="order,item,quantity,due S1,A,90,2027-03-10"))
    return planner._database


def open_cycle(database):
    begin_cycle(database, Run("mrp", TODAY), lambda _: ["plan"])
    post_events(database, [event("receipt", item="A", quantity=1)], TODAY)


def test_a_nudge_that_saw_a_run_under_way_asks_for_no_other_once_it_has_ended(planner, database, monkeypatch):
    request_replan, broker = sweeping._request_replan, Mock()
    monkeypatch.setattr(
        sweeping, "_request_replan", lambda *given: (see_cycle_through(database), request_replan(*given))
    )
    open_cycle(database)
    sweeping.plan_marked(database, TODAY, broker)
    status = planner.status()
    assert (status.needs_full_run, status.waiting_jobs, broker.nudge.call_count) == (False, [], 1)


def test_nudges_leave_one_request_waiting(planner, database):
    open_cycle(database)
    for _ in range(3):
        post_events(database, [event("shipment", **LATE_SALE)], TODAY)
        sweeping.plan_marked(database, TODAY, Mock())
    assert [request.job for request in planner.status().waiting_jobs] == ["replan"]


def test_a_run_whose_job_was_parked_is_taken_up_again_only_if_it_has_got_further(planner, database):
    def waiting_after_parking():
        for request in planner.status().waiting_jobs:
            with database.write() as connection:
                change_request(connection, request.key, status="parked")
        sweeping.plan_marked(database, TODAY, Mock())
        return len(planner.status().waiting_jobs)

    begin_cycle(database, Run("nightly", TODAY), lambda _: ["forecast", "plan"])
    assert [waiting_after_parking(), waiting_after_parking()] == [1, 0]
    with database.write() as connection:
        cycle = load_cycle(connection)
        finish_shard(connection, cycle, cycle.shards[0], "[{}, {}, []]")
    assert [waiting_after_parking(), waiting_after_parking()] == [1, 0]


def test_an_outage_of_the_database_costs_no_attempt_and_leaves_no_lease_held(database, monkeypatch):
    def state():
        with database.read() as connection:
            return lease_state(connection, "work")

    with monkeypatch.context() as outage, pytest.raises(DatabaseUnavailable), leased(database, "work"):
        outage.setattr(database, "write", Mock(side_effect=DatabaseUnavailable))
        database.write()
    wait_until(lambda: state().holder is None, "the lease to be given up", 20)
    assert state().attempts == 0


def test_two_replans_that_wait_for_the_same_change_make_one_run(planner, database, monkeypatch):
    def overtaken(*given):
        monkeypatch.setattr(nightly, "begin_cycle", begin_cycle)
        replan(database, TODAY)
        return begin_cycle(*given)

    post_events(database, [event("shipment", **LATE_SALE)], TODAY)
    monkeypatch.setattr(nightly, "begin_cycle", overtaken)
    assert replan(database, TODAY) == []
    assert len(lines(planner, "runs", "run", job="nightly")) == 2


def test_replan_returns_although_every_run_is_overtaken_by_a_change(planner, database, monkeypatch):
    def overtaken(*given, **named):
        post_events(database, [event("shipment", **LATE_SALE)], TODAY)
        return prepare(*given, **named)

    prepare = stages.prepare_publication
    post_events(database, [event("shipment", **LATE_SALE)], TODAY)
    with monkeypatch.context() as patch:
        patch.setattr(stages, "prepare_publication", overtaken)
        assert [run.job for run in replan(database, TODAY)] == ["nightly"]
    with database.read() as connection:
        assert plan_state(connection).rebuild is not None
    replan(database, TODAY)
    assert_equals_a_full_run(planner)
