"""What a sync makes of the source's rows, night after night."""

import json
import random
from pathlib import Path

import pytest

from plenish import InputError, PlenishError
from tests.support.sources import QUERIES
from tests.support.tables import exported, frames, lines


def changes(report):
    """By table, what was added, changed and removed."""
    return {t.table: (t.added, t.changed, t.removed) for t in report.tables if t.added or t.changed or t.removed}


def of(report, table):
    return next(each for each in report.tables if each.table == table)


def test_every_kind_of_source_gives_the_same_tables(any_erp, planner):
    report = planner.sync(any_erp.link())

    assert lines(planner, "items", "item,description,unit_cost") == ["007,Café table,12.5", "LEG,Leg,0.1", "TOP,,"]
    assert lines(planner, "bom", "parent,component,quantity") == ["007,LEG,4", "007,TOP,0.3"]
    assert lines(planner, "stock", "item,quantity") == ["LEG,12.5", "TOP,3"]  # two bins: 10 + 2.5
    assert lines(planner, "history", "date,quantity")[-2:] == ["2027-02-01,5", "2027-02-26,2"]
    assert lines(planner, "sales_orders", "order,line,quantity,due") == ["501,1,6,2027-03-01", "502,1,2,2027-03-22"]
    assert lines(planner, "supply_orders", "order,line,quantity") == ["P1,10,5"]  # line 20 has all come
    assert report.created == {"locations": 1}


def test_codes_that_differ_only_in_padding_are_one(erp, planner):
    erp.run("INSERT INTO bin VALUES ('LEG  ', 1)")

    planner.sync(erp.link())

    assert lines(planner, "stock", "item,quantity") == ["LEG,13.5", "TOP,3"]


def test_a_sync_repeated_changes_nothing_and_leaves_the_plan_current(erp, any_planner):
    any_planner.sync(erp.link())
    any_planner.plan()
    ledger = exported(any_planner, "ledger")

    assert changes(any_planner.sync("erp.toml")) == changes(any_planner.sync("erp.toml", full=True)) == {}
    assert any_planner.status().is_current
    assert exported(any_planner, "ledger") == ledger


def test_what_the_source_deleted_or_closed_goes_and_the_plan_follows(erp, any_planner):
    any_planner.sync(erp.link())
    any_planner.plan()
    erp.run(
        "DELETE FROM demand WHERE num = 501",
        "UPDATE purchase SET received = amount",
        "DELETE FROM bin WHERE part = 'TOP'",
        "DELETE FROM recipe WHERE part = 'TOP'",
        "DELETE FROM part WHERE code = 'TOP'",
        "DELETE FROM sale WHERE amount = 5",
    )

    report = any_planner.sync("erp.toml")

    gone = dict.fromkeys(("sales_orders", "stock", "bom", "skus", "history"), (0, 0, 1))
    assert changes(report) == gone | {"supply_orders": (0, 1, 0)}
    assert report.notes == ["items: these are not in the source, and are kept: TOP"]
    assert lines(any_planner, "sales_orders", "order") == ["502"]
    assert exported(any_planner, "supply_orders") == []
    assert lines(any_planner, "stock", "item,quantity") == ["LEG,12.5", "TOP,0"]
    assert lines(any_planner, "bom", "component") == ["LEG"]
    assert lines(any_planner, "skus", "item,safety_stock") == ["007,4", "TOP,"]
    assert lines(any_planner, "history", "quantity") == ["3", "1", "2"]
    any_planner.run("replan")
    assert lines(any_planner, "planned_orders", "item", item="TOP") == []
    assert any_planner.check().findings == []


def test_a_change_of_stock_and_orders_needs_only_net_change(erp, planner):
    planner.sync(erp.link())
    planner.plan()
    erp.run("UPDATE demand SET amount = 60 WHERE num = 502", "DELETE FROM purchase", "DELETE FROM bin WHERE amount = 3")

    planner.sync("erp.toml")

    assert not planner.status().needs_full_run
    planner.run("replan")
    followed = exported(planner, "planned_orders")
    planner.plan(full=True)
    assert followed == exported(planner, "planned_orders")


