"""Plenish works alike on a server however it is set up, or refuses it in a sentence."""

import logging
import sqlite3
import tracemalloc
import uuid
from concurrent.futures import ThreadPoolExecutor

import pytest

from persistence.database import Database, DatabaseUnavailable
from persistence.schema import known_revisions
from plenish import Planner, PlenishError
from tests.support.events import assert_equals_a_full_run, event, statuses, stored_plan
from tests.support.servers import PgBouncer, run_sql, wait_until
from tests.support.tables import frames, lines
from workers.actions.events import apply_events

COMPANY = frames(
    stock="item,quantity A,1000",
    sales_orders="order,item,quantity,due S1,A,1000,2027-03-10",
    history="item,date,quantity " + " ".join(f"A,2026-{month:02},{31.7 * month}" for month in range(1, 13)),
    skus="item,lead_time_days,fill_rate A,5,0.9512345678901234",
)
ACCENTED = [{"id": f"Müller-€-{number}", "type": "receipt", "item": "A", "quantity": 1} for number in range(120)]


def name_of(url):
    return url.rpartition("/")[2]


def new_role(url):
    """The URL for a new role that may only log in, and its name."""
    run_sql(url, f"CREATE ROLE {(role := f'role_{uuid.uuid4().hex}')} LOGIN")
    return url.replace("plenish@", f"{role}@"), role


def ship_at_once(planners, each):
    def ship(planner):
        for _ in range(each):
            with planner._database.write() as connection:
                apply_events(connection, [event("shipment", order="S1", quantity=1)], planner.today)

    with ThreadPoolExecutor() as pool:
        list(pool.map(ship, planners))
    left = [str(1000 - each * len(planners))]
    assert (lines(planners[0], "stock", "quantity"), lines(planners[0], "sales_orders", "quantity")) == (left, left)


@pytest.fixture
def url(postgres):
    return postgres.create_database(template="migrated")


@pytest.fixture(scope="module")
def pgbouncer(postgres):
    with PgBouncer(postgres) as pooler:
        yield pooler


def test_a_role_with_a_schema_of_its_own_takes_the_same_lock_and_the_same_tables(url, new_planner):
    other, role = new_role(url)
    run_sql(
        url, f"GRANT plenish TO {role}", f"CREATE SCHEMA AUTHORIZATION {role}", f"CREATE TABLE {role}.stock (x int)"
    )
    planners = [new_planner(db=url), new_planner(db=other)]
    planners[0].load(COMPANY)
    ship_at_once(planners, 15)


def test_a_role_that_cannot_see_the_company_is_warned_as_it_begins_another(url, new_planner, caplog):
    run_sql(url, "CREATE SCHEMA other")
    new_planner(db=f"{url}?options=-csearch_path=other").load(COMPANY)
    assert "has one in the schema public already" in caplog.text
    assert run_sql(url, "SELECT (SELECT count(*) FROM other.stock), count(*) FROM public.stock") == [(1, 0)]


def test_the_defaults_of_the_server_change_nothing(url, new_planner, planner):
    defaults = {
        "default_transaction_isolation": "serializable",
        "client_encoding": "WIN1252",
        "DateStyle": "German",
        "extra_float_digits": "-10",
        "synchronous_commit": "off",
        "statement_timeout": "1min",
        "lock_timeout": "1",
        "idle_in_transaction_session_timeout": "1min",
    }
    run_sql(url, "; ".join(f"ALTER DATABASE {name_of(url)} SET {name} = '{to}'" for name, to in defaults.items()))
    odd = new_planner(db=url)
    for each in (odd, planner):
        each.plan(COMPANY)
    assert stored_plan(odd) == stored_plan(planner)
    assert lines(odd, "skus", "fill_rate") == lines(planner, "skus", "fill_rate")
    ship_at_once([odd, odd], 10)
    assert (odd.post(ACCENTED).applied, odd.post(ACCENTED).duplicates) == (120, 120)
    with odd._database.read() as connection:
        names = ("synchronous_commit", "statement_timeout", "idle_in_transaction_session_timeout")
        assert [connection.exec_driver_sql(f"SHOW {name}").scalar() for name in names] == ["on", "0", "0"]


