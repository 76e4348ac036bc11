"""Pegs SKUs from the bottom of the bill upward, so that a late part delays every order that waits for it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from domain.columns import Columns, group_starts, members, stack, take
from engine.pegging.flows import (
    BEYOND_HORIZON,
    OPEN,
    OPEN_DRAW,
    PLANNED,
    PLANNED_DRAW,
    Commitments,
    Flows,
    by_day_within,
)
from engine.pegging.matching import match
from engine.supply.dates import END_OF_TIME
from engine.supply.lead_times import LeadTimes


@dataclass(frozen=True)
class Pegging:
    booked: Commitments
    orders: Columns
    flows: Flows
    pegs: Columns
    """supply, requirement, quantity; -1 stands for what is missing or left over."""
    expected: np.ndarray
    """By supply: the day it will be there, once its parts are."""
    waits_for: np.ndarray
    """By supply: the requirement that delays it, or -1."""
    ready: np.ndarray
    """By requirement: the day all of it is there."""
    last_supply: np.ndarray
    """By requirement: the supply that completes it, or -1."""
    drawn_by: np.ndarray
    """By requirement: the supply that it goes into, or -1."""

    def delayed(self, supplies: np.ndarray, days: int) -> "Pegging":
        """The same plan if these supplies came so many days later than they are now expected."""
        not_before = np.zeros(len(self.expected), np.int64)
        not_before[supplies] = (self.expected[supplies] + days).clip(max=END_OF_TIME)
        return peg_network(self.booked, self.orders, self.flows, not_before)

    def holdups(self, requirements: np.ndarray) -> np.ndarray:
        """For each requirement, the one at the bottom of the chain of waiting that ends in it."""
        waits_for = np.append(self.waits_for, -1)
        while ((below := waits_for[self.last_supply[requirements]]) >= 0).any():
            requirements = np.where(below >= 0, below, requirements)
        return requirements

    def trace(self, supplies: np.ndarray) -> Columns:
        """Where each `supply` ends up: so much `quantity` of it serves a `requirement` that no order passes on.

        A part is shared among the users of the order it goes into, pro rata. Requirement -1 is stock that is left over.
        """
        walking = {"supply": supplies, "at": supplies, "quantity": self.flows.supplies["quantity"][supplies]}
        drawn_by, ends = np.append(self.drawn_by, -1), []
        while True:
            place, peg = members(self._peg_starts, walking["at"])
            pegs, quantity = take(self._by_supply, peg), walking["quantity"][place]
            whole = self.flows.supplies["quantity"][pegs["supply"]]
            share = _share(quantity, pegs["until"], whole) - _share(quantity, pegs["until"] - pegs["quantity"], whole)
            reached = {"supply": walking["supply"][place], "at": pegs["requirement"], "quantity": share}
            onward = drawn_by[pegs["requirement"]]
            ends.append(take(reached, (onward < 0) & (share > 0)))
            walking = _summed(take({**reached, "at": onward}, (onward >= 0) & (share > 0)))
            if not len(walking["at"]):
                found = _summed(stack(ends))
                return {"supply": found["supply"], "requirement": found["at"], "quantity": found["quantity"]}

    @cached_property
    def _by_supply(self) -> Columns:
        pegs = take(self.pegs, self.pegs["supply"] >= 0)
        pegs = take(pegs, np.argsort(pegs["supply"], kind="stable"))
        supplied = self.flows.supplies["quantity"]
        return {**pegs, "until": pegs["quantity"].cumsum() - (supplied.cumsum() - supplied)[pegs["supply"]]}

    @cached_property
    def _peg_starts(self) -> np.ndarray:
        return group_starts(self._by_supply["supply"], len(self.expected))


def peg_network(booked: Commitments, orders: Columns, flows: Flows, not_before: np.ndarray | None = None) -> Pegging:
    """`flows` must cover everything below each of its SKUs."""
    times, supplies, requirements = booked.times, flows.supplies, flows.requirements
    supply_level, level = times.network.levels[supplies["row"]], times.network.levels[requirements["row"]]
    expected = supplies["day"].copy() if not_before is None else np.maximum(supplies["day"], not_before)
    waits_for, drawn_by = np.full(len(expected), -1), _drawn_by(booked, orders, flows)
    ready, last_supply = np.zeros(len(level), np.int64), np.full(len(level), -1)
    found = []
    for depth in range(max(level.max(initial=0), supply_level.max(initial=0)), -1, -1):
        offered, asked = np.flatnonzero(supply_level == depth), np.flatnonzero(level == depth)
        offered = offered[by_day_within(supplies["row"][offered], expected[offered])]
        pegs = match({**take(supplies, offered), "day": expected[offered]}, take(requirements, asked))
        pegs["supply"], pegs["requirement"] = (
            np.append(offered, -1)[pegs["supply"]],
            np.append(asked, -1)[pegs["requirement"]],
        )
        found.append(pegs)
        last = (pegs["requirement"] >= 0) & (np.diff(pegs["requirement"], append=-1) != 0)
        last_supply[pegs["requirement"][last]] = pegs["supply"][last]
        ready[asked] = np.append(expected, END_OF_TIME)[last_supply[asked]]

        late = asked[(drawn_by[asked] >= 0) & (ready[asked] > requirements["day"][asked])]
        parent = drawn_by[late]
        arrival = _arrival_after(times, take(supplies, parent), requirements["day"][late], ready[late])
        before = expected[parent]
        np.maximum.at(expected, parent, arrival)
        binding = (arrival > before) & (arrival == expected[parent])
        waits_for[parent[binding]] = late[binding]
    # Nothing is planned yet for what lies beyond the horizon, but there is time to order it.
    unplanned = requirements["class"] == BEYOND_HORIZON
    ready[unplanned] = np.minimum(ready[unplanned], times.from_scratch[requirements["row"][unplanned]])
    return Pegging(booked, orders, flows, stack(found), expected, waits_for, ready, last_supply, drawn_by)


def _arrival_after(times: LeadTimes, supplies: Columns, start: np.ndarray, ready: np.ndarray) -> np.ndarray:
    """When orders that were to start on one day arrive if their parts are ready on a later one."""
    rows, calendar = supplies["row"], times.calendar[supplies["row"]]
    lost = times.rank_of(calendar, ready) - times.rank_of(calendar, start)
    shifted = np.where(
        ready < END_OF_TIME, times.day_of(calendar, times.rank_of(calendar, supplies["day"]) + lost), END_OF_TIME
    )
    keeps_duration = (supplies["kind"] == OPEN) | (times.is_made[rows] & ~times.is_phantom[rows])
    return np.where(keeps_duration, shifted, times.arrival(rows, ready))


def _drawn_by(booked: Commitments, orders: Columns, flows: Flows) -> np.ndarray:
    supplies, requirements, network = flows.supplies, flows.requirements, booked.times.network
    drawn_by = np.full(len(requirements["row"]), -1)
    for kind, draw, listed in ((PLANNED, PLANNED_DRAW, orders), (OPEN, OPEN_DRAW, booked.open_orders)):
        own, draws = np.flatnonzero(supplies["kind"] == kind), requirements["kind"] == draw
        supply_of = np.full(len(listed["quantity"]), -1)
        supply_of[supplies["index"][own]] = own
        drawn_by[draws] = supply_of[requirements["index"][draws]]
    # An open order may run against the network's direction, and two such could wait for each other.
    opened = np.flatnonzero((requirements["kind"] == OPEN_DRAW) & (drawn_by >= 0))
    place, link = members(network.link_starts, requirements["row"][opened])
    usual = place[network.links["parent"][link] == supplies["row"][drawn_by[opened]][place]]
    drawn_by[np.delete(opened, usual)] = -1
    return drawn_by


def _share(quantity: np.ndarray, part: np.ndarray, whole: np.ndarray) -> np.ndarray:
    return np.where(part == whole, quantity, np.rint(quantity * (part / whole)).astype(np.int64))


def _summed(shares: Columns) -> Columns:
    shares = take(shares, np.lexsort((shares["at"], shares["supply"])))
    firsts = np.flatnonzero((np.diff(shares["supply"], prepend=-2) != 0) | (np.diff(shares["at"], prepend=-2) != 0))
    return {**take(shares, firsts), "quantity": np.add.reduceat(shares["quantity"], firsts)}
