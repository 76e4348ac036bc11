"""Tries one day for a promise, by netting the quantity down through the bill against what is free."""

from collections import defaultdict
from dataclasses import dataclass
from heapq import heappop, heappush
from typing import Literal, Protocol

import numpy as np

from domain.columns import Columns
from domain.quantity import MAX_MICROS
from engine.capacity.routings import Routings
from engine.promising.available import View
from engine.promising.paths import SupplyPaths
from engine.supply.dates import on_or_before
from engine.supply.draws import draws_of
from engine.supply.lead_times import LeadTimes
from engine.supply.lots import round_up

Constraint = Literal["receipt", "lead_time", "frozen", "capacity", "no_supply"]


class Reserves(Protocol):
    """What is not yet spoken for. It is fetched as the search needs it."""

    routings: Routings | None
    """Of the SKU asked for and those below it, if they have any."""
    has_unbooked_orders: bool
    """Some of the SKUs fetched may have orders, or be drawn on by orders, that no booked demand needs."""

    def fetch(self, rows: np.ndarray) -> None:
        """Says that these SKUs are about to be asked for."""

    def free(self, row: int, view: View) -> np.ndarray:
        """The cumulative ATP by day; the last figure holds from then on."""

    def spare_hours(self, resource: int) -> np.ndarray:
        """By working day: the hours that no order needs, on that day or to get ahead of a later overload."""


@dataclass(frozen=True)
class Limit:
    constraint: Constraint
    path: tuple[int, ...]
    """From the SKU asked for down to the one that is the limit."""
    resource: int | None = None


@dataclass(frozen=True)
class NewOrder:
    row: int
    quantity: int
    release: int
    due: int


@dataclass(frozen=True, order=True)
class _Need:
    day: int
    quantity: int
    path: tuple[int, ...]


@dataclass(frozen=True)
class _Squeeze:
    days: int
    limit: Limit


class Attempt:
    """Each SKU is netted once, after all that draw on it, so a shared part is never counted twice."""

    def __init__(self, paths: SupplyPaths, reserves: Reserves, view: View, row: int, day: int, quantity: int) -> None:
        self.obstacle: Limit | None = None
        self.covered: set[tuple[int, ...]] = set()
        """The paths that end in free supply."""
        self.orders: list[NewOrder] = []
        """Those that had to be worked out: what could be had from scratch in time is left out."""
        self._paths, self._reserves, self._times = paths, reserves, paths.times
        self._view = view
        self._needs: dict[int, list[_Need]] = defaultdict(list)
        self._waiting: list[tuple[int, int]] = []
        self._spare: dict[int, np.ndarray] = {}
        self._squeezes: dict[tuple[int, ...], _Squeeze] = {}
        self._ask(_Need(day, quantity, (row,)))
        while self._waiting and not self.obstacle:
            self.obstacle = self._net(heappop(self._waiting)[1])

    def _ask(self, need: _Need) -> None:
        row = need.path[-1]
        if not self._reserves.routings and need.day >= self._times.from_scratch[row]:
            return
        if row not in self._needs:
            heappush(self._waiting, (self._times.network.levels[row], row))
        self._needs[row].append(need)

    def _net(self, row: int) -> Limit | None:
        free, taken = self._reserves.free(row, self._view), 0
        for need in sorted(self._needs[row]):
            taken += need.quantity
            missing = taken - max(int(free[min(need.day, len(free) - 1)]), 0)
            if missing <= 0:
                self.covered.add(need.path)
                continue
            lot = _lot(self._times, row, missing)
            taken -= lot
            if obstacle := self._order(need, lot):
                return obstacle
        return None

    def _order(self, need: _Need, lot: int) -> Limit | None:
        times, row = self._times, need.path[-1]
        if not times.gets_orders[row] or lot > MAX_MICROS:
            return Limit("no_supply", need.path)
        release = int(times.latest_release(row, need.day))
        if release < 0:
            return self._too_soon(need)
        if need.day < times.first_due(row):
            return Limit("frozen", need.path)
        if self._reserves.routings and times.is_made[row] and not times.is_phantom[row]:
            operations = self._reserves.routings.operations(np.array([row]), np.array([lot]))
            started = self._start_within_capacity(operations, need)
            if isinstance(started, Limit):
                return started
            release = min(release, started)
        self.orders.append(
            NewOrder(row, lot, release, int(on_or_before(times.workdays, times.calendar[row], need.day)))
        )
        drawn = draws_of(
            times.network, times.network.options[row : row + 1], np.array([lot]), times.dates(np.array([release]))
        )
        for child, quantity in zip(drawn["row"].tolist(), drawn["quantity"].tolist(), strict=True):
            self._ask(_Need(release, quantity, (*need.path, child)))
        return None

    def _too_soon(self, need: _Need) -> Limit:
        """A resource is to blame if it made an order above start earlier by more than this lead time."""
        above = (self._squeezes.get(need.path[:depth]) for depth in range(len(need.path)))
        worst = max(filter(None, above), key=lambda squeeze: squeeze.days, default=None)
        if worst and worst.days > self._times.lead_time[need.path[-1]]:
            return worst.limit
        return Limit("lead_time", need.path)

    def _start_within_capacity(self, operations: Columns, need: _Need) -> int | Limit:
        """Takes spare hours backward from the day of the need, last step first. Returns the day of the release."""
        times, row = self._times, need.path[-1]
        calendar, offsets = times.calendar[row], operations["offset"].tolist()
        end, lead_time = int(times.rank_of(calendar, need.day + 1)) - 1, int(times.lead_time[row])
        release, span = end, max([lead_time, *offsets])
        last = end - (max(offsets, default=0) < lead_time)
        steps = list(zip(operations["resource"].tolist(), operations["hours"], offsets, strict=True))
        for resource, hours, offset in reversed(steps):
            if resource not in self._spare:
                self._spare[resource] = self._reserves.spare_hours(resource).copy()
            spare = self._spare[resource]
            days_before = int(np.searchsorted(spare[: last + 1][::-1].cumsum(), hours))
            first = min(end - span + offset, last - days_before)
            if first < offset:
                return Limit("capacity", need.path, resource)
            early = int(times.day_of(calendar, end - span + offset) - times.day_of(calendar, first))
            if first - offset < release:
                self._squeezes[need.path] = _Squeeze(early, Limit("capacity", need.path, resource))
            spare[first : last + 1] -= np.diff(spare[first : last + 1].cumsum().clip(max=hours), prepend=0)
            release, last = min(release, first - offset), first
        return int(times.day_of(calendar, release))


def _lot(times: LeadTimes, row: int, missing: int) -> int:
    """Rules that look ahead add only what later demand asks for, which is no part of this promise."""
    if times.is_phantom[row]:
        return missing
    sku = {name: times.network.skus[name][row] for name in ("lot_rule", "lot_size", "min_qty", "multiple", "step")}
    lot = round_up(missing, int(sku["lot_size"])) if sku["lot_rule"] == "fixed" else missing
    if sku["lot_rule"] == "order_up_to":
        lot += max(int(sku["lot_size"]), 0)
    return round_up(round_up(max(lot, int(sku["min_qty"])), int(sku["multiple"])), int(sku["step"]))