def test_rows_are_deleted_by_keys_of_every_kind(erp, any_planner):
    offers = "SELECT 'V' AS vendor, 'LEG' AS item, 0 AS from_quantity, 2 AS price"
    days = "SELECT NULL AS location, '2027-05-01' AS date"
    more = {
        "vendor_items": f"{offers} UNION SELECT 'V', 'LEG', 100.5, 1",
        "holidays": f"{days} UNION SELECT NULL, 20270502",
    }
    any_planner.sync(erp.link(vendors="SELECT 'V' AS vendor", **more))

    any_planner.sync(erp.link(vendor_items=offers, holidays=days))

    assert lines(any_planner, "vendor_items", "from_quantity,price") == ["0,2"]
    assert lines(any_planner, "holidays", "location,date") == [",2027-05-01"]


def test_the_source_owns_the_columns_it_gives_and_the_planner_the_rest(erp, planner):
    planner.sync(erp.link())
    planner.load(frames(skus="item,safety_stock,lot_rule,lot_size 007,99,fixed,20 LEG,,fixed,50", bom=SCRAP))
    erp.run("UPDATE recipe SET amount = 3 WHERE part = 'LEG'", "DELETE FROM recipe WHERE part = 'TOP'")

    planner.sync("erp.toml")

    assert lines(planner, "skus", "item,safety_stock,lot_size") == ["007,4,20", "LEG,,50", "TOP,2,"]
    assert lines(planner, "bom", "component,quantity,scrap") == ["LEG,3,0.1"]


SCRAP = "parent,component,quantity,scrap 007,LEG,4,0.1"


def test_a_table_that_has_another_source_too_keeps_what_this_one_does_not_list(erp, planner):
    planner.sync(erp.link(sales_orders={"absent": "keep"}))
    planner.load(frames(sales_orders="order,item,quantity,due WEB1,007,1,2027-03-05"))

    assert changes(planner.sync("erp.toml")) == {}
    assert changes(planner.sync(erp.link())) == {"sales_orders": (0, 0, 1)}


def test_history_from_before_the_sources_first_day_is_kept(erp, planner):
    planner.load(frames(history="item,date,quantity 007,2026-06-01,9 007,2027-01-20,9"))

    planner.sync(erp.link())
    erp.run("DELETE FROM sale WHERE sold < '2027-01-10'")  # the source archives its oldest day
    planner.sync("erp.toml", full=True)

    assert lines(planner, "history", "quantity") == ["9", "3", "1", "5", "2"]


def test_a_line_that_opens_again_does_not_inherit_from_the_closed_one(erp, planner):
    planner.sync(erp.link())
    planner.post({"id": "1", "type": "start", "order": "P1", "line": "10"})
    erp.run("UPDATE purchase SET received = amount")
    planner.sync("erp.toml")
    erp.run("UPDATE purchase SET received = 0 WHERE pos = 10")

    planner.sync("erp.toml")

    assert lines(planner, "supply_orders", "quantity,started") == ["8,false"]


def test_only_changes_are_fetched_where_a_column_tells_them(any_erp, planner):
    planner.sync(any_erp.link())
    any_erp.run(
        "INSERT INTO sale VALUES ('007', '2027-02-27', 7, '2027-02-27 09:00:00')",
        "UPDATE sale SET amount = 4, stamp = '2027-02-25 23:00:00' WHERE amount = 1",  # it committed late
    )

    history = of(planner.sync("erp.toml"), "history")

    assert (history.only_changes, history.rows, history.fetched, history.added, history.changed) == (True, 5, 3, 1, 1)
    assert lines(planner, "history", "quantity") == ["3", "4", "5", "2", "7"]
    assert of(planner.sync("erp.toml"), "history").fetched == 2  # the last two days, once more
    assert of(planner.sync("erp.toml", full=True), "history").fetched == 5


@pytest.mark.parametrize(
    ("statement", "quantities"),
    [
        ("DELETE FROM sale WHERE amount = 1", ["3", "5", "2"]),
        ("UPDATE sale SET amount = 8 WHERE amount = 1", ["3", "8", "5", "2"]),
        ("INSERT INTO sale VALUES ('007', '2027-01-12', 6, '2027-01-12')", ["3", "1", "6", "5", "2"]),
        ("INSERT INTO sale VALUES ('007', '2027-01-11', 6, '2027-02-28')", ["3", "7", "5", "2"]),
    ],
    ids=["deleted", "not stamped", "backdated", "a second row for one day"],
)
def test_a_change_that_the_stamps_do_not_show_has_the_whole_table_read(erp, planner, statement, quantities):
    planner.sync(erp.link())
    erp.run(statement)

    assert not of(planner.sync("erp.toml"), "history").only_changes
    assert lines(planner, "history", "quantity") == quantities


