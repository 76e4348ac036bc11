import sqlite3
import subprocess
import sys
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy.exc import DatabaseError

from domain.tables import input_tables
from persistence.database import Database
from persistence.models.base import all_tables
from persistence.schema import known_revisions
from plenish import Planner, PlenishError
from scripts import blank_database
from tests.support.tables import frames

ROOT = Path(__file__).parents[2]


def test_migrations_and_models_agree(database_url):
    database = Database(database_url)
    with database.read() as connection:
        assert compare_metadata(MigrationContext.configure(connection), all_tables()) == []
    database.close()


def test_a_new_sqlite_database_is_what_the_migrations_make_without_running_them(monkeypatch):
    expected = blank_database.migrated()
    monkeypatch.setattr("persistence.schema.upgrade", lambda _: pytest.fail("run `python -m scripts.blank_database`"))
    Planner("new.db").close()
    assert blank_database.statements_of(Path("new.db")) == expected


def test_migrations_form_one_line_in_the_order_of_their_file_names():
    scripts = ScriptDirectory(ROOT / "persistence" / "migrations")
    assert len(scripts.get_heads()) == 1
    assert [script.revision for script in scripts.walk_revisions()][::-1] == known_revisions()


def test_every_entity_has_a_model_with_its_columns():
    for name, table in input_tables().items():
        stored = set(all_tables().tables[name].columns.keys())
        assert set(table.columns) <= stored | ({"item", "location"} if "sku_id" in stored else set()), name


def test_alembic_upgrades_from_the_project_root(tmp_path, monkeypatch):
    monkeypatch.setenv("PLENISH_DB", str(tmp_path / "new.db"))
    subprocess.run([sys.executable, "-m", "alembic", "upgrade", "head"], cwd=ROOT, check=True)
    assert sqlite3.connect("new.db").execute("SELECT * FROM alembic_version").fetchall() == [(known_revisions()[-1],)]


@pytest.mark.parametrize("statement", ["UPDATE ledger SET quantity = 0", "DELETE FROM ledger"])
def test_the_ledger_is_append_only(any_planner, statement):
    any_planner.load(frames(stock="item,quantity A,1"))
    with pytest.raises(DatabaseError, match="append-only"), any_planner._database.write() as connection:
        connection.exec_driver_sql(statement)


@pytest.mark.parametrize(
    ("script", "words"),
    [
        ("CREATE TABLE alembic_version (version_num); INSERT INTO alembic_version VALUES ('9999')", "newer release"),
        ("CREATE TABLE invoices (number)", "not Plenish's"),
    ],
)
def test_a_database_that_is_not_ours_to_use_is_refused(script, words):
    sqlite3.connect("other.db").executescript(script).connection.close()
    with pytest.raises(PlenishError, match=words):
        Planner("other.db")
