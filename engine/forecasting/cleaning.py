"""Takes returns and freak months out of a copy of the history."""

from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from engine.forecasting.batch import YEAR
from engine.forecasting.models.projection import column, listed
from engine.methods import Positive, PositiveWhole, Series, method, require
from engine.numerics.rounding import TOLERANCE

_FEWEST_MONTHS = 6
_GIANT = 4
_DEVIATIONS_A_SIGMA = 1.4826


def take_back(
    demands: np.ndarray, series: np.ndarray, month: np.ndarray, quantity: np.ndarray, reach: int | None = None
) -> np.ndarray:
    """Subtracts each return, in place, from the latest earlier month that sold as much. Gives that month, or −1.

    It looks back no more than `reach` months.
    """
    order = np.lexsort((month, series))
    turn = np.arange(len(order)) - np.searchsorted(series[order], series[order])
    matched, months = np.full(len(order), -1), np.arange(len(demands))[:, None]
    by_turn = np.argsort(turn, kind="stable")
    for now in np.split(order[by_turn], np.flatnonzero(np.diff(turn[by_turn])) + 1):
        enough = (demands[:, series[now]] - quantity[now] >= -TOLERANCE) & (months < month[now])
        enough &= months >= month[now] - (reach or len(demands) + 1)
        matched[now] = np.where(enough, months, -1).max(axis=0, initial=-1)
        found = now[matched[now] >= 0]
        demands[matched[found], series[found]] -= quantity[found]
    return matched


def find_outliers(demands: np.ndarray, threshold: float) -> np.ndarray:
    """Months far from their series' median. Intermittent and short series have none."""
    middle = np.median(demands, axis=0)
    is_far = abs(demands - middle) > threshold * robust_sigma(demands, middle)
    return is_far & (middle > 0) & (len(demands) >= _FEWEST_MONTHS)


def robust_sigma(demands: np.ndarray, median: np.ndarray) -> np.ndarray:
    """Never less than that of single pieces sold at random."""
    return np.maximum(_DEVIATIONS_A_SIGMA * np.median(abs(demands - median), axis=0), np.sqrt(median))


def without_giants(demands: np.ndarray) -> np.ndarray:
    """Cuts a period down to a few times the next best, in a series that has sold often enough to tell."""
    if len(demands) < _FEWEST_MONTHS:
        return demands
    next_best = np.partition(np.nan_to_num(demands), -2, axis=0)[-2]
    return np.minimum(demands, np.where((demands > 0).sum(axis=0) >= _FEWEST_MONTHS, _GIANT * next_best, np.inf))


def seasonal(flagged: np.ndarray, demands: np.ndarray) -> np.ndarray:
    """The flagged months that are at least a third echoed in the month a year before or after."""
    excess = demands - np.median(demands, axis=0)
    echoed = np.zeros_like(flagged)
    product = 3 * excess[YEAR:] * excess[:-YEAR]
    echoed[YEAR:] |= product >= excess[YEAR:] ** 2
    echoed[:-YEAR] |= product >= excess[:-YEAR] ** 2
    return flagged & echoed


def replace_outliers(demands: np.ndarray, flagged: np.ndarray) -> np.ndarray:
    count, months = len(demands), np.arange(len(demands))[:, None]
    before = np.maximum.accumulate(np.where(flagged, -1, months))
    after = np.minimum.accumulate(np.where(flagged, count, months)[::-1])[::-1]
    neighbours = np.where(before < 0, after, before), np.where(after == count, before, after)
    earlier, later = (np.take_along_axis(demands, month, axis=0) for month in neighbours)
    return (earlier + later) / 2


def spread_outliers(demands: np.ndarray, flagged: np.ndarray) -> np.ndarray:
    spread = demands.copy()
    for month in np.flatnonzero(flagged.any(axis=1)):
        around = slice(max(month - 1, 0), month + 2)
        spread[around, flagged[month]] = spread[around, flagged[month]].mean(axis=0)
    return spread


@dataclass(frozen=True)
class ReturnAdjustment:
    adjusted: list[float]
    matched_months: list[int | None]


@method
def return_adjustment(*, demands: Series, returns: list[tuple[PositiveWhole, Positive]]) -> ReturnAdjustment:
    """Takes returned pieces out of the month that probably sold them.

    A return is [month, pieces]; months count from 1, and the one after the last demand is the open month. It goes to
    the latest earlier month that sold at least as much. matched_months says which, or null if there was none.
    """
    require(all(month <= len(demands) + 1 for month, _ in returns), f"returns end with month {len(demands) + 1}")
    adjusted, (months, pieces) = column(demands), np.array(returns).reshape(-1, 2).T
    matched = take_back(adjusted, np.zeros(len(returns), int), months - 1, pieces)
    return ReturnAdjustment(listed(adjusted.clip(0)), [month + 1 or None for month in matched.tolist()])


@dataclass(frozen=True)
class OutlierFilter:
    adjusted: list[float]
    outlier_months: list[int]


@method
def outlier_filter(
    *, demands: Series, threshold: Annotated[float, Field(ge=1)] = 4, mode: Literal["replace", "spread"] = "replace"
) -> OutlierFilter:
    """Brings freak months of flat demand close to their neighbours.

    A month is an outlier if it lies more than threshold robust deviations from the median. replace gives it the mean
    of the nearest normal months; spread levels it with the months beside it, which keeps the total.
    """
    given = column(demands)
    flagged = find_outliers(given, threshold)
    adjusted = replace_outliers(given, flagged) if mode == "replace" else spread_outliers(given, flagged)
    return OutlierFilter(listed(adjusted), (np.flatnonzero(flagged) + 1).tolist())
