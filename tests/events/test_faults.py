"""Real PostgreSQL, Redis, workers and beats. Each test ends with every event applied once and the plan exact."""

import os
import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from datetime import UTC, datetime, timedelta

import psycopg
import pytest
from redis import Redis

from persistence.database import DatabaseUnavailable
from persistence.work.job_requests import add_request
from tests.support.cluster import Cluster
from tests.support.events import assert_equals_a_full_run, event
from tests.support.servers import RedisServer, wait_until
from tests.support.tables import TODAY, exported, frames, lines

COMPANY = frames(
    settings="name,value lease_seconds,2 sweep_seconds,1 shard_skus,2 transfer_at,off nightly_at,00:00 timezone,UTC",
    skus="item,lead_time_days TOP,2 MID,3 LOW,5 A,1 B,1 C,1 D,1",
    bom="parent,component,quantity TOP,MID,2 MID,LOW,3",
    sales_orders="order,item,quantity,due S1,TOP,90000,2027-04-10 S2,A,5,2027-03-10 S3,D,5,2027-03-10",
)


@pytest.fixture(scope="module")
def running(postgres, tmp_path_factory):
    database = postgres.create_database("faults", template="migrated")
    with RedisServer() as redis, Cluster(database, redis, tmp_path_factory.mktemp("cluster")) as cluster:
        cluster.planner.plan(COMPANY)
        cluster.start("celery", "-A", "tests.support.trapped_worker", "worker", "-c4", "-lINFO", "--without-mingle")
        cluster.start("plenish", "beat")
        cluster.start("celery", "-A", "plenish", "beat", "-lINFO")
        wait_until(lambda: len(cluster.logged("beat: Starting")) == 2 and cluster.logged("job done"), "the cluster")
        yield cluster


@pytest.fixture
def cluster(running):
    """Afterwards, each receipt made with `cluster.receipt()` must be in the ledger exactly once."""
    made = []

    def receipt():
        made.append(event("receipt", item="TOP", quantity=1))
        return made[-1]

    running.receipt = receipt
    running.settle()
    yield running
    running.settle()
    booked = lines(running.planner, "ledger", "reference")
    assert [booked.count(f"event {receipt['id']}") for receipt in made] == [1] * len(made)
    assert lines(running.planner, "planned_orders", "quantity", item="LOW") == [str(6 * (90000 - len(booked)))]
    assert_equals_a_full_run(running.planner)


def send(cluster, *events):
    return cluster.client.send_task("plenish.post_events", [events])


def test_two_beats_start_one_nightly_run(cluster, postgres):
    with psycopg.connect(postgres.url("faults")) as connection:
        scheduled = connection.execute("SELECT key, status, attempts FROM job_requests WHERE key LIKE 'nightly %'")
        assert scheduled.fetchall() == [(f"nightly {TODAY}", "done", 1)]
    assert [entry["key"] for entry in cluster.logged("job done")].count(f"nightly {TODAY}") == 1


def test_ticks_expire_so_that_they_cannot_pile_up_ahead_of_events(cluster):
    with Redis.from_url(cluster.redis.url, socket_timeout=60) as client, client.monitor() as monitor:
        sent = (entry["command"] for entry in monitor.listen() if entry["command"].startswith("LPUSH"))
        assert '"expires": "2' in next(message for message in sent if "plenish.sweep" in message)


def test_one_event_sent_twice_at_once(cluster):
    receipt = cluster.receipt()
    cluster.set_trap("before the events commit")
    first = send(cluster, receipt)
    cluster.trapped("before the events commit")
    second = send(cluster, receipt)
    with psycopg.connect(cluster.environment["PLENISH_DB"], autocommit=True) as connection:
        wait_until(lambda: connection.execute("SELECT FROM pg_locks WHERE NOT granted").rowcount, "the second to wait")
    cluster.let_go("before the events commit")
    assert (first.get(60)["applied"], second.get(60)["duplicates"]) == (1, 1)


@pytest.mark.parametrize(
    "moment",
    ["before the events commit", "after the events commit", "before the plan commits", "after the plan commits"],
)
def test_a_worker_killed(cluster, moment):
    cluster.set_trap(moment, "SIGKILL")
    answer = send(cluster, cluster.receipt())
    cluster.trapped(moment)
    assert answer.get(60)["duplicates"] == (moment == "after the events commit")


