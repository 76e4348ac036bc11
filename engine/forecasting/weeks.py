"""Forecasts laid out by week."""

import numpy as np

from domain.columns import as_floats, find
from domain.company import Forecasts, MonthlyDemand
from domain.weeks import WEEKS_A_MONTH, part_weeks
from engine.network import Network
from engine.numerics import normal
from engine.numerics.portions import ratio

_LIKELY = 0.9
"""The low and the high figure of a week leave a tenth of the chances each."""


def week_starts(parts: np.ndarray) -> np.ndarray:
    """The Mondays of the whole weeks among these parts, and the one after."""
    return np.arange(parts[0], parts[-1] + 1, 7)


def summed(values: np.ndarray, parts: np.ndarray, starts: np.ndarray) -> np.ndarray:
    """A table by part week, added up into the weeks or months that begin on `starts`."""
    edges = np.searchsorted(parts, starts)
    return np.add.reduceat(values[:, : edges[-1]], edges[:-1], axis=1)


def working_shares(network: Network, sku_id: np.ndarray, parts: np.ndarray, starts: np.ndarray) -> np.ndarray:
    """By SKU: each part's share of the working days of the week or month, of `starts`, in which it lies.

    One that has no working day is shared out by calendar days. A part before them all is held against the first.
    """
    whole, shares = (np.searchsorted(starts, parts[:-1], "right") - 1).clip(0), []
    by_days = np.diff(parts) / np.diff(starts)[whole]
    for calendar in network.calendars:
        own, all_days = (
            np.busday_count(days[:-1], days[1:], calendar.weekdays, list(calendar.holidays)) for days in (parts, starts)
        )
        shares.append(np.where(all_days[whole] > 0, ratio(own, all_days[whole]), by_days))
    locations = network.skus["location_row"][network.rows_of(sku_id)]
    return np.reshape(shares, (-1, len(whole)))[network.location_calendars[locations]]


def by_part_week(network: Network, demand: MonthlyDemand, statistical: Forecasts) -> np.ndarray:
    """In stock units. A month keeps the weeks that it was made from; any other is spread over its working days."""
    parts = part_weeks(demand.starts)
    month = (np.searchsorted(demand.starts, parts[:-1], "right") - 1).clip(0)
    spread = as_floats(demand.micros)[:, month] * working_shares(network, demand.sku_id, parts, demand.starts)
    if weekly := statistical.weekly:
        row = find(weekly.sku_id, demand.sku_id)
        row, micros = row[row >= 0], weekly.micros[row >= 0]
        stands = (summed(micros, parts, demand.starts) == demand.micros[row])[:, month]
        spread[row] = np.where(stands, as_floats(micros), spread[row])
    return spread


def by_week(network: Network, demand: MonthlyDemand, statistical: Forecasts) -> tuple[np.ndarray, np.ndarray]:
    """The Mondays, and the demand of each SKU and week in stock units."""
    parts = part_weeks(demand.starts)
    return week_starts(parts), summed(by_part_week(network, demand, statistical), parts, week_starts(parts))


def month_variance(week_variance: np.ndarray, persistence: np.ndarray) -> np.ndarray:
    return week_variance * WEEKS_A_MONTH * (1 + persistence * (WEEKS_A_MONTH - 1))


def likely_range(mean: np.ndarray, variance: np.ndarray) -> list[np.ndarray]:
    """Low and high, of a gamma distribution by Wilson and Hilferty's cube."""
    third = np.minimum(ratio(np.sqrt(variance), mean) / 3, 1)
    low, high = (
        mean * (1 - third**2 + z * third).clip(0) ** 3 for z in normal.quantile(np.array([1 - _LIKELY, _LIKELY]))
    )
    return [low, np.maximum(high, mean)]
