import json
import random
from concurrent.futures import ThreadPoolExecutor
from datetime import date, timedelta

import pytest
from sqlalchemy import event as sql_event

from tests.support.companies import as_frames, random_company
from tests.support.events import assert_equals_a_full_run, event, random_event, stored_plan
from tests.support.servers import wait_until
from tests.support.tables import TODAY, exported, frames, lines
from workers.actions.events import post_events
from workers.planning.nightly import run_nightly
from workers.planning.publishing import Publication
from workers.planning.replanning import current_plan

CHAIN = frames(
    items="item TOP MID LOW OTHER",
    skus="item,lot_rule,lot_size TOP,, MID,fixed,100 LOW,, OTHER,,",
    bom="parent,component,quantity TOP,MID,1 MID,LOW,2",
    sales_orders="order,item,quantity,due S1,TOP,5,2027-03-10 S2,OTHER,5,2027-03-10",
)
ITEMS, PLACES = [f"I{number}" for number in range(8)] + ["A", "B", "C"], ["P", "Q", "R"]


def runs_since_the_first_plan(planner):
    runs = [run for run in exported(planner, "runs") if run["job"] != "import"][1:]
    return [(run["job"], json.loads(run["counts"])["skus"]) for run in runs]


def trading_company(seed):
    """A random company whose forecasts and policies are partly computed, and a few SKUs with no history yet."""
    (today, company), rng = random_company(seed), random.Random(seed)
    company["items"] += [{"item": item, "unit_cost": 5} for item in "ABC"]
    company["settings"] += [{"name": "order_cost", "value": 9}, {"name": "shard_skus", "value": [12, 999][seed % 2]}]
    company["settings"].insert(0, {"name": "advance_demand", "value": seed == 1})
    company["skus"] += [{"item": item, "location": "P", "lead_time_days": 9} for item in "ABC"]
    company["skus"] += [{"item": item, "location": "Q", "from_location": "P"} for item in "AB"]
    company["forecasts"].append({"item": "B", "location": "Q", "month": today.replace(day=1), "quantity": 70})
    months = {(today.replace(day=1) - timedelta(days)).replace(day=1) for days in range(1, 400, 20)}
    company["history"] += [
        {"item": item, "location": place, "date": month, "quantity": rng.randint(0, 90)}
        for item, place in ("AP", "AQ", "BP", ("I0", "R"), ("I7", "R"))
        for month in sorted(months)
    ]
    return today, company


def random_import(rng, today):
    item, place, quantity = rng.choice(ITEMS), rng.choice(PLACES), rng.randint(0, 90)
    line = f"{item},{place},{quantity},{today + timedelta(rng.randint(0, 50))}"
    table, text = rng.choice(
        [
            ("stock", f"item,location,quantity {item},{place},{quantity}"),
            ("sales_orders", f"order,item,location,quantity,due S{rng.randrange(45)},{line}"),
            ("supply_orders", f"order,kind,item,location,quantity,due O{rng.randrange(18)},production,{line}"),
            ("supply_orders", f"order,kind,item,location,quantity,due O{rng.randrange(18)},purchase,{line}"),
            ("skus", f"item,location,lead_time_days {item},{place},{quantity % 9}"),
            ("history", f"item,location,quantity,date {item},{place},{quantity},{today - timedelta(40)}"),
        ]
    )
    return frames(**{table: text}), table.endswith("orders") and rng.random() < 0.3


