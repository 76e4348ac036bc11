import gc
import os
import shutil
import uuid
from pathlib import Path

import pytest
from sqlalchemy import create_engine
from sqlalchemy.util import LRUCache

from persistence.database import Database
from plenish import Planner
from plenish.demo import build_demo
from tests.support.servers import PostgresServer, RedisServer
from tests.support.tables import TODAY, run_command


def pytest_collection_modifyitems(items):
    """The longest test starts first, so that the other process has the rest to do meanwhile."""
    items.sort(key=lambda item: item.path.parent.name != "year")


def pytest_collection_finish():
    """The loaded libraries are millions of objects, which the garbage collector would walk again and again."""
    gc.freeze()
    gc.set_threshold(50_000, 20, 100)


@pytest.fixture(autouse=True)
def _own_environment(monkeypatch, tmp_path):
    for name in [name for name in os.environ if name.startswith("PLENISH_") and not name.startswith("PLENISH_TEST_")]:
        monkeypatch.delenv(name)
    monkeypatch.chdir(tmp_path)


@pytest.fixture(autouse=True, scope="session")
def _statements_compiled_once():
    """SQLAlchemy compiles each statement again for every new database, because its cache is by dialect object."""
    first, compiled, new_engine = create_engine("sqlite://"), LRUCache(5000), Database._new_engine
    first.connect().close()

    def sharing(database):
        engine = new_engine(database)
        if database.is_sqlite:
            engine.dialect = first.dialect
            engine.update_execution_options(compiled_cache=compiled)
        return engine

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Database, "_new_engine", sharing)
        yield


@pytest.fixture(scope="session")
def postgres():
    with PostgresServer() as server:
        Planner(server.create_database("migrated")).close()
        yield server


@pytest.fixture(scope="session")
def redis():
    with RedisServer() as server:
        yield server


@pytest.fixture(scope="session")
def migrated_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("migrated") / "plenish.db"
    Planner(path).close()
    return path


@pytest.fixture
def new_planner(migrated_file, tmp_path):
    """Makes planners, each on its own empty SQLite database unless given another."""
    made = []

    def make(today=TODAY, db=None):
        made.append(Planner(db or shutil.copy(migrated_file, tmp_path / f"{uuid.uuid4().hex}.db"), today=today))
        return made[-1]

    yield make
    for planner in made:
        planner.close()


@pytest.fixture
def planner(new_planner):
    return new_planner()


@pytest.fixture(params=["sqlite", "postgresql"])
def database_url(request, migrated_file, tmp_path):
    """An empty database of each kind in turn."""
    if request.param == "sqlite":
        return str(shutil.copy(migrated_file, tmp_path / "either.db"))
    return request.getfixturevalue("postgres").create_database(f"test_{uuid.uuid4().hex}", template="migrated")


@pytest.fixture
def any_planner(new_planner, database_url):
    """A planner on each kind of database in turn."""
    return new_planner(db=database_url)


@pytest.fixture(scope="session")
def demo_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("demo") / "plenish.db"
    with Planner(path, today=TODAY) as planner:
        build_demo(planner)
    return path


@pytest.fixture
def demo(demo_file, new_planner, tmp_path):
    """The planned demo company, in the plenish.db that `cli` uses too."""
    return new_planner(db=shutil.copy(demo_file, tmp_path / "plenish.db"))


@pytest.fixture
def cli(capsys, monkeypatch):
    """Runs a command in this process, in the test's folder."""
    return lambda *arguments, stdin="", today=TODAY: run_command(capsys, monkeypatch, arguments, stdin, today)


@pytest.fixture(scope="session")
def public_data():
    """The folder of public data sets named by PLENISH_TEST_DATA."""
    folder = os.environ.get("PLENISH_TEST_DATA")
    if not folder:
        pytest.skip("set PLENISH_TEST_DATA to the folder of public data sets")
    return Path(__file__).parents[1] / folder
