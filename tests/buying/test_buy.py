import json
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook

from plenish import PlenishError
from tests.support.tables import exported, frames, lines

# A is used at 300 a month and B at 30. With no stock, each needs its safety stock and this week's share today.
FORECASTS = "item,month,quantity " + " ".join(
    f"{item},{2027 + n // 12}-{n % 12 + 1:02},{rate}" for item, rate in (("A", 300), ("B", 30)) for n in range(3, 20)
)


def company(planner, **tables):
    """Needs 100 A at 2 and 60 B at 10 today, from V. Their use begins next month."""
    usual = {
        "items": "item,weight A,1 B,5",
        "vendors": "vendor,name V,Vee W,Double",
        "vendor_items": "vendor,item,price,lead_time_days V,A,2,7 V,B,10,7",
        "skus": "item,safety_stock A,100 B,60",
        "forecasts": FORECASTS,
    }
    planner.plan(frames(**usual | tables))
    return planner


def bought(purchases):
    return [f"{order.vendor},{line.item},{line.quantity}" for order in purchases.orders for line in order.lines]


def test_one_draft_per_vendor_asks_for_a_day_that_can_be_kept(planner):
    (order,) = company(planner).buy().orders
    assert (order.order, order.total) == (None, 800)
    assert [(line.item, line.due, line.days_late) for line in order.lines] == [(i, date(2027, 3, 8), 7) for i in "AB"]
    assert exported(planner, "supply_orders") == []


def test_a_release_happens_once_and_can_be_read_back(any_planner):
    planner = company(any_planner)
    (order,) = planner.buy(release=True).orders
    assert planner.buy(release=True).orders == []
    wanted = [f"{order.order},A,100,2027-03-08,V", f"{order.order},B,60,2027-03-08,V"]
    assert lines(planner, "supply_orders", "order,item,quantity,due,vendor") == wanted
    assert lines(planner, "purchase_lines", "item,price,cost") == ["A,2,200", "B,10,600"]
    assert planner.purchase_orders(order.order).orders[0].total == 800
    assert planner.check().findings == []


def test_two_buyers_at_once_order_once(new_planner, database_url):
    planners = [company(new_planner(db=database_url)), new_planner(db=database_url)]
    with ThreadPoolExecutor() as pool:
        results = list(pool.map(lambda planner: bought(planner.buy(release=True)), planners))
    assert sorted(results) == [[], ["V,A,100", "V,B,60"]]


def test_a_limit_cuts_the_best_covered_and_holds_for_the_whole_day(planner):
    # Both start below their safety stock: A by half a month's use and B by three months'.
    company(planner, vendors="vendor,buy_limit V,500")
    (order,) = planner.buy(release=True).orders
    assert [(line.item, line.quantity) for line in order.lines] == [("B", 50)]
    assert [(line.item, line.reasons) for line in order.left_out] == [("A", ["cut from 100 to keep the limit"])]
    again = planner.buy(release=True)
    assert (again.sendable, len(exported(planner, "supply_orders"))) == ([], 1)
    assert "500.00 was released earlier today" in again.orders[0].notes[0]


def test_a_limit_allows_for_a_lost_price_break(planner):
    offers = "vendor,item,from_quantity,price V,B,0,20 V,B,60,10"
    company(planner, vendor_items=offers, skus="item,safety_stock B,60")
    assert bought(planner.buy(limit=590)) == ["V,B,29"]


def test_a_goal_is_filled_from_the_least_covered_and_earns_its_discount(planner):
    company(
        planner,
        vendors="vendor,buy_goal,measure,goal_discount V,700,weight,0.05",
        skus="item,safety_stock B,60 A,0",
    )
    (order,) = planner.buy().orders
    # B weighs 300. The other 400 go 10 to 1 by pieces, as they are used: 265 A and 27 B.
    assert [(line.item, line.planned, line.quantity) for line in order.lines] == [("A", 0, 265), ("B", 60, 87)]
    assert (order.load, order.subtotal, order.total) == (700, 1400, 1330)


