"""From tables to each study. Today is Monday 1 March 2027."""

import pytest

from plenish import PlenishError
from tests.support.tables import frames, lines, rows


def post(planner, *events):
    first = len(planner.table("events"))
    planner.post({"id": first + n, **event} for n, event in enumerate(events)).require_applied()


def test_a_second_site_shortens_the_way_and_needs_more_safety_stock(any_planner):
    any_planner.load(
        frames(
            items="item,unit_cost A,10 B,",
            locations="location,latitude,longitude M,0,0 N,0,10 X,0,9",
            skus="item,location,lead_time_days,order_cost,holding_rate A,M,61,25,0.24",
            history="item,location,date,quantity,lines A,M,2027-01,40,5 A,M,2027-02,60,5"
            " A,X,2027-01,40,5 A,X,2027-02,60,5 B,M,2027-02,1,1",
            network_designs="design,location,role,served_by one,M,master, two,M,master, two,N,site,"
            " tied,M,master, tied,N,site, tied,X,served,M",
        )
    )
    result = any_planner.network_what_if()
    assert result.notes == ["Left out for want of a unit_cost or an order_cost: B."]
    assert rows(result.assignments.query("location == 'X'"), "design,site") == [
        ["one", "M"],
        ["tied", "M"],
        ["two", "N"],
    ]
    # The lot is √(2 × 1200 × 25 / 2.4) = 158.1. Safety stock is 1.645 × √2.004 months × 28.28 = 65.86, or √2 × that.
    designs = result.designs.set_index("design")
    assert rows(designs.loc[["one", "two"]], "cycle_value,safety_value,mean_km") == [
        pytest.approx([790.6, 658.6, 500.4], abs=0.1),
        pytest.approx([790.6, 931.4, 55.6], abs=0.1),
    ]
    assert rows(any_planner.network_what_if(sites=["N"]).sites, "site,serves") == [["N", "M, X"]]
    with pytest.raises(PlenishError, match="Did you mean 'two'"):
        any_planner.network_what_if("twoo")


def test_docks_and_pickers_are_sized_for_typed_planned_and_past_arrivals(planner):
    planner.plan(
        frames(
            items="item A B",
            vendors="vendor V W",
            skus="item,policy A,none B,none",
            history="item,date,quantity,lines A,2027-02,900,400",
            supply_orders="order,kind,item,quantity,due,vendor 1,purchase,A,1,2027-03-02,V 2,purchase,B,1,2027-03-02,V"
            " 3,purchase,B,1,2027-03-02,W 4,purchase,B,1,2027-04-20,W",
            service_points="point,activity,arrivals_per_day,service_minutes,servers"
            " dock,receiving,,60, lifts,,80,20,3 pickers,picking,,12,2 spare,,0,5,1",
        )
    )
    points = planner.dock_sizing().points
    # Two deliveries and 400 lines, each in 20 working days. A load of 0.5 gives two pickers exactly 90%.
    assert rows(points, "arrivals_per_day,servers_needed") == [[0.1, 1], [80, 7], [20, 2], [0, 0]]
    assert points["service_level"][1:3].tolist() == [0, 0.9]


@pytest.fixture
def rebuilder(planner):
    planner.plan(
        frames(
            items="item,unit_cost R, CORE, P,5 P-USED, S,",
            bom="parent,component,quantity R,CORE,1",
            skus="item,policy R,none CORE,none",
            stock="item,quantity R,12 CORE,15 P,2 P-USED,1",
            forecasts="item,month,quantity R,2027-03,20",
            rebuilds="item,core,lot_size R,CORE,10",
            salvage_rates="item,component,as_is,rework,safety_stock,as_is_item R,P,0.2,0.3,1,P-USED R,S,0,0,0,",
        )
    )
    return planner


def test_a_lot_is_rebuilt_from_cores_and_its_parts_are_bought_less_what_is_salvaged(rebuilder):
    plan = rebuilder.rebuild_plan()
    assert rows(plan.lots, "free_cores,quantity,core_starved") == [[15, 10, False]]
    # 10 + 1 − 3 − 5 = 3. With 6 pieces, the lot is short if at most 3 of 10 are salvaged.
    assert rows(plan.parts, "component,available,buy,shortage_chance") == [["P", 3, 3, 0.1719], ["S", 0, 10, 0]]


def test_a_released_lot_is_supply_and_holds_its_cores(rebuilder):
    order = rebuilder.rebuild_plan(release=True).lots["order"][0]
    assert lines(rebuilder, "supply_orders", "order,kind,item,quantity") == [f"{order},production,R,10"]
    plan = rebuilder.rebuild_plan()
    assert rows(plan.lots, "on_order,free_cores,quantity,core_starved") == [[10, 5, 0, True]]
    assert plan.parts["buy"].tolist() == [3, 10]
    post(rebuilder, {"type": "receipt", "order": order, "quantity": 10})
    assert lines(rebuilder, "stock", "item,quantity")[::3] == ["CORE,5", "R,22"]


