"""Schedules a shop by a rule: no machine stands idle while work waits for it, and the rule picks what it does next.

The one loop runs compiled for a large shop. For any other it runs as plain Python, whose numbers have any size.
"""

from heapq import heapify, heappop, heappush
from typing import Any, NamedTuple, get_args

import numpy as np

from domain.columns import group_starts
from engine.compiled import compiled, subroutine
from engine.sequencing.pace import first_open, paced_end
from engine.sequencing.shop import Rule, Shop

_FCFS, _SPT, _EDD, _CR = range(4)
_FEWEST_COMPILED = 20_000
_NEVER = -1

Heap = list[tuple[int, int]]
"""Of a key and an operation, so that ties go to the operation listed first."""


class _Work(NamedTuple):
    """The first five by operation."""

    machine: Any
    time: Any
    work_left: Any
    release: Any
    due: Any
    following: Any
    following_starts: Any
    pace_of: Any
    """By machine: its row of `paces`, or -1."""
    paces: np.ndarray
    period: int


class Dispatcher:
    def __init__(self, shop: Shop) -> None:
        job, (codes, machine) = np.asarray(shop.job), np.unique(shop.machine, return_inverse=True)
        given = shop.time, shop.release, shop.due if len(shop.due) else [0] * len(shop.release)
        time, release, due = map(np.asarray, given)
        route_starts = group_starts(job, len(release))
        # The critical ratios are compared by their cross products, which must fit too.
        most = [float(np.abs(ticks).max()) for ticks in (time, release, due)]
        longest_job, horizon = most[0] * np.diff(route_starts).max(), most[0] * len(job) + most[1]
        self._is_compiled = len(job) >= _FEWEST_COMPILED and max(longest_job * most[2], horizon) < 2.0**62
        if not self._is_compiled:
            time, release, due = (np.array([*map(int, ticks)], object) for ticks in given)
        done = time.cumsum()
        work_left = done[route_starts[job + 1] - 1] - done + time

        inner = np.flatnonzero(job[:-1] == job[1:])
        earlier = np.append(inner, route_starts[shop.awaited + 1] - 1)
        following = np.append(inner + 1, route_starts[shop.waiting])[np.argsort(earlier, kind="stable")]
        pace_of = np.full(len(codes), -1)
        pace_of[np.searchsorted(codes, list(shop.paces))] = range(len(shop.paces))
        columns = (
            machine,
            time,
            work_left,
            release[job],
            due[job],
            following,
            group_starts(earlier, len(job)),
            pace_of,
        )
        paces = np.array(list(shop.paces.values()), np.int64, ndmin=2)
        self._work = _Work._make([*(c if self._is_compiled else c.tolist() for c in columns), paces, shop.period])
        self._waiting_for = np.bincount(following, minlength=len(job))

    def schedule(self, rule: Rule) -> tuple[np.ndarray, np.ndarray]:
        """The start and the end of each operation."""
        starts = np.array(self._work.release, np.int64 if self._is_compiled else object)
        ends, run = starts.copy(), _run_compiled if self._is_compiled else _run
        run(self._work, get_args(Rule).index(rule), self._waiting_for.copy(), starts, ends)
        return starts, ends


def dispatch(shop: Shop, rule: Rule) -> list[int]:
    return list(Dispatcher(shop).schedule(rule)[0].tolist())


@compiled
def _run_compiled(work: _Work, rule: int, waiting_for: np.ndarray, starts: np.ndarray, ends: np.ndarray) -> None:
    _run(work, rule, waiting_for, starts, ends)


@subroutine
def _run(work: _Work, rule: int, waiting_for: np.ndarray, starts: np.ndarray, ends: np.ndarray) -> None:
    """Until an operation has begun, its start is the tick at which it is ready."""
    machines = range(len(work.pace_of))
    coming = [_new_heap() for _ in machines]  # by the tick at which each is ready
    waiting = [_new_heap() for _ in machines]  # by the rule's key; for CR by due date, until they are overdue
    overdue = [_new_heap() for _ in machines]  # for CR, by their time
    free, announced, turns = [0 for _ in machines], [_NEVER for _ in machines], _new_heap()
    for operation in range(len(starts)):
        if not waiting_for[operation]:
            heappush(coming[work.machine[operation]], (starts[operation], operation))
    changed = list(machines)
    while True:
        while changed:
            machine = changed.pop()
            if waiting[machine] or overdue[machine]:
                start = free[machine]
            elif coming[machine]:
                start = max(coming[machine][0][0], free[machine])
            else:
                continue
            if work.pace_of[machine] >= 0:
                start = first_open(work.paces[work.pace_of[machine]], work.period, start)
            if start != announced[machine]:
                announced[machine] = start
                heappush(turns, (start, machine))
        if not turns:
            return
        now, machine = heappop(turns)
        if announced[machine] != now:
            continue
        chosen = _pick(work, rule, now, coming[machine], waiting[machine], overdue[machine])
        end = now + work.time[chosen]
        if work.pace_of[machine] >= 0:
            end = paced_end(work.paces[work.pace_of[machine]], work.period, now, work.time[chosen])
        starts[chosen], ends[chosen], free[machine], announced[machine] = now, end, end, _NEVER
        changed.append(machine)
        for place in range(work.following_starts[chosen], work.following_starts[chosen + 1]):
            operation = work.following[place]
            starts[operation] = max(starts[operation], end)
            waiting_for[operation] -= 1
            if not waiting_for[operation]:
                heappush(coming[work.machine[operation]], (starts[operation], operation))
                changed.append(work.machine[operation])


@subroutine
def _pick(work: _Work, rule: int, now: int, coming: Heap, waiting: Heap, overdue: Heap) -> int:
    """Takes the operation that the rule picks out of one machine's queue."""
    while coming and coming[0][0] <= now:
        ready, operation = heappop(coming)
        key = ready if rule == _FCFS else work.time[operation] if rule == _SPT else work.due[operation]
        heappush(waiting, (key, operation))
    if rule != _CR:
        return heappop(waiting)[1]
    while waiting and waiting[0][0] < now:
        operation = heappop(waiting)[1]
        heappush(overdue, (work.time[operation], operation))
    if overdue:
        return heappop(overdue)[1]
    best = 0
    for place in range(1, len(waiting)):
        (due, operation), (best_due, best_operation) = waiting[place], waiting[best]
        ratio, least = (due - now) * work.work_left[best_operation], (best_due - now) * work.work_left[operation]
        if ratio < least or (ratio == least and operation < best_operation):
            best = place
    chosen = waiting.pop(best)[1]
    heapify(waiting)
    return chosen


@subroutine
def _new_heap() -> Heap:
    return [(0, 0) for _ in range(0)]  # the compiler needs to see the type of an empty list
