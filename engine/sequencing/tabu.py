"""Tabu search for a short job shop schedule. A move swaps two operations at an end of a block of the critical path."""

import numpy as np

from engine.compiled import compiled
from engine.sequencing.shop import Shop, in_order_of
from engine.solvers import Deadline

_VISITS_A_ROUND = 1_000_000
_FRUITLESS_ROUNDS = 150
_BAN_SLOTS = 65_521
_NEVER = 2**62
# Rows of the workspace. Its last column stands for no operation, and is reached as -1.
_TIME, _RELEASE, _JOB_BEFORE, _JOB_AFTER, _BEFORE, _AFTER, _HEAD, _TAIL, _WAITING, _ORDER, _BEST = range(11)


def shorten(shop: Shop, starts: list[int], bound: int, deadline: Deadline) -> list[int]:
    """A schedule at least as short. Jobs must not wait for each other."""
    count, random = len(starts), np.random.default_rng(0)
    work = np.zeros((11, count + 1), np.int64)
    work[_TIME, :count], work[_RELEASE, :count] = shop.time, [shop.release[job] for job in shop.job]
    _link(work[_JOB_BEFORE], work[_JOB_AFTER], shop.routes)
    best = current = shop.score("makespan", starts)
    origin, fruitless = starts, 0
    while best > bound and fruitless < _FRUITLESS_ROUNDS and not deadline.passed:
        _link(work[_BEFORE], work[_AFTER], [sorted(ops, key=origin.__getitem__) for ops in shop.on_machine.values()])
        draws = random.integers(2**30, size=max(_VISITS_A_ROUND // count, 100))
        length = _search(work, np.zeros(_BAN_SLOTS, np.int64), draws, int(random.integers(2, 20)), bound)
        fruitless += 1
        # Going on from a slightly longer schedule lets the search leave the valley it is in.
        if length <= max(current, best * 1.01):
            origin, current = work[_BEST, :count].tolist(), length
        if length < best:
            starts, best, fruitless = origin, length, 0
    return shop.timed(in_order_of(starts))


def _link(before: np.ndarray, after: np.ndarray, chains: list[list[int]]) -> None:
    for chain in chains:
        before[chain], after[chain] = [-1, *chain[:-1]], [*chain[1:], -1]


@compiled
def _search(work: np.ndarray, banned_until: np.ndarray, draws: np.ndarray, kicks: int, bound: int) -> int:
    """Makes `kicks` random moves, then the best allowed ones. Leaves the best starts seen after the kicks in _BEST."""
    time, release, job_before, job_after = work[_TIME], work[_RELEASE], work[_JOB_BEFORE], work[_JOB_AFTER]
    before, after, head, tail = work[_BEFORE], work[_AFTER], work[_HEAD], work[_TAIL]
    waiting, order, count, best = work[_WAITING], work[_ORDER], work.shape[1] - 1, _NEVER
    for step in range(len(draws)):
        listed = length = last = 0
        for operation in range(count):
            waiting[operation] = (job_before[operation] >= 0) + (before[operation] >= 0)
            if waiting[operation] == 0:
                order[listed] = operation
                listed += 1
        for place in range(count):
            operation = order[place]
            in_job, on_machine = job_before[operation], before[operation]
            head[operation] = max(release[operation], head[in_job] + time[in_job], head[on_machine] + time[on_machine])
            if head[operation] + time[operation] > length:
                length, last = head[operation] + time[operation], operation
            for following in (job_after[operation], after[operation]):
                waiting[following] -= 1
                if following >= 0 and waiting[following] == 0:
                    order[listed] = following
                    listed += 1
        for place in range(count - 1, -1, -1):
            operation = order[place]
            tail[operation] = time[operation] + max(tail[job_after[operation]], tail[after[operation]])

        draw, second, chosen, least, ends_block = draws[step], last, -1, _NEVER, True
        while second >= 0:
            first = before[second]
            if first < 0 or first == job_before[second] or head[first] + time[first] != head[second]:
                first = job_before[second]
                second, ends_block = first if head[first] + time[first] == head[second] else -1, True
                continue
            previous = before[first]
            begins_block = previous < 0 or head[previous] + time[previous] != head[first]
            if ends_block or begins_block or step < kicks:
                other = job_before[second]
                early = max(release[second], head[other] + time[other], head[previous] + time[previous])
                other = job_before[first]
                late = max(release[first], head[other] + time[other], early + time[second])
                rest = time[first] + max(tail[job_after[first]], tail[after[second]])
                estimate = max(late + rest, early + time[second] + tail[job_after[second]])
                draw = (draw * 1_103_515_245 + 12_345) % 2**31
                if step < kicks or (banned_until[(first * count + second) % _BAN_SLOTS] > step and estimate >= best):
                    estimate = _NEVER // 2 + draw
                if estimate < least:
                    least, chosen = estimate, second
            second, ends_block = first, False

        if length < best and (step >= kicks or chosen < 0):
            best = length
            for operation in range(count):
                work[_BEST, operation] = head[operation]
        if chosen < 0 or best <= bound:
            break
        first, previous, following = before[chosen], before[before[chosen]], after[chosen]
        after[previous], before[chosen], after[chosen] = chosen, previous, first
        before[first], after[first], before[following] = chosen, following, first
        banned_until[(chosen * count + first) % _BAN_SLOTS] = step + 8 + draws[step] % 8
    return best