def test_a_lot_whose_bill_lacks_its_core_is_not_released(rebuilder):
    rebuilder.load(frames(rebuilds="item,core,lot_size R,P,2"))
    with pytest.raises(PlenishError, match="put P in its bill"):
        rebuilder.rebuild_plan(release=True)
    assert rebuilder.table("supply_orders").empty


def test_the_vendor_is_paid_its_share_of_what_was_sold(any_planner):
    any_planner.load(
        frames(
            items="item,price A,20 B,1",
            vendors="vendor V",
            history="item,date,quantity A,2027-01,7",
            consignments="item,vendor,vendor_fraction A,V,0.7 B,V,0.5",
        )
    )
    moves = [("receipt", 40, "01-31"), ("receipt", 60, "02-03"), ("shipment", 57, "02-10"), ("return", 2, "02-11")]
    moves += [("adjustment", -5, "02-28"), ("shipment", 9, "03-01")]
    post(any_planner, *({"type": t, "item": "A", "quantity": q, "at": f"2027-{day}T12:00"} for t, q, day in moves))
    statement = any_planner.consignment_statement()
    assert rows(statement.lines, "opening,delivered,sold,other,closing,margin")[0] == [40, 60, 55, -5, 40, 330]
    assert (statement.payments, statement.notes) == ({"V": 770}, [])
    assert any_planner.consignment_statement("2027-01").payments == {"V": 98}


def test_a_customer_is_refilled_once_until_it_reports_again(any_planner):
    report = "customer,item,reported,on_hand,in_transit,order_point,order_level Shop,A,{},2,1,3,8 Stall,A,{},9,0,3,9"
    any_planner.load(frames(items="item A", customer_stock=report.format("2027-03-01", "2027-03-01")))
    assert any_planner.customer_replenishment(book=True)["quantity"].tolist() == [5, 0]
    assert lines(any_planner, "sales_orders", "order,customer,quantity,due") == ["CR-270301-1,Shop,5,2027-03-01"]
    assert rows(any_planner.customer_replenishment(book=True), "coming,quantity")[0] == [6, 0]
    post(any_planner, {"type": "shipment", "order": "CR-270301-1", "quantity": 5})
    assert rows(any_planner.customer_replenishment(), "coming,quantity")[0] == [6, 0]
    any_planner.load(frames(customer_stock=report.format("2027-03-02", "2027-03-02")))
    assert rows(any_planner.customer_replenishment(book=True), "quantity,order")[0] == [5, "CR-270301-2"]


def test_making_is_costed_from_the_bill_and_the_routing(planner):
    planner.plan(
        frames(
            items="item,unit_cost,phantom A,, KIT,,true B,1.5,",
            bom="parent,component,quantity A,KIT,2 KIT,B,1",
            resources="resource,hours_per_day,cost_per_hour M,8,50",
            routings="item,step,resource,run_hours A,10,M,0.1",
            vendors="vendor V W",
            vendor_items="vendor,item,price V,A,13 W,A,12",
            sales_orders="order,item,quantity,due 1,A,5000,2027-09-01",
            make_or_buy="item,fixed_cost A,16000",
        )
    )
    columns = "make_unit_cost,make_cost,buy_cost,break_even_demand,decision"
    assert rows(planner.make_or_buy().items, columns) == [[8, 56_000, 60_000, 4000, "make"]]
    planner.load(frames(make_or_buy="item B"))
    with pytest.raises(PlenishError, match="B needs a make_unit_cost"):
        planner.make_or_buy()


def test_carriers_are_ranked_on_the_criteria_that_all_have_marks_for(planner):
    planner.load(
        frames(
            carrier_shipments="carrier,shipment,promised,delivered,damaged,equipment,service"
            " X,1,2027-02-01,2027-02-02,,80,90 X,2,2027-02-01,2027-02-01,,,90"
            " Y,3,2027-02-01,2027-02-01,true,100, Y,4,2027-02-01,2027-02-01,,100, Y,5,2025-02-01,2025-03-01,,0,"
        )
    )
    ranking = planner.carrier_ratings()
    # Y: (500 + 200 + 300 + 200) / 14. X: (250 + 400 + 300 + 160) / 14.
    assert rows(ranking.carriers, "carrier,shipments,rating") == [["Y", 2, 85.7], ["X", 2, 79.3]]
    assert ranking.notes == ["The rating leaves out service, which Y has no mark for."]
    assert planner.carrier_ratings(weights=[0, 1, 0, 0, 0]).carriers["carrier"].tolist() == ["X", "Y"]
