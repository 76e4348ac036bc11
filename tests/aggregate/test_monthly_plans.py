"""From tables to each plan. Today is Monday 1 March 2027; March, April and May have 23, 22 and 21 working days."""

import json

import pytest

from engine.cyclic_planning import cycle_selection
from plenish import PlenishError
from tests.support.tables import frames, lines, rows

FORECASTS = "item,location,month,quantity A,P,2027-03,100 A,P,2027-04,120 A,P,2027-05,80 A,P,2027-06,60"


@pytest.fixture
def family(planner):
    """20 of March's forecast of 100 are booked, and 30 more than the forecast are due in May."""
    planner.plan(
        frames(
            items="item,family A,F",
            locations="location P",
            skus="item,location,source,safety_stock A,P,make,10",
            stock="item,location,quantity A,P,50",
            forecasts=FORECASTS,
            sales_orders="order,item,location,quantity,due,kind 1,A,P,20,2027-03-10,normal 2,A,P,30,2027-05-10,other",
        )
    )
    return planner


def test_a_family_is_made_to_stock_down_to_its_safety_stocks(family):
    plan = family.family_plan(months=3).months
    assert rows(plan, "demand,production,stock") == [[100, 60, 10], [120, 120, 10], [110, 110, 10]]
    assert plan["daily_rate"].tolist() == pytest.approx([60 / 23, 120 / 22, 110 / 21])
    assert plan["backlog"].isna().all()


def test_a_family_made_to_order_builds_its_backlog_by_due_date(family):
    family.plan(frames(families="family,strategy F,order"))
    plan = family.family_plan(months=3).months
    assert rows(plan, "demand,production,backlog") == [[80, 100, 30], [120, 120, 30], [80, 110, 0]]


def test_a_mixed_family_follows_its_months_of_cover_and_typed_targets(family):
    family.plan(
        frames(
            families="family,strategy,stock_months,backlog_months F,mixed,0.5,0.1",
            family_targets="family,month,stock F,2027-04,200 F,2027-05,0",
        )
    )
    # March: 80 + (60 − 50) − (12 − 50). In May the backlog is worked off, and 200 in stock still cannot be sold.
    assert rows(family.family_plan(months=3).months, "production,stock,backlog,feasible") == [
        [128, 60, 12, True],
        [261, 200, 11, True],
        [-109, 0, 0, False],
    ]


def test_surplus_stock_is_sold_off_and_never_unmade(family):
    family.plan(frames(stock="item,location,quantity A,P,250"))
    assert rows(family.family_plan(months=3).months, "production,stock") == [[0, 150], [0, 30], [90, 10]]


def test_families_follow_the_fiscal_months(family):
    family.plan(frames(settings="name,value fiscal_calendar,445 fiscal_year_start,2027-01-04"))
    plan = family.family_plan(months=2).months
    assert plan["month"].dt.month.tolist() == [3, 4]
    assert plan["daily_rate"].tolist() == pytest.approx([60 / 25, 120 / 20])


def test_transfers_are_no_demand_but_use_in_production_is(any_planner):
    any_planner.plan(
        frames(
            items="item,family A,F PART,G",
            bom="parent,component,quantity A,PART,2",
            skus="item,location,source,from_location A,P,, A,B,,P PART,P,make,",
            forecasts="item,location,month,quantity A,B,2027-03,100",
            supply_orders="order,kind,item,location,quantity,due,started"
            " T1,transfer,A,B,5,2027-03-02,true T2,transfer,A,B,7,2027-03-03,false",
        )
    )
    plan = any_planner.family_plan(months=1).months
    assert rows(plan, "family,demand,production") == [["F", 100, 95], ["G", 190, 190]]


