"""The finite plan under several sources, shelf life and related items."""

from collections import Counter
from datetime import date, timedelta
from decimal import Decimal

import numpy as np
import pytest

from engine.pegging.flows import PLANNED_DRAW
from plenish.web.visit import reading
from tests.schedule.shops import saw, with_supply_rules
from tests.support.companies import as_frames
from tests.support.tables import exported, lines
from workers.loading.plan import load_plan

SOURCES = "item,location,source,kind,vendor,priority,lead_time_days"
OR_BOUGHT = f"{SOURCES} A,P,own,make,,1,1 A,P,other,buy,V,2,2"
LATE_B = "S1,A,P,40,2027-03-06, S2,B,P,8,2027-03-06,"
"""A keeps the saw busy up to 5 March, so B starts on the 6th, a day late."""


def orders(planner, columns="item,quantity,release", **wanted):
    return lines(planner, "planned_orders", columns, **wanted)


def days_late(planner):
    return lines(planner, "expected_dates", "days_late")


@pytest.mark.parametrize("finite", [False, True])
def test_only_production_loads_a_resource_and_it_loads_the_waste_too(planner, finite):
    sources = f"{SOURCES},yield A,P,own,make,,1,1,0.8 B,P,out,subcontract,V,1,1,"
    opened = "order,kind,item,location,quantity,due M1,production,A,P,4,2027-03-05"
    sales = "S1,A,P,20,2027-03-20, S2,B,P,8,2027-03-20,"
    saw(planner, sales, finite, sources=sources, vendors="vendor V", supply_orders=opened)
    assert lines(planner, "operations", "item,quantity,hours") == ["A,4,5", "A,16,20"]
    assert planner.capacity().rough_cut.sum() == planner.input_output().planned_input.sum() + 25 == 25


def test_a_large_order_takes_its_longer_lead_time(planner):
    skus = "item,location,lead_time_days,units_per_day A,P,1,2 B,P,1, C,P,3,10 D,P,3,"
    saw(planner, "S1,A,P,8,2027-03-20,", skus=skus, stock="item,location,quantity C,P,0")
    assert orders(planner) == ["A,8,2027-03-15", "C,8,2027-03-11"]


def test_a_second_source_takes_just_the_orders_that_would_be_late(any_planner):
    sales = "S1,A,P,24,2027-03-03, S2,A,P,16,2027-03-04, S3,A,P,8,2027-03-20,"
    saw(any_planner, sales, sources=OR_BOUGHT, vendors="vendor V")
    assert orders(any_planner, "quantity,kind,source,release") == [
        *("24,purchase,other,2027-03-01", "16,production,own,2027-03-02", "8,production,own,2027-03-19")
    ]
    assert (days_late(any_planner), any_planner.check().findings) == (["0"] * 3, [])


def test_a_second_source_is_not_called_on_for_a_customer_who_waits_anyway(planner):
    tables = {"bom": "parent,component,quantity A,C,1 B,A,1 B,D,1", "sources": OR_BOUGHT, "vendors": "vendor V"}
    saw(planner, "S1,B,P,24,2027-03-04,", skus="item,location,lead_time_days A,P,1 B,P,1 C,P,3 D,P,20", **tables)
    assert orders(planner, "source", item="A") == ["own"]


def test_a_second_source_that_has_nothing_to_send_is_not_called_on(planner):
    sources = "item,location,source,kind,from_location,priority,lead_time_days A,P,own,make,,1,1 A,P,far,,Q,2,1"
    skus = "item,location,lead_time_days,source A,P,1, B,P,1, C,P,3, A,Q,60,buy"
    saw(planner, "S1,A,P,24,2027-03-03,", sources=sources, skus=skus, locations="location,workdays P,Mon-Sun Q,Mon-Sun")
    assert (orders(planner, "source"), days_late(planner)) == (["own"], ["1"])


@pytest.mark.parametrize(("other", "planned"), [("B,P,new,make,,2,1,", ["new"]), ("", [])])
def test_an_order_that_slips_past_the_end_of_its_source_takes_the_next_or_is_blocked(planner, other, planned):
    saw(planner, LATE_B, sources=f"{SOURCES},valid_to B,P,old,make,,1,1,2027-03-05 {other}")
    assert orders(planner, "source", item="B") == planned
    assert len([text for text in lines(planner, "exceptions", "message") if "ends before" in text]) == (not planned)


