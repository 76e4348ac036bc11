import re

import pytest

from plenish import RowChange, RowConflict
from tests.support.tables import frames, lines
from tests.support.web import client_for, new_token, text_of

A = {"item": "A", "location": "MAIN"}
FIRM = {"order": "F1", "kind": "purchase", **A, "quantity": 2, "due": "2027-04-01", "firm": True}


def company():
    return frames(
        items="item,unit_cost A,10",
        skus="item,lead_time_days A,5",
        stock="item,quantity A,1",
        sales_orders="order,item,quantity,due S1,A,11,2027-03-15",
    )


def changes(comparison):
    return {row["measure"]: row["change"] for row in comparison.totals.to_dict("records") if row["change"]}


def test_later_changes_to_the_live_company_do_not_pass_for_the_scenarios(planner, new_planner):
    planner.plan(company())
    planner.create_scenario("slow")
    later = new_planner("2027-03-03", planner._database.name)
    later.plan(frames(sales_orders="order,item,quantity,due S2,A,50,2027-04-15"))
    with later.scenario("slow") as slow:
        slow.run("replan")
        assert changes(later.compare_scenario("slow")) == {}
        slow.plan(frames(skus="item,lead_time_days A,20"))
    compared = later.compare_scenario("slow")
    assert "purchase_cost" not in changes(compared) and changes(compared)["days_late"] == 8 and compared.notes == []
    assert changes(later.compare_scenario("slow", live=True))["purchase_cost"] == -500


def test_applying_takes_the_decisions_and_leaves_what_was_only_supposed(any_planner):
    any_planner.plan(company())
    any_planner.create_scenario("new")
    with any_planner.scenario("new") as new:
        new.change([RowChange("skus", A | {"multiple": 4, "lead_time_days": 6}), RowChange("supply_orders", FIRM)])
        new.load(frames(stock="item,quantity A,99"))
    any_planner.change([RowChange("skus", A | {"safety_days": 2})])
    clash = any_planner.change([RowChange("skus", A | {"lead_time_days": 9})])
    with pytest.raises(RowConflict, match="lead_time_days is now 9, not 5"):
        any_planner.apply_scenario("new")
    any_planner.undo(clash.change)

    applied = any_planner.apply_scenario("new")
    assert (
        applied.counts == {"skus": {"changed": 1}, "supply_orders": {"added": 1}} and "1 in stock" in applied.notes[0]
    )
    assert lines(any_planner, "skus", "multiple,lead_time_days,safety_days") == ["4,6,2"]
    assert lines(any_planner, "stock", "quantity") == ["1"] and any_planner.apply_scenario("new").counts == {}
    any_planner.undo(applied.change)
    assert lines(any_planner, "supply_orders", "order") == []


def test_a_form_from_one_company_changes_no_other(planner):
    planner.plan(company())
    browser = client_for(planner, None)
    browser.post("/sign-in", data={"token": new_token(planner)})

    def csrf():
        return re.search('name="csrf" value="(.+?)"', browser.get("/items").text)[1]

    def edit(value):
        return browser.post("/item/fields", params=A, data={"csrf": value, "lead_time_days": "7"}).status_code

    of_live = csrf()
    browser.post("/scenarios", data={"csrf": of_live, "name": "Größe; x"})
    of_scenario = csrf()
    assert (edit(of_live), edit(of_scenario)) == (403, 200)
    assert "in 7 days" in text_of(browser.get("/item", params=A)) and lines(planner, "skus", "lead_time_days") == ["5"]
    planner.drop_scenario("Größe; x")
    assert (edit(of_scenario), edit(of_live)) == (403, 200)


def test_the_demo_opens_in_a_scenario_and_leaves_the_company_empty(planner):
    browser = client_for(planner, None)
    page = browser.post("/sign-in", data={"token": new_token(planner)})
    assert all(offer in text_of(page) for offer in ("Upload files", "Open the demo", "Set up a connection"))
    browser.post("/scenarios/demo", data={"csrf": re.search('name="csrf" value="(.+?)"', page.text)[1]})
    assert "CITY-BIKE" in text_of(browser.get("/items")) and planner.records("items") == []
