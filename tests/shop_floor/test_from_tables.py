"""From tables to each result. Today is Monday 1 March 2027, and the plant works from Monday to Friday."""

import json
from datetime import date
from pathlib import Path

import pandas as pd
import pytest

from plenish import PlenishError
from tests.support.tables import frames, lines
from tests.support.web import client_for, text_of


def rows(frame, columns):
    """A date is shown as its day of the month."""
    cells = frame[columns.split(",")].astype(object).to_numpy()
    return [[None if pd.isna(v) else f"{v:%d}" if isinstance(v, date) else v for v in row] for row in cells]


@pytest.fixture
def saw(planner):
    """LONG takes three days and is due on Tuesday; A and B take one each and are due on Wednesday."""
    planner.plan(
        frames(
            items="item X",
            skus="item,source X,make",
            resources="resource,hours_per_day SAW,8",
            routings="item,step,resource,run_hours X,10,SAW,1",
            supply_orders="order,kind,item,quantity,start,due LONG,production,X,24,2027-03-01,2027-03-02 "
            "A,production,X,8,2027-03-01,2027-03-03 B,production,X,8,2027-03-01,2027-03-03",
        )
    )
    return planner


def test_each_rule_gives_its_own_dispatch_list(saw):
    by_due = saw.dispatch_list("SAW")
    assert rows(by_due.operations, "order,start,end,days_late") == [
        ["LONG", "01", "03", 1],
        ["A", "04", "04", 1],
        ["B", "05", "05", 2],
    ]
    assert rows(saw.dispatch_list(rule="SPT").operations, "order,days_late") == [["A", 0], ["B", 0], ["LONG", 3]]
    assert rows(by_due.rules.set_index("rule").loc[["EDD", "SPT"]], "total_tardiness,max_tardiness") == [[4, 2], [3, 3]]


@pytest.mark.parametrize(("objective", "least"), [("total_tardiness", 3), ("max_tardiness", 2), ("tardy_jobs", 1)])
def test_an_optimised_list_reaches_its_bound(saw, objective, least):
    best = saw.dispatch_list(rule="optimal", objective=objective)
    assert (best.status, rows(best.rules, f"rule,{objective},bound")[-1]) == ("optimal", ["optimal", least, least])


def test_an_order_waits_for_its_parts_even_through_a_phantom(planner):
    planner.plan(
        frames(
            items="item,phantom TOP,false KIT,true PART,false OTHER,false BOUGHT,false",
            bom="parent,component,quantity TOP,KIT,1 KIT,PART,1 OTHER,BOUGHT,1",
            skus="item,source,lead_time_days PART,make,1 TOP,make,1 OTHER,make,1 BOUGHT,buy,30",
            resources="resource,hours_per_day SAW,8 BENCH,16",
            routings="item,step,resource,run_hours PART,10,SAW,4 TOP,10,BENCH,1 OTHER,10,BENCH,1",
            sales_orders="order,item,quantity,due S,TOP,12,2027-03-03",
            supply_orders="order,kind,item,quantity,due O,production,OTHER,8,2027-03-02 P,purchase,BOUGHT,8,2027-03-04",
        )
    )
    # The 48 hours of sawing end on the second Monday, and the bought part comes on the first Thursday.
    assert rows(planner.dispatch_list().operations, "order,start,end,days_late,waits_for") == [
        ["O", "04", "04", 2, "BOUGHT"],
        ["TOP #1", "09", "09", 6, "PART"],
        ["PART #1", "01", "08", 6, None],
    ]


@pytest.fixture
def line(any_planner):
    """The week's master schedule is 15 A and 5 B. Only B needs element 3."""
    any_planner.plan(
        frames(
            items="item A B BOLT TRIM WINCH",
            bom="parent,component,quantity A,BOLT,4 B,BOLT,6 B,TRIM,1",
            stock="item,quantity BOLT,100 TRIM,9 WINCH,1",
            sales_orders="order,item,quantity,due SA,A,15,2027-03-05 SB,B,5,2027-03-04",
            assembly_lines="line,minutes_per_day,units_per_day L,100,10",
            line_models="line,item L,A L,B",
            work_elements="line,element,minutes,predecessors,models L,1,6,, L,2,3,1, L,3,8,1,B L,4,5,2;3,",
            element_parts="line,element,item,quantity L,1,BOLT,1 L,4,BOLT,",
        )
    )
    return any_planner


