"""Every method refuses more than its limit at once, and gets through as much as its limit within the caps.

The second part is opt-in, and takes some minutes: `PLENISH_TEST_LIMITS=1 pytest -s tests/limits`.
"""

import gc
import os
import random
from collections import defaultdict
from importlib import import_module

import pytest

from engine.method_limits import OWN_LIMITS, count_values, is_beyond_limit, most_values
from engine.methods import MethodError, all_methods
from engine.sequencing import common_order, flow_shop_optimal, insertion
from plenish.methods import calculate
from tests.limits.growing import at_size, capped, lengths_in
from tests.test_methods import CASES

MOST_SECONDS = 30
# Their lists have a fixed or a bounded length or total, or shares that repeating cannot keep true.
NOT_GROWN = {
    "core_component_buy",
    "final_buy_forecast",
    "make_to_order_work_content",
    "make_to_stock_sequence",
    "postponement_stock",
    "sourcing",
}

opt_in = pytest.mark.skipif(not os.environ.get("PLENISH_TEST_LIMITS"), reason="set PLENISH_TEST_LIMITS=1")


def test_each_method_counts_its_inputs_before_it_reads_them():
    assert set(OWN_LIMITS) <= set(all_methods())
    many = [0] * 300_001
    for name, method in all_methods().items():
        if name in OWN_LIMITS or name == "eoq":
            with pytest.raises(MethodError, match=f"limit of {most_values(method.name):,} values"):
                calculate(name, {"anything": many[: most_values(method.name) + 1]})
        assert most_values(method.name) < len(many)


def test_the_limit_itself_is_allowed():
    inputs = {"demands": [5] * 3_998, "setup_cost": 9, "holding_cost": 1}
    assert sum(calculate("wagner_whitin", inputs)["lots"]) == 5 * 3_998


def test_empty_lists_count_and_a_list_that_holds_itself_has_an_end():
    assert count_values({"a": [[], [1, "b"], {"c": None}], "d": 2}) == 5
    (endless := []).extend([endless, endless])
    assert count_values(endless, 100) > 100


@pytest.mark.parametrize(
    ("method", "inputs", "words"),
    [
        (
            "capacitated_lot_sizing",
            {"demands": [10**6 + n for n in range(4000)], "capacities": [10**7] * 4000}
            | {"setup_cost": 1, "holding_cost": 1},
            "the limit is 400",
        ),
        (
            "mrp_plan",
            {"horizon": 10_000, "items": {str(n): {"lead_time": 1} for n in range(101)}},
            "1,000,000 for items × horizon",
        ),
        (
            "parameter_search",
            {"demands": [1] * 5000, "model": "horizontal_smoothing", "candidates": {"alpha": [0.5] * 201}},
            "limit of 1,000,000",
        ),
    ],
)
def test_inputs_that_multiply_are_refused_first(method, inputs, words):
    with pytest.raises(MethodError, match=words):
        calculate(method, inputs)


def test_a_large_flow_shop_stops_searching_when_its_time_is_up(monkeypatch):
    rng, insertions, insert = random.Random(1), [], insertion._insert
    times = [[rng.randint(1, 99) for _ in range(5)] for _ in range(2000)]
    monkeypatch.setattr(insertion, "_insert", lambda *given: insertions.append(1) or insert(*given))
    monkeypatch.setattr(common_order, "new_model", lambda: pytest.fail("the model would have four million variables"))
    assert sorted(flow_shop_optimal(times=times, time_limit=1e-6).sequence) == list(range(1, 2001))
    assert len(insertions) == 500
    assert flow_shop_optimal(times=times, time_limit=0.5).makespan < sum(map(sum, times)) / 4  # of five machines


@pytest.fixture(scope="module")
def worked():
    for library in ("scipy.optimize", "scipy.stats", "scipy.ndimage"):  # once, and not in each process
        import_module(library)
    gc.freeze()
    cases = defaultdict(list)
    for case in CASES.values():
        cases[case["method"]].append(case["inputs"])
    return cases


