from concurrent.futures import ThreadPoolExecutor
from datetime import date
from decimal import Decimal

import pytest

from persistence.work.outbox import publish
from plenish import PlenishError
from tests.support.events import assert_equals_a_full_run, event, statuses
from tests.support.tables import TODAY, exported, frames, lines
from workers.actions.events import apply_events, intake

COMPANY = frames(
    items="item,phantom BIKE, KIT,true BOLT, FRAME,",
    locations="location P Q",
    vendors="vendor ACME",
    bom="parent,component,quantity,scrap BIKE,KIT,1,0 BIKE,FRAME,1,0.1 KIT,BOLT,4,0",
    stock="item,location,quantity BIKE,P,20 KIT,P,3 BOLT,P,100 FRAME,P,50",
    sales_orders="order,item,location,quantity,due,customer S1,BIKE,P,10,2027-03-10,Ann",
    supply_orders="""order,kind,item,location,quantity,due,vendor,from_location
        P1,purchase,BOLT,P,10,2027-03-10,ACME, W1,production,BIKE,P,10,2027-03-10,,
        T1,transfer,BIKE,Q,5,2027-03-10,,P""",
)
BOLT = {"item": "BOLT", "location": "P"}


@pytest.fixture
def shop(planner):
    planner.plan(COMPANY)
    return planner


@pytest.fixture
def any_shop(any_planner):
    any_planner.plan(COMPANY)
    return any_planner


def stock(planner):
    return {f"{row['item']} {row['location']}": Decimal(row["quantity"]) for row in exported(planner, "stock")}


def test_an_id_counts_once_however_it_is_written_and_other_content_is_rejected(any_shop):
    receipt = event("receipt", **BOLT, quantity=4)
    assert statuses(any_shop.post([receipt, receipt])) == ["applied", "duplicate"]
    again = [receipt | {"quantity": "4.0", "line": 1, "order": None}, receipt | {"quantity": 5}]
    assert statuses(any_shop.post(again)) == ["duplicate", "rejected"]
    assert stock(any_shop)["BOLT P"] == 104
    assert lines(any_shop, "events", "status") == ["applied", "rejected"]
    assert statuses(any_shop.retry()) == ["rejected"]
    assert stock(any_shop)["BOLT P"] == 104


def test_one_event_sent_by_many_at_once_is_applied_once(any_shop):
    receipt = event("receipt", **BOLT, quantity=4)
    with ThreadPoolExecutor(4) as pool:
        reports = list(pool.map(any_shop.post, [receipt] * 4))
    assert sorted(report.events[0].status for report in reports) == ["applied"] + ["duplicate"] * 3
    assert stock(any_shop)["BOLT P"] == 104
    assert_equals_a_full_run(any_shop)


BAD_EVENTS = [
    ({"type": "count", **BOLT, "quantity": 1}, "id is required"),
    (event("reciept", **BOLT, quantity=1), "Did you mean 'receipt'?"),
    (event("receipt", item="BOLTS", location="P", quantity=1), "Did you mean 'BOLT'?"),
    (event("receipt", item="BOLT", quantity=1), "location is required"),
    (event("receipt", location="P", quantity=1), "item is required"),
    (event("receipt", **BOLT, quantity=0), "quantity must be at least"),
    (event("receipt", **BOLT, quantity=float("nan")), "quantity is not a number"),
    (event("receipt", **BOLT, quantity=10**12), "beyond 1,000,000,000,000"),
    (event("receipt", **BOLT, quantity=1, ordr="P1"), "ordr is not a known field"),
    (event("receipt", **BOLT, quantity=1, at="0001-01-01T00:00+02:00"), "not a likely time"),
    (event("receipt", item="FRAME", order="P1", quantity=1), "is for BOLT at P, not for FRAME at P"),
    (event("count", item="A\0", location="\ud800", quantity=1, **{"b\0": 1}), ""),
    (event("demand", order="S9", **BOLT, quantity=1), "due is required"),
    (event("supply", order="P9", kind="purchase", **BOLT, quantity=1, due=TODAY, vendor="ACNE"), "'ACME'"),
    (event("supply", order="T9", kind="transfer", item="BOLT", location="Q", quantity=1, due=TODAY), "from_location"),
    ("count", "not a JSON object"),
]


