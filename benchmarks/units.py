"""The unit in which times are stated, because machines differ and drift: the bare insert, measured in the same run."""

import os
import sqlite3
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

_ROWS = 2_500_000


@dataclass(frozen=True)
class Spent:
    seconds: float
    cpu_seconds: float | None = None
    peak_bytes: float | None = None
    units: float | None = None


def bare_insert() -> Spent:
    """Python's sqlite3 putting 2,500,000 ready rows of four integers into a new table, with one commit."""
    rows = [(number // 50, number % 50, number % 1000, number % 365) for number in range(_ROWS)]
    with tempfile.TemporaryDirectory() as folder, closing(sqlite3.connect(Path(folder, "bare.db"))) as database:
        database.execute("PRAGMA journal_mode=WAL")
        database.execute(
            "CREATE TABLE t (a INTEGER, b INTEGER, c INTEGER, d INTEGER, PRIMARY KEY (a, b)) WITHOUT ROWID"
        )
        start, cpu_start = time.perf_counter(), time.process_time()
        database.executemany("INSERT INTO t VALUES (?, ?, ?, ?)", rows)
        database.commit()
        return Spent(time.perf_counter() - start, time.process_time() - cpu_start)


def run_plenish(*arguments: object, **environment: str) -> Spent:
    """One command as a whole process, from start to exit."""
    stopwatch = [sys.executable, "-I", "-S", str(Path(__file__).with_name("stopwatch.py"))]
    command = [*stopwatch, sys.executable, "-m", "plenish", *map(str, arguments)]
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("PLENISH_")}
    return Spent(*map(float, subprocess.check_output(command, env=inherited | environment).split()))


def timed(work: Callable[[], object]) -> Spent:
    """A call in this process."""
    start, cpu_start = time.perf_counter(), time.process_time()
    work()
    return Spent(time.perf_counter() - start, time.process_time() - cpu_start)


def median(runs: list[Spent]) -> Spent:
    return sorted(runs, key=lambda spent: spent.units or spent.seconds)[len(runs) // 2]