def trials(method, cases):
    """Each list grown alone, then all together; and each whole number at its largest, beside small and large lists."""
    fields = method.input_schema["properties"]
    quick = {"time_limit": 1} if "time_limit" in fields else {}
    inputs = max(cases, key=lambda case: (bool(lengths_in(case)), len(case))) | quick
    lengths = lengths_in(inputs)
    for chosen in [{length} for length in lengths] + [lengths] * (len(lengths) > 1):
        size = most_values(method.name) - 1
        while is_beyond_limit(method.name, large := at_size(inputs, chosen, size)):
            size = size * 4 // 5
        yield f"lists of {chosen}", large
    for name, field in fields.items():
        if kinds := [kind for kind in field.get("anyOf", [field]) if kind.get("type") == "integer"]:
            highest = int(kinds[0].get("maximum", 10**9))
            yield f"{name} {highest}", next((case for case in cases if name in case), inputs) | quick | {name: highest}
            if lengths and name != "horizon":
                yield f"{name} with long lists", large | {name: min(highest, most_values(method.name) // 20)}


@opt_in
@pytest.mark.parametrize("name", [name for name in all_methods() if os.environ.get("PLENISH_TEST_LIMITS")] or ["all"])
def test_a_method_at_its_limit_keeps_within_the_caps(name, worked):
    method, sizes, wrong = all_methods()[name], [], []
    for what, inputs in trials(method, worked[name]):
        trial = capped(name, inputs, MOST_SECONDS)
        print(f"\n{name}, {what}: {trial}", end="")
        sizes += [count_values(inputs)] * (trial.outcome == "done" or "limit" in trial.message)
        wrong += [(what, trial)] * (trial.outcome not in ("done", "refused"))
    assert wrong == []
    is_bound_by_product = "×" in method.limit
    if name not in NOT_GROWN and not is_bound_by_product and any(map(lengths_in, worked[name])):
        assert max(sizes, default=0) > most_values(method.name) / 2, "no input of full size was worked"


def hard_cases():
    """Random, unlike the worked cases that repeat: a search cannot end them early."""
    rng, costs = random.Random(1), {"setup_cost": 500, "holding_cost": 0.001}

    def times(count):
        return [rng.randint(1, 99) for _ in range(count)]

    routes = [list(zip(rng.sample(range(1, 21), 20), times(20), strict=True)) for _ in range(249)]
    yield "flow_shop_optimal", {"times": [times(50) for _ in range(5000)], "time_limit": 2}
    yield "flow_shop_optimal", {"times": [times(50) for _ in range(100)], "time_limit": 2}
    yield "job_shop_optimal", {"routes": routes, "objective": "makespan", "time_limit": 2}
    others = [[other for other in range(1, 546) if other != place] for place in range(1, 546)]
    yield "sourcing", {"order_location": 1, "order_quantity": 500, "available": times(545), "sequences": others}
    demands = [10**5 * time + 1 for time in times(400)]
    yield "capacitated_lot_sizing", {"demands": demands, "capacities": [10**7] * 400, **costs, "time_limit": 2}
    stages = [{"name": n, "time": 50 * time, "cost": 1} for n, time in enumerate(times(25_000))]
    stages[-2000:] = [stage | {"sigma": 9, "service_level": 0.9} for stage in stages[-2000:]]
    arcs = [[n - back, n] for n in range(5000, 25_000) for back in rng.sample(range(2000, 5000), 5)]
    yield "safety_stock_placement", {"stages": stages, "arcs": arcs, "time_limit": 2}
    for name in ("wagner_whitin", "silver_meal", "least_unit_cost", "part_period_balancing"):
        yield name, {"demands": times(most_values(name) - 2), "setup_cost": 500, "holding_cost": 0}


@opt_in
def test_hard_cases_at_the_limit_keep_within_the_caps(worked):
    for name, inputs in hard_cases():
        trial = capped(name, inputs, MOST_SECONDS)
        print(f"\n{name}: {trial}", end="")
        assert trial.outcome == "done" or "time_limit" in trial.message
