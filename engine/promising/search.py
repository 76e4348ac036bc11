"""Finds the first day on which the planner keeps a new sales line, and makes no other line later."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from operator import attrgetter
from typing import Literal

import numpy as np

from domain.columns import row_count, take
from engine.capacity.routings import Routings
from engine.network.reach import with_ancestors
from engine.pegging.flows import NOTHING, OPEN_DRAW, PLANNED, PLANNED_DRAW
from engine.promising.spare_hours import SpareHours
from engine.promising.trials import FirmOrder, Trial, Trials
from engine.supply.dates import END_OF_TIME
from engine.view import PlanMemory, PlanView

Constraint = Literal["receipt", "lead_time", "frozen", "capacity", "no_supply"]
_EFFORT = 60_000
"""What may be spent on trying every single day; see `Trials.effort`."""


@dataclass(frozen=True)
class Limit:
    constraint: Constraint
    path: tuple[int, ...]
    """From the SKU asked for down to the one that is the limit."""
    resource: int | None = None


@dataclass(frozen=True)
class Promised:
    day: int
    """END_OF_TIME if it cannot be promised."""
    limit: Limit | None
    """What rules out the day before."""
    firm: Sequence[FirmOrder] = ()
    """The orders of its own that the line needs for that day."""


@dataclass(frozen=True)
class Asked:
    row: int
    quantity: int
    not_before: int
    available: int
    """The first day on which the SKU's own ATP covers it."""


def earliest_promise(plan: PlanView, asked: Asked, routings: Routings, load: np.ndarray) -> Promised:
    """`load` is as for `SpareHours`. A finite plan needs all `routings`, any other those of the SKU and below."""
    # A finite plan is slow to make, so the search on it starts from what netting and the spare hours allow.
    netted = PlanView(PlanMemory(plan.times), plan.source) if plan.memory.is_finite else plan
    times, trials = plan.times, Trials(netted, asked.row, asked.quantity)
    hours = SpareHours(trials, routings, load) if np.isin(routings.rows, trials.rows).any() else None
    least, likely = _least_day(netted, asked), min(asked.available, int(times.from_scratch[asked.row]))
    wanted, likely = max(least, asked.not_before), likely if likely < END_OF_TIME else times.horizon
    last = max(times.horizon + 1, asked.not_before, likely)

    def search(run: Callable[[int], Trial], test: Callable[[Trial], bool], first: int, start: int, effort: int) -> int:
        holds = cache(lambda day: test(run(day)))
        return _first_that_holds(holds, range(first, last + 1), max(first, start), _EFFORT // effort)

    def bottleneck(trial: Trial) -> tuple[int, int] | None:
        return hours.bottleneck(trial, soonest) if hours and trial.day < asked.available else None

    def fits(trial: Trial) -> bool:
        return trial.holds and not bottleneck(trial)

    day = soonest = search(trials.on, attrgetter("holds"), least if hours else wanted, likely, trials.effort)
    if hours and soonest < END_OF_TIME:
        day = search(trials.on, fits, max(soonest, wanted), soonest, trials.effort)
    firm: Sequence[FirmOrder] = ()
    if plan is netted and wanted < day <= times.horizon and fits(trials.with_firm_orders(day - 1)):
        day = search(trials.with_firm_orders, fits, wanted, day - 1, trials.effort)
        firm = trials.with_firm_orders(day).firm
    elif plan is not netted and day < END_OF_TIME:
        finite = Trials(plan, asked.row, asked.quantity, routings)
        day = search(finite.on, attrgetter("holds"), wanted, day, finite.effort)

    if day <= asked.not_before:
        return Promised(day, None, firm)
    if day == asked.available < END_OF_TIME:
        return Promised(day, Limit("receipt", (asked.row,)), firm)
    before = (trials.with_firm_orders if firm else trials.on)(min(day - 1, times.horizon))
    if not before.holds:
        return Promised(day, _limit(before, asked.row), firm)
    if hours and (busy := bottleneck(before) or hours.heaviest(before)):
        return Promised(day, Limit("capacity", _path(before, asked.row, busy[1]), busy[0]), firm)
    return Promised(day, Limit("lead_time", (asked.row,)), firm)


def _first_that_holds(holds: Callable[[int], bool], days: range, start: int, spare_trials: int) -> int:
    """A later day does not always hold where an earlier one does, since it may fall into another lot.

    So it halves the gap to a day that holds, and then tries each earlier day too, if that takes few enough trials.
    """
    bad, day, step = days.start - 1, start, 1
    while day in days and not holds(day):
        bad, day, step = day, min(day + step, days[-1]) if day < days[-1] else END_OF_TIME, 2 * step
    probe = day - 1
    while day in days and probe > bad and spare_trials:
        bad, day = (bad, probe) if holds(probe) else (probe, day)
        probe = (bad + day) // 2
    earlier = range(days.start, min(day, days.stop))
    return next(filter(holds, earlier if len(earlier) <= spare_trials else ()), day if day in days else END_OF_TIME)


def _least_day(plan: PlanView, asked: Asked) -> int:
    """No line can ship before an order could arrive or a tie supply it, unless stock and open orders cover it."""
    supplies = plan.pegging(np.array([asked.row])).supplies
    supplies = take(supplies, supplies["kind"] != PLANNED)
    enough = supplies["ready"][supplies["quantity"].cumsum() >= asked.quantity]
    network, times = plan.network, plan.times
    options = np.flatnonzero(network.options["sku"] == asked.row)
    options = options[(options >= network.other_starts[-1]) | times.gets_orders[asked.row]]
    return int(enough.min(initial=times.valid_arrival(options).min(initial=END_OF_TIME)))


def _limit(trial: Trial, row: int) -> Limit:
    times, waits = trial.plan.times, trial.own if row_count(trial.own) else trial.harmed
    cause, kind, arrives = (int(waits[name][-1]) for name in ("cause_row", "cause_kind", "cause_day"))
    constraint: Constraint = "no_supply" if kind == NOTHING else "lead_time" if kind == PLANNED else "receipt"
    if kind == PLANNED and times.arrival(cause) < arrives <= times.first_due(cause):
        constraint = "frozen"
    return Limit(constraint, _path(trial, row, cause))


def _path(trial: Trial, row: int, end: int) -> tuple[int, ...]:
    """Down the network, by the parts that wait for `end` where there is a choice. Just `end` if it is not below."""
    plan, path = trial.plan, [row]
    above = with_ancestors(plan.network, np.array([end]))
    while len(parts := np.intersect1d(plan.network.children_of(np.array(path[-1:])), above)):
        waits = plan.waits(parts, OPEN_DRAW, PLANNED_DRAW)
        path.append(int([*waits["row"][(waits["owner"] == path[-1]) & (waits["cause_row"] == end)], parts[0]][0]))
    return tuple(path) if path[-1] == end else (end,)
