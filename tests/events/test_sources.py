"""An order takes its parts by the terms of its own source."""

import pytest

from tests.events.test_books import stock, story
from tests.support.events import assert_equals_a_full_run, event
from tests.support.tables import frames, lines

WORKS = {
    "items": "item A B C GLUE",
    "locations": "location P L",
    "vendors": "vendor V SUB",
    "bom": "parent,bill,component,quantity,fixed_quantity A,,B,2, A,,GLUE,0,5 A,OTHER,C,1,",
    "sources": """item,location,source,kind,vendor,from_location,bill,yield,priority
        A,P,usual,make,,,,,1 A,P,other,make,,,OTHER,0.8,2 A,P,out,subcontract,SUB,,OTHER,,3 A,P,bought,buy,V,,,,4
        A,P,moved,transfer,,L,,,5""",
    "stock": "item,location,quantity A,L,100 B,P,100 C,P,100 GLUE,P,100",
}


def opened(planner, **fields):
    planner.plan(frames(**WORKS))
    return planner.post(event("supply", order="X", item="A", location="P", quantity=8, due="2027-03-10", **fields))


@pytest.mark.parametrize(
    ("fields", "steps", "taken"),
    [
        ({"kind": "production"}, "+3 +2 start", {"BP": 16, "GLUEP": 5}),
        ({"kind": "production"}, "start =6r", {"BP": 12, "GLUEP": 5}),
        ({"kind": "production"}, "+3 +2 -5", {}),
        ({"kind": "production", "source": "other"}, "start", {"CP": 10}),
        ({"kind": "purchase", "vendor": "SUB"}, "+3 -1", {"CP": 2}),
        ({"kind": "purchase", "vendor": "SUB"}, "start +3 =6r", {"CP": 6}),
        ({"kind": "purchase", "vendor": "SUB"}, "start =150 +9", {"CP": 9}),
        ({"kind": "purchase", "vendor": "V"}, "start +8", {}),
        ({"kind": "transfer", "source": "moved"}, "start", {"AL": 8}),
    ],
)
def test_bill_yield_fixed_quantity_and_origin_are_those_of_the_source(planner, fields, steps, taken):
    opened(planner, **fields).require_applied()
    planner.post(story("X", steps)).require_applied()
    assert {sku: 100 - left for sku, left in stock(planner).items() if left != 100 and sku != "AP"} == taken
    assert_equals_a_full_run(planner)


def test_a_subcontract_needs_its_parts_until_it_has_taken_them_even_through_an_import(planner):
    opened(planner, kind="purchase", vendor="SUB")
    planner.post(story("X", "=130"))
    assert lines(planner, "planned_orders", "quantity", item="C") == ["30"]
    planner.post([event("receipt", item="C", location="P", quantity=30), *story("X", "start")])
    listed = "order,kind,item,location,quantity,due,vendor X,purchase,A,P,130,2027-03-10,SUB"
    planner.plan(frames(supply_orders=listed), replace=True)
    assert lines(planner, "planned_orders", "quantity", item="C") == []


def test_an_unknown_source_is_rejected(planner):
    (outcome,) = opened(planner, kind="production", source="othr").events
    assert (outcome.status, "Did you mean 'other'" in outcome.reason) == ("rejected", True)