def test_a_line_is_balanced_for_the_plans_mix_and_then_sequenced(line):
    balance = line.line_balance(apply=True)
    # Element 3 averages 8 × 5/20 = 2 minutes. The 16 minutes need two stations, and 6 + 2 | 3 + 5 is even.
    assert rows(balance.stations, "station,minutes,elements") == [[1, 8, "1, 3"], [2, 8, "2, 4"]]
    assert (balance.status, balance.required_cycle_time, balance.meets_schedule) == ("optimal", 10, True)
    assert lines(line, "work_elements", "element,station,predecessors") == ["1,1,", "2,2,1", "3,1,1", "4,2,2;3"]
    alone = line.line_balance(operators=1)
    assert (alone.cycle_time, alone.current_cycle_time, alone.meets_schedule) == (16, 8, False)

    day = line.line_sequence()
    assert rows(day.jobs, "item,minutes") == [["A", 14], ["A", 14], ["B", 22], ["A", 14]]
    third = day.parts[day.parts["position"] == 3]
    assert rows(third, "station,item,quantity") == [[1, "BOLT", 1], [2, "BOLT", 5], [None, "TRIM", 1]]
    assert rows(day.picks, "station,item,quantity") == [[1, "BOLT", 4], [2, "BOLT", 14], [None, "TRIM", 1]]


@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
class TestOnOneDatabase:
    def test_a_line_that_builds_to_order_passes_over_units_that_lack_parts(self, line):
        line.plan(
            frames(
                assembly_lines="line,strategy,units_per_day L,order,3",
                product_options="item,feature,option,share B,winch,small,0.5",
                order_options="order,feature,option SB,winch,small",
                work_elements="line,element,minutes,feature L,5,7,winch",
                element_parts="line,element,item,option,quantity L,5,WINCH,small,1",
            )
        )
        day = line.line_sequence()
        assert rows(day.jobs, "order,options,minutes") == [
            ["SA", None, 14],
            ["SB", "winch: small", 29],
            ["SA", None, 14],
        ]
        assert day.notes == ["Units of these orders wait for parts: SB (WINCH)."]
        averages = line.line_balance().elements.set_index("element")["average_minutes"]
        assert averages["5"] == 7 * 0.25 * 0.5

    def test_the_days_of_a_week_add_up_to_its_master_schedule(self, line):
        line.plan(frames(sales_orders="order,item,quantity,due SB,B,7,2027-03-04"))
        days = [line.line_sequence(day=date(2027, 3, day)).jobs["item"].tolist() for day in range(1, 6)]
        assert [day.count("B") for day in days] == [1, 2, 1, 2, 1]
        with pytest.raises(PlenishError, match="2027-03-06 is not a working day"):
            line.line_sequence(day=date(2027, 3, 6))

    @pytest.mark.parametrize(
        ("cells", "problem"),
        [("9,", "element 1 of L names '9'"), ("4,", "form a loop"), (",C", "names 'C', which is not in the line's")],
    )
    def test_elements_that_contradict_each_other_are_named(self, line, cells, problem):
        line.load(frames(work_elements=f"line,element,minutes,predecessors,models L,1,6,{cells}"))
        with pytest.raises(PlenishError, match=problem):
            line.line_balance()


@pytest.fixture
def pressed(planner):
    """3,600 a year, at a holding cost of 2 each. A setup costs 2 hours at 50, so the economic batch is 600."""
    planner.plan(
        frames(
            items="item,unit_cost TOP,50 PART,10",
            bom="parent,component,quantity TOP,PART,2",
            skus="item,source,lead_time_days,holding_rate PART,make,4,0.2",
            resources="resource,hours_per_day,cost_per_hour PRESS,8,50",
            routings="item,step,resource,setup_hours,run_hours PART,10,PRESS,2,0.01",
            sales_orders="order,item,quantity,due 1,TOP,100,2027-03-10 2,TOP,1700,2027-09-01",
            kanban_loops="item,container_quantity,safety_fraction,cards PART,25,0.1,6",
        )
    )
    return planner


def test_kanban_cards_cover_the_usage_of_the_loop_time(pressed):
    # 200 parts in ten working days; 20 × 4 × 1.1 = 88 take four containers.
    assert rows(pressed.kanban_plan(days=14, apply=True).loops, "daily_usage,loop_days,cards,change,stock_value") == [
        [20, 4, 4, -2, 1000]
    ]
    assert lines(pressed, "kanban_loops", "cards,safety_fraction") == ["4,0.1"]
    assert rows(pressed.kanban_plan().loops, "batch_size,batch_cards") == [[600, 24]]


def test_a_skus_own_order_cost_is_the_cost_of_its_setup_before_its_routings(pressed):
    setup_cost = pressed.lean_savings(item="PART").skus["setup_cost"][0]
    pressed.plan(frames(skus=f"item,order_cost PART,{4 * setup_cost}"))
    assert rows(pressed.kanban_plan().loops, "batch_size") == [[1200]]


def test_a_quarter_of_the_setup_halves_the_batch_and_its_cost(pressed):
    savings = pressed.lean_savings(setup_ratio=0.25, item="PART")
    assert rows(savings.skus, "batch_size,new_batch_size") == [[600, 300]]
    assert (savings.setup_saving, savings.stock_released) == (600, 1500)