def test_an_event_that_arrives_while_its_sku_is_planned_stays_marked(cluster):
    cluster.set_trap("while planning")
    cluster.planner.post(cluster.receipt())
    cluster.trapped("while planning")
    cluster.planner.post(cluster.receipt())
    cluster.let_go("while planning")


def test_a_worker_paused_past_its_lease_cannot_publish(cluster):
    cluster.set_trap("while planning", "SIGSTOP")
    cluster.planner.post(cluster.receipt())
    paused = cluster.trapped("while planning")
    cluster.planner.post(cluster.receipt())
    cluster.settle()
    runs = exported(cluster.planner, "runs")
    cluster.let_go("while planning")
    wait_until(lambda: [entry for entry in cluster.logged("lease lost") if entry["process"] == paused], "its refusal")
    assert exported(cluster.planner, "runs") == runs


def test_events_committed_in_reverse_order_of_their_numbers(cluster, postgres):
    """Writers take turns, so this is forced by setting the sequence back. Nothing may rely on the order."""
    first, second = cluster.receipt(), cluster.receipt()
    with psycopg.connect(postgres.url("faults"), autocommit=True) as connection:
        for number, receipt in ((1_000_002, second), (1_000_001, first)):
            connection.execute("SELECT setval('events_number_seq', %s, false)", [number])
            cluster.planner.post(receipt)
            cluster.settle()
        connection.execute("SELECT setval('events_number_seq', 1000002)")
    assert lines(cluster.planner, "events", "id")[-2:] == [first["id"], second["id"]]


def test_the_nightly_run_fans_out_and_survives_a_killed_shard(cluster):
    before = len(cluster.logged("shard done"))
    cluster.set_trap("in a shard")
    answer = cluster.planner.run("nightly")
    held = cluster.trapped("in a shard")
    wait_until(lambda: [e for e in cluster.logged("shard done")[before:] if e["stage"] == "plan"], "others to help")
    cluster.planner.post(cluster.receipt())
    assert cluster.planner.status().running.stage == "plan"
    os.kill(held, signal.SIGKILL)
    cluster.settle()
    wait_until(lambda: answer.key in [entry["key"] for entry in cluster.logged("job done")], "the job to be done")


def test_two_nightly_runs_at_once(cluster):
    before = len(lines(cluster.planner, "runs", "status", job="nightly"))
    cluster.set_trap("in a shard")
    answers = [cluster.client.send_task("plenish.nightly", kwargs={"full": True}) for _ in range(2)]
    cluster.trapped("in a shard")
    wait_until(
        lambda: sum(job.attempts for job in cluster.planner.status().waiting_jobs if job.job == "nightly") == 2,
        "both to begin",
    )
    cluster.planner.post(cluster.receipt())
    cluster.let_go("in a shard")
    assert [answer.get(60)["counts"]["skus"] for answer in answers] == [7, 7]
    assert lines(cluster.planner, "runs", "status", job="nightly")[before:] == ["done", "done"]


def test_events_that_flow_through_a_nightly_run_do_not_start_another(cluster):
    before = len(lines(cluster.planner, "runs", "job"))

    def run_nightly(wait_for_more):
        cluster.planner.run("nightly", wait=True)
        wait_until(lambda: "replan" in lines(cluster.planner, "runs", "job")[before:][-1:], "net change")
        wait_for_more()

    under_load(cluster, run_nightly)
    cluster.settle()
    assert [job for job in lines(cluster.planner, "runs", "job")[before:] if job != "replan"] == ["nightly"]


def test_long_runs_leave_a_process_for_events(cluster):
    cluster.set_trap("in a shard")
    runs = [cluster.client.send_task("plenish.mrp") for _ in range(5)]  # more than there are processes
    cluster.trapped("in a shard")
    for _ in range(3):
        assert send(cluster, cluster.receipt()).get(60)["applied"] == 1
    assert not any(run.ready() for run in runs)
    cluster.let_go("in a shard")
    assert [run.get(60)["job"] for run in runs] == ["mrp"] * 5


