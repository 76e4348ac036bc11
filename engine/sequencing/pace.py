"""The time of a machine that does more or less than a tick's work in a tick.

`done` holds the work that it can do before each `period` of so many ticks begins. After the last, it does a tick's
work in a tick.
"""

import numpy as np

from engine.compiled import subroutine


@subroutine
def first_open(done: np.ndarray, period: int, tick: int) -> int:
    if tick // period >= len(done):
        return tick
    return max(tick, (int(np.searchsorted(done, done[tick // period], "right")) - 1) * period)


@subroutine
def paced_end(done: np.ndarray, period: int, start: int, time: int) -> int:
    # In parts of a tick's work, so that nothing is rounded before the end.
    first = min(start // period, len(done) - 1)
    target = (done[first] + time) * period + (start - first * period) * _work_in(done, period, first)
    last = int(np.searchsorted(done, -(-target // period))) - 1
    return int(last * period - (done[last] * period - target) // _work_in(done, period, last))


@subroutine
def _work_in(done: np.ndarray, period: int, number: int) -> int:
    return done[number + 1] - done[number] if number + 1 < len(done) else period
