"""The exact searches against enumeration, on seeded random cases."""

import itertools
import random

import numpy as np
import pytest

from engine.assembly import (
    line_balance_fixed_stations,
    line_balance_measures,
    line_balance_optimal,
    optimising,
    ranked_positional_weight,
)
from engine.assembly.balancing import best_balance
from engine.assembly.elements import Element
from engine.lean import aggregate_plan_cost, level_schedule
from engine.methods import MethodError
from engine.sequencing import (
    common_order,
    dispatching,
    flow_shop_optimal,
    job_shop_dispatch,
    job_shop_optimal,
    single_machine_optimal,
)
from engine.sequencing.shop import Shop, in_order_of
from engine.solvers import solver_time_cap
from plenish.methods import calculate


def score(objective, ends, dues):
    late = [end - due for end, due in zip(ends, dues, strict=True) if end > due]
    return {
        "makespan": max(ends),
        "total_tardiness": sum(late),
        "max_tardiness": max(late, default=0),
        "tardy_jobs": len(late),
    }[objective]


def ends_of(routes, turns, releases):
    """Each entry of `turns` does that job's next operation as soon as it can."""
    ready, free, steps = list(releases), {}, [iter(route) for route in routes]
    for job in turns:
        machine, time = next(steps[job])
        ready[job] = free[machine] = max(ready[job], free.get(machine, 0)) + time
    return ready


def assert_feasible(schedule, routes, releases):
    for job, route in enumerate(routes, start=1):
        own = [operation for operation in schedule.operations if operation.job == job]
        assert [(o.machine, o.end - o.start) for o in own] == route
        assert own[0].start >= releases[job - 1]
    for a, b in itertools.combinations(schedule.operations, 2):
        assert a.end <= b.start or (a.job != b.job and (a.machine != b.machine or b.end <= a.start))


def random_elements(draws, count, excluding=False):
    return [
        Element(
            id=n,
            time=draws.randint(1, 9),
            predecessors=[other for other in range(n) if draws.random() < 0.25],
            excluded_stations=[station for station in (1, 2) if excluding and draws.random() < 0.15],
        )
        for n in range(count)
    ]


def least_cycle(elements, count):
    return min(
        max(sum(e.time for e in elements if at[e.id] == station) for station in set(at))
        for at in itertools.product(range(1, count + 1), repeat=len(elements))
        if all(at[e.id] not in e.excluded_stations and all(at[p] <= at[e.id] for p in e.predecessors) for e in elements)
    )


@pytest.mark.parametrize("objective", ["total_tardiness", "max_tardiness", "tardy_jobs"])
def test_one_machine_is_sequenced_as_well_as_by_trying_every_order(objective):
    draws = random.Random(1)
    for _ in range(60):
        times, dues = [draws.randint(1, 6) for _ in range(5)], [draws.randint(-2, 16) for _ in range(5)]
        routes = [[(1, time)] for time in times]
        least = min(score(objective, ends_of(routes, o, [0] * 5), dues) for o in itertools.permutations(range(5)))
        best = single_machine_optimal(processing_times=times, due_dates=dues, objective=objective)
        assert (best.value, best.bound) == (least, least)
        assert score(objective, ends_of(routes, [job - 1 for job in best.sequence], [0] * 5), dues) == least


def test_total_tardiness_is_proven_for_more_jobs_than_subsets_could_be_listed():
    draws = random.Random(2)
    times, dues = [draws.randint(1, 100) for _ in range(40)], [draws.randint(200, 1400) for _ in range(40)]
    best = single_machine_optimal(processing_times=times, due_dates=dues, objective="total_tardiness")
    assert (best.status, sorted(best.sequence)) == ("optimal", list(range(1, 41)))
    routes = [[(1, time)] for time in times]
    assert (
        best.value
        < min(job_shop_dispatch(rule=r, routes=routes, due_dates=dues).mean_tardiness for r in ("EDD", "SPT")) * 40
    )