@pytest.mark.parametrize("encoding", ["WIN1252", "SQL_ASCII"])
def test_a_new_database_must_hold_every_character(postgres, encoding):
    with pytest.raises(PlenishError, match=f"has the encoding {encoding}.*createdb --encoding UTF8"):
        Planner(postgres.create_database(options=f"ENCODING {encoding}"))


def test_a_database_that_an_earlier_release_made_in_another_encoding_goes_on_working(
    postgres, new_planner, monkeypatch
):
    url = postgres.create_database(options="ENCODING WIN1252")
    with monkeypatch.context() as patch:
        patch.setattr("persistence.schema.usable_revision", lambda _: None)
        new_planner(db=url)
    planner = new_planner(db=url)
    planner.load(COMPANY)
    assert (planner.post(ACCENTED).applied, planner.post(ACCENTED).duplicates) == (120, 120)
    assert lines(planner, "events", "id")[0] == "Müller-€-0"
    with pytest.raises(PlenishError, match=r"cannot store this text.*UTF8"):
        planner.load(frames(items="item 螺丝"))


def test_everything_works_through_pgbouncer(postgres, pgbouncer, new_planner):
    url = postgres.create_database()
    planner = new_planner(db=pgbouncer.through(url))
    assert run_sql(url, "SELECT * FROM public.alembic_version") == [(known_revisions()[-1],)]
    planner.plan(COMPANY)
    ship_at_once([planner, new_planner(db=url)], 10)
    planner.create_scenario("more")
    with planner.scenario("more") as scenario:
        assert scenario.post(ACCENTED).applied == 120
        assert lines(scenario, "stock", "quantity") == ["1100"]
    assert statuses(planner.post(event("receipt", item="A", quantity=1))) == ["applied"]
    assert lines(planner, "stock", "quantity") == ["981"]
    assert_equals_a_full_run(planner)


def test_a_writer_stalled_inside_copy_is_named_and_then_ended(url, new_planner, monkeypatch, caplog):
    planner, stalling = new_planner(db=url), Database(url)
    planner.load(COMPANY)
    monkeypatch.setattr("persistence.stalled_writers._LOOK_SECONDS", 0.05)
    with ThreadPoolExecutor(1) as pool, pytest.raises(DatabaseUnavailable), stalling.write() as connection:
        driver = connection.connection.driver_connection
        with driver.cursor().copy("COPY settings FROM STDIN"), caplog.at_level(logging.WARNING):
            posting = pool.submit(planner.post, event("receipt", item="A", quantity=1))
            wait_until(lambda: f"another writer: PostgreSQL process {driver.info.backend_pid}" in caplog.text, "word")
            assert not posting.done()
            monkeypatch.setattr("persistence.postgres.SILENT_WRITER_SECONDS", 0.2)
            wait_until(lambda: "had stalled" in caplog.text, "its end")
            monkeypatch.setattr("persistence.postgres.SILENT_WRITER_SECONDS", 600)
            posting.exception(60)
    stalling.close()
    assert lines(planner, "stock", "quantity") == ["1001"]


def test_a_wait_for_a_writer_that_cannot_be_ended_has_an_end(url, new_planner, monkeypatch):
    planner = new_planner(db=url)
    with planner._database.write():
        monkeypatch.setattr("persistence.postgres.SILENT_WRITER_SECONDS", 0.1)
        with pytest.raises(DatabaseUnavailable, match="Another writer has held it for too long"):
            planner.post(event("receipt", item="A", quantity=1))


def test_no_right_to_create_tables(postgres, cli):
    outcome = cli("status", "--db", new_role(postgres.create_database())[0])
    assert (outcome.status, "permission denied for schema public. Use the role" in outcome.err) == (1, True)


