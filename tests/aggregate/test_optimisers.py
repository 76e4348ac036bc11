"""The worked cases check the objectives. These check that the plans hold together."""

import numpy as np
import pytest
from scipy import stats

from engine.aggregate_planning import aggregate_plan_lp, constant_workforce_plan, product_mix_lp
from engine.cyclic_planning import (
    cycle_length_distribution,
    cycle_safety_stock,
    cycle_selection,
    cycle_selection_lagrangian,
)
from engine.methods import MethodError
from engine.solvers import allowed_seconds, solver_time_cap
from engine.solvers.linear_program import Infeasible
from engine.transportation import transportation_greedy, transportation_lp, transshipment_lp
from plenish.methods import calculate

SHOP = {
    "demand": [420, 280, 460, 190, 310, 145],
    "workdays": [22, 16, 23, 20, 21, 22],
    "units_per_worker_day": 0.35,
    "initial_workers": 40,
    "initial_inventory": 60,
    "final_inventory": 100,
    "hiring_cost": 800,
    "firing_cost": 1250,
    "holding_cost": 8.5,
    "wage_per_day": 75,
}


def test_the_aggregate_plan_keeps_its_balances_and_limits():
    plan = aggregate_plan_lp(
        **SHOP,
        overtime_unit_cost=40,
        subcontract_unit_cost=400,
        backorder_cost=30,
        max_overtime_fraction=0.1,
        max_change_fraction=0.1,
        frozen_periods=[2],
        integer_workers=True,
    )
    regular = 0.35 * np.multiply(SHOP["workdays"], plan.workers)
    changes = np.diff(plan.workers, prepend=40)
    assert plan.production == pytest.approx(regular + plan.overtime)
    assert 0 < max(plan.overtime / regular) <= 0.1 + 1e-9
    assert changes[1] == 0 and (abs(changes) <= 0.1 * np.array([40, *plan.workers[:-1]])).all()
    stock = 60 + np.cumsum(np.add(plan.production, plan.subcontracted) - SHOP["demand"])
    assert np.subtract(plan.inventory, plan.backlog) == pytest.approx(stock, abs=1e-6)
    assert stock[-1] >= 100 - 1e-6


@pytest.mark.parametrize("whole_units", [False, True])
def test_the_constant_crew_is_the_smallest_that_is_never_short(whole_units):
    crew = constant_workforce_plan(**SHOP, whole_units=whole_units).workers[0]
    for workers, suffices in ((crew, True), (crew - 1, False)):
        stock = calculate("workforce_plan_cost", SHOP | {"workers": [workers] * 6, "whole_units": whole_units})
        assert (min(stock["ending_inventory"]) >= 0 and stock["ending_inventory"][-1] >= 100) == suffices


def test_an_infeasible_program_says_nothing_else():
    mix = {"max_demand": [[5]], "unit_profit": [1], "hours_per_unit": [[1]], "capacity": [[4]]}
    assert calculate("product_mix_lp", mix | {"min_sales": [[5]]}) == {"status": "infeasible"}
    assert product_mix_lp(**mix, min_sales=[[6]]) == Infeasible()
    assert product_mix_lp(**mix).slack == [[0]]


@pytest.mark.parametrize("seed", range(5))
def test_shipping_meets_demand_in_whole_units_at_no_more_than_the_greedy_cost(seed):
    random = np.random.default_rng(seed)
    supply, demand = random.integers(20, 40, 4).tolist(), random.integers(0, 16, 5).tolist()
    inputs = {"supply": supply, "demand": demand, "cost": random.integers(1, 9, (4, 5)).tolist()}
    plan = transportation_lp(**inputs)
    flows = np.array(plan.flows)
    assert flows.sum(axis=0).tolist() == demand and (flows.sum(axis=1) <= supply).all() and not (flows % 1).any()
    assert plan.total_cost <= transportation_greedy(**inputs).total_cost


def test_shapes_and_legs_that_do_not_exist_are_refused():
    routes = {"supply": [1], "demand": [1], "cost": [[1]], "to_hub": [[1]], "from_hub": [[1]]}
    with pytest.raises(MethodError, match=r"cost needs one list per source \(1\), each with one entry per sink"):
        transshipment_lp(**routes | {"cost": [[1, 2]]})
    with pytest.raises(MethodError, match="there is no leg to_hub from 0 to 1"):
        transshipment_lp(**routes, exclusive_routes=[[["direct", 0, 0], ["to_hub", 0, 1]]])


def test_a_cap_shortens_every_solver_inside_it():
    with solver_time_cap(5), solver_time_cap(50):
        assert 0 < allowed_seconds(30) <= 5
    with solver_time_cap(0), pytest.raises(MethodError, match="no plan within its time_limit"):
        aggregate_plan_lp(**SHOP, integer_workers=True)
    assert allowed_seconds(30) == 30


def test_a_cap_ends_the_search_for_safety_factors():
    wild = {"setup_cost": 1e9, "holding_cost": 1, "mean_demand": 1, "demand_sd": 30, "max_safety_factor": 1000}
    with solver_time_cap(0.05), pytest.raises(MethodError, match="in the time allowed"):
        cycle_safety_stock(**wild, planned_cycles=[2, 3])  # minutes without the cap


@pytest.mark.parametrize(("sd", "cycle"), [(0.5, 4), (30, 1.5), (400, 3), (9000, 40)])
def test_cycle_lengths_follow_the_inverse_gaussian_law(sd, cycle):
    stock = (cycle - 1) * 200 + sd * (cycle - 1) ** 0.5
    shape = (stock / sd) ** 2
    lasting = stats.invgauss(stock / 200 / shape, scale=shape).sf(np.arange(200_000 if sd > 1000 else 500))
    found = cycle_length_distribution(mean_demand=200, demand_sd=sd, planned_cycle=cycle, safety_factor=1)
    assert found.probabilities == pytest.approx(-np.diff(lasting[:9]), abs=1e-7)
    assert found.expected_cycle == pytest.approx(np.nansum(lasting))


def test_certain_demand_runs_out_one_period_before_the_planned_cycle():
    found = cycle_length_distribution(mean_demand=0.1, demand_sd=0, planned_cycle=4, safety_factor=2, max_length=4)
    assert (found.probabilities, found.expected_cycle) == ([0, 0, 1, 0], 3)


def test_the_exact_cycles_cost_between_the_lagrangian_bound_and_its_plan():
    item = {"setup_cost": 20, "holding_cost": 0.1, "demand_sd": 9, "setup_time": 0.5, "production_rate": 900}
    inputs = {"items": [item | {"mean_demand": mean} for mean in (60, 150, 300)], "candidates": list(range(1, 9))}
    exact, priced = cycle_selection(**inputs), cycle_selection_lagrangian(**inputs)
    assert priced.multiplier > 0 and max(exact.load, priced.load) <= 1
    assert priced.lower_bound <= exact.cost_per_period <= priced.cost_per_period
