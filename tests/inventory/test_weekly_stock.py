"""Stock for demand that is kept by day or by week. Today is Monday 2027-03-01 unless a test says otherwise."""

import json
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from engine.forecasting.charges import looks_like_a_charge
from engine.inventory.simulation import simulate
from tests.support.events import assert_equals_a_full_run, event, stored_plan
from tests.support.sales import EVERY_DAY, bought_today, firm, sales
from tests.support.tables import frames, lines
from tests.support.web import client_for

SKUS = 60
ITEMS = [f"S{number}" for number in range(SKUS)]
SHORT = "name,value default_lead_time_days,14 horizon_days,30"


def daily(days, seed=1):
    """Orders at random, from one in three weeks to three a day, each of a few pieces."""
    random = np.random.default_rng(seed)
    orders = random.poisson(np.geomspace(0.05, 3, SKUS)[:, None], (SKUS, days))
    return orders + random.negative_binomial(orders + 1e-9, 1 / random.uniform(1, 6, (SKUS, 1)))


def levels(planner, location="MAIN"):
    policies = planner.table("policies").query("location == @location").set_index("item").loc[ITEMS]
    return policies["order_level"].to_numpy(float)


def played(demand, level, lead=14):
    """Each SKU's filled pieces and average stock."""
    table = np.broadcast_to(level, demand.T.shape)
    outcome = simulate(demand.T, table - 1, table, lead)
    return outcome.filled.sum(axis=0), outcome.stock.mean(axis=0)


def test_the_company_keeps_its_target_with_less_stock_than_the_same_target_for_each(planner):
    own_targets = {"skus": pd.DataFrame({"item": ITEMS, "fill_rate": 0.95})}
    planner.load(firm(daily(728)) | own_targets | frames(locations=EVERY_DAY, settings=SHORT))
    rules = planner.replay([0.95]).rules.set_index("rule")
    shared, each = rules.loc["auto"], rules.loc["current"]
    assert (shared.fill_rate, each.fill_rate) == pytest.approx((0.95, 0.95), abs=0.01)
    assert shared.stock_months < 0.95 * each.stock_months


def test_a_skus_own_target_holds_beside_the_companys(planner):
    past, future = np.hsplit(daily(364 + 1500), [364])
    own_targets = {"skus": pd.DataFrame({"item": ITEMS[10:40:2], "fill_rate": 0.98})}
    planner.plan(firm(past) | own_targets | frames(locations=EVERY_DAY, settings=f"{SHORT} fill_rate,0.85"))
    filled, _ = played(future, levels(planner))
    assert filled[10:40:2].sum() / future[10:40:2].sum() > 0.95
    assert filled[11:40:2].sum() / future[11:40:2].sum() < 0.85


