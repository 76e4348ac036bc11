"""A purchase order is the same thing however it was released, and shows its lines as they now stand."""

from datetime import date
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook

from tests.support.events import event
from tests.support.tables import frames, lines

ORDER = "PO-270301-001"
SHOP = {
    "items": "item A B",
    "locations": "location P",
    "units": "item,unit,factor B,box,5",
    "vendors": "vendor,buy_goal,goal_discount V,100,0.1 W,,",
    "vendor_items": "vendor,item,price,unit,lead_time_days,priority V,A,10,,7,1 V,B,15,box,7,1 W,A,12,,7,2",
    "sales_orders": "order,item,quantity,due S1,A,10,2027-03-08 S2,B,20,2027-03-08",
}


def shop(planner, **tables):
    planner.plan(frames(**SHOP | tables))
    return planner


def standing(order):
    return [f"{x.item},{x.purchase_quantity} {x.purchase_unit},{x.cost:.0f},{x.due:%d}" for x in order.lines]


def test_buy_and_release_give_the_same_order(new_planner):
    bought, released = shop(new_planner()), shop(new_planner())
    (draft,) = bought.buy(release=True).orders
    released.release()
    (order,) = released.purchase_orders().orders
    assert bought.purchase_orders() == released.purchase_orders(ORDER)
    assert standing(order) == standing(draft) == ["A,10 ea,100,08", "B,4 box,60,08"]
    assert (order.revision, order.total, draft.total) == (0, 144, 144)


def test_changes_are_revisions_and_receipts_are_not(any_planner):
    shop(any_planner).release()
    any_planner.post([event("receipt", order=ORDER, quantity=4), event("supply", order=ORDER, quantity=10)])
    assert any_planner.purchase_orders(ORDER).orders[0].revision == 0
    any_planner.post(
        [
            event("supply", order=ORDER, line=2, quantity=6, unit="box"),
            event("supply", order=ORDER, due="2027-03-12"),
            event("supply", order=ORDER, line=3, kind="purchase", item="A", quantity=1, due="2027-03-20"),
        ]
    )
    (order,) = any_planner.purchase_orders(ORDER).orders
    assert (order.revision, standing(order)) == (3, ["A,10 ea,100,12", "B,6 box,90,08", "A,1 ea,10,20"])


def test_an_import_revises_the_date_and_takes_less_open_for_received(new_planner, database_url):
    shop(new_planner(db=database_url)).release()
    later = new_planner(date(2027, 3, 9), database_url)
    later.load(frames(supply_orders=f"order,kind,item,quantity,due {ORDER},purchase,A,3,2027-03-15"), replace=True)
    (order,) = later.purchase_orders(ORDER).orders
    assert (order.revision, standing(order)) == (1, ["A,10 ea,100,15", "B,4 box,60,08"])


def test_a_line_moved_to_another_vendor_is_cancelled_with_the_first(planner):
    shop(planner).release()
    planner.post(event("supply", order=ORDER, vendor="W"))
    first, second = planner.purchase_orders(ORDER).orders
    assert ([x.item for x in first.cancelled], standing(second), second.vendor) == (["A"], ["A,10 ea,120,08"], "W")


def test_a_cancelled_line_is_printed_as_cancelled(planner):
    shop(planner).release()
    for line, title, total in ((1, ", revision 1", 54), (2, ", revision 2: cancelled", 0)):
        planner.post(event("supply", order=ORDER, line=line, quantity=0))
        for name in ("order.html", "order.xlsx"):
            planner.write_purchases(planner.purchase_orders(ORDER), name)
        page, rows = Path("order.html").read_text(), CalamineWorkbook.from_path("order.xlsx").get_sheet_by_index(0)
        assert (page.count("Cancelled, do not deliver"), "100.00" in page) == (line, False)
        assert (rows.to_python()[0][0], rows.to_python()[-1][-1]) == (f"Purchase order {ORDER}{title}", total)


@pytest.mark.parametrize("by", ["event", "import"])
def test_a_limit_counts_either_release_and_no_cancelled_line(planner, by):
    shop(planner, vendors="vendor,buy_limit V,100 W,").release(item="A")
    assert planner.buy().sendable == []
    if by == "event":
        planner.post(event("supply", order=ORDER, quantity=0))
    else:
        planner.load(frames(supply_orders=f"order,kind,item,quantity,due {ORDER},purchase,A,0,2027-03-08"))
    assert 90 <= planner.buy().orders[0].subtotal <= 100


def test_buying_ahead_keeps_each_date_and_a_limit_cuts_the_latest(planner):
    shop(planner, sales_orders="order,item,quantity,due S1,A,10,2027-03-08 S2,A,500,2027-04-05 S3,B,5,2027-03-22")
    assert standing(planner.buy(item="A", days_ahead=30, limit=300).orders[0]) == ["A,10 ea,100,08", "A,20 ea,200,05"]
    planner.buy(days_ahead=30, release=True)
    wanted = ["A,10,2027-03-08", "A,500,2027-04-05", "B,5,2027-03-22"]
    assert (lines(planner, "supply_orders", "item,quantity,due"), planner.buy(days_ahead=30).orders) == (wanted, [])


def test_an_order_point_sku_bought_ahead_is_delivered_as_planned(planner):
    skus = "item,policy,order_point,order_level A,order_point,10,30"
    shop(planner, skus=skus, stock="item,quantity A,25", forecasts="item,month,quantity A,2027-03,90")
    planned = [
        line for line in lines(planner, "planned_orders", "quantity,due", item="A") if line[-10:] <= "2027-03-28"
    ]
    (order,) = planner.buy(item="A", days_ahead=20).orders
    assert len(planned) > 1
    assert [f"{line.quantity},{line.due}" for line in order.lines] == planned


def test_a_line_that_is_cancelled_after_a_part_has_come_says_so(planner):
    shop(planner).release()
    planner.post([event("receipt", order=ORDER, quantity=4), event("supply", order=ORDER, quantity=0)])
    purchases = planner.purchase_orders(ORDER)
    assert [(line.quantity, line.rest_cancelled) for line in purchases.orders[0].lines] == [(4, True), (20, False)]
    for name in ("order.html", "order.xlsx"):
        planner.write_purchases(purchases, name)
    cells = CalamineWorkbook.from_path("order.xlsx").get_sheet_by_index(0).to_python()
    assert [text.count("The rest is cancelled") for text in (Path("order.html").read_text(), str(cells))] == [1, 1]
