"""Forecasts by week, and how the plan consumes them. Today is Monday 2027-03-01 unless a test says otherwise."""

import random
from collections import defaultdict
from datetime import date, timedelta
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

from tests.support.events import assert_equals_a_full_run, event
from tests.support.reference_planner import Reference
from tests.support.sales import EVERY_DAY, firm, sales, weeks
from tests.support.tables import frames, lines
from tests.support.web import client_for
from workers.loading.network import load_network
from workers.loading.plan_inputs import load_demand

STEADY = [10] * 140
MRP = "item,policy,safety_stock A,mrp,0"


def months(planner, item, column="quantity"):
    return [float(value) for value in lines(planner, "demand_plan", column, item=item)]


def open_forecast(planner, count=6):
    """What is left of A's forecast in each of the first weeks."""
    return planner.show("A", by="week")["forecast"].astype(float).tolist()[:count]


def test_a_rise_in_the_open_month_is_followed(new_planner):
    planner = new_planner(date(2027, 3, 22))
    planner.plan(sales(end="2027-03-22", A=[10] * 59 + [30] * 21) | frames(locations=EVERY_DAY))
    assert 150 < weeks(planner, "A")[1] <= 210


def test_weeks_and_months_tell_one_story(any_planner):
    any_planner.plan(sales(A=STEADY) | frames(forecasts="item,month,quantity A,2027-05,42"))
    # March has 23 working days of 14. April's last week ends on Friday the 30th; May's 21 working days get 2 each.
    assert months(any_planner, "A")[:3] == [322, 308, 42]
    assert weeks(any_planner, "A")[:11] == [70] * 9 + [10, 10]
    assert weeks(any_planner, "A", "statistical")[:11] == [70] * 11
    assert lines(any_planner, "demand_plan", "method")[1:3] == ["weekly", "planner"]


def test_the_range_of_a_week_holds_eight_weeks_in_ten(planner):
    sold = np.random.default_rng(1).poisson(40, (30, 70))
    planner.plan(firm(sold[:, :60], step=7))
    shown = planner.table("demand_weeks").groupby("item").head(1).astype({"low": float, "high": float})
    following = sold[shown["item"].str[1:].astype(int), 60:].T
    assert ((following >= shown["low"].to_numpy()) & (following <= shown["high"].to_numpy())).mean() == pytest.approx(
        0.8, abs=0.07
    )


def test_a_part_week_or_month_at_either_end_of_an_export_is_not_a_whole_one(planner):
    # From Thursday 24 September to Wednesday 24 February.
    named = frames(locations=EVERY_DAY, skus="item,forecast_method B,moving_average")
    planner.plan(sales(end="2027-02-25", A=[10] * 154, B=[10] * 154) | named)
    assert weeks(planner, "A")[0] == pytest.approx(70, abs=0.5)
    assert months(planner, "B")[0] == (310 + 300 + 310 + 310 + 240) / 5  # two SKUs prove no missing month end


def test_an_export_that_ends_early_is_missing_but_a_lone_item_that_stopped_is_dead(new_planner):
    company, lone = new_planner(), new_planner()
    summary = company.plan(firm([[10] * 100] * 20, end="2027-01-13"))
    assert weeks(company, "S0")[0] == pytest.approx(70, abs=1)
    assert "The history ends on 2027-01-12. The days since are missing, not zero demand." in summary.warnings
    lone.plan(sales(end="2026-08-01", A=STEADY))
    assert (set(weeks(lone, "A")), lines(lone, "planned_orders", "item")) == ({0}, [])


@pytest.mark.parametrize("day", ["01", "15", "last"])
def test_one_row_a_month_is_monthly_history_whatever_day_it_is_dated(planner, day):
    starts = (np.datetime64("2026-03") + np.arange(13)).astype("datetime64[D]")
    dates = starts[1:] - 1 if day == "last" else starts[:-1] + int(day) - 1
    planner.plan({"history": pd.DataFrame({"item": "A", "date": dates, "quantity": 100})})
    assert lines(planner, "demand_plan", "quantity,method")[0] == "100,theta+damped_trend"


