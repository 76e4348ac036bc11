"""When an order is released and arrives. Days count from today.

Nothing here branches, so each function takes one option and one day in a kernel, and columns of them elsewhere.
"""

from typing import Any, NamedTuple

import numpy as np

from domain.fields import MAX_DAYS
from engine.compiled import subroutine
from engine.network.options import NONE, Option
from engine.numerics import Numbers

PAST = -1
END_OF_TIME = 2**30
"""Later than any day."""


class Workdays(NamedTuple):
    """Each calendar's working days, numbered by their rank. The first from today on has rank 0."""

    first: int
    last: int
    """A day or a rank outside these two counts as the nearer of them."""
    ranks: Any
    """By calendar and day: the rank of the first working day on or after it."""
    days: Any
    """By calendar and rank."""


@subroutine
def rank_of(workdays: Workdays, calendar: Numbers, day: Numbers) -> Numbers:
    return workdays.ranks[calendar, np.minimum(np.maximum(day, workdays.first), workdays.last)]


@subroutine
def day_of(workdays: Workdays, calendar: Numbers, rank: Numbers) -> Numbers:
    return workdays.days[calendar, np.minimum(np.maximum(rank, workdays.first), workdays.last)]


@subroutine
def working_days_later(workdays: Workdays, calendar: Numbers, day: Numbers, count: Numbers) -> Numbers:
    """Counted from the first working day on or after `day`."""
    return day_of(workdays, calendar, rank_of(workdays, calendar, day) + count)


@subroutine
def on_or_after(workdays: Workdays, calendar: Numbers, day: Numbers) -> Numbers:
    return working_days_later(workdays, calendar, day, 0)


@subroutine
def on_or_before(workdays: Workdays, calendar: Numbers, day: Numbers) -> Numbers:
    return working_days_later(workdays, calendar, day + 1, -1)


@subroutine
def first_release(workdays: Workdays, option: Option, ready: Numbers) -> Numbers:
    """The first day, from `ready` on, on which an order can be released."""
    return on_or_after(workdays, option.release_calendar, ready)


@subroutine
def lead_days(option: Option, quantity: Numbers) -> Numbers:
    extra = (quantity + option.per_day - 1) // np.maximum(option.per_day, 1) * (option.per_day > 0)
    return option.lead_time + np.minimum(extra, MAX_DAYS)


@subroutine
def arrival(workdays: Workdays, option: Option, release: Numbers, quantity: Numbers = 1) -> Numbers:
    elapsed = working_days_later(workdays, option.lead_calendar, release, lead_days(option, quantity))
    return on_or_after(workdays, option.calendar, elapsed)


@subroutine
def release_for(workdays: Workdays, option: Option, due: Numbers, quantity: Numbers = 1) -> Numbers:
    """The last day on which an order can be released a whole lead time before it is due."""
    closes = (option.open_calendar != NONE) * 1  # what is due while the vendor is closed must leave before
    begun = working_days_later(workdays, option.lead_calendar, due + closes, -lead_days(option, quantity) - closes)
    return on_or_before(workdays, option.release_calendar, begun)


@subroutine
def latest_release(workdays: Workdays, option: Option, day: Numbers, quantity: Numbers = 1) -> Numbers:
    """Of an order that is to be there by any day, a working one or not."""
    return release_for(workdays, option, on_or_before(workdays, option.calendar, day), quantity)


@subroutine
def due_for(workdays: Workdays, option: Option, wanted: Numbers, fence: Numbers) -> Numbers:
    """The last working day by the day that it is wanted, but none before the `fence`."""
    return np.maximum(on_or_before(workdays, option.calendar, wanted), on_or_after(workdays, option.calendar, fence))
