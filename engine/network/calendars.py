"""The calendars of locations and vendors, each distinct one under a number."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date

import numpy as np

from domain.calendar import Calendar, parse_workdays
from domain.columns import coalesce
from domain.company import MasterData

_ALL_WEEK = (True,) * 7


@dataclass(frozen=True)
class Calendars:
    """The tables by vendor have one more row, the last, for no vendor."""

    kept: tuple[Calendar, ...]
    """Those of locations come first, and that of every day last."""
    of_locations: np.ndarray
    ordering: np.ndarray
    """By vendor and a location's calendar: the days on which a purchase can be released."""
    ordering_if_open: np.ndarray
    """The same without the vendor's closures; -1 if it has none."""
    working: np.ndarray
    """By vendor: the days that count towards its lead time."""


def read_calendars(master: MasterData) -> Calendars:
    holidays, closed = _days_off(master)
    numbers: dict[Calendar, int] = {}

    def number(weekdays: tuple[bool, ...], days_off: set[date]) -> int:
        return numbers.setdefault(Calendar(weekdays, tuple(sorted(days_off))), len(numbers))

    places = zip(master.locations["location"], master.locations["workdays"], strict=True)
    of_locations = [number(parse_workdays(workdays), holidays[None] | holidays[place]) for place, workdays in places]
    sites, vendors = list(numbers), master.vendors
    ordering = np.tile(np.arange(len(sites)), (len(vendors["vendor"]) + 1, 1))
    if_open, working = np.full(ordering.shape, -1), np.full(len(ordering), -1)
    for row, (vendor, order_days) in enumerate(zip(vendors["vendor"], vendors["order_days"], strict=True)):
        for site, calendar in enumerate(sites if order_days or closed[vendor] else ()):
            weekdays = shared_weekdays(calendar.weekdays, order_days)
            # An import refuses order days on which the location never works.
            weekdays = weekdays if any(weekdays) else parse_workdays(order_days)
            ordering[row, site] = number(weekdays, {*calendar.holidays, *closed[vendor]})
            if closed[vendor]:
                if_open[row, site], working[row] = (
                    number(weekdays, {*calendar.holidays}),
                    number(_ALL_WEEK, closed[vendor]),
                )
    working[working < 0] = len(numbers)
    return Calendars((*numbers, Calendar(_ALL_WEEK)), np.array(of_locations, np.int64), ordering, if_open, working)


def shared_weekdays(workdays: tuple[bool, ...], order_days: str | None) -> tuple[bool, ...]:
    taken = parse_workdays(order_days) if order_days else _ALL_WEEK
    return tuple(works and takes for works, takes in zip(workdays, taken, strict=True))


def order_gaps(master: MasterData, vendor: np.ndarray, location: np.ndarray) -> np.ndarray:
    """The most days from one of each vendor's order days at a location to the next; 0 if it names none."""
    order_days, gaps = (
        np.append(master.vendors["order_days"], np.array([None]))[vendor],
        np.zeros(len(vendor), np.int64),
    )
    for text in set(order_days.tolist()) - {None}:
        by_location = []
        for workdays in master.locations["workdays"]:
            days = np.flatnonzero(shared_weekdays(parse_workdays(workdays), text))
            by_location.append(np.diff(days, append=days[:1] + 7).max(initial=0))
        gaps[order_days == text] = np.array(by_location)[location[order_days == text]]
    return gaps


def _days_off(master: MasterData) -> tuple[dict[str | None, set[date]], dict[str, set[date]]]:
    """By location, and by vendor."""
    holidays: dict[str | None, set[date]] = defaultdict(set)
    closed: dict[str, set[date]] = defaultdict(set)
    listed, closures = master.holidays, master.vendor_closures
    for location, vendor, day in zip(listed["location"], listed["vendor"], listed["date"].tolist(), strict=True):
        (closed[vendor] if vendor else holidays[location]).add(day)
    ends = coalesce(closures["end"], closures["start"])
    for vendor, start, end in zip(closures["vendor"], closures["start"], ends, strict=True):
        closed[vendor].update(np.arange(start, end + 1).tolist())
    return holidays, closed
