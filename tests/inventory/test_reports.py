"""replay, turnover and the classes."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from domain.errors import PlenishError
from engine.inventory.classes import abc_classes, xyz_classes
from tests.support.tables import frames, lines


def history(dates, **series):
    rows = [(item, *entry) for item, sold in series.items() for entry in zip(dates, sold, strict=True)]
    return {"history": pd.DataFrame(rows, columns=["item", "date", "quantity"])}


def last_months(count):
    return (np.datetime64("2027-03") - count + np.arange(count)).astype("datetime64[D]")


def test_auto_keeps_its_target_on_lumpy_spares_where_the_textbook_rule_does_not(planner):
    random = np.random.default_rng(5)
    demand = (random.random((300, 42)) < 0.15) * np.ceil(
        random.uniform(5, 40, (300, 1)) * random.gamma(3, 1, (300, 42))
    )
    planner.load(history(last_months(42), **{f"S{number}": sold for number, sold in enumerate(demand)}))
    fill = planner.replay([0.95], months=15, lead_time_days=30, review_days=30).rules.set_index("rule").fill_rate
    assert fill["auto"] == pytest.approx(0.95, abs=0.025)
    assert fill["textbook"] < 0.9


def test_typed_controls_are_replayed_as_they_stand(planner):
    tables = frames(
        items="item,unit_cost A,2",
        skus="item,lead_time_days,order_point,order_level A,30,15,16",
        settings="name,value backorder_share,0.25",
    )
    planner.load(history(last_months(14), A=[10] * 14) | tables)
    replay = planner.replay([])
    current = replay.rules.iloc[0]
    # A level of 16 has to last two months of 10: 4 pieces a month are short, and three times as many would be lost.
    assert (current.fill_rate, current.stock_months, current.short, current.lost_sales) == (0.6, 0, 48, 144)
    assert (str(replay.first_month), str(replay.last_month), replay.step) == ("2026-10-01", "2027-02-01", "month")


def test_a_daily_history_is_replayed_by_day_with_the_real_lead_time(planner):
    days = np.arange("2026-03-01", "2027-03-01", dtype="datetime64[D]")
    tables = frames(
        locations="location,workdays MAIN,Mon-Sun", skus="item,lead_time_days,order_point,order_level A,3,44,45"
    )
    planner.load(history(days, A=[10] * len(days)) | tables)
    replay = planner.replay([])
    # Each evening 45 less four days of 10 are left.
    assert (replay.step, replay.rules.fill_rate[0]) == ("day", 1)
    assert replay.rules.stock_months[0] == pytest.approx(5 / 300, abs=0.001)


@pytest.mark.parametrize(
    ("arguments", "problem"),
    [
        ({"targets": [95]}, "Write 95% as 0.95"),
        ({"months": 3}, "more than 3 months"),
        ({"lead_time_days": -1}, "lead_time_days must be between"),
        ({"location": "MAINE"}, "no location 'MAINE'"),
        ({}, "needs 10 closed months of history, and there are 5"),
    ],
)
def test_a_replay_that_cannot_be_made_says_why(planner, arguments, problem):
    planner.load(history(last_months(5), A=[1] * 5))
    with pytest.raises(PlenishError, match=problem):
        planner.replay(**arguments)


def test_the_commands_print_tables_json_and_a_chart(demo, cli):
    shown = cli("replay", "--item", "HELMET", "--months", 6, "--target", 0.9, "--chart", "fill.html")
    assert "2 SKUs replayed month by month" in shown.out
    assert "90.0%" in shown.out
    assert "textbook rule" in Path("fill.html").read_text()
    assert [row["group"] for row in json.loads(cli("turnover", "--by", "abc", "--json").out)] == ["A", "B", "C"]
    assert "planned turnover" in cli("turnover").out


def test_classes_and_turnover_count_what_reaches_components(planner):
    tables = frames(
        items="item,unit_cost,family BIKE,70,goods SPOKE,0.5,parts BELL,2,goods",
        bom="parent,component,quantity BIKE,SPOKE,40",
        stock="item,quantity BIKE,20 SPOKE,400 BELL,30",
    )
    planner.plan(history(last_months(12), BIKE=[10] * 12, BELL=[0, 0, 0, 20] * 3) | tables)
    classes = lines(planner, "classes", "item,abc,xyz,yearly_demand,turnover")
    assert classes == ["BELL,C,Z,60,2", "BIKE,A,X,120,6", "SPOKE,A,X,4800,12"]
    goods = planner.turnover("family").set_index("group").loc["goods"]
    assert (goods.yearly_usage, goods.stock, goods.turnover) == (8400 + 120, 1400 + 60, round(8520 / 1460, 2))


def test_equal_usages_share_a_class_and_no_usage_is_c():
    assert "".join(abc_classes(np.array([10, 70, 10, 6, 4, 0.0]))) == "AAABCC"
    assert "".join(abc_classes(np.zeros(2))) == "CC"
    assert "".join(xyz_classes(np.array([0.5, 0.51, 1, 1.1, np.nan]))) == "XYYZZ"


def test_a_monthly_replay_counts_a_made_item_s_lead_time_in_its_location_s_working_days(new_planner):
    history = " ".join(f"A,P,{2025 + n // 12}-{n % 12 + 1:02}-01,{40 + n % 5 * 9}" for n in range(26))

    def replayed(workdays, lead_time):
        planner, skus = new_planner(), f"item,location,source,lead_time_days A,P,make,{lead_time}"
        places = f"location,workdays P,{workdays}"
        planner.load(frames(locations=places, skus=skus, history=f"item,location,date,quantity {history}"))
        return planner.replay(targets=[0.95]).rules["stock_months"].tolist()

    assert replayed("Mon-Sun", 30) == replayed("Mon-Sun", 10)  # both within one month
    assert replayed("Tue-Thu", 20) != replayed("Tue-Thu", 10)  # 47 and 23 calendar days
