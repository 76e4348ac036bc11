"""Searches for a sequence of orders under which customers wait less than under the priority rule.

Each try follows a late sales line down its bill to a step that waited for its resource, and lets the solver sort the
steps around that one. All orders are then placed in the new sequence, which is kept if it is better.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import product, takewhile

import numpy as np

from domain.columns import Columns, group_starts, members, spanned, stack, take
from domain.quantity import SCALE
from engine.capacity.routings import Routings
from engine.finite.graph import OrderGraph
from engine.finite.kernel import Shop
from engine.finite.lateness import Lateness, lateness_of, weights_of
from engine.finite.resequencing import Queue, best_shifts
from engine.finite.scheduling import early_schedule, new_shop
from engine.finite.turns import Precedence
from engine.methods import MethodError
from engine.records import as_columns
from engine.solvers import Deadline
from engine.supply.dates import END_OF_TIME

_QUEUE_SIZES = (3, 8, 20, 50, 120)
_MOST_PERIODS, _MOST_FEEDS = 30, 1000
_PATIENCE = 20
"""The search ends after so many tries in a row without a gain, for each late line."""


@dataclass(frozen=True)
class _Tried:
    keys: np.ndarray
    shop: Shop
    arrival: np.ndarray
    ready: np.ndarray
    """By sales line."""
    lateness: Lateness


class SequenceSearch:
    def __init__(self, graph: OrderGraph, routings: Routings, free: np.ndarray, not_before: np.ndarray) -> None:
        self._routings, self._times = routings, routings.times
        self._shop = new_shop(routings, graph, routings.of_planned(graph.orders), free, not_before)
        self._precedence, jobs = Precedence(graph), self._shop.jobs
        self._worked = jobs["end_operation"] > jobs["first_operation"]
        self._random = np.random.default_rng(0)

        sales = take(graph.sales, np.argsort(graph.sales["order"], kind="stable"))
        _, firsts, line = np.unique(sales["sale"], return_index=True, return_inverse=True)
        self._lines, self._classes = take(sales, firsts), np.unique(sales["rank"])
        self._weight = weights_of(self._lines["rank"], self._classes)
        self._from_stock = np.zeros(len(firsts), np.int64)
        np.maximum.at(self._from_stock, line, np.where(sales["order"] < 0, sales["day"], 0))
        self._sold = take({"order": sales["order"], "line": line}, sales["order"] >= 0)
        self._sold_starts = group_starts(self._sold["order"], len(jobs))
        self._users = graph.parts["parent"][np.argsort(graph.parts["child"], kind="stable")]
        self._user_starts = group_starts(graph.parts["child"], len(jobs))

    def improve(self, starts: list[np.ndarray], limits: list[int], deadline: Deadline) -> np.ndarray:
        """From the best of some keys for the orders, to better keys. An order on no resource has -1.

        `limits` are the days late that each class of customers but the last may have.
        """

        def cost(tried: _Tried) -> tuple[int, int, int]:
            excess = np.subtract(tried.lateness.by_class, limits)[:-1].clip(0).sum()
            return tried.lateness.never, int(excess), tried.lateness.weighted_days

        best = min(map(self._try, starts), key=cost)
        for keys in takewhile(lambda _: not deadline.passed, self._large_lines_later(best)):
            best = min(best, self._try(keys), key=cost)
        failures = 0
        while failures < _PATIENCE * best.lateness.lines and not deadline.passed:
            failures += 1
            for keys in self._moves(best, deadline):
                if cost(tried := self._try(keys)) < cost(best):
                    best, failures = tried, 0
                    break
        return np.where(self._worked, best.keys, -1)

    def _large_lines_later(self, now: _Tried) -> Iterator[np.ndarray]:
        """Where all are late, one large line that waits lets many small ones pass. These keys try that in degrees."""
        jobs, operations, sold = self._shop.jobs, self._shop.operations, self._sold
        daily = self._routings.hours[:, : self._times.horizon + 1].mean(axis=1).clip(1)
        job, step = spanned(jobs["first_operation"], jobs["end_operation"])
        work = np.bincount(job, operations["hours"][step] / daily[operations["resource"][step]], len(jobs))
        users = (np.diff(self._user_starts) + np.diff(self._sold_starts)).clip(1)
        for parent, child in self._precedence.upward:
            np.add.at(work, parent, (work / users)[child])
        size = np.bincount(sold["line"], (work / users)[sold["order"]], len(self._weight)) / self._weight
        if not size.any():
            return
        is_late, least = now.ready > self._lines["due"], np.full(len(jobs), np.inf)
        np.minimum.at(least, sold["order"], (size / size.mean() * is_late)[sold["line"]])
        for parent, child in reversed(self._precedence.upward):
            np.minimum.at(least, child, least[parent])
        for power, share in product((1, 2, 3), (0.003, 0.01, 0.03, 0.1, 0.3)):
            yield now.keys + (least.clip(max=1000) ** power * share * len(jobs)).astype(np.int64)

    def _try(self, keys: np.ndarray) -> _Tried:
        sequence = self._precedence.sequence(np.where(self._worked, keys, -1))
        shop, turns = early_schedule(self._shop, sequence), np.empty(len(sequence), np.int64)
        turns[sequence] = np.arange(len(sequence))
        arrival = shop.jobs["arrival"].astype(np.int64)
        ready = self._lines_ready(arrival)
        lateness = lateness_of(self._lines["rank"], self._lines["due"], ready, self._classes)
        return _Tried(turns, shop, arrival, ready, lateness)

    def _lines_ready(self, arrival: np.ndarray) -> np.ndarray:
        ready = self._from_stock.copy()
        np.maximum.at(ready, self._sold["line"], arrival[self._sold["order"]])
        return ready

    def _moves(self, now: _Tried, deadline: Deadline) -> list[np.ndarray]:
        """New keys for one queue: with the parts of its orders where they are, and with them brought forward."""
        harm = self._weight * (now.ready - self._lines["due"]).clip(0) * (now.ready < END_OF_TIME)
        if not harm.any():
            return []
        begins = self._precedence.parts_ready(self._shop.jobs["not_before"], now.arrival)
        if (job := self._held_up(now, begins, self._drawn(np.sqrt(harm)))) is None:
            return []
        jobs, when, queue = self._queue(now, begins, job)
        shifts = None
        with suppress(MethodError):  # the time ran out
            shifts = best_shifts(queue, deadline.seconds_left)
        if shifts is None:
            return []
        keys = now.keys.copy()
        keys[jobs[np.lexsort((keys[jobs], (when + shifts).round(3)))]] = np.sort(keys[jobs])
        if (keys == now.keys).all():
            return []
        pulled, is_pulled = keys.copy(), keys < now.keys
        for parent, child in reversed(self._precedence.upward):
            kept = is_pulled[parent] & (pulled[child] > pulled[parent])
            np.minimum.at(pulled, child[kept], pulled[parent[kept]])
            is_pulled[child[kept]] = True
        return [keys] if (pulled == keys).all() else [keys, pulled]

    def _drawn(self, odds: np.ndarray) -> int:
        return int(self._random.choice(len(odds), p=odds / odds.sum()))

    def _held_up(self, now: _Tried, begins: np.ndarray, line: int) -> int | None:
        """One of the orders that the line waits for in turn, more likely the longer it has itself waited for hours."""
        jobs, chain, sources = self._shop.jobs, [], self._sold["order"][self._sold["line"] == line]
        while len(sources):
            chain.append(job := sources[now.arrival[sources].argmax()])
            sources = self._shop.parts[jobs["first_part"][job] : jobs["end_part"][job]]
            sources = sources[now.arrival[sources] == begins[job]]
        worked = np.array(chain, np.int64)[self._worked[chain]]
        waited = now.arrival[worked] - self._times.arrival(
            jobs["option"][worked], begins[worked], jobs["quantity"][worked]
        )
        return int(worked[self._drawn(waited.clip(0))]) if (waited > 0).any() else None

    def _queue(self, now: _Tried, begins: np.ndarray, job: int) -> tuple[np.ndarray, np.ndarray, Queue]:
        """Some orders around a step of this one: those, the mean day of their steps, and the solver's problem."""
        times, shop, random = self._times, now.shop, self._random
        order, piece = spanned(shop.jobs["first_piece"], shop.jobs["end_piece"])
        pieces = as_columns(shop.pieces[piece]) | {"order": order}
        own = take(pieces, order == job)
        calendar = self._routings.calendar[own["resource"][0]]
        gaps = np.diff(own["rank"], prepend=times.rank_of(calendar, begins[job]))
        operation = own["operation"][self._drawn(gaps.clip(0) + 0.1)]
        able = shop.members[shop.operations["resource"][operation]]
        pieces = take(pieces, np.isin(pieces["resource"], able := able[able >= 0]))

        operations, firsts, step = np.unique(pieces["operation"], return_index=True, return_inverse=True)
        hours = np.bincount(step, pieces["hours"] + 1) / SCALE
        when = np.bincount(step, (pieces["hours"] + 1) * times.day_of(calendar, pieces["rank"])) / SCALE / hours
        in_turn = np.lexsort((now.keys[pieces["order"][firsts]], when))
        size, place = random.choice(_QUEUE_SIZES), int((operations[in_turn] == operation).argmax())
        reach = size * random.choice([1, 1, 3])
        around = in_turn[max(place - int(reach * random.uniform(0.5, 1)), 0) :][: reach + 1]
        chosen = np.append(in_turn[place], random.permutation(around)[:size])
        jobs, once = np.unique(pieces["order"][firsts[chosen]], return_index=True)
        chosen = chosen[once]

        held = take(pieces, np.isin(step, chosen))
        ranks = np.arange(held["rank"].min(), held["rank"].max() + 1)
        edges = np.arange(0, len(ranks), -(-len(ranks) // _MOST_PERIODS))
        daily = shop.free[able][:, ranks].clip(0).sum(axis=0) + np.bincount(held["rank"] - ranks[0], held["hours"] + 1)
        day = np.add.reduceat(times.day_of(calendar, ranks), edges) / np.diff(edges, append=len(ranks))
        soonest = times.rank_of(calendar, begins[jobs]) + shop.operations["offset"][operations[chosen]]
        is_open = ranks[np.append(edges[1:], len(ranks)) - 1] >= soonest[:, None]
        one_member = np.add.reduceat(self._routings.hours[able][:, ranks].max(axis=0) + 1, edges) / SCALE
        shift = day - when[chosen, None]
        feeds, lines = self._downstream(now, begins, jobs, shift.max(axis=1))
        capacity, most = np.add.reduceat(daily, edges) / SCALE, is_open * (one_member / hours[chosen, None]).clip(max=1)
        return jobs, when[chosen], Queue(hours[chosen], capacity, shift, most, feeds, lines)

    def _downstream(
        self, now: _Tried, begins: np.ndarray, jobs: np.ndarray, latest: np.ndarray
    ) -> tuple[Columns, Columns]:
        """`Queue.feeds` and `Queue.lines` of orders that may arrive up to `latest` days later.

        An order above them that waits for its resource may keep its place in that queue, or move with its parts.
        Neither is always right, so each is supposed in turn.
        """
        release = now.shop.jobs["release"].astype(np.int64)
        floor = self._shop.jobs["not_before"].astype(np.int64)
        if self._random.random() < 0.5:
            floor, begins = np.where(release > begins, release, floor), release
        takes, without = now.arrival - begins, floor.copy()
        takes[jobs] = -END_OF_TIME
        for parent, child in self._precedence.upward:
            np.maximum.at(without, parent, without[child] + takes[child])
        anyway = (self._lines_ready(without + takes) - self._lines["due"]).clip(0)

        reached, found = {"step": np.arange(len(jobs)), "job": jobs, "day": now.arrival[jobs]}, []
        while len(reached["job"]):
            place, sold = members(self._sold_starts, reached["job"])
            found.append(take(reached, place) | {"job": self._sold["line"][sold]})
            place, user = members(self._user_starts, reached["job"])
            users = self._users[user]
            reached = {"step": reached["step"][place], "job": users, "day": reached["day"][place] + takes[users]}
            reached = _latest_of_each(take(reached, (reached["day"] >= 0) & (reached["day"] <= self._times.last_day)))
        fed = _latest_of_each(stack(found))
        feeds = {"step": fed["step"], "line": fed["job"], "late": fed["day"] - self._lines["due"][fed["job"]]}
        excess = feeds["late"] - anyway[feeds["line"]]
        feeds = take(feeds, np.argsort(-excess, kind="stable")[:_MOST_FEEDS])
        feeds = take(feeds, feeds["late"] + latest[feeds["step"]] > anyway[feeds["line"]])
        return feeds, {"weight": self._weight, "anyway": anyway}


def _latest_of_each(reached: Columns) -> Columns:
    pairs = reached["step"] << 32 | reached["job"]
    order = np.lexsort((-reached["day"], pairs))
    return take(reached, order[np.diff(pairs[order], prepend=-1) != 0])
