"""The pattern of the year by week, used as far as it has repeated. Tables are by series and week.

One routine serves the company, each family and each SKU: each finds what the level above it left unexplained.
"""

from dataclasses import dataclass

import numpy as np

from engine.numerics.portions import ratio

YEAR = 52
_LAGS = (52, 104, 156, 209)
"""Whole years, in weeks."""
_BLOCK = 8
"""Weeks within which chance may run the same way."""
_CHANCE = 2
"""Standard errors."""
_LUCKY_SALES = 3
"""So few sales can agree perfectly by luck."""
_LOWEST_INDEX = 0.02


@dataclass(frozen=True)
class Belief:
    """How much of a pattern is expected to repeat, before that has been tested."""

    share: float
    doubt: float | None
    """Its standard deviation. None: nothing is believed until it stands out from chance."""
    growth_weeks: float = 1
    """So many weeks, compared with a year before, prove half of the growth that they show."""


def yearly_pattern(
    sold: np.ndarray, seen: np.ndarray, sales: np.ndarray, belief: Belief, hindsight: bool
) -> np.ndarray:
    """An index for each week of the history and of the year after it, taken from the same week of the other years.

    `seen` is what each week should have sold, up to a factor, and `sales` counts its days with a sale. With
    `hindsight`, a week that no other year shares stands for itself, as far as the pattern has held in the others.
    """
    count, weeks = sold.shape
    if weeks <= YEAR:
        return np.ones((count, weeks + YEAR))
    sold = sold * (seen > 0)
    # Busy years count for more, but not for all.
    root = np.sqrt(_trend(sold, seen, belief.growth_weeks))
    actual, usual = ratio(sold, root), seen * root
    other_actual, other_usual = _other_years(actual), _other_years(usual)
    wave = ratio(_smooth(other_actual), _smooth(other_usual), 1) - 1
    detail = np.where(other_usual > 0, ratio(other_actual, other_usual) - 1 - wave, 0)

    tested = usual * (other_usual[:, :weeks] > 0)
    surprise, sales = ratio(actual, usual) - 1, (sales * (tested > 0)).sum(axis=1)
    nearby = ratio(_smooth(actual), _smooth(usual), 1)
    # A week is a third of its own neighbourhood, which hides part of its scatter.
    noise = 1.75 * ratio((usual * (surprise + 1 - nearby) ** 2).sum(axis=1), (usual > 0).sum(axis=1))
    waves = _repeating(wave[:, :weeks], surprise, tested, sales, noise, belief)
    details = _repeating(detail[:, :weeks], surprise - waves * wave[:, :weeks], tested, sales, noise, belief)
    if hindsight:
        own = ratio(_smooth(_smooth(actual)), _smooth(_smooth(usual)), 1) - 1
        wave[:, :weeks] = np.where(other_usual[:, :weeks] > 0, wave[:, :weeks], own)
    return (1 + waves * wave + details * detail).clip(_LOWEST_INDEX)


def _trend(sold: np.ndarray, seen: np.ndarray, half_believed: float) -> np.ndarray:
    """The mean of the year around each week, carried to both ends by the growth from one year to the next."""
    weeks = np.arange(sold.shape[1])
    first = (weeks - YEAR // 2).clip(0, len(weeks) - YEAR)

    def yearly(values: np.ndarray) -> np.ndarray:
        sums = np.pad(values.cumsum(axis=1), ((0, 0), (1, 0)))
        return (sums[:, first + YEAR] - sums[:, first]).round(9)

    earlier, later = (sold[:, :-YEAR] * seen[:, YEAR:]).sum(axis=1), (sold[:, YEAR:] * seen[:, :-YEAR]).sum(axis=1)
    # A few weeks that both years share cannot tell growth from a good week.
    shared = ((seen[:, YEAR:] * seen[:, :-YEAR]) > 0).sum(axis=1)
    growth = (np.log(ratio(later, earlier, 1).clip(1 / 3, 3)) * shared / (shared + half_believed))[:, None]
    exposure = yearly(seen)
    years_off = np.where(exposure > 0, weeks - ratio(yearly(seen * weeks), exposure), 0) / YEAR
    return ratio(yearly(sold), exposure) * np.exp(growth * years_off)


def _other_years(values: np.ndarray) -> np.ndarray:
    """For each week of the history and of the year after it, the sum over that week of the other years."""
    weeks = values.shape[1]
    sums = np.zeros((len(values), weeks + YEAR))
    for lag in _LAGS:
        sums[:, lag:] += values[:, : max(weeks + YEAR - lag, 0)]
        sums[:, : max(weeks - lag, 0)] += values[:, lag:]
    return sums


def _smooth(values: np.ndarray) -> np.ndarray:
    padded = np.pad(values, ((0, 0), (2, 2)))
    return padded[:, :-4] + padded[:, 4:] + 2 * (padded[:, 1:-3] + padded[:, 3:-1]) + 3 * values


def _repeating(
    pattern: np.ndarray, surprise: np.ndarray, weight: np.ndarray, sales: np.ndarray, noise: np.ndarray, belief: Belief
) -> np.ndarray:
    """A column: the share of the other years' pattern that came true, weighed against its standard error."""
    size = (weight * pattern**2).sum(axis=1)
    share = ratio((weight * pattern * surprise).sum(axis=1), size)
    missed = weight * pattern * (surprise - share[:, None] * pattern)
    blocks = np.add.reduceat(missed, np.arange(0, missed.shape[1], _BLOCK), axis=1)
    # Misses that last show in the blocks, once there are enough of them. Each pair of years is met from both sides.
    lasting = (blocks**2).sum(axis=1) * ((weight > 0).sum(axis=1) / YEAR).clip(max=1)
    variance = ratio(2 * np.maximum(lasting, noise * size), size**2, 1)
    variance += (_LUCKY_SALES / sales.clip(1)) ** 2
    if belief.doubt is None:
        kept = share * (ratio(share, np.sqrt(variance)) - _CHANCE).clip(0, 1)
    else:
        kept = belief.share + (share - belief.share) * belief.doubt**2 / (belief.doubt**2 + variance)
    return kept.clip(0, 1)[:, None]
