"""From an overloaded week to its orders, and moving one."""

import html
import re
from urllib.parse import parse_qsl, urlsplit

import pytest
from playwright.sync_api import expect

from tests.schedule.shops import saw
from tests.support.tables import lines
from tests.support.web import client_for, text_of
from tests.web.test_pages import rows

WEEK = "/capacity/week?resource=SAW&day=2027-03-17"


def overloaded(planner, finite=False):
    """The week of 15 March has 40 hours, and orders of 30 and 25."""
    return saw(planner, "S1,A,P,30,2027-03-17, S2,B,P,25,2027-03-19,", finite, locations="location P")


def first_order(client, week=WEEK):
    seen = dict(
        parse_qsl(urlsplit(html.unescape(re.search(r'"(/capacity/move\?.*?)"', client.get(week).text)[1])).query)
    )
    return seen | {"quantity": seen["was_quantity"], "start": seen["was_start"]}


def test_an_overload_is_mended_by_clicks(planner, open_page):
    page = open_page(overloaded(planner))
    page.get_by_role("link", name="Resource load").click()
    page.get_by_role("link", name="2027-03-15").first.click()
    expect(page.locator(".stat").last).to_have_text("Hours too many15")
    expect(page.locator(".gantt .work")).to_have_text(["30", "25"])
    page.get_by_role("link", name="Move or firm").first.click()
    page.get_by_role("button", name="A week earlier").click()
    expect(page.locator("tbody tr")).to_have_text(
        [re.compile(r"2027-03-08\s*40\s*0\s*30"), re.compile(r"2027-03-15\s*40\s*55\s*25")]
    )
    assert lines(planner, "supply_orders", "order") == []
    page.get_by_role("button", name="Save as a firm order").click()
    expect(page.locator(".stat").last).to_have_text("Hours to spare15")
    assert lines(planner, "supply_orders", "item,quantity,start,due,firm") == ["A,30,2027-03-09,2027-03-10,true"]
    assert (lines(planner, "exceptions", "date", code="overload"), planner.check().findings) == ([], [])


@pytest.mark.parametrize("finite", [False, True])
def test_the_effect_names_the_customer_who_would_wait_and_changes_nothing(any_planner, finite):
    client = client_for(overloaded(any_planner, finite))
    before = lines(any_planner, "operations", "item,start")
    order = first_order(client)
    tried = client.post("/capacity/move", data=order | {"start": "2027-03-23", "due": "2027-03-29"})
    assert rows(tried, "Ships then", table=1) == ["2027-03-29"]
    assert (lines(any_planner, "operations", "item,start"), any_planner.check().findings) == (before, [])


def test_the_effect_warns_of_late_parts_and_of_falling_stock(planner):
    client = client_for(saw(planner, "S1,A,P,30,2027-03-17,", finite=False, stock="item,location,quantity C,P,0"))
    early, late = (
        text_of(client.post("/capacity/move", data=first_order(client) | {"start": f"2027-03-{day}"}))
        for day in ("02", "20")
    )
    assert "The part C would be there only on 2027-03-04" in early and "lowest stock" not in early
    assert "The lowest stock of A would fall from 0 to -30" in late and "The part" not in late


def test_an_order_moved_too_far_is_said_to_be_made_twice(planner):
    client = client_for(overloaded(planner))
    assert "made twice" in text_of(client.post("/capacity/move", data=first_order(client) | {"start": "2027-07-01"}))
    assert "made twice" not in text_of(client.post("/capacity/move", data=first_order(client) | {"quantity": "10"}))


def test_a_firm_order_does_not_take_the_place_of_earlier_ones(planner):
    client = client_for(saw(planner, "S0,A,P,5,2027-03-05, S1,A,P,30,2027-03-17,", False, locations="location P"))
    assert client.post("/capacity/move", data=first_order(client) | {"start": "2027-03-09", "save": "true"}).is_success
    assert sorted(lines(planner, "supply_orders", "quantity,due")) == ["30,2027-03-10", "5,2027-03-05"]
    assert not {"shortage", "expedite"} & set(lines(planner, "exceptions", "code"))


def test_a_move_is_saved_once_and_can_be_moved_again_and_undone(planner):
    client = client_for(overloaded(planner))
    saved = first_order(client) | {"save": "true"}
    assert client.post("/capacity/move", data=saved).status_code == 200
    assert client.post("/capacity/move", data=saved).status_code == 409
    again = first_order(client) | {"start": "2027-03-15", "save": "true"}
    change = client.post("/capacity/move", data=again).url.params["change"]
    assert client.post("/capacity/move", data=again).status_code == 409
    assert lines(planner, "supply_orders", "start,due") == ["2027-03-15,2027-03-16"]
    planner.undo(int(change))
    assert lines(planner, "supply_orders", "start,due") == ["2027-03-16,2027-03-17"]


@pytest.mark.parametrize(
    ("typed", "problem"),
    [
        ({"start": "2027-02-26"}, "is in the past"),
        ({"start": "2027-03-13"}, "not a working day"),
        ({"start": "9999-12-31"}, "not a working day"),
        ({"due": "2027-03-02"}, "on or after its start"),
        ({"item": "NONE"}, "NONE"),
    ],
)
def test_an_impossible_move_is_refused(planner, typed, problem):
    client = client_for(overloaded(planner))
    refused = client.post("/capacity/move", data=first_order(client) | typed)
    assert (refused.status_code, problem in text_of(refused)) == (422, True)


def test_a_viewer_sees_the_week_but_moves_nothing(planner):
    client = client_for(overloaded(planner), "viewer")
    assert client.post("/capacity/move", data=first_order(client) | {"save": "true"}).status_code == 403