def test_monthly_rows_followed_by_daily_ones_turn_weekly_after_a_quarter(new_planner):
    def forecast(days):
        first_day = np.datetime64("2027-03-01") - days
        starts = (first_day.astype("datetime64[M]") - np.arange(12, -1, -1)).astype("datetime64[D]")
        monthly = pd.DataFrame({"item": "A", "location": "MAIN", "date": starts[:-1]})
        monthly["quantity"] = 10 * np.diff(starts).astype(int)
        planner = new_planner()
        planner.plan({"history": pd.concat([monthly, sales(A=[10] * days)["history"]])})
        return lines(planner, "demand_plan", "method")[0], weeks(planner, "A")[0]

    assert forecast(59)[0].startswith("theta")
    assert forecast(120) == ("weekly", pytest.approx(70, abs=0.5))


def test_a_peak_seen_twice_is_a_season_by_week_and_by_month(planner):
    by_week = np.random.default_rng(2).poisson(([20] * 9 + [300] * 8 + [20] * 35) * 2)[:78]
    starts = (np.datetime64("2025-09") + np.arange(18)).astype("datetime64[D]")
    monthly = {
        "item": "M",
        "location": "MAIN",
        "date": starts,
        "quantity": (([20] * 2 + [320] * 2 + [20] * 8) * 2)[:18],
    }
    planner.plan({"history": pd.concat([pd.DataFrame(monthly), sales(step=7, W=by_week)["history"]])})
    assert months(planner, "M")[1] == pytest.approx(20, abs=2)
    assert months(planner, "M")[9] == pytest.approx(320, rel=0.1)
    assert np.mean(weeks(planner, "W")[:20]) == pytest.approx(20, rel=0.35)
    assert np.mean(weeks(planner, "W")[37:41]) == pytest.approx(300, rel=0.2)


def test_slow_items_borrow_the_season_of_their_family_and_noise_is_no_season(planner):
    random, wave = np.random.default_rng(3), 0.8 * np.sin(2 * np.pi * np.arange(130) / 52)
    sold = random.poisson(np.vstack([np.tile(1 + wave, (30, 1)), np.tile(1 - wave, (30, 1)), np.ones((30, 130))]))
    items = {"item": [f"S{number}" for number in range(90)], "family": np.repeat(["SKI", "SWIM", "SALT"], 30)}
    planner.plan(firm(sold, step=7) | {"items": pd.DataFrame(items)})
    shown = planner.table("demand_weeks").astype({"quantity": float}).merge(pd.DataFrame(items))
    thirteenth = shown.groupby("item").nth(12).groupby("family")["quantity"].mean()
    assert thirteenth.to_dict() == pytest.approx({"SKI": 0.2, "SWIM": 1.8, "SALT": 1}, abs=0.25)


def test_one_freak_order_and_one_that_came_back_leave_the_level_alone(planner):
    planner.plan(sales(step=7, FREAK=[70] * 18 + [9000, 70], BACK=[70] * 17 + [570, 70, 70]))
    planner.plan(frames(history="item,date,quantity BACK,2027-02-17,-500"))
    assert weeks(planner, "BACK")[0] == 70
    assert weeks(planner, "FREAK")[0] < 100
    planner.plan(frames(settings="name,value outliers,keep"))
    assert weeks(planner, "FREAK")[0] > 400


def test_sales_that_a_forecast_was_made_from_never_reduce_it(new_planner):
    planner = new_planner(date(2027, 3, 17))  # a Wednesday, with 26 working days' forecast already sold
    sold = sales(end="2027-03-17", A=[10] * 140 + [400, 0])
    planner.plan(sold | frames(skus=MRP, sales_orders="order,item,quantity,due S,A,0.000001,2027-03-02"))
    assert open_forecast(planner, 3) == [0, 70, 70]
    planner.plan(frames(history="item,date,quantity A,2027-03-15,35"))
    assert open_forecast(planner, 3) == [35, 70, 70]
    planner.plan(frames(history="item,date,quantity A,2027-03-15,1"))
    assert open_forecast(planner, 3) == [42, 70, 70]  # three working days of five are left


