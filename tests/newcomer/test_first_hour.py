"""What someone meets who brings a sales export and a stock list, and has an 80-column terminal."""

import json

import pytest

from plenish.cli import output
from tests.support.tables import frames, lines, write_files

SALES = ["Part No.;Invoice Date;Qty Sold", *(f"FILTER;15.{month:02}.2026;30" for month in range(1, 13))]
SALES += ["FILTER;15.01.2027;30", "FILTER;15.02.2027;30"]


@pytest.fixture
def buyer(cli):
    write_files("mine", sales=SALES, stock_list=["Part Number,Description,Qty on hand", "FILTER,Oil filter,0"])
    return cli("plan", "mine")


@pytest.fixture
def narrow(monkeypatch):
    monkeypatch.setattr(output, "_PIPED_WIDTH", 80)


def first_order(cli):
    return json.loads(cli("export", "planned_orders", "--json").out)[0]


def test_the_advised_setting_gives_purchases_a_lead_time(cli, buyer):
    assert "plenish settings default_lead_time_days 14" in buyer.err
    assert "has no lead time" in cli("promise", "FILTER", 1).err
    at_once = first_order(cli)

    assert cli("settings", "default_lead_time_days", 14).status == 0
    assert "lead time" not in cli("plan").err
    assert (at_once["due"], first_order(cli)["due"]) == ("2027-03-01", "2027-03-15")
    assert first_order(cli)["quantity"] > at_once["quantity"] + 10

    cli("settings", "default_lead_time_days", "")
    assert "no lead time" in cli("plan").err


def test_the_default_lead_time_is_only_for_purchases_without_one(planner):
    planner.plan(
        frames(
            skus="item,source,lead_time_days,safety_stock OWN,buy,3,1 BARE,buy,,1 MADE,make,,1",
            settings="name,value default_lead_time_days,14",
        )
    )
    assert lines(planner, "planned_orders", "item,days_late") == ["BARE,14", "MADE,0", "OWN,3"]


def test_a_wrong_setting_is_refused(cli):
    assert "Did you mean 'fill_rate'" in cli("settings", "fil_rate", 0.9).err
    assert cli("settings", "fill_rate", "high").status == 1
    assert [(row["value"], row["default"]) for row in json.loads(cli("settings", "fill_rate", "--json").out)] == [
        (None, 0.95)
    ]


def test_the_stock_list_gives_descriptions_and_the_hints_lead_to_open_orders(cli, buyer):
    assert "stock_list.csv: also gives items: description" in buyer.err
    assert "Oil filter" in cli("export", "items").out
    assert "plenish release --kind purchase" in cli("buy").out
    assert "Released 1 line" in cli("release", "--kind", "purchase").out


def test_the_steps_that_the_summary_suggests_run_and_fit(cli, demo, narrow):
    summary = cli("plan").out
    steps = [line.split("#")[0].split()[1:] for line in summary.splitlines() if line.startswith("  plenish ")]
    assert {"why", "buy", "release", "serve"} <= {step[0] for step in steps}
    assert max(map(len, summary.splitlines())) <= 80
    assert {cli(*step).status for step in steps if step != ["serve"]} == {0}


def test_a_narrow_terminal_loses_nothing_of_a_release(cli, demo, narrow):
    shown = cli("release", "--dry-run").out
    assert max(map(len, shown.splitlines())) <= 80
    for line in demo.release(dry_run=True).lines.itertuples():
        assert {line.reference, line.item, f"{line.cost:,.2f}"} <= set(shown.split())


def test_a_table_too_wide_goes_on_below_with_its_first_column(capsys, narrow):
    rows = [[f"ROW-{row}", *(f"{row}-{column}-abcdefgh" for column in range(9))] for row in range(2)]
    output.print_table(["key", *"abcdefghi"], rows)
    shown = capsys.readouterr().out
    assert max(map(len, shown.splitlines())) <= 80
    for row in rows:
        assert {cell for line in shown.splitlines() if line.startswith(row[0]) for cell in line.split()} == set(row)


def test_a_routing_of_an_item_made_nowhere_is_pointed_out(planner):
    planner.load(
        frames(
            skus="item,source BOUGHT, MADE,make",
            resources="resource,hours_per_day SAW,8",
            routings="item,step,resource,run_hours BOUGHT,10,SAW,1 MADE,10,SAW,1",
        )
    )
    assert planner.quality().query("check == 'unused_routing'")["item"].tolist() == ["BOUGHT"]


def test_a_booking_does_not_count_on_an_order_being_expedited(planner):
    planner.plan(
        frames(
            skus="item,lead_time_days A,7",
            supply_orders="order,kind,item,quantity,due PO-1,purchase,A,10,2027-03-25",
        )
    )
    promised = planner.promise("A", 5, book="SO-1")
    assert (str(promised.date), promised.basis) == ("2027-03-25", "atp")
    assert [line["days_late"] for line in planner.records("expected_dates")] == [0]


def test_an_expedite_says_when_only_the_safety_stock_is_at_stake(planner):
    planner.plan(
        frames(
            skus="item,lead_time_days,safety_stock SAFE,20,10 SHORT,20,10",
            stock="item,quantity SAFE,10 SHORT,10",
            sales_orders="order,item,quantity,due S1,SAFE,10,2027-03-03 S2,SHORT,11,2027-03-03",
            supply_orders="order,kind,item,quantity,due P1,purchase,SAFE,50,2027-03-10 P2,purchase,SHORT,50,2027-03-10",
        )
    )
    assert planner.table("exceptions").query("code == 'expedite'")["item"].tolist() == ["SHORT"]
    planner.plan(frames(settings="name,value alert_below,safety_stock"))
    messages = planner.table("exceptions").query("code == 'expedite'").set_index("item")["message"]
    assert ["Stock lasts" in messages[item] for item in ("SAFE", "SHORT")] == [True, False]
