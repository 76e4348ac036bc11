"""Iterated greedy search for a flow shop order: take a few jobs out, and put each back where it adds least."""

import math
import random

import numpy as np

from engine.compiled import compiled
from engine.solvers import Deadline

_JOBS_TAKEN_OUT = 4
_JOBS_ALWAYS_PLACED = 500  # they take a moment, even if compiling has used up the time
_FRUITLESS_ROUNDS_A_CELL = 10


def search_order(times: np.ndarray, bound: int, deadline: Deadline) -> list[int]:
    """`times` are whole numbers by job and machine. The search begins with the order of Nawaz, Enscore and Ham."""
    count, draws = len(times), random.Random(0)
    order, work = np.zeros(count, np.int64), np.zeros((2, count + 1, times.shape[1] + 1), np.int64)
    longest_first = np.argsort(-times.sum(axis=1), kind="stable").tolist()
    for placed, job in enumerate(longest_first):
        if placed >= _JOBS_ALWAYS_PLACED and deadline.passed:
            return order[:placed].tolist() + longest_first[placed:]
        length = _insert(times, order, placed, job, work)
    best, least, fruitless, temperature = order, length, 0, 0.04 * times.mean()
    while least > bound and fruitless < _FRUITLESS_ROUNDS_A_CELL * times.size and not deadline.passed:
        out = draws.sample(range(count), _JOBS_TAKEN_OUT)
        trial = np.concatenate([np.delete(order, out), order[out]])
        for placed in range(count - _JOBS_TAKEN_OUT, count):
            reached = _insert(times, trial, placed, int(trial[placed]), work)
        before = math.inf
        while reached < before and not deadline.passed:
            before = reached
            for job in draws.sample(range(count), count):
                reached = _insert(times, trial, count, job, work)
                if deadline.passed:
                    break
        if reached <= length or draws.random() < math.exp((length - reached) / temperature):
            order, length = trial, reached
        fruitless += 1
        if reached < least:
            best, least, fruitless = trial, reached, 0
    return best.tolist()


@compiled
def _insert(times: np.ndarray, order: np.ndarray, placed: int, job: int, work: np.ndarray) -> int:
    """Puts or moves `job` to its best place among the first `placed` of `order`, and returns their makespan."""
    machines, others, heads, tails = times.shape[1], 0, work[0], work[1]
    for place in range(placed):
        if order[place] != job:
            order[others] = order[place]
            others += 1
    for machine in range(machines):
        tails[others, machine] = 0
    for place in range(others):
        back, head, tail = others - 1 - place, 0, 0
        for machine in range(machines):
            mirrored = machines - 1 - machine
            head = max(head, heads[place, machine]) + times[order[place], machine]
            tail = max(tail, tails[back + 1, mirrored]) + times[order[back], mirrored]
            heads[place + 1, machine], tails[back, mirrored] = head, tail
    least, chosen = 2**62, 0
    for place in range(others + 1):
        end = length = 0
        for machine in range(machines):
            end = max(end, heads[place, machine]) + times[job, machine]
            length = max(length, end + tails[place, machine])
        if length < least:
            least, chosen = length, place
    for place in range(others, chosen, -1):
        order[place] = order[place - 1]
    order[chosen] = job
    return least
