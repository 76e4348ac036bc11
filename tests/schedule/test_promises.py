import json
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from threading import Barrier

import pytest

from plenish import PlenishError
from tests.support.tables import frames, lines


def march(day):
    return date(2027, 3, day)


def plant(planner, items, **tables):
    planner.plan(frames(items=items, locations=tables.pop("locations", "location,workdays P,Mon-Sun"), **tables))
    return planner


def test_a_forecast_takes_nothing_from_a_promise_not_even_through_a_branch(planner):
    plant(
        planner,
        "item A",
        locations="location,workdays P,Mon-Sun Q,Mon-Sun",
        skus="item,location,from_location,lead_time_days A,P,,60 A,Q,P,1",
        stock="item,location,quantity A,P,30",
        forecasts="item,location,month,quantity A,P,2027-03,500 A,Q,2027-03,500",
    )
    promised = planner.promise("A", 30, location="P")
    assert (promised.date, promised.basis, promised.limit) == (march(1), "atp", None)
    # Once the branch has sold some, their transfer is spoken for, and the rest is too little.
    planner.promise("A", 12, location="Q", book="S1")
    assert planner.promise("A", 30, location="P").date == date(2027, 4, 30)


def test_a_planned_order_counts_only_once_its_late_part_has_come(planner):
    plant(
        planner,
        "item A B",
        skus="item,location,lead_time_days,safety_stock A,P,2,10 B,P,20,",
        bom="parent,component,quantity A,B,1",
    )
    # Ten are planned for today, but B takes 20 days and A two more.
    assert planner.promise("A", 10).date == march(23)


def test_parts_behind_a_planned_order_are_not_promised_a_second_time(planner):
    plant(
        planner,
        "item A B",
        skus="item,location,lead_time_days,safety_stock A,P,2,10 B,P,20,",
        bom="parent,component,quantity A,B,1",
        stock="item,location,quantity B,P,10",
    )
    assert [planner.promise("A", quantity).date for quantity in (10, 11)] == [march(3), march(23)]


def test_a_part_shared_by_two_branches_of_the_bill_is_counted_once(planner):
    plant(
        planner,
        "item,phantom A, L, R,true C,",
        skus="item,location,lead_time_days A,P,1 L,P,2 C,P,10",
        bom="parent,component,quantity A,L,1 A,R,1 L,C,1 R,C,2",
        stock="item,location,quantity C,P,30",
    )
    assert planner.promise("A", 10).date == march(4)
    # 11 take 33. The stock goes to L, which needs it first, so the phantom's share waits: 10 days + 1.
    short = planner.promise("A", 11)
    assert (short.date, short.limit.constraint) == (march(12), "lead_time")
    assert short.limit.path == ["A at P", "R at P", "C at P"]


def test_a_whole_lot_needs_its_parts(planner):
    plant(
        planner,
        "item A B",
        skus="item,location,lead_time_days,lot_rule,lot_size A,P,1,fixed,50 B,P,10,,",
        bom="parent,component,quantity A,B,1",
        stock="item,location,quantity B,P,49",
    )
    assert planner.promise("A", 1).date == march(12)


def test_a_part_on_order_is_named_as_the_limit(planner):
    plant(
        planner,
        "item A B",
        skus="item,location,lead_time_days A,P,1 B,P,40",
        bom="parent,component,quantity A,B,1",
        supply_orders="order,kind,item,location,quantity,due P1,purchase,B,P,10,2027-03-09",
    )
    promised = planner.promise("A", 10)
    assert (promised.date, promised.basis) == (march(10), "ctp")
    assert (promised.limit.constraint, promised.limit.item) == ("receipt", "B")


def test_it_draws_on_the_source_and_mentions_who_has_it_sooner(planner):
    plant(
        planner,
        "item A",
        locations="location,workdays P,Mon-Sun Q,Mon-Sun",
        skus="item,location,from_location,lead_time_days A,P,,30 A,Q,P,4",
        stock="item,location,quantity A,P,10",
    )
    promised = planner.promise("A", 10, location="Q")
    assert (promised.date, [(other.location, other.date) for other in promised.elsewhere]) == (
        march(5),
        [("P", march(1))],
    )


