"""The best schedule of a shop that can be found in the time, and a bound on all schedules."""

from dataclasses import dataclass
from graphlib import TopologicalSorter
from typing import get_args

from engine.sequencing.dispatching import dispatch
from engine.sequencing.shop import Objective, Rule, Shop, in_order_of
from engine.solvers import Deadline
from engine.solvers.constraint_program import minimise, new_model

# CP-SAT proves smaller shops in less time than the tabu search takes to load.
_FEWEST_OPERATIONS_FOR_TABU = 50


@dataclass(frozen=True)
class Optimised:
    starts: list[int]
    bound: int


def optimise(shop: Shop, objective: Objective, deadline: Deadline) -> Optimised:
    """Never worse than the best dispatching rule."""
    rules = get_args(Rule) if shop.due else ("FCFS", "SPT")
    starts = min((dispatch(shop, rule) for rule in rules), key=lambda starts: shop.score(objective, starts))
    bound = _simple_bound(shop, objective)
    suits_tabu = objective == "makespan" and not len(shop.waiting) and len(starts) >= _FEWEST_OPERATIONS_FOR_TABU
    if suits_tabu and shop.score(objective, starts) > bound:
        from engine.sequencing.tabu import shorten

        starts = shorten(shop, starts, bound, deadline.share(0.6))
    if shop.score(objective, starts) <= bound or deadline.passed:
        return Optimised(starts, bound)
    return _solve(shop, objective, Optimised(starts, bound), deadline)


def _simple_bound(shop: Shop, objective: Objective) -> int:
    """No job ends sooner than with the shop to itself, and no machine sooner than its work allows."""
    alone = [0] * len(shop.job)
    for operation in TopologicalSorter(dict(enumerate(shop.before))).static_order():
        alone[operation] = shop.ready(operation, alone)
    bound = shop.score(objective, alone)
    if objective == "makespan":
        for operations in shop.on_machine.values():
            rest = min(shop.work_left[operation] - shop.time[operation] for operation in operations)
            busy = sum(shop.time[operation] for operation in operations)
            bound = max(bound, min(alone[operation] for operation in operations) + busy + rest)
    return bound


def _solve(shop: Shop, objective: Objective, known: Optimised, deadline: Deadline) -> Optimised:
    model, value = new_model(), shop.score(objective, known.starts)
    horizon = value if objective == "makespan" else max(shop.release) + sum(shop.time)
    starts = [model.new_int_var(shop.release[job], horizon, "") for job in shop.job]
    for operation, start in enumerate(starts):
        model.add_hint(start, known.starts[operation])
        for other in shop.before[operation]:
            model.add(start >= starts[other] + shop.time[other])
    for operations in shop.on_machine.values():
        model.add_no_overlap(model.new_fixed_size_interval_var(starts[op], shop.time[op], "") for op in operations)

    ends, score = shop.completions(starts), model.new_int_var(known.bound, value, "")
    model.add_hint(score, value)
    dues = [0] * len(ends) if objective == "makespan" else shop.due
    if objective in ("makespan", "max_tardiness"):
        for end, due in zip(ends, dues, strict=True):
            model.add(score >= end - due)
    else:
        penalties = []
        for end, due, known_end in zip(ends, dues, shop.completions(known.starts), strict=True):
            if objective == "tardy_jobs":
                penalties.append(model.new_bool_var(""))
                model.add(end <= due).only_enforce_if(~penalties[-1])
                model.add_hint(penalties[-1], known_end > due)
            else:
                penalties.append(model.new_int_var(0, value, ""))
                model.add(penalties[-1] >= end - due)
                model.add_hint(penalties[-1], max(known_end - due, 0))
        model.add(score == sum(penalties))

    search = minimise(model, score, deadline)
    found = [search.solver.value(start) for start in starts] if search.solver else known.starts
    return Optimised(shop.timed(in_order_of(found)), int(max(known.bound, search.bound)))