def test_a_shorter_lead_time_saves_the_safety_stock_that_the_plan_would_then_drop(planner):
    history = " ".join(f"A,{2025 + n // 12}-{n % 12 + 1:02},{100 + 40 * (-1) ** n + n % 5}" for n in range(26))
    planner.plan(
        frames(items="item,unit_cost A,10", skus="item,lead_time_days A,60", history=f"item,date,quantity {history}")
    )
    before, savings = planner.table("policies")["safety_stock"][0], planner.lean_savings(lead_time_ratio=0.25)
    planner.plan(frames(skus="item,lead_time_days A,15"))
    after = planner.table("policies")["safety_stock"][0]
    assert rows(savings.skus, "safety_stock,new_safety_stock") == [[before, after]]
    assert savings.lead_time_saving == pytest.approx((before - after) * 10 * 0.24)
    assert after < before


def test_postponement_pools_the_variants_of_what_can_be_fitted_late(pressed):
    options = "TOP,colour,red,0.75,0,false TOP,colour,blue,0.25,0,false TOP,hook,steel,0.5,4,true"
    pressed.plan(frames(product_options=f"item,feature,option,share,cost,postponed {options}"))
    weighed = pressed.postponement(service_level=0.8413447460685429)  # a safety factor of 1
    assert rows(weighed.products, "variants,base_variants,option_parts") == [[4, 2, 1]]
    assert rows(weighed.options, "option,units") == [["blue", 38], ["red", 112], ["steel", 75], [None, 75]]

    def safety(share):  # one day's usage, of which only the choice of variant is uncertain
        return (150 / 30.4375 * share * (1 - share)) ** 0.5

    built_in, late = (safety(3 / 8) + safety(1 / 8)) * (50 + 54), 2 * safety(1 / 4) * 50 + safety(1 / 2) * 4
    assert rows(weighed.products, "built_in_value,postponed_value")[0] == pytest.approx([built_in, late])


COMMANDS = [
    "dispatch --rule cr",
    "balance FINAL",
    "sequence FINAL",
    "sequence CUSTOM --parts",
    "kanban",
    "savings",
    "postponement",
]
PAGES = ["/dispatch", "/lines", "/lines/sequence", "/lean", "/lean/savings", "/lean/postponement"]


@pytest.mark.parametrize("command", COMMANDS)
def test_the_demo_has_data_for_every_command(demo, cli, command):
    printed, result = cli("shop", *command.split()), json.loads(cli("shop", *command.split(), "--json").out)
    assert (printed.status, "─" in printed.out) == (0, True)
    assert all(table for name, table in result.items() if isinstance(table, list) and name != "notes")


def test_the_gantt_chart_is_written_to_a_file(demo, cli):
    assert cli("shop", "dispatch", "--chart", "gantt.html").status == 0
    assert "MO-0311" in Path("gantt.html").read_text()


def test_the_pages_show_the_demo_and_store_what_was_shown(demo):
    client = client_for(demo)
    for page, shown in zip(PAGES, ["MO-0311", "Cargo rack", "SO-1041", "SPOKE", "WHEEL", "cream"], strict=True):
        assert shown in text_of(client.get(page))
    assert "Stations 3" in text_of(client.get("/lines?line=FINAL&operators=3&cycle_time="))
    client.post("/lines", data={"line": "FINAL", "stations": '{"010": 7, "020": null}'})
    assert lines(demo, "work_elements", "element,station", line="FINAL")[:3] == ["010,7", "020,", "030,1"]
    assert client.post("/lines", data={"line": "FINAL", "stations": '{"999": 1}'}).status_code == 422
    client.post("/lean", data={"days": 28})
    assert not demo.kanban_plan(days=28).loops["change"].any()


def test_a_company_without_a_shop_floor_is_told_what_to_import(planner):
    planner.plan(frames(stock="item,quantity A,1"))
    client = client_for(planner)
    advice = ["routings", "work_elements", "work_elements", "kanban_loops", "need demand", "product_options"]
    for page, wanted in zip(PAGES, advice, strict=True):
        assert wanted in text_of(client.get(page))


def test_usage_is_the_same_however_the_skus_are_batched(planner, monkeypatch):
    planner.plan(
        frames(
            items="item,phantom BIKE,no KIT,yes WHEEL,no SPOKE,no",
            bom="parent,component,quantity BIKE,KIT,1 KIT,WHEEL,2 WHEEL,SPOKE,30 BIKE,SPOKE,1",
            sales_orders="order,item,quantity,due S1,BIKE,3,2027-03-10 S2,WHEEL,1,2027-04-01",
        )
    )
    for sku_days in (2_000_000, 900, 450):
        monkeypatch.setattr("engine.mrp.time_phased.SKU_DAYS_A_BATCH", sku_days)
        skus = planner.lean_savings().skus
        assert dict(rows(skus, "item,yearly_usage")) == {"BIKE": 3, "WHEEL": 7, "SPOKE": 213}
