"""Each study's advice is previewed, applied, found in the dated plan, and undone."""

import html
import json
import re
from datetime import date

import pandas as pd
import pytest

from domain.errors import PlenishError
from tests.support.tables import frames, lines, write_files
from tests.support.web import client_for, text_of

SHOP = {
    "settings": "name,value horizon_days,130",
    "locations": "location,workdays P,Mon-Fri",
    "items": "item,family,unit_cost,price A,f,10,30 B,f,10,15 PART,,2,",
    "bom": "parent,component,quantity A,PART,1 B,PART,1",
    "skus": "item,location,lead_time_days,order_cost A,P,0,50 B,P,0,50 PART,P,0,",
    "resources": "resource,location,hours_per_day M,P,8",
    "routings": "item,step,resource,run_hours A,1,M,1 B,1,M,1",
}
"""Today is Monday 1 March 2027. March has 23 working days, April 22 and May 21."""


def forecasts(**by_item):
    rows = (f"{item},P,2027-{3 + n:02},{each}" for item, months in by_item.items() for n, each in enumerate(months))
    return "item,location,month,quantity " + " ".join(rows)


def monthly_history(item, quantities):
    months = pd.period_range(end="2027-02", periods=len(quantities), freq="M")
    return " ".join(f"{item},P,{month},{quantity}" for month, quantity in zip(months, quantities, strict=True))


def planned(planner, item, columns="release,quantity"):
    return lines(planner, "planned_orders", columns, item=item)


def firm(planner, item, columns="due,quantity"):
    return sorted(lines(planner, "supply_orders", columns, item=item, firm="true"))


def by_month(orders):
    totals = {}
    for order in orders:
        totals[order[5:7]] = totals.get(order[5:7], 0) + float(order.split(",")[1])
    return list(totals.values())


@pytest.fixture
def applied(planner):
    """Plans a company, previews a study and applies it. When the test is over, undoing it must restore the plan."""
    taken = []

    def state():
        tables = ("planned_orders", "supply_orders", "forecasts", "resource_hours", "kanban_loops", "policies")
        return [planner.table(name).to_csv() for name in tables]

    def apply(tables, study, *arguments, **options):
        planner.plan(frames(**tables))
        before = state()
        preview = getattr(planner, study)(*arguments, **options, preview=True).change
        assert (preview.change, state()) == (None, before)
        assert preview.effect.skus or any(total["change"] for total in preview.effect.totals)
        result = getattr(planner, study)(*arguments, **options, apply=True)
        assert result.change.rows == preview.rows
        assert lines(planner, "changes", "kind", change=str(result.change.change)) == ["edit"]
        taken.append((result.change.change, before))
        return result

    yield apply
    ((change, before),) = taken
    planner.undo(change)
    planner.plan()
    assert state() == before


def test_a_level_load_is_the_load_of_the_plan(planner, applied):
    applied(SHOP | {"sales_orders": "order,item,location,quantity,due S,A,P,80,2027-03-22"}, "level_plan", "M", weeks=4)
    assert firm(planner, "A") == [f"2027-03-{day:02},20" for day in (1, 8, 15, 22)]
    assert planned(planner, "A") == []
    assert planned(planner, "PART") == [f"2027-03-{day:02},20" for day in (1, 8, 15, 22)]
    assert planner.capacity("M")["load"][:5].tolist() == [20, 20, 20, 20, 0]
    assert planner.level_plan("M", weeks=4, apply=True).change.rows == []


def test_the_cheapest_lots_share_the_hours_of_a_bottleneck(planner, applied):
    """A week has 40 hours. One setup for each is cheapest, and B's two packs wait until they are needed."""
    sales = "order,item,location,quantity,due 1,A,P,15,2027-03-01 2,A,P,15,2027-03-15"
    skus = "item,location,lead_time_days,order_cost,multiple A,P,0,50,5 B,P,0,50,16 PART,P,0,,"
    sales += " 3,B,P,15,2027-03-15 4,B,P,15,2027-03-22 5,A,P,10,2027-03-22"
    result = applied(SHOP | {"sales_orders": sales, "skus": skus}, "level_plan", "M", weeks=4, least_cost=True)
    assert (firm(planner, "A"), firm(planner, "B"), result.notes) == (["2027-03-01,40"], ["2027-03-15,32"], [])
    assert planned(planner, "PART") == ["2027-03-01,40", "2027-03-15,32"]