def random_edit(rng, today):
    item, place, number = rng.choice(ITEMS), rng.choice(PLACES), rng.randint(1, 60)
    parent, component = sorted(rng.sample(range(len(ITEMS)), 2))
    policy, day = rng.choice(["", "none", "mrp"]), today + timedelta(number)
    source = rng.choice(["buy,", "make,", ","] + ["transfer,P"] * 2 * (place != "P"))
    table, text = rng.choice(
        [
            ("skus", f"item,location,source,from_location {item},{place},{source}"),
            ("skus", f"item,location,lead_time_days,policy {item},{place},{number % 20},{policy}"),
            ("skus", f"item,location,forecast_method {item},{place},{rng.choice(['auto', 'none', 'top_down'])}"),
            ("items", f"item,unit_cost,phantom {item},{number},{number % 4 == 0}"),
            ("items", f"item,decimals {item},{number % 3}"),
            ("bom", f"parent,component,quantity {ITEMS[parent]},{ITEMS[component]},{number % 3 + 1}"),
            ("bom", f"parent,component,line,quantity,valid_to I0,{ITEMS[component]},0,1,{day}"),
            ("vendor_items", f"vendor,item,price,lead_time_days,multiple V,{item},{number},{number % 9},{number}"),
            ("forecasts", f"item,location,month,quantity {item},{place},{day:%Y-%m},{9 * number}"),
        ]
    )
    return frames(**{table: text})


@pytest.mark.parametrize("seed", range(2))
def test_net_change_equals_a_full_run_after_any_edits(new_planner, seed):
    (today, company), rng = trading_company(seed), random.Random(seed)
    planner = new_planner(today)
    planner.plan(as_frames(company), frames(vendors="vendor V"))
    for _ in range(8):
        for _ in range(rng.choice([1, 1, 2])):
            planner.load(random_edit(rng, today))
        planner.run("replan")
        assert_equals_a_full_run(planner)
    assert lines(planner, "runs", "job").count("replan") >= 3


def test_an_edit_plans_only_its_item_and_what_goes_into_it(planner):
    planner.plan(CHAIN)
    for edit in (
        frames(skus="item,source MID,buy"),
        frames(items="item,unit_cost OTHER,3"),
        frames(forecasts="item,month,quantity LOW,2027-04,10"),
        frames(bom="parent,component,quantity OTHER,LOW,1"),
        frames(skus="item,forecast_method OTHER,none"),
    ):
        planner.load(edit)
        planner.run("replan")
    assert runs_since_the_first_plan(planner) == [*(("replan", skus) for skus in (2, 1, 1, 2)), ("nightly", 4)]
    assert_equals_a_full_run(planner)


@pytest.mark.parametrize("seed", range(4))
def test_net_change_equals_a_full_run_after_any_events_imports_and_days(new_planner, seed, request):
    (today, company), rng = trading_company(seed), random.Random(seed)
    planner = new_planner(
        today, request.getfixturevalue("postgres").create_database("any_events") if seed == 0 else None
    )
    planner.plan(as_frames(company))
    for _ in range(7):
        for _ in range(rng.randint(1, 2)):
            events = [random_event(rng, today, ITEMS, PLACES) for _ in range(rng.choice([1, 2, 9]))]
            action = rng.choice(["post"] * 5 + ["store", "import", "import", "next day"])
            if action == "post":
                planner.post(events)
            elif action == "store":  # as with a broker, whose worker comes later
                post_events(planner._database, events, today)
            elif action == "import":
                tables, replace = random_import(rng, today)
                planner.load(tables, replace=replace)
            else:
                today += timedelta(rng.choice([1, 31]))
                planner = new_planner(today, planner._options.db)
        planner.run("replan")
        assert_equals_a_full_run(planner)
    assert "replan" in lines(planner, "runs", "job")


def test_the_batching_of_events_changes_nothing(new_planner):
    (today, company), rng = trading_company(7), random.Random(7)
    events = [random_event(rng, today, ITEMS, PLACES) for _ in range(60)]
    results = []
    for size in (1, 7, 60):
        planner = new_planner(today)
        planner.load(as_frames(company))
        for first in range(0, len(events), size):
            post_events(planner._database, events[first : first + size], today)
        planner.run("replan")
        facts = ("stock", "sales_orders", "supply_orders", "history", "deliveries")
        results.append(
            (stored_plan(planner), [exported(planner, t) for t in facts], lines(planner, "events", "status"))
        )
    assert results[0] == results[1] == results[2]


