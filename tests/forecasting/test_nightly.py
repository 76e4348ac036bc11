"""The forecasting methods at work on a company's tables. Today is 2027-03-01."""

import json
from datetime import date, timedelta

import numpy as np
import pytest

from domain.calendar import Months, month_names
from domain.errors import PlenishError
from plenish.methods import calculate
from tests.support.tables import exported, frames, lines
from workers.loading.naming import rows_matching
from workers.loading.network import load_network
from workers.planning.forecast import compute_forecasts
from workers.running.runs import Run

DEMANDS = [31, 28, 40, 52, 61, 75, 80, 72, 55, 47, 36, 33, 38, 35, 49, 60, 72, 88, 91, 85, 66, 52, 45, 41]


def history(end="2027-03", **series):
    """Monthly rows up to the month before `end`. A name is an item, or item_location."""
    rows = (
        f"{name.partition('_')[0]},{name.partition('_')[2] or 'MAIN'},{np.datetime64(end) + month},{quantity}"
        for name, values in series.items()
        for month, quantity in enumerate(values, -len(values))
    )
    return " ".join(["item,location,date,quantity", *rows])


def planned(planner, item, column="quantity", **wanted):
    return [float(value) for value in lines(planner, "demand_plan", column, item=item, **wanted)]


def test_a_named_model_gives_what_calc_gives(planner):
    holt, first_year = {"alpha": 0.3, "beta": 0.1}, DEMANDS[:12]
    seasonal = {"baseline": first_year, "demands": DEMANDS[12:], "gamma": 0.1, **holt}
    models = {
        "moving_average": {"window": 12},
        "weighted_average": {"demands": DEMANDS[12:], "weights": list(range(1, 13))},
        "horizontal_discount": {"discount": 0.9},
        "linear_regression": {},
        "trend_discount": {"discount": 0.9},
        "horizontal_smoothing": {"alpha": 0.3, "sigma": np.std(first_year, ddof=1)},
        "trend_smoothing": {"baseline": first_year, "demands": DEMANDS[12:], **holt},
        "seasonal_multiplicative": seasonal,
        "seasonal_additive": seasonal,
        "deseasonalized_smoothing": {"season_length": 12, "alpha": 0.3},
        "time_series_decomposition": {"season_length": 12},
        "nonlinear_trend": {"form": "exponential"},
    }
    items = {f"M{number}": model for number, model in enumerate(models)}
    skus = " ".join(["item,forecast_method", *(f"{item},{model}" for item, model in items.items())])
    planner.plan(
        frames(history=history(**dict.fromkeys(items, DEMANDS)), skus=skus, settings="name,value forecast_alpha,0.3")
    )
    rows = exported(planner, "demand_plan")
    for item, model in items.items():
        worked = calculate(model, {"demands": DEMANDS, "horizon": 18, **models[model]})
        own = [row for row in rows if row["item"] == item]
        assert [float(row["quantity"]) for row in own] == pytest.approx(worked["forecasts"], abs=1e-6), model
        assert own[0]["method"] == model
        if worked.get("sigma"):
            assert float(own[0]["sigma"]) == pytest.approx(worked["sigma"], abs=1e-6), model
        assert float(own[0]["sigma"]) > 0


def test_a_model_that_cannot_be_fitted_is_reported_until_it_is_changed(planner):
    skus = "item,forecast_method A,seasonal_additive B,nonlinear_trend C,family D,none"
    planner.plan(frames(history=history(A=[5] * 6, B=[5, 0, 5, 5], C=[5] * 6, D=[5] * 6), skus=skus))

    def reported():
        return [line[0] for line in lines(planner, "exceptions", "item,message", code="data") if "forecast" in line]

    assert (reported(), planned(planner, "A")[0], planned(planner, "D")) == (["A", "B", "C"], 5, [])
    planner.plan(frames(skus="item,forecast_method A,auto B,moving_average"))
    assert reported() == ["C"]


