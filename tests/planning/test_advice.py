"""Exceptions say what is true and what it is worth, and can be acted on. Today is Monday 1 March 2027."""

import json
from datetime import date

import pytest

from plenish import PlenishError
from tests.support.tables import exported, frames, lines, write_files
from tests.support.web import client_for

ORDERS = frames(
    items="item,unit_cost,price A,10,25 B,100, C,4, D,1,",
    vendors="vendor V W",
    skus="item,vendor,lead_time_days,multiple A,V,20, B,V,20, C,W,20,25 D,W,20,",
    stock="item,quantity A,5",
    sales_orders="order,item,quantity,due S1,A,12,2027-03-04 S2,B,73,2027-04-21 S3,C,40,2027-04-26",
    supply_orders="""order,kind,item,quantity,due P1,purchase,A,10,2027-03-12 P2,purchase,B,73,2027-04-01
        P3,purchase,C,600,2027-03-25 P4,purchase,D,30,2027-03-25""",
)


@pytest.fixture
def ordered(any_planner):
    any_planner.plan(ORDERS)
    return any_planner


def test_each_message_has_its_own_value_and_the_skus_are_ranked_by_it(ordered):
    ranked = [
        "C,defer,4.21",  # the 50 that remain × 4 × 0.24 × 32 ÷ 365
        "C,reduce,2200",  # 550 × 4
        "A,shortage,105",  # 7 × (25 − 10)
        "A,expedite,105",
        "B,defer,96",  # 73 × 100 × 0.24 × 20 ÷ 365
        "D,cancel,30",
    ]
    assert lines(ordered, "exceptions", "item,code,value") == ranked
    assert [row["item"] for row in ordered.rows("exceptions").rows] == [line[0] for line in ranked]


def test_excess_stock_is_worth_a_year_of_holding_it(planner):
    planner.plan(frames(items="item,unit_cost A,10", stock="item,quantity A,50"))
    assert lines(planner, "exceptions", "code,value") == ["excess,120"]


def test_the_summary_tells_one_story_for_each_sku(planner):
    sales = " ".join(f"S{n},A,10,2027-03-0{n}" for n in range(1, 6))
    tables = frames(
        items="item,price,unit_cost A,3,1",
        vendors="vendor V",
        skus="item,lead_time_days,vendor A,30,V",
        sales_orders=f"order,item,quantity,due {sales}",
    )
    (story,) = planner.plan(tables).most_at_stake
    assert (story.item, story.value) == ("A", 100)
    assert story.message == (
        "Stock runs out on 2027-03-01, and is short by up to 50. Booked sales orders are short. "
        "5 orders (50 in all), wanted from 2027-03-01 on, will be up to 30 days late"
    )


def test_a_shortage_says_whose_demand_it_is_and_how_likely_that_of_a_forecast_is(planner):
    planner.plan(
        frames(
            items="item,unit_cost NEAR,1 FAR,1 TOP,1 PART,1",
            skus="item,policy,lead_time_days NEAR,none, FAR,none, TOP,mrp,1 PART,none,",
            bom="parent,component,quantity TOP,PART,1",
            forecasts="item,month,quantity NEAR,2027-03,100 FAR,2027-03,100",
            stock="item,quantity NEAR,99 FAR,80",
            sales_orders="order,item,quantity,due S1,TOP,5,2027-03-10",
        )
    )
    told = {
        row["item"]: (row["message"].partition(". ")[2], row["value"])
        for row in exported(planner, "exceptions")
        if row["code"] == "shortage"
    }
    # For Poisson demand of 100, 100 or more has a chance of 51%, and 81 or more of 98%.
    assert told == {
        "NEAR": ("Only the forecast is short, and the chance of that is 51%", "0.51"),
        "FAR": ("Only the forecast is short, and the chance of that is 98%", "19.6"),
        "PART": ("Production or transfers that draw on it are short", "5"),
    }


