"""Work is counted here, not timed: in statements, rows written and steps of SQLite's virtual machine."""

import json
import subprocess
import sys
import threading
from contextlib import contextmanager
from datetime import timedelta

import pytest
from sqlalchemy import event

from benchmarks.companies import TODAY, factory, network, write_company
from plenish import Planner
from tests.support.tables import exported, frames

WEEKS = [TODAY + timedelta(weeks=week) for week in range(1, 41)]


@contextmanager
def watching(planner, watch):
    """Has `watch` set up each driver connection that the planner uses."""
    engine = planner._database.engine
    event.listen(engine, "checkout", listener := lambda connection, *_: watch(connection))
    yield
    event.remove(engine, "checkout", listener)
    engine.dispose()


def noting_in(notes):
    """Leaves out the thread that renews leases as time passes."""
    return lambda text="": notes.append(text) if threading.current_thread() is threading.main_thread() else None


def statements_of(planner, work):
    """All but the full batches of a bulk insert, which hold 250 rows each."""
    seen = []
    with watching(planner, lambda connection: connection.set_trace_callback(noting_in(seen))):
        work()
    return [text for text in seen if not (text.startswith("INSERT") and text.count("),(") >= 249)]


def steps_of(planner, work):
    steps = []
    with watching(planner, lambda connection: connection.set_progress_handler(noting_in(steps), 1)):
        work()
    return len(steps)


def weekly_orders(weeks, quantity=5):
    lines = " ".join(f"S{week},A,{quantity},{week}" for week in weeks)
    return frames(skus="item,lead_time_days A,10", sales_orders=f"order,item,quantity,due {lines}")


@pytest.mark.parametrize("company", [factory, network])
def test_the_number_of_statements_does_not_grow_with_the_items(new_planner, company):
    def count(size):
        planner, tables = new_planner(TODAY), company(size)
        return len(statements_of(planner, lambda: (planner.plan(tables), planner.plan())))

    assert 50 < count(930) <= count(130)


def test_old_runs_and_events_do_not_slow_new_ones(new_planner):
    planner = new_planner(TODAY)
    planner.plan(weekly_orders(WEEKS))

    def count(name):
        def work():
            planner.post({"id": name, "type": "receipt", "item": "A", "quantity": 1}).require_applied()
            planner.plan()

        return steps_of(planner, work)

    count("first")
    young = count("young")
    with planner._database.write() as connection:
        for table, columns in {
            "runs": "job, today, started_at, status, timings, counts",
            "events": "status, received_at, content",
            "outbox": "at, topic",
        }.items():
            for _ in range(10):
                connection.exec_driver_sql(f"INSERT INTO {table} ({columns}) SELECT {columns} FROM {table}")
    assert len(exported(planner, "runs")) > 5000
    assert count("old") < young + 1000


def test_a_new_day_writes_only_the_orders_that_moved(new_planner, database_url):
    new_planner(TODAY, database_url).plan(weekly_orders(WEEKS))
    tomorrow = new_planner(TODAY + timedelta(1), database_url)
    with tomorrow._database.write() as connection:
        connection.exec_driver_sql("UPDATE planned_orders SET cost = 1")
    tomorrow.plan()
    with tomorrow._database.read() as connection:
        assert connection.exec_driver_sql("SELECT number FROM planned_orders WHERE cost IS NULL").all() == [(0,)]


def test_a_plan_stays_right_as_its_orders_grow_move_and_shrink(new_planner, database_url):
    planner = new_planner(TODAY, database_url)
    for weeks in (WEEKS[:3], WEEKS[:20], WEEKS[:10] + WEEKS[11:21], WEEKS, WEEKS[:33], WEEKS[1:], WEEKS[:1]):
        planner.load(weekly_orders(weeks), replace=True)
        assert planner.plan().whole_plan[0].orders == len(weeks)
        assert planner.check().findings == []


def test_the_first_plan_is_one_entry_of_the_outbox(planner):
    assert planner.plan(weekly_orders(WEEKS)).exceptions
    assert [entry["topic"] for entry in planner.outbox().entries] == ["first_plan"]


def test_a_new_process_plans_a_large_company_as_this_one_does(tmp_path):
    """It reads the master data on a second thread, both after an import and without one."""
    tables = write_company(factory(5_000), tmp_path / "tables")
    for sources in ([tables], []):
        command = [sys.executable, "-m", "plenish", "plan", *sources, "--today", str(TODAY), "--json"]
        assert json.loads(subprocess.check_output(command))["counts"]["skus_changed"] == (5_000 if sources else 0)
    with Planner("plenish.db", today=TODAY) as planner:
        assert planner.check().findings == []


def test_a_database_in_memory_can_be_read_on_that_thread_too(monkeypatch):
    monkeypatch.setattr("workers.loading.network._SKUS_WORTH_A_THREAD", 0)
    monkeypatch.setattr("workers.loading.network._PLANNER", "colorsys")
    monkeypatch.delitem(sys.modules, "colorsys", raising=False)
    with Planner("sqlite://", today=TODAY) as planner:
        assert planner.plan(weekly_orders(WEEKS)).whole_plan[0].orders == len(WEEKS)
