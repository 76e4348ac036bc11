"""Whatever goes wrong around a command, the user gets a sentence and the database stays as it was."""

import os
import signal
import socket
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from plenish import PlenishError
from tests.support.tables import exported, frames, write_files

ROOT = str(Path(__file__).parents[2])
MANY = ["item,quantity", *(f"ITEM-{number:040},{number}" for number in range(4000))]

KILLED_BEFORE_COMMIT = """
import os, signal, sys
from plenish import Planner

steps = []
def progress(step):
    steps.append(step)
    if steps[-2:] == ["import", "check"]:  # every row is written, and nothing is committed
        os.kill(os.getpid(), signal.SIGKILL)
Planner(sys.argv[1], progress=progress).load(sys.argv[2], replace=True)
"""


def python(*arguments, **options):
    return subprocess.run([sys.executable, *arguments], env={**os.environ, "PYTHONPATH": ROOT}, check=False, **options)


def contents(planner):
    return [exported(planner, table) for table in ("items", "stock", "ledger", "runs")]


def test_an_import_killed_halfway_changes_nothing(any_planner, database_url):
    any_planner.load(frames(stock="item,quantity A,5"))
    before = contents(any_planner)
    killed = python("-c", KILLED_BEFORE_COMMIT, database_url, write_files("in", stock=MANY))
    assert killed.returncode == -signal.SIGKILL
    assert contents(any_planner) == before


def test_a_full_disk_changes_nothing(planner):
    planner.load(frames(stock="item,quantity A,5"))
    before = contents(planner)
    with planner._database.connect() as connection:  # SQLite then fails as it does when the disk is full
        connection.exec_driver_sql("PRAGMA max_page_count = 1")
    with pytest.raises(PlenishError, match="disk is full"):
        planner.load(write_files("in", stock=MANY))
    assert contents(planner) == before


@pytest.mark.parametrize("out", ["stock.csv", "stock.xlsx"])
def test_a_failed_export_leaves_the_earlier_file(planner, out):
    resource = pytest.importorskip("resource")
    planner.load(write_files("in", stock=MANY))
    Path("out").mkdir()
    Path("out", out).write_text("earlier")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, limits[1]))
    try:
        with pytest.raises(PlenishError, match="cannot be written"):
            planner.export("stock", Path("out", out))
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert [(file.name, file.read_text()) for file in Path("out").iterdir()] == [(out, "earlier")]


@pytest.mark.usefixtures("empty_database")
def test_a_locked_database(cli, monkeypatch):
    monkeypatch.setattr("persistence.database._BUSY_SECONDS", 0.05)
    cli("export", "items")
    with closing(sqlite3.connect("plenish.db")) as other:
        other.execute("BEGIN IMMEDIATE")
        outcome = cli("import", write_files("in", items="item A"))
    assert (outcome.status, "locked" in outcome.err) == (1, True)


def test_a_newer_database_and_a_file_that_is_none(cli):
    with closing(sqlite3.connect("plenish.db")) as newer:
        newer.executescript("CREATE TABLE alembic_version (version_num); INSERT INTO alembic_version VALUES ('9999')")
    assert "newer release" in cli("quality").err
    Path("notes.db").write_text("Not a database. " * 100)
    assert "not a database" in cli("quality", "--db", "notes.db").err


def test_an_unreachable_server(cli):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        outcome = cli("quality", "--db", f"postgresql://me:secret@127.0.0.1:{closed.getsockname()[1]}/plans")
    assert (outcome.status, "cannot be used" in outcome.err, "secret" in outcome.err) == (1, True, False)


@pytest.mark.usefixtures("empty_database")
def test_ctrl_c_ends_quietly_and_changes_nothing(cli, monkeypatch):
    monkeypatch.setattr("workers.actions.importing.job.broken_rules", lambda *_: signal.raise_signal(signal.SIGINT))
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job starts with it ignored
    try:
        assert cli("import", write_files("in", items="item A")).status == 130
    finally:
        signal.signal(signal.SIGINT, inherited)
    assert cli("export", "items").out.count("\n") == 1


def test_a_closed_pipe_ends_quietly():
    reading, writing = os.pipe()
    os.close(reading)
    with os.fdopen(writing) as pipe:
        outcome = python("-m", "plenish", "--help", stdout=pipe, stderr=subprocess.PIPE)
    assert (outcome.returncode, outcome.stderr) == (1, b"")