def test_what_only_a_sale_beyond_the_horizon_needs_is_neither_cancelled_nor_reduced(planner):
    planner.plan(
        frames(
            skus="item,lead_time_days A,5 B,5",
            settings="name,value horizon_days,60",
            sales_orders="order,item,quantity,due S1,A,50,2027-09-01 S2,B,5,2027-03-10",
            forecasts="item,month,quantity B,2027-10,45",
            supply_orders="order,kind,item,quantity,due P1,purchase,A,50,2027-03-10 P2,purchase,B,50,2027-03-10",
        )
    )
    assert lines(planner, "exceptions", "code") == []


def test_an_overbuy_names_its_cause_and_is_never_what_is_booked(planner):
    planner.plan(
        frames(
            settings="name,value horizon_days,729",
            skus="item,lead_time_days,min_qty A,7,120 B,7,",
            sales_orders="order,item,quantity,due S1,A,12,2027-03-08 S2,B,12,2027-03-08",
        )
    )
    assert lines(planner, "exceptions", "item,message", code="overbuy") == [
        "A,The order of 120 on 2027-03-01 will last 240 months. The cause is its minimum order"
    ]


def test_a_stale_order_neither_supplies_nor_draws(planner):
    planner.plan(
        frames(
            skus="item,lead_time_days A,1 B,1",
            bom="parent,component,quantity A,B,1",
            sales_orders="order,item,quantity,due S1,A,3,2027-03-10",
            supply_orders="order,kind,item,quantity,due W1,production,A,50,2026-09-01",
        )
    )
    assert lines(planner, "planned_orders", "item,quantity") == ["A,3", "B,3"]
    assert "no longer counts on it" in lines(planner, "exceptions", "message", code="overdue")[0]


def test_a_part_s_longer_lead_time_brings_a_far_sale_into_reach_by_net_change(planner):
    planner.plan(
        frames(
            skus="item,lead_time_days A,1 B,10",
            bom="parent,component,quantity A,B,1",
            sales_orders="order,item,quantity,due S1,A,3,2028-04-10",
        )
    )
    assert lines(planner, "exceptions", "code") == []
    planner.load(frames(skus="item,lead_time_days B,60"))
    planner.run("replan")
    assert (lines(planner, "exceptions", "code,order"), planner.check().findings) == (["beyond_horizon,S1"], [])


def test_accepting_all_advice_changes_the_orders_tells_the_outbox_and_leaves_none(ordered):
    before = exported(ordered, "supply_orders")
    assert [change.order for change in ordered.accept(dry_run=True).changes] == ["P3", "P1", "P2", "P4"]
    assert exported(ordered, "supply_orders") == before

    ordered.accept()
    assert lines(ordered, "supply_orders", "order,quantity,due") == [
        "P1,10,2027-03-04",
        "P2,73,2027-04-21",
        "P3,50,2027-04-26",
    ]
    told = lines(ordered, "outbox", "order,code,quantity,date", topic="order_changed")
    assert told[:2] == ["P3,defer,reduce,50,2027-04-26", "P1,expedite,10,2027-03-04"]
    assert (ordered.accept().changes, lines(ordered, "exceptions", "code"), ordered.check().findings) == ([], [], [])


@pytest.mark.parametrize(
    ("filters", "chosen"),
    [
        ({"code": "defer"}, "P2 P3"),
        ({"vendor": "W", "code": ["cancel"]}, "P4"),
        ({"min_value": 100}, "P3 P1"),
        ({"order": "P1"}, "P1"),
    ],
)
def test_advice_is_chosen_by_filter(planner, filters, chosen):
    planner.plan(ORDERS)
    assert [change.order for change in planner.accept(**filters, dry_run=True).changes] == chosen.split()


def test_a_deferred_production_order_draws_its_parts_later(planner):
    planner.plan(
        frames(
            skus="item,lead_time_days A,2 B,1",
            bom="parent,component,quantity A,B,1",
            sales_orders="order,item,quantity,due S1,A,5,2027-03-25",
            supply_orders="order,kind,item,quantity,due,start W1,production,A,5,2027-03-05,2027-03-03",
        )
    )
    planner.accept()
    assert lines(planner, "supply_orders", "start,due") == ["2027-03-23,2027-03-25"]
    assert lines(planner, "planned_orders", "item,due") == ["B,2027-03-23"]


