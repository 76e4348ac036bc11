"""Order quantities and policies on the database. Every SKU is forecast at 100 a month, so 1,200 a year."""

import random

import numpy as np
import pytest

from engine.inventory_models import discount_all_units, discount_incremental, reorder_decision
from engine.order_quantity import usual_lots
from plenish import InputError
from tests.support.companies import as_frames
from tests.support.tables import frames, lines
from workers.loading.network import load_network

FORECASTS = "item,month,quantity " + " ".join(f"A,{2027 + n // 12}-{n % 12 + 1:02},100" for n in range(2, 20))


# By item: its SKU's fields, its price breaks, and the lot for an order cost of 25.
CASES = {
    "plain": ({}, [{"price": 10}], 158.11),  # √(2 × 1200 × 25 ÷ 2.4)
    "break": ({}, [{"price": 10}, {"from_quantity": 400, "price": 9.5}], 400),  # saves 600 a year, costs 152 more
    "poor break": ({}, [{"price": 10}, {"from_quantity": 400, "price": 9.99}], 158.11),  # saves only 12
    "break beyond a year": ({}, [{"price": 10}, {"from_quantity": 5000, "price": 1}], 158.11),
    "break beyond the bin": ({"bin_max": 300}, [{"price": 10}, {"from_quantity": 400, "price": 9.5}], 158.11),
    "boxes of 20": ({}, [{"price": 200, "unit": "box"}, {"from_quantity": 20, "price": 190, "unit": "box"}], 400),
    "setup": ({}, [{"price": 10, "setup_cost": 75}], 316.23),
    "setup waived": ({}, [{"price": 10, "setup_cost": 200}, {"from_quantity": 300, "setup_cost": 0}], 300),
    "maximum": ({}, [{"price": 10, "max_qty": 100}], 100),
    "packs in a bin": ({"bin_max": 150, "multiple": 40}, [{"price": 10}], 120),
    "minimum": ({}, [{"price": 10, "min_qty": 210, "multiple": 50}], 250),
    "job": ({"job_quantity": 4, "lot_rule": "lot_for_lot"}, [{"price": 10}], 4),
    "made at 2,400 a year": ({"production_rate": 9.205479}, [{"price": 10}], 223.61),  # half a lot is ever held
}


def lots_of(planner, cases):
    tables = {
        "items": [{"item": item} for item in cases],
        "skus": [{"item": item, "policy": "order_point", **case[0]} for item, case in cases.items()],
        "vendor_items": [{"vendor": "V", "item": item, **tier} for item, case in cases.items() for tier in case[1]],
    }
    planner.load(as_frames(tables) | frames(vendors="vendor,order_cost V,25", units="unit,factor box,20"))
    with planner._database.read() as connection:
        network = load_network(connection)
    lots = usual_lots(network, np.arange(len(cases)), np.full(len(cases), 1200.0))
    return dict(zip(network.skus["item"], lots, strict=True))


def test_the_usual_lot_follows_real_costs(planner):
    assert lots_of(planner, CASES) == pytest.approx({item: case[2] for item, case in CASES.items()}, abs=0.01)


def test_lots_on_the_database_agree_with_the_methods(planner):
    rng, cases = random.Random(3), {}
    for number in range(60):
        discount, model = rng.choice([("all_units", discount_all_units), ("incremental", discount_incremental)])
        breaks, prices = [0, *sorted(rng.sample(range(20, 600), 2))], [10, rng.choice([9.95, 9.8]), 9.75]
        best = model(demand_rate=1200, order_cost=25, breaks=breaks, prices=prices, interest_rate=0.24)
        tiers = [{"from_quantity": q, "price": p, "discount": discount} for q, p in zip(breaks, prices, strict=True)]
        cases[f"item {number}"] = ({}, tiers, best.order_quantity)
    assert lots_of(planner, cases) == pytest.approx({item: case[2] for item, case in cases.items()})


@pytest.mark.parametrize(("discount", "cost"), [("all_units", "1230"), ("incremental", "1430")])
def test_planned_orders_cost_what_the_vendor_charges(planner, discount, cost):
    # 150 × 8 + 30, or 100 × 10 + 50 × 8 + 30
    planner.plan(
        frames(
            items="item A",
            vendors="vendor V",
            vendor_items=f"vendor,item,from_quantity,price,setup_cost,discount V,A,0,10,30,{discount} V,A,100,8,,",
            skus="item,safety_stock A,150",
        )
    )
    assert lines(planner, "planned_orders", "quantity,cost") == [f"150,{cost}"]


def test_a_production_rate_lengthens_time_phased_lots(new_planner):
    def first_lot(rate):
        planner = new_planner()
        skus = f"item,source,lot_rule,order_cost,production_rate A,make,eoq,25,{rate}"
        planner.plan(frames(items="item,unit_cost A,10", skus=skus, forecasts=FORECASTS))
        return int(lines(planner, "planned_orders", "quantity")[0])

    assert first_lot(9.2) == pytest.approx(first_lot("") * 2**0.5, abs=2)


def test_qr_orders_whole_lots_until_above_the_point(planner):
    stocks = range(-12, 23)
    skus = [{"item": f"at {stock}", "policy": "qr", "order_point": 20, "lot_size": 15} for stock in stocks]
    planner.plan(as_frames({"skus": skus, "stock": [{"item": f"at {stock}", "quantity": stock} for stock in stocks]}))
    ordered = {row["item"]: row["quantity"] for row in planner.records("planned_orders")}
    for stock in stocks:
        position = {"on_hand": max(stock, 0), "backorders": max(-stock, 0)}
        decision = reorder_decision(policy="Qr", reorder_point=20, order_quantity=15, **position)
        assert ordered.get(f"at {stock}", 0) == decision.order


def test_base_stock_replaces_what_was_used(planner):
    planner.plan(
        frames(
            items="item,unit_cost A,1",
            skus="item,policy,order_level,order_cost A,base_stock,10,500",
            stock="item,quantity A,9",
            sales_orders="order,item,quantity,due S,A,3,2027-03-10",
        )
    )
    assert lines(planner, "planned_orders", "quantity,release") == ["1,2027-03-01", "3,2027-03-10"]


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"vendor_items": "vendor,item,setup_cost V,A,-5"}, "column setup_cost: '-5'"),
        ({"vendor_items": "vendor,item,min_qty,max_qty V,A,10,5"}, "max_qty: of A is below"),
        ({"vendors": "vendor,buy_limit,buy_goal V,100,200"}, "buy_goal: of V is above its buy_limit"),
    ],
)
def test_impossible_terms_are_refused(planner, tables, words):
    with pytest.raises(InputError, match=words):
        planner.load(frames(**{"items": "item A", "vendors": "vendor V", **tables}))
    assert planner.table("items").empty


def test_a_computed_order_level_fits_jobs_and_the_bin(planner):
    # Unconstrained it is 40 + 158.
    skus = "item,policy,order_point,order_cost,job_quantity,bin_max A,order_point,40,25,24,{}"
    for bin_max, level in (("", "216"), (150, "144")):
        planner.plan(frames(items="item,unit_cost A,10", skus=skus.format(bin_max), forecasts=FORECASTS))
        assert lines(planner, "policies", "order_level") == [level]