@pytest.mark.parametrize("objective", ["makespan", "total_tardiness", "max_tardiness", "tardy_jobs"])
def test_a_job_shop_is_scheduled_as_well_as_by_trying_every_order(objective):
    draws = random.Random(3)
    for _ in range(5):
        routes = [[(draws.randint(1, 2), draws.randint(1, 9)) for _ in range(2)] for _ in range(3)]
        releases, dues = [draws.randint(0, 4) for _ in routes], [draws.randint(5, 20) for _ in routes]
        turns = set(itertools.permutations([0, 1, 2] * 2))
        best = job_shop_optimal(routes=routes, objective=objective, due_dates=dues, release_times=releases)
        assert best.value == best.bound == min(score(objective, ends_of(routes, t, releases), dues) for t in turns)
        assert_feasible(best, routes, releases)


def test_the_tabu_search_keeps_to_releases_and_to_routes_that_return_to_a_machine():
    from engine.sequencing.job_shop import GivenJobs
    from engine.sequencing.tabu import shorten
    from engine.solvers import Deadline

    draws = random.Random(4)
    routes = [[(draws.randint(1, 5), draws.randint(1, 20)) for _ in range(6)] for _ in range(6)]
    releases = [draws.randint(0, 30) for _ in routes]
    jobs, least = GivenJobs(routes, None, releases), job_shop_optimal(routes=routes, release_times=releases).value
    by_rule = jobs.dispatched("FCFS")
    shortened = jobs.schedule(shorten(jobs.shop, by_rule, int(least), Deadline.after(300)))
    assert_feasible(shortened, routes, releases)
    assert shortened.makespan == least < jobs.schedule(by_rule).makespan


@pytest.mark.parametrize("most_enumerated", [9, 0], ids=["enumerated", "solved"])
def test_a_flow_shop_gets_the_first_of_its_best_orders(most_enumerated, monkeypatch):
    monkeypatch.setattr(common_order, "_MOST_JOBS_ENUMERATED", most_enumerated)
    draws = random.Random(5)
    for _ in range(4):
        times = [[draws.randint(0, 5) for _ in range(3)] for _ in range(6)]
        routes = [list(enumerate(job)) for job in times]
        length, order = min(
            (max(ends_of(routes, [job for job in order for _ in range(3)], [0] * 6)), order)
            for order in itertools.permutations(range(6))
        )
        best = flow_shop_optimal(times=times, time_limit=300)
        assert (best.makespan, best.status, best.sequence) == (length, "optimal", [job + 1 for job in order])


@pytest.mark.parametrize("widths", [optimising._WIDTHS, ()], ids=["beam", "solver"])
@pytest.mark.parametrize("excluding", [False, True])
def test_a_line_is_balanced_as_well_as_by_trying_every_assignment(widths, excluding, monkeypatch):
    monkeypatch.setattr(optimising, "_WIDTHS", widths)
    draws = random.Random(6)
    for _ in range(12):
        elements = random_elements(draws, 7, excluding)
        cycle = least_cycle(elements, 3)
        shortest, fewest = best_balance(elements, None, 3, 60), best_balance(elements, cycle, None, 60)
        assert shortest.minimum_cycle_time == shortest.bound == cycle
        assert fewest.minimum_stations == fewest.bound <= 3
        for balance in (shortest, fewest):
            measures = line_balance_measures(elements=elements, stations=balance.stations)
            assert (measures.cycle_time, measures.precedence_violations) == (cycle, [])
            assert all(n not in elements[e].excluded_stations for n, s in enumerate(balance.stations, 1) for e in s)


def test_skipping_cycle_times_changes_no_balance_for_a_fixed_crew():
    draws = random.Random(7)
    for _ in range(20):
        elements = random_elements(draws, 12)
        cycles = itertools.count(max(element.time for element in elements), 0.5)
        trials = (ranked_positional_weight(elements=elements, cycle_time=cycle).stations for cycle in cycles)
        balance = line_balance_fixed_stations(elements=elements, station_count=4, time_step=0.5)
        assert balance.stations == next(stations for stations in trials if len(stations) <= 4)


def test_times_with_endless_decimals_still_fit():
    thirds = [{"id": n, "time": 2 / 3} for n in range(6)]
    assert line_balance_optimal(elements=thirds, cycle_time=2).minimum_stations == 2