@pytest.fixture
def shop(planner):
    """One worker does 184, 176 and 168 hours. The load is 100, 300 and 100, and keeping an hour costs 2 a month."""
    planner.plan(
        frames(
            items="item,unit_cost A,100",
            skus="item,location,source A,P,make",
            forecasts="item,location,month,quantity A,P,2027-03,100 A,P,2027-04,300 A,P,2027-05,100",
            resources="resource,location,hours_per_day R,P,8",
            routings="item,step,resource,run_hours A,1,R,1",
            crews="resource,workers,wage_per_day,hiring_cost,firing_cost,overtime_cost R,1,100,500,700,20",
        )
    )
    return planner


def test_the_cheapest_crew_builds_ahead_and_works_overtime_before_it_hires(shop):
    plan = shop.workforce_plan(months=3)
    best = plan.months[plan.months["strategy"] == "optimal"]
    assert rows(best, "load,workers,built_ahead,overtime,idle") == [
        [100, 1, 84, 0, 0],
        [300, 1, 0, 40, 0],
        [100, 1, 0, 0, 68],
    ]
    costs = dict(rows(plan.strategies, "strategy,cost"))
    assert costs["optimal"] == 6600 + 84 * 2 + 40 * 20
    assert costs["chase"] == 100 * (23 + 2 * 22) + 500 + 2 * 700 + 2 * (84 + 136 + 36)
    assert costs["optimal"] == min(costs.values())


def test_a_crew_that_cannot_cope_is_said_to_be_infeasible(shop):
    shop.plan(
        frames(
            crews="resource,workers,wage_per_day,hiring_cost,firing_cost,max_overtime,max_change R,1,100,500,700,0,0"
        )
    )
    statuses = dict(rows(shop.workforce_plan(months=3).strategies, "strategy,status"))
    assert (statuses["optimal"], statuses["chase"]) == ("infeasible", "over_max_change")


@pytest.fixture
def press(planner):
    """184 hours. A earns 30 for the 2 hours of its part; B, sold at a branch, earns 20 for 1 hour."""
    planner.plan(
        frames(
            items="item,unit_cost,price A,10,40 B,10,30 PART,1,",
            bom="parent,component,quantity A,PART,4",
            skus="item,location,source,from_location A,P,, B,P,make, B,S,,P PART,P,make,",
            stock="item,location,quantity B,S,10",
            forecasts="item,location,month,quantity A,P,2027-03,100 B,S,2027-03,110",
            resources="resource,location,hours_per_day R,P,8",
            routings="item,step,resource,run_hours PART,1,R,0.5 B,1,R,1",
        )
    )
    return planner


def test_the_mix_fills_the_bottleneck_by_margin_per_hour(press):
    mix = press.product_mix(months=1)
    assert rows(mix.products, "item,location,sales,lost,production") == [
        ["A", "P", 42, 58, 42],
        ["B", "P", 110, 0, 100],
    ]
    assert (mix.profit, mix.lost_margin) == (42 * 30 + 110 * 20, 58 * 30)
    assert rows(mix.resources, "load,bottleneck") == [[184, True]]


@pytest.mark.parametrize(("booked", "sales", "met"), [(80, [80, 34], True), (95, [42, 110], False)])
def test_booked_orders_come_first_where_they_can_be_made(press, booked, sales, met):
    press.plan(frames(sales_orders=f"order,item,location,quantity,due 1,A,P,{booked},2027-03-30"))
    mix = press.product_mix(months=1)
    assert (mix.products["sales"].tolist(), mix.booked_orders_met, bool(mix.notes)) == (sales, met, not met)


def test_shipping_takes_the_cheapest_chain_of_lanes_and_reports_what_is_missing(planner):
    planner.plan(
        frames(
            locations="location W H X Y Z",
            skus="item,location,policy,safety_stock A,W,none,5 A,X,none, A,Y,none, A,Z,none,",
            stock="item,location,quantity A,W,25 A,Z,4",
            lanes="from_location,location,unit_cost W,X,5 W,H,1 H,X,1 W,Y,3 Z,Y,9 Z,X,",
            sales_orders="order,item,location,quantity,due 1,A,X,11.5,2027-03-10 2,A,Y,15,2027-03-10"
            " 3,A,Y,9,2027-05-01",
        )
    )
    plan = planner.shipping_plan()
    assert rows(plan.shipments, "from_location,location,quantity") == [
        ["H", "X", 12],
        ["W", "H", 12],
        ["W", "Y", 8],
        ["Z", "Y", 4],
    ]
    assert (plan.cost, rows(plan.unmet, "location,quantity")) == (24 + 24 + 36, [["Y", 3]])
    assert plan.notes == ["Lanes without a unit_cost are not used: Z → X."]


