"""Events flow across nightly runs while workers, beat, Redis and PostgreSQL are killed at seeded random moments.

Opt-in: `PLENISH_TEST_SOAK=200000 pytest -s tests/events/test_soak.py`. It kills only processes that it started.
"""

import os
import random
import signal
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from datetime import timedelta

import numpy as np
import pandas as pd
import psycopg
import pytest
from celery import Celery

from benchmarks.companies import TODAY, factory, network
from persistence.database import DatabaseUnavailable
from tests.support.cluster import Cluster
from tests.support.events import assert_equals_a_full_run, stored_plan
from tests.support.servers import PostgresServer, RedisServer, children_of, run_sql, wait_until
from tests.support.tables import exported, frames, lines
from workers.actions.events import post_events

EVENTS = int(os.environ.get("PLENISH_TEST_SOAK") or 0)
SEED = int(os.environ.get("PLENISH_TEST_SEED") or 1)
BATCH, BATCHES_A_NIGHT, LONGEST_SECONDS = 500, 60, 2400
SECONDS_BETWEEN_FAULTS, SECONDS_DOWN = (4, 20), (0, 3)

pytestmark = pytest.mark.skipif(not EVENTS, reason="set PLENISH_TEST_SOAK to a number of events")


def company():
    """A factory, a hub with branches, and an item whose planned order shows the last batch that is in the plan."""
    own = frames(
        items="item PROBE",
        skus="item,location,lead_time_days,policy PROBE,PLANT,1,mrp",
        settings="name,value shard_skus,400 timezone,UTC nightly_at,00:00 transfer_at,off",
    )
    parts = [factory(300), network(1000), own]
    return {name: pd.concat([p[name].astype(str) for p in parts if name in p]) for part in parts for name in part}


