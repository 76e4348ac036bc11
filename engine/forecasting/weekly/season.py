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
_LOWEST_INDEX = 0.02


@dataclass(frozen=True)
class Belief:
    """How much of a pattern is expected to repeat, before that has been tested."""

    share: float
    doubt: float | None
    """Its standard deviation. None: nothing is believed until it stands out from chance."""


def yearly_pattern(
    sold: np.ndarray, seen: np.ndarray, ahead: int, belief: Belief, hindsight: bool = False
) -> np.ndarray:
    """An index for each week of the history and `ahead` more, taken from the same week of the other years.

    `seen` is what each week should have sold, up to a factor. With `hindsight`, a week that no other year shares
    stands for itself, which only a total of many SKUs can afford.
    """
    count, weeks = sold.shape
    if weeks <= YEAR:
        return np.ones((count, weeks + ahead))
    sold = sold * (seen > 0)
    # Busy years count for more, but not for all.
    root = np.sqrt(_trend(sold, seen))
    actual, usual = ratio(sold, root), seen * root
    other_actual, other_usual = _other_years(actual), _other_years(usual)
    wave = ratio(_smooth(other_actual), _smooth(other_usual), 1) - 1
    detail = np.where(other_usual > 0, ratio(other_actual, other_usual) - 1 - wave, 0)

    tested = usual * (other_usual[:, :weeks] > 0)
    surprise, sales = ratio(actual, usual) - 1, ((tested > 0) & (sold > 0)).sum(axis=1)
    waves = _repeating(wave[:, :weeks], surprise, tested, sales, belief)
    details = _repeating(detail[:, :weeks], surprise - waves * wave[:, :weeks], tested, sales, belief)
    if hindsight:
        own = ratio(_smooth(_smooth(actual)), _smooth(_smooth(usual)), 1) - 1
        wave[:, :weeks] = np.where(other_usual[:, :weeks] > 0, wave[:, :weeks], own)
    index = (1 + waves * wave + details * detail).clip(_LOWEST_INDEX)
    return np.hstack([index[:, :weeks], index[:, weeks + np.arange(ahead) % YEAR]])


def _trend(sold: np.ndarray, seen: np.ndarray) -> np.ndarray:
    """The mean of the year around each week, carried to both ends by the growth from one year to the next."""
    weeks = np.arange(sold.shape[1])
    first = (weeks - YEAR // 2).clip(0, len(weeks) - YEAR)

    def yearly(values: np.ndarray) -> np.ndarray:
        sums = np.pad(values.cumsum(axis=1), ((0, 0), (1, 0)))
        return (sums[:, first + YEAR] - sums[:, first]).round(9)

    earlier, later = (sold[:, :-YEAR] * seen[:, YEAR:]).sum(axis=1), (sold[:, YEAR:] * seen[:, :-YEAR]).sum(axis=1)
    growth = np.log(ratio(later, earlier, 1).clip(1 / 3, 3))[:, None]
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
    pattern: np.ndarray, surprise: np.ndarray, weight: np.ndarray, sales: np.ndarray, belief: Belief
) -> np.ndarray:
    """A column: the share of the other years' pattern that came true, weighed against its standard error."""
    size = (weight * pattern**2).sum(axis=1)
    share = ratio((weight * pattern * surprise).sum(axis=1), size)
    missed = weight * pattern * (surprise - share[:, None] * pattern)
    blocks = np.add.reduceat(missed, np.arange(0, missed.shape[1], _BLOCK), axis=1)
    # Each pair of years is met from both sides, and a few sales can agree perfectly by luck.
    variance = ratio(2 * (blocks**2).sum(axis=1), size**2, 1) + (3 / sales.clip(1)) ** 2
    if belief.doubt is None:
        kept = share * (1 - ratio(4 * variance, share**2, 1)).clip(0)
    else:
        kept = belief.share + (share - belief.share) * belief.doubt**2 / (belief.doubt**2 + variance)
    return kept.clip(0, 1)[:, None]
