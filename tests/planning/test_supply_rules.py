"""Sources, ties and shelf life where the rules leave room: order points, releases, promises and bad input."""

from datetime import date

import pytest

from domain.errors import InputError
from tests.support.events import assert_equals_a_full_run
from tests.support.tables import frames, lines

TWO_VENDORS = {
    "items": "item A",
    "vendors": "vendor SLOW FAST",
    "vendor_items": "vendor,item,price,lead_time_days,min_qty,priority SLOW,A,1,28,100,1 FAST,A,20,3,,2",
}
A_YEAR = [f"{2026 + month // 12}-{month % 12 + 1:02}" for month in range(2, 14)]


def history(item, each=300, spread=20):
    return "item,date,quantity " + " ".join(
        f"{item},{month},{each + spread * (n % 3 - 1)}" for n, month in enumerate(A_YEAR)
    )


def orders(planner, columns="vendor,quantity,due", **wanted):
    return lines(planner, "planned_orders", columns, **wanted)


def test_a_bridge_stays_once_the_late_order_is_released(planner):
    sales = "order,item,quantity,due S,A,28,2027-03-10"
    planner.plan(frames(**TWO_VENDORS, skus="item,safety_stock A,20", stock="item,quantity A,20", sales_orders=sales))
    planner.release()
    assert lines(planner, "supply_orders", "vendor,quantity") == ["SLOW,100"]
    assert orders(planner) == ["FAST,8,2027-03-10"]
    assert_equals_a_full_run(planner)


def test_an_open_order_that_may_be_hurried_calls_on_no_dearer_source(planner):
    opened = "order,kind,item,quantity,due,vendor P,purchase,A,100,2027-03-25,SLOW"
    planner.plan(frames(**TWO_VENDORS, supply_orders=opened, sales_orders="order,item,quantity,due S,A,5,2027-03-10"))
    assert orders(planner) == []
    assert lines(planner, "exceptions", "order", code="expedite") == ["P"]


def test_receipts_of_the_last_year_count_towards_a_share(planner):
    planner.plan(
        frames(
            items="item A",
            vendors="vendor X Y",
            sources="item,source,vendor,share A,x,X,1 A,y,Y,1",
            past_deliveries="order,received,vendor,item,quantity,due 1,2026-09-01,X,A,50,2026-09-01 "
            "2,2025-09-01,Y,A,900,2025-09-01",
            sales_orders="order,item,quantity,due S,A,30,2027-03-10 T,A,30,2027-03-17 U,A,30,2027-03-24",
        )
    )
    assert orders(planner, "source") == ["y", "y", "x"]


@pytest.mark.parametrize("spread", [0, 20])
def test_order_days_raise_the_order_point_and_are_its_only_reviews(new_planner, spread):
    points = []
    for days in ("", "Tue"):
        planner, offer = new_planner(), "vendor,item,price,lead_time_days,min_qty V,A,1,28,100"
        planner.plan(
            frames(
                items="item A",
                vendors=f"vendor,order_days V,{days}",
                vendor_items=offer,
                history=history("A", spread=spread),
            )
        )
        points += map(float, lines(planner, "policies", "order_point"))
    assert points[1] > points[0] + 20
    assert {date.fromisoformat(day).weekday() for day in orders(planner, "release")} == {1}


def test_an_order_point_buys_ahead_of_a_closure(planner):
    planner.plan(
        frames(
            items="item A",
            vendors="vendor V",
            vendor_items="vendor,item,price,lead_time_days V,A,1,14",
            vendor_closures="vendor,start,end V,2027-05-01,2027-05-31",
            skus="item,order_point,order_level A,200,300",
            stock="item,quantity A,300",
            history=history("A"),
        )
    )
    assert not [day for day in orders(planner, "release") if day.startswith("2027-05")]
    assert lines(planner, "exceptions", "date", code="shortage") == []


def test_a_computed_order_point_follows_a_distant_season(planner):
    typed = "item,month,quantity A,2027-09,3000 A,2027-10,3000"
    planner.plan(
        frames(skus="item,lead_time_days A,21", stock="item,quantity A,500", history=history("A"), forecasts=typed)
    )
    assert lines(planner, "exceptions", "date", code="shortage") == []


@pytest.mark.parametrize("start", ["2027-03-01", "2027-04-15"])
def test_old_stock_goes_first_and_no_demand_counts_twice(planner, start):
    planner.plan(
        frames(
            items="item OLD NEW",
            skus="item,lead_time_days OLD,7 NEW,7",
            successors=f"item,start,successor,ratio OLD,{start},NEW,2",
            stock="item,quantity OLD,900",
            history=history("OLD"),
            sales_orders="order,item,quantity,due S,OLD,100,2027-05-12",
        )
    )
    used = {item: planner.show(item)[["sales_orders", "forecast"]].to_numpy().sum() for item in ("OLD", "NEW")}
    assert used["OLD"] == pytest.approx(900, abs=1)
    assert used["OLD"] + used["NEW"] / 2 == pytest.approx(3600, rel=0.05)
    assert orders(planner, item="OLD") == []
    assert min(orders(planner, "due", item="NEW")) > "2027-05-01"
    assert lines(planner, "exceptions", "code", item="OLD") == []