def test_returns_and_outliers_are_taken_from_a_copy_of_the_history(planner):
    entries = history(A=[10, 10, 40, 10, 10, 10], B=[10, 10, 10, 90, 10, 80, 10, 10]) + " A,MAIN,2027-02-10,-30"
    planner.load(frames(history=entries, settings="name,value forecast_method,moving_average"))
    stored = exported(planner, "history")
    planner.plan()
    assert (planned(planner, "A")[0], planned(planner, "B")[0]) == (10, 230 / 8)
    planner.plan(frames(settings="name,value outliers,replace"))
    assert planned(planner, "B")[0] == 10
    assert exported(planner, "history") == stored


def test_a_total_is_split_over_locations_and_over_sizes_in_any_shard(planner):
    swings = {"A_X": [60, 90] * 6, "A_Y": [40, 10] * 6, "S_X": [5, 15] * 6, "L_X": [35, 25] * 6}
    skus = "item,location,forecast_method A,X,top_down A,Y,top_down S,X,family L,X,family"
    planner.plan(frames(history=history(**swings), skus=skus, items="item,family A, S,SHIRT L,SHIRT"))
    first = lines(planner, "demand_plan", "item,location,quantity", month="2027-03")
    assert first == ["A,X,75", "A,Y,25", "L,X,30", "S,X,10"]
    # The total never errs, but the share does: twelve months 5 off, over eleven degrees of freedom.
    assert planned(planner, "S", "sigma")[0] == pytest.approx((12 * 25 / 11) ** 0.5)
    with planner._database.read() as connection:
        network = load_network(connection)
        alone = compute_forecasts(
            connection, network, Run("forecast", planner.today), rows_matching(network, "S", None)
        )
    assert alone.monthly.micros[:, 0].tolist() == [10_000_000]


def test_a_history_that_ends_early_is_missing_for_the_whole_company(planner):
    entries = history("2026-12", **{f"P{number}": [10] * 6 for number in range(20)})
    summary = planner.plan(frames(history=entries + " P1,MAIN,2027-03-01,1"))
    assert planned(planner, "P0")[0] == 10
    assert any("ends in 2026-11" in warning for warning in summary.warnings)


def test_fiscal_months_sell_by_their_weeks(planner):
    # Fiscal 2027 begins on Monday 4 January, so March has the five weeks from 1 March.
    weekly = (f"A,MAIN,{date(2027, 2, 24) - timedelta(weeks=week)},10" for week in range(8 + 53))
    entries = " ".join([history(B=[40, 40, 50] * 3 + [40, 40, 60, 40, 40]), *weekly])
    typed = "item,month,quantity A,2027-05,7"
    planner.plan(frames(history=entries, forecasts=typed, settings="name,value fiscal_calendar,445"))
    assert lines(planner, "demand_plan", "month,quantity", item="A")[:3] == ["2027-03,50", "2027-04,40", "2027-05,7"]
    assert planned(planner, "B")[:4] == [50, 40, 40, 50]


@pytest.mark.parametrize("pattern", ["445", "454", "544"])
def test_fiscal_months_are_whole_weeks_that_keep_their_names(pattern):
    names = np.datetime64("1990-01") + np.arange(12 * 60)
    for month in range(1, 13):
        for shift in (-6, 0, 6):
            months = Months(pattern, date(2025, month, 1) + timedelta(shift))
            starts = months.starts(names)
            assert set(np.diff(starts).astype(int)) <= {28, 35, 42}
            assert (month_names(starts) == names[:-1]).all()
            assert (months.holding(starts) == names).all() and (months.holding(starts - 1) == names - 1).all()


def test_a_backtest_sees_only_the_months_before_those_held_out(planner):
    planner.load(frames(history=history(A=[10] * 9 + [20] * 3, B=[0, 0, 6] * 4, NEW=[5, 5])))
    result = planner.backtest()
    steady = result.skus.iloc[0]
    assert list(result.skus["item"]) == ["A", "B"]
    assert (steady.demand, steady.forecast, steady.error_percent, steady.bias_percent) == (60, 30, 50, -50)
    assert list(result.scores["group"]) == ["intermittent", "smooth", "all"]
    # B's naive forecast is 6, 6, 6 against 0, 0, 6; five of its eight earlier changes were of 6.
    assert result.scores["naive_rmsse"][0] == pytest.approx((24 / (5 * 36 / 8)) ** 0.5)
    with pytest.raises(PlenishError, match="between 1 and 11"):
        planner.backtest(months=12)


