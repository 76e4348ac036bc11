"""The methods at work in the nightly plan."""

from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest

from persistence.planned.plans import load_policies
from plenish.methods import calculate
from tests.support.tables import TODAY, frames
from workers.loading.network import load_network
from workers.loading.plan_inputs import load_demand
from workers.planning.replenish import compute_policies
from workers.running.runs import Run

MONTHS = (np.datetime64("2025-03") + np.arange(24)).astype("datetime64[D]")
NOISY = [100 + swing for swing in (20, -15, -25, 30, 5, -10, 25, -30) * 3]
EVERY_DAY = "location,workdays MAIN,Mon-Sun"


def history(location="MAIN", **series):
    rows = [(item, location, *entry) for item, sold in series.items() for entry in zip(MONTHS, sold, strict=True)]
    return pd.DataFrame(rows, columns=["item", "location", "date", "quantity"])


def policies(planner, *sold, index="item", **tables):
    summary = planner.plan({"history": pd.concat(sold)} | frames(**tables) if sold else frames(**tables))
    table = planner.table("policies").set_index(index)
    table = table.astype(dict.fromkeys(("safety_stock", "order_point", "order_level", "safety_time_stock"), float))
    table.attrs["warnings"] = summary.warnings
    return table


def test_a_named_method_gives_what_calc_gives_for_the_lead_time_and_one_review(planner):
    got = policies(
        planner,
        history(FILL=NOISY, LEVEL=NOISY, GROUP=NOISY, SKEWED=[0, 0, 300, 0, 0, 0, 50, 0] * 3),
        items="item,unit_cost,decimals FILL,,3 LEVEL,,3 GROUP,5,3 SKEWED,,3",
        locations=EVERY_DAY,
        settings="name,value lagrange_parameter,0.02 service_level,0.9",
        skus="""item,safety_method,lead_time_days,lot_rule,lot_size FILL,percent_fill,59,fixed,150
        LEVEL,service_level,59,fixed,150 GROUP,lagrange,59,fixed,150 SKEWED,service_level,59,fixed,150""",
    )
    plan = planner.table("demand_plan").groupby("item").head(12).astype({"quantity": float, "sigma": float})

    def calc(item, method, **inputs):
        forecast = plan[plan["item"] == item]
        inputs |= {"monthly_sd": forecast.sigma.iloc[0], "lead_time_months": 60 / 30.4375}
        inputs |= {"annual_forecast": forecast.quantity.sum()} if "lagrange" in method else {}
        inputs |= {} if "lagrange" in method else {"monthly_forecast": forecast.quantity.tolist()}
        return calculate(f"{method}_safety_stock", inputs)["safety_stock"]

    expected = {
        "FILL": calc("FILL", "percent_fill", order_quantity=150, percent_fill=0.95),
        "LEVEL": calc("LEVEL", "service_level", service_level=0.9),
        "GROUP": calc("GROUP", "lagrange", lagrange_parameter=0.02, unit_cost=5, order_quantity=150),
        "SKEWED": calc("SKEWED", "truncated_service_level", service_level=0.9),
    }
    assert min(expected.values()) > 5
    assert got.safety_stock.to_dict() == pytest.approx(expected, abs=0.001)
    assert got.method["SKEWED"] == "truncated_service_level"
    assert (got.order_level - got.order_point).tolist() == pytest.approx([150] * 4, abs=0.002)


def test_a_poisson_order_point_is_the_lowest_that_fills_the_target(planner):
    skus = "item,safety_method,lead_time_days A,poisson,27"
    got = policies(planner, history(A=[2] * 24), locations=EVERY_DAY, skus=skus).loc["A"]
    # With a mean of 1.84, the chance of at most 4 pieces is 0.961 and that of at most 3 is 0.885.
    assert (got.order_point, got.order_level, got.method) == (4, 5, "poisson")


def test_months_supply_follows_the_planners_forecast_and_needs_no_history(planner):
    forecasts = "item,month,quantity A,2027-03,10 A,2027-04,40"
    assert policies(planner, skus="item,months_supply A,1.25", forecasts=forecasts).safety_stock["A"] == 10 + 40 / 4


