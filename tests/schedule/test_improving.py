"""`plan --finite --improve`."""

import shutil
from datetime import timedelta

import pytest

from benchmarks.companies import TODAY
from benchmarks.improving import job_shop
from plenish import PlenishError
from tests.schedule.finite_checker import FiniteChecker
from tests.schedule.shops import saw, with_dated_pools
from tests.support.companies import as_frames
from tests.support.tables import exported, lines

LARGE_FIRST = "S1,A,P,40,2027-03-02, S2,B,P,8,2027-03-03,"


def days_late(planner):
    return lines(planner, "expected_dates", "days_late")


def test_a_small_order_passes_a_large_one_that_is_late_anyway(any_planner):
    assert days_late(saw(any_planner, LARGE_FIRST)) == ["4", "4"]
    found = any_planner.plan(finite=True, improve=5).improvement
    assert list(vars(found).values()) == [8, 5, 2, 1, 4, 5]
    assert (days_late(any_planner), any_planner.check().findings) == (["5", "0"], [])


def test_a_higher_priority_does_not_wait_for_the_sake_of_lower_ones(planner):
    small = " ".join(f"T{line},B,P,0.5,2027-03-03,2" for line in range(16))
    saw(planner, f"S1,A,P,40,2027-03-02,1 {small}", items="item,decimals A,0 B,1 C,1 D,0")
    found = planner.plan(finite=True, improve=0.5).improvement
    assert (found.weighted_days_before, found.weighted_days_after) == (10 * 4 + 16 * 4,) * 2


def test_events_promises_and_the_nightly_run_keep_the_sequence_until_a_plan_is_made_without_it(planner):
    saw(planner, LARGE_FIRST).plan(finite=True, improve=5)
    planner.post([{"id": "e", "type": "demand", "order": "S3", "item": "B", "quantity": 8, "due": "2027-03-20"}])
    planner.promise("A", 8, book="S4")
    planner.run("nightly")
    assert (days_late(planner), planner.check().findings) == (["5", "0", "0", "0"], [])
    planner.plan(finite=True)
    assert (days_late(planner)[:2], planner.check().findings) == (["4", "4"], [])


def test_a_sequence_that_no_longer_beats_the_rule_gives_way_to_it(planner):
    saw(planner, LARGE_FIRST).plan(finite=True, improve=5)
    planner.post([{"id": "e", "type": "demand", "order": "S1", "quantity": 8}])
    assert (days_late(planner), planner.check().findings) == (["0", "0"], [])


def test_the_command_reports_both_figures_and_needs_a_finite_plan(new_planner, cli, tmp_path):
    planner = saw(new_planner(db=tmp_path / "plenish.db"), LARGE_FIRST)
    told = " ".join(cli("plan", "--finite", "--improve", "5").out.split())
    assert "priority rule 8 2 4 this plan 5 1 5" in told
    assert "needs finite" in cli("plan", "--improve", "5").err
    with pytest.raises(PlenishError, match="above zero"):
        planner.plan(finite=True, improve=0)


def test_the_figures_are_those_of_the_expected_dates_and_a_second_search_loses_nothing(new_planner):
    planner = new_planner(TODAY)
    planner.plan(job_shop(30), finite=True)
    before = planner.table("expected_dates").days_late.sum()
    first = planner.plan(finite=True, improve=0.5).improvement
    assert before == first.weighted_days_before > first.weighted_days_after
    second = planner.plan(finite=True, improve=1e-6).improvement
    assert planner.table("expected_dates").days_late.sum() == second.weighted_days_after <= first.weighted_days_after


@pytest.mark.parametrize("seed", range(1, 5))
def test_an_improved_plan_can_be_made_and_is_no_worse(new_planner, migrated_file, tmp_path, seed):
    today, company = with_dated_pools(seed)
    planner = new_planner(today, db := shutil.copy(migrated_file, tmp_path))
    found = planner.plan(as_frames(company), finite=True, improve=0.3).improvement
    assert found.weighted_days_after <= found.weighted_days_before
    checker = FiniteChecker(today, company, exported(planner, "planned_orders"))
    assert (checker.overloads(exported(planner, "operations")), checker.missing_parts()) == ([], [])
    later = new_planner(today + timedelta(3), db)
    later.run("replan")
    assert later.check().findings == []
