"""A count is the balance at its own time."""

from datetime import UTC, date, datetime, timedelta
from itertools import permutations

import pytest

from tests.support.events import event, statuses
from tests.support.tables import frames, lines
from workers.actions.events import post_events

SHELF = frames(stock="item,quantity A,10", settings="name,value timezone,UTC")


def balance(planner):
    return lines(planner, "stock", "quantity", item="A")


def at(hour):
    return f"2027-03-01T{hour:02}:00"


def test_a_receipt_before_a_count_is_in_it_however_late_it_is_reported(any_planner):
    any_planner.plan(SHELF)
    any_planner.post(event("count", item="A", quantity=40, at=at(15)))
    (late,) = any_planner.post(event("receipt", item="A", quantity=30, at=at(9))).events
    assert "already in the later count of A" in late.reason
    assert lines(any_planner, "ledger", "kind,quantity") == ["count,10", "count,30", "receipt,30", "count,-30"]
    assert (balance(any_planner), any_planner.check().findings) == (["40"], [])


@pytest.mark.parametrize("together", [True, False])
def test_the_order_of_arrival_changes_nothing(planner, together):
    day = [("count", 7, 8), ("receipt", 30, 9), ("count", 40, 12), ("shipment", 3, 14)]
    orders = list(permutations(day))
    planner.load(frames(stock="item,quantity " + " ".join(f"I{number},10" for number in range(len(orders)))))
    turns = [
        [event(kind, item=f"I{number}", quantity=n, at=at(hour)) for number, (kind, n, hour) in enumerate(turn)]
        for turn in zip(*orders, strict=True)
    ]
    for events in [[each for turn in turns for each in turn]] if together else turns:
        post_events(planner._database, events, planner.today)
    assert lines(planner, "stock", "quantity") == ["37"] * 24


@pytest.mark.parametrize("when", [{}, {"at": at(9)}])
@pytest.mark.parametrize("together", [True, False])
def test_a_parked_receipt_keeps_its_place_before_a_count(planner, when, together):
    planner.plan(SHELF)
    events = [
        event("receipt", order="P1", quantity=30, **when),
        event("count", item="A", quantity=40, **when),
        event("shipment", item="A", quantity=1, **when),
        event("supply", order="P1", kind="purchase", item="A", quantity=50, due="2027-03-05"),
    ]
    for some in [events] if together else events:
        planner.post(some)
    assert (balance(planner), lines(planner, "supply_orders", "quantity")) == (["39"], ["20"])


def test_a_parked_event_keeps_its_day(new_planner, database_url):
    new_planner(db=database_url).plan(SHELF)
    new_planner(db=database_url).post(event("shipment", order="S1", quantity=4))
    later = new_planner(date(2027, 3, 3), database_url)
    later.post(event("demand", order="S1", item="A", quantity=4, due="2027-03-01"))
    assert lines(later, "history", "date,quantity") == ["2027-03-01,4"]


def test_imported_stock_is_counted_as_the_day_begins_or_after_the_latest_movement(any_planner):
    any_planner.plan(SHELF)
    any_planner.post([event("receipt", item="A", quantity=5, at=when) for when in ("2027-02-28T23:00", at(11))])
    assert balance(any_planner) == ["15"]
    any_planner.load(frames(stock="item,quantity A,20"))
    any_planner.post([event("receipt", item="A", quantity=n, at=at(hour)) for n, hour in ((100, 10), (1, 11))])
    assert balance(any_planner) == ["21"]


def test_a_count_dated_in_the_future_swallows_nothing(new_planner):
    now = datetime.now(UTC)
    planner = new_planner(now.date())
    planner.plan(SHELF)
    planner.post(event("count", item="A", quantity=40, at=now + timedelta(days=400)))
    planner.post(event("shipment", item="A", quantity=1, at=datetime.now(UTC)))
    assert balance(planner) == ["39"]


def test_stock_imported_under_a_later_day_swallows_nothing(new_planner, database_url):
    new_planner(db=database_url).plan(SHELF)
    earlier = new_planner(date(2020, 1, 6), database_url)
    assert statuses(earlier.post(event("shipment", item="A", quantity=1))) == ["applied"]
    assert balance(earlier) == ["9"]


@pytest.mark.parametrize("received", [4, 10])
def test_a_start_that_is_reported_after_its_receipt_takes_its_parts_once(planner, received):
    day = [("start", 8), ("count", 10), ("receipt", 12)]
    orders = list(permutations(day))
    names = range(len(orders))
    planner.load(
        frames(
            settings="name,value timezone,UTC",
            items="item " + " ".join(f"A{n} B{n}" for n in names),
            bom="parent,component,quantity " + " ".join(f"A{n},B{n},2" for n in names),
            stock="item,quantity " + " ".join(f"B{n},50" for n in names),
            supply_orders="order,kind,item,quantity,due "
            + " ".join(f"W{n},production,A{n},10,2027-03-03" for n in names),
        )
    )
    for n, steps in enumerate(orders):
        fields = {"count": {"item": f"B{n}", "quantity": 30}, "receipt": {"order": f"W{n}", "quantity": received}}
        for kind, hour in steps:
            post_events(
                planner._database, [event(kind, at=at(hour), **fields.get(kind, {"order": f"W{n}"}))], planner.today
            )
    assert lines(planner, "stock", "quantity")[6:] == ["30"] * 6
    post_events(planner._database, [event("receipt", order=f"W{n}", quantity=-1) for n in names], planner.today)
    assert (lines(planner, "stock", "quantity")[6:], planner.check().findings) == (["30"] * 6, [])