def test_a_job_that_always_kills_its_process_is_parked(cluster):
    with cluster.planner._database.write() as connection:
        add_request(connection, "doomed", "crash", {}, None)
    cluster.planner.post(cluster.receipt())
    (failed,) = wait_until(lambda: cluster.planner.status().failed_jobs, "the job to be parked")
    assert (failed.job, failed.status, (cluster.folder / "crashes").read_text()) == ("crash", "parked", "xxx")


def under_load(cluster, disturb):
    """Posts all the while, as a sender would: an event that was not acknowledged is sent again."""
    over, posted = threading.Event(), []

    def post():
        while not over.is_set():
            receipt = cluster.receipt()
            while receipt not in posted:
                with suppress(DatabaseUnavailable):
                    cluster.planner.post(receipt)
                    posted.append(receipt)
                over.wait(0.05)

    def wait_for_more():
        seen = len(posted)
        wait_until(lambda: sender.done() or len(posted) > seen + 2, "more events")

    with ThreadPoolExecutor(1) as pool:
        sender = pool.submit(post)
        try:
            wait_for_more()
            disturb(wait_for_more)
            wait_for_more()
        finally:
            over.set()
    sender.result()


def test_the_database_restarted_under_load(cluster, postgres):
    def restart(_):
        postgres.stop()
        try:
            answers.append(send(cluster, cluster.receipt()))
            wait_until(lambda: cluster.logged("cannot be used"), "a worker to miss the database")
        finally:
            postgres.start()

    answers = []
    under_load(cluster, restart)
    assert answers[0].get(60)["applied"] == 1


def test_redis_emptied_and_restarted_under_load(cluster):
    def restart(wait_for_more):
        cluster.set_trap("while planning")
        cluster.trapped("while planning")
        cluster.redis.stop()  # it saves nothing
        try:
            wait_until(lambda: cluster.logged("Cannot connect to redis"), "the worker to outlive its connection", 30)
            cluster.let_go("while planning")
            wait_for_more()
            assert cluster.planner.run("mrp").status == "waiting"
        finally:
            cluster.redis.start()

    under_load(cluster, restart)


def test_missed_nights_and_clock_changes_through_plenish_worker(postgres, redis, tmp_path):
    with Cluster(postgres.create_database("clock", template="migrated"), redis, tmp_path) as cluster:
        planner = cluster.planner
        planner.load(COMPANY)
        planner.load(frames(settings="name,value timezone,Europe/Berlin nightly_at,02:30 shard_skus,9"))
        worker = cluster.start("plenish", "worker")
        assert planner.run("nightly", wait=True).result["counts"]["skus"] == 7
        for night in (datetime(2027, 3, 28, tzinfo=UTC), datetime(2027, 10, 31, tzinfo=UTC)):
            planner.run("sweep", now=night - timedelta(hours=12), wait=True)  # after many missed nights
            due = [planner.run("sweep", now=night + timedelta(minutes=30 * n), wait=True) for n in range(5)]
            assert [sweep.result["due"] for sweep in due].count(["nightly"]) == 1
        planner.post(event("receipt", item="TOP", quantity=1))
        cluster.settle()
        worker.terminate()
        assert worker.wait(60) == 0
        keys = sorted(entry["key"] for entry in cluster.logged("job done") if entry["key"].startswith("nightly"))
        assert keys == [f"nightly 2027-{day}" for day in ("03-27", "03-28", "10-30", "10-31")]
        assert_equals_a_full_run(planner)
        assert cluster.logged("job done")[0].keys() >= {"at", "level", "process", "job", "key"}


def test_a_worker_on_threads_as_on_windows(tmp_path):
    with RedisServer() as redis, Cluster(str(tmp_path / "plenish.db"), redis, tmp_path) as cluster:
        cluster.planner.load(COMPANY)
        without_fork = "import os, random, logging; del os.fork; from plenish.cli.main import main; main()"
        (tmp_path / "without_fork.py").write_text(without_fork)
        cluster.start("without_fork", "worker")
        assert cluster.planner.run("nightly", wait=True).result["counts"]["skus"] == 7
        assert send(cluster, event("receipt", item="TOP", quantity=1)).get(60)["applied"] == 1
        cluster.settle()
        assert {entry["process"] for entry in cluster.logged("")} == {cluster.processes[0].pid}
        assert_equals_a_full_run(cluster.planner)
