"""Hours by date, and pools."""

import random
from datetime import timedelta

import numpy as np
import pytest

from engine.sequencing.pace import first_open, paced_end
from plenish import InputError
from tests.schedule.finite_checker import FiniteChecker
from tests.schedule.shops import saw, with_dated_pools
from tests.support.companies import as_frames
from tests.support.tables import exported, frames, lines

HOURS = "resource,start,end,hours_per_day"
POOL = {
    "resources": "resource,location,hours_per_day,pool S1,P,8,SAWS S2,P,8,SAWS",
    "routings": "item,step,resource,run_hours A,1,SAWS,1 B,1,S1,1",
}


def test_the_change_that_starts_later_counts_and_closed_days_stay_closed(any_planner):
    changes = f"{HOURS} SAW,2027-02-01,2027-03-06,16 SAW,2027-03-03,,0 SAW,2027-03-09,9999-12-31,4 SAW,2026-01-05,,1"
    saw(any_planner, "", finite=False, resource_hours=changes, locations="location P")
    assert any_planner.capacity(by="day").capacity.tolist()[:10] == [16, 16, 0, 16, 16, 0, 0, 8, 4, 4]
    assert any_planner.capacity().capacity.tolist()[:3] == [64, 24, 20]


def test_a_shutdown_overloads_its_week_and_the_finite_plan_builds_before_it(planner):
    tables = {"resource_hours": f"{HOURS} SAW,2027-03-22,2027-03-26,0", "locations": "location P"}
    saw(planner, "S1,A,P,8,2027-03-25,", finite=False, **tables)
    assert lines(planner, "exceptions", "date,quantity", code="overload") == ["2027-03-22,8"]
    planner.plan(finite=True)
    assert lines(planner, "planned_orders", "release,due") == ["2027-03-19,2027-03-22"]


def test_work_pauses_for_a_shutdown_and_overtime_shortens_it(planner):
    saw(planner, "S1,A,P,24,2027-03-02,", resource_hours=f"{HOURS} SAW,2027-03-02,2027-03-03,0 SAW,2027-03-04,,16")
    assert planner.capacity(by="day").load.tolist()[:5] == [8, 0, 0, 16, 0]
    assert lines(planner, "expected_dates", "expected") == ["2027-03-05"]


@pytest.mark.parametrize("finite", [False, True])
def test_a_promise_waits_for_the_end_of_a_shutdown(planner, finite):
    saw(planner, "", finite=finite, resource_hours=f"{HOURS} SAW,2027-03-01,2027-03-10,0")
    promised = planner.promise("A", 8)
    assert (str(promised.date), promised.limit.resource) == ("2027-03-12", "SAW")


@pytest.mark.parametrize("finite", [False, True])
def test_a_promise_gives_one_step_to_one_member(planner, finite):
    saw(planner, "", finite=finite, **POOL)
    assert str(planner.promise("A", 16).date) == "2027-03-03"


def test_a_pool_has_the_hours_and_the_work_of_its_members(any_planner):
    saw(any_planner, "S1,A,P,100,2027-03-10, S2,B,P,20,2027-03-10,", finite=False, **POOL)
    assert lines(any_planner, "capacity", "resource,capacity,load", start="2027-03-08") == [
        "S1,56,20",
        "S2,56,0",
        "SAWS,112,120",
    ]
    assert lines(any_planner, "exceptions", "quantity", code="overload") == ["8"]
    any_planner.post([{"id": "e", "type": "demand", "order": "S2", "quantity": 15}])
    assert lines(any_planner, "exceptions", "quantity", code="overload") == ["3"]
    assert any_planner.capacity("SAWS").load.sum() == 115


def test_the_finite_plan_takes_another_member_before_a_customer_waits(any_planner):
    saw(any_planner, "S1,A,P,8,2027-03-02, S2,B,P,8,2027-03-02,", **POOL)
    assert lines(any_planner, "operations", "resource,item,start") == ["S1,B,2027-03-01", "S2,A,2027-03-01"]
    assert lines(any_planner, "expected_dates", "days_late") == ["0", "0"]


