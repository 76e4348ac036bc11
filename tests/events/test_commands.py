import json
import subprocess
import sys
from pathlib import Path

import pytest

from persistence.backup import back_up
from persistence.database import Database
from plenish import Planner, PlenishError
from tests.support.events import event, stored_plan
from tests.support.servers import free_port, installed
from tests.support.tables import TODAY, exported, frames, lines

COUNT = {"id": "c1", "type": "count", "item": "CABLE", "location": "PLANT", "quantity": 7}


def test_post_names_each_bad_line_applies_the_rest_and_exits_1(demo, cli):
    Path("e.jsonl").write_text(
        "\n".join(["{oops", "", json.dumps(COUNT | {"id": "c0", "item": "CABEL"}), json.dumps(COUNT)])
    )
    outcome = cli("post", "e.jsonl")
    assert (outcome.status, outcome.out) == (1, "1 event applied, 2 rejected.\n")
    assert "e.jsonl, row 1" in outcome.err
    assert "e.jsonl, row 3: event c0 is rejected: item 'CABEL'" in outcome.err
    assert "Did you mean 'CABLE'?" in cli("status").out
    assert cli("retry", "c0").status == 1
    assert cli("dismiss").status == 2
    assert cli("dismiss", "--all").out == "2 events dismissed.\n"
    assert json.loads(cli("status", "--json").out).items() >= {"rejected_events": 0, "is_current": True}.items()


def test_the_same_event_as_csv_and_as_json_is_a_duplicate(demo, cli):
    assert cli("post", "-", stdin="id;type;item;location;quantity;order\nc1;count;CABLE;PLANT;7,0;\n").status == 0
    assert json.loads(cli("post", "-", "--json", stdin=json.dumps(COUNT)).out)["duplicates"] == 1
    assert lines(demo, "stock", "quantity", item="CABLE", location="PLANT") == ["7"]


def test_an_event_stands_when_the_broker_is_down(demo, cli):
    broker = f"redis://127.0.0.1:{free_port()}/0"
    assert cli("post", "-", "--broker", broker, stdin=json.dumps(COUNT)).status == 0
    status = json.loads(cli("status", "--json", "--broker", broker).out)
    assert (status["broker"], status["skus_waiting"], status["is_current"]) == ("down", 1, False)
    assert cli("run", "replan").status == 0
    assert demo.status().is_current


def test_post_loads_no_library_that_it_does_not_need(demo):
    script = "import sys; from plenish.cli.main import main\ntry: main(sys.argv[1:])\nfinally: print(*sys.modules)"
    arguments = [sys.executable, "-c", script, "post", "-", "--today", str(TODAY)]
    loaded = subprocess.run(arguments, input=json.dumps(COUNT), capture_output=True, text=True, check=True).stdout
    assert {"pandas", "pyarrow", "celery", "alembic", "scipy.special", "scipy.sparse"}.isdisjoint(loaded.split())
    assert demo.status().runs[0].job == "replan"


def test_run_lists_the_jobs_and_takes_arguments(demo, cli):
    listed = {job["job"] for job in json.loads(cli("run", "--json").out)}
    assert listed >= {"nightly", "forecast", "replenish", "allocate", "transfer", "share", "mps", "mrp", "replan"}
    counts = json.loads(cli("run", "nightly", "full=true", "--json").out)["result"]["counts"]
    assert counts["skus_changed"] == counts["skus"] > 0
    assert cli("run", "nightly", "full").status == 2


@pytest.mark.parametrize("command", ["worker", "beat"])
def test_workers_need_a_broker_and_never_take_its_events_into_a_scenario(demo, cli, command, monkeypatch):
    outcome = cli(command)
    assert (outcome.status, "needs a broker" in outcome.err) == (1, True)
    demo.create_scenario("strike")
    monkeypatch.setenv("PLENISH_BROKER", f"redis://127.0.0.1:{free_port()}/0")
    outcome = cli(command, "--scenario", "strike")
    assert (outcome.status, "serves the live company" in outcome.err) == (1, True)


def test_the_job_post_events_takes_a_single_event_and_run_says_what_became_of_it(demo, cli):
    outcome = cli("run", "post_events", f"events={json.dumps(COUNT)}")
    assert outcome.out == "The job post_events is done: applied 1, duplicates 0, parked 0, stale 0, rejected 0.\n"


def test_the_demo_leaves_a_database_with_posted_events_alone(demo, cli):
    demo.post(COUNT)
    assert "holds other data" in cli("demo").err
    cli("post", "-", "--db", "other.db", stdin=json.dumps(COUNT))
    assert "holds other data" in cli("demo", "--db", "other.db").err


def test_a_backup_holds_what_was_committed_and_overwrites_nothing_unasked(demo, cli):
    demo.post(COUNT)
    with demo._database.write() as connection:
        connection.exec_driver_sql("DELETE FROM events")
        assert cli("db", "backup", "copy.db").status == 0
    with Planner("copy.db", today=TODAY) as copy:
        assert (lines(copy, "events", "id")[-1], stored_plan(copy)) == ("c1", stored_plan(demo))
    for arguments, words in (
        (["copy.db"], "exists"),
        (["plenish.db", "--force"], "the database itself"),
        (["nowhere/copy.db"], "cannot be written"),
        (["new.db", "--db", "missing.db"], "no database"),
    ):
        assert words in cli("db", "backup", *arguments).err
    assert cli("db", "backup", "copy.db", "--force").status == 0


def test_a_postgresql_backup_restores(postgres, new_planner):
    restore = installed("pg_restore")
    planner = new_planner(db=postgres.create_database("backed_up", template="migrated"))
    planner.plan(frames(skus="item,safety_stock A,9"))
    planner.post(event("receipt", item="A", quantity=2))
    planner.backup("copy.dump")
    subprocess.run([restore, "--dbname", postgres.create_database("restored"), "copy.dump"], check=True)
    restored = new_planner(db=postgres.url("restored"))
    assert exported(restored, "ledger") == exported(planner, "ledger")
    restored.post(event("receipt", item="A", quantity=2))
    assert lines(restored, "planned_orders", "quantity") == ["5"]

    with pytest.raises(PlenishError, match="was not backed up"):
        back_up(Database(postgres.url("no_such_database")), Path("failed.dump"))
    assert list(Path().glob("*failed*")) == []