def test_lots_that_cannot_be_made_in_time_are_named(planner):
    planner.plan(frames(**SHOP, sales_orders="order,item,location,quantity,due 1,A,P,50,2027-03-01"))
    result = planner.level_plan("M", weeks=3, least_cost=True)
    assert result.weeks.query("item == 'A'")["quantity"].tolist() == [40, 10, 0]
    assert result.notes == ["The hours are too few to make these in time: A."]


FAMILY = SHOP | {
    "forecasts": forecasts(A=[69, 66, 63], B=[23, 22, 21]),
    "families": "family f",
    "family_targets": "family,month,stock f,2027-03,40 f,2027-04,0",
}


def test_a_family_plan_becomes_a_master_schedule_by_item(planner, applied):
    """March makes 92 + 40, and the 40 are divided as the demand is, 3 to 1."""
    applied(FAMILY, "family_plan", months=2)
    assert (by_month(firm(planner, "A")), by_month(firm(planner, "B"))) == ([99, 36], [33, 12])
    assert min(planned(planner, "A")) > "2027-05"
    assert by_month(planned(planner, "PART"))[:2] == [132, 48]
    assert planner.family_plan(months=2, apply=True).change.rows == []


def test_a_new_master_schedule_replaces_the_last_and_keeps_the_planners_orders(planner):
    own = "order,kind,item,location,quantity,due,firm MINE,production,A,P,9,2027-03-02,true"
    planner.plan(frames(**FAMILY, supply_orders=own))
    planner.family_plan(months=2, apply=True)
    planner.load(frames(family_targets="family,month,stock f,2027-03,0"))
    planner.family_plan(months=2, apply=True)
    assert by_month(firm(planner, "A")) == [69, 66]
    assert "MINE,9" in firm(planner, "A", "order,quantity")


def test_a_master_schedule_meets_a_large_order_early_in_the_month_and_leaves_parts_to_the_plan(planner):
    items = "item,family,unit_cost A,f,10 B,f,10 PART,parts,2"
    sales = "order,item,location,quantity,due 1,A,P,69,2027-03-08"
    planner.plan(frames(**FAMILY | {"items": items, "sales_orders": sales, "families": "family f parts"}))
    result = planner.family_plan(months=2, apply=True)
    assert lines(planner, "exceptions", "item", code="shortage") == firm(planner, "PART") == []
    assert "so the plan orders them for it: PART" in result.notes[-1]


def test_a_family_plan_with_negative_production_is_refused(planner):
    planner.plan(frames(**FAMILY, stock="item,location,quantity A,P,900"))
    with pytest.raises(PlenishError, match="family_targets of f would take negative production"):
        planner.family_plan(months=2, apply=True)


def test_a_workforce_plan_sets_the_hours_and_builds_ahead(planner, applied):
    """Two workers have 368 hours in March and 352 in April, so 48 of April's 400 are made in March."""
    crews = "resource,workers,wage_per_day,hiring_cost,firing_cost M,2,100,90000,90000"
    applied(SHOP | {"forecasts": forecasts(A=[200, 400]), "crews": crews}, "workforce_plan", months=2)
    load = planner.capacity("M", by="month")
    assert (load["capacity"][:3].tolist(), load["load"][:2].tolist()) == ([368, 352, 168], [248, 352])
    assert planned(planner, "A") == []