def test_open_orders_are_shared_among_the_members(planner):
    supply = "order,kind,item,location,quantity,due M1,production,A,P,8,2027-03-02 M2,production,B,P,8,2027-03-02"
    saw(planner, "", supply_orders=supply, **POOL)
    assert lines(planner, "operations", "resource,order") == ["S1,M2", "S2,M1"]


@pytest.mark.parametrize("rule", ["EDD", "optimal"])
def test_a_dispatch_list_follows_the_hours_and_names_a_member(planner, rule):
    changes = f"{HOURS} S1,2027-03-01,2027-03-02,0 S2,2027-03-01,,4"
    saw(planner, "S1,A,P,8,2027-03-02, S2,B,P,4,2027-03-02,", finite=False, resource_hours=changes, **POOL)
    listed = planner.dispatch_list("SAWS", rule=rule).operations
    assert listed[["resource", "item", "start_day", "end_day"]].to_numpy().tolist() == [
        ["S1", "B", 2, 2.5],
        ["S2", "A", 0, 1.5],
    ]


def test_levelling_leaves_out_a_shutdown(planner):
    saw(planner, "S1,A,P,56,2027-03-20,", finite=False, resource_hours=f"{HOURS} SAW,2027-03-08,2027-03-14,0")
    assert planner.level_load("SAW", weeks=3).query("item == 'A'").quantity.tolist() == [28, 0, 28]


@pytest.mark.parametrize(
    ("tables", "problem"),
    [
        ({"resource_hours": f"{HOURS} S1,2027-03-05,2027-03-04,0"}, "is before start"),
        ({"resource_hours": f"{HOURS} SAWS,2027-03-05,,0"}, "is a pool. Name each of its members"),
        ({"routings": "item,step,resource,run_hours A,1,SAWZ,1"}, "Did you mean 'SAWS'"),
        ({"resources": "resource,location,hours_per_day,pool S2,P,8,S1"}, "is also a resource's code"),
        ({"resources": "resource,location,hours_per_day,pool S1,P,8, S2,P,8,"}, "is no longer a resource or a pool"),
        (
            {"resources": "resource,location,hours_per_day,pool S3,Q,8,SAWS", "locations": "location Q"},
            "has a member at another location",
        ),
    ],
)
def test_what_cannot_be_meant_is_refused(planner, tables, problem):
    planner.load(frames(items="item A B", locations="location P", **POOL))
    with pytest.raises(InputError, match=problem):
        planner.load(frames(**tables))


@pytest.mark.parametrize("seed", range(6))
def test_random_hours_and_pools_are_kept(new_planner, seed):
    today, company = with_dated_pools(seed)
    planner = new_planner(today)
    planner.plan(as_frames(company), finite=True)
    checker = FiniteChecker(today, company, exported(planner, "planned_orders"))
    operations = exported(planner, "operations")
    assert (checker.overloads(operations), checker.missing_parts()) == ([], [])
    days = planner.capacity(by="day")
    pool, own = days[days.resource == "POOL"], days[days.resource != "POOL"]
    assert (own.load <= own[["capacity", "open_load"]].max(axis=1)).all()
    for day in own[own.start < str(today + timedelta(90))].itertuples():
        assert day.capacity == checker.hours(day.resource, day.start.date())
    members = own[own.resource.isin(["R0", "R1"])].groupby("start")[["capacity", "load"]].sum()
    assert pool[["capacity", "load"]].to_numpy() == pytest.approx(members.to_numpy())


@pytest.mark.parametrize("seed", range(20))
def test_a_pace_ends_work_where_counting_tick_by_tick_does(seed):
    rng = random.Random(seed)
    work = [rng.choice([0, 0, 2, 4, 7]) for _ in range(6)]
    done = np.cumsum([0, *work])
    by_tick = [amount for amount in [*work, *[4] * 20] for _ in range(4)]
    for start in range(30):
        assert first_open(done, 4, start) == next(tick for tick in range(start, 99) if by_tick[tick])
        for time in (1, 3, 9):
            assert paced_end(done, 4, start, time) == next(
                end for end in range(99) if sum(by_tick[start:end]) >= 4 * time
            )