def test_past_forecasts_are_kept_and_a_drifting_one_is_named(new_planner, database_url, cli):
    for month in range(3, 7):
        planner = new_planner(date(2027, month, 1), database_url)
        sold = history(f"2027-0{month}", A=[10] * 12, B=[10] * 12) if month == 3 else None
        sold = sold or history(f"2027-0{month}", A=[10], B=[40 * (month - 3)])
        planner.plan(frames(history=sold, settings="name,value forecast_method,moving_average"))
    assert lines(planner, "past_forecasts", "quantity", item="B", month="2027-06") == [
        "10",
        "12.5",
        "18.333333",
        "27.5",
    ]
    assert lines(planner, "forecast_accuracy", "item,months,demand,forecast,drift") == [
        "A,3,30,30,",
        "B,3,240,40.833333,low",
    ]
    scores = planner.accuracy(item="B").scores
    assert list(scores["demand"]) == [240, 200, 120]
    assert scores["naive_error_percent"][2] == pytest.approx(100 * 110 / 120)
    printed = cli("accuracy", "--db", database_url, today="2027-06-01").out
    assert "3 months ahead" in printed and "1 SKU drifting" in printed


def test_the_commands_print_scores_and_write_a_chart_that_needs_no_network(demo, cli, tmp_path):
    outcome = cli("backtest", "--chart", "b.html")
    assert "naive" in outcome.out and "smooth" in outcome.out
    page = (tmp_path / "b.html").read_text()
    assert "Total demand by month" in page and "<script src=" not in page
    groups = [row["group"] for row in json.loads(cli("backtest", "--json", "--by", "abc").out)["scores"]]
    assert (groups[0], groups[-1]) == ("A", "all")
    assert "No month has closed" in cli("accuracy").out
    assert ".html" in cli("backtest", "--chart", "b.png").err


def test_calc_prints_tables_on_a_terminal(cli, monkeypatch):
    monkeypatch.setattr("sys.stdout.isatty", lambda: True)
    inputs = {"demands": [4, 8, 6], "model": "moving_average", "candidates": {"window": [1, 2]}}
    printed = cli("calc", "parameter_search", "-", stdin=json.dumps(inputs)).out
    assert "combinations" in printed and "{" not in printed


def test_advance_demand_raises_the_forecast_only_if_asked_and_nothing_counts_twice(planner):
    orders = "order,item,quantity,due,kind S1,A,90,2027-04-15,normal S2,A,7,2027-04-15,other"
    skus = "item,forecast_method,policy,safety_stock A,moving_average,mrp,0"
    planner.plan(frames(history=history(A=[80, 100, 120]), sales_orders=orders, skus=skus))

    def april():
        record = planner.show("A", by="month").iloc[1]
        columns = "quantity,advance_demand,other_requirements,total_requirements"
        return record.sales_orders + record.forecast, lines(planner, "demand_plan", columns, month="2027-04")

    assert april() == (107, ["100,90,7,107"])
    planner.plan(frames(settings="name,value advance_demand,true"))
    # Sigma is 20, so k = −0.5, whose partial expectation is 0.69779656: 90 + 20 × 0.69779656.
    assert april() == (111, ["103.955931,90,7,110.955931"])
    before = planner.table("planned_orders")["quantity"].sum()
    planner.post([{"id": "e1", "type": "demand", "order": "S1", "item": "A", "quantity": 100, "due": "2027-04-15"}])
    assert april() == (115, ["107.978846,100,7,114.978846"])
    assert planner.table("planned_orders")["quantity"].sum() == before + 4
    assert planner.check().findings == []
