"""What is pruned is in the archive, and nothing that follows comes out differently."""

import gzip
import json
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest

from persistence.work.outbox_readers import OutboxReader, store_reader
from plenish import PlenishError
from tests.support.events import assert_equals_a_full_run, event, statuses, stored_plan
from tests.support.servers import run_sql
from tests.support.tables import exported, frames, lines
from tests.support.web import client_for
from workers.actions.events.parsing import digest_of

KEEP = frames(settings="name,value keep_events_days,30 keep_outbox_days,2 keep_runs_days,30 keep_closed_lines_days,30")
LONG_AGO = {"item": "A", "due": "2026-10-05", "at": "2026-10-01T08:00:00Z"}
EVENTS = [
    {"id": "ordered", "type": "demand", "order": "S1", "quantity": 10, **LONG_AGO},
    {"id": "shipped", "type": "shipment", "order": "S1", "quantity": 10, "at": "2026-10-05T08:00:00Z"},
    {"id": "bought", "type": "supply", "order": "P1", "kind": "purchase", "quantity": "7.5", **LONG_AGO},
    {"id": "received", "type": "receipt", "order": "P1", "quantity": "7.5", "at": "2026-10-05T08:00:00Z"},
    {"id": "still open", "type": "demand", "order": "S2", "quantity": 500, **LONG_AGO},
    {"id": "due long ago", "type": "demand", "order": "S3", "quantity": 1, **LONG_AGO},
    {"id": "but just shipped", "type": "shipment", "order": "S3", "quantity": 1},
    {"id": "parked", "type": "receipt", "order": "P9", "quantity": 1},
    {"id": "rejected", "type": "count", "item": "NO-SUCH", "quantity": 1},
    {"id": "newest", "type": "adjustment", "item": "A", "quantity": 1},
]


def archived(table):
    files = sorted(Path("archive", table).iterdir())
    return [json.loads(line) for file in files for line in gzip.decompress(file.read_bytes()).splitlines()]


def age(url, days=40):
    then = f"'{datetime.now(UTC) - timedelta(days):%F %T}.000000'"
    moments = {"events": "received_at", "outbox": "at", "runs": "started_at", "job_requests": "requested_at"}
    run_sql(url, *(f"UPDATE {table} SET {column} = {then}" for table, column in moments.items()))


@pytest.fixture
def company(any_planner, database_url, monkeypatch):
    monkeypatch.setenv("PLENISH_ARCHIVE", "archive")
    monkeypatch.setattr("persistence.pruning._ROWS_A_FILE", 3)
    monkeypatch.setattr("persistence.pruning._PAUSE_SECONDS", 0)
    any_planner.plan({**KEEP, **frames(stock="item,quantity A,50", skus="item,lead_time_days,policy A,5,mrp")})
    any_planner.post(EVENTS[:5])
    any_planner.post(EVENTS[5:])
    age(database_url)
    return any_planner


def test_nothing_is_pruned_unless_asked(planner):
    planner.plan(frames(stock="item,quantity A,50"))
    planner.post(EVENTS)
    age(planner._database.name)
    assert "prune" not in planner.run("sweep").result["due"]
    assert "Everything is kept" in planner.run("prune").result["warnings"][0]
    assert len(exported(planner, "events")) == len(EVENTS)


def test_old_rows_move_to_the_archive_and_the_books_and_the_plan_stay(company):
    before = {table: exported(company, table) for table in ("ledger", "stock", "history", "outbox", "runs")}
    plan, plan_age = stored_plan(company), company.status().plan_age_seconds
    counts = company.run("prune").result["counts"]

    assert lines(company, "events", "id") == ["parked", "rejected", "newest"]
    assert [json.loads(row["content"]) for row in archived("events")] == EVENTS[:7]
    assert [(row["order"], row["item"], row["fulfilled"]) for row in archived("supply_orders")] == [("P1", "A", "7.5")]
    assert [row["order"] for row in archived("sales_orders")] == ["S1"]
    for table, key in (("outbox", "position"), ("runs", "run")):
        assert counts[table] == len(archived(table)) > 0
        kept = {*lines(company, table, key), *(str(row[key]) for row in archived(table))}
        assert kept >= {row[key] for row in before[table]}
    assert [exported(company, table) for table in ("ledger", "stock", "history")] == [*before.values()][:3]
    assert company.status().plan_age_seconds == pytest.approx(plan_age, abs=3600)
    assert not any(company.run("prune").result["counts"].values())
    assert_equals_a_full_run(company)
    assert stored_plan(company) == plan


