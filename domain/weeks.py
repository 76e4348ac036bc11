"""Weeks run from Monday to Sunday. A week that spans two months is cut in two part weeks."""

import numpy as np

from domain.calendar import DAYS_A_MONTH

WEEKS_A_MONTH = DAYS_A_MONTH / 7


def weekday_of(days: np.ndarray | np.datetime64) -> np.ndarray:
    """From 0 for Monday."""
    return (np.asarray(days).astype(np.int64) + 3) % 7


def monday_of(day: np.datetime64) -> np.datetime64:
    return day - np.timedelta64(int(weekday_of(day)), "D")


def part_weeks(months: np.ndarray) -> np.ndarray:
    """The first days of the part weeks, from the Monday on or before the first of these months, and the last's end."""
    return np.union1d(np.arange(monday_of(months[0]), months[-1], 7), months)
