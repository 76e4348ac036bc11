import threading

from plenish.web.visit import database_of
from tests.support.servers import wait_until
from tests.support.tables import frames
from tests.support.web import client_for, text_of
from tests.web.test_pages import RELEASES, rows, shop
from workers.reports.workbench import ranking


def bicycles(**changes):
    """The BOLT comes on day 20. It goes into a BIKE, directly and by way of its FORK, and into a CART.

    So a FORK can be there on day 25, and a BIKE on day 27.
    """
    tables = {
        "locations": "location,workdays MAIN,Mon-Sun",
        "items": "item,price BIKE,100 CART,1000 FORK,10 BOLT,1 PAINT,1",
        "skus": "item,lead_time_days,safety_stock BIKE,2, CART,2, FORK,5, BOLT,20, PAINT,3,500",
        "bom": "parent,component,quantity BIKE,FORK,1 BIKE,BOLT,1 FORK,BOLT,2 CART,BOLT,1",
        "stock": "item,quantity BIKE,1 CART,1",
        "sales_orders": """order,item,quantity,due,customer S1,BIKE,1,2027-03-02,Ann S2,BIKE,2,2027-03-15,Bob
            S3,BIKE,4,2027-03-27,Bob S4,BIKE,8,2027-03-29,Cy S5,CART,1,2027-03-15,Di S6,FORK,3,2027-03-20,Ed""",
    }
    return frames(**tables | changes)


def stakes(planner):
    """Of the SKUs that are late or short. The inbox and the releases must agree."""
    client = client_for(planner)
    troubled = set(rows(client.get("/?view=trouble"), "Item", "Sales at stake"))
    released = rows(client.get(RELEASES), "Item", "Sales at stake")
    assert troubled <= set(released)
    return sorted(troubled)


def test_a_late_part_puts_the_sales_above_it_at_stake(any_planner):
    any_planner.plan(bicycles())
    # PAINT only lacks safety stock, which raises no alarm.
    # Stock serves Ann and Di, and Cy's line falls due after the bolts are built in. Bob's lines count once.
    assert stakes(any_planner) == ["BOLT 630.00"]
    assert "BOLT 2" in rows(client_for(any_planner, "viewer").get(RELEASES), "Item", "Customers")
    late = [line["order"] for line in any_planner.records("expected_dates") if line["days_late"]]
    assert sorted(late) == ["S2", "S3", "S6"]


def test_stakes_pass_through_a_phantom_and_a_firm_order_but_not_an_expired_bill_line(planner):
    planner.plan(
        bicycles(
            items="item,price,phantom BIKE,100, CART,1000, FORK,10,yes BOLT,1, PAINT,1,",
            bom="parent,component,quantity,valid_to BIKE,FORK,1, FORK,BOLT,2, BIKE,PAINT,1,2027-01-01",
            sales_orders="order,item,quantity,due S1,BIKE,3,2027-03-05",
            supply_orders="order,kind,item,quantity,due,firm W1,production,BIKE,2,2027-03-04,yes",
        )
    )
    assert stakes(planner) == ["BOLT 300.00"]
    assert "Customers" not in text_of(client_for(planner, "viewer").get(RELEASES))  # no order names one


def test_a_new_customer_is_counted_although_no_order_moves(planner):
    planner.plan(shop())
    client = client_for(planner)
    assert rows(client.get(f"{RELEASES}&sort=customers"), "Item", "Customers") == ["SMALL 1", "BIG 2", "DEAR", "CHEAP"]
    planner.plan(frames(sales_orders="order,item,quantity,due,customer S2,BIG,4,2027-03-04,Ann"))
    assert rows(client.get(f"{RELEASES}&sort=-customers"), "Item", "Customers") == ["BIG 1", "SMALL 1", "DEAR", "CHEAP"]


def test_a_slow_ranking_is_renewed_aside_while_pages_show_current_rows(planner, monkeypatch):
    monkeypatch.setattr(ranking, "_QUICK_SECONDS", -1)
    planner.plan(shop())
    client, stop, turns = client_for(planner), threading.Event(), threading.Semaphore()
    monkeypatch.setattr(stop, "wait", lambda _: turns.acquire() and stop.is_set())
    ranker = client.app.state.live.ranker
    follower = threading.Thread(target=ranker.follow, args=(database_of(planner), stop), daemon=True)
    follower.start()
    wait_until(lambda: ranker._last, "the first ranking")
    added = {"items": "item,price NEW,9000", "skus": "item,lead_time_days NEW,5"}
    planner.plan(frames(**added, sales_orders="order,item,quantity,due S9,NEW,1,2027-03-02"))
    behind = client.get(RELEASES)
    assert rows(behind, "Item")[-1] == "NEW" and "still being worked out" in text_of(behind)

    turns.release()
    wait_until(lambda: "still being worked out" not in text_of(client.get(RELEASES)), "the next ranking")
    assert rows(client.get(RELEASES), "Item")[0] == "NEW"
    stop.set()
    turns.release()
    follower.join()


def test_a_large_company_does_not_wait_for_its_first_ranking(planner, monkeypatch):
    monkeypatch.setattr(ranking, "_SKUS_RANKED_QUICKLY", 3)
    planner.plan(shop())
    client, stop, turns = client_for(planner), threading.Event(), threading.Semaphore(0)
    monkeypatch.setattr(stop, "wait", lambda _: turns.acquire() and stop.is_set())
    ranker = client.app.state.live.ranker
    follower = threading.Thread(target=ranker.follow, args=(database_of(planner), stop), daemon=True)
    follower.start()
    wait_until(lambda: ranker._is_followed, "the follower")
    for path in (RELEASES, f"{RELEASES}&sort=-customers"):
        early = client.get(path)
        assert rows(early, "Item") == ["DEAR", "BIG", "SMALL", "CHEAP"]
        assert "still being worked out" in text_of(early)

    turns.release()
    wait_until(lambda: "still being worked out" not in text_of(client.get(RELEASES)), "the first ranking")
    assert rows(client.get(RELEASES), "Item") == ["BIG", "SMALL", "DEAR", "CHEAP"]
    stop.set()
    turns.release()
    follower.join()
