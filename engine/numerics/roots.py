"""Root finding on whole arrays at once."""

from collections.abc import Callable

import numpy as np

from engine.numerics import Numbers


def bisect(holds: Callable[[Numbers], Numbers], low: Numbers, high: Numbers, steps: int = 52) -> Numbers:
    """The least value between low and high from which on a condition holds; `high` if it never does."""
    for _ in range(steps):
        middle = (low + high) / 2
        reached = holds(middle)
        low, high = np.where(reached, low, middle), np.where(reached, middle, high)
    return high[()]
