"""Discounted averages of the weeks, side by side. Each counts by how well it has lately foretold its SKU's sales."""

import math
from dataclasses import dataclass

import numpy as np

from engine.compiled import compiled, subroutine
from engine.numerics import Numbers

ALPHAS = (0.02, 0.05, 0.1, 0.2, 0.4, 0.7)
_PRIOR = (0.15, 0.25, 0.27, 0.2, 0.1, 0.03)
MEMORY = 0.96
"""The weight of a week's error beside that of the next."""
_UNPROVEN_WEEKS = 2.0
"""A single sale is spread over this many weeks more. The allowance falls with the square of the number of sales."""
_UNREPEATED_WEEKS = 12.0
"""The same, once a week has passed without a sale."""
_PROVING_SALES = 10
_WEEKLY_DEATH_RATE = 0.002
_GIVEN_UP = 0.1
_GIVEN_UP_WEEKS = 26
_ERRORS_BEFORE_A_FREAK = 3.5
_PEAK_MEMORY = 0.99

_SOLD, _SEEN, _LOSS = range(3)
_LEVEL, _ALIVE, _LEVEL_ERROR, _SQUARES, _SIZES, _ERRORS = range(6)


@dataclass(frozen=True)
class Smoothed:
    """What was known as each of the last weeks began, by SKU and week. The last column is the current week."""

    level: np.ndarray
    """The demand of a week whose index is 1."""
    alive: np.ndarray
    """The probability that the item has not died out. The level allows for it."""
    level_error: np.ndarray
    """The variance of the level, as a share of that of a week's demand."""
    squares: np.ndarray
    sizes: np.ndarray
    """Discounted sums of the squared errors, and of `error_size`."""
    errors: np.ndarray
    """How many errors those sums are worth."""


@subroutine
def error_size(mean: Numbers, step: Numbers) -> Numbers:
    """A week's variance grows as this does: with the number of sales where they are few, and faster above that."""
    return (mean + step / 10) * np.sqrt(mean + step)


def smooth_weeks(
    sold: np.ndarray,
    seen: np.ndarray,
    sales: np.ndarray,
    by_day_from: np.ndarray,
    step: np.ndarray,
    freak_sigmas: float,
    origins: int,
) -> Smoothed:
    """`seen` is each week's index times the share of it that shows the base demand."""
    found = np.zeros((_ERRORS + 1, len(sold), origins))
    sold, seen, sales = (np.ascontiguousarray(values, float) for values in (sold, seen, sales))
    _smooth(sold, seen, sales, by_day_from, step, float(freak_sigmas), np.zeros((_LOSS + 1, len(ALPHAS))), found)
    return Smoothed(*found)


@compiled
def _smooth(
    sold: np.ndarray,
    seen: np.ndarray,
    sales: np.ndarray,
    by_day_from: np.ndarray,
    steps: np.ndarray,
    freak_sigmas: float,
    state: np.ndarray,
    found: np.ndarray,
) -> None:
    weeks = sold.shape[1]
    for sku in range(len(sold)):
        for which in range(len(ALPHAS)):
            state[_SOLD, which] = state[_SEEN, which] = state[_LOSS, which] = 0.0
        step, age, count, largest = steps[sku], 0.0, 0.0, 0.0
        squares, sizes, errors = 0.0, 0.0, 0.0
        hits, trials, silence, chance, died = 0.0, 0.0, 0.0, 1.0, 0.0
        for week in range(weeks + 1):
            level, level_error = _blend(state, errors, age) if count else (0.0, 0.0)
            alive = chance / (chance + died)
            if alive < _GIVEN_UP and silence >= _GIVEN_UP_WEEKS:
                alive = 0.0
            origin = week - weeks - 1 + found.shape[2]
            if origin >= 0 and count:
                unproven = _UNPROVEN_WEEKS if count >= age - 0.5 else _UNREPEATED_WEEKS
                unproven = unproven / count**2 if count < _PROVING_SALES else 0.0
                found[_LEVEL, sku, origin] = level * alive * age / (age + unproven)
                found[_ALIVE, sku, origin], found[_LEVEL_ERROR, sku, origin] = alive, level_error
                found[_SQUARES, sku, origin], found[_SIZES, sku, origin] = squares, sizes
                found[_ERRORS, sku, origin] = errors
            if week == weeks:
                break
            demand, share = sold[sku, week], seen[sku, week]
            if share <= 0:
                continue
            expected = level * share
            size = error_size(expected, step)
            if errors >= _ERRORS_BEFORE_A_FREAK:
                usual = expected + freak_sigmas * math.sqrt(max(squares / sizes * size, expected * step))
                # What has been seen before is no freak, so a lasting rise gets through in its second week.
                demand = min(demand, max(usual, 2 * largest * max(share, 1.0)))
            largest = max(largest * _PEAK_MEMORY, sold[sku, week] / max(share, 1.0))

            length = min(share, 1.0)  # a week out of season says little
            scored = count > 0 and week >= by_day_from[sku]
            scale = (expected + demand + step) ** 1.5
            for which in range(len(ALPHAS)):
                if scored:
                    error = state[_SOLD, which] / state[_SEEN, which] * share - demand
                    state[_LOSS, which] = MEMORY * state[_LOSS, which] + error**2 / scale
                kept = 1 - ALPHAS[which] * length
                state[_SOLD, which] = kept * state[_SOLD, which] + demand
                state[_SEEN, which] = kept * state[_SEEN, which] + share
            if scored:
                squares, sizes = MEMORY * squares + (demand - expected) ** 2, MEMORY * sizes + size
                errors = MEMORY * errors + 1

            # The chance of a sale has Jeffreys' prior.
            if demand > 0:
                if count:
                    hits, trials = MEMORY * hits + 1, MEMORY * trials + silence + 1
                silence, chance, died = 0.0, 1.0, 0.0
            elif count:
                died += chance * _WEEKLY_DEATH_RATE * length
                chance *= (1 - (hits + 0.5) / (trials + silence + 1)) ** length
                silence += length
            age, count = age + length, count + sales[sku, week]


@subroutine
def _blend(state: np.ndarray, errors: float, age: float) -> tuple[float, float]:
    """The level and its error. Each average is weighted by its likelihood."""
    least = 1e300
    for which in range(len(ALPHAS)):
        least = min(least, state[_LOSS, which])
    total, level, level_error = 0.0, 0.0, 0.0
    for which in range(len(ALPHAS)):
        weight = _PRIOR[which] * ((least + 1e-12) / (state[_LOSS, which] + 1e-12)) ** (errors / 2)
        total += weight
        level += weight * state[_SOLD, which] / state[_SEEN, which]
        level_error += weight * max(ALPHAS[which] / (2 - ALPHAS[which]), 1 / max(age, 1.0))
    return level / total, level_error / total
