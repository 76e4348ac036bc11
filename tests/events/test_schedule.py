from contextlib import closing
from datetime import UTC, datetime, timedelta

import pytest

from plenish import InputError, PlenishError
from tests.support.tables import frames, lines
from workers import jobs
from workers.jobs.requests import request_job
from workers.jobs.sweeping import sweep
from workers.running.broker import Broker, using_broker


def company(**settings):
    settings = {"timezone": "Europe/Berlin", "nightly_at": "02:30", "transfer_at": "off"} | settings
    return frames(stock="item,quantity A,1", settings="name,value " + " ".join(map(",".join, settings.items())))


def sweeps(planner, start, hours, step=0.5):
    """The local time of each sweep that found something due."""
    moments = (datetime.fromisoformat(start) + timedelta(hours=step * n) for n in range(int(hours / step)))
    return [f"{now:%d %H:%M} {job}" for now in moments for job in planner.run("sweep", now=now).result["due"]]


@pytest.mark.parametrize(
    ("start", "expected"),
    [
        ("2027-03-27T23:00Z", "28 01:00 nightly"),  # 02:30 does not exist: the clock jumps to 03:00 at 01:00 UTC
        ("2027-10-30T22:00Z", "31 00:30 nightly"),  # 02:30 comes at 00:30 UTC, and again at 01:30
    ],
)
def test_the_night_of_a_clock_change_has_one_run(any_planner, start, expected):
    any_planner.load(company())
    any_planner.run("sweep", now=datetime.fromisoformat(start) - timedelta(hours=12))
    assert sweeps(any_planner, start, 6) == [expected]
    assert len(lines(any_planner, "runs", "today", job="nightly")) == 2


def test_missed_nights_are_made_up_for_once(any_planner):
    any_planner.load(company())
    sweeps(any_planner, "2027-03-01T09:00Z", 1)
    assert sweeps(any_planner, "2027-03-04T15:00Z", 2) == ["04 15:00 nightly"]
    assert lines(any_planner, "runs", "today", job="nightly") == ["2027-03-01", "2027-03-04"]


def test_transfers_are_due_on_their_weekday(planner):
    planner.plan(company(nightly_at="off", transfer_at="06:00", transfer_on="Wed"))
    planner.run("sweep", now=datetime(2027, 3, 1, tzinfo=UTC))
    assert sweeps(planner, "2027-03-01T05:00Z", 24 * 10, step=12) == ["03 05:00 transfer", "10 05:00 transfer"]


def test_sweeps_that_piled_up_do_not_all_announce_each_other(planner, redis):
    for _ in range(5):
        request_job(planner._database, "sweep", {})
    with closing(Broker(redis.url.removesuffix("0") + "1")) as broker, using_broker(broker):
        sweep(planner._database, planner.today)
        assert broker.depths() == {"events": 1, "runs": 0}


def test_a_wrong_time_is_refused(planner):
    with pytest.raises(InputError, match="is not a time of day"):
        planner.load(company(nightly_at="25:00"))


def test_a_job_that_keeps_raising_is_parked_until_it_succeeds(any_planner, monkeypatch):
    divisors = [0, 0, 0, 1]
    monkeypatch.setitem(jobs._JOBS, "divide", jobs.Job("divide", lambda database, today: 1 / divisors.pop(0), False))
    request_job(any_planner._database, "divide", {})
    for _ in range(5):
        any_planner.run("sweep")
    (failed,) = any_planner.status().failed_jobs
    assert (failed.status, failed.attempts, divisors) == ("parked", 3, [1])
    assert "division by zero" in failed.error
    request_job(any_planner._database, "divide", {})
    any_planner.run("sweep")
    assert any_planner.status().failed_jobs == []


@pytest.mark.parametrize(
    ("job", "arguments", "words"),
    [("nighty", {}, "Did you mean 'nightly'"), ("nightly", {"ful": 1}, "It takes full")],
)
def test_a_wrong_job_or_argument_is_refused(planner, job, arguments, words):
    with pytest.raises(PlenishError, match=words):
        planner.run(job, **arguments)
