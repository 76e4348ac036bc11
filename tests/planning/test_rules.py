"""Rules that the random companies do not reach: defaults, vendors, policies and failures."""

import pytest

from tests.support.tables import exported, frames, lines

SALE = "order,item,quantity,due S1,A,30,2027-04-15"


def steady_history(quantity=30):
    return (
        "item,date,quantity "
        + " ".join(f"A,2026-{month:02d},{quantity}" for month in range(1, 13))
        + (f" A,2027-01,{quantity} A,2027-02,{quantity}")
    )


def test_the_best_vendor_gives_lead_time_pack_and_price_in_its_own_unit(planner):
    planner.plan(
        frames(
            items="item A",
            units="unit,factor box,12",
            vendors="vendor CHEAP BEST",
            vendor_items="""vendor,item,from_quantity,price,unit,lead_time_days,multiple,priority
                CHEAP,A,0,1,,3,,2  BEST,A,0,24,box,14,1,1  BEST,A,3,18,box,,,  BEST,A,4,12,box,,,""",
            sales_orders=SALE,
        )
    )
    # 30 pieces are 3 boxes, which earn the second price: 3 × 18.
    assert lines(planner, "planned_orders", "vendor,quantity,release,cost") == ["BEST,36,2027-04-01,54"]


def test_a_transfer_takes_its_lead_time_from_the_lane(planner):
    planner.plan(
        frames(
            skus="item,location,from_location A,SHOP,HUB",
            lanes="from_location,location,lead_time_days HUB,SHOP,2",
            sales_orders="order,item,location,quantity,due S1,A,SHOP,5,2027-04-15",
        )
    )
    assert lines(planner, "planned_orders", "location,kind,release") == [
        "HUB,purchase,2027-04-13",
        "SHOP,transfer,2027-04-13",
    ]


def test_history_and_stock_alone_give_a_buy_list(planner):
    summary = planner.plan(frames(history=steady_history(), stock="item,quantity A,0"))
    assert [(release.item, release.location) for release in summary.largest_releases] == [("A", "MAIN")]
    assert lines(planner, "policies", "order_point") != [""]
    assert float(exported(planner, "demand_plan")[1]["quantity"]) == pytest.approx(30, rel=0.02)
    assert len(exported(planner, "demand_plan")) >= 18
    assert any("no lead time" in warning for warning in summary.warnings)


def test_the_planners_forecast_replaces_the_statistical_one(planner):
    planner.plan(frames(history=steady_history(), forecasts="item,month,quantity A,2027-04,75"))
    assert lines(planner, "demand_plan", "quantity,method", month="2027-04") == ["75,planner"]


def test_a_sku_that_overflows_is_reported_and_the_rest_is_planned(planner):
    planner.plan(
        frames(
            items="item A B C",
            bom="parent,component,quantity A,B,900000000000 A,C,2",
            sales_orders=SALE,
        )
    )
    assert lines(planner, "planned_orders", "item,quantity") == ["A,30", "C,60"]
    assert lines(planner, "exceptions", "message", item="B")[0].startswith("Not planned")


def test_a_max_qty_in_the_wrong_unit_does_not_flood_the_plan(planner):
    planner.plan(frames(items="item,decimals A,6", skus="item,max_qty A,0.001", sales_orders=SALE))
    assert lines(planner, "planned_orders", "item") == []
    assert "max_qty" in lines(planner, "exceptions", "message", code="data")[0]


def test_more_orders_than_expected_are_all_kept(planner):
    sales = "order,item,quantity,due " + " ".join(f"S{item},{item},15000,2027-04-15" for item in "ABCD")
    summary = planner.plan(frames(skus="item,max_qty A,1 B,1 C,1 D,1", sales_orders=sales))
    assert summary.counts["planned_orders"] == 60000


def test_a_need_in_the_frozen_period_moves_to_the_fence(planner):
    planner.plan(
        frames(skus="item,policy,frozen_days A,mps,14", sales_orders="order,item,quantity,due S1,A,5,2027-03-03")
    )
    assert lines(planner, "planned_orders", "quantity,due") == ["5,2027-03-15"]
    assert lines(planner, "exceptions", "date,quantity", code="frozen") == ["2027-03-03,5"]


def test_expediting_production_names_the_parts_that_would_be_short(planner):
    planner.plan(
        frames(
            skus="item,lead_time_days A,2 HAVE,0 LACK,0",
            bom="parent,component,quantity A,HAVE,1 A,LACK,1",
            stock="item,quantity HAVE,30",
            sales_orders=SALE,
            supply_orders="order,kind,item,quantity,due W1,production,A,30,2027-04-29",
        )
    )
    assert lines(planner, "exceptions", "message", code="expedite")[0].endswith("would then be short: LACK")


def test_an_order_due_past_the_horizon_is_not_ordered_again_if_nothing_could_come_sooner(planner):
    planner.plan(
        frames(
            settings="name,value horizon_days,60",
            skus="item,lead_time_days A,120",
            sales_orders=SALE,
            supply_orders="order,kind,item,quantity,due P1,purchase,A,30,2027-06-29",
        )
    )
    assert lines(planner, "planned_orders", "item") == []


def test_negative_and_excess_stock_and_missing_data_are_reported(planner):
    planner.plan(frames(stock="item,quantity A,-2 B,500", skus="item,source A,make"))
    assert lines(planner, "exceptions", "code,item") == ["negative_stock,A", "overbuy,A", "data,A", "excess,B"]
    assert "no bill" in lines(planner, "exceptions", "message", code="data")[0]