def test_bad_events_are_kept_with_their_reasons_and_change_nothing(any_shop):
    before = {table: exported(any_shop, table) for table in ("ledger", "supply_orders", "sales_orders", "policies")}
    report = any_shop.post([bad for bad, _ in BAD_EVENTS] + [event("count", **BOLT, quantity=100)])
    assert statuses(report) == ["rejected"] * len(BAD_EVENTS) + ["applied"]
    for (_, words), logged in zip(BAD_EVENTS, exported(any_shop, "events"), strict=False):
        assert words in logged["reason"]
    assert before == {table: exported(any_shop, table) for table in before}


def test_a_rejected_event_is_retried_once_its_cause_is_mended(any_shop):
    receipt, hopeless = event("receipt", item="BELL", location="P", quantity=3), event("receipt", quantity=1)
    any_shop.post([receipt, hopeless])
    any_shop.load(frames(items="item BELL"))
    assert "rejected before" in any_shop.post(receipt).events[0].reason
    assert statuses(any_shop.retry()) == ["applied", "rejected"]
    assert stock(any_shop)["BELL P"] == 3
    with pytest.raises(PlenishError, match="No parked or rejected event"):
        any_shop.retry([receipt["id"]])
    any_shop.dismiss([hopeless["id"]])
    assert any_shop.status().rejected_events == 0


@pytest.mark.parametrize("arrives", ["in the batch", "later", "in a later transaction", "by import"])
def test_events_wait_for_their_order(shop, arrives, monkeypatch):
    early = [event("receipt", order="P2", quantity=4), event("receipt", order="P2", line=2, quantity=1)]
    order = event("supply", order="P2", kind="purchase", **BOLT, quantity=10, due="2027-03-10")
    if arrives == "in a later transaction":
        monkeypatch.setattr(intake, "_EVENTS_A_TRANSACTION", 2)
    if arrives.startswith("in"):
        assert statuses(shop.post([*early, order])) == ["applied", "parked", "applied"]
    else:
        assert shop.post(early).parked == 2
        assert stock(shop)["BOLT P"] == 100
    if arrives == "later":
        assert [outcome.id for outcome in shop.post(order).events] == [order["id"], early[0]["id"]]
    if arrives == "by import":
        shop.load(frames(supply_orders="order,kind,item,location,quantity,due P2,purchase,BOLT,P,10,2027-03-10"))
    assert (stock(shop)["BOLT P"], lines(shop, "supply_orders", "quantity", order="P2")) == (104, ["6"])
    assert shop.status().parked_events == 1


def test_an_older_change_is_recorded_and_not_applied(any_shop):
    def change(quantity, at):
        return event("demand", order="S1", quantity=quantity, at=at)

    any_shop.post(change(7, "2027-03-01T10:00+01:00"))
    assert statuses(any_shop.post([change(8, "2027-03-01T08:59Z"), change(9, "2027-03-01T09:01Z")])) == [
        "stale",
        "applied",
    ]
    assert lines(any_shop, "sales_orders", "quantity,due,customer") == ["9,2027-03-10,Ann"]


def test_a_change_needs_only_the_fields_that_change(shop):
    shop.post([event("receipt", order="P1", quantity=4), event("supply", order="P1", due="2027-03-19")])
    assert lines(shop, "supply_orders", "quantity,due,vendor", order="P1") == ["6,2027-03-19,ACME"]
    assert statuses(shop.post(event("demand", order="S2", due="2027-03-19"))) == ["parked"]


def test_a_cancellation_that_overtakes_its_order_still_cancels_it(shop):
    shop.post(event("demand", order="S2", quantity=0, at="2027-03-01T10:00"))
    shop.post(event("demand", order="S2", **BOLT, quantity=5, due="2027-03-10", at="2027-03-01T09:00"))
    assert lines(shop, "sales_orders", "order") == ["S1"]


def test_a_quantity_is_the_total_ordered_even_after_a_replacing_import(any_shop):
    any_shop.post(event("shipment", order="S1", quantity=4))
    any_shop.load(frames(sales_orders="order,item,location,quantity,due S1,BIKE,P,6,2027-03-12"), replace=True)
    any_shop.post(event("demand", order="S1", quantity=12))
    assert lines(any_shop, "sales_orders", "quantity,due,customer") == ["8,2027-03-12,"]


def test_a_start_takes_components_once_with_scrap_and_through_phantoms(shop):
    shop.post([event("start", order="W1"), event("start", order="W1"), event("receipt", order="W1", quantity=4)])
    # 3 kits are on the shelf, so 7 × 4 bolts are taken; frames are 10 × 1.1.
    assert stock(shop) == {"BIKE P": 24, "KIT P": 0, "BOLT P": 72, "FRAME P": 39}
    assert lines(shop, "supply_orders", "quantity,started", order="W1") == ["6,true"]