def test_a_product_mix_makes_what_earns_most(planner, applied):
    """March has 184 hours. A earns 20 and gets its 150, which leaves 34 for B."""
    applied(SHOP | {"forecasts": forecasts(A=[150], B=[100])}, "product_mix", months=1)
    assert (by_month(firm(planner, "A")), by_month(firm(planner, "B"))) == ([150], [34])
    assert planned(planner, "A") == planned(planner, "B") == []
    assert planner.capacity("M", by="month")["load"][0] == 184


def test_a_mix_in_the_middle_of_a_month_lowers_only_what_is_left(new_planner):
    """From the 18th, 10 working days and 80 hours are left, for 50 of A and 30 of the 40 of B."""
    planner = new_planner(today=date(2027, 3, 18))
    planner.plan(frames(**SHOP, forecasts=forecasts(A=[115], B=[92])))
    planner.product_mix(months=1, apply=True)
    assert (by_month(firm(planner, "B")), planned(planner, "B")) == ([30], [])
    assert lines(planner, "forecasts", "quantity", item="B") == ["69"]


def test_booked_orders_that_a_mix_leaves_out_stay_in_the_plan(planner):
    planner.plan(frames(**SHOP, sales_orders="order,item,location,quantity,due 1,A,P,200,2027-03-31"))
    assert "Move or cancel them" in planner.product_mix(months=1, apply=True).notes[-1]
    assert (by_month(firm(planner, "A")), planned(planner, "A")) == ([184], ["2027-03-31,16"])


def test_kanban_orders_a_container_for_each_that_is_used(planner, applied):
    """10 a day for 3 days, and a fifth more, take 2 cards of 20."""
    loops = "item,location,container_quantity,loop_days,safety_fraction A,P,20,3,0.2"
    tables = {"forecasts": forecasts(A=[230, 220]), "kanban_loops": loops, "stock": "item,location,quantity A,P,40"}
    applied(SHOP | tables, "kanban_plan", days=28)
    assert lines(planner, "kanban_loops", "cards") == ["2"]
    assert planned(planner, "A")[:3] == ["2027-03-03,20", "2027-03-05,20", "2027-03-09,20"]


def test_a_dispatch_sequence_dates_planned_and_open_orders(planner, applied):
    """By the shortest step, the day of B comes before the two days of the open order and the three of A."""
    sales = "order,item,location,quantity,due 1,A,P,24,2027-03-01 2,B,P,24,2027-03-01"
    supply = "order,kind,item,location,quantity,due OPEN,production,B,P,16,2027-03-01"
    applied(SHOP | {"sales_orders": sales, "supply_orders": supply}, "dispatch_list", rule="SPT")
    assert sorted(lines(planner, "supply_orders", "start,due,item,firm")) == [
        "2027-03-01,2027-03-01,B,true",
        "2027-03-02,2027-03-03,B,false",
        "2027-03-04,2027-03-08,A,true",
    ]
    assert planned(planner, "PART") == ["2027-03-01,8", "2027-03-02,16", "2027-03-04,24"]


def test_a_dispatched_order_keeps_the_bill_of_its_source(planner):
    tables = {
        "bom": "parent,component,quantity,bill A,PART,1, A,PART,3,old",
        "sources": "item,location,source,kind,bill,priority,valid_to A,P,now,make,old,1,2027-03-31 A,P,then,make,,2,",
        "sales_orders": "order,item,location,quantity,due 1,A,P,4,2027-03-02",
    }
    planner.plan(frames(**SHOP | tables))
    planner.dispatch_list(apply=True)
    assert (firm(planner, "A", "source"), planned(planner, "PART")) == (["now"], ["2027-03-02,12"])


def test_rebuild_parts_are_bought(demo):
    parts = demo.rebuild_plan(apply=True)
    bought = {part.component: part.buy for part in parts.parts.itertuples()}
    assert bought == {"FORK-DAMPER": 7, "FORK-SEAL": 24}
    ready = demo.releasable(origin="firm", through="2027-12-31")
    assert dict(zip(ready["item"], ready["quantity"], strict=True)) == bought
    assert demo.show("FORK-SEAL")["projected_stock"].iloc[-1] == 24
    assert demo.rebuild_plan(apply=True).change.rows == []
    demo.undo(parts.change.change)
    assert firm(demo, "FORK-SEAL") == []