def test_the_level_rate_is_the_lowest_of_the_cheapest():
    draws = random.Random(8)
    for _ in range(20):
        costs = {name: draws.randint(0, 4) for name in ("standard", "overtime", "outsource", "backorder", "inventory")}
        given = {"requirements": [draws.randint(0, 40) for _ in range(4)], "initial_on_hand": 5, "unit_costs": costs}
        level, none = level_schedule(**given), [0] * 4
        assert (level.total_cost, level.best_rate) == min(
            (aggregate_plan_cost(**given, standard=[rate] * 4, overtime=none, outsource=none).total_cost, rate)
            for rate in range(level.clearing_rate, level.no_backorder_rate + 1)
        )


def test_with_no_time_left_a_search_answers_and_admits_it():
    routes = [[(1, 3), (2, 2)], [(2, 4), (1, 4)], [(1, 2), (2, 3)]]
    with solver_time_cap(0):
        shop = job_shop_optimal(routes=routes, objective="total_tardiness", due_dates=[5, 8, 5])
        machine = single_machine_optimal(processing_times=[3, 2, 4], due_dates=[3, 4, 4], objective="total_tardiness")
        line = line_balance_optimal(
            elements=[{"id": n, "time": t} for n, t in enumerate([3, 3, 2, 2, 2])], cycle_time=6.5
        )
        crew = line_balance_optimal(elements=[{"id": n, "time": 2} for n in range(4)], station_count=2)
    assert_feasible(shop, routes, [0, 0, 0])
    assert (shop.status, machine.status, crew.status) == ("time_limit",) * 3
    assert (shop.bound < shop.value, line.bound, crew.bound) == (True, 2, 4)


ONE = [{"id": 1, "time": 2}]


@pytest.mark.parametrize(
    ("method", "inputs", "problem"),
    [
        ("single_machine_dispatch", {"rule": "CR", "processing_times": [1]}, "needs due_dates"),
        ("single_machine_dispatch", {"rule": "SPT", "processing_times": [1], "due_dates": []}, "equally long"),
        ("flow_shop_schedule", {"times": [[1], [2]], "sequence": [1, 1]}, "each of 1 to 2 once"),
        ("johnson_two_machine", {"times": [[1, 2, 3]]}, "one entry per machine"),
        ("flow_time_littles_law", {"wip": 3, "throughput": 0}, "throughput must be above 0"),
        ("ranked_positional_weight", {"elements": ONE, "cycle_time": 1}, "longer than the cycle time"),
        ("ranked_positional_weight", {"elements": ONE * 2, "cycle_time": 9}, "'1' 2 times"),
        ("line_balance_optimal", {"elements": [ONE[0] | {"predecessors": [1]}], "cycle_time": 9}, "loop: 1 → 1"),
        ("line_balance_optimal", {"elements": ONE}, "exactly one"),
        ("line_balance_measures", {"elements": ONE, "stations": []}, "in none of the stations"),
        (
            "line_balance_fixed_stations",
            {"elements": [ONE[0] | {"excluded_stations": [1]}], "station_count": 1, "time_step": 1},
            "no balance was found",
        ),
        ("make_to_order_work_content", {"elements": ONE, "option_portions": [[0.5, 0.4]]}, "add up to 0.9"),
        ("feature_option_tally", {"jobs": [{"id": 1, "options": [2]}], "options_per_feature": [2]}, "last is 1"),
        ("postponement_base_mix", {"units": 3, "forecast_weights": [0]}, "more than 0"),
    ],
)
def test_bad_input_is_refused_with_its_cause(method, inputs, problem):
    with pytest.raises(MethodError, match=problem):
        calculate(method, inputs)


@pytest.mark.parametrize("rule", ["FCFS", "SPT", "EDD", "CR"])
def test_a_large_shop_is_dispatched_as_a_small_one_is(monkeypatch, rule):
    rng = np.random.default_rng(1)
    job, awaited = np.repeat(np.arange(80), 3), rng.integers(0, 70, 40)
    shop = Shop(
        job,
        rng.integers(1, 7, len(job)),
        rng.integers(1, 20, len(job)),
        rng.integers(0, 200, 80),
        rng.integers(0, 600, 80),
        waiting=awaited + rng.integers(1, 10, 40),
        awaited=awaited,
        paces={2: rng.choice([0, 5, 20], 30).cumsum() * (np.arange(30) > 0)},
        period=10,
    )
    plain = dispatching.dispatch(shop, rule)
    monkeypatch.setattr(dispatching, "_FEWEST_COMPILED", 0)
    assert dispatching.dispatch(shop, rule) == plain == shop.timed(in_order_of(plain))
