"""A released order counts once: before the source has it, under the source's number, and after it came."""

from datetime import timedelta

import pytest

from tests.support.tables import TODAY, frames, lines


@pytest.fixture
def planner(any_planner):
    return any_planner


@pytest.fixture
def order(erp, planner):
    """Plenish releases 40 legs; the source has one older line of 5."""
    erp.run("DELETE FROM recipe", "DELETE FROM demand", "INSERT INTO demand VALUES (1, 'LEG', 57, '2027-03-12')")
    erp.run("DELETE FROM bin WHERE amount = 2.5", "INSERT INTO bin VALUES ('LEG', 2)")
    planner.sync(erp.link(history=None, skus=None))
    planner.plan(frames(skus="item,lead_time_days LEG,11"))
    planner.release()
    assert lines(planner, "supply_orders", "order,quantity") == ["P1,5", "PO-270301-001,40"]  # 57 - 12 - 5
    return "PO-270301-001"


def open_orders(planner):
    return lines(planner, "supply_orders", "order,quantity")


def enter(erp, number, amount, received=0, reference=None, position=10, due="2027-03-12"):
    reference = f"'{reference}'" if reference else "NULL"
    erp.run(f"INSERT INTO purchase VALUES ('{number}', {position}, 'LEG', {amount}, {received}, '{due}', {reference})")


def test_it_stays_open_for_confirm_days_and_is_then_closed_with_a_warning(order, planner, new_planner, database_url):
    last_day, too_late = (new_planner(TODAY + timedelta(days), database_url) for days in (7, 8))

    assert f"stay open for up to 7 days: {order} line 1" in last_day.sync("erp.toml").notes[0]
    assert open_orders(planner) == ["P1,5", f"{order},40"]
    assert "have not reached the source in 7 days" in too_late.sync("erp.toml").notes[0]
    assert open_orders(planner) == ["P1,5"]


def test_a_new_line_just_like_it_takes_its_place(order, erp, planner):
    enter(erp, "P2", 40)

    assert planner.sync("erp.toml").notes == [
        f"supply_orders: the source has taken over released lines: {order} line 1 is now P2 line 10"
    ]
    assert open_orders(planner) == ["P1,5", "P2,40"]
    planner.plan()
    assert lines(planner, "planned_orders", "quantity") == []
    assert planner.sync("erp.toml").notes == []


def test_a_line_that_was_there_before_or_differs_does_not(order, erp, planner):
    erp.run("UPDATE purchase SET amount = 43 WHERE pos = 10")
    enter(erp, "P2", 41)

    planner.sync("erp.toml")

    assert open_orders(planner) == ["P1,40", "P2,41", f"{order},40"]


def test_one_new_line_stands_for_one_released_line_the_nearest_in_date(order, erp, planner):
    planner.plan(frames(sales_orders="order,item,quantity,due 2,LEG,40,2027-04-30"))
    planner.release(through="2027-04-30")
    enter(erp, "P2", 40, due="2027-04-28")

    planner.sync("erp.toml")

    assert lines(planner, "supply_orders", "quantity,due") == ["5,2027-03-10", "40,2027-04-28", "40,2027-03-12"]


@pytest.mark.parametrize(("amount", "received", "left"), [(48, 0, ["P2,48"]), (40, 15, ["P2,25"]), (40, 40, [])])
def test_a_line_that_names_it_takes_its_place_whatever_became_of_the_quantity(
    order, erp, planner, amount, received, left
):
    enter(erp, "P2", amount, received, reference=order)

    planner.sync("erp.toml")

    assert open_orders(planner) == ["P1,5", *left]


def test_the_source_may_keep_the_number_and_renumber_the_lines(order, erp, planner):
    enter(erp, order, 48)

    planner.sync("erp.toml")

    assert lines(planner, "supply_orders", "line,quantity", order=order) == ["10,48"]


def test_once_the_source_has_listed_it_its_going_means_that_it_came(order, erp, planner):
    enter(erp, order, 40, position=1)
    planner.sync("erp.toml")
    erp.run(f"DELETE FROM purchase WHERE num = '{order}'", "INSERT INTO bin VALUES ('LEG', 40)")

    assert planner.sync("erp.toml").notes == []
    assert open_orders(planner) == ["P1,5"]


def test_a_firm_planned_order_is_the_planners_until_the_source_lists_it(order, erp, planner):
    planner.load(frames(supply_orders="order,kind,item,quantity,due,firm F1,purchase,LEG,9,2027-06-01,true"))

    planner.sync("erp.toml")
    assert lines(planner, "supply_orders", "quantity,firm", order="F1") == ["9,true"]

    enter(erp, "F1", 9, position=1, due="2027-06-01")
    planner.sync("erp.toml")
    assert lines(planner, "supply_orders", "quantity,firm", order="F1") == ["9,false"]