@pytest.mark.parametrize("sources", ["", "A,P,own,make,,1", "A,P,own,make,,1 A,P,outside,buy,CHEAP,3"])
def test_what_is_cheaper_to_buy_is_bought_on_the_vendors_terms(planner, applied, sources):
    tables = {
        "sources": f"item,location,source,kind,vendor,priority {sources}",
        "sales_orders": "order,item,location,quantity,due 1,A,P,10,2027-03-31",
        "vendors": "vendor DEAR CHEAP",
        "vendor_items": "vendor,item,price,lead_time_days DEAR,A,9,1 CHEAP,A,8,14",
        "make_or_buy": "item,location,make_unit_cost,fixed_cost A,P,7,1000",
    }
    applied(SHOP | tables, "make_or_buy")
    assert planned(planner, "A", "kind,vendor,release") == ["purchase,CHEAP,2027-03-17"]
    assert planned(planner, "PART") == []


TRADER = {
    "locations": "location,workdays P,Mon-Fri",
    "items": "item,family,unit_cost,price,volume X,g,10,20,1 Y,g,40,60,8 NEW,g,10,20,",
    "vendors": "vendor,order_cost V,50",
    "vendor_items": "vendor,item,lead_time_days V,X,14 V,Y,14 V,NEW,14",
    "skus": "item,location,policy,lot_rule,safety_stock X,P,mrp,lot_for_lot,0 Y,P,mrp,lot_for_lot,0 NEW,P,,,",
    "history": f"item,location,date,quantity {monthly_history('X', [100] * 24)} {monthly_history('Y', [400] * 24)}",
}


def test_an_initial_buy_is_on_order(planner, applied):
    advice = applied(TRADER, "initial_buy", "NEW")
    assert advice.quantity > 0
    assert firm(planner, "NEW", "due,quantity,vendor") == [f"2027-03-15,{advice.quantity},V"]
    assert planner.show("NEW")["projected_stock"].iloc[-1] == float(advice.quantity)


def test_after_a_final_buy_nothing_more_is_planned(planner, applied):
    advice = applied(TRADER, "final_buy", "X", 3)
    assert advice.quantity >= 3500
    assert (firm(planner, "X"), planned(planner, "X")) == ([f"2027-03-15,{advice.quantity}"], [])


def test_a_season_buy_comes_for_the_season_and_replaces_its_orders(planner, applied):
    advice = applied(TRADER, "season_buy", "X", "2027-10", "2027-12")
    assert firm(planner, "X") == [f"2027-10-01,{advice.quantity}"]
    assert [due for due in planned(planner, "X", "due") if "2027-10" < due < "2027-11-20"] == []


def test_a_vendors_items_get_cycles_that_are_powers_of_two(planner, applied):
    """By themselves X would be ordered every 67 days, and Y every 17."""
    result = applied(TRADER, "order_cycles", vendor="V")
    assert result.skus["cycle_days"].tolist() == [56, 14]
    for item, days in (("X", 56), ("Y", 14)):
        assert pd.Series(pd.to_datetime(planned(planner, item, "due"))).diff().median().days == days
    assert result.least_yearly_cost < result.yearly_cost < 1.06 * result.least_yearly_cost


@pytest.mark.parametrize(("limit", "size"), [({"budget": 5000}, [10, 40]), ({"space": 900}, [1, 8])])
def test_lots_keep_within_a_limit(planner, applied, limit, size):
    result = applied(TRADER, "order_cycles", **limit)
    ((most,), lots) = limit.values(), result.skus["lot"]
    assert 0.99 * most < lots @ size == result.limit_used <= most < result.skus["economic_lot"] @ size
    assert [float(planned(planner, item, "quantity")[0]) for item in "XY"] == lots.tolist()


