"""The best order for jobs that all visit the machines in turn. Times are whole ticks, by job and machine."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from engine.solvers import Deadline
from engine.solvers.constraint_program import minimise, new_model

Times = list[list[int]]

_MOST_JOBS_ENUMERATED = 9
# Jobs × jobs × machines. A larger model takes gigabytes, and longer to build than the solver has.
_MOST_TERMS_SOLVED = 500_000


@dataclass(frozen=True)
class BestOrder:
    order: list[int]
    bound: int


def ends_after(free: Sequence[int], times: Sequence[int]) -> list[int]:
    """When a job leaves each machine, given when each is free."""
    end = 0
    return [end := max(end, ready) + time for ready, time in zip(free, times, strict=True)]


def ends_in_order(times: Times, order: Sequence[int]) -> Times:
    """By place in the order, and machine."""
    ends = [0] * len(times[0])
    return [ends := ends_after(ends, times[job]) for job in order]


def makespan_of(times: Times, order: Sequence[int]) -> int:
    return ends_in_order(times, order)[-1][-1]


def best_order(times: Times, deadline: Deadline) -> BestOrder:
    if len(times) <= _MOST_JOBS_ENUMERATED:
        return _enumerate(times, deadline)
    from engine.sequencing.insertion import search_order

    bound = _machine_bound(times)
    if len(times) ** 2 * len(times[0]) > _MOST_TERMS_SOLVED:
        return BestOrder(search_order(np.array(times, np.int64), bound, deadline), bound)
    order = search_order(np.array(times, np.int64), bound, deadline.share(0.6))
    if makespan_of(times, order) > bound and not deadline.passed:
        found = _solve(times, order, bound, deadline)
        order, bound = found.order, found.bound
    if makespan_of(times, order) <= bound:
        settling = deadline.share(0.2)
        for place in range(len(order)):
            if order[place] > min(order[place:]) and not settling.passed:
                order = _solve(times, order, bound, settling, lowest_job_at=place).order
    return BestOrder(order, bound)


def _machine_bound(times: Times) -> int:
    """A machine waits for its first job and does all its work, and its last job must still be finished."""
    table = np.array(times, np.int64)
    heads = table.cumsum(axis=1) - table
    tails = table.sum(axis=1, keepdims=True) - heads - table
    return int(max((heads.min(axis=0) + table.sum(axis=0) + tails.min(axis=0)).max(), table.sum(axis=1).max()))


def _enumerate(times: Times, deadline: Deadline) -> BestOrder:
    """Tries orders from the lexicographically first on, leaving a beginning as soon as it cannot win."""
    best = list(range(len(times)))
    least, machines = makespan_of(times, best), range(len(times[0]))
    tails = [[*accumulate(job[:0:-1], initial=0)][::-1] for job in times]

    def extend(order: list[int], left: list[int], free: list[int]) -> None:
        nonlocal best, least
        if not left:
            if free[-1] < least:
                best, least = order, free[-1]
        elif not deadline.passed and all(
            free[m] + sum(times[job][m] for job in left) + min(tails[job][m] for job in left) < least for m in machines
        ):
            for job in left:
                extend([*order, job], [other for other in left if other != job], ends_after(free, times[job]))

    extend([], best, [0] * len(machines))
    return BestOrder(best, _machine_bound(times) if deadline.passed else least)


def _solve(
    times: Times, order: list[int], bound: int, deadline: Deadline, lowest_job_at: int | None = None
) -> BestOrder:
    """Shortens `order`, or keeps its length and its jobs before `lowest_job_at` and puts the lowest job there."""
    model, known, jobs = new_model(), ends_in_order(times, order), range(len(times))
    stands = [[model.new_bool_var("") for _ in jobs] for _ in order]
    ends = [[model.new_int_var(0, known[-1][-1], "") for _ in row] for row in known]
    for place, here in enumerate(stands):
        if deadline.passed:
            return BestOrder(order, bound)
        model.add_exactly_one(here)
        model.add_exactly_one(row[place] for row in stands)
        for job in jobs:
            model.add_hint(here[job], job == order[place])
        for machine, end in enumerate(ends[place]):
            model.add_hint(end, known[place][machine])
            start = end - sum(times[job][machine] * here[job] for job in jobs)
            model.add(start >= (ends[place - 1][machine] if place else 0))
            if machine:
                model.add(start >= ends[place][machine - 1])
    objective = ends[-1][-1]
    model.add(objective >= bound)
    if lowest_job_at is not None:
        model.add_bool_and(stands[place][order[place]] for place in range(lowest_job_at))
        objective = sum(job * stands[lowest_job_at][job] for job in jobs)
        model.add(objective <= order[lowest_job_at])
    search = minimise(model, objective, deadline)
    if search.solver:
        order = [next(job for job in jobs if search.solver.value(here[job])) for here in stands]
    return BestOrder(order, int(max(bound, search.bound)) if lowest_job_at is None else bound)
