import pytest

from plenish import PlenishError
from tests.support.tables import exported, frames, lines, write_files

SHOP = {
    "items": "item A B",
    "locations": "location P",
    "skus": "item,location,lead_time_days,policy,frozen_days,source A,P,2,mps,7, B,P,5,,,make",
    "bom": "parent,component,quantity A,B,2",
    "stock": "item,location,quantity A,P,12 B,P,20",
    "resources": "resource,location,hours_per_day BENCH,P,8 SAW,P,8",
    "routings": "item,step,resource,setup_hours,run_hours,offset_days A,1,BENCH,2,1,1 B,1,SAW,1,0.5,0",
    "settings": "name,value horizon_days,27",
    "sales_orders": "order,item,location,quantity,due S1,A,P,10,2027-03-03 S2,A,P,52,2027-03-17",
    "supply_orders": "order,kind,item,location,quantity,due,firm F1,production,A,P,5,2027-03-10,true",
}


@pytest.fixture
def shop(planner):
    planner.plan(frames(**SHOP))
    return planner


def test_an_unknown_location_is_refused_and_not_shown_as_an_empty_schedule(demo, cli):
    assert "There is no location 'PLAN'. Did you mean 'PLANT'?" in cli("mps", "--location", "PLAN").err


def test_the_master_schedule_shows_fences_firm_orders_and_atp(shop):
    assert lines(shop, "master_schedule", "week,zone,booked,firm,planned,projected_stock,atp,cumulative_atp") == [
        "2027-03-01,frozen,10,0,0,2,2,0",
        "2027-03-08,free,0,5,0,7,5,0",
        "2027-03-15,free,52,0,45,0,-7,0",
        "2027-03-22,free,0,0,0,0,0,0",
    ]


def test_the_master_schedule_follows_an_event(shop):
    shop.post([{"id": "e", "type": "demand", "order": "S2", "quantity": 4}])
    assert lines(shop, "master_schedule", "planned,cumulative_atp") == ["0,2", "0,3", "0,3", "0,3"]


def test_the_mps_job_counts_what_is_oversold(demo, cli):
    assert "weeks oversold 0" in cli("run", "mps").out
    cli(
        "post",
        "-",
        stdin='{"id":"e","type":"demand","order":"X","item":"CITY-BIKE","location":"PLANT","quantity":999,"due":"2027-03-02"}',
    )
    assert "weeks oversold 0" not in cli("run", "mps").out


def test_load_is_netted_and_has_setups_while_the_rough_cut_is_neither(shop):
    # A: 2 + 5 and 2 + 45 hours. B: 100 − 20 in stock = 80, so 1 + 40 hours; uncut, 5 and 45 hours a week before A.
    busy = [
        row for row in lines(shop, "capacity", "resource,start,load,open_load,rough_cut") if not row.endswith("0,0,0")
    ]
    assert busy == [
        "BENCH,2027-03-08,7,7,5",
        "BENCH,2027-03-15,47,0,45",
        "SAW,2027-03-01,0,0,5",
        "SAW,2027-03-08,41,0,45",
    ]


def test_operations_list_every_step_with_its_date(shop):
    assert lines(shop, "operations", "resource,start,hours,item,status,order") == [
        "BENCH,2027-03-09,7,A,firm,F1",
        "BENCH,2027-03-16,47,A,planned,",
        "SAW,2027-03-08,41,B,planned,",
    ]


def test_overloads_follow_events_and_equal_a_full_run(any_planner):
    any_planner.plan(frames(**SHOP))
    assert lines(any_planner, "exceptions", "date,quantity", code="overload") == ["2027-03-15,7", "2027-03-08,1"]
    for quantity, hours in ((51, ["6"]), (20, []), (70, ["25", "19"])):
        any_planner.post([{"id": f"e{quantity}", "type": "demand", "order": "S2", "quantity": quantity}])
        assert lines(any_planner, "exceptions", "quantity", code="overload") == hours
        after_event = exported(any_planner, "exceptions")
        any_planner.plan(full=True)
        assert exported(any_planner, "exceptions") == after_event


def test_levelling_spreads_a_peak_over_the_weeks_before_it(shop):
    # 62 are sold and 17 are there or on order: 45 hours in three weeks.
    assert shop.level_load("BENCH", weeks=3).quantity.tolist() == [15, 15, 15]


def test_input_and_output_show_an_order_that_started_late_and_is_half_done(new_planner, database_url):
    first = new_planner(db=database_url)
    first.plan(
        frames(**SHOP | {"supply_orders": "order,kind,item,location,quantity,due M1,production,A,P,10,2027-03-05"})
    )
    later = new_planner("2027-03-09", database_url)
    later.post(
        [{"id": "s", "type": "start", "order": "M1"}, {"id": "r", "type": "receipt", "order": "M1", "quantity": 5}]
    )
    flow = later.input_output("BENCH", weeks=2)
    assert flow[["planned_input", "actual_input", "input_deviation"]].to_numpy().tolist() == [[12, 0, -12], [0, 12, 0]]
    assert flow[["planned_output", "actual_output", "queue"]].to_numpy().tolist() == [[12, 0, 0], [0, 6, 6]]


def test_an_unknown_resource_is_refused_with_the_nearest(shop):
    with pytest.raises(PlenishError, match="SAW"):
        shop.capacity("SAWW")


def test_a_company_without_resources_or_sales_has_empty_tables(planner):
    planner.plan(frames(stock="item,quantity A,1"))
    assert [len(planner.table(name)) for name in ("capacity", "operations", "master_schedule", "expected_dates")] == [
        0
    ] * 4
    assert planner.input_output().empty


@pytest.mark.parametrize("command", ["mps", "capacity", "level ASSEMBLY", "flow", "show TUBE", "why TYRE"])
def test_tables_fit_eighty_columns(demo, cli, command):
    shown = cli(*command.split())
    tables = [line for line in shown.out.splitlines() if line.startswith("──")]
    assert (shown.status, shown.out != "") == (0, True)
    assert max(map(len, tables), default=0) <= 80


def test_show_rounds_long_figures_instead_of_cutting_them_off(cli, monkeypatch):
    monkeypatch.setattr("plenish.cli.output._PIPED_WIDTH", 80)
    tables = {
        "items": "item,decimals A,6",
        "forecasts": "item,month,quantity A,2027-03,9234567.123456",
        "sales_orders": "order,item,quantity,due S,A,1234567.123456,2027-03-09",
        "supply_orders": "order,kind,item,quantity,due P,purchase,A,1234567.654321,2027-03-02",
    }
    cli("plan", write_files("in", **tables))
    shown = cli("show", "A").out
    assert (" 1,234,567 " in shown, "rounded to fit" in shown, "…" in shown) == (True, True, False)