def test_the_least_stock_by_value_favours_cheap_items(planner):
    cost = np.tile([1, 50], SKUS // 2)
    items = {"items": pd.DataFrame({"item": ITEMS, "unit_cost": cost})}
    past, future = np.hsplit(daily(364 + 1500), [364])
    planner.plan(firm(past) | items | frames(locations=EVERY_DAY, settings=SHORT))
    by_pieces = levels(planner)
    planner.plan(frames(settings="name,value least_stock,value"))
    filled, stock = played(future, levels(planner))
    assert filled.sum() / future.sum() == pytest.approx(0.95, abs=0.02)
    assert stock @ cost < 0.9 * played(future, by_pieces)[1] @ cost


def test_a_main_product_keeps_the_target_by_itself(planner):
    """S20 sells few of the pieces and brings most of the money."""
    planner.plan(firm(daily(364)) | frames(locations=EVERY_DAY, settings=SHORT))
    shared = planner.table("policies").set_index("item")
    planner.plan({"items": pd.DataFrame({"item": ITEMS, "unit_cost": [1] * 20 + [500] + [1] * 39})})
    main = planner.table("policies").set_index("item")
    assert shared.fill_rate["S20"] < main.fill_rate["S20"] == 0.95
    assert main.index[main.order_point != shared.order_point].tolist() == ["S20"]
    current, auto = planner.replay([0.95]).rules.iloc[:2, 2:].to_numpy().tolist()
    assert auto[:4] == current[:4]


def test_a_hub_and_a_component_are_stocked_by_week_for_what_reaches_them(planner):
    demand = daily(364 + 1500)
    north = np.random.default_rng(5).binomial(demand, 0.5)
    history = [firm(part[:, :364], location=name)["history"] for name, part in (("N", north), ("S", demand - north))]
    skus = [
        pd.DataFrame({"item": ITEMS, "location": name, "from_location": "HUB", "lead_time_days": 1}) for name in "NS"
    ]
    skus.append(pd.DataFrame({"item": ITEMS, "location": "HUB", "policy": "order_point", "lead_time_days": 29}))
    places = frames(locations="location,workdays HUB,Mon-Sun N,Mon-Sun S,Mon-Sun", settings=SHORT)
    planner.plan({"history": pd.concat(history), "skus": pd.concat(skus)} | places)
    filled, _ = played(demand[:, 364:], levels(planner, "HUB"), lead=28)
    assert filled.sum() / demand[:, 364:].sum() == pytest.approx(0.95, abs=0.025)

    parts = pd.DataFrame({"item": [f"P{item}" for item in ITEMS], "location": "HUB", "lead_time_days": 29})
    made = pd.DataFrame({"item": ITEMS, "location": "HUB", "source": "make", "lead_time_days": 0})
    bill = pd.DataFrame({"parent": ITEMS, "component": parts["item"], "quantity": 3})
    planner.plan({"skus": pd.concat([made, parts.assign(policy="order_point")]), "bom": bill})
    level = planner.table("policies").set_index("item").loc[parts["item"], "order_level"].to_numpy(float)
    filled, _ = played(3 * demand[:, 364:], level, lead=28)
    assert filled.sum() / (3 * demand[:, 364:].sum()) == pytest.approx(0.95, abs=0.025)


def test_controls_hold_from_night_to_night_and_move_little_on_monday(new_planner, tmp_path):
    demand, found = daily(364 + 7), []
    for day in (0, 1, 4, 7):
        planner = new_planner(date(2027, 3, 1 + day), tmp_path / "nights.db")
        planner.plan(firm(demand[:, : 364 + day], end=planner.today) | frames(locations=EVERY_DAY, settings=SHORT))
        found.append(levels(planner))
    assert abs(np.array(found[1:3]) - found[0]).max() == 0
    assert 0 < abs(found[3] - found[0]).sum() / found[0].sum() < 0.08


def test_shards_events_and_edits_give_the_plan_of_one_full_run(new_planner):
    promotions = "promotion,item,start,end P,S50,2027-01-04,2027-01-10 P,S9,2027-03-08,2027-03-14"
    tables = firm(daily(420)) | frames(promotions=promotions, skus="item,like NEW,S55")
    whole, sharded = new_planner(), new_planner()
    whole.plan(tables | frames(settings=SHORT))
    sharded.plan(tables | frames(settings=f"{SHORT} shard_skus,7"))
    assert stored_plan(whole) == stored_plan(sharded)
    assert whole.table("demand_weeks").equals(sharded.table("demand_weeks"))
    whole.post(
        [
            event("shipment", item="S50", quantity=40),
            event("demand", order="O", item="S9", quantity=9, due="2027-03-09"),
        ]
    )
    assert_equals_a_full_run(whole)
    whole.load(frames(skus="item,lead_time_days S59,60"))
    whole.run("replan")
    assert_equals_a_full_run(whole)


def test_least_cost_holds_the_stock_at_which_holding_and_shortage_cost_least(planner):
    demand = np.random.default_rng(7).poisson(6, (SKUS, 364 + 700))
    costs = f"{SHORT} safety_method,least_cost shortage_cost,0.5 holding_rate,0.365"
    items = {"items": pd.DataFrame({"item": ITEMS, "unit_cost": 10})}  # 0.01 a piece and day
    planner.plan(firm(demand[:, :364]) | items | frames(locations=EVERY_DAY, settings=costs))

    def cost(change):
        filled, stock = played(demand[:, 364:], levels(planner) + change)
        return 0.01 * 700 * stock.sum() + 0.5 * (demand[:, 364:].sum() - filled.sum())

    assert cost(0) < min(cost(-5), cost(5))
    assert set(lines(planner, "policies", "method")) == {"least_cost"}


def test_least_cost_without_its_costs_says_so(planner):
    skus = "item,safety_method,shortage_cost A,least_cost, B,,5 C,,5"
    summary = planner.plan(
        sales(A=[5] * 70, B=[5] * 70, C=[5] * 70) | frames(items="item,unit_cost A,1 B, C,1", skus=skus)
    )
    assert lines(planner, "policies", "method") == ["auto", "auto", "least_cost"]
    assert [warning.split(".")[0].split(" needs ")[1] for warning in summary.warnings if "least_cost" in warning] == [
        "a shortage_cost",
        "a unit_cost",
    ]


def test_an_empty_shelf_is_refilled_though_it_loses_more_than_its_order_point(planner):
    tables = frames(
        locations=EVERY_DAY,
        skus="item,policy,lead_time_days,order_point,order_level A,order_point,10,40,90",
        forecasts="item,month,quantity A,2027-03,310",
        settings="name,value backorder_share,0",
    )
    planner.plan(tables)
    assert bought_today(planner, "A") == 50


def test_demand_that_will_be_lost_before_an_order_arrives_is_not_ordered_for(planner):
    tables = frames(
        locations=EVERY_DAY,
        skus="item,policy,lead_time_days,order_point,order_level A,order_point,10,149,150",
        forecasts="item,month,quantity A,2027-03,310",
        stock="item,quantity A,30",
        supply_orders="order,kind,item,quantity,due P,purchase,A,50,2027-03-09",
    )
    planner.plan(tables)
    assert bought_today(planner, "A") == 70
    planner.plan(frames(settings="name,value backorder_share,0"))
    # The 30 last three days, and the next five days' 50 are lost before the open order comes.
    assert bought_today(planner, "A") == 20
    assert lines(planner, "exceptions", "date", code="shortage") == ["2027-03-04"]
    assert planner.show("A", by="day")["forecast"].astype(float).tolist()[:9] == [10] * 3 + [0] * 5 + [10]
    assert planner.check().findings == []


@pytest.mark.parametrize(
    ("history", "least", "most"),
    [
        ("A,2027-02-05,40", 1, 80),
        ("A,2027-02-26,1000", 1, 2000),
        ("A,2027-02,1100", 1, 2200),
        ("A,2026-10-05,10 A,2026-10-20,500", 0, 130),
        ("A,2026-10,510", 0, 130),
        ("A,2027-02-17,2000", 1, 500),
        (
            "A,2027-01-20,900 " + " ".join(f"A,2027-{day},9" for day in ("01-27", "02-03", "02-10", "02-17", "02-24")),
            9,
            100,
        ),
        ("A,2026-04,260 A,2026-05,140 A,2026-06,580", 0, 100),
        ("A,2026-02-04,900 A,2026-02-11,700 A,2026-02-19,800 A,2026-03-02,600", 0, 0),
        (
            " ".join(f"A,2026-{month:02},{sold}" for month, sold in enumerate((280, 410, 70, 55, 3, 6, 2), 6))
            + " A,2027-02,11000",
            1,
            5000,
        ),
    ],
)
def test_a_new_dead_or_one_off_item_is_bounded_by_its_evidence_even_alone(planner, history, least, most):
    costs = frames(items="item,unit_cost A,0.1", settings="name,value default_lead_time_days,14")
    planner.plan(frames(history=f"item,date,quantity {history}") | costs)
    assert least <= bought_today(planner, "A") <= most
    planner.plan(frames(settings="name,value order_cost,100"))
    assert bought_today(planner, "A") <= 2 * most


@pytest.mark.parametrize(
    ("name", "is_charge"),
    [
        *((name, True) for name in ("POSTAGE", "Next Day Carriage", "Bank Charges", "Manual", "Gift Voucher £10.00")),
        *((name, True) for name in ("Versandkosten", "Adjust bad debt", "Shipping (2-3 days)", "write-off")),
        *((name, False) for name in ("FRENCH CARRIAGE LANTERN", "Owner's manual", "Fence post", "Coffee", "")),
    ],
)
def test_a_charge_is_told_from_a_product_by_its_name(name, is_charge):
    assert looks_like_a_charge(name) == is_charge


def test_the_summary_leads_with_what_a_buyer_would_refuse_and_one_setting_removes_postage(
    any_planner, cli, database_url
):
    sold = sales(MUG=[10] * 70, P1=[3] * 70, NEW=[20] * 7, ONCE=[500] + [0] * 11)
    summary = any_planner.plan(sold | frames(items="item,description MUG,Mug P1,Postage NEW,Jug", settings=SHORT))
    found = [(doubt.kind, [buy.item for buy in doubt.largest]) for doubt in summary.doubts]
    assert found == [("not_goods", ["P1"]), ("one_off", ["ONCE"]), ("above_sales", ["NEW"])]
    printed = cli("plan", "--db", database_url).out
    assert printed.index("plenish settings non_stock_items P1") < printed.index("Release today")
    assert (printed.count("Check first"), "Check first: 3 SKUs" in printed) == (1, True)
    cli("settings", "non_stock_items", "P1", "--db", database_url)
    assert [doubt.kind for doubt in any_planner.plan().doubts] == ["one_off", "above_sales"]
    assert set(lines(any_planner, "planned_orders", "item")) == {"MUG", "NEW", "ONCE"}
    assert lines(any_planner, "exceptions", "code", item="P1") == []


def test_service_shows_the_stock_of_each_fill_rate_everywhere(new_planner, cli):
    planner = new_planner(db="plenish.db")
    items = pd.DataFrame({"item": ITEMS, "price": 2})
    planner.load(firm(daily(280)) | {"items": items} | frames(settings=SHORT, stock="item,quantity S1,40 S2,-5"))
    curve = planner.service()
    points = pd.DataFrame(curve.points).set_index("target")
    assert (curve.stock_now, curve.stock_value_now, curve.last_day) == (40, 80, date(2027, 2, 28))
    assert points.loc[0.88:, "fill_rate"].to_numpy() == pytest.approx(points.loc[0.88:].index, abs=0.02)
    assert points["stock"].is_monotonic_increasing
    assert points["stock_value"].to_numpy() == pytest.approx(2 * points["stock"], abs=0.2)
    assert (points["stock"] < points["moving_average_stock"]).loc[0.9:0.97].all()
    # It is the replay of the plan's own controls.
    replayed = planner.replay([0.95], months=15).rules.set_index("rule")["fill_rate"]
    assert replayed["auto"] == replayed["current"] == points.loc[0.95, "fill_rate"]

    one = ("--item", "S59")
    assert "your target" in cli("service", *one, "--chart", "s.html").out
    assert "What service costs" in Path("s.html").read_text()
    client = client_for(planner)
    assert client.get("/api/service?item=S59").json() == json.loads(cli("service", *one, "--json").out)
    assert client.get("/api/service?lead_time_days=-1").status_code == 422
    assert "By a moving average" in client.get("/performance/service?run=1").text
