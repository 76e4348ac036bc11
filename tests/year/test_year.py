"""A year on the demo company, in which the plan's advice is released every working day."""

import os
from collections import defaultdict
from statistics import mean

import pytest

from domain.settings.planning import PlanningSettings
from tests.year.simulation import live


def test_a_year_of_following_the_plan(tmp_path):
    """One test, so that the year is lived once however the suite is spread over processes."""
    year = live(tmp_path / "year.db")
    assert year.findings == []
    assert_fill_is_near_its_target(year)
    assert_stock_does_not_drift_upward(year)
    assert_nothing_is_ordered_twice(year)
    assert year.share_contradicted() <= 0.15
    busy = [sku for sku, pieces in year.world.demanded.items() if pieces >= 100]
    assert [sku for sku in busy if year.fill([sku]) < PlanningSettings().fill_rate - 0.1] == []


@pytest.mark.skipif(not os.environ.get("PLENISH_TEST_YEARS"), reason="set PLENISH_TEST_YEARS to live two more years")
def test_with_late_vendors_accepting_the_advice_is_better_than_ignoring_it(tmp_path):
    ignored, accepted = (live(tmp_path / f"{it}.db", late_share=0.3, accepts=it) for it in (False, True))
    assert (ignored.findings, accepted.findings) == ([], [])
    assert accepted.fill() > ignored.fill()


def assert_fill_is_near_its_target(year):
    target = PlanningSettings().fill_rate
    assert target - 0.02 <= year.fill() <= target + 0.03


def assert_stock_does_not_drift_upward(year):
    """The first and the last four weeks lie in the same season."""
    assert mean(year.stock_values[-28:]) <= mean(year.stock_values[:28])


def assert_nothing_is_ordered_twice(year):
    assert year.ordered_again == []
    assert year.share_contradicted(["cancel"]) == 0
    assert year.share_contradicted(["defer"]) <= 0.05
    lots = defaultdict(list)
    for line in year.released:
        lots[line.sku].append(float(line.quantity))
    for sku, ordered in lots.items():
        used = float(year.world.used[sku])
        assert sum(ordered) <= 1.1 * used + 2 * max(ordered), sku