def test_a_typed_value_wins_and_no_history_means_no_safety_stock(planner):
    got = policies(
        planner,
        history(STOCK=[100] * 24, POINT=NOISY, BOTH=NOISY),
        locations=EVERY_DAY,
        forecasts="item,month,quantity NEW,2027-03,50",
        skus="""item,lead_time_days,safety_stock,order_point,order_level,min_qty STOCK,29,7,,,
        POINT,29,,12,,30 BOTH,29,,3,8, NEW,29,,,,""",
    )
    assert (got.safety_stock["STOCK"], got.order_level["STOCK"]) == (7, round(100 * 30 / 30.4375) + 7)
    assert (got.order_point["POINT"], got.order_level["POINT"]) == (12, 42)
    assert (got.order_point["BOTH"], got.order_level["BOTH"]) == (3, 8)
    assert (got.safety_stock["NEW"], got.method["NEW"]) == (0, "none")


def test_auto_covers_a_rare_large_order_and_leaves_dead_and_stopped_items_empty(planner):
    got = policies(
        planner,
        history(
            LUMPY=[0, 0, 0, 0, 0, 40, 0, 0] * 3, DEAD=[9] * 10 + [0] * 14, ZERO=[0] * 24, STOP=NOISY, FLAT=[60] * 24
        ),
        forecasts="item,month,quantity STOP,2027-03,0 STOP,2027-04,0",
        skus="item,lead_time_days LUMPY,7 DEAD,7 ZERO,7 STOP,7 FLAT,7",
    )
    assert 40 <= got.order_level["LUMPY"] <= 120
    assert got.order_level[["DEAD", "ZERO", "STOP"]].tolist() == [0, 0, 0]
    assert got.safety_stock["FLAT"] <= 1


def test_more_fill_a_longer_lead_time_and_a_smaller_lot_each_take_more_safety_stock(planner):
    got = policies(
        planner,
        history(BASE=NOISY, FILL=NOISY, LEAD=NOISY, MADE=NOISY, LOT=NOISY),
        skus="""item,fill_rate,lead_time_days,min_qty,source BASE,,28,, FILL,0.99,28,, LEAD,,70,, LOT,,28,100,
        MADE,,20,,make""",
    ).safety_stock
    assert got["LOT"] < got["BASE"] < min(got["FILL"], got["LEAD"])
    assert got["MADE"] == got["BASE"]  # 20 working days are 28 calendar days


def test_a_hub_is_stocked_for_its_branches_and_more_so_when_they_move_together(planner):
    opposite = [200 - sold for sold in NOISY]
    got = policies(
        planner,
        history("N", SAME=NOISY, APART=NOISY),
        history("S", SAME=NOISY, APART=opposite),
        history("HUB", ALONE=[2 * sold for sold in NOISY]),
        index=["item", "location"],
        skus="""item,location,from_location,policy,lead_time_days SAME,N,HUB,,0 SAME,S,HUB,,0 APART,N,HUB,,0
        APART,S,HUB,,0 SAME,HUB,,order_point,29 APART,HUB,,order_point,29 ALONE,HUB,,order_point,28""",
    ).xs("HUB", level="location")
    # The branches' orders of the day are already out of the position, so 29 days cost what 28 cost for own demand.
    assert got.order_point["SAME"] == pytest.approx(got.order_point["ALONE"], rel=0.02)
    assert got.safety_stock["APART"] <= 1 < 20 < got.safety_stock["SAME"]
    assert got.order_point["APART"] == pytest.approx(200 * 29 / 30.4375, rel=0.05)


def test_a_component_is_stocked_through_phantoms_and_by_the_bill_now_in_force(planner):
    got = policies(
        planner,
        history(BIKE=NOISY, IDLE=NOISY),
        items="item,phantom,decimals BIKE,, IDLE,, KIT,true, ONE,,3 FOUR,,3 OLD,, UNUSED,, INSTANT,,",
        bom="""parent,component,quantity,valid_to BIKE,ONE,1, BIKE,KIT,2, KIT,FOUR,2, BIKE,OLD,1,2026-12-31
        IDLE,UNUSED,1, BIKE,INSTANT,1,""",
        skus="item,policy,lead_time_days IDLE,none, ONE,,28 FOUR,,28 OLD,,28 UNUSED,,28 INSTANT,,0",
    ).safety_stock
    assert got["ONE"] > 10
    assert got["FOUR"] == pytest.approx(4 * got["ONE"], rel=0.001)
    assert got[["KIT", "OLD", "UNUSED", "INSTANT"]].tolist() == [0, 0, 0, 0]