@pytest.fixture
def line(planner):
    """Each item sells 100 a week in March. Runs take 80% of the 40 hours, and each setup 30%."""
    planner.plan(
        frames(
            items="item,unit_cost A,200 B,400",
            skus="item,location,source,multiple A,P,make,5 B,P,make,",
            forecasts="item,location,month,quantity A,P,2027-03,460 B,P,2027-03,460",
            resources="resource,location,hours_per_day,cost_per_hour R,P,8,10",
            routings="item,step,resource,setup_hours,run_hours A,1,R,12,0.16 B,1,R,12,0.16",
        )
    )
    return planner


def test_cycles_are_the_cheapest_that_fit_and_can_be_applied(line):
    terms = {"setup_cost": 120, "mean_demand": 100, "demand_sd": 0, "setup_time": 0.3, "production_rate": 250}
    items = [terms | {"holding_cost": cost * 0.24 * 7 / 365.25} for cost in (200, 400)]
    best = cycle_selection(items=items, candidates=list(range(1, 53)))
    plan = line.cycle_plan("R", months=1)
    assert plan.skus["planned_cycle"].tolist() == best.planned_cycles == [4, 4]
    assert (plan.cost_per_period, plan.load) == pytest.approx((best.total_cost, best.load))
    assert lines(line, "skus", "lot_rule") == ["", ""]

    line.cycle_plan("R", months=1, apply=True)
    assert lines(line, "skus", "lot_rule,lot_days,safety_stock,multiple") == ["period,28,0,5", "period,28,0,"]
    line.plan()
    assert lines(line, "planned_orders", "quantity", item="A") == ["400", "60"]


def test_overtime_buys_shorter_cycles(line):
    plan = line.cycle_plan("R", months=1, overtime_cost=0.1)
    assert plan.load > 1 and plan.skus["planned_cycle"].max() < 4
    line.plan(frames(resources="resource,location,hours_per_day R,P,4"))
    with pytest.raises(PlenishError, match="Run time alone takes 160% of R"):
        line.cycle_plan("R", months=1)


def test_forecast_errors_reach_the_parts_through_the_bill(demo):
    sigma = demo.table("demand_plan", item="CITY-BIKE").groupby("location")["sigma"].first()
    cycles = demo.cycle_plan("WELDING").skus.set_index("item")
    assert cycles["demand_sd"]["FRAME-CITY"] == pytest.approx(((sigma**2).sum() * 7 * 12 / 365.25) ** 0.5, rel=1e-3)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["families"], "bicycles"),
        (["workforce", "--strategy", "level"], "The level strategy"),
        (["mix"], "Profit"),
        (["shipping"], "Shipments"),
        (["cycles", "WELDING", "--by", "day"], "--apply"),
    ],
)
def test_each_command_works_on_the_demo(demo, cli, arguments, words):
    assert words in cli("aggregate", *arguments).out
    assert "notes" in json.loads(cli("aggregate", *arguments, "--json").out)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["families", "--family", "bicycle"], "Did you mean 'bicycles'?"),
        (["families", "--months", "30"], "horizon_days"),
        (["workforce", "--resource", "LACING"], "LACING has no crew"),
        (["mix", "--utilization", "85"], "at most 1"),
        (["cycles", "WELD"], "Did you mean 'WELDING'?"),
    ],
)
def test_refusals_say_what_to_do(demo, cli, arguments, words):
    outcome = cli("aggregate", *arguments)
    assert outcome.status == 1 and words in outcome.err