def test_a_minimum_order_is_kept_within_a_limit_or_refused(planner):
    planner.plan(frames(**TRADER | {"vendor_items": "vendor,item,min_qty V,X,300 V,Y,"}))
    assert planner.order_cycles(budget=5000).skus["lot"].tolist() == [300, 50]
    with pytest.raises(PlenishError, match=r"need a budget of 3,040\.00"):
        planner.order_cycles(budget=3000)


PRICES = [20, 18, 22, 15, 20, 21, 16, 19, 23, 17, 20, 14] * 2 + [15, 22, 18, 23, 14, 20]


def priced(lag=0):
    """X sells 500 − 15 × price. Y keeps to 400, and gains nothing by it."""
    months = pd.period_range(end="2027-04", periods=len(PRICES) + 2, freq="M") - lag
    history = f"{monthly_history('X', [500 - 15 * price for price in PRICES])} {monthly_history('Y', [400] * 30)}"
    prices = " ".join(f"price,{month},{price}" for month, price in zip(months, [*PRICES, 10, 30], strict=True))
    return TRADER | {"history": f"item,location,date,quantity {history}", "drivers": f"driver,month,value {prices}"}


def test_a_forecast_from_price_is_planned_where_it_does_better(planner, applied):
    result = applied(priced(), "driver_forecast", ["price"])
    assert result.skus[["item", "is_better"]].to_numpy().tolist() == [["X", True], ["Y", False]]
    assert result.skus["effects"][0] == "price -15"
    assert lines(planner, "forecasts", "item,quantity") == ["X,350", "X,50"]
    assert by_month(planned(planner, "X", "due,quantity"))[:2] == [350, 50]


def test_a_driver_may_act_later(planner):
    planner.plan(frames(**priced(lag=2)))
    assert planner.driver_forecast("price:2", item="X").months["quantity"].tolist() == [350, 50]
    for driver, words in (
        ("prize", "Did you mean 'price'"),
        ("price:x", "whole number"),
        ("price:24", "too few months"),
    ):
        with pytest.raises(PlenishError, match=words):
            planner.driver_forecast(driver)


@pytest.mark.parametrize(
    "command",
    [
        "aggregate families --months 2",
        "aggregate mix --months 2",
        "aggregate cycles --budget 90",
        "level M",
        "level M --least-cost --weeks 4",
        "shop dispatch",
    ],
)
def test_the_commands_preview_and_apply(cli, command):
    skus = "item,location,lead_time_days,order_cost A,P,0,50 B,P,0,50 PART,P,0,5"
    assert cli("plan", write_files("data", **FAMILY | {"skus": skus})).status == 0
    assert "Add --apply to" in cli(*command.split()).out
    assert "Nothing was changed" in cli(*command.split(), "--preview").out
    assert json.loads(cli(*command.split(), "--apply", "--json").out)["change"]["change"] == 2


@pytest.mark.parametrize(
    ("page", "study"),
    [
        ("/performance/placement", "placement"),
        ("/dispatch", "dispatch"),
        ("/lean", "kanban"),
        ("/logistics/rebuilds", "rebuilds"),
        ("/logistics/make-or-buy", "make_or_buy"),
    ],
)
def test_a_page_applies_the_rows_that_it_previewed_once(demo, page, study):
    client = client_for(demo)
    assert f'name="study" value="{study}"' in client.get(page).text
    assert client_for(demo, "viewer").post("/study/preview", data={"study": study}).status_code == 403
    preview = client.post("/study/preview", data={"study": study})
    assert "Mean stock value" in text_of(preview)
    step = html.unescape(re.search('name="step" value="(.*?)"', preview.text)[1])
    assert "Undo" in text_of(client.post("/study/apply", data={"step": step}, follow_redirects=True))
    last = demo.table("changes")["change"].max()
    assert len(demo.undo(int(last), dry_run=True).rows) == len(json.loads(step)["changes"]) > 0
    assert "already follows" in text_of(client.post("/study/preview", data={"study": study}))
    assert client.post("/study/apply", data={"step": step}).status_code == 409