def test_a_pruned_event_is_still_a_duplicate(company):
    company.run("prune")
    reworded = {**EVENTS[3], "quantity": 7.50, "line": 1, "at": "2026-10-05T10:00:00+02:00"}
    report = company.post([*EVENTS[:7], reworded, {**EVENTS[3], "quantity": 8}])
    assert statuses(report) == ["duplicate"] * 8 + ["rejected"]
    assert lines(company, "stock", "quantity") == ["50"]  # 50 − 1 + 1: what moved long ago was in the imported stock


def test_a_digest_that_was_stored_still_matches_its_event():
    assert digest_of(json.dumps(EVENTS[2])) == 8226842442006014896


def test_an_event_does_not_open_a_pruned_line_anew_but_an_import_does(company, database_url):
    company.run("prune")
    again = [event("demand", order="S1", quantity=10, **LONG_AGO), event("receipt", order="P1", quantity=1)]
    assert ["has been archived" in outcome.reason for outcome in company.post(again).events] == [True, True]
    company.load(frames(sales_orders="order,item,quantity,due S1,A,2,2026-10-05"))
    assert company.check().findings == []
    company.post(event("shipment", order="S1", quantity=2, at="2026-10-06T08:00:00Z")).require_applied()
    assert company.run("prune").result["counts"]["sales_orders"] == 1
    company.load(frames(sales_orders="order,item,quantity,due S1,A,1,2026-10-05"))
    assert company.check().findings == []


def test_a_reader_that_has_fallen_behind_is_told_so(company, cli, database_url):
    last = company.status().outbox_position
    company.run("prune")
    outcome = cli("outbox", "--db", database_url)
    assert (outcome.status, f"Entries 1 to {last - 1} of the outbox have been archived" in outcome.err) == (1, True)
    assert client_for(company).get("/api/outbox?after=0").status_code == 410
    company.release(kind="purchase")
    assert [entry["position"] for entry in company.outbox(last - 1).entries][:2] == [last, last + 1]


def test_the_outbox_keeps_what_is_not_yet_pushed_and_orders_not_yet_confirmed(company, database_url):
    released = company.status().outbox_position + 1
    company.release(kind="purchase")
    company.post(event("demand", order="S4", item="A", quantity=5, due="2027-03-02"))
    age(database_url, 3)  # beyond keep_outbox_days, and within confirm_days
    for position, first_kept in ((1, 2), (company.status().outbox_position, released)):
        with company._database.write() as connection:
            store_reader(connection, OutboxReader("erp", "orders", position))
        company.run("prune")
        assert lines(company, "outbox", "position")[0] == str(first_kept)


def test_nothing_is_deleted_if_the_archive_cannot_be_written(company):
    Path("archive").write_text("a file in the way")
    with pytest.raises(PlenishError, match="cannot be written"):
        company.run("prune")
    assert len(exported(company, "events")) == len(EVENTS)


def test_the_schedule_prunes_once_a_day(company, database_url):
    noon = datetime(2027, 3, 1, 12, tzinfo=UTC)
    assert "prune" in company.run("sweep", now=noon).result["due"]
    assert len(archived("events")) == 7
    company.load(frames(settings="name,value keep_runs_days,1"))
    age(database_url, 6)
    company.run("prune")
    assert company.run("sweep", now=noon).result["due"] == []