def test_the_vendors_own_goal_out_of_reach_leaves_the_order_as_it_is(planner):
    (order,) = company(planner, vendors="vendor,buy_goal V,1000000").buy().orders
    assert order.total == 800
    assert "cannot be reached" in order.notes[0]


def test_bad_requests_are_refused_and_write_nothing(planner):
    with pytest.raises(PlenishError, match="no plan yet"):
        planner.buy()
    company(planner)
    for request, words in (
        ({"goal": 1e6}, "goal: 1,000,000.00 cannot be reached for V: .* A, B can come to only"),
        ({"goal": 900, "limit": 850}, "goal: .* the limit leaves only 850"),
        ({"limit": -1}, "limit: '-1'"),
        ({"limit": 5, "measure": "volume"}, "limit: .* A, B has no volume"),
        ({"vendor": "VV"}, "no vendor 'VV'. Did you mean 'V'"),
    ):
        with pytest.raises(PlenishError, match=words):
            planner.buy(release=True, **request)
    assert exported(planner, "supply_orders") == exported(planner, "purchase_lines") == []


def two_vendors(planner, due, offers="V,A,5,21,1 W,A,6,3,2", **tables):
    usual = {
        "items": "item A",
        "vendors": "vendor V W",
        "vendor_items": f"vendor,item,price,lead_time_days,priority {offers}",
        "sales_orders": f"order,item,quantity,due S,A,10,{due}",
    }
    planner.plan(frames(**usual | tables))
    return planner


@pytest.mark.parametrize(("due", "vendor"), [("2027-03-22", "V"), ("2027-03-10", "W"), ("2027-03-02", "W")])
def test_a_late_vendor_is_passed_over_for_one_who_is_in_time_or_sooner(planner, due, vendor):
    assert bought(two_vendors(planner, due).buy(release=True)) == [f"{vendor},A,10"]
    assert exported(planner, "planned_orders") == []


def test_the_reason_and_the_price_of_another_vendor_are_shown(planner):
    (line,) = two_vendors(planner, "2027-03-10").buy().orders[0].lines
    assert line.reasons == ["V could not deliver before 2027-03-22; costs 10.00 more"]
    assert bought(planner.buy(as_planned=True)) == ["W,A,10"]


def test_a_typed_vendor_is_kept(planner):
    assert bought(two_vendors(planner, "2027-03-10", skus="item,vendor A,V").buy()) == ["V,A,10"]


@pytest.mark.parametrize(("choice", "vendor"), [("priority", "V"), ("cost", "W")])
def test_choice_by_cost_prices_the_quantity_ordered(planner, choice, vendor):
    offers = "vendor,item,from_quantity,price,lead_time_days,priority V,A,0,5,0,1 W,A,0,6,0,2 W,A,10,4,,"
    two_vendors(planner, "2027-03-01", vendor_items=offers, settings=f"name,value vendor_choice,{choice}")
    assert bought(planner.buy()) == [f"{vendor},A,10"]


def test_orders_are_in_whole_purchase_units_and_within_the_maximum(planner):
    offers = "vendor,item,price,unit,max_qty V,A,60,box,2"
    company(planner, vendor_items=offers, units="item,unit,factor A,box,40", skus="item,safety_stock A,100")
    ordered = [(line.purchase_quantity, line.purchase_unit, line.cost) for line in planner.buy().orders[0].lines]
    assert ordered == [(2, "box", 120), (1, "box", 60)]


def test_a_price_break_that_pays_is_pointed_out(planner):
    offers = "vendor,item,from_quantity,price V,A,0,2 V,A,120,1.5"
    (line,) = company(planner, vendor_items=offers, skus="item,safety_stock A,100").buy().orders[0].lines
    assert line.quantity == 100
    assert line.reasons[0].startswith("120 would reach a price break and save 59.9")


def test_a_doubtful_line_is_pointed_out(planner):
    offers = "vendor,item,price,min_qty V,B,2,900 V,C,1,"
    company(planner, items="item A B C", vendor_items=offers, skus="item,safety_stock B,60 C,5")
    assert planner.buy().orders[0].notes == [
        "B will last 42 months, as its minimum is 900.",  # 840 beyond the safety stock, at 20 a month so far
        "No use is planned for C: the order only restores a stock level.",
    ]