def test_one_target_for_a_family_is_met_with_less_money_than_the_same_target_for_each(any_planner):
    costs = pd.Series({"CHEAP": 1, "MID": 10, "DEAR": 100})
    items = "item,unit_cost,family CHEAP,1,f MID,10,f DEAR,100,f OWN,100,f"
    skus = "item,lead_time_days,fill_rate CHEAP,30, MID,30, DEAR,30, OWN,30,0.99"
    each = policies(any_planner, history(CHEAP=NOISY, MID=NOISY, DEAR=NOISY, OWN=NOISY), items=items, skus=skus)
    shared = policies(any_planner, fill_targets="family,fill_rate f,0.95 typo,0.9")
    fills = shared.fill_rate[costs.index]
    assert fills["DEAR"] < 0.95 < fills["MID"] < fills["CHEAP"]
    assert 0.95 <= fills.mean() < 0.955
    assert costs @ shared.safety_stock[costs.index] < 0.8 * (costs @ each.safety_stock[costs.index])
    assert (shared.method["OWN"], shared.fill_rate["OWN"]) == ("auto", 0.99)
    assert "fill_targets names a family that no item is in: typo." in shared.attrs["warnings"]


def test_lagrange_without_its_parameter_says_so(planner):
    got = policies(planner, history(A=NOISY), items="item,unit_cost A,2", skus="item,safety_method A,lagrange")
    assert got.method["A"] == "auto"
    assert any("needs a lagrange_parameter" in warning and "A at MAIN" in warning for warning in got.attrs["warnings"])


def test_a_vendor_that_was_late_raises_the_stock_of_all_it_supplies(planner):
    skus = "item,vendor,lead_time_days,safety_method AUTO,V,30,auto BOOK,V,30,percent_fill OTHER,W,30,auto"
    before = policies(planner, history(AUTO=NOISY, BOOK=NOISY, OTHER=NOISY), vendors="vendor V W", skus=skus)
    due, events = date(2027, 1, 11), []
    for number, days_late in enumerate((0, -2, 6, 12, 18)):
        line = {"order": f"P{number}", "item": "AUTO", "quantity": 1}
        supply = {"type": "supply", "kind": "purchase", "vendor": "V", "due": str(due), "at": "2026-12-01T12:00:00Z"}
        receipt = {"type": "receipt", "at": f"{due + timedelta(days_late)}T12:00:00Z"}
        events += [{"id": f"s{number}", **line, **supply}, {"id": f"r{number}", **line, **receipt}]
    planner.post(events)
    after = policies(planner, vendors="vendor V")
    inputs = {"on_time_probability": 0.4, "mean_months_late": 12 / 30.4375}
    assert after.safety_time_stock["BOOK"] == pytest.approx(
        100 * calculate("vendor_safety_time", inputs)["safety_time_months"], rel=0.05
    )
    assert after.order_point["AUTO"] > before.order_point["AUTO"] + 100 * 7.2 / 30.4375  # more than the mean delay
    assert after.order_point["OTHER"] == before.order_point["OTHER"]


def test_controls_hold_all_month_whatever_is_sold_booked_or_in_stock(new_planner):
    sold, skus = history(A=NOISY, B=[0, 3, 0, 0, 1, 0] * 4), "item,lead_time_days A,10 B,10"
    first = policies(new_planner("2027-03-01"), sold, skus=skus)
    this_month = pd.DataFrame(
        {"item": ["A"], "location": "MAIN", "date": [np.datetime64("2027-03-10")], "quantity": 900}
    )
    booked = {"stock": "item,quantity A,500", "sales_orders": "order,item,quantity,due S,B,70,2027-03-30"}
    assert first.equals(policies(new_planner("2027-03-26"), sold, this_month, skus=skus, **booked))


def test_a_sku_gets_the_same_policy_alone_as_with_the_whole_company(planner):
    random = np.random.default_rng(6)
    sold = {f"S{number}": random.poisson(random.gamma(1, 1 + number, 24)) for number in range(30)}
    items = "item,unit_cost,family " + " ".join(f"{item},{1 + len(item)},f" for item in sold)
    policies(planner, history(**sold), items=items, fill_targets="family,fill_rate f,0.97")
    with planner._database.read() as connection:
        network, rows = load_network(connection), np.array([7, 20])
        ids = network.skus["id"][rows]
        alone = compute_policies(
            connection, network, Run("test", TODAY), *load_demand(connection, network, TODAY, ids), rows
        )
        stored = load_policies(connection, ids)
    assert stored["method"].tolist() == ["family", "family"]
    assert pd.DataFrame(alone).equals(pd.DataFrame(stored))
