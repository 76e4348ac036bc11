"""Real worker and beat processes on one database and one Redis."""

import json
import os
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from celery import Celery

from plenish import Planner
from tests.support.servers import wait_until
from tests.support.tables import TODAY

ROOT = Path(__file__).parents[2]


class Cluster:
    def __init__(self, database, redis, folder, today=TODAY):
        self.folder, self.redis, self.processes = folder, redis, []
        self.planner = Planner(database, broker=redis.url, today=today)
        self.client = Celery(broker=redis.url, backend=redis.url, set_as_current=False)
        self.environment = os.environ | {
            "PLENISH_DB": database,
            "PLENISH_BROKER": redis.url,
            "PLENISH_TODAY": str(today),
            "PLENISH_TEST_TRAPS": str(folder),
            "PYTHONPATH": str(ROOT),
        }

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for process in self.processes:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()
        self.client.close()
        self.planner.close()

    def start(self, *command):
        """Runs `python -m` with the command, in a process group of its own."""
        with (self.folder / "log").open("a") as log:
            options = {"env": self.environment, "cwd": self.folder, "start_new_session": True}
            self.processes.append(subprocess.Popen([sys.executable, "-m", *command], stdout=log, stderr=log, **options))
        return self.processes[-1]

    def logged(self, message):
        entries = (json.loads(line) for line in (self.folder / "log").read_text().splitlines() if line.startswith("{"))
        return [entry for entry in entries if message in entry["message"]]

    def set_trap(self, moment, action=""):
        """With no signal named, the process waits at the trap until `let_go`."""
        for old in self.folder.glob(f"{moment}.*"):
            old.unlink()
        (self.folder / "draft").write_text(action)
        (self.folder / "draft").rename(self.folder / moment)

    def trapped(self, moment):
        """Waits for a process to spring the trap, and returns its id."""
        (sprung,) = wait_until(lambda: list(self.folder.glob(f"{moment}.*.sprung")), f"a worker to be {moment}")
        return int(sprung.suffixes[0][1:])

    def let_go(self, moment):
        os.kill(self.trapped(moment), signal.SIGCONT)
        next(self.folder.glob(f"{moment}.*.sprung")).unlink()
        wait_until((self.folder / f"{moment}.passed").exists, "the worker to go on")

    def settle(self, seconds=120):
        def is_idle():
            status = self.planner.status()
            return status.is_current and not status.waiting_jobs

        wait_until(is_idle, "the workers to catch up", seconds)