def test_parts_that_are_bought_ahead_keep_to_a_weekly_limit(planner):
    tables = {"sources": f"{SOURCES},weekly_limit C,P,v,buy,V,1,3,40", "vendors": "vendor V"}
    saw(planner, "S1,A,P,40,2027-03-20, S2,B,P,40,2027-03-23,", stock="item,location,quantity C,P,0", **tables)
    assert (orders(planner, "quantity,due", item="C"), days_late(planner)) == (
        ["40,2027-03-13", "40,2027-03-18"],
        ["0"] * 2,
    )


def test_nothing_is_built_so_early_that_it_expires(planner):
    shut = "resource,start,end,hours_per_day SAW,2027-03-10,2027-03-25,0"
    saw(planner, "S1,A,P,8,2027-03-20,", resource_hours=shut, items="item,shelf_life_days A,10 B, C, D,")
    assert orders(planner) == ["A,8,2027-03-09"]
    saw(planner, "S1,A,P,8,2027-03-20,", items="item,shelf_life_days A,9 B, C, D,")
    assert (orders(planner), days_late(planner)) == (["A,8,2027-03-26"], ["7"])


def test_a_part_that_expires_while_its_order_waits_is_bought_again(planner):
    saw(planner, LATE_B, stock="item,location,quantity,lot,expires C,P,48,L1,2027-03-05")
    assert (orders(planner, item="C"), days_late(planner)) == (["C,8,2027-03-03"], ["0", "1"])


def test_nothing_is_built_ahead_from_blocked_stock(planner):
    stock = "item,location,quantity,blocked,blocked_until C,P,24,true,2027-03-11"
    saw(planner, "S1,A,P,24,2027-03-12,", stock=stock)
    assert orders(planner) == ["A,24,2027-03-11"]
    saw(planner, "S1,A,P,8,2027-03-05,", skus="item,location,policy C,P,none", stock=stock)
    assert "blocked until" in lines(planner, "exceptions", "message", code="late")[0]


def test_an_order_that_slips_past_the_end_of_a_part_takes_its_successor(planner):
    saw(planner, LATE_B, stock="item,location,quantity C,P,40", successors="item,start,successor C,2027-03-06,D")
    assert (orders(planner), days_late(planner)) == (
        ["A,40,2027-03-01", "B,8,2027-03-06", "D,8,2027-03-03"],
        ["0", "1"],
    )


def test_a_driving_output_comes_with_its_order_and_holds_up_what_needs_it(planner):
    tables = {"bom": "parent,component,quantity A,C,1 B,D,1", "outputs": "parent,item,quantity,drives A,D,1,true"}
    saw(planner, "S1,B,P,16,2027-03-20,", **tables)
    assert orders(planner) == ["A,16,2027-03-16", "B,16,2027-03-18"]
    assert (planner.show("D", by="day").projected_stock >= 0).all()


def test_a_by_product_that_comes_too_late_is_bought(planner):
    saw(planner, "S1,A,P,80,2027-03-05, S2,D,P,5,2027-03-06,", outputs="parent,item,quantity A,D,1")
    assert (orders(planner, item="D"), days_late(planner)) == (["D,5,2027-03-03"], ["6", "0"])


@pytest.mark.parametrize("seed", [3, 7, 8, 12])
def test_random_companies_keep_every_limit_and_no_order_waits_for_a_part(new_planner, seed):
    today, company = with_supply_rules(seed)
    planner = new_planner(today)
    planner.plan(as_frames(company), finite=True, improve=0.1 if seed % 4 == 0 else None)
    days = planner.capacity(by="day").query("resource != 'POOL'")
    assert (days.load <= days[["capacity", "open_load"]].max(axis=1)).all()

    sources, weekly = {(row["item"], row["source"]): row for row in company["sources"]}, Counter()
    for order in exported(planner, "planned_orders", location="P"):
        if source := sources.get((order["item"], order["source"])):
            assert date.fromisoformat(order["release"]) <= source.get("valid_to", date.max)
            delivered = date.fromisoformat(order["due"]) + timedelta(int(order["days_late"]))
            week = order["item"], order["source"], delivered - timedelta(delivered.weekday())
            weekly[week] += Decimal(order["quantity"])
            assert weekly[week] <= source.get("weekly_limit", weekly[week])
    assert weekly
    with reading(planner) as connection:
        plan = load_plan(connection)
        waits = plan.waits(np.arange(len(plan.network)), PLANNED_DRAW)
        orders = plan.orders(np.arange(len(plan.network)))
    assert not np.isin(waits["owner"] << 32 | waits["number"], orders["row"] << 32 | orders["number"]).any()
    assert planner.check().findings == []