def test_no_right_to_read_them(url, cli):
    outcome = cli("status", "--db", new_role(url)[0])
    assert (outcome.status, "permission denied for table" in outcome.err) == (1, True)


def test_a_read_only_database_can_be_read_and_says_why_it_cannot_be_written(url, new_planner):
    new_planner(db=url).load(COMPANY)
    run_sql(url, f"ALTER DATABASE {name_of(url)} SET default_transaction_read_only = on")
    planner = new_planner(db=url)
    assert lines(planner, "stock", "quantity") == ["1000"]
    with pytest.raises(PlenishError, match="It is read-only"):
        planner.post(event("receipt", item="A", quantity=1))


@pytest.mark.parametrize(
    ("option", "words"),
    [("colour=red", "invalid connection option"), ("options=-csearch_path=no", "none of the schemas")],
)
def test_a_wrong_option_of_the_connection(url, cli, option, words):
    outcome = cli("status", "--db", f"{url}?{option}")
    assert (outcome.status, words in outcome.err) == (1, True)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["status", "--db", "sqlite://host/x"], "names no host"),
        (["status", "--db", "sqlite+other:///x"], "not on sqlite+other"),
        (["status", "--db", "sqlite:///x?timeout=soon"], "cannot be used"),
        (["status", "--db", "~nobody-of-this-name/x.db"], "neither a file path nor a URL"),
        (["status", "--broker", "redis://127.0.0.1:port/0"], "its port is not a number"),
        (["status", "--broker", "redis://127.0.0.1:99999/0"], "its port is not a number"),
        (["status", "--broker", "redis://[::1/0"], "its host cannot be read"),
        (["status", "--broker", "redis://127.0.0.1:1/plans"], "not the number of a database"),
        (["run", "post_events", "events=" + "[" * 100_000], "not JSON"),
    ],
)
def test_a_wrong_address_or_argument_gets_a_sentence(cli, arguments, words):
    outcome = cli(*arguments)
    assert outcome.status in (1, 2)
    assert words in outcome.err


def test_a_wrong_option_of_the_broker_loses_nothing(redis, caplog):
    with Planner(broker=f"{redis.url}?socket_timeout=soon&colour=red") as planner:
        planner.load(COMPANY)
        assert planner.post(event("receipt", item="A", quantity=1)).applied == 1
        assert (planner.status().broker, "cannot be reached" in caplog.text) == ("down", True)


def test_an_old_sqlite_is_refused_before_a_file_is_made(monkeypatch, tmp_path):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 34, 1))
    with pytest.raises(PlenishError, match=r"needs 3\.35 or later"):
        Planner("new.db")
    assert list(tmp_path.iterdir()) == []


def test_sku_ids_are_spent_only_on_new_skus(any_planner, database_url):
    def skus(count):
        return frames(skus="item,lead_time_days " + " ".join(f"I{number},3" for number in range(count)))

    for count in (150, 150, 20, 160):
        any_planner.load(skus(count))
    any_planner.load(skus(400), dry_run=True)
    any_planner.load(skus(161), replace=True)
    any_planner.load(frames(items="item NEW OTHER", stock="item,quantity OTHER,1"))
    any_planner.post(event("receipt", item="NEW", quantity=1))
    assert run_sql(database_url, "SELECT count(*), max(id) FROM skus") == [(163, 163)]


def test_ids_that_an_earlier_release_used_up_cost_nothing(planner):
    planner.plan(COMPANY | frames(settings="name,value shard_skus,1"))
    run_sql(planner._database.name, "INSERT INTO skus (id, item, location) VALUES (100000000, 'GONE', 'MAIN')")
    tracemalloc.start()
    try:
        planner.plan(frames(stock="item,quantity B,1"))
        planner.post(event("shipment", item="B", quantity=3))
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 100_000_000  # less than a byte for each id
    assert_equals_a_full_run(planner)