def test_net_change_stops_where_orders_come_out_the_same(planner):
    planner.plan(CHAIN)
    planner.post(event("demand", order="S1", quantity=6))  # MID's lot of 100 covers it
    planner.post(event("demand", order="S1", quantity=101))
    planner.post([event("receipt", item="LOW", quantity=1) for _ in range(30)])
    assert runs_since_the_first_plan(planner) == [("replan", 2), ("replan", 3), ("replan", 1)]
    assert lines(planner, "planned_orders", "quantity", item="LOW") == ["370"]


def test_an_import_of_orders_or_stock_marks_only_what_it_touches(planner):
    planner.plan(CHAIN)
    planner.load(frames(stock="item,quantity OTHER,2 TOP,0"))
    assert (planner.status().skus_waiting, planner.check().skipped != []) == (1, True)
    planner.run("replan")
    planner.load(frames(supply_orders="order,kind,item,quantity,due W1,production,MID,100,2027-03-10"))
    planner.run("replan")
    assert runs_since_the_first_plan(planner) == [("replan", 1), ("replan", 2)]
    assert_equals_a_full_run(planner)


def test_a_first_sale_changes_the_default_policy_without_a_full_run(planner):
    planner.plan(CHAIN)
    assert lines(planner, "policies", "order_level", item="OTHER") == [""]
    planner.post(event("shipment", item="OTHER", quantity=1))
    assert lines(planner, "policies", "order_level", item="OTHER") != [""]
    assert runs_since_the_first_plan(planner) == [("replan", 1)]
    assert_equals_a_full_run(planner)


def test_a_new_month_rolls_the_forecast_and_an_earlier_day_rolls_nothing(new_planner, database_url):
    new_planner(db=database_url).plan(CHAIN, frames(history="item,date,quantity OTHER,2027-02,30 OTHER,2027-03,90"))
    april = new_planner(date(2027, 4, 2), database_url)
    april.post(event("count", item="LOW", quantity=1))
    assert lines(april, "demand_plan", "month", item="OTHER")[0] == "2027-04"
    new_planner(db=database_url).post(event("count", item="LOW", quantity=2))
    assert april.status().is_current
    assert_equals_a_full_run(april)


def test_a_new_day_of_the_same_week_is_planned_from_the_stored_forecasts(new_planner, database_url):
    new_planner(db=database_url).plan(CHAIN, frames(history="item,date,quantity OTHER,2027-01,30 OTHER,2027-02,90"))
    later = new_planner(date(2027, 3, 7), database_url)
    later.post(event("count", item="LOW", quantity=1))
    run = later.status().runs[0]
    assert (run.job, run.today, "forecast" in run.timings) == ("mrp", date(2027, 3, 7), False)
    assert_equals_a_full_run(later)
    monday = new_planner(date(2027, 3, 8), database_url)
    monday.post(event("count", item="LOW", quantity=2))
    assert monday.status().runs[0].job == "nightly"


def test_postgres_takes_events_in_while_a_plan_is_stored_and_a_release_waits(new_planner, postgres, monkeypatch):
    planner = new_planner(db=postgres.create_database("side_by_side", template="migrated"))
    planner.plan(CHAIN)
    store, waiting = Publication.store, []

    def someone_waits_for_a_lock():
        with planner._database.read() as connection:
            return connection.exec_driver_sql("SELECT bool_or(NOT granted) FROM pg_locks").scalar()

    def store_and_let_others_in(publication, connection):
        store(publication, connection)
        monkeypatch.setattr(Publication, "store", store)
        waiting.append(others.submit(planner.release, dry_run=True))
        wait_until(someone_waits_for_a_lock, "the release to wait")
        more = [event("demand", order="S2", quantity=7)]
        assert others.submit(post_events, planner._database, more, TODAY).result(30).applied == 1

    with ThreadPoolExecutor(2) as others:
        monkeypatch.setattr(Publication, "store", store_and_let_others_in)
        planner.post(event("demand", order="S1", quantity=101))
        waiting[0].result(30)
    planner.run("replan")
    assert_equals_a_full_run(planner)


