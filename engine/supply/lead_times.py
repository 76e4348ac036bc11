"""The dates of a network's orders as seen from one day, for plain code."""

from datetime import date
from functools import cached_property

import numpy as np

from domain.columns import MISSING, Columns, coalesce, take
from domain.fields import MAX_DAYS
from engine.network import Network
from engine.network.bills import ALWAYS_TO
from engine.network.options import PRODUCTION, Option
from engine.network.ties import PASS
from engine.numerics import Numbers
from engine.records import Records, together
from engine.supply import dates
from engine.supply.dates import END_OF_TIME, Workdays
from engine.supply.workdays import any_workdays, tabled_workdays


class LeadTimes:
    """Days count from today. It looks at least ten years past the horizon; what is later is at END_OF_TIME.

    An option is named by its number in the network, so a SKU's row names its usual one.
    """

    def __init__(self, network: Network, today: date) -> None:
        self.network, self.today, self.horizon = network, today, network.settings.horizon_days
        self.last_day = self.horizon + max(MAX_DAYS, network.longest_wait)
        usual = network.options[: len(network)]
        self.lead_time, self.calendar = usual["lead_time"], usual["calendar"]
        self.is_phantom, self.is_made = network.skus["phantom"], usual["kind"] == PRODUCTION
        self.fence, self.gets_orders = network.skus["fence"], network.skus["gets_orders"]

    @cached_property
    def workdays(self) -> Workdays:
        return tabled_workdays(self.network.calendars, self.today, self.last_day)

    @cached_property
    def any_workdays(self) -> Workdays:
        return any_workdays(self.network.calendars, self.today)

    def days(self, dates: np.ndarray) -> np.ndarray:
        return (dates - np.datetime64(self.today)).astype(np.int64)

    def dates(self, days: Numbers) -> np.ndarray:
        numbered = np.add(days, np.datetime64(self.today).astype(np.int64))
        return np.where(days >= END_OF_TIME, MISSING, numbered).view("datetime64[D]")

    def date(self, day: Numbers) -> date | None:
        return self.dates(day).item()

    def rank_of(self, calendar: Numbers, day: Numbers) -> Numbers:
        """The rank of the first working day on or after `day`, or after today if that is later."""
        return dates.rank_of(self.workdays, calendar, np.maximum(day, 0))

    def day_of(self, calendar: Numbers, rank: Numbers) -> Numbers:
        return dates.day_of(self.workdays, calendar, rank)

    def first_release(self, options: Numbers, ready: Numbers = 0) -> Numbers:
        return dates.first_release(self.workdays, self._named(options), np.maximum(ready, 0))

    def arrival(self, options: Numbers, ready: Numbers = 0, quantity: Numbers = 1) -> Numbers:
        """Of an order released as soon as possible from the day `ready` on."""
        return dates.arrival(self.workdays, self._named(options), self.first_release(options, ready), quantity)

    def latest_release(self, options: Numbers, day: Numbers, quantity: Numbers = 1) -> Numbers:
        """Of an order that is to be there by `day`; PAST if it is too late for that."""
        return dates.latest_release(self.workdays, self._named(options), day, quantity)

    def makes(self, options: Numbers) -> Numbers:
        """The orders of these options are production, and so load resources."""
        return (self.network.options["kind"][options] == PRODUCTION) & self.is_order(options)

    def is_order(self, options: Numbers) -> Numbers:
        """False for what a phantom passes on or a tie supplies."""
        return (options < self.network.other_starts[-1]) & ~self.is_phantom[self.network.options["sku"][options]]

    def validity(self, options: Numbers) -> tuple[Numbers, Numbers]:
        """The first and the last day on which each option's orders may be released."""
        terms, today = self.network.options, np.datetime64(self.today).astype(np.int64)
        return terms["valid_from"][options] - today, terms["valid_to"][options] - today

    def valid_arrival(self, options: np.ndarray, ready: Numbers = 0) -> np.ndarray:
        """As `arrival`, within the days on which each option is valid."""
        named, today = self._named(options), np.datetime64(self.today).astype(np.int64)
        release = self.first_release(options, np.maximum(ready, named.valid_from - today))
        return np.where(release <= named.valid_to - today, self.arrival(options, release), END_OF_TIME)

    @cached_property
    def in_force(self) -> np.ndarray:
        """By SKU: the option that gets its orders today."""
        return self.network.in_force(self.today)

    def first_due(self, rows: Numbers) -> Numbers:
        """The first working day outside the SKU's frozen period."""
        return dates.on_or_after(self.workdays, self.calendar[rows], self.fence[rows])

    def soonest(self, options: Records[Option], quantity: Numbers = 1) -> Columns:
        """The `release` and `due` date of orders that are released as soon as they can be."""
        release = dates.first_release(self.workdays, together(options), 0)
        due = dates.arrival(self.workdays, together(options), release, quantity)
        return {"release": self.dates(release), "due": self.dates(due)}

    @cached_property
    def first_days(self) -> np.ndarray:
        """By location: the date of its first working day."""
        return self.dates(self.day_of(self.network.location_calendars, 0))

    @cached_property
    def from_scratch(self) -> np.ndarray:
        """By SKU: the day by which an order can be there if everything below it must first be ordered too."""
        network, today = self.network, np.datetime64(self.today)
        links, levels, ties = network.links, network.levels, network.ties
        sku, count = network.options["sku"], network.other_starts[-1]
        ready, arrival = np.zeros(len(sku) + 1, np.int64), np.full(len(levels), END_OF_TIME)
        links, ends = take(links, links["valid_to"] >= today), self.days(coalesce(network.skus["ends"], ALWAYS_TO))
        passes, driven = np.flatnonzero(ties["kind"] == PASS), take(ties, ties["drives"])
        for level in range(levels.max(initial=0), -1, -1):
            options = np.flatnonzero((levels[sku[:count]] == level) & self.gets_orders[sku[:count]])
            soonest = np.maximum(self.valid_arrival(options, ready[options]), self.first_due(sku[options]))
            np.minimum.at(arrival, sku[options], np.where(soonest < ends[sku[options]], soonest, END_OF_TIME))
            passing = count + passes[levels[ties["sku"][passes]] == level]
            np.minimum.at(arrival, sku[passing], np.maximum(ready[passing], ends[sku[passing]]))
            arrival[driven["sku"]] = arrival[driven["partner"]]
            drawn = levels[links["child"]] == level
            np.maximum.at(ready, links["option"][drawn], arrival[links["child"][drawn]])
        return arrival

    def _named(self, options: Numbers) -> Option:
        return together(self.network.options.take(options))
