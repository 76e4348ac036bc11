"""`db restore` brings back all that `db backup` wrote, or changes nothing."""

import json
import shutil
from pathlib import Path

import pytest

from persistence.schema import known_revisions
from scripts.sample_database import FOLDER
from tests.support.events import event, statuses
from tests.support.servers import installed, run_sql
from tests.support.tables import exported, frames, lines

RECEIPT = {"id": "before", "type": "receipt", "item": "A", "quantity": 2}


def contents(planner):
    return [exported(planner, table) for table in ("stock", "ledger", "events", "planned_orders", "runs")]


@pytest.fixture
def company(any_planner, database_url, monkeypatch, cli):
    """Backed up to monday, with a scenario."""
    installed("pg_dump")
    monkeypatch.setenv("PLENISH_DB", database_url)
    any_planner.plan(frames(stock="item,quantity A,5", sales_orders="order,item,quantity,due S1,A,90,2027-03-10"))
    any_planner.post(RECEIPT)
    any_planner.create_scenario("kept")
    assert cli("db", "backup", "monday").status == 0
    return any_planner


def test_a_company_is_replaced_only_when_forced_and_then_goes_on_from_the_backup(company, cli):
    before, later = contents(company), event("receipt", item="A", quantity=10)
    company.post(later)
    company.create_scenario("later")
    assert "add --force" in cli("db", "restore", "monday").err
    assert lines(company, "stock", "quantity") == ["17"]

    outcome = cli("db", "restore", "monday", "--force", "--json")
    assert outcome.status == 0, outcome.err
    assert json.loads(outcome.out)["outbox_position"] == company.status().outbox_position
    assert contents(company) == before
    assert statuses(company.post([RECEIPT, later])) == ["duplicate", "applied"]
    assert (lines(company, "stock", "quantity"), company.check().findings) == (["17"], [])
    assert [scenario.name for scenario in company.scenarios()] == ["kept"]
    with company.scenario("kept") as kept:
        assert lines(kept, "stock", "quantity") == ["7"]


@pytest.mark.parametrize("is_started", [False, True])
def test_on_a_new_server(company, database_url, request, cli, new_planner, is_started):
    is_file = "://" not in database_url
    db = "new.db" if is_file else request.getfixturevalue("postgres").create_database()
    if is_started:
        new_planner(db=db)
    outcome = cli("db", "restore", "monday", "--db", db)
    assert (outcome.status, "Have senders repeat" in outcome.out) == (0, True)
    assert ("scenario 'kept' are not in the backup" in outcome.err) == is_file
    assert contents(new_planner(db=db)) == contents(company)
    with pytest.raises(Exception, match="append-only"):
        run_sql(db, "DELETE FROM ledger")


def test_a_backup_that_is_cut_short_or_is_none_changes_nothing(company, cli):
    company.post(event("receipt", item="A", quantity=10))
    before, whole = contents(company), Path("monday").read_bytes()
    for content, words in [
        (whole[: len(whole) * 19 // 20], "restored"),
        (whole[:100], "restored"),
        (b"item,quantity", "not a backup"),
        (b"PGDMP" if whole.startswith(b"SQLite") else b"SQLite format 3\0", "can only be restored to"),
    ]:
        Path("broken").write_bytes(content)
        outcome = cli("db", "restore", "broken", "--force")
        assert (outcome.status, words in outcome.err) == (1, True), outcome.err
    assert "cannot be read" in cli("db", "restore", "missing", "--force").err
    assert contents(company) == before


def test_a_backup_of_a_newer_release_is_refused(company, database_url, cli):
    run_sql(database_url, "UPDATE alembic_version SET version_num = '9999'")
    cli("db", "backup", "future")
    run_sql(database_url, f"UPDATE alembic_version SET version_num = '{known_revisions()[-1]}'")
    assert "newer release (format 9999)" in cli("db", "restore", "future", "--force").err


def test_a_damaged_file_is_set_aside(demo_file, cli, new_planner):
    shutil.copy(demo_file, "monday")
    Path("plenish.db").write_text("Overwritten by mistake. " * 100)
    assert cli("db", "restore", "monday").status == 1
    assert cli("db", "restore", "monday", "--force").status == 0
    assert new_planner(db="plenish.db").check().findings == []
    assert [file.read_text()[:11] for file in Path().glob("plenish.db.damaged-*/plenish.db")] == ["Overwritten"]


def test_a_backup_of_an_earlier_release_is_upgraded_and_leaves_other_schemas_alone(postgres, cli, new_planner):
    url = postgres.create_database()
    run_sql(url, "CREATE SCHEMA accounts", "CREATE TABLE accounts.items AS SELECT 1")
    assert cli("db", "restore", FOLDER / "0012" / "postgresql.dump", "--db", url).status == 0
    with new_planner(db=url).scenario("slowest") as scenario:
        assert lines(scenario, "skus", "lead_time_days", item="HELMET", location="NORTH") == ["60"]
    assert run_sql(url, "SELECT * FROM accounts.items") == [(1,)]