def test_needs_without_a_vendor_are_listed_but_not_released(planner):
    purchases = company(planner, vendor_items="vendor,item,price V,A,2").buy(release=True)
    assert bought(purchases) == ["V,A,100", "None,B,60"]
    assert lines(planner, "supply_orders", "item") == ["A"]


def test_days_ahead_takes_later_orders_too(planner):
    two_vendors(planner, "2027-03-26")
    assert (bought(planner.buy()), bought(planner.buy(days_ahead=7))) == ([], ["V,A,10"])


def test_documents_keep_user_text_as_text(planner):
    company(planner, items="item,description A,=1+1 B,<b>&", vendors="vendor,name V,<i>Vee</i>")
    purchases = planner.buy(release=True)
    for name in ("orders.html", "orders.xlsx"):
        planner.write_purchases(purchases, name)
    page = Path("orders.html").read_text()
    assert "&lt;b&gt;&amp;" in page
    assert "<i>" not in page
    rows = CalamineWorkbook.from_path("orders.xlsx").get_sheet_by_index(0).to_python()
    assert rows[-3][1:] == ["A", "", "=1+1", "MAIN", date(2027, 3, 8), 100, "ea", 2, "", 200]
    assert rows[-1][-1] == 800


def test_the_command_releases_writes_and_prints_again(demo, cli):
    assert cli("buy", "--release", "--out", "orders.docx").status == 1
    draft = json.loads(cli("buy", "--json").out)["orders"]
    assert "released" in cli("buy", "--release", "--out", "orders.html").out
    sent = json.loads(cli("purchase-orders", "--json").out)["orders"]
    assert [order["total"] for order in sent] == [order["total"] for order in draft] != []
    assert all(order["order"] in Path("orders.html").read_text() for order in sent)
    assert "Nothing is to be bought" in cli("buy").out


def test_the_bicycle_company_gets_orders_that_can_be_sent(new_planner, public_data):
    planner = new_planner(today=date(2014, 5, 5))
    planner.plan(public_data / "bicycles")
    orders = planner.buy(release=True).sendable
    ordered = [line for order in orders for line in order.lines]
    assert len({order.order for order in orders}) == len({order.vendor for order in orders}) > 10
    assert all(line.due > planner.today and line.quantity % 1 == 0 for line in ordered)
    assert all(abs(line.cost - line.price * line.quantity) <= Decimal("0.005") for line in ordered)
    assert planner.buy().sendable == []


def test_release_and_buy_both_order_whole_bags(planner):
    planner.plan(
        frames(
            items="item,unit FLOUR,kg",
            units="item,unit,factor FLOUR,bag,25",
            vendors="vendor MILL",
            vendor_items="vendor,item,unit,price,lead_time_days MILL,FLOUR,bag,20,3",
            sales_orders="order,item,quantity,due S1,FLOUR,102.5,2027-03-04",
        )
    )
    (line,) = planner.buy().orders[0].lines
    assert (line.purchase_quantity, line.quantity, lines(planner, "planned_orders", "quantity")) == (5, 125, ["125"])
    planner.release()
    assert lines(planner, "supply_orders", "quantity") == ["125"]


def test_a_draft_line_is_as_late_as_the_plan_says_and_tells_when_stock_runs_out(planner):
    planner.plan(
        frames(
            vendors="vendor V",
            skus="item,vendor,lead_time_days,policy,order_point,order_level A,V,14,order_point,5,20 B,V,14,mrp,,",
            sales_orders="order,item,quantity,due S1,A,10,2027-03-04 S2,B,10,2027-03-04",
        )
    )
    drafted = planner.buy().orders[0].lines
    assert [f"{line.item},{line.days_late}" for line in drafted] == ["A,0", "B,11"]
    assert lines(planner, "planned_orders", "item,days_late", release="2027-03-01") == ["A,0", "B,11"]
    assert "stock runs out on 2027-03-04, before it arrives" in drafted[0].reasons