@pytest.mark.parametrize(
    ("act", "words"),
    [
        (lambda planner: planner.accept("shortage"), "code: 'shortage'"),
        (lambda planner: planner.accept(order="P9"), "no such advice for order 'P9'"),
        (lambda planner: planner.snooze("late"), "No such exception is showing"),
        (lambda planner: planner.snooze("cancel", until="2027-03-01"), "not after today"),
    ],
)
def test_what_cannot_be_meant_is_refused(planner, act, words):
    planner.plan(ORDERS)
    with pytest.raises(PlenishError, match=words):
        act(planner)


def test_a_snoozed_message_stays_hidden_until_it_gets_clearly_worse(ordered):
    def sell(quantity):
        ordered.post({"id": str(quantity), "type": "demand", "order": "S1", "quantity": quantity})
        return lines(ordered, "exceptions", "quantity", code="shortage")

    ordered.snooze("shortage", item="A", note="Ada will wait")
    assert lines(ordered, "snoozes", "code,until,quantity,note") == ["shortage,2027-03-31,7,Ada will wait"]
    assert lines(ordered, "outbox", "code,item", topic="exception_cleared") == ["shortage,A"]
    assert (sell(15), ordered.check().findings) == ([], [])  # 10 short is less than half as much again
    assert sell(16) == ["11"]


def test_a_snooze_ends_on_its_day_or_when_undone_and_is_not_accepted_meanwhile(new_planner, tmp_path):
    planner = new_planner(db=tmp_path / "snoozed.db")
    planner.plan(ORDERS)
    planner.snooze("cancel", order="P4", until="2027-03-03")
    planner.snooze("reduce")
    assert planner.accept(["cancel", "reduce"], dry_run=True).changes == []
    planner.snooze("reduce", undo=True)
    assert lines(planner, "exceptions", "order", code="reduce") == ["P3"]
    later = new_planner(date(2027, 3, 3), tmp_path / "snoozed.db")
    assert later.plan().exceptions["cancel"] == 1


def test_the_commands_and_the_api_act_too(new_planner, cli):
    planner = new_planner(db="plenish.db")
    planner.plan(ORDERS)
    assert "600 → 50" in cli("accept", "--code", "reduce", "--dry-run").out
    assert "Snoozed 1 message until 2027-03-31" in cli("snooze", "cancel", "--note", "Spares").out
    assert json.loads(cli("accept", "--order", "P1", "--json").out)["changes"][0]["due"] == "2027-03-04"
    client = client_for(planner)
    assert client.post("/api/snooze", json={"code": "defer", "order": "P2"}).json()[0]["until"] == "2027-03-31"
    assert [change["order"] for change in client.post("/api/accept", json={}).json()["changes"]] == ["P3"]


def test_a_sku_that_cannot_be_planned_leads_the_summary(cli):
    write_files(
        "in",
        skus="item,max_qty A,0.001",
        items="item,decimals A,3",
        sales_orders="order,item,quantity,due S1,A,500,2027-03-10",
    )
    said = " ".join(cli("plan", "in").out.split())
    assert "Could not be planned: 1 SKU" in said
    assert "max_qty would split it" in said
    assert "Nothing needs" not in said


def test_quality_finds_parts_dearer_than_their_product_and_a_bill_that_is_ignored(planner):
    planner.load(
        frames(
            items="item,price,unit_cost BIKE,100, FRAME,, TUBE,,30 KIT,500,",
            skus="item,source BIKE, KIT,buy",
            bom="parent,component,quantity BIKE,FRAME,2 FRAME,TUBE,2 KIT,TUBE,1",
        )
    )
    found = planner.quality().query("check in ('parts_above_price', 'ignored_bill')")
    assert found[["item", "found"]].values.tolist() == [
        ["KIT", "It has a bill, but is bought"],
        ["BIKE", "Its parts cost 120, and it sells at 100"],
    ]


