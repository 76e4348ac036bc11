import random
from collections import Counter
from datetime import date
from fractions import Fraction
from operator import itemgetter

import pytest

from engine.supply.draws import LIMIT, scale
from tests.support.companies import as_frames, random_company
from tests.support.reference_planner import Reference
from tests.support.tables import exported, frames, lines

REVIEWED = ("overdue", "expedite", "defer", "cancel", "reduce", "late", "shortage")


def planned(new_planner, today, company):
    planner = new_planner(today)
    planner.plan(as_frames(company))
    return planner


def results(planner):
    """beyond_horizon is told of each sales line, so it is summed by order."""
    exceptions, far = exported(planner, "exceptions"), Counter()
    for row in (row for row in exceptions if row["code"] == "beyond_horizon"):
        far[row["order"], row["date"]] += Fraction(row["quantity"])
    others = sorted((row for row in exceptions if row["code"] != "beyond_horizon"), key=itemgetter("item", "location"))
    return exported(planner, "planned_orders"), others, far


@pytest.mark.parametrize("seed", range(20))
def test_the_compiled_plan_equals_the_reference_planner(new_planner, seed):
    today, company = random_company(seed)
    if seed % 4 == 3:
        company["settings"].append({"name": "backorder_share", "value": 0})
    orders, exceptions, _ = results(planned(new_planner, today, company))
    reference, day = Reference(today, company), date.fromisoformat

    assert sorted(reference.orders) == sorted(
        (o["item"], o["location"], Fraction(o["quantity"]), day(o["release"]), day(o["due"]), int(o["days_late"]))
        for o in orders
    )
    assert sorted(reference.exceptions) == sorted(
        (
            e["code"],
            e["item"],
            e["location"],
            e["order"],
            day(e["date"]),
            Fraction(e["quantity"]) if e["code"] == "reduce" else None,
        )
        for e in exceptions
        if e["code"] in REVIEWED
    )


@pytest.mark.parametrize("seed", range(3))
def test_stock_plus_supply_less_demand_balances_exactly(new_planner, seed):
    today, company = random_company(seed)
    planner, reference = planned(new_planner, today, company), Reference(today, company)

    def total(values):
        return sum(Fraction(f"{value:.6f}") for value in values)

    for item in (row["item"] for row in company["items"] if not row["phantom"]):
        for location, record in planner.show(item, by="month").groupby("location"):
            sku = reference.skus[item, location]
            supply = [
                o for o in reference.rows("supply_orders", sku) if reference.real_arrival(sku, o) <= reference.days[-1]
            ]
            own = [order for order in reference.orders if order[:2] == (item, location)]
            closing = sum(Fraction(row["quantity"]) for row in reference.rows("stock", sku) + supply)
            closing += sum(order[2] for order in own if reference.arrival(sku, order[3]) <= reference.days[-1])
            closing -= sum(reference.known[item, location][day] for day in reference.days) + total(record.forecast)
            assert total(record.projected_stock[-1:]) == closing


@pytest.mark.parametrize("seed", range(4))
def test_row_order_and_splitting_a_demand_line_change_nothing(new_planner, seed):
    today, company = random_company(seed)
    changed = {name: random.Random(seed).sample(rows, len(rows)) for name, rows in company.items()}
    changed["sales_orders"] = [
        sale | {"line": line, "quantity": f"{float(quantity):.6f}"}
        for sale in changed["sales_orders"]
        for line, quantity in enumerate([Fraction("0.05"), Fraction(sale["quantity"]) - Fraction("0.05")])
    ]
    assert results(planned(new_planner, today, changed)) == results(planned(new_planner, today, company))


@pytest.mark.parametrize("seed", range(4))
def test_a_phantom_without_stock_equals_its_parts(new_planner, seed):
    rng = random.Random(seed)
    kits, bolts, oil = rng.randint(1, 4), rng.randint(1, 9), rng.randint(1, 999)
    sales = " ".join(f"S{n},TOP,{rng.randint(1, 50)},2027-04-{rng.randint(1, 30):02d}" for n in range(8))
    common = {
        "items": "item,unit,phantom TOP,ea, KIT,ea,true BOLT,ea, OIL,l,",
        "skus": "item,lead_time_days,multiple TOP,3, KIT,9,100 BOLT,5,20 OIL,2,",
        "sales_orders": f"order,item,quantity,due {sales}",
    }
    with_kit, flat = new_planner(), new_planner()
    with_kit.plan(
        frames(**common, bom=f"parent,component,quantity,unit TOP,KIT,{kits}, KIT,BOLT,{bolts}, KIT,OIL,{oil},ml")
    )
    flat.plan(frames(**common, bom=f"parent,component,quantity,unit TOP,BOLT,{kits * bolts}, TOP,OIL,{kits * oil},ml"))
    assert set(lines(flat, "planned_orders", "item")) == {"TOP", "BOLT", "OIL"}
    assert exported(with_kit, "planned_orders") == exported(flat, "planned_orders")


def test_scaling_is_exact_where_the_product_passes_64_bits():
    rng = random.Random(1)
    for _ in range(500):
        quantity, numerator, denominator = (rng.randrange(1, 2 ** rng.randint(1, 59)) for _ in range(3))
        exact = (2 * quantity * numerator + denominator) // (2 * denominator)
        assert min(scale(quantity, numerator, denominator), LIMIT + 1) == min(exact, LIMIT + 1)