def test_hours_that_other_orders_need_are_not_promised(planner):
    plant(
        planner,
        "item A B",
        skus="item,location,lead_time_days,source A,P,1,make B,P,1,make",
        resources="resource,location,hours_per_day SAW,P,8",
        routings="item,step,resource,run_hours A,1,SAW,1 B,1,SAW,1",
        sales_orders="order,item,location,quantity,due S1,B,P,24,2027-03-04",
    )
    # B's 24 hours fill the 1st to the 3rd; A's 16 take the 4th and the 5th.
    promised = planner.promise("A", 16)
    assert (promised.date, promised.limit.constraint, promised.limit.resource) == (march(6), "capacity", "SAW")


def test_nothing_new_comes_within_the_frozen_period(planner):
    plant(planner, "item A", skus="item,location,lead_time_days,policy,frozen_days A,P,1,mps,9")
    promised = planner.promise("A", 1)
    assert (promised.date, promised.limit.constraint) == (march(10), "frozen")


def test_what_nothing_will_supply_is_neither_promised_nor_booked(planner):
    plant(planner, "item A", skus="item,location,policy A,P,none", stock="item,location,quantity A,P,5")
    refused = planner.promise("A", 6)
    assert (refused.date, refused.basis, refused.available_now) == (None, "none", 5)
    with pytest.raises(PlenishError, match="no date can be promised"):
        planner.promise("A", 6, book="S1")
    assert lines(planner, "sales_orders", "order") == []


def test_a_booking_is_planned_at_once_and_never_replaces_a_line(planner):
    plant(planner, "item A", skus="item,location,lead_time_days A,P,5")
    planner.promise("A", 7, book="S1", customer="Ada", due="2027-03-20")
    assert lines(planner, "expected_dates", "order,customer,quantity,due,days_late") == ["S1,Ada,7,2027-03-20,0"]
    assert lines(planner, "planned_orders", "quantity,release") == ["7,2027-03-15"]
    with pytest.raises(PlenishError, match="already has a line 1"):
        planner.promise("A", 1, book="S1")


def test_a_repeated_booking_gets_the_first_answer_and_a_cancelled_one_is_booked_anew(any_planner):
    plant(any_planner, "item A", skus="item,location,lead_time_days A,P,5", stock="item,location,quantity A,P,7")
    first = any_planner.promise("A", 7, book="S1")
    assert any_planner.promise("A", "7.0", location="P", book="S1") == first
    assert lines(any_planner, "sales_orders", "quantity,due") == ["7,2027-03-01"]
    any_planner.post({"id": "e1", "type": "demand", "order": "S1", "quantity": 0})
    again = any_planner.promise("A", 9, book="S1")
    assert (again.limit is None, any_planner.promise("A", 9, book="S1")) == (False, again)
    assert lines(any_planner, "sales_orders", "quantity,due") == [f"9,{again.date}"] != [f"9,{first.date}"]


@pytest.mark.parametrize("quantity", [0, -1, "many", float("nan")])
def test_a_quantity_must_be_above_zero(planner, quantity):
    with pytest.raises(PlenishError, match="quantity"):
        planner.promise("A", quantity)


def test_twenty_bookings_at_once_never_get_the_same_pieces(any_planner):
    # There are 30 finished, and parts for 40 more that two products share. After that, B takes 20 days.
    plant(
        any_planner,
        "item A B C",
        skus="item,location,lead_time_days A,P,2 B,P,20 C,P,2",
        bom="parent,component,quantity A,B,1 C,B,1",
        stock="item,location,quantity A,P,30 B,P,40",
    )
    start = Barrier(20)

    def book(number):
        start.wait()
        return any_planner.promise("AC"[number % 2], 10, book=f"S{number}").date

    with ThreadPoolExecutor(20) as pool:
        dates = sorted(pool.map(book, range(20)))
    assert dates == [march(1)] * 3 + [march(3)] * 4 + [march(23)] * 13
    assert lines(any_planner, "expected_dates", "days_late") == ["0"] * 20


def test_the_command_asks_for_the_location_and_prints_the_limit(demo, cli):
    unplaced = cli("promise", "CITY-BIKE", "5")
    assert (unplaced.status, "NORTH, PLANT, SOUTH" in unplaced.err) == (1, True)
    assert "The limit is the" in cli("promise", "CITY-BIKE", "900", "--location", "PLANT").out
    assert json.loads(cli("promise", "CITY-BIKE", "5", "--location", "PLANT", "--json").out)["basis"] == "atp"
