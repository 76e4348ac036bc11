"""Safety stock placed on a company's own network."""

import json

import numpy as np
import pandas as pd
import pytest

from domain.errors import PlenishError
from tests.support.tables import frames, lines, write_files

SALES = np.random.default_rng(1).normal(300, 60, 36).round()
HISTORY = "item,location,date,quantity " + " ".join(
    f"A,SHOP,{month},{sold}"
    for month, sold in zip(pd.period_range(end="2027-02", periods=36, freq="M"), SALES, strict=True)
)
CHAIN = {
    "settings": "name,value safety_method,service_level lead_time_distribution,normal horizon_days,90",
    "locations": "location,workdays PLANT,Mon-Sun SHOP,Mon-Sun",
    "items": "item,unit_cost A,40 PART,5",
    "bom": "parent,component,quantity A,PART,1",
    "skus": "item,location,from_location,lead_time_days PART,PLANT,,16 A,PLANT,,5 A,SHOP,PLANT,3",
    "history": HISTORY,
}


def controls(planner, name="safety_stock"):
    policies = planner.table("policies")
    return dict(zip(policies["item"] + " " + policies["location"], policies[name], strict=True))


def test_the_plan_keeps_the_placement_until_it_is_undone(planner):
    """The shop covers its own 4 days and the plant's 5, which takes √(9 ÷ 4) times its stock. The cheap part stays."""
    planner.plan(frames(**CHAIN))
    before, point = controls(planner), controls(planner, "order_point")["A SHOP"]
    placed = planner.place_stock(apply=True)
    after = controls(planner)
    assert after == {
        "A PLANT": 0,
        "A SHOP": pytest.approx(1.5 * before["A SHOP"], abs=1),
        "PART PLANT": before["PART PLANT"],
    }
    assert controls(planner, "order_point")["A SHOP"] == pytest.approx(
        point + after["A SHOP"] - before["A SHOP"], abs=1
    )
    assert placed.skus["safety_stock"].tolist() == [after["A SHOP"], 0, after["PART PLANT"]]
    assert placed.levels["value_before"].tolist() == [
        40 * before["A SHOP"],
        40 * before["A PLANT"],
        5 * before["PART PLANT"],
    ]
    assert placed.value == 40 * after["A SHOP"] + 5 * after["PART PLANT"] < placed.value_before
    planner.plan()
    assert controls(planner) == after
    assert planner.place_stock(apply=True).change.rows == []
    planner.undo(placed.change.change)
    planner.plan()
    assert controls(planner) == before


def test_the_shop_covers_for_a_source_that_is_short_by_design(planner):
    planner.plan(frames(**CHAIN, stock="item,location,quantity PART,PLANT,900"))
    assert {"shortage", "late"} <= set(lines(planner, "exceptions", "code", item="A", location="PLANT"))
    planner.place_stock(apply=True)
    assert {"shortage", "late"}.isdisjoint(lines(planner, "exceptions", "code", item="A", location="PLANT"))
    planner.plan(frames(sales_orders="order,item,location,quantity,due 1,A,PLANT,5,2027-03-01"))
    assert "shortage" in lines(planner, "exceptions", "code", item="A", location="PLANT")


@pytest.mark.parametrize("field", ["safety_stock", "order_point", "months_supply"])
def test_a_typed_stock_must_be_supplied_at_once_even_if_it_is_typed_later(planner, field):
    planner.plan(frames(**CHAIN))
    before = controls(planner)["A PLANT"]
    planner.place_stock(apply=True)
    planner.plan(frames(skus=f"item,location,{field} A,SHOP,2"))
    assert controls(planner)["A PLANT"] == before > 0
    placed = planner.place_stock()
    assert placed.skus["service_days"].tolist()[:2] == [0, 0]
    assert "sources deliver at once: A at SHOP" in placed.notes[0]


def test_a_phantom_passes_the_wait_on_and_a_missing_cost_is_that_of_the_parts(planner):
    tables = {"items": "item,unit_cost,phantom A,,false KIT,,true PART,5,false"}
    planner.plan(frames(**CHAIN | tables | {"bom": "parent,component,quantity A,KIT,1 KIT,PART,1"}))
    placed = planner.place_stock(apply=True)
    assert placed.skus["covered_days"].tolist() == [25, 0, 0]
    assert placed.value == 5 * controls(planner)["A SHOP"]


def test_customers_who_wait_need_no_stock_for_that_time(planner):
    planner.plan(frames(**CHAIN))
    planner.load(frames(skus="item,location,customer_wait_days A,SHOP,9"))
    assert planner.place_stock(apply=True).skus["covered_days"].tolist() == [0, 0, 16]
    planner.plan(frames(sales_orders="order,item,location,quantity,due 1,A,SHOP,500,2027-03-09"))
    assert lines(planner, "expected_dates", "days_late") != ["0"]  # there are no parts yet
    planner.plan(frames(stock="item,location,quantity PART,PLANT,900"))
    assert lines(planner, "expected_dates", "days_late") == ["0"]
    planner.plan(frames(skus="item,location,customer_wait_days A,SHOP,0"))
    assert controls(planner)["A SHOP"] > 0


def test_without_a_forecast_there_is_nothing_to_place(planner):
    planner.plan(frames(**{name: rows for name, rows in CHAIN.items() if name != "history"}))
    with pytest.raises(PlenishError, match="Nothing is forecast"):
        planner.place_stock()


def test_the_command_shows_the_levels_and_changes_nothing_unless_asked(cli):
    cli("plan", write_files("data", **CHAIN))
    shown = cli("place-stock", "--preview").out
    assert all(words in shown for words in ("by level", "% less", "service_days 5", "mean stock value"))
    assert json.loads(cli("place-stock", "--json").out)["change"] is None
    assert "Applied as change 2" in cli("place-stock", "--apply").out
    assert "No other placement" in cli("place-stock").out


@pytest.mark.parametrize("items", ["item,unit_cost A,40 PART,5", "item,unit_cost,shelf_life_days A,40,60 PART,5,"])
def test_an_order_point_counts_an_order_within_the_notice_as_soon_as_it_is_booked(planner, items):
    """The order is due after a new delivery could come, so only the notice brings it forward."""
    skus = "item,location,from_location,lead_time_days,customer_wait_days PART,PLANT,,16, A,PLANT,,5, A,SHOP,PLANT,3,7"
    planner.plan(frames(**CHAIN | {"items": items, "skus": skus, "stock": "item,location,quantity A,SHOP,0"}))
    planner.place_stock(apply=True)

    def ordered_today():
        return sum(map(float, lines(planner, "planned_orders", "quantity", location="SHOP", release="2027-03-01")))

    assert (controls(planner, "order_level")["A SHOP"], ordered_today()) == (0, 0)
    planner.plan(frames(sales_orders="order,item,location,quantity,due 1,A,SHOP,90,2027-03-07"))
    assert ordered_today() == 90
