"""Short ways to write events, random ones, and the comparison with a full run."""

import uuid
from datetime import timedelta

from tests.support.tables import exported

PLAN_TABLES = ("planned_orders", "exceptions", "policies", "demand_plan")


def event(type, **fields):
    return {"id": uuid.uuid4().hex, "type": type, **fields}


def statuses(report):
    return [outcome.status for outcome in report.events]


def stored_plan(planner):
    return {table: exported(planner, table) for table in PLAN_TABLES}


def assert_equals_a_full_run(planner):
    audit, before = planner.check(), stored_plan(planner)
    assert (audit.findings, audit.skipped) == ([], [])
    planner.plan(full=True)
    assert before == stored_plan(planner)


def random_event(rng, today, items, locations):
    """Any type, for old and new lines and SKUs; some are late, early or wrong."""
    sku = {"item": rng.choice(items), "location": rng.choice(locations)}
    quantity = rng.choice([rng.randint(1, 80), round(rng.uniform(0.1, 30), 3)])
    due = str(today + timedelta(rng.randint(-5, 90)))
    sale, supply = f"S{rng.randrange(35, 45)}", f"O{rng.randrange(8, 18)}"
    source = rng.choice(
        [{"kind": "purchase"}, {"kind": "production"}, {"kind": "transfer", "from_location": rng.choice(locations)}]
    )
    fields = rng.choice(
        [
            {"type": "demand", "order": sale, **sku, "quantity": quantity, "due": due},
            {"type": "demand", "order": sale, "quantity": rng.choice([0, quantity]), "kind": "other"},
            {"type": "supply", "order": supply, **source, **sku, "quantity": quantity, "due": due},
            {"type": "supply", "order": supply, "quantity": rng.choice([0, quantity]), "start": due},
            {"type": "supply", "order": supply, "quantity": rng.choice([0, quantity]), "returned": True},
            {"type": "supply", "order": supply, "due": due},
            {"type": "start", "order": supply},
            {"type": "receipt", "order": supply, "quantity": -min(quantity, 3)},
            {"type": "shipment", "order": sale, "location": sku["location"], "quantity": quantity},
            {"type": "receipt", **sku, "quantity": quantity, "unit": "pair"},
            {"type": "receipt", "order": supply, "quantity": quantity},
            {"type": "receipt", **sku, "quantity": quantity},
            {"type": "shipment", "order": sale, "quantity": quantity},
            {"type": "shipment", **sku, "quantity": quantity},
            {"type": "return", **sku, "quantity": quantity},
            {"type": "count", **sku, "quantity": quantity},
            {"type": "adjustment", **sku, "quantity": -quantity},
        ]
    )
    when = {"at": f"{today - timedelta(rng.choice([0, 0, 1, 2, 45]))}T08:00"} if rng.random() < 0.2 else {}
    return {"id": f"{rng.getrandbits(64):x}", **fields, **when}