def test_a_writer_can_have_the_plan_brought_up_to_date_inside_its_transaction(any_planner):
    any_planner.plan(CHAIN)
    post_events(any_planner._database, [event("demand", order="S1", quantity=101)], TODAY)
    with current_plan(any_planner._database, TODAY) as connection:
        assert connection.exec_driver_sql("SELECT max(quantity) FROM planned_orders").scalar() == 400_000_000
    assert_equals_a_full_run(any_planner)


def test_the_statements_of_a_batch_do_not_grow_with_its_events(new_planner):
    def statements(size):
        planner, seen = new_planner(), []
        planner.plan(frames(stock="item,quantity " + " ".join(f"I{number},5" for number in range(size))))
        sql_event.listen(planner._database.engine, "before_cursor_execute", lambda *call: seen.append(call[2]))
        sales = [event("demand", order=n, item=f"I{n}", quantity=9, due="2027-03-10") for n in range(size)]
        assert planner.post(sales + [event("shipment", order=n, quantity=1) for n in range(size)]).applied == 2 * size
        return len(seen)

    assert statements(3) == statements(60)


def test_shards_give_the_same_plan_as_one_piece(new_planner):
    today, company = trading_company(2)
    sharded, whole = new_planner(today), new_planner(today)
    counts = sharded.plan(as_frames(company)).counts
    assert whole.plan(as_frames(company | {"settings": company["settings"][:-1]})).counts == counts
    assert stored_plan(sharded) == stored_plan(whole)


def test_shards_drop_the_plan_of_a_removed_item(any_planner):
    skus, settings = "item,safety_stock A,1 B,1 C,1 D,1", "name,value shard_skus,1"
    any_planner.plan(frames(skus=skus, settings=settings))
    any_planner.load(frames(items="item B C", skus="item,safety_stock B,1 C,1"), replace=True)
    any_planner.plan()
    assert lines(any_planner, "planned_orders", "item") == lines(any_planner, "policies", "item") == ["B", "C"]


@pytest.mark.parametrize(("job", "is_current"), [("forecast", False), ("replenish", True), ("mrp", True)])
def test_a_part_of_the_cycle_never_plans_from_outdated_forecasts(planner, job, is_current):
    planner.plan(CHAIN)
    planner.load(frames(history="item,date,quantity OTHER,2027-01,30 OTHER,2027-02,30"))
    planner.run(job)
    assert lines(planner, "demand_plan", "item") != []
    assert planner.status().is_current == is_current
    planner.run("replan")
    planner.run(job)
    assert_equals_a_full_run(planner)


def test_a_failed_cycle_is_recorded_and_the_next_change_makes_up_for_it(planner, monkeypatch):
    with monkeypatch.context() as broken, pytest.raises(ZeroDivisionError):
        broken.setattr("workers.planning.cycle.follow_plan", lambda *_: 1 / 0)
        planner.plan(CHAIN)
    assert (planner.status().runs[0].error, exported(planner, "planned_orders")) == ("division by zero", [])
    planner.post(event("count", item="LOW", quantity=1))
    assert_equals_a_full_run(planner)


def test_a_finite_plan_stays_finite_as_events_come(planner):
    shop = frames(resources="resource,hours_per_day SAW,8", routings="item,step,resource,run_hours TOP,1,SAW,1")
    planner.load(CHAIN, shop)
    run_nightly(planner._database, TODAY, finite=True)
    planner.post(event("demand", order="S1", quantity=40))
    assert planner.check().findings == []
    followed = stored_plan(planner)
    planner.run("nightly", full=True)
    assert stored_plan(planner) == followed
    run_nightly(planner._database, TODAY, finite=False)
    assert stored_plan(planner) != followed