def batches(tables, rng):
    """Every type of event, with some that come before their order, are overtaken, or are wrong."""
    skus = tables["skus"].query("item != 'PROBE'")[["item", "location"]].to_dict("records")
    made = [{"item": item, "location": "PLANT"} for item in sorted(set(tables["bom"]["parent"]))]
    sales, supplies = ["S0"], ["P0"]

    def one(number):
        sku, quantity, due = rng.choice(skus), rng.randint(1, 40), str(TODAY + timedelta(rng.randint(0, 90)))
        sale, supply = rng.choice(sales[-300:]), rng.choice(supplies[-300:])
        match rng.randrange(100):
            case draw if draw < 10:
                sales.append(f"S{len(sales)}")
                return {"type": "demand", "order": sales[-1], **sku, "quantity": 2 * quantity, "due": due}
            case draw if draw < 17:
                supplies.append(f"P{len(supplies)}")
                source = {"kind": "production", **rng.choice(made)} if draw < 12 else {"kind": "purchase", **sku}
                return {"type": "supply", "order": supplies[-1], **source, "quantity": 2 * quantity, "due": due}
            case draw if draw < 21:
                at = f"{TODAY}T{rng.randrange(24):02}:00:00Z"
                return {"type": "demand", "order": sale, "quantity": rng.choice([0, quantity]), "at": at}
            case draw if draw < 46:
                return {"type": "shipment", "order": sale if draw > 21 else f"S{len(sales) + 99}", "quantity": quantity}
            case draw if draw < 63:
                return {"type": "receipt", "order": supply, "quantity": quantity}
            case draw if draw < 65:
                return {"type": "start", "order": supply}
            case 65:
                return {"type": "count", "item": "NO-SUCH", "location": "PLANT", "quantity": 1}
        if number % 10_000 < 3:  # a sale in a closed month plans the whole company
            return {"type": "shipment", **sku, "quantity": 1, "at": f"{TODAY - timedelta(40)}T08:00:00Z"}
        return {
            "type": rng.choice(["shipment", "receipt", "return", "count", "adjustment"]),
            **sku,
            "quantity": quantity,
        }

    probe = {
        "type": "demand",
        "order": "PROBE",
        "item": "PROBE",
        "location": "PLANT",
        "due": str(TODAY + timedelta(30)),
    }
    for first in range(0, EVENTS, BATCH):
        events = [*map(one, range(first, first + BATCH - 1)), {**probe, "quantity": first // BATCH + 1}]
        yield [{"id": f"e{number}", **fields} for number, fields in enumerate(events, first)]


class Soak:
    def __init__(self, cluster, postgres):
        self.cluster, self.postgres, self.over = cluster, postgres, threading.Event()
        self.deadline = time.monotonic() + LONGEST_SECONDS
        self.services = {name: cluster.start("plenish", name.split()[0]) for name in ("worker 1", "worker 2", "beat")}
        self.faults, self.sendings = Counter(), Counter()
        self.sent_at, self.acknowledged_at, self.planned_at = [], [], []

    def send_once(self, events, by_celery):
        """True if it was acknowledged."""
        assert time.monotonic() < self.deadline, "the soak has run out of time"
        self.sendings["all"] += len(events)
        if not by_celery:
            with suppress(DatabaseUnavailable):
                return bool(self.cluster.planner.post(events))
            return False
        with Celery(broker=self.cluster.redis.url, backend=self.cluster.redis.url, set_as_current=False) as client:
            with suppress(Exception):  # whatever goes wrong, a sender sends again
                return bool(client.send_task("plenish.post_events", [events], retry=False).get(15))
            return False

    def send(self, stream):
        rng = random.Random(SEED)
        for number, events in enumerate(stream):
            self.sent_at.append(time.monotonic())
            while not self.send_once(events, by_celery=rng.random() < 0.5):
                time.sleep(0.5)
            self.acknowledged_at.append(time.monotonic())
            while number % BATCHES_A_NIGHT == BATCHES_A_NIGHT // 2 and not self.ask_for_nightly():
                time.sleep(0.5)
            time.sleep(0.2)

    def ask_for_nightly(self):
        with suppress(DatabaseUnavailable):
            return self.cluster.planner.run("nightly")
        return False

    def resend(self, stream):
        """A second sender repeats old batches, and races the first for the one that is under way."""
        rng = random.Random(SEED + 1)
        while not self.over.wait(2):
            number = rng.choice([len(self.sent_at) - 1, rng.randrange(len(self.sent_at))])
            self.send_once(stream[number], by_celery=rng.random() < 0.5)

    def injure(self):
        rng = random.Random(SEED + 2)
        while not self.over.wait(rng.uniform(*SECONDS_BETWEEN_FAULTS)):
            victim = rng.choice(["pool process", "pool process", "worker", "worker", "beat", "Redis", "PostgreSQL"])
            name, pause, which = f"worker {rng.randint(1, 2)}", rng.uniform(*SECONDS_DOWN), rng.random()
            if server := {"Redis": self.cluster.redis, "PostgreSQL": self.postgres}.get(victim):
                server.kill()
                time.sleep(pause)
                server.start()
            elif victim != "pool process":
                service = self.services["beat" if victim == "beat" else name]
                with suppress(ProcessLookupError):
                    os.killpg(service.pid, signal.SIGKILL)
                service.wait()
                time.sleep(pause)
            elif pool := children_of(self.services[name].pid):
                with suppress(ProcessLookupError):
                    os.kill(pool[int(which * len(pool))], signal.SIGKILL)
            else:
                continue
            self.faults[victim] += 1
            self.restart_services()

    def restart_services(self):
        """As systemd would. One that starts while the database is down says so and ends."""
        for name, process in self.services.items():
            if process.poll() is not None:
                self.services[name] = self.cluster.start("plenish", name.split()[0])

    def watch_plan(self, url, last):
        query = "SELECT sum(quantity) / 1000000 FROM planned_orders JOIN skus ON id = sku_id WHERE item = 'PROBE'"
        while len(self.planned_at) < last and time.monotonic() < self.deadline:
            with suppress(psycopg.OperationalError), psycopg.connect(url, autocommit=True) as connection:
                while len(self.planned_at) < last and time.monotonic() < self.deadline:
                    planned = int(connection.execute(query).fetchone()[0] or 0)
                    self.planned_at += [time.monotonic()] * (planned - len(self.planned_at))
                    time.sleep(0.25)
            time.sleep(0.25)


def books(planner):
    """Everything that events leave behind, apart from the times at which they came."""
    tables = {name: exported(planner, name) for name in ("stock", "sales_orders", "supply_orders", "history")}
    return tables | {
        "ledger": lines(planner, "ledger", "item,location,date,kind,quantity,reference"),
        "events": lines(planner, "events", "id,status"),
    }


def test_nothing_is_lost_or_doubled(tmp_path, new_planner):
    tables = company()
    stream = list(batches(tables, random.Random(SEED)))
    with PostgresServer(durable=True) as postgres, RedisServer() as redis:
        url = postgres.create_database()
        with Cluster(url, redis, tmp_path, TODAY) as cluster, ThreadPoolExecutor(3) as pool:
            cluster.planner.plan(tables)
            soak = Soak(cluster, postgres)
            try:
                wait_until(lambda: cluster.logged("job done"), "the scheduled nightly run", 300)
                watching = pool.submit(soak.watch_plan, url, len(stream))
                others = [pool.submit(soak.injure), pool.submit(soak.resend, stream)]
                soak.send(stream)
                soak.over.set()
                [other.result() for other in others]
                wait_until(lambda: soak.restart_services() or watching.done(), "the last batch to be planned", 600)
            finally:
                soak.over.set()
                soak.deadline = 0
            cluster.settle(600)
            report(soak, url)

            calm = new_planner(TODAY)
            calm.load(tables)
            for events in stream:
                post_events(calm._database, events, TODAY)
            calm.plan()
            kept = books(cluster.planner)
            assert len(kept["events"]) == sum(map(len, stream))
            assert [name for name, rows in books(calm).items() if kept[name] != rows] == []
            planned = stored_plan(cluster.planner)
            assert [name for name, rows in stored_plan(calm).items() if planned[name] != rows] == []
            assert_equals_a_full_run(cluster.planner)
            assert soak.faults


def report(soak, url):
    planned = np.array(soak.planned_at)
    print(f"\n{EVENTS:,} events in {planned[-1] - soak.sent_at[0]:.0f} s, sent {soak.sendings['all']:,} times in all")
    print(f"{soak.faults.total()} faults: {dict(soak.faults)}")
    print("Events:", run_sql(url, "SELECT status, count(*) FROM events GROUP BY 1 ORDER BY 1"))
    print("Runs:", run_sql(url, "SELECT job, status, count(*), max(seconds) FROM runs GROUP BY 1, 2 ORDER BY 1, 2"))
    print("Requests:", run_sql(url, "SELECT job, status, count(*) FROM job_requests GROUP BY 1, 2 ORDER BY 1, 2"))
    for name, waits in {
        "first sending to acknowledgement": np.subtract(soak.acknowledged_at, soak.sent_at),
        "acknowledgement to plan": planned - soak.acknowledged_at,
        "first sending to plan": planned - soak.sent_at,
    }.items():
        print(f"From {name}: median {np.median(waits):.1f} s, longest {waits.max():.1f} s")
