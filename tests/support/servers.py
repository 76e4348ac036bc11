"""Private PostgreSQL and Redis servers on free loopback ports, from the installed binaries."""

import os
import shutil
import signal
import socket
import sqlite3
import subprocess
import tempfile
import time
import uuid
from contextlib import closing, suppress
from pathlib import Path

import psycopg
import pytest
import redis


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_until(condition, what, seconds=120):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.05)
    return result


def run_sql(url, *statements):
    """Each in a transaction of its own, on a PostgreSQL URL or an SQLite file. Returns the rows of the last."""
    is_file = "://" not in str(url)
    with closing(
        sqlite3.connect(url, isolation_level=None) if is_file else psycopg.connect(url, autocommit=True)
    ) as db:
        cursor = [db.execute(statement) for statement in statements][-1]
        return cursor.fetchall() if cursor.description else None


def children_of(process):
    return [int(stat.parent.name) for stat in Path("/proc").glob("[0-9]*/stat") if _status(stat)[1] == str(process)]


def is_running(process):
    return _status(Path(f"/proc/{process}/stat"))[0] not in "XZ"


def _status(stat):
    """The state of a process, and the id of its parent."""
    try:
        return stat.read_text().rpartition(")")[2].split()[:2]
    except OSError:
        return ["X", None]


def installed(program, *folders):
    """The program's path. Without it the test is skipped, except in CI, where it fails."""
    path = shutil.which(program) or shutil.which(program, path=os.pathsep.join(map(str, folders)))
    if not path:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{program} is not installed")
    return path


class Server:
    stop_signal = signal.SIGTERM

    def __init__(self):
        self.port = free_port()
        self.folder = Path(tempfile.mkdtemp(prefix="plenish-test-"))
        self.process = None
        self.user = None

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()
        shutil.rmtree(self.folder)

    def start(self):
        with (self.folder / "log").open("a") as log:
            self.process = subprocess.Popen(self.command(), user=self.user, cwd=self.folder, stdout=log, stderr=log)
        wait_until(lambda: self.process.poll() is not None or self.answers(), "the server to start")
        assert self.process.poll() is None, (self.folder / "log").read_text()

    def kill(self):
        """As a power cut would, with all its processes at once."""
        self.process.send_signal(signal.SIGSTOP)  # so that it starts no more
        children = children_of(self.process.pid)
        for process in (*children, self.process.pid):
            with suppress(ProcessLookupError):
                os.kill(process, signal.SIGKILL)
        self.process.wait()
        wait_until(lambda: not any(map(is_running, children)), "its processes to end")

    def stop(self):
        if self.process.poll() is None:
            self.process.send_signal(self.stop_signal)
            self.process.wait()


class PostgresServer(Server):
    stop_signal = signal.SIGINT

    def __init__(self, durable=False):
        self.options = [] if durable else ["-F"]
        folders = sorted(Path("/usr/lib/postgresql").glob("*/bin"), reverse=True)
        initdb, self.program = installed("initdb", *folders), installed("postgres", *folders)
        super().__init__()
        if os.geteuid() == 0:  # PostgreSQL refuses to run as root
            self.user = "postgres"
            shutil.chown(self.folder, self.user)
        options = ["-D", "data", "-U", "plenish", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync"]
        subprocess.run([initdb, *options], user=self.user, cwd=self.folder, check=True, capture_output=True)

    def command(self):
        return [self.program, "-D", "data", "-h", "127.0.0.1", "-p", str(self.port), "-k", "", *self.options]

    def url(self, database):
        return f"postgresql://plenish@127.0.0.1:{self.port}/{database}"

    def answers(self):
        try:
            psycopg.connect(self.url("postgres")).close()
        except psycopg.OperationalError:
            return False
        return True

    def create_database(self, name=None, template="template0", options=""):
        name = name or f"test_{uuid.uuid4().hex}"
        run_sql(self.url("postgres"), f"CREATE DATABASE {name} TEMPLATE {template} {options}")
        return self.url(name)


class PgBouncer(Server):
    """In transaction mode, and handing out its connections in turn, so that no session outlives a transaction."""

    def __init__(self, postgres):
        self.program = installed("pgbouncer", "/usr/sbin")
        super().__init__()
        self.user, self.behind = postgres.user, postgres.port
        (self.folder / "pgbouncer.ini").write_text(
            f"[databases]\n* = host=127.0.0.1 port={postgres.port} user=plenish\n"
            f"[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {self.port}\nunix_socket_dir =\n"
            "auth_type = any\npool_mode = transaction\nserver_round_robin = 1\nmin_pool_size = 3\n"
        )
        if self.user:
            shutil.chown(self.folder, self.user)

    def command(self):
        return [self.program, "pgbouncer.ini"]

    def through(self, url):
        return url.replace(f":{self.behind}/", f":{self.port}/")

    def answers(self):
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0


class RedisServer(Server):
    def __init__(self):
        self.program = installed("redis-server")
        super().__init__()
        self.url = f"redis://127.0.0.1:{self.port}/0"

    def command(self):
        return [self.program, "--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]

    def answers(self):
        try:
            with redis.Redis.from_url(self.url) as client:
                return client.ping()
        except redis.ConnectionError:
            return False
