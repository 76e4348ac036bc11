"""Resources and their pools, and the hours that each has on a day. Hours are micros."""

from functools import cached_property

import numpy as np

from domain.columns import Columns, as_floats, as_micros, coalesce, pick, positions, row_count, stack, take, texts
from engine.supply.lead_times import LeadTimes

MAX_HOURS = 1e7
"""Longer than any plan, and short enough for sums to stay within 64 bits."""


class Resources:
    """A pool is numbered like a resource, after all of these. Its hours and its load include its members'."""

    def __init__(self, times: LeadTimes, resources: Columns, changes: Columns) -> None:
        self.times, self.resources = times, stack([resources, _pools(resources)])
        self.pool = positions(self.resources["pool"], self.resources["resource"])
        """By resource: its pool, or -1."""
        self.is_pool = np.arange(len(self.pool)) >= row_count(resources)
        self.location = positions(self.resources["location"], times.network.master.locations["location"])
        self.calendar = times.network.location_calendars[self.location]
        self.usual_hours = as_micros(self.resources["hours_per_day"].clip(max=MAX_HOURS))
        self._changes = take(changes, np.argsort(changes["start"], kind="stable"))

    def __len__(self) -> int:
        return len(self.pool)

    def members(self, resource: int) -> np.ndarray:
        """Those that can do a step that names it."""
        return np.flatnonzero(self.pool == resource) if self.is_pool[resource] else np.array([resource])

    def loads(self, resource: int, named: np.ndarray) -> np.ndarray:
        """Whether work for each of the `named` resources counts as load of this one."""
        return (named == resource) | (self.pool[named] == resource)

    def pooled(self, by_resource: np.ndarray) -> np.ndarray:
        """Adds each member's row to that of its pool, in place."""
        np.add.at(by_resource, self.pool[self.pool >= 0], by_resource[self.pool >= 0])
        return by_resource

    @cached_property
    def hours(self) -> np.ndarray:
        """By resource and the rank of its working day, as far as any plan reaches."""
        return self._hours(self.times.last_day + 2)

    def hours_between(self, edges: np.ndarray) -> np.ndarray:
        """By resource: the hours it has from each of these days up to the next."""
        ranks = self.times.rank_of(self.calendar[:, None], edges)
        before = np.pad(self._hours(ranks.max(initial=0)).cumsum(axis=1), ((0, 0), (1, 0)))
        return np.diff(np.take_along_axis(before, ranks, axis=1))

    def _hours(self, working_days: int) -> np.ndarray:
        """Where two changes overlap, the one that starts later counts."""
        times, changes = self.times, self._changes
        hours = np.repeat(np.where(self.is_pool, 0, self.usual_hours)[:, None], working_days, axis=1)
        resource = positions(changes["resource"], self.resources["resource"])
        first = times.rank_of(self.calendar[resource], times.days(changes["start"]))
        end = times.rank_of(self.calendar[resource], times.days(coalesce(changes["end"], changes["start"])) + 1)
        for change, daily in enumerate(as_micros(changes["hours_per_day"].clip(max=MAX_HOURS))):
            hours[resource[change], first[change] : end[change]] = daily
        return self.pooled(hours)


def with_pools(resources: Columns, named: np.ndarray) -> np.ndarray:
    """The codes of the named resources or pools, with each pool that one of them is or is in, and its members."""
    group = coalesce(resources["pool"], resources["resource"])
    groups = coalesce(pick(group, positions(named, resources["resource"])), named)
    return texts(sorted({*groups, *resources["resource"][positions(group, groups) >= 0]}))


def _pools(resources: Columns) -> Columns:
    """In the columns of resources. An hour costs the mean of what it does on the members that have a cost."""
    members = take(resources, resources["pool"].astype(bool))
    names = texts(sorted(set(members["pool"])))
    pool, cost = positions(members["pool"], names), as_floats(members["cost_per_hour"])
    costed = np.bincount(pool, ~np.isnan(cost), len(names))
    return {
        "resource": names,
        "location": members["location"][positions(names, members["pool"])],
        "hours_per_day": np.bincount(pool, members["hours_per_day"], len(names)),
        "cost_per_hour": as_micros(np.bincount(pool, coalesce(cost, 0), len(names)) / np.where(costed, costed, np.nan)),
        "pool": pick(names, np.full(len(names), -1)),
    }