def test_a_promise_of_a_driving_output_waits_for_the_parts_of_its_parent(planner):
    planner.plan(
        frames(
            items="item LEFT RIGHT SHEET",
            skus="item,lead_time_days LEFT,1 SHEET,14",
            bom="parent,component,quantity LEFT,SHEET,1",
            outputs="parent,item,quantity,drives LEFT,RIGHT,1,true",
        )
    )
    assert planner.promise("RIGHT", 5).date == date(2027, 3, 16)


def test_a_lot_is_promised_only_for_as_long_as_it_is_good(planner):
    planner.plan(frames(skus="item,lead_time_days A,28", stock="item,lot,quantity,expires A,L,30,2027-03-10"))
    assert [planner.promise("A", 30, due=date(2027, 3, day)).date.day for day in (10, 11)] == [10, 29]
    assert lines(planner, "exceptions", "code,date,quantity") == ["expiring,2027-03-10,30"]


def test_a_purchase_order_is_printed_in_the_vendors_money_with_the_parts_to_send(planner, tmp_path):
    planner.plan(
        frames(
            items="item A B",
            vendors="vendor,currency V,SEK",
            currencies="currency,rate SEK,0.0873",
            vendor_items="vendor,item,price,lead_time_days V,A,13.37,7",
            skus="item,source,vendor,yield A,subcontract,V,0.8",
            bom="parent,component,quantity A,B,3",
            sales_orders="order,item,quantity,due S,A,100,2027-03-08",
        )
    )
    (order,) = planner.buy(vendor="V", release=True).orders
    (stored,) = planner.purchase_orders(order=order.order).orders
    for one in (order, stored):
        assert (float(one.total), float(one.in_vendor_money().total), one.currency) == (116.72, 1337, "SEK")
        assert [(part.item, part.quantity) for part in one.lines[0].parts] == [("B", 375)]


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"sources": "item,location,source,vendor,valid_to A,MAIN,v,V,2027-02-01"}, "no source that is still valid"),
        ({"successors": "item A"}, "it has ended"),
        (
            {"items": "item,shelf_life_days A,3", "skus": "item,location,from_location,lead_time_days A,MAIN,HUB,9"},
            "would expire too soon",
        ),
    ],
    ids=["ended source", "ended item", "expires on the way"],
)
def test_a_need_that_gets_no_order_says_why(planner, tables, words):
    sale = "order,item,location,quantity,due S,A,MAIN,5,2027-04-07"
    usual = {"items": "item A", "locations": "location MAIN HUB", "vendors": "vendor V", "sales_orders": sale}
    planner.plan(frames(**usual | tables))
    assert orders(planner) == []
    assert words in lines(planner, "exceptions", "message", code="data")[0]


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"vendors": "vendor,currency V,SEK"}, "has no rate"),
        ({"vendors": "vendor,order_days V,Sun", "skus": "item,vendor B,V"}, "could never order"),
        ({"sources": "item,source,vendor,min_qty,weekly_limit B,v,V,50,20"}, "below the smallest order, which is 50"),
        ({"sources": "item,source,kind,bill A,x,make,other"}, "not the name of a bill"),
        ({"sources": "item,source,kind A,x,transfer"}, "needed for a transfer"),
        ({"supply_orders": "order,kind,item,quantity,due,source P,purchase,B,1,2027-04-01,x"}, "not among the sources"),
        ({"vendor_closures": "vendor,start,end V,2027-04-02,2027-04-01"}, "is before start"),
        ({"substitutes": "item,substitute A,B", "skus": "item A B"}, "A with B at MAIN → A with B at MAIN is a loop"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_supply_data_is_refused_with_its_cause(planner, tables, words):
    with pytest.raises(InputError, match=words):
        planner.load(
            frames(**{"items": "item A B", "vendors": "vendor V", "bom": "parent,component,quantity A,B,1"} | tables)
        )


def test_a_promise_says_that_it_may_rest_on_a_substitute(planner):
    planner.plan(
        frames(
            items="item A B",
            skus="item,lead_time_days A,14",
            substitutes="item,substitute A,B",
            stock="item,quantity B,50",
        )
    )
    promised = planner.promise("A", 40)
    assert promised.date == date(2027, 3, 1)
    assert "may fill it with B" in promised.notes[0]