def test_orders_beyond_a_weeks_forecast_consume_the_months_other_weeks_earlier_first(planner):
    orders = "order,item,quantity,due S,A,170,2027-03-17 T,A,20,2027-04-06"
    planner.plan(sales(A=STEADY) | frames(skus=MRP, sales_orders=orders, stock="item,quantity A,200"))
    assert open_forecast(planner) == [0, 40, 0, 70, 70, 50]
    planner.post(event("shipment", order="S", quantity=170))
    assert open_forecast(planner) == [0, 40, 0, 70, 70, 50]
    planner.post(event("demand", order="U", item="A", quantity=200, due="2027-03-31"))
    assert open_forecast(planner) == [0, 0, 0, 0, 28, 50]  # 1 and 2 April are another month's
    assert_equals_a_full_run(planner)
    planner.plan(frames(settings="name,value consume_months,1"))
    assert open_forecast(planner) == [0, 0, 0, 0, 0, 30]  # March's orders exceed its 322 by 48


@pytest.mark.parametrize("seed", range(6))
def test_consumption_by_week_equals_the_reference_planner(new_planner, seed):
    rng, sku = random.Random(seed), {"item": "A", "location": "MAIN"}
    today = date(2027, 3, 20) + timedelta(rng.randrange(45))
    company = {
        "settings": [{"name": "horizon_days", "value": 70}, {"name": "consume_months", "value": seed % 3}],
        "items": [{"item": "A"}],
        "locations": [{"location": "MAIN", "workdays": rng.choice(["Mon-Fri", "Mon-Sun"])}],
        "holidays": [{"location": "MAIN", "date": today + timedelta(9)}],
        "skus": [sku | {"policy": "mrp"}],
        "history": [sku | {"date": today - timedelta(back), "quantity": rng.randrange(20)} for back in range(1, 90)],
        "sales_orders": [
            sku
            | {"order": f"S{n}", "quantity": rng.choice([5, 60, 300]), "due": today + timedelta(rng.randrange(-20, 80))}
            for n in range(5)
        ],
    }
    planner = new_planner(today)
    planner.plan({name: pd.DataFrame(rows) for name, rows in company.items()})
    with planner._database.read() as connection:
        weekly = load_demand(connection, load_network(connection), today)[0].weekly
    parts = {
        start: Fraction(int(micros), 10**6)
        for start, micros in zip(weekly.starts.tolist(), weekly.micros[0], strict=False)
    }
    reference = Reference(today, defaultdict(list, company, items=[], skus=[]))  # with nothing to plan
    expected = reference.weekly_forecast(sku, 1, parts)
    shown = planner.show("A", by="day")["forecast"].tolist()
    assert shown == [expected[day] for day in reference.days]


def test_an_order_line_belongs_to_the_month_in_which_it_was_due(new_planner):
    planner = new_planner(date(2027, 3, 30))
    tables = frames(
        skus="item,policy,safety_stock,forecast_method A,mrp,0,none B,mrp,0,none",
        forecasts="item,month,quantity A,2027-04,100 B,2027-03,230",
        stock="item,quantity A,100 B,300",
        sales_orders="order,item,quantity,due EARLY,A,100,2027-04-02 LATE,B,300,2027-02-24",
    )
    planner.plan(tables)
    before = lines(planner, "planned_orders", "item,quantity")
    planner.post([event("shipment", order="EARLY", quantity=100), event("shipment", order="LATE", quantity=300)])
    assert before == lines(planner, "planned_orders", "item,quantity") == ["B,20"]


def test_the_forecast_kept_for_a_month_has_not_seen_that_month(new_planner, database_url):
    new_planner(db=database_url).plan(sales(A=STEADY) | frames(locations=EVERY_DAY))
    later = new_planner(date(2027, 3, 22), database_url)
    later.plan(sales(end="2027-03-22", A=[30] * 21))
    assert months(later, "A")[0] > 600
    assert lines(later, "past_forecasts", "quantity", month="2027-03") == ["310"]


def test_the_item_page_shows_a_sku_that_has_no_closed_month(new_planner):
    planner = new_planner(date(2027, 3, 10))
    planner.plan(sales(end="2027-03-10", A=[5] * 8))
    assert client_for(planner).get("/item?item=A&location=MAIN").status_code == 200


def test_a_backtest_forecasts_by_week_too(planner):
    planner.load(sales(A=STEADY) | frames(locations=EVERY_DAY))
    tested = planner.backtest(months=1).skus.iloc[0]
    assert (tested.method, tested.demand, tested.forecast) == ("weekly", 280, 280)
