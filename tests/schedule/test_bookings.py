"""A booking is held against `expected_dates` of the whole company, before and after."""

import random
from datetime import date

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
    """Today, a company in which no open order is pulled in, and the chooser of its bookings."""
    (today, company), rng = with_resources(seed), random.Random(seed)
    company["settings"] = [s | {"value": 0} if s["name"] == "reschedule_days" else s for s in company["settings"]]
    company["sales_orders"] = company["sales_orders"][: rng.choice([3, 10, 40])]
    if not finite:
        del company["resources"], company["routings"]
    return today, company, rng


def book_at_random(planner, company, rng, order):
    """The quote, the booking, its expected date and the orders that it delayed; None if there is no date."""
    sku, quantity = rng.choice(company["skus"]), sorted(rng.sample([1, 3, 10, 30, 80, 300], 3))[1]
    quoted, before = planner.promise(sku["item"], quantity, location=sku["location"]), expected(planner)
    if not quoted.date:
        return None
    booked = planner.promise(sku["item"], quantity, location=sku["location"], book=order)
    after = expected(planner)
    return quoted, booked, after[order], [other for other in before if after[other] > before[other]]


@pytest.mark.parametrize(("seed", "finite"), [(36, False), (58, False), (68, False), (4, True), (17, True)])
def test_no_booking_is_late_or_delays_another_without_saying_so(new_planner, seed, finite):
    today, company, rng = random_case(seed, finite)
    planner, told = new_planner(today), []
    planner.plan(as_frames(company), finite=finite)
    for number in range(2):
        if outcome := book_at_random(planner, company, rng, f"N{number}"):
            quoted, booked, ships, delayed = outcome
            told += booked.notes
            notes = " ".join(booked.notes)
            assert ("It is booked for" in notes) == (booked.date != quoted.date)
            assert ("The plan " in notes) == (ships != str(booked.date))
            assert [f"It delays order {order} " in notes for order in delayed] == [True] * notes.count("It delays")
    assert told, "this seed no longer has a booking that differs from its quote"
    assert planner.check().findings == []


def test_a_large_company_books_the_quote_and_tells_what_the_plan_makes_of_it(planner, monkeypatch):
    monkeypatch.setattr("workers.actions.promising.booking.MOST_SKUS_TRIED", 1)
    planner.plan(HELD_UP)
    booked = planner.promise("A", 10, book="S1")
    assert (booked.date, exported(planner, "supply_orders")) == (date(2027, 3, 3), [])
    assert [note.partition(",")[0] for note in booked.notes] == ["The plan expects it only on 2027-03-23"]
    assert planner.promise("B", 1, book="S2").notes == []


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
    assert any_planner.promise("A", 5).date == date(2027, 3, 22)
    booked = any_planner.promise("A", 5, book="S2")
    assert booked.date == date(2027, 3, 27)
    assert (booked.limit, len(booked.notes), "order S1 line 1" in booked.notes[0]) == (None, 1, True)
    assert lines(any_planner, "expected_dates", "order,due,days_late") == ["S1,2027-03-02,0", f"S2,{booked.date},0"]
    assert len(any_planner.table("events")) == 1
    assert any_planner.check().findings == []