def test_a_query_that_tells_changes_but_is_not_grouped_is_pointed_out(erp, planner):
    erp.run("INSERT INTO sale VALUES ('007', '2027-01-11', 6, '2027-01-11')")

    assert "history: gives several rows for one key. Group it by item," in planner.sync(erp.link()).notes[0]


def test_after_any_stamped_changes_a_sync_gives_what_a_first_sync_would(erp, new_planner):
    chance, planner = random.Random(7), new_planner()
    erp.run("CREATE TABLE line (id INTEGER PRIMARY KEY, part TEXT, day DATE, amount INTEGER, stamp INTEGER)")
    erp.run("INSERT INTO line VALUES (0, 'LEG', '2027-01-01', 100, 0)")
    common = "part AS item, 'MAIN' AS location, sum(amount) AS quantity, max(stamp) AS changed"
    queries = {
        "history": f"SELECT {common}, day AS date FROM line GROUP BY part, day",
        "stock": f"SELECT {common} FROM line GROUP BY part",
        "sales_orders": f"""SELECT {common}, id AS "order", day AS due FROM line GROUP BY id""",
    }
    link, fetched_in_part = erp.link(**queries), 0
    for stamp in range(1, 13):
        for number in chance.sample(range(1, 8), 2):
            row = (
                number,
                chance.choice(["007", "TOP"]),
                f"2027-01-0{chance.randint(2, 4)}",
                chance.randint(0, 2),
                stamp,
            )
            erp.run(chance.choice([f"DELETE FROM line WHERE id = {number}", *[f"REPLACE INTO line VALUES {row}"] * 3]))
        fetched_in_part += sum(table.only_changes for table in planner.sync(link).tables)
        (afresh := new_planner()).sync(link)
        for table in queries:
            held = [[row for row in exported(each, table) if row["quantity"] != "0"] for each in (planner, afresh)]
            assert held[0] == held[1], (stamp, table)
    assert fetched_in_part


def test_a_stamp_may_be_empty_or_in_the_future_and_a_new_query_starts_afresh(erp, planner):
    items = "SELECT code AS item, name AS description, stamp AS changed FROM part"
    erp.run("UPDATE part SET stamp = '2099-01-01' WHERE code = 'TOP'")
    planner.sync(erp.link(items=items))
    erp.run("UPDATE part SET name = 'A', stamp = '2027-03-01' WHERE code = '007'")
    erp.run("UPDATE part SET name = 'B' WHERE code = 'LEG'")

    assert of(planner.sync("erp.toml"), "items").only_changes
    assert lines(planner, "items", "description") == ["A", "B", ""]
    assert not of(planner.sync(erp.link(items=items.replace("name", "code"))), "items").only_changes


def test_a_rising_number_tells_changes_too(any_erp, planner):
    planner.sync(any_erp.link(sales_orders=QUERIES["sales_orders"].replace("due", "due, num AS changed")))
    any_erp.run("INSERT INTO demand VALUES (503, '007', 1, '2027-04-01')")

    orders = of(planner.sync("erp.toml"), "sales_orders")

    assert (orders.only_changes, orders.fetched, orders.added) == (True, 2, 1)


def test_a_source_that_suddenly_lost_most_rows_is_refused_until_the_loss_is_accepted(erp, cli):
    erp.run(*(f"INSERT INTO demand VALUES ({600 + n}, '007', 1, '2027-04-01')" for n in range(20)))
    assert cli("sync", erp.link()).status == 0
    erp.run("DELETE FROM demand WHERE num > 607", "UPDATE bin SET amount = 0", "UPDATE part SET name = 'New'")

    refused = cli("sync", "erp.toml")

    assert refused.status == 1
    assert "the query for sales_orders: gives 10 rows where there were 22" in refused.err
    assert "the query for stock: gives 0 rows where there were 2" in refused.err
    assert "New" not in cli("export", "items").out
    assert json.loads(cli("status", "--json").out)["runs"][0]["status"] == "failed"
    assert cli("sync", "erp.toml", "--accept-loss").status == cli("sync", "erp.toml").status == 0
    assert len(cli("export", "sales_orders").out.splitlines()) == 1 + 10


