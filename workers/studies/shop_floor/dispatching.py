"""Puts the steps of production orders in turn on their resources.

Each location is one shop, whose clock counts its working days. A step takes the share of a day that its hours are of
its resource's on that day.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, Literal, get_args

import numpy as np

from domain.changes import RowChange
from domain.columns import Columns, as_dicts, find, pick, positions, stack, take, text_ranks, texts
from domain.quantity import SCALE
from domain.views.shop_floor import Dispatched, RuleScore
from engine.capacity.resources import Resources
from engine.pegging.flows import numbers_within
from engine.sequencing.dispatching import Dispatcher
from engine.sequencing.optimising import optimise
from engine.sequencing.shop import Objective, Rule, Shop, in_order_of
from engine.solvers import Deadline
from engine.supply.dates import END_OF_TIME
from workers.loading.workload import load_workload, operations_table
from workers.studies.next_step import NextStep, firm_order
from workers.studies.outlook import Outlook
from workers.studies.shop_floor.part_sources import OrderIndex, keys_of, part_sources

DispatchRule = Literal["FCFS", "SPT", "EDD", "CR", "optimal"]
Times = tuple[np.ndarray, np.ndarray]
"""The start and the end of each step."""

_TICKS_A_DAY = 1440
_SKUS_AT_ONCE = 2_000


@dataclass
class Dispatching:
    operations: list[Dispatched] = field(default_factory=list)
    scores: list[RuleScore] = field(default_factory=list)
    proven: bool = True
    changes: list[RowChange] = field(default_factory=list)
    """What holds each order that has a listed step to its days."""

    def keep_sequence(self, rule: str, resource: str | None) -> NextStep:
        return NextStep(f"The sequence by {rule}" + (f" on {resource}" if resource else ""), self.changes)


def plan_dispatch(
    outlook: Outlook, resource: str | None, rule: DispatchRule, objective: Objective, days: int, seconds: float
) -> Dispatching:
    """All resources are scheduled. The steps listed are those of all, or of one resource or pool."""
    routings = outlook.routings
    shown = np.arange(len(routings)) if resource is None else routings.members(outlook.resource_named(resource))
    steps, result = _steps_to_do(outlook, days), Dispatching()
    if not len(steps["row"]):
        return result
    steps["key"] = keys_of(outlook.plan, steps)
    parts = part_sources(outlook.plan, steps["key"])
    locations, deadline = sorted(set(steps["location"])), Deadline.after(seconds)
    for number, location in enumerate(locations):
        floor = _Floor(outlook, take(steps, steps["location"] == location) if len(locations) > 1 else steps, parts)
        dispatcher = Dispatcher(floor.shop)
        schedules = {name: dispatcher.schedule(name) for name in get_args(Rule)}
        result.scores += [floor.score(name, times) for name, times in schedules.items()]
        if rule == "optimal":
            share = deadline.share(1 / (len(locations) - number))
            schedules[rule], bound, is_proven = _search(floor.shop, objective, list(schedules.values()), share)
            result.scores.append(floor.score(rule, schedules[rule], bound))
            result.proven &= is_proven
        result.operations += floor.listed(schedules[rule], shown)
        result.changes += floor.fixed(schedules[rule], shown)
    result.operations.sort(key=lambda operation: (operation.resource, operation.turn))
    return result


def _search(
    by_column: Shop, objective: Objective, by_rules: list[Times], deadline: Deadline
) -> tuple[Times, float | None, bool]:
    """The best schedule found, a bound on all, and whether it meets that."""
    names = ("job", "machine", "time", "release", "due")
    shop = replace(by_column, **{name: getattr(by_column, name).tolist() for name in names})
    best = optimise(replace(shop, paces={}), objective, deadline)
    starts, bound = best.starts, best.bound if objective == "tardy_jobs" else best.bound / _TICKS_A_DAY
    if shop.paces:  # the search knows only the usual hours, so it may do worse than a rule, and proves nothing
        timed = [shop.timed(in_order_of(starts)), *(times[0].tolist() for times in by_rules)]
        starts = min(timed, key=partial(shop.score, objective))
    times = np.array(starts), np.array([shop.end(step, start) for step, start in enumerate(starts)])
    return times, None if shop.paces else bound, not shop.paces and shop.score(objective, starts) <= best.bound


def _steps_to_do(outlook: Outlook, days: int) -> Columns:
    """By order and step. Orders come by their release, so that ties go to the earlier one."""
    routings, rows = outlook.routings, outlook.routings.rows
    planned = map(outlook.plan.orders, np.array_split(rows, len(rows) // _SKUS_AT_ONCE + 1))
    soon = stack([take(orders, orders["release"] < days) for orders in planned])
    steps = operations_table(load_workload(outlook.connection, routings, soon), days)
    option = pick(
        soon["option"], find(steps["row"] << 32 | steps["number"].clip(0), soon["row"] << 32 | soon["number"])
    )
    steps["source"] = pick(outlook.network.sources["name"], find(option, outlook.network.source_options))
    steps["machine"] = positions(steps["resource"], routings.resources["resource"])
    idle = _full_day(routings)[steps["machine"]] == 0
    outlook.note("Orders are left out where a resource has no hours", sorted(set(steps["resource"][idle])))
    names = (text_ranks(steps[name]) for name in ("line", "order", "item"))
    in_order = np.lexsort((steps["step"], steps["number"], *names, steps["release"]))
    steps = take(steps, in_order[~np.isin(steps["row"], steps["row"][idle])[in_order]])
    _choose_members(routings, steps)
    return steps


def _full_day(resources: Resources) -> np.ndarray:
    """By resource: its usual hours or, if it usually has none, the most that it ever has."""
    return np.where(resources.usual_hours > 0, resources.usual_hours, resources.hours.max(axis=1))


def _choose_members(resources: Resources, steps: Columns) -> None:
    """Gives each step of a pool, in turn, to the member that would end it first."""
    times, machine = resources.times, steps["machine"]
    firsts = times.rank_of(resources.calendar[machine], times.days(steps["start"]))
    for pool in np.unique(machine[resources.is_pool[machine]]):
        members = resources.members(pool)
        members = members[_full_day(resources)[members] > 0]
        by_day = np.pad(resources.hours[members].cumsum(axis=1), ((0, 0), (1, 0)))
        used_up = np.zeros(len(members), np.int64)
        for step in np.flatnonzero(resources.loads(pool, machine)):
            after = np.maximum(used_up, by_day[:, firsts[step]]) + steps["hours"][step]
            ends = [(had.searchsorted(hours), hours) for hours, had in zip(after, by_day, strict=True)]
            place = ends.index(min(ends)) if machine[step] == pool else np.searchsorted(members, machine[step])
            machine[step], used_up[place] = members[place], after[place]
    steps["resource"] = resources.resources["resource"][machine]


class _Floor:
    """The orders of one location, as a shop."""

    def __init__(self, outlook: Outlook, steps: Columns, parts: Columns) -> None:
        self.steps, self.today, self._items = steps, np.datetime64(outlook.today), outlook.network.skus["item"]
        self.calendar = outlook.network.calendars[outlook.times.calendar[steps["row"][0]]]
        is_first = np.diff(steps["key"], prepend=-1) != 0
        self.job, self.first_step = is_first.cumsum() - 1, np.flatnonzero(is_first)
        self.last_step = np.append(self.first_step[1:], len(is_first)) - 1
        keys, release, status, due = (steps[name][is_first] for name in ("key", "release", "status", "due"))

        user, maker = map(OrderIndex(outlook.plan, keys).find, (parts["user"], parts["key"]))
        is_made, is_outside = (user >= 0) & (maker >= 0), (user >= 0) & (maker < 0)
        short = np.unique(user[is_outside & (parts["ready"] >= END_OF_TIME)])
        names = sorted({self.name(job) for job in short.tolist()})
        outlook.note("These orders are scheduled although nothing supplies all their parts", names)
        ready = np.where(status == "started", 0, outlook.times.days(release).clip(0))
        late = np.flatnonzero(is_outside & (parts["ready"] < END_OF_TIME) & (parts["ready"] > ready[user]))
        np.maximum.at(ready, user[late], parts["ready"][late])
        late = late[parts["ready"][late] == ready[user[late]]][::-1]  # of equally late parts, the first is named
        self._late_part = np.full(len(keys), -1)
        self._late_part[user[late]] = parts["row"][late]

        hours, full_day = outlook.routings.hours, _full_day(outlook.routings)
        share_of_day = steps["hours"] / full_day[steps["machine"]]
        paces = {}
        for machine in np.flatnonzero(np.bincount(steps["machine"])).tolist():
            if (hours[machine] != full_day[machine]).any():
                done = np.append(0, hours[machine].cumsum()) / full_day[machine] * _TICKS_A_DAY
                paces[machine] = np.ceil(done.round(6)).clip(max=1e15).astype(np.int64)
        columns: dict[str, Any] = {
            "job": self.job,
            "machine": steps["machine"],
            "time": np.ceil((share_of_day * _TICKS_A_DAY).round(6)).clip(1, 1e9).astype(np.int64),
            "release": self._ticks_before(self.today + ready),
            "due": self._ticks_before(due + 1),
        }
        self._release, self._due = columns["release"], columns["due"]
        self.shop = Shop(**columns, waiting=user[is_made], awaited=maker[is_made], paces=paces, period=_TICKS_A_DAY)

    def name(self, job: int) -> str:
        item, number, order, line = (self.steps[n][self.first_step[job]] for n in ("item", "number", "order", "line"))
        return f"{item} #{number + 1}" if order is None else order_name(order, line)

    def score(self, rule: str, times: Times, bound: float | None = None) -> RuleScore:
        finished = times[1][self.last_step].astype(np.int64)
        tardiness = (finished - self._due).clip(0)
        return RuleScore(
            location=self.steps["location"][0],
            rule=rule,
            makespan=finished.max() / _TICKS_A_DAY,
            mean_flow_time=(finished - self._release).sum() / len(finished) / _TICKS_A_DAY,
            total_tardiness=tardiness.sum() / _TICKS_A_DAY,
            max_tardiness=tardiness.max() / _TICKS_A_DAY,
            tardy_jobs=int(np.count_nonzero(tardiness)),
            bound=bound,
        )

    def listed(self, times: Times, machines: np.ndarray) -> list[Dispatched]:
        steps, (starts, ends) = self.steps, (ticks.astype(np.int64) for ticks in times)
        shown = np.flatnonzero(np.isin(steps["machine"], machines))
        shown = shown[np.argsort(starts[shown], kind="stable")]
        job, finished, due = self.job[shown], ends[self.last_step], steps["due"][shown]

        waits = np.flatnonzero(np.isin(self.shop.waiting, job))
        user, maker, late_part = self.shop.waiting[waits], self.shop.awaited[waits], self._late_part.copy()
        held = np.flatnonzero(finished[maker] > self._release[user])
        held = held[np.lexsort((-maker[held], finished[maker[held]]))]  # the slowest is written last
        late_part[user[held]] = steps["row"][self.first_step[maker[held]]]
        columns = {
            **{name: steps[name][shown] for name in ("resource", "item", "location", "step", "status", "due")},
            **{name: steps[name][shown] / SCALE for name in ("quantity", "hours")},
            "turn": numbers_within(steps["machine"][shown]) + 1,
            "order": texts(map(self.name, job.tolist())),
            "start": self._dates(starts[shown]),
            "end": self._dates(ends[shown] - 1),
            "days_late": (self._dates(finished[job] - 1) - due).astype(np.int64).clip(0),
            "waits_for": pick(self._items, late_part[job]),
            "start_day": starts[shown] / _TICKS_A_DAY,
            "end_day": ends[shown] / _TICKS_A_DAY,
        }
        return [Dispatched(**row) for row in as_dicts(columns)]

    def fixed(self, times: Times, machines: np.ndarray) -> Iterator[RowChange]:
        """Each order starts with its first step. It stays due as it is, unless its last step ends later."""
        starts, ends = (ticks.astype(np.int64) for ticks in times)
        shown = np.flatnonzero(np.isin(self.steps["machine"], machines))
        in_turn = shown[np.lexsort((starts[shown], self.steps["machine"][shown]))]
        jobs = np.array([*dict.fromkeys(self.job[in_turn].tolist())], np.int64)
        orders = take(self.steps, self.first_step[jobs])
        orders |= {"first": self._dates(starts[self.first_step[jobs]])}
        orders |= {"last": np.maximum(self._dates(ends[self.last_step[jobs]] - 1), orders["due"])}
        for order in as_dicts(orders):
            due, line = order["last"], {"order": order["order"], "line": order["line"]}
            if order["status"] == "planned":
                sku, terms = (order["item"], order["location"]), {"start": order["first"], "source": order["source"]}
                yield firm_order(*sku, "production", order["quantity"] / SCALE, due, **terms)
            else:
                dates = {"due": due} | ({} if order["status"] == "started" else {"start": order["first"]})
                yield RowChange("supply_orders", line | dates, "change", {"due": order["due"]})

    def _ticks_before(self, days: np.ndarray) -> np.ndarray:
        return np.busday_count(self.today, days, self.calendar.weekdays, list(self.calendar.holidays)) * _TICKS_A_DAY

    def _dates(self, ticks: np.ndarray) -> np.ndarray:
        return self.calendar.offset(self.today, (ticks // _TICKS_A_DAY).clip(max=100_000))


def order_name(order: object, line: object) -> str:
    return f"{order}" if line == "1" else f"{order}/{line}"
