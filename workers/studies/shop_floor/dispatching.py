"""Puts the steps of production orders in turn on their resources.

Each location is one shop, whose clock counts its working days. A step takes the share of a day that its hours are of
its resource's on that day.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import date
from functools import partial
from typing import Literal, NamedTuple, get_args

import numpy as np

from domain.changes import RowChange
from domain.columns import MISSING, Columns, line_places, pick, positions, take
from domain.quantity import SCALE
from domain.views.shop_floor import Dispatched, RuleScore
from engine.capacity.resources import Resources
from engine.pegging.flows import OPEN, PLANNED, numbers_within, order_keys
from engine.sequencing.optimising import optimise
from engine.sequencing.shop import Objective, Pace, Rule, Shop, dispatch, in_order_of
from engine.solvers import Deadline
from engine.supply.dates import END_OF_TIME
from engine.view import PlanView
from workers.loading.workload import operations_table
from workers.studies.next_step import NextStep, firm_order
from workers.studies.outlook import Outlook

DispatchRule = Literal["FCFS", "SPT", "EDD", "CR", "optimal"]
OrderKey = tuple[int, int] | tuple[str, str]
"""A planned order's SKU row and number, or an open one's order and line."""

_TICKS_A_DAY = 1440
_SKUS_PEGGED_AT_ONCE = 2_000


@dataclass
class Dispatching:
    operations: list[Dispatched] = field(default_factory=list)
    scores: list[RuleScore] = field(default_factory=list)
    proven: bool = True
    changes: dict[tuple[str, str], RowChange] = field(default_factory=dict)
    """By location and order: what holds it to its days."""

    def keep_sequence(self, rule: str, resource: str | None, shown: list[Dispatched]) -> NextStep:
        """Of the orders that have a step among those shown."""
        orders = dict.fromkeys((step.location, step.order) for step in shown)
        reason = f"The sequence by {rule}" + (f" on {resource}" if resource else "")
        return NextStep(reason, [self.changes[order] for order in orders])


def plan_dispatch(outlook: Outlook, rule: DispatchRule, objective: Objective, days: int, seconds: float) -> Dispatching:
    steps, result = _steps_to_do(outlook, days), Dispatching()
    if not len(steps["row"]):
        return result
    parts = _PartSources(outlook.plan, steps)
    locations, deadline = sorted(set(steps["location"])), Deadline.after(seconds)
    for number, location in enumerate(locations):
        floor = _Floor(outlook, take(steps, steps["location"] == location), parts)
        schedules = {name: dispatch(floor.shop, name) for name in get_args(Rule)}
        result.scores += [floor.score(name, starts) for name, starts in schedules.items()]
        if rule == "optimal":
            shop = floor.shop
            best = optimise(replace(shop, paces={}), objective, deadline.share(1 / (len(locations) - number)))
            starts, bound = best.starts, best.bound if objective == "tardy_jobs" else best.bound / _TICKS_A_DAY
            if shop.paces:  # the search knows only the usual hours, so it may do worse than a rule, and proves nothing
                timed = [shop.timed(in_order_of(starts)), *schedules.values()]
                starts = min(timed, key=partial(shop.score, objective))
            schedules[rule] = starts
            result.scores.append(floor.score(rule, starts, None if shop.paces else bound))
            result.proven &= not shop.paces and shop.score(objective, starts) <= best.bound
        result.operations += floor.listed(schedules[rule])
        result.changes |= {(location, name): change for name, change in floor.fixed(schedules[rule])}
    result.operations.sort(key=lambda operation: (operation.resource, operation.turn))
    return result


def _steps_to_do(outlook: Outlook, days: int) -> Columns:
    """By order and step. Orders come by their release, so that ties go to the earlier one."""
    steps, routings = operations_table(outlook.workload, days), outlook.routings
    steps["machine"] = positions(steps["resource"], routings.resources["resource"])
    idle = _full_day(routings)[steps["machine"]] == 0
    outlook.note("Orders are left out where a resource has no hours", sorted(set(steps["resource"][idle])))
    steps = take(steps, ~np.isin(steps["row"], steps["row"][idle]))
    names = (steps[name].astype(str) for name in ("line", "order", "item"))
    steps = take(steps, np.lexsort((steps["step"], steps["number"], *names, steps["release"])))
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


class _Source(NamedTuple):
    key: int
    row: int
    ready: int
    """END_OF_TIME for parts that nothing supplies."""
    is_pass: bool


class _PartSources:
    """The supplies that the orders of some steps take their parts from. An order is named by its `order_keys`."""

    def __init__(self, plan: PlanView, steps: Columns) -> None:
        self._network, rows = plan.network, np.unique(steps["row"])
        self._opened = plan.source.commitments(rows, named=False).open_orders
        self._direct: dict[int, list[_Source]] = defaultdict(list)
        wanted = np.unique(self.keys_of(steps))
        while len(rows := plan.network.parts_of(rows)):
            passes = []
            for batch in np.array_split(rows, len(rows) // _SKUS_PEGGED_AT_ONCE + 1):
                pegging = plan.pegging(batch)
                users = pick(order_keys(pegging.requirements), pegging.pegs["requirement"])
                users, supply = users[kept := np.isin(users, wanted)], pegging.pegs["supply"][kept]
                row, ready = (
                    pick(pegging.supplies["row"], supply),
                    np.append(pegging.supplies["ready"], END_OF_TIME)[supply],
                )
                is_pass = pick(
                    (pegging.supplies["kind"] == PLANNED) & plan.times.is_phantom[pegging.supplies["row"]], supply
                )
                keys = pick(order_keys(pegging.supplies), supply)
                for user, *source in zip(
                    *(cells.tolist() for cells in (users, keys, row, ready, is_pass)), strict=True
                ):
                    self._direct[user].append(_Source(*source))
                passes.append(keys[is_pass])
            wanted, rows = np.concatenate(passes), rows[plan.times.is_phantom[rows]]

    def keys_of(self, orders: Columns) -> np.ndarray:
        """Of each order, by its row and number or, if it is open, by its order and line."""
        is_open, number = orders["number"] == MISSING, orders["number"].copy()
        number[is_open] = numbers_within(self._opened["sku_id"])[line_places(take(orders, is_open), self._opened)]
        return order_keys({"kind": np.where(is_open, OPEN, PLANNED), "owner": orders["row"], "number": number})

    def item_of(self, source: _Source) -> str:
        return str(self._network.skus["item"][source.row])

    def sources(self, order: int) -> list[_Source]:
        """Through phantoms."""
        return [deep for s in self._direct[order] for deep in (self.sources(s.key) if s.is_pass else [s])]


class _Floor:
    """The orders of one location, as a shop."""

    def __init__(self, outlook: Outlook, steps: Columns, parts: _PartSources) -> None:
        self.steps, self.today = steps, np.datetime64(outlook.today)
        self.calendar = outlook.network.calendars[outlook.times.calendar[steps["row"][0]]]
        named = zip(*(steps[name].tolist() for name in ("row", "number", "order", "line")), strict=True)
        keys: list[OrderKey] = [(order, line) if n == MISSING else (row, n) for row, n, order, line in named]
        jobs = {key: job for job, key in enumerate(dict.fromkeys(keys))}
        job_of = [jobs[key] for key in keys]
        self.orders = orders = take(steps, np.unique(job_of, return_index=True)[1])
        self.names = [
            f"{item} #{key[1] + 1}" if isinstance(key[1], int) else order_name(key[0], key[1])
            for key, item in zip(jobs, orders["item"], strict=True)
        ]

        job_making = {supply: job for job, supply in enumerate(parts.keys_of(orders).tolist())}
        ready = np.where(orders["status"] == "started", 0, outlook.times.days(orders["release"]).clip(0))
        waits_for, short = defaultdict(set), set()
        self.late_part: dict[int, str] = {}
        for supply, job in job_making.items():
            for source in parts.sources(supply):
                if source.key in job_making:
                    waits_for[job].add(job_making[source.key])
                elif source.ready >= END_OF_TIME:
                    short.add(self.names[job])
                elif source.ready > ready[job]:
                    ready[job], self.late_part[job] = source.ready, parts.item_of(source)
        outlook.note("These orders are scheduled although nothing supplies all their parts", sorted(short))

        hours, full_day = outlook.routings.hours, _full_day(outlook.routings)
        share_of_day = steps["hours"] / full_day[steps["machine"]]
        paces = {}
        for machine in np.unique(steps["machine"]).tolist():
            if (hours[machine] != full_day[machine]).any():
                done = np.append(0, hours[machine].cumsum()) / full_day[machine] * _TICKS_A_DAY
                paces[machine] = Pace(_TICKS_A_DAY, np.ceil(done.round(6)).clip(max=1e18).astype(np.int64).tolist())
        self.shop = Shop(
            job=job_of,
            machine=steps["machine"].tolist(),
            time=np.ceil((share_of_day * _TICKS_A_DAY).round(6)).clip(1, 1e9).astype(np.int64).tolist(),
            release=self._ticks_before(self.today + ready),
            due=self._ticks_before(orders["due"] + 1),
            waits_for=dict(waits_for),
            paces=paces,
        )

    def score(self, rule: str, starts: list[int], bound: float | None = None) -> RuleScore:
        shop = self.shop
        return RuleScore(
            location=self.steps["location"][0],
            rule=rule,
            makespan=shop.score("makespan", starts) / _TICKS_A_DAY,
            mean_flow_time=(sum(shop.completions(starts)) - sum(shop.release)) / len(shop.release) / _TICKS_A_DAY,
            total_tardiness=shop.score("total_tardiness", starts) / _TICKS_A_DAY,
            max_tardiness=shop.score("max_tardiness", starts) / _TICKS_A_DAY,
            tardy_jobs=shop.score("tardy_jobs", starts),
            bound=bound,
        )

    def listed(self, starts: list[int]) -> list[Dispatched]:
        shop, steps, turns, listed = self.shop, self.steps, defaultdict[int, int](int), []
        ends = np.array([shop.end(step, start) for step, start in enumerate(starts)])
        first, last, due = self._dates(np.array(starts)), self._dates(ends - 1), steps["due"].tolist()
        late_part, finished = dict(self.late_part), shop.completions(starts)
        for job, others in shop.waits_for.items():
            if finished[slowest := max(others, key=finished.__getitem__)] > shop.release[job]:
                late_part[job] = self.orders["item"][slowest]
        for step in in_order_of(starts):
            job = shop.job[step]
            turns[shop.machine[step]] += 1
            listed.append(
                Dispatched(
                    **{name: steps[name][step] for name in ("resource", "item", "location", "step", "status")},
                    turn=turns[shop.machine[step]],
                    order=self.names[job],
                    quantity=steps["quantity"][step] / SCALE,
                    hours=steps["hours"][step] / SCALE,
                    start=first[step],
                    end=last[step],
                    due=due[step],
                    days_late=max((last[shop.routes[job][-1]] - due[step]).days, 0),
                    waits_for=late_part.get(job),
                    start_day=starts[step] / _TICKS_A_DAY,
                    end_day=ends[step] / _TICKS_A_DAY,
                )
            )
        return listed

    def fixed(self, starts: list[int]) -> Iterator[tuple[str, RowChange]]:
        """Each order starts with its first step. It stays due as it is, unless its last step ends later."""
        first = self._dates(np.array([starts[route[0]] for route in self.shop.routes]))
        last = self._dates(np.array(self.shop.completions(starts)) - 1)
        for job, name in enumerate(self.names):
            order = {column: values[job] for column, values in self.orders.items()}
            due, line = max(order["due"].item(), last[job]), {"order": order["order"], "line": order["line"]}
            if order["status"] == "planned":
                sku = order["item"], order["location"]
                yield name, firm_order(*sku, "production", float(order["quantity"] / SCALE), due, start=first[job])
            else:
                dates = {"due": due} | ({} if order["status"] == "started" else {"start": first[job]})
                yield name, RowChange("supply_orders", line | dates, "change", {"due": order["due"].item()})

    def _ticks_before(self, days: np.ndarray) -> list[int]:
        worked = np.busday_count(self.today, days, self.calendar.weekdays, list(self.calendar.holidays))
        return list((worked * _TICKS_A_DAY).tolist())

    def _dates(self, ticks: np.ndarray) -> list[date]:
        return list(self.calendar.offset(self.today, (ticks // _TICKS_A_DAY).clip(max=100_000)).tolist())


def order_name(order: object, line: object) -> str:
    return f"{order}" if line == "1" else f"{order}/{line}"