def test_a_transfer_on_the_road_is_not_expedited_but_its_shortage_shows(planner):
    planner.plan(
        frames(
            skus="item,location,from_location,lead_time_days A,HUB,,1 A,SHOP,HUB,9 B,HUB,,1 B,SHOP,HUB,9",
            stock="item,location,quantity B,HUB,5",
            sales_orders="order,item,location,quantity,due S1,A,SHOP,5,2027-03-03 S2,B,SHOP,5,2027-03-03",
            supply_orders="""order,kind,item,location,from_location,quantity,due,started
                T1,transfer,A,SHOP,HUB,5,2027-03-12,true T2,transfer,B,SHOP,HUB,5,2027-03-12,false""",
        )
    )
    assert lines(planner, "exceptions", "order", code="expedite") == ["T2"]
    assert sorted(lines(planner, "exceptions", "item", code="shortage")) == ["A", "B"]


@pytest.mark.parametrize(("order_cost", "deferred"), [(95, ["P2"]), (97, [])])
def test_a_defer_must_save_what_it_costs_to_deal_with_the_vendor(planner, order_cost, deferred):
    """Holding 73 pieces at 100 for 20 days costs 96 at 24% a year."""
    planner.plan(ORDERS | frames(vendors=f"vendor,order_cost V,{order_cost} W,"))
    assert lines(planner, "exceptions", "order", code="defer", item="B") == deferred


def test_accept_moves_own_orders_no_earlier_than_their_lead_time(planner):
    planner.plan(
        frames(
            skus="item,source,lead_time_days A,make,3",
            sales_orders="order,item,quantity,due S1,A,5,2027-03-01",
            supply_orders="order,kind,item,quantity,due M1,production,A,5,2027-03-12",
        )
    )
    assert [change.due for change in planner.accept().changes] == [date(2027, 3, 4)]
    assert lines(planner, "exceptions", "date,quantity", code="shortage") == ["2027-03-01,5"]
    assert planner.accept().changes == []


def test_accept_keeps_the_orders_for_parts_of_a_sku_that_could_not_be_planned(planner):
    planner.plan(
        frames(
            items="item,decimals A,6 PART,0 SPARE,0",
            skus="item,lead_time_days,max_qty A,1,0.000001",
            bom="parent,component,quantity A,PART,1",
            sales_orders="order,item,quantity,due S1,A,5,2027-03-15",
            supply_orders="order,kind,item,quantity,due P1,purchase,PART,5,2027-03-12 P2,purchase,SPARE,5,2027-03-12",
        )
    )
    assert "keep their orders" in lines(planner, "exceptions", "message", code="data", item="A")[0]
    assert [change.order for change in planner.accept().changes] == ["P2"]


def test_a_promise_leaves_the_stock_to_a_line_that_is_already_short(planner):
    planner.plan(
        frames(
            skus="item,lead_time_days A,30",
            stock="item,quantity A,10",
            sales_orders="order,item,quantity,due S1,A,30,2027-03-10",
            supply_orders="order,kind,item,quantity,due P1,purchase,A,25,2027-03-19",
        )
    )
    assert planner.promise("A", 5).date == date(2027, 3, 19)


def test_a_shortage_that_is_partly_forecast_says_how_much_is_booked(planner):
    planner.plan(
        frames(
            skus="item,policy A,none",
            stock="item,quantity A,7",
            forecasts="item,month,quantity A,2027-04,100",
            sales_orders="order,item,quantity,due S1,A,10,2027-03-10",
        )
    )
    assert [row["message"] for row in exported(planner, "exceptions")] == [
        "Stock runs out on 2027-03-10, and is short by up to 103. "
        "Of that, 3 is for orders, and the rest is only forecast"
    ]


def test_pieces_that_are_taken_off_an_order_are_not_also_valued_as_deferred(planner):
    planner.plan(
        frames(
            items="item,unit_cost A,10",
            settings="name,value holding_rate,0.365",
            sales_orders="order,item,quantity,due S1,A,20,2027-06-10",
            supply_orders="order,kind,item,quantity,due P1,purchase,A,100,2027-03-02",
        )
    )
    # 80 pieces are not bought. The other 20 are held for 100 days less, at 0.01 a day.
    assert [(change.codes, change.value) for change in planner.accept(dry_run=True).changes] == [
        (["defer", "reduce"], 820)
    ]