def test_a_transfer_received_without_a_start_leaves_its_source_and_may_be_over_delivered(shop):
    shop.post(event("receipt", order="T1", quantity=6))
    assert (stock(shop)["BIKE P"], stock(shop)["BIKE Q"]) == (14, 6)
    assert lines(shop, "supply_orders", "order") == ["P1", "W1"]


def test_sales_and_returns_go_into_history_on_the_local_day(any_shop):
    any_shop.load(frames(settings="name,value timezone,Asia/Tokyo"))
    any_shop.post(event("shipment", **BOLT, quantity=5, at="2027-02-28T16:00Z"))  # 1 March in Tokyo
    any_shop.post(
        [
            event("shipment", **BOLT, quantity=200),
            event("return", **BOLT, quantity=2),
            event("shipment", **BOLT, quantity=1, at="2027-02-28T14:00Z"),
            event("shipment", order="S1", quantity=4),
            event("demand", order="S2", item="FRAME", location="P", quantity=3, due=TODAY, kind="other"),
            event("shipment", order="S2", quantity=3),
        ]
    )
    assert lines(any_shop, "history", "item,date,quantity,lines") == [
        "BIKE,2027-03-01,4,1",
        "BOLT,2027-02-28,1,1",
        "BOLT,2027-03-01,203,2",
    ]
    # The two sales from before the stock was imported are already in it.
    assert lines(any_shop, "exceptions", "item,quantity", code="negative_stock") == ["BOLT,-98"]


def test_a_delivery_keeps_the_first_promise(new_planner, database_url):
    planner = new_planner(db=database_url)
    planner.plan(COMPANY)
    planner.post(event("supply", order="P2", kind="purchase", **BOLT, vendor="ACME", quantity=10, due="2027-03-05"))
    planner.post([event("supply", order=order, quantity=8, due="2027-03-20") for order in ("P1", "P2")])
    later = new_planner(date(2027, 3, 19), database_url)
    later.post([event("receipt", order=order, quantity=3) for order in ("P1", "P2")])
    later.load(frames(supply_orders="order,kind,item,location,quantity,due"), replace=True)
    assert lines(later, "deliveries", "order,vendor,ordered,promised,received,quantity,ordered_quantity") == [
        "P1,ACME,,2027-03-10,2027-03-19,3,10",
        "P2,ACME,2027-03-01,2027-03-05,2027-03-19,3,10",
    ]


def test_every_count_is_kept_and_only_a_difference_is_booked(shop):
    shop.post([event("count", **BOLT, quantity=quantity) for quantity in (100, 93)])
    assert lines(shop, "stock_counts", "recorded,counted") == ["100,100", "100,93"]
    assert lines(shop, "ledger", "quantity", item="BOLT") == ["100", "-7"]


def test_events_and_runs_name_who_made_them(any_shop):
    any_shop.acting_as("ann").post(event("count", **BOLT, quantity=1))
    any_shop.post(event("count", **BOLT, quantity=2, actor="scanner"))
    assert lines(any_shop, "events", "actor") == ["ann", "scanner"]
    assert lines(any_shop, "runs", "actor", job="replan") == ["ann", ""]


def test_events_fall_with_their_callers_transaction(any_shop):
    events = [event("receipt", item="BOLT", location="Q", quantity=1), event("start", order="W9")]
    with pytest.raises(PlenishError, match="W9 is not known"), any_shop._database.write() as connection:
        apply_events(connection, events, TODAY).require_applied()
    assert exported(any_shop, "events") == []
    assert_equals_a_full_run(any_shop)


def test_the_outbox_tells_of_each_exception_once_with_no_gaps(any_shop):
    cursor = any_shop.outbox().cursor
    with pytest.raises(ZeroDivisionError), any_shop._database.write() as connection:
        publish(connection, "never", [{"item": "BOLT"}])
        raise ZeroDivisionError
    for quantity in (-101, -1, 102):
        any_shop.post(event("adjustment", **BOLT, quantity=quantity))
    entries = any_shop.outbox(cursor).entries
    assert [(e["topic"], e["item"]) for e in entries if e["code"] == "negative_stock"] == [
        ("exception_raised", "BOLT"),
        ("exception_cleared", "BOLT"),
    ]
    assert [entry["position"] for entry in entries] == list(range(cursor + 1, cursor + 1 + len(entries)))
    assert any_shop.outbox(cursor, limit=1).cursor == cursor + 1
    assert any_shop.outbox(entries[-1]["position"]).entries == []
