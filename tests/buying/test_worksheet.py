"""A buyer's edits to the drafts."""

from datetime import date

import pytest

from domain.errors import PlanChanged, PlenishError
from tests.support.mail import pdf_text
from tests.support.tables import frames, lines
from tests.support.web import client_for, text_of


@pytest.fixture
def shop(planner):
    """30 A and 10 B are to be bought from V today. W has A too, dearer and slower. Nothing needs C."""
    planner.plan(
        frames(
            vendors="vendor,buy_limit,buy_goal,goal_discount V,500,,  W,,100,0.1",
            items="item A B C",
            skus="item A B C",
            vendor_items="""vendor,item,from_quantity,price,lead_time_days,min_qty,multiple,priority
                V,A,0,2,7,,10,1 V,A,100,1.5,,,, V,B,0,5,7,,,1 V,C,0,1,7,20,,1 W,A,0,3,14,40,,2""",
            sales_orders="order,item,quantity,due S1,A,30,2027-03-08 S2,B,10,2027-03-08",
        )
    )
    return planner


def edit(item, **fields):
    return {"item": item, "location": "MAIN", **fields}


def drafted(shop, *edits, **asked):
    orders = shop.buy(edits=edits, **asked).orders
    return {o.vendor: ([f"{x.item} {x.quantity:f} {x.due:%d}" for x in o.lines], o.total) for o in orders}


def test_a_quantity_takes_its_price_break_and_the_cover_follows(shop):
    (before,), (after,) = shop.buy().orders, shop.buy(edits=[edit("A", quantity=300)]).orders
    assert (before.total, after.total, after.lines[1]) == (110, 500, before.lines[1])
    assert after.lines[0].months_supply == pytest.approx(10 * before.lines[0].months_supply, abs=0.06)
    assert after.notes == ["A will last 30 months."]


def test_what_is_typed_is_kept_and_what_speaks_against_it_is_said(shop):
    (order,) = shop.buy(edits=[edit("A", quantity=25, due="2027-03-03"), edit("B", quantity=100)]).orders
    assert (order.lines[0].quantity, order.lines[0].due) == (25, date(2027, 3, 3))
    assert order.lines[0].reasons == ["not in packs of 10", "the vendor's lead time only allows 2027-03-08"]
    assert "This is 50.00 above the day's limit." in order.notes


def test_another_vendor_brings_its_own_minimum_date_price_and_discount(shop):
    assert drafted(shop, edit("A", vendor="W"), vendor="V") == {"V": (["B 10 08"], 50), "W": (["A 40 15"], 108)}
    assert shop.buy(edits=[edit("A", vendor="W")]).orders[1].lines[0].days_late == 7


def test_the_release_opens_just_what_was_shown_and_only_once(shop):
    edits = [edit("A", vendor="W", quantity=50), edit("B", quantity=0), edit("C", number=0)]
    shown = shop.buy(edits=edits)
    assert drafted(shop, *edits) == {"V": (["C 20 08"], 20), "W": (["A 50 15"], 135)}
    shop.buy(edits=edits, release=True, fingerprint=shown.fingerprint)
    assert [order.total for order in shop.purchase_orders().orders] == [20, 135]
    for again in (edits, edits[2:]):
        with pytest.raises(PlanChanged):
            shop.buy(edits=again, release=True)
    assert sorted(lines(shop, "supply_orders", "vendor,item,quantity")) == ["V,C,20", "W,A,50"]
    assert "B,10" in lines(shop, "planned_orders", "item,quantity")


@pytest.mark.parametrize(
    ("typed", "refusal"),
    [
        (edit("A", quantity=-1), "quantity of A: '-1'"),
        (edit("A", quantity=1.5), "counted in steps of 1"),
        (edit("A", due="2027-02-28"), "in the past"),
        (edit("A", vendor="X"), "'X'"),
        (edit("A", number=2), "no longer has that line of A"),
        (edit("A", amount=5), "amount"),
    ],
)
def test_a_bad_edit_is_refused(shop, typed, refusal):
    with pytest.raises(PlenishError, match=refusal):
        shop.buy(edits=[typed], release=True)
    assert lines(shop, "supply_orders", "item") == []


def test_the_api_and_the_page_take_the_same_edits(shop):
    client = client_for(shop, "viewer")
    answer = client.post("/api/buy", json={"edits": [edit("C", number=0, quantity=70)]})
    assert [order["total"] for order in answer.json()["orders"]] == [180]
    assert "Release 1 order for 180.00" in text_of(client.get("/buying/draft?add_item=C&add_quantity=70"))
    assert "Did you mean" in text_of(client.get("/buying/draft?add_item=c"))


def test_an_edited_subcontract_keeps_its_source_and_prints_its_parts_and_the_vendors_money(planner):
    planner.plan(
        frames(
            items="item FRAME TUBE",
            currencies="currency,rate SEK,0.1",
            vendors="vendor,currency V,SEK",
            vendor_items="vendor,item,price V,FRAME,50",
            bom="parent,component,quantity FRAME,TUBE,3",
            sources="item,source,kind,vendor,lead_time_days FRAME,OUT,subcontract,V,7",
            stock="item,quantity TUBE,100",
            sales_orders="order,item,quantity,due S1,FRAME,10,2027-03-08",
        )
    )
    (order,) = planner.buy(edits=[edit("FRAME", quantity=20)], release=True).orders
    assert (order.total, lines(planner, "supply_orders", "source,quantity")) == (100, ["OUT,20"])
    client = client_for(planner)
    printed = pdf_text(client.get(f"/buying/pdf?order={order.order}").content)
    assert "We send you 60 ea TUBE" in printed and "Total SEK 1,000.00" in printed
    page = text_of(client.get(f"/order?order={order.order}"))
    assert "Send the vendor 60 ea TUBE" in page and "100.00 which the vendor bills as 1,000.00 SEK" in page
