"""How the source is read: in one snapshot, with no writes, no secret shown, and faults that name their place."""

from datetime import date, datetime, timedelta
from decimal import Decimal
from pathlib import Path
from zoneinfo import ZoneInfo

import pytest

from domain.tables import input_tables
from persistence.source import open_source
from plenish import InputError, PlenishError
from tests.support.servers import free_port
from tests.support.tables import TODAY, exported, lines
from workers.actions.linking.values import judged

PASSWORD = "s3c@r/e:t #%41"


def test_all_queries_see_one_snapshot(any_erp, tmp_path):
    if any_erp.url.startswith("sqlite"):
        any_erp.run("PRAGMA journal_mode = WAL")  # or else the reader would hold the writer up

    def count(source, table):
        with source.rows("a query", f"SELECT count(*) FROM {table}") as answer:
            return next(answer.chunks)[0][0]

    with open_source(any_erp.url, tmp_path, TODAY, 60) as source:
        assert count(source, "purchase") == 2
        any_erp.run("DELETE FROM purchase", "INSERT INTO bin VALUES ('LEG', 5)")  # a receipt, between two queries
        assert count(source, "bin") == 3


def test_no_query_can_write(any_erp, planner):
    attempts = [
        "DELETE FROM bin",
        "SELECT 'A' AS item; COMMIT; DELETE FROM bin; COMMIT",
        "WITH gone AS (DELETE FROM bin RETURNING part) SELECT part AS item FROM gone",
        "WITH one AS (SELECT 1) DELETE FROM bin",
    ]
    if not any_erp.url.startswith("sqlite"):
        body = "LANGUAGE SQL AS 'DELETE FROM bin; SELECT 1'"
        body = "BEGIN DELETE FROM bin; RETURN 1; END" if any_erp.url.startswith("mysql") else body
        any_erp.run(f"CREATE FUNCTION tidy() RETURNS INTEGER {body}")
        with pytest.raises(PlenishError, match=r"(?i)read.only transaction"):
            planner.sync(any_erp.link(items="SELECT tidy() AS item"))
    for query in attempts:
        with pytest.raises(PlenishError, match="items"):
            planner.sync(any_erp.link(items=query))
    assert any_erp.run("SELECT count(*) FROM bin") == [(3,)]


def test_a_query_may_hold_percent_signs_colons_comments_and_the_day(any_erp, planner):
    query = """-- parts with no cost too
        WITH wanted AS (SELECT * FROM part WHERE code LIKE '%' AND (stamp IS NULL OR stamp < :today))
        SELECT code AS ITEM, ' :a 5% b:c' AS description, stamp AS changed FROM wanted ORDER BY code -- all"""
    for ending in ("", "\n;"):
        planner.sync(any_erp.link(items=query + ending))
        assert planner.sync("erp.toml").tables[0].only_changes
    assert lines(planner, "items", "description") == [":a 5% b:c"] * 3


def test_queries_share_views(any_erp, planner):
    views = """views.sold = "SELECT * FROM sale WHERE sold < :today -- so far"
        views.large = "SELECT * FROM sold WHERE amount > 2;" """
    query = "SELECT part AS item, 'MAIN' AS location, sold AS date, amount AS quantity, stamp AS changed FROM large"

    planner.sync(any_erp.link(views, history=f"WITH own AS ({query}) SELECT * FROM own"))

    assert lines(planner, "history", "quantity") == ["3", "5"]
    assert [table.table for table in planner.sync("erp.toml").tables if table.only_changes] == ["history"]


def test_a_failing_query_is_named_with_the_databases_own_words(any_erp, planner):
    with pytest.raises(PlenishError, match=r"erp\.toml, the query for stock failed: .*amuont") as refusal:
        planner.sync(any_erp.link(stock="SELECT part AS item, amuont AS quantity FROM bin"))
    assert "\n" not in str(refusal.value)
    assert exported(planner, "items") == []


def test_a_query_that_never_ends_is_stopped(any_erp, planner):
    joined = ", ".join(f"sale s{number}" for number in range(18))  # 4 to the power of 18 rows
    endless = f"SELECT sum(s0.amount + s17.amount) AS item FROM {joined}"
    with pytest.raises(PlenishError, match=r"the query for items failed: .*timeout_seconds \(0.2\)"):
        planner.sync(any_erp.link("timeout_seconds = 0.2", items=endless))


