import json
import subprocess
import sys
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook

from tests.support.tables import write_files

STOCK = "item,quantity A,-5"


def test_the_demo_says_what_to_release_and_can_be_run_again(cli):
    first = cli("demo")
    assert (first.status, first.err) == (0, "")
    assert "Release today" in first.out
    assert cli("demo").out == first.out
    assert cli("check").status == 0


@pytest.mark.usefixtures("empty_database")
def test_the_demo_leaves_other_data_alone(cli):
    cli("import", write_files("in", stock=STOCK))
    refused = cli("demo")
    assert (refused.status, "other data" in refused.err) == (1, True)
    assert cli("export", "items").out.count("\n") == 2


def test_the_workbook_opens_on_todays_actions(cli, demo):
    summary = json.loads(cli("plan", "--out", "plan.xlsx", "--json").out)
    workbook = CalamineWorkbook.from_path("plan.xlsx")
    assert workbook.sheet_names[:3] == ["today", "exceptions", "planned_orders"]
    assert len(workbook.get_sheet_by_index(0).to_python()) - 1 == sum(
        total["orders"] for total in summary["to_release"]
    )


@pytest.mark.usefixtures("empty_database")
def test_show_gives_the_record_by_bucket(cli):
    cli("plan", write_files("in", stock="item,quantity A,5", sales_orders="order,item,quantity,due S1,A,8,2027-04-14"))
    april = json.loads(cli("show", "A", "--by", "month", "--json").out)[1]
    assert (april["start"], april["sales_orders"], april["planned_receipts"]) == ("2027-04-01", 8, 3)
    assert "2027-04-12" in cli("show", "A").out
    assert "Did you mean 'A'?" in cli("show", "a").err


@pytest.mark.parametrize("target", ["tables", "tables.xlsx"])
@pytest.mark.usefixtures("empty_database")
def test_empty_templates_plan_and_are_never_overwritten(cli, target):
    assert cli("init", target).status == 0
    assert "Nothing needs to be bought" in cli("plan", target).out
    assert "already exists" in cli("init", target).err


def test_global_options_are_accepted_before_and_after_the_command(cli):
    cli("--db", "mine.db", "plan", write_files("in", stock=STOCK), "--today=2027-06-01")
    assert ",5,2027-06-01," in cli("export", "planned_orders", "--db", "mine.db").out
    assert not Path("plenish.db").exists()


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (["export", "planed_orders"], 1, "Did you mean 'planned_orders'?"),
        (["export", "vendors", "--item", "A"], 1, "no column item"),
        (["import", "absent.csv"], 1, "absent.csv: cannot be read"),
        (["show", "A"], 1, "no plan yet"),
        (["plan", "--db", "no/such/folder/x.db"], 1, "cannot be used"),
        (["plan", "--today", "tomorrow"], 2, "tomorrow"),
        (["plan", "--db"], 2, "--db"),
    ],
)
@pytest.mark.usefixtures("empty_database")
def test_refusals_name_their_cause(cli, arguments, status, words):
    outcome = cli(*arguments)
    assert (outcome.status, outcome.out) == (status, "")
    assert words in outcome.err


def test_help_loads_no_heavy_library():
    command = [sys.executable, "-X", "importtime", "-m", "plenish", "--help"]
    imports = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, text=True, check=True).stderr
    loaded = {line.rpartition("|")[2].strip() for line in imports.splitlines()}
    assert loaded & {"numpy", "pandas", "sqlalchemy", "scipy", "pydantic", "celery", "fastapi"} == set()