@pytest.mark.parametrize(
    "statements",
    [
        ["DELETE FROM demand", "INSERT INTO sale VALUES ('007', '2027-02-28', 25, '2027-02-28')"],
        ["UPDATE demand SET amount = 0"],
    ],
    ids=["now in the history", "listed as closed"],
)
def test_an_order_book_that_was_shipped_in_one_wave_is_not_lost(erp, planner, statements):
    erp.run(*(f"INSERT INTO demand VALUES ({600 + n}, '007', 1, '2027-04-01')" for n in range(20)))
    planner.sync(erp.link())
    erp.run(*statements)

    planner.sync("erp.toml")

    assert exported(planner, "sales_orders") == []


def test_a_first_sync_from_the_wrong_database_is_refused_unless_the_table_may_lose_that_much(erp, planner):
    orders = " ".join(f"S{n},X,1,2027-03-05" for n in range(12))
    planner.load(frames(stock="item,quantity X,1", sales_orders=f"order,item,quantity,due {orders}"))

    with pytest.raises(InputError, match="gives 2 rows where there were 12"):
        planner.sync(erp.link())
    assert changes(planner.sync(erp.link(sales_orders={"most_lost": 0.9})))["sales_orders"] == (2, 0, 12)


def test_a_dry_run_says_what_would_change_and_stores_nothing(erp, cli):
    outcome = cli("sync", erp.link(), "--dry-run", "--json")

    assert {table["table"]: table["added"] for table in json.loads(outcome.out)["tables"]}["history"] == 4
    assert cli("export", "items", "--json").out.strip() == "[]"
    assert json.loads(cli("status", "--json").out)["runs"] == []


def test_a_sync_that_another_overtook_does_not_bring_back_older_rows(erp, planner, new_planner):
    def overtake(step):
        if step == "read":
            new_planner(db=planner._database.name).sync("erp.toml")

    planner._progress = overtake
    with pytest.raises(PlenishError, match=r"Another sync of erp\.toml ended"):
        planner.sync(erp.link())


def test_the_demo_does_not_take_a_synced_database_for_its_own(erp, demo, cli):
    demo.sync(erp.link(**dict.fromkeys(QUERIES.keys() - {"items"})))

    assert cli("demo").status == 1


def test_the_nightly_job_syncs_first_and_still_plans_if_the_source_is_down(erp, planner, monkeypatch):
    planner.sync(erp.link())
    monkeypatch.setenv("PLENISH_SYNC", "erp.toml")
    erp.run("INSERT INTO demand VALUES (503, '007', 1000, '2027-04-01')")

    assert "nightly" in planner.run("sweep").result["due"]
    assert max(map(float, lines(planner, "planned_orders", "quantity", item="007"))) >= 1000

    erp.run("ALTER TABLE demand RENAME TO moved")
    warning = planner.run("nightly").result["warnings"][0]
    assert warning.startswith("The sync failed, so this plan rests on older facts.") and "demand" in warning
    assert [job.job for job in planner.status().failed_jobs] == ["sync"] and planner.status().is_current

    erp.run("ALTER TABLE moved RENAME TO demand")
    planner.sync()
    assert planner.status().failed_jobs == []


def test_the_job_reads_only_the_operators_file_and_never_into_a_scenario(erp, planner, monkeypatch):
    planner.sync(erp.link())
    with pytest.raises(PlenishError, match="Set PLENISH_SYNC"):
        planner.run("sync")
    with pytest.raises(PlenishError, match="file is not a known field"):
        planner.run("sync", file="erp.toml")

    monkeypatch.setenv("PLENISH_SYNC", str(Path("erp.toml").absolute()))
    planner.create_scenario("what if")
    with planner.scenario("what if") as scenario:
        scenario.load(frames(stock="item,quantity LEG,500"))
        scenario.run("nightly")
        assert lines(scenario, "stock", "quantity", item="LEG") == ["500"]
