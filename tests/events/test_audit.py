"""`check` finds an open quantity that has gone wrong, and none that has not."""

import pytest

from tests.support.events import event
from tests.support.servers import run_sql
from tests.support.tables import frames

ORDERS = frames(
    stock="item,quantity A,1000",
    sales_orders="order,item,quantity,due S1,A,1000,2027-03-10",
    supply_orders="order,kind,item,quantity,due P1,purchase,A,50,2027-03-10",
)


@pytest.fixture
def trading(any_planner):
    any_planner.load(ORDERS)
    shipments = [event("shipment", order="S1", quantity=60), event("shipment", order="S1", quantity=60)]
    any_planner.post([*shipments, event("receipt", id="mail, order 7", order="P1", quantity=20)])
    assert any_planner.check().findings == []
    return any_planner


@pytest.mark.parametrize(
    ("damage", "finding"),
    [
        (
            "UPDATE sales_orders SET quantity = 917000000, fulfilled = 83000000",  # a lost update
            "Sales order S1: its lines count 83 as shipped, and the ledger 120, so its open quantity is wrong",
        ),
        (
            "UPDATE sales_orders SET quantity = 917000000",
            "Sales order S1, line 1: 917 is open, but 120 of 1000 has been shipped",
        ),
        ("UPDATE supply_orders SET quantity = 0", "Supply order P1, line 1: 0 is open, but 20 of 50 has been received"),
        (
            "DELETE FROM supply_orders",
            "Supply order P1: its lines count 0 as received, and the ledger 20, so its open quantity is wrong",
        ),
    ],
)
def test_a_wrong_open_quantity_is_found(any_planner, database_url, damage, finding):
    any_planner.load(ORDERS)
    any_planner.post([event("shipment", order="S1", quantity=120), event("receipt", order="P1", quantity=20)])
    run_sql(database_url, damage)
    assert finding in any_planner.check().findings


def test_the_finding_ends_when_the_order_is_closed(trading, database_url):
    run_sql(database_url, "UPDATE sales_orders SET quantity = 917000000, fulfilled = 83000000")
    trading.post(event("demand", order="S1", quantity=0))
    assert trading.check().findings == []


def test_imports_changes_and_over_deliveries_are_no_findings(trading):
    steps = [
        lambda: trading.load(frames(sales_orders="order,item,quantity,due S1,A,500,2027-03-10")),
        lambda: trading.post(event("shipment", order="S1", quantity=600)),
        lambda: trading.post(event("demand", order="S1", quantity=100)),
        lambda: trading.post(event("demand", order="S1", quantity=800)),
        lambda: trading.load(frames(sales_orders="order,item,quantity,due S2,A,5,2027-03-10"), replace=True),
        lambda: trading.post(event("supply", order="P1", quantity=0)),
    ]
    for step in steps:
        step()
        assert trading.check().findings == []
