"""What users stored with an earlier release opens whole."""

import csv
import gzip
import io
import json
import sqlite3
import subprocess
import tarfile
from collections import Counter, defaultdict
from contextlib import closing
from pathlib import Path

import psycopg
import pytest

from domain.tables import input_tables, result_tables
from persistence.schema import known_revisions
from scripts.sample_database import FOLDER, TODAY
from tests.support.events import statuses
from tests.support.servers import installed, run_sql
from tests.support.tables import exported, frames, lines

SHIPPED_BEFORE = {"id": "shipped", "type": "shipment", "order": "S1", "quantity": 4}


def rows_of(connection, table, columns):
    names = ", ".join(f'"{name}"' for name in columns)
    return Counter(connection.execute(f'SELECT {names} FROM "{table}"'))


def test_the_current_format_has_its_dump():
    assert (FOLDER / f"{known_revisions()[-1]}.sql").exists(), "run `python -m scripts.sample_database`"


@pytest.mark.parametrize("dump", sorted(FOLDER.glob("*.sql")), ids=lambda path: path.stem)
def test_a_stored_database_upgrades_whole_and_goes_on_working(dump, cli, new_planner):
    with closing(sqlite3.connect("plenish.db")) as connection:
        connection.executescript(dump.read_text(encoding="utf-8"))
        tables = connection.execute("SELECT name FROM sqlite_master WHERE type = 'table' AND name != 'alembic_version'")
        columns = {name: [c[1] for c in connection.execute(f'PRAGMA table_info("{name}")')] for (name,) in list(tables)}
        stored = {table: rows_of(connection, table, names) for table, names in columns.items()}

    assert cli("db", "upgrade").status == 0

    with closing(sqlite3.connect("plenish.db")) as connection:
        assert {table: rows_of(connection, table, names) for table, names in columns.items()} == stored
    planner = new_planner(TODAY, "plenish.db")
    filled = {name for name in input_tables() | result_tables() if exported(planner, name)}
    assert {"items", "bom", "history", "ledger", "events", "planned_orders", "demand_plan", "proposals"} <= filled
    assert lines(planner, "sales_orders", "quantity", order="S1") == ["5"]

    planner.post({"id": "after", "type": "shipment", "order": "S1", "quantity": 2})
    planner.plan()
    assert lines(planner, "stock", "quantity", item="HELMET", location="NORTH") == ["9"]
    assert planner.check().findings == []


@pytest.mark.parametrize("kind", ["sqlite", "postgresql"])
@pytest.mark.parametrize("release", sorted(FOLDER.glob("*/")), ids=lambda path: path.name)
def test_the_databases_of_a_release_upgrade_whole_with_their_scenarios(release, kind, request, cli, new_planner):
    if kind == "sqlite":
        with tarfile.open(release / "sqlite.tar.xz") as files:
            files.extractall(db := Path("company").absolute(), filter="data")
        db = str(db / "plenish.db")
    else:
        db = request.getfixturevalue("postgres").create_database()
        subprocess.run(
            [installed("pg_restore"), "--no-owner", f"--dbname={db}", release / "postgresql.dump"], check=True
        )
    stored = every_row(db)
    assert len({place for place, _ in stored}) == 3

    assert "plenish db upgrade" in cli("status", "--db", db).err or release.name == known_revisions()[-1]
    assert cli("db", "upgrade", "--db", db).status == 0
    live = new_planner(TODAY, db)
    with live.scenario("slower") as slower, live.scenario("slowest") as slowest:
        assert every_row(db, like=stored) == stored
        released = json.loads(gzip.decompress((release / "exports.json.gz").read_bytes()))[kind]
        for name, planner in {"": live, "slower": slower, "slowest": slowest}.items():
            for table, text in released[name].items():
                then = csv.DictReader(io.StringIO(text))
                assert [{c: row[c] for c in then.fieldnames} for row in exported(planner, table)] == list(then), table
            events = [SHIPPED_BEFORE, {"id": "after", "type": "shipment", "order": "S1", "quantity": 2}]
            assert statuses(planner.post(events)) == ["duplicate", "applied"]
            planner.plan(frames(stock="item,location,quantity NEW,NORTH,1"))
            assert lines(planner, "sales_orders", "quantity", order="S1") == ["3"]
            assert (planner.check().findings, planner.check().skipped) == ([], [])
    assert live.compare_scenario("slowest", base="slower").skus["item"].tolist() != []


def every_row(db, like=None):
    """By file or schema and table, its columns and rows. With `like`, only the tables and columns that it has."""
    if "://" in db:
        columns = """SELECT table_schema, table_name, column_name FROM information_schema.columns
            WHERE table_schema NOT IN ('pg_catalog', 'information_schema') ORDER BY ordinal_position"""
        found = run_sql(db, columns)
    else:
        columns = "SELECT t.name, c.name FROM sqlite_master t, pragma_table_info(t.name) c WHERE t.type = 'table'"
        found = [(file, *row) for file in Path(db).parent.rglob("*.db") for row in run_sql(file, columns)]
    names = defaultdict(list)
    for place, table, column in found:
        names[place, table].append(column)
    wanted = {key: like[key][0] for key in like} if like else names
    stored = {}
    for place in {place for place, _ in wanted}:
        with closing(
            psycopg.connect(db, options=f"-csearch_path={place}") if "://" in db else sqlite3.connect(place)
        ) as c:
            for table in {table for at, table in wanted if at == place} - {"alembic_version"}:
                stored[place, table] = wanted[place, table], rows_of(c, table, wanted[place, table])
    return stored
