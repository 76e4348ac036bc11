"""Choosing and ordering figures. Those that differ only by float dust tie, and a tie goes to the first."""

from collections.abc import Sequence
from functools import cmp_to_key

import numpy as np

from engine.numerics.rounding import TOLERANCE


def cheapest(costs: Sequence[float | None] | np.ndarray) -> int:
    """The place of the least cost; the first one of a tie. None stands for no candidate."""
    known = np.array(costs, float)
    if not np.isfinite(known).any():
        raise OverflowError("no cost is finite")
    least = np.nanmin(known)
    return int(np.argmax(known <= least + TOLERANCE * abs(least)))


def rising(values: Sequence[float]) -> list[int]:
    """The places of the values from least to greatest. Among values that are all but equal, the first comes first."""

    def compare(one: int, other: int) -> int:
        return (values[one] > values[other] + TOLERANCE) - (values[other] > values[one] + TOLERANCE)

    return sorted(range(len(values)), key=cmp_to_key(compare))


def evenly_spaced(counts: Sequence[int]) -> list[int]:
    """Each place `count` times, its turns falling in the middle of equal stretches of the whole."""
    turns = sorted(((turn + 0.5) / count, place) for place, count in enumerate(counts) for turn in range(count))
    return [place for _, place in turns]