def test_every_fault_is_listed_with_its_query_column_and_key(erp, planner):
    erp.run("UPDATE purchase SET received = 9 WHERE pos = 10", "UPDATE demand SET due = NULL WHERE num = 502")
    erp.run("INSERT INTO recipe VALUES ('007', 'LEG', 1)", "UPDATE sale SET stamp = 'noon' WHERE amount = 5")

    with pytest.raises(InputError) as refusal:
        planner.sync(
            erp.link(stock="SELECT part AS item, part AS item, 'MAIN' AS location, amount AS quantty FROM bin")
        )

    assert [str(fault).removeprefix("erp.toml, the query for ") for fault in refusal.value.faults] == [
        "bom, row 3, column parent: '007' repeats the parent, component, valid_from, line, bill of row 1. "
        "Give each line its own number in a column `line` (parent 007, component LEG, line 1)",
        "history, row 3, column changed: 'noon' is neither a time such as 2027-03-31 14:05 nor a whole number "
        "(item 007, location MAIN, date 2027-02-01)",
        "sales_orders, row 2, column due: is NULL or empty. Give it a value, or leave the row out (order 502, line 1)",
        "stock, column item: is given twice",
        "stock, column quantty: is not a column of stock. Did you mean 'quantity'?",
        "stock, column quantity: is lacking. Select it with AS quantity",
        "supply_orders, row 1, column quantity: '-1' must be at least 0 (order P1, line 10)",
    ]


def test_an_unknown_code_undoes_the_whole_sync_deletions_included(erp, planner):
    planner.sync(erp.link())
    erp.run("DELETE FROM recipe WHERE part = 'TOP'", "INSERT INTO demand VALUES (503, 'LEGG', 1, '2027-04-01')")

    with pytest.raises(InputError, match=r"sales_orders, row 3, column item: 'LEGG' is not in items.*\(order 503"):
        planner.sync("erp.toml")
    assert lines(planner, "bom", "component") == ["LEG", "TOP"]


@pytest.mark.parametrize(
    ("column", "value", "stored"),
    [
        ("items.item", 7.0, "7"),
        ("items.item", Decimal("1200"), "1200"),
        ("items.item", Decimal("12.50"), "12.5"),
        ("items.item", b"AB ", "AB"),
        ("items.item", "Cafe\u0301", "Café"),
        ("items.item", b"\xff", "is binary"),
        ("items.unit", "", "ea"),
        ("items.phantom", b"\x01", True),
        ("items.phantom", "N", False),
        ("items.phantom", 0, False),
        ("items.phantom", 2, "is neither true nor false"),
        ("stock.quantity", 0.1 + 0.2, 300_000),
        ("stock.quantity", 1e-17, 0),
        ("stock.quantity", float("nan"), "is not a number"),
        ("stock.quantity", "1,5", "is not a number"),
        ("skus.lead_time_days", timedelta(days=14), 14),
        ("skus.lead_time_days", Decimal("14.00"), 14),
        ("skus.lead_time_days", timedelta(hours=36), "is not a whole number"),
        ("history.date", datetime.fromisoformat("2027-03-31 23:30Z"), date(2027, 4, 1)),
        ("history.date", "2027-03-31 23:30:00.123456789", date(2027, 3, 31)),
        ("history.date", 20270331, date(2027, 3, 31)),
        ("history.date", "2027-03", date(2027, 3, 1)),
        ("history.date", 1801101012, "is not a date"),
        ("history.date", "0000-00-00", "is not a date"),
        ("history.date", "03/04/2027", "is not a date"),
    ],
)
def test_a_drivers_value_is_taken_literally_or_refused(column, value, stored):
    table, name = column.split(".")
    values, problems = judged(input_tables()[table].columns[name], [value], ZoneInfo("Europe/Berlin"))
    assert (problems[0].partition(".")[0] if problems else values.tolist()[0]) == stored


