import re

from plenish.web.display import order_url
from tests.support.tables import frames, lines
from tests.support.web import client_for, text_of
from tests.web.test_pages import references, rows


def company():
    return frames(
        items="item,unit_cost BIKE,100 WHEEL,20 OIL,5",
        vendors="vendor V",
        skus="item,lead_time_days BIKE,2 WHEEL,5 OIL,5",
        bom="parent,component,quantity BIKE,WHEEL,2",
        stock="item,quantity WHEEL,30 BIKE,3",
        sales_orders="order,line,item,quantity,due S1,1,BIKE,2,2027-03-01 S1,2,BIKE,8,2027-03-02",
        supply_orders="""order,line,kind,item,quantity,due,vendor,start,firm
            P1,1,purchase,WHEEL,10,2027-03-08,V,, P1,2,purchase,OIL,4,2027-03-08,V,,
            W1,1,production,BIKE,7,2027-03-05,,2027-03-03, F1,1,purchase,OIL,9,2027-04-01,V,,yes""",
    )


class Order:
    """Its page, and the forms on it."""

    def __init__(self, client, order, side="supply"):
        self.client, self.address = client, order_url(order, side)

    def state(self):
        return re.search('name="state" value="(.+?)"', self.client.get(self.address).text)[1]

    def send(self, act, state=None, **typed):
        sent = {name.replace("_", ".") if name[-1].isdigit() else name: str(value) for name, value in typed.items()}
        return self.client.post(self.address, data={"act": act, "state": state or self.state(), **sent})


def test_goods_are_received_once_in_part_and_taken_back(any_planner):
    any_planner.plan(company())
    order = Order(client_for(any_planner), "P1")
    seen = order.state()
    done = order.send("deliver", seen, quantity_1=6, quantity_2=4)
    assert rows(done, "Status", "Ordered", "Received", "Open") == ["open 10 6 4 ea", "received 4 4 0 ea"]
    assert "Total at today's prices 220.00" in text_of(done)
    assert order.send("deliver", seen, quantity_1=6, quantity_2=4).status_code == 409
    undone = order.send("deliver", quantity_1="", quantity_2=-1)
    assert rows(undone, "Item", "Quantity", table=1) == ["OIL -1", "OIL 4", "WHEEL 6"]
    assert lines(any_planner, "stock", "item,quantity") == ["BIKE,3", "OIL,3", "WHEEL,36"]
    assert set(lines(any_planner, "events", "actor")) == {"the planner"}


def test_a_fault_in_one_line_books_none_and_keeps_what_was_typed(planner):
    planner.plan(company())
    order = Order(client_for(planner), "P1")
    refused = order.send("deliver", quantity_1=7, quantity_2="four")
    assert (
        refused.status_code == 422 and "quantity of line 2: 'four'" in text_of(refused) and 'value="7"' in refused.text
    )
    assert "undoes more than" in text_of(order.send("deliver", quantity_1=7, quantity_2=-1))
    assert "40 is more than the 4 open" in text_of(order.send("deliver", quantity_1=7, quantity_2=40))
    assert lines(planner, "events", "id") == []
    order.send("deliver", quantity_2=40, allows_more="on")
    assert lines(planner, "stock", "quantity", item="OIL") == ["40"]


def test_a_sales_order_proposes_what_is_in_stock_and_says_what_is_late(planner):
    planner.plan(company())
    order = Order(client_for(planner), "S1", "sales")
    page = order.client.get(order.address)
    assert re.findall(r'name="quantity\.\d" type="number" value="(.*?)"', page.text) == ["2", "1"]
    assert text_of(page).count("Expected on") == 1 and "Expected on 2027-03-05" in text_of(page)
    order.send("deliver", quantity_1=2, quantity_2=1)
    order.send("change", quantity_1=0, due_1="2027-03-01", quantity_2=5, due_2="2027-03-09")
    assert lines(planner, "sales_orders", "line,quantity,due") == ["2,5,2027-03-09"]
    assert "Cancel S1?" in text_of(order.send("cancel")) and lines(planner, "sales_orders", "line") == ["2"]
    assert rows(order.send("cancel", sure=True), "Status", "Shipped") == ["shipped 2", "shipped 1"]


def test_production_is_moved_with_its_start_then_started_and_cancelled(planner):
    planner.plan(company())
    order = Order(client_for(planner), "W1")
    order.send("change", quantity_1=7, due_1="2027-03-12")
    assert lines(planner, "supply_orders", "start,due", order="W1") == ["2027-03-10,2027-03-12"]
    assert lines(planner, "outbox", "order,code", topic="order_changed") == ["W1,defer"]
    assert rows(order.send("start"), "Status") == ["started"]
    assert lines(planner, "stock", "quantity", item="WHEEL") == ["16"]
    assert "goes back into stock" in text_of(order.send("cancel"))
    order.send("cancel", sure=True, returned="true")
    assert lines(planner, "stock", "quantity", item="WHEEL") == ["30"]


def test_a_firm_order_is_found_by_its_number_and_released_from_its_page(planner):
    planner.plan(company())
    client = client_for(planner)
    assert rows(client.get("/search?text=F1"), "Status") == ["firm"]
    asked = client.post("/release?order=F1", data={"act": "review"})
    assert "Release 1 line for 45.00?" in text_of(asked)
    client.post("/release", data={"act": "release", "reference": references(asked)})
    assert rows(client.get("/order?order=F1"), "Status", "Amount") == ["open 45.00"]
    assert client.get("/order?order=F2").status_code == 404


def test_a_lot_is_received_held_freed_and_shipped(planner):
    planner.plan(company() | frames(sales_orders="order,item,quantity,due S2,OIL,1,2027-03-01"))
    client = client_for(planner)
    purchase, sale = Order(client, "P1"), Order(client, "S2", "sales")
    purchase.send("deliver", quantity_2=1, lot_2="OLD", expires_2="2027-06-01")
    purchase.send("deliver", quantity_2=3, lot_2="NEW", expires_2="2027-09-01")
    assert rows(purchase.send("hold", lot_2="NEW"), "Lot", table=1) == ["NEW on hold", "OLD"]
    assert "NEW: 3, expires 2027-09-01, on hold" in text_of(client.get(sale.address))
    purchase.send("free", lot_2="NEW")
    assert rows(sale.send("deliver", quantity_1=1, lot_1="NEW"), "Quantity", "Lot", table=1) == ["1 NEW"]
    assert lines(planner, "lots", "lot,quantity") == ["OLD,1", "NEW,2"]
