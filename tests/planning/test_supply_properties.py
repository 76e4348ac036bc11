import random
from collections import Counter
from datetime import date
from fractions import Fraction

import pytest

from tests.support.companies import as_frames
from tests.support.events import assert_equals_a_full_run, random_event
from tests.support.reference_supply import SupplyReference
from tests.support.supply_companies import supply_company
from tests.support.tables import exported, lines

ITEMS = [f"I{number}" for number in range(10)]


@pytest.mark.parametrize("seed", [*range(4), 17, 49, 62])
def test_the_plan_equals_the_reference_planner(new_planner, seed):
    today, company = supply_company(seed)
    planner, day = new_planner(today), date.fromisoformat
    planner.plan(as_frames(company))
    reference, taken = SupplyReference(today, company), Counter()
    assert Counter(reference.orders) == Counter(
        (
            o["item"],
            o["location"],
            o["source"],
            Fraction(o["quantity"]),
            day(o["release"]),
            day(o["due"]),
            int(o["days_late"]),
        )
        for o in exported(planner, "planned_orders")
    )
    for row in exported(planner, "substitutions"):
        taken[row["item"], row["location"], day(row["date"])] += Fraction(row["quantity"])
    assert +reference.substitutions == taken


@pytest.mark.parametrize("seed", range(3))
def test_net_change_equals_a_full_run(new_planner, seed):
    (today, company), rng = supply_company(seed), random.Random(seed)
    planner = new_planner(today)
    planner.plan(as_frames(company))
    for step in range(6):
        if step == 3:
            planner.release(allow_short=True)
        planner.post([random_event(rng, today, ITEMS, "PQR") for _ in range(rng.choice([1, 2, 6]))])
        assert_equals_a_full_run(planner)
    assert "replan" in lines(planner, "runs", "job")


@pytest.mark.parametrize("seed", range(2))
def test_every_record_adds_up_and_every_supply_is_explained(new_planner, seed):
    today, company = supply_company(seed)
    planner = new_planner(today)
    planner.plan(as_frames(company))
    for item in ITEMS:
        record = planner.show(item, by="month")
        gained = record[
            [
                "opening_stock",
                "scheduled_receipts",
                "planned_receipts",
                "unblocked",
                "outputs",
                "from_substitutes",
                "passed_on",
            ]
        ]
        taken = record[["sales_orders", "dependent_demand", "forecast", "as_substitute", "expired"]]
        assert (gained.sum(axis=1) - taken.sum(axis=1)).tolist() == pytest.approx(
            record.projected_stock.tolist(), abs=1e-5
        )
        supplies = planner.why(item).supplies
        assert all(sum(end.quantity for end in supply.serves) == supply.quantity for supply in supplies)
        planned = sorted(supply.quantity for supply in supplies if supply.status == "planned")
        assert planned == sorted(map(Fraction, lines(planner, "planned_orders", "quantity", item=item)))
