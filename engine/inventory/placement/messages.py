"""Sequential tree-reweighted message passing (Kolmogorov 2006) over a chain's service times.

A stage has two unknowns: when its inputs are there, and when it delivers. A message says what each value of one
unknown would cost its neighbour. Every sweep proves a lower bound, and suggests a placement.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from domain.columns import group_starts
from engine.compiled import compiled, subroutine
from engine.inventory.placement.chain import Chain


class _Direction(NamedTuple):
    """The chain seen downstream, or upstream with time running backwards, which is the same kind of problem.

    `spans` has, by stage, the first and the end of the times at which it is entered, and then of those when it is left.
    """

    order: np.ndarray
    spans: np.ndarray
    first_in: np.ndarray
    arcs_in: np.ndarray
    first_out: np.ndarray
    arcs_out: np.ndarray
    tails: np.ndarray
    heads: np.ndarray
    along_arcs: np.ndarray
    across_stages: np.ndarray


def sweeps(chain: Chain, costs: np.ndarray) -> Iterator[tuple[float, np.ndarray]]:
    """Without end: a lower bound and service times. `costs` is by stage and net time, and must not fall."""
    count, width = costs.shape
    in_end, out_end, zero = chain.inbound(chain.slowest) + 1, chain.slowest + 1, np.zeros(count, np.int64)

    def direction(levels: np.ndarray, tails: np.ndarray, heads: np.ndarray, *spans: np.ndarray) -> _Direction:
        return _Direction(
            np.argsort(levels, kind="stable"),
            np.column_stack(spans),
            group_starts(heads, count),
            np.argsort(heads, kind="stable"),
            group_starts(tails, count),
            np.argsort(tails, kind="stable"),
            np.array(tails, np.int64),
            np.array(heads, np.int64),
            np.zeros((len(tails), width)),
            np.zeros((count, width)),
        )

    down = direction(chain.levels, chain.suppliers, chain.receivers, zero, in_end, zero, out_end)
    mirrored = width - out_end, zero + width, width - in_end, zero + width
    up = direction(-chain.levels, chain.receivers, chain.suppliers, *mirrored)
    times, entered, left, belief = np.array(chain.times, np.int64), zero.copy(), zero.copy(), np.zeros(width)
    while True:
        yield _sweep(up, down, times, costs, entered, left, belief), width - 1 - entered
        yield _sweep(down, up, times, costs, entered, left, belief), left.copy()


@compiled
def _sweep(
    way: _Direction,
    back: _Direction,
    times: np.ndarray,
    costs: np.ndarray,
    entered: np.ndarray,
    left: np.ndarray,
    belief: np.ndarray,
) -> float:
    """Renews the messages of `way`, and chooses the times. Written as plain loops, which compile far sooner."""
    bound, last = 0.0, len(belief) - 1
    for stage in way.order:
        first, end, first_left, end_left = way.spans[stage]
        across, cost = way.across_stages[stage], costs[stage]

        entered[stage] = first
        for time in range(first, end):
            belief[time] = back.across_stages[stage, last - time]
        for index in range(way.first_in[stage], way.first_in[stage + 1]):
            arc = way.arcs_in[index]
            entered[stage] = max(entered[stage], left[way.tails[arc]])
            for time in range(first, end):
                belief[time] += way.along_arcs[arc, time]
        share = 1 / max(way.first_in[stage + 1] - way.first_in[stage], 1)
        bound += _take_off_least(belief, first, end)
        for leaving in range(first_left, end_left):
            across[leaving] = np.inf
        lowest = np.inf
        for time in range(first, end):
            offer = share * belief[time] - back.across_stages[stage, last - time]
            if offer < lowest:  # entering later for no less can never be better
                lowest = offer
                for leaving in range(first_left, end_left):
                    across[leaving] = min(across[leaving], offer + cost[max(time + times[stage] - leaving, 0)])
        bound += _take_off_least(across, first_left, end_left)

        for time in range(first_left, end_left):
            belief[time] = 0
        for index in range(way.first_out[stage], way.first_out[stage + 1]):
            for time in range(first_left, end_left):
                belief[time] += back.along_arcs[way.arcs_out[index], last - time]
        lowest = np.inf
        for time in range(first_left, end_left):
            total = belief[time] + cost[max(entered[stage] + times[stage] - time, 0)]
            if total < lowest:
                lowest, left[stage] = total, time
            belief[time] += across[time]
        bound += _take_off_least(belief, first_left, end_left)
        share = 1 / max(way.first_out[stage + 1] - way.first_out[stage], 1)
        for index in range(way.first_out[stage], way.first_out[stage + 1]):
            arc, lowest = way.arcs_out[index], np.inf
            head = way.spans[way.heads[arc]]
            for time in range(first_left, head[1]):
                if time < end_left:
                    lowest = min(lowest, share * belief[time] - back.along_arcs[arc, last - time])
                way.along_arcs[arc, time] = lowest
            bound += _take_off_least(way.along_arcs[arc], head[0], head[1])
    return bound


@subroutine
def _take_off_least(values: np.ndarray, first: int, end: int) -> float:
    least = np.inf
    for place in range(first, end):
        least = min(least, values[place])
    for place in range(first, end):
        values[place] -= least
    return least
