from datetime import date

import pytest

from tests.schedule.finite_checker import FiniteChecker
from tests.schedule.shops import saw, with_resources
from tests.support.companies import as_frames
from tests.support.tables import exported, lines

ORDERS = "item,quantity,release,due,days_late"


def test_it_builds_earlier_and_buys_the_parts_for_that(planner):
    saw(planner, "S1,A,P,8,2027-03-20, S2,B,P,16,2027-03-20,", stock="item,location,quantity C,P,0")
    assert lines(planner, "planned_orders", ORDERS) == [
        "A,8,2027-03-17,2027-03-18,0",
        "B,16,2027-03-18,2027-03-20,0",
        "C,24,2027-03-14,2027-03-17,0",
    ]
    assert planner.capacity(by="day").query("load > 0").load.tolist() == [8, 8, 8]
    assert lines(planner, "operations", "item,start,end") == ["A,2027-03-17,2027-03-17", "B,2027-03-18,2027-03-19"]
    assert planner.show("A", by="day").set_index("start").planned_receipts["2027-03-18"] == 8


@pytest.mark.parametrize(
    ("sales", "days_late"),
    [
        ("S1,A,P,16,2027-03-03, S2,B,P,16,2027-03-04,", ["0", "1"]),
        ("S1,A,P,16,2027-03-03,2 S2,B,P,16,2027-03-04,1", ["3", "0"]),
        ("S1,A,P,16,2027-03-03, S2,A,P,16,2027-03-03,1", ["2", "0"]),
        ("S1,A,P,16,2027-03-03,2 S2,B,P,16,2027-03-05,1", ["0", "0"]),
    ],
    ids=["by due date", "by priority", "within one order", "priority costs nobody a day needlessly"],
)
def test_who_is_late_when_hours_are_short(planner, sales, days_late):
    assert lines(saw(planner, sales), "expected_dates", "days_late") == days_late


def test_a_late_order_names_the_constraint(planner):
    saw(
        planner,
        "S1,A,P,24,2027-03-02, S2,B,P,1,2027-03-02,",
        bom="parent,component,quantity A,C,1 B,D,1",
        stock="item,location,quantity C,P,24",
    )
    assert lines(planner, "exceptions", "message", code="late") == [
        "24 wanted by 2027-03-02 will be 2 days late because of the capacity of SAW, which makes A at P",
        "1 wanted by 2027-03-02 will be 3 days late because of the lead time of D at P",
    ]
    assert "held up by the capacity of SAW" in planner.why("A").supplies[0].date_reason


def test_an_order_whose_part_never_comes_is_reported_and_not_planned(planner):
    skus = "item,location,lead_time_days,policy A,P,1, B,P,1, C,P,3,none"
    saw(planner, "S1,A,P,8,2027-03-05, S2,B,P,8,2027-03-09,", skus=skus, stock="item,location,quantity C,P,8")
    assert lines(planner, "planned_orders", "item") == ["A"]
    assert "because of C at P" in lines(planner, "exceptions", "message", code="blocked", item="B")[0]
    assert lines(planner, "expected_dates", "expected") == ["2027-03-05", ""]


def test_a_resource_without_hours_blocks_its_orders(planner):
    saw(planner, "S1,A,P,8,2027-03-05,", resources="resource,location,hours_per_day SAW,P,0")
    assert "the capacity of SAW" in lines(planner, "exceptions", "message", code="blocked")[0]


def test_an_order_that_slips_past_a_change_of_bill_gets_the_new_part(planner):
    bom = "parent,component,quantity,valid_from,valid_to A,C,1,, B,C,1,,2027-03-04 B,D,1,2027-03-05,"
    saw(planner, "S1,A,P,40,2027-03-02, S2,B,P,8,2027-03-03,", bom=bom)
    assert lines(planner, "planned_orders", "item,release") == ["A,2027-03-01", "B,2027-03-06", "D,2027-03-03"]


def test_open_orders_keep_their_hours(planner):
    supply = "order,kind,item,location,quantity,start,due M1,production,B,P,16,2027-03-01,2027-03-03"
    saw(planner, "S1,A,P,8,2027-03-02,", supply_orders=supply)
    assert lines(planner, "planned_orders", ORDERS) == ["A,8,2027-03-03,2027-03-02,2"]


def test_open_orders_that_cannot_all_be_done_are_an_overload(planner):
    supply = "order,kind,item,location,quantity,start,due M1,production,B,P,70,2027-03-01,2027-03-03"
    saw(planner, "S1,A,P,8,2027-03-20,", supply_orders=supply)
    assert lines(planner, "exceptions", "date,quantity", code="overload") == ["2027-03-01,14"]


def test_the_plan_stays_finite_through_events_until_a_plain_run(any_planner):
    saw(any_planner, "S1,A,P,40,2027-03-15,")
    any_planner.post([{"id": "e", "type": "demand", "order": "S2", "item": "B", "quantity": 40, "due": "2027-03-15"}])
    assert lines(any_planner, "planned_orders", "release") == ["2027-03-05", "2027-03-10"]
    assert (lines(any_planner, "exceptions", "code", code="overload"), any_planner.check().findings) == ([], [])
    any_planner.plan()
    assert lines(any_planner, "planned_orders", "release") == ["2027-03-14"] * 2
    assert (lines(any_planner, "exceptions", "code", code="overload"), any_planner.check().findings) == (
        ["overload"],
        [],
    )


@pytest.mark.parametrize("seed", range(10))
def test_an_independent_checker_finds_no_overload_and_no_missing_part(new_planner, seed):
    today, company = with_resources(seed)
    planner = new_planner(today)
    planner.plan(as_frames(company), finite=True)
    checker = FiniteChecker(today, company, exported(planner, "planned_orders"))
    assert checker.orders
    assert (checker.overloads(), checker.missing_parts()) == ([], [])
    days = planner.capacity(by="day")
    assert (days.load <= days[["capacity", "open_load"]].max(axis=1)).all()
    assert days.load.sum() == pytest.approx(planner.table("operations").hours.sum())


def test_an_order_released_past_the_horizon_still_waits_for_its_parts(new_planner):
    planner = saw(
        new_planner(date(2027, 3, 6)),  # a Saturday
        "S1,A,P,8,2027-03-06,",
        settings="name,value horizon_days,1",
        locations="location,workdays P,Mon-Fri",
        stock="item,location,quantity C,P,0",
    )
    assert lines(planner, "planned_orders", "item,release") == ["A,2027-03-11", "C,2027-03-08"]


def test_the_checker_faults_a_plain_plan(new_planner):
    today, company = with_resources(1)
    planner = new_planner(today)
    planner.plan(as_frames(company))
    checker = FiniteChecker(today, company, exported(planner, "planned_orders"))
    assert checker.overloads() and checker.missing_parts()
