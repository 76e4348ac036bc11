"""A booking is held against `expected_dates` of the whole company, before and after."""

import random
from datetime import date, timedelta
from itertools import count

import pytest

from tests.schedule.test_finite import with_resources
from tests.support.companies import as_frames
from tests.support.tables import exported, frames, lines
from tests.support.web import client_for, text_of

EVERY_DAY = "location,workdays P,Mon-Sun"
HELD_UP = frames(
    locations=EVERY_DAY,
    skus="item,location,lead_time_days,safety_stock,lot_rule,lot_days A,P,2,50,period,7 B,P,20,,,",
    bom="parent,component,quantity A,B,1",
    stock="item,location,quantity B,P,10",
)


def expected(planner):
    return {row["order"]: row["expected"] or "never" for row in exported(planner, "expected_dates")}


def random_case(seed, finite):
    """Today, a company, and the chooser of its bookings."""
    (today, company), rng = with_resources(seed), random.Random(seed)
    company["sales_orders"] = company["sales_orders"][: rng.choice([3, 10, 40])]
    if not finite:
        del company["resources"], company["routings"]
    return today, company, rng


def ask_at_random(company, rng):
    sku = rng.choice(company["skus"])
    return {
        "item": sku["item"],
        "quantity": sorted(rng.sample([1, 3, 10, 30, 80, 300], 3))[1],
        "location": sku["location"],
    }


def is_kept(planner, order, due, before):
    after = expected(planner)
    return after[order] == str(due) and all(after[other] <= before[other] for other in before)


def earlier_days_kept(planner, asked, quoted, order):
    """Posts the line for each day before the quote, and lets the stored plan judge it."""
    before, kept, numbers = expected(planner), [], count()

    def post(**fields):
        planner.post({"id": f"{order}-{next(numbers)}", "type": "demand", "order": order, **asked, **fields})

    for due in (planner.today + timedelta(days) for days in range((quoted - planner.today).days)):
        post(due=due)
        kept += [due] * is_kept(planner, order, due, before)
    if quoted > planner.today:
        post(quantity=0)
    return kept


@pytest.mark.parametrize(("seed", "finite"), [(3, False), (36, False), (58, False), (68, False), (4, True)])
def test_a_quote_is_the_earliest_date_that_the_plan_then_keeps(new_planner, seed, finite):
    today, company, rng = random_case(seed, finite)
    planner, booked = new_planner(today), 0
    planner.plan(as_frames(company), finite=finite)
    for number in range(2):
        asked = ask_at_random(company, rng)
        if (quoted := planner.promise(**asked)).date:
            assert earlier_days_kept(planner, asked, quoted.date, f"T{number}") == []
            before, booked = expected(planner), booked + 1
            assert planner.promise(**asked, book=f"N{number}").date == quoted.date
            assert is_kept(planner, f"N{number}", quoted.date, before)
    assert booked
    assert planner.check().findings == []


def test_a_promise_knows_that_the_bin_cuts_the_lot(planner):
    planner.plan(
        frames(
            skus="item,location,lead_time_days,lot_rule,lot_size,bin_max A,P,2,fixed,100,20 B,P,30,,,",
            bom="parent,component,quantity A,B,1",
            stock="item,location,quantity B,P,40",
        )
    )
    assert planner.promise("A", 10).date == date(2027, 3, 3)


def test_a_promise_counts_on_an_open_order_only_when_it_is_due(planner):
    planner.plan(
        frames(
            locations=EVERY_DAY,
            skus="item,location,lead_time_days A,P,5",
            supply_orders="order,kind,item,location,quantity,due P1,purchase,A,P,10,2027-03-20",
        )
    )
    # A new order would be there on the 6th, but the plan would use P1 instead, and ask to bring that forward.
    assert planner.promise("A", 10, book="S1").date == date(2027, 3, 20)
    assert lines(planner, "expected_dates", "days_late") == ["0"]


def test_firm_orders_reach_down_to_the_lot_that_would_wait(planner):
    planner.plan(
        frames(
            locations=EVERY_DAY,
            skus="item,location,lead_time_days,safety_stock,lot_rule,lot_days T,P,1,,, A,P,2,50,period,7 B,P,20,,,",
            bom="parent,component,quantity T,A,1 A,B,1",
            stock="item,location,quantity B,P,10",
        )
    )
    assert planner.promise("T", 10, book="S1").date == date(2027, 3, 4)
    assert sorted(lines(planner, "supply_orders", "item,quantity,due")) == ["A,10,2027-03-03", "T,10,2027-03-04"]
    assert lines(planner, "expected_dates", "days_late") == ["0"]


def test_the_workbench_shows_the_notes_of_a_booking(planner):
    planner.plan(HELD_UP)
    fields = {"item": "A", "quantity": 10, "location": "P", "due": "2027-03-03", "order": "S1"}
    assert "firm orders of its own" in text_of(client_for(planner).post("/schedule/promise", data=fields))


def test_a_booking_that_a_lot_for_stock_would_hold_up_gets_a_firm_order(planner):
    planner.plan(HELD_UP)
    # There are parts for ten, but left to itself the plan makes them in one lot with the fifty, which waits for B.
    booked = planner.promise("A", 10, book="S1")
    assert (booked.date, len(booked.notes), "MO-270301-001" in booked.notes[0]) == (date(2027, 3, 3), 1, True)
    assert lines(planner, "supply_orders", "order,quantity,due,firm") == ["MO-270301-001,10,2027-03-03,true"]
    assert lines(planner, "expected_dates", "days_late") == ["0"]
    assert planner.promise("A", 1).date == date(2027, 3, 23)


def test_a_booking_that_would_hold_up_another_line_s_lot_takes_a_later_date(any_planner):
    any_planner.plan(
        frames(
            locations=EVERY_DAY,
            skus="item,location,lead_time_days,lot_rule,lot_days A,P,1,period,25 B,P,20,,",
            bom="parent,component,quantity A,B,1",
            stock="item,location,quantity B,P,10",
            sales_orders="order,item,location,quantity,due S1,A,P,10,2027-03-02",
        )
    )
    # Up to the 26th it would join the lot for S1, which would then wait for B.
    assert any_planner.promise("A", 5).date == date(2027, 3, 27)
    booked = any_planner.promise("A", 5, book="S2")
    assert (booked.date, booked.limit.item, booked.notes) == (date(2027, 3, 27), "B", [])
    assert lines(any_planner, "expected_dates", "order,due,days_late") == ["S1,2027-03-02,0", f"S2,{booked.date},0"]
    assert len(any_planner.table("events")) == 1
    assert any_planner.check().findings == []


@pytest.mark.parametrize(("released", "left"), [(False, []), (True, ["MO-270301-001"])])
def test_cancelling_a_booked_line_cancels_its_own_order_while_that_is_only_firm(planner, released, left):
    planner.plan(HELD_UP)
    planner.promise("A", 10, book="S1")
    planner.post([{"id": "1", "type": "supply", "order": "MO-270301-001", "firm": False}] * released)
    planner.post({"id": "2", "type": "demand", "order": "S1", "quantity": 0})
    assert (lines(planner, "supply_orders", "order"), planner.check().findings) == (left, [])
