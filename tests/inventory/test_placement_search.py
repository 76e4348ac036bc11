"""The guaranteed-service model, against every possible placement and against real chains."""

import itertools
import math
import random
from statistics import NormalDist

import pandas as pd
import pytest

from benchmarks.placement import chain_inputs
from engine.inventory.placement import search
from engine.methods import MethodError
from plenish.methods import calculate

SHOP = {"name": "shop", "time": 1, "cost": 1, "sigma": 1, "service_level": 0.9}
PART = {"name": "part", "time": 1, "cost": 1}


def random_chain(seed, count, longest):
    rng = random.Random(seed)
    pairs = [(f"s{a}", f"s{b}") for b in range(count) for a in range(b)]
    arcs = [[*pair, rng.choice([1, 1, 2, 0.5])] for pair in pairs if rng.random() < 3 / count]
    stages = [{"name": f"s{n}", "time": rng.randint(0, longest), "cost": rng.choice([0, 1, 5])} for n in range(count)]
    for stage in stages:
        if all(arc[0] != stage["name"] for arc in arcs) or rng.random() < 0.1:
            stage |= {"sigma": rng.randint(1, 9), "service_level": 0.9, "max_service_time": rng.choice([0, 0, 2])}
    return {"stages": stages, "arcs": arcs}


def valuer(stages, arcs):
    """The model's value of some service times, or infinity. The stages are listed with suppliers first."""
    cost, squared = {}, {}
    for stage in stages:
        cost[stage["name"]] = stage["cost"] + sum(cost[a] * q for a, b, q in arcs if b == stage["name"])
    for stage in reversed(stages):
        own = NormalDist().inv_cdf(stage.get("service_level", 0.5)) * stage.get("sigma", 0)
        squared[stage["name"]] = own**2 + sum(squared[b] * q**2 for a, b, q in arcs if a == stage["name"])

    def value(service):
        total = 0
        for stage in stages:
            name = stage["name"]
            net = max((service[a] for a, b, _ in arcs if b == name), default=0) + stage["time"] - service[name]
            if net < 0 or not 0 <= service[name] <= stage.get("max_service_time", math.inf):
                return math.inf
            total += cost[name] * math.sqrt(squared[name] * net)
        return total

    return value


@pytest.mark.parametrize("seed", range(25))
def test_no_placement_of_a_small_chain_is_better(seed):
    chain = random_chain(seed, 5, 2)
    value, names = valuer(**chain), [stage["name"] for stage in chain["stages"]]
    longest = itertools.accumulate(stage["time"] for stage in chain["stages"])
    every = itertools.product(*(range(most + 1) for most in longest))
    best = min(value(dict(zip(names, times, strict=True))) for times in every)
    found = calculate("safety_stock_placement", chain | {"stages": chain["stages"][::-1]})
    assert value(found["service_times"]) == pytest.approx(found["value"]) == best
    assert found["lower_bound"] <= best + 1e-9


@pytest.mark.parametrize("seed", range(3))
def test_times_too_long_to_count_singly_still_give_a_good_placement_and_a_true_bound(seed, monkeypatch):
    chain = random_chain(seed, 40, 60)
    exact = calculate("safety_stock_placement", chain)
    monkeypatch.setattr(search, "_MOST_MESSAGES", 10_000)
    rough = calculate("safety_stock_placement", chain)
    assert valuer(**chain)(rough["service_times"]) == pytest.approx(rough["value"])
    assert rough["lower_bound"] < exact["lower_bound"] <= rough["value"] * (1 + 1e-9) <= exact["value"] * 1.01
    assert rough["status"] == "time_limit"


def test_without_time_to_search_the_placement_is_still_allowed():
    chain = random_chain(1, 200, 30)
    found = calculate("safety_stock_placement", chain | {"time_limit": 1e-9})
    assert valuer(**chain)(found["service_times"]) == pytest.approx(found["value"])
    assert found["lower_bound"] < found["value"] <= found["every_stage_value"]


def test_times_are_rounded_up_and_waits_down():
    found = calculate("safety_stock_placement", {"stages": [SHOP | {"time": 4.2, "max_service_time": 1.9}], "arcs": []})
    assert (found["service_times"], found["net_times"]) == ({"shop": 1}, {"shop": 4})


@pytest.mark.parametrize(
    ("stages", "arcs", "words"),
    [
        ([PART, SHOP], [["part", "shop"], ["shop", "part"]], "arcs: .* is a loop"),
        ([PART, SHOP], [["part", "shopp"]], "'shopp', which is not in stages"),
        ([PART, SHOP], [["part", "shop"], ["part", "shop", 2]], "'part' to 'shop' twice"),
        ([SHOP, SHOP], [], "'shop' twice"),
        ([PART], [], "no stage has demand"),
        ([PART | {"sigma": 1}], [], "needs a service_level"),
        ([SHOP | {"sigma": 1e200}], [], "too large"),
    ],
)
def test_a_chain_that_makes_no_sense_is_refused(stages, arcs, words):
    with pytest.raises(MethodError, match=words):
        calculate("safety_stock_placement", {"stages": stages, "arcs": arcs})


def test_real_chains_are_placed_as_well_as_an_integer_program_does(public_data):
    folder = public_data / "willems"
    for known in pd.read_csv(folder / "placement.csv", dtype={"chain": str}).itertuples():
        found = calculate("safety_stock_placement", chain_inputs(folder, known.chain) | {"time_limit": 20})
        assert known.lower_bound - 0.01 <= found["value"] <= known.best * 1.01, known.chain
        assert found["every_stage_value"] == pytest.approx(known.every_stage), known.chain
