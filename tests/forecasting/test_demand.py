"""Forecasts are made from demand, and not from shipments. Today is Monday 2027-03-01."""

from datetime import date

import numpy as np
import pandas as pd
import pytest

from domain.errors import InputError
from tests.support.events import assert_equals_a_full_run, event
from tests.support.sales import EVERY_DAY, bought_today, sales, weeks
from tests.support.tables import frames, lines

MONTHS = (np.datetime64("2025-03") + np.arange(24)).astype("datetime64[D]")


def monthly(**series):
    rows = [(item, *entry) for item, sold in series.items() for entry in zip(MONTHS, sold, strict=False)]
    return {"history": pd.DataFrame(rows, columns=["item", "date", "quantity"])}


def month(planner, item, name):
    return float(lines(planner, "demand_plan", "quantity", item=item, month=name)[0])


def test_backorders_and_typed_stockouts_are_demand_by_month(any_planner):
    tables = frames(
        sales_orders="""order,item,quantity,due,kind S1,OWED,100,2026-12-15, S2,OWED,100,2027-01-15,
        S3,OWED,100,2027-02-15, S4,OWED,900,2027-02-15,other S5,CUSTOM,9,2027-02-15,""",
        stockouts="item,start,end EMPTY,2026-12-01,2027-02-14",
        skus="item CUSTOM",
    )
    any_planner.plan(monthly(OWED=[100] * 21, EMPTY=[100] * 21 + [0, 0, 50], FADED=[100] * 21) | tables)
    assert (month(any_planner, "OWED", "2027-04"), month(any_planner, "EMPTY", "2027-04")) == (100, 100)
    assert month(any_planner, "FADED", "2027-04") < 50
    assert lines(any_planner, "demand_plan", "month", item="CUSTOM") == []


def test_a_line_shipped_late_stays_in_the_week_it_was_due(new_planner, database_url):
    planner = new_planner(date(2027, 2, 26), database_url)
    tables = frames(sales_orders="order,item,quantity,due S,A,70,2027-02-08", locations=EVERY_DAY)
    planner.plan(sales(step=7, A=[70] * 17 + [0, 70, 70]) | tables)
    planner.post(event("shipment", order="S", quantity=70))
    later = new_planner(db=database_url)
    later.plan()
    assert weeks(later, "A")[0] == 70
    assert lines(later, "history", "quantity", date="2027-02-26") == ["70"]


def test_an_empty_shelf_is_found_in_the_ledger_unless_it_hid_nothing(new_planner, database_url):
    sold = sales(EMPTY=[10] * 98 + [0] * 42, STOCKED=[10] * 98 + [0] * 42, OWED=[10] * 98 + [2] * 42, FULL=[10] * 140)
    new_planner(date(2027, 1, 17), database_url).load(frames(stock="item,quantity EMPTY,9 STOCKED,9 OWED,9 FULL,9"))
    counts = [event("count", item=item, quantity=0) for item in ("EMPTY", "OWED")]
    new_planner(date(2027, 1, 17), database_url).post(counts)
    planner = new_planner(db=database_url)
    planner.plan(sold)
    assert weeks(planner, "EMPTY")[0] == 70
    assert weeks(planner, "STOCKED")[0] < 5
    assert weeks(planner, "OWED")[0] < 20


def test_promotions_stay_out_of_the_base_and_planned_ones_raise_it_by_month(planner):
    sold = [100] * 17 + [400] + [100] * 4 + [400, 100]
    promotions = (
        "promotion,item,start,end X,A,2026-08-01,2026-08-31 Y,A,2027-01-01,2027-01-31 Z,A,2027-05-01,2027-05-31"
    )
    planner.plan(monthly(A=sold) | frames(promotions=promotions))
    assert (month(planner, "A", "2027-04"), month(planner, "A", "2027-05")) == (100, pytest.approx(400))


def test_a_promotion_by_week_is_learnt_borrowed_or_typed_and_is_stocked_for(any_planner):
    promotions = """promotion,item,location,start,end,uplift PAST,A,,2027-01-04,2027-01-10,
    NEXT,A,,2027-03-08,2027-03-14, NEXT,B,MAIN,2027-03-08,2027-03-14, NEXT,C,,2027-03-08,2027-03-08,8
    NEXT,D,OTHER,2027-03-08,2027-03-14,2"""
    steady, skus = [10] * 140, "item,location,lead_time_days A,MAIN,14 D,MAIN,14"
    sold = sales(A=[10] * 84 + [30] * 7 + [10] * 49, B=steady, C=steady, D=steady)
    any_planner.plan(sold | frames(promotions=promotions, locations=f"{EVERY_DAY} OTHER,Mon-Sun", skus=skus))
    found = np.array([weeks(any_planner, item)[:3] for item in "ABCD"])
    assert found == pytest.approx(np.array([[70, 210, 70], [70, 210, 70], [70, 140, 70], [70] * 3]), abs=0.1)
    assert bought_today(any_planner, "A") - bought_today(any_planner, "D") == pytest.approx(140, abs=10)


def test_a_promotion_that_nothing_is_known_of_asks_for_its_uplift(planner):
    summary = planner.plan(sales(A=[10] * 70) | frames(promotions="promotion,item,start P,A,2027-04-01"))
    assert any("Type its uplift" in warning for warning in summary.warnings)


def test_a_new_item_sells_like_another_until_its_own_sales_take_over(planner):
    skus = "item,like,lead_time_days NEW,OLD,7 YOUNG,OLD,7 GROWN,OLD,7 OLD,,7"
    planner.plan(sales(OLD=[10] * 280, YOUNG=[30] * 7, GROWN=[30] * 140) | frames(skus=skus))
    assert weeks(planner, "NEW") == weeks(planner, "OLD")
    assert bought_today(planner, "NEW") == bought_today(planner, "OLD") > 0
    assert 70 < weeks(planner, "YOUNG")[0] < 150
    assert weeks(planner, "GROWN")[0] == pytest.approx(210, rel=0.03)
    planner.load(frames(skus="item,like LATER,GROWN"))
    planner.run("replan")
    assert_equals_a_full_run(planner)


@pytest.mark.parametrize(
    ("tables", "problem"),
    [
        ({"stockouts": "item,start,end A,2027-02-10,2027-02-01"}, "is before start"),
        ({"promotions": "promotion,item,start,end P,A,2027-02-10,2027-02-01"}, "is before start"),
        ({"promotions": "promotion,item,start,uplift P,A,2027-02-10,0.5"}, "For 50% more than usual, write 1.5"),
        ({"skus": "item,like A,A"}, "is the item itself"),
        ({"skus": "item,like A,NOTHING"}, "NOTHING"),
        ({"settings": "name,value non_stock_items,POSTAGE"}, "names POSTAGE, which is no item"),
    ],
)
def test_what_cannot_be_meant_is_refused(planner, tables, problem):
    planner.load(frames(stock="item,quantity A,1"))
    with pytest.raises(InputError, match=problem):
        planner.load(frames(**tables))
