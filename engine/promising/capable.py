"""Capable to promise: the search for the first day on which a quantity can be there."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.promising.netting import Attempt, Limit, NewOrder, Reserves
from engine.promising.paths import SupplyPaths
from engine.supply.dates import END_OF_TIME


@dataclass(frozen=True)
class Promised:
    day: int
    """END_OF_TIME if it cannot be promised."""
    from_supply: bool
    """Stock and orders already in the plan cover all of it."""
    limit: Limit | None
    """What rules out the day before."""
    orders: Sequence[NewOrder] = ()
    """The new orders that the day rests on."""


def first_day_with(free: np.ndarray, quantity: int) -> int:
    """Of a cumulative ATP."""
    return int(np.searchsorted(free, quantity)) if free[-1] >= quantity else END_OF_TIME


def earliest_promise(paths: SupplyPaths, reserves: Reserves, row: int, quantity: int, not_before: int = 0) -> Promised:
    times = paths.times
    sure = times.last_day if reserves.routings else min(int(times.from_scratch[row]), times.last_day)
    reserves.fetch(np.array([row]) if reserves.routings else paths.in_doubt(row, sure - 1))
    available = first_day_with(reserves.free(row, "available"), quantity)
    if available <= not_before:
        return Promised(not_before, True, None)

    def attempt(day: int) -> Attempt:
        if reserves.routings:
            reserves.fetch(paths.with_descendants(row))
        elif day < sure - 1:
            reserves.fetch(paths.in_doubt(row, day))
        tried = Attempt(paths, reserves, "as_planned", row, min(day, times.last_day), quantity)
        if tried.obstacle and reserves.has_unbooked_orders:
            return Attempt(paths, reserves, "booked_only", row, min(day, times.last_day), quantity)
        return tried

    good_day = max(min(sure, available), not_before)
    good = attempt(good_day)
    if good.obstacle and good_day < available:
        return Promised(END_OF_TIME, False, good.obstacle)
    # Most often nothing is free, and one look at the day before settles it.
    bad_day, day, limit = not_before - 1, good_day - 1, None
    while day > bad_day:
        tried = attempt(day)
        if tried.obstacle:
            bad_day, limit = day, tried.obstacle
        else:
            good_day, good = day, tried
        day = (bad_day + good_day) // 2
    if good_day >= available:
        return Promised(good_day, True, Limit("receipt", (row,)))
    path = limit.path if limit else ()
    for end in range(1, len(path) + 1):
        if path[:end] in good.covered:
            return Promised(good_day, False, Limit("receipt", path[:end]), good.orders)
    return Promised(good_day, False, limit, good.orders)
