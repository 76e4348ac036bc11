"""When orders of any SKU can be released and arrive. Days count from today."""

from datetime import date
from functools import cached_property

import numpy as np

from domain.columns import coalesce
from domain.fields import MAX_DAYS
from engine.network import Network
from engine.numerics import Numbers

END_OF_TIME = 2**30
"""Later than any day."""


class LeadTimes:
    """Looks ten years past the horizon; what would arrive after that arrives at END_OF_TIME."""

    def __init__(self, network: Network, today: date) -> None:
        skus = network.skus
        self.network, self.today, self.horizon = network, today, network.settings.horizon_days
        self.last_day = self.horizon + MAX_DAYS
        self.is_phantom, self.is_made = skus["phantom"], skus["source"] == "make"
        self.lead_time = np.where(self.is_phantom, 0, skus["lead_time_days"])
        self.fence = np.where((skus["policy"] == "mps") & ~self.is_phantom, coalesce(skus["frozen_days"], 0), 0)
        self.gets_orders = (skus["policy"] != "none") | self.is_phantom
        leaves = np.where(skus["from_location_row"] >= 0, skus["from_location_row"], skus["location_row"])
        self.calendar = network.location_calendars[skus["location_row"]]
        self.release_calendar = network.location_calendars[leaves]
        span = np.arange(self.last_day + self.lead_time.max(initial=0) + 2)
        self.working_day = np.zeros((len(network.calendars), len(span)), np.int64)
        """By calendar and rank: the day."""
        self.rank = np.zeros_like(self.working_day)
        """By calendar and day: the working days before it."""
        for number, calendar in enumerate(network.calendars):
            self.working_day[number] = self.days(calendar.offset(np.datetime64(today), span))
            self.rank[number] = np.searchsorted(self.working_day[number], span)

    def days(self, dates: np.ndarray) -> np.ndarray:
        return (dates - np.datetime64(self.today)).astype(np.int64)

    def dates(self, days: Numbers) -> np.ndarray:
        return np.where(days >= END_OF_TIME, np.datetime64("NaT", "D"), np.datetime64(self.today) + days)

    def date(self, day: Numbers) -> date | None:
        return self.dates(day).item()

    def rank_of(self, calendar: Numbers, day: Numbers) -> Numbers:
        """The rank of the first working day on or after `day`."""
        return self.rank[calendar, np.minimum(np.maximum(day, 0), self.last_day + 1)]

    def day_of(self, calendar: Numbers, rank: Numbers) -> Numbers:
        day = self.working_day[calendar, np.minimum(rank, self.last_day + 1)]
        return np.where(day > self.last_day, END_OF_TIME, day)

    def on_or_before(self, calendar: Numbers, day: Numbers) -> Numbers:
        """The last working day on or before `day`; -1 if that is past."""
        rank = self.rank_of(calendar, day + 1) - 1
        return np.where(rank < 0, -1, self.working_day[calendar, rank])

    def arrival(self, rows: Numbers, ready: Numbers) -> Numbers:
        """Of an order released as soon as possible from the day `ready` on."""
        calendar, leaves, lead_time = self.calendar[rows], self.release_calendar[rows], self.lead_time[rows]
        released = self.rank_of(leaves, ready)
        shipped = self.rank_of(calendar, self.day_of(leaves, released) + lead_time)
        arrival = self.day_of(calendar, np.where(self.is_made[rows], released + lead_time, shipped))
        return np.where(self.is_phantom[rows], ready, arrival)

    def latest_release(self, rows: Numbers, day: Numbers) -> Numbers:
        """Of an order that is to be there by `day`; -1 if that is past."""
        calendar, lead_time = self.calendar[rows], self.lead_time[rows]
        started = self.rank_of(calendar, day + 1) - 1 - lead_time
        made = np.where(started < 0, -1, self.working_day[calendar, np.maximum(started, 0)])
        shipped = self.on_or_before(self.release_calendar[rows], self.on_or_before(calendar, day) - lead_time)
        return np.where(self.is_phantom[rows], day, np.where(self.is_made[rows], made, shipped))

    def first_due(self, rows: Numbers) -> Numbers:
        """The first working day outside the frozen period."""
        calendar = self.calendar[rows]
        return np.where(self.is_phantom[rows], 0, self.day_of(calendar, self.rank_of(calendar, self.fence[rows])))

    @cached_property
    def from_scratch(self) -> np.ndarray:
        """By SKU: the day by which any quantity can be there if everything below it must first be ordered too."""
        links, levels = self.network.links, self.network.levels
        ready, arrival = np.zeros(len(levels), np.int64), np.zeros(len(levels), np.int64)
        current = links["valid_to"] >= np.datetime64(self.today)
        parents, children = links["parent"][current], links["child"][current]
        for level in range(levels.max(initial=0), -1, -1):
            rows, drawn = np.flatnonzero(levels == level), levels[children] == level
            soonest = np.maximum(self.arrival(rows, ready[rows]), self.first_due(rows))
            arrival[rows] = np.where(self.gets_orders[rows], soonest, END_OF_TIME)
            np.maximum.at(ready, parents[drawn], arrival[children[drawn]])
        return arrival