def test_a_password_comes_from_the_environment_and_is_never_shown_or_stored(new_erp, mariadb, cli, monkeypatch):
    erp = new_erp("mariadb").fill()
    mariadb.run(f"GRANT SELECT ON *.* TO reader@'127.0.0.1' IDENTIFIED BY '{PASSWORD}'")
    erp.url = erp.url.replace("root", "reader:${ERP_PASSWORD}")
    monkeypatch.setenv("PLENISH_SYNC", erp.link())

    outcomes = [cli("sync")]
    for password in (PASSWORD + "x", PASSWORD):
        monkeypatch.setenv("ERP_PASSWORD", password)
        outcomes += [cli("sync", "--json"), cli("run", "nightly", "--json")]

    assert [outcome.status for outcome in outcomes] == [1, 1, 0, 0, 0]
    assert "ERP_PASSWORD is not set" in outcomes[0].err
    assert "reader:***@127.0.0.1" in outcomes[1].err and "Access denied" in outcomes[1].err
    assert "s3c" not in str(outcomes)
    assert not any(
        b"s3c@r" in file.read_bytes() or b"s3c%40" in file.read_bytes() for file in Path().glob("plenish.db*")
    )


@pytest.mark.parametrize(
    ("url", "problem"),
    [
        ("postgresql://me:s3cret@127.0.0.1:{port}/erp", "cannot be read: connection failed"),
        ("postgresql://me@127.0.0.1:{port}/erp?password=s3cret", "cannot be read"),
        ("mariadb://me:s3cret@127.0.0.1:{port}/erp?colour=red", "cannot be read"),
        ("postgresql://me:x@s3cret@127.0.0.1:{port}/erp", "write @ as %40"),
        ("postgresql://me:s3cret@127.0.0.1:port/erp", "neither a file nor a URL"),
        ("host=127.0.0.1 password=s3cret", "neither a file nor a URL"),
        ("nosuchdb://me:s3cret@127.0.0.1:{port}/erp", "There is no driver"),
        ("missing.db", "is not a file"),
        ("erp.toml", "not a database"),
    ],
)
def test_a_source_that_cannot_be_opened_is_refused_without_its_password(cli, monkeypatch, url, problem):
    monkeypatch.setenv("ERP_URL", url.format(port=free_port()))
    Path("erp.toml").write_text('source.url = "${ERP_URL}"\ntables.items.query = "SELECT 1 AS item"')

    outcome = cli("sync", "erp.toml")

    assert outcome.status == 1 and problem in outcome.err and "s3cret" not in outcome.err
    assert not Path("missing.db").exists()


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ("[source", "is not TOML"),
        ("", "needs a [source]"),
        ('source.url = "postgresql://me:s3cret@127.0.0.1/erp"', "source.url holds a password"),
        ('source.url = "postgresql://127.0.0.1/erp?password=s3cret"', "source.url holds a password"),
        ('source = {url = "a.db", password = "s3cret"}', "source.password is not known here. The keys are url,"),
        ('tables.stok.query = "SELECT 1"', "no input table 'stok'. Did you mean 'stock'?"),
        ('tables.stock = "SELECT 1"', "tables.stock must be a section"),
        ('source.url = "a.db"\ntables.items = {query = "SELECT 1", absent = "remove"}', "never removes items"),
        ('push.erp = {url = "http://127.0.0.1", secret = "s3cret"}', "push.erp.secret must not stand in the file"),
        ('push.a = {url = "u", secret = "${S}", headers.X-Api-Key = "s3cret"}', "must not hold the value of X-Api-Key"),
        ("push.erp = {batch = 5}", "push.erp needs either a url or a folder"),
        ('push.erp = {folder = ".", columns.qty = "Menge"}', "push.erp.columns.qty is not a choice here"),
        ('push.erp = {folder = ".", fixed.item = "x"}', "push.erp has the header 'item' twice"),
        ('push.erp = {folder = ".", date_format = "DD.MM.YYYY"}', "must give the day, month and year"),
    ],
)
def test_a_wrong_file_is_refused_with_the_place(planner, text, problem):
    Path("erp.toml").write_text(text)
    with pytest.raises(PlenishError) as refusal:
        planner.sync("erp.toml")
    assert problem in str(refusal.value) and "s3cret" not in str(refusal.value)


def test_an_sqlite_source_is_found_beside_the_file(erp, planner):
    Path("my #1 link").mkdir()
    Path(erp.url.removeprefix("sqlite:///")).rename("my #1 link/erp.db")
    erp.url = "erp.db"

    planner.sync(Path(erp.link()).rename("my #1 link/erp.toml"))

    assert len(exported(planner, "items")) == 3
