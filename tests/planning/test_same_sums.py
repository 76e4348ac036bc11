"""Where a `calc` method and the plan do the same sum in code of their own, they give the same orders."""

import random
from datetime import date, timedelta
from fractions import Fraction

import pytest

from engine.inventory import buy_quantity_constraints
from engine.material_planning import mrp_plan
from tests.support.companies import as_frames
from tests.support.tables import TODAY, exported

DAYS = 40
COSTS = {"setup_cost": 30, "holding_cost": 0.24}
"""A day's holding cost of a piece that costs 365, at the default rate."""
RULES = {
    "lot_for_lot": {"method": "lot_for_lot"},
    "fixed": {"method": "fixed_order_quantity", "quantity": 45, "trim_last": False},
    "eoq": {"method": "eoq_lot_sizing", **COSTS},
    **{
        rule: {"method": rule, **COSTS}
        for rule in ("silver_meal", "least_unit_cost", "part_period_balancing", "wagner_whitin")
    },
    "period": {"method": "fixed_order_period", "periods": 6},
}


def planned_by_day(planner, item, column):
    days = [0] * DAYS
    for order in (order for order in exported(planner, "planned_orders") if order["item"] == item):
        days[(date.fromisoformat(order[column]) - TODAY).days] += Fraction(order["quantity"])
    return days


@pytest.mark.parametrize("rule", RULES)
def test_mrp_plan_gives_the_orders_of_the_plan(planner, rule):
    rng = random.Random(rule)
    demand = [0] * 8 + [rng.choice([0, rng.randint(1, 40)]) for _ in range(DAYS - 8)]
    terms = {"min_quantity": 50, "multiple": 12}
    items = {
        "A": {"lead_time": 2, "on_hand": 25, "safety_stock": 10, "demand": demand, "lot_rule": RULES[rule]},
        "B": {"lead_time": 3, "on_hand": 40, **terms},
    }
    calculated = mrp_plan(horizon=DAYS, items=items, bom=[["A", "B", 3]]).items
    company = {
        "settings": [{"name": "horizon_days", "value": DAYS - 1}],
        "locations": [{"location": "P", "workdays": "Mon-Sun"}],
        "items": [{"item": "A", "unit_cost": 365}, {"item": "B"}],
        "bom": [{"parent": "A", "component": "B", "quantity": 3}],
        "skus": [
            {
                "item": "A",
                "lead_time_days": 2,
                "safety_stock": 10,
                "lot_rule": rule,
                "lot_size": 45,
                "lot_days": 6,
                "order_cost": 30,
            },
            {"item": "B", "lead_time_days": 3, "min_qty": 50, "multiple": 12},
        ],
        "stock": [{"item": "A", "quantity": 25}, {"item": "B", "quantity": 40}],
        "sales_orders": [
            {"order": f"S{day}", "item": "A", "quantity": quantity, "due": TODAY + timedelta(day)}
            for day, quantity in enumerate(demand)
            if quantity
        ],
    }
    planner.plan(as_frames(company))
    for item, record in calculated.items():
        assert any(record.planned_receipts)
        assert planned_by_day(planner, item, "due") == record.planned_receipts
        assert planned_by_day(planner, item, "release") == record.planned_releases


def test_buy_quantity_constraints_gives_the_first_order_of_an_order_point(planner):
    rng = random.Random(1)
    cases = {f"I{n}": (rng.randint(1, 90), rng.choice([0, 20, 33]), rng.choice([1, 6, 25])) for n in range(30)}
    controls = {"policy": "order_point", "order_point": 0, "lead_time_days": 1}
    skus = [
        {"item": item, "order_level": level, "min_qty": least, "multiple": pack, **controls}
        for item, (level, least, pack) in cases.items()
    ]
    planner.plan(as_frames({"skus": skus}))
    assert {order["item"]: int(order["quantity"]) for order in exported(planner, "planned_orders")} == {
        item: buy_quantity_constraints(interim_quantity=level, min_quantity=least, multiple=pack).quantity
        for item, (level, least, pack) in cases.items()
    }
