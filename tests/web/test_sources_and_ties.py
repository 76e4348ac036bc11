"""How sources, replacements, outputs and shelf life are shown. The figures are the examples of the manual."""

import pytest

from tests.support.tables import frames, lines, write_files
from tests.support.web import client_for, text_of
from tests.web.test_pages import rows

MILK = {
    "items": "item,shelf_life_days,unit_cost MILK,5,2",
    "skus": "item,lead_time_days,min_qty,lot_rule,lot_days MILK,1,50,period,28",
    "stock": """item,lot,quantity,expires,blocked,blocked_until
        MILK,L1,100,2027-03-03,, MILK,L2,20,2027-03-09,true,2027-03-04""",
    "sales_orders": """order,item,quantity,due
        S1,MILK,60,2027-03-02 S2,MILK,30,2027-03-08 S3,MILK,30,2027-03-11 S4,MILK,30,2027-03-22""",
}
TIED = {
    "items": "item OLD NEW A B BUTTER WHEY",
    "skus": "item,lead_time_days,safety_stock,source OLD,5,, NEW,5,, A,5,, B,5,10, BUTTER,1,,make WHEY,3,,",
    "stock": "item,quantity OLD,30 B,100",
    "successors": "item,start,successor,ratio OLD,2027-03-01,NEW,2",
    "substitutes": "item,substitute A,B",
    "outputs": "parent,item,quantity BUTTER,WHEY,1.2",
    "sales_orders": """order,item,quantity,due S1,OLD,45,2027-03-17 S2,A,80,2027-03-10 S3,B,30,2027-04-14
        S4,BUTTER,100,2027-03-10 S5,WHEY,150,2027-03-12""",
}


def said(cli, *arguments):
    outcome = cli(*arguments)
    assert outcome.status == 0, outcome.err
    return " ".join(outcome.out.replace("─", "").split())


def test_the_commands_tell_what_expires_and_when_a_block_ends(cli):
    assert "expiring 2 lots or orders will expire" in said(cli, "plan", write_files("milk", **MILK))
    record = said(cli, "show", "MILK", "--by", "day")
    assert "day sales expires unblocked planned in stock release 2027-03-02 60 40 2027-03-04 40 20 20" in record
    why = said(cli, "why", "MILK")
    assert "100 MILK at MAIN on hand, lot L1 Life it can be used until 2027-03-03" in why
    assert "2027-03-02 40 expire unused 20 MILK at MAIN on hand, lot L2, blocked until 2027-03-04" in why
    assert "− 100 on hand + 40 expired − 20 unblocked = 10 short" in why


def test_the_commands_tell_what_comes_from_other_items(cli):
    said(cli, "plan", write_files("tied", **TIED))
    for item, heading, reason in (
        ("OLD", "week sales passed on stock", "15 OLD at MAIN: passed on to its successor on 2027-03-17"),
        ("A", "week sales substituted planned in", "80 sales orders − 60 from substitutes = 20 short"),
        ("B", "week sales as substitute stock", "Into A at MAIN (60)"),
        ("WHEY", "week sales as output planned in", "150 sales orders − 120 as an output = 30 short"),
    ):
        assert heading in said(cli, "show", item)
        assert reason in said(cli, "why", item)


def test_the_item_page_has_its_lots_and_only_the_rows_that_apply(planner):
    planner.plan(frames(**MILK))
    page = client_for(planner).get("/item?item=MILK")
    assert "Expires 40 10 20 Scheduled receipts Unblocked 20 Planned receipts" in text_of(page)
    assert rows(page, "Lot", "Quantity", "Blocked until", table=1) == ["L1 100", "L2 20 2027-03-04"]


def test_an_order_beside_an_output_gets_its_own_reason(planner):
    planner.plan(frames(**TIED | {"sales_orders": TIED["sales_orders"].replace("03-12", "03-26")}))
    (order,) = rows(client_for(planner).get("/item/orders?item=WHEY"), "Quantity", "Why")
    assert order.startswith("30 Quantity: up to 2027-03-26: 150 sales orders − 120 as an output")


def test_the_item_page_gives_each_source_its_actual_share(planner):
    planner.plan(
        frames(
            items="item BOLT",
            vendors="vendor A B",
            sources="item,source,vendor,share,lead_time_days BOLT,main,A,75%,5 BOLT,second,B,25%,7",
            past_deliveries="""order,received,vendor,item,quantity,due
                P1,2027-01-04,A,BOLT,350,2027-01-04 P2,2026-01-05,B,BOLT,900,2026-01-05""",
            supply_orders="order,kind,item,quantity,due,vendor P3,purchase,BOLT,50,2027-03-08,A",
            sales_orders="order,item,quantity,due S1,BOLT,150,2027-03-17",
        )
    )
    client = client_for(planner)
    figures = ("Source", "Lead time", "Received in 365 days", "Open", "Planned", "Agreed share", "Actual share")
    assert rows(client.get("/item?item=BOLT"), *figures, table=1) == [
        "main 5 350 50 0 75.0% 80.0%",
        "second 7 0 0 100 25.0% 20.0%",
    ]
    (order,) = rows(client.get("/item/orders?item=BOLT"), "Source", "Why")
    assert order.startswith("second Source: it is furthest behind its share of 25%.")


@pytest.mark.parametrize(
    ("closed", "release", "is_told"), [("2027-03-15,2027-03-21", "03-04", True), ("2027-06-01,", "03-11", False)]
)
def test_files_under_other_names_give_a_vendors_days_and_money(planner, closed, release, is_told):
    folder = write_files(
        "erp",
        items="item BOLT",
        suppliers="Supplier,Ordering-days,Currency-code NORD,Thu,SEK",
        supplier_closures=f"Supplier,From,To NORD,{closed}",
        exchange_rates="Currency,Exchange-rate SEK,0.09",
        source_list="Item,Source-name,Supplier,Weekly-capacity BOLT,north,NORD,500",
        vendor_items="vendor,item,price,lead_time_days NORD,BOLT,50,10",
        sales_orders="order,item,quantity,due S1,BOLT,100,2027-03-26",
    )
    planner.plan(folder)
    assert lines(planner, "planned_orders", "source,release,cost") == [f"north,2027-{release},450"]
    assert ("7 closed days" in planner.why("BOLT").supplies[0].date_reason) == is_told
