"""Makes the finite plan of a whole company."""

from dataclasses import dataclass

import numpy as np

from domain.columns import Columns, coalesce, find, pick, stack, take
from domain.company import Plan, PlannedOrders, SkuPlans
from engine.capacity.routings import Routings
from engine.finite.bill_changes import BillChanges
from engine.finite.exceptions import finite_exceptions
from engine.finite.graph import order_names
from engine.finite.lateness import Lateness, pegged_lateness
from engine.finite.scheduling import Schedule, book_open_orders, rule_sequence
from engine.finite.second_sources import sources_for_customers
from engine.finite.settling import Settling
from engine.finite.turns import as_turns, keys_from
from engine.mrp import PlanInputs
from engine.mrp.planning import order_costs
from engine.mrp.time_phased import unconsumed_forecast
from engine.pegging.flows import Commitments
from engine.solvers import Deadline
from engine.supply.dates import END_OF_TIME
from engine.view import Loaded, PlanMemory, PlanView


@dataclass(frozen=True)
class FinitePlan:
    plan: Plan
    work: Columns
    """sku_id, number (-1: an open order), order, line, step, date, hours and a pool's member, as in `Schedule.work`."""
    view: PlanView


def plan_within_capacity(inputs: PlanInputs, booked: Commitments, routings: Routings) -> FinitePlan:
    return FinitePlanner(inputs, booked, routings).plan()


@dataclass(frozen=True)
class _Candidate:
    schedule: Schedule
    kept: np.ndarray
    """The orders of the schedule that are stored."""
    planned: Columns
    view: PlanView


class FinitePlanner:
    def __init__(self, inputs: PlanInputs, booked: Commitments, routings: Routings) -> None:
        self._inputs, self._booked, self._routings, self._times = inputs, booked, routings, booked.times
        free, self._open_work = book_open_orders(routings, booked.open_orders)
        forecast = unconsumed_forecast(inputs, np.arange(len(inputs.network)))
        self._settling, self._switched = Settling(inputs, booked, routings, free, forecast), dict[int, int]()

        # Due dates alone keep most orders on time. Priorities decide only if that leaves a customer waiting.
        best, by_class = self._settling.settle({}, by_class=False), False
        waiting, self._classes = _days_waited(best), np.unique(best.graph.sales["rank"])
        self._is_late = any(waiting)
        self._has_classes = len(np.unique(best.graph.orders["rank"])) + len(waiting) > 2
        if self._is_late and self._has_classes:
            ranked = self._settling.settle({}, by_class=True)
            best = ranked if (by_class := _days_waited(ranked) < waiting) else best
        if any(_days_waited(best)):
            best = self._with_second_sources(best, by_class=by_class)
        self._by_rule = self._candidate(best)

    def plan(self) -> FinitePlan:
        booked, routings, times, best = self._booked, self._routings, self._times, self._best()
        found, sku_ids = best.schedule, times.network.skus["id"]
        numbers = np.zeros(len(found.jobs), np.int64)
        numbers[best.kept] = best.planned["number"]

        def stored(work: Columns, sku_id: np.ndarray, number: np.ndarray, opened: np.ndarray) -> Columns:
            line = {name: coalesce(pick(booked.open_orders[name], opened), "") for name in ("order", "line")}
            dated = {"step": work["step"], "date": times.dates(work["day"]), "hours": work["hours"]}
            member = np.where(routings.pool[work["resource"]] < 0, -1, work["resource"])
            dated["resource"] = pick(routings.resources["resource"], member)
            return {"sku_id": sku_id, "number": number, **line, **dated}

        moved, opened = found.work["order"], self._open_work["order"]
        work = [
            stored(found.work, sku_ids[found.graph.orders["row"][moved]], numbers[moved], np.full(len(moved), -1)),
            stored(self._open_work, booked.open_orders["sku_id"][opened], np.full(len(opened), -1), opened),
        ]
        skus = SkuPlans.of(take(found.graph.skus, np.argsort(found.graph.skus["sku_id"])))
        exceptions = finite_exceptions(best.view, booked, routings, found, best.kept, best.planned)
        return FinitePlan(Plan(skus, PlannedOrders.of(best.planned), exceptions), stack(work), best.view)

    def improved(self, seconds: float) -> tuple[Columns | None, Lateness, Lateness]:
        """New turns, if a search of so long finds better ones; the lateness under the rule, and the least known."""
        from engine.finite.improving import SequenceSearch

        times, before, known = self._times, self._lateness(self._by_rule), self._lateness(self._best())
        if not self._is_late:
            return None, before, known
        graph = self._settling.graph(self._switched, split=self._has_classes)
        bill_days = BillChanges(times).latest(graph.orders["row"], graph.orders["release"])
        by_rule = [rule_sequence(graph, by_class=by_class) for by_class in (False, self._has_classes)]
        starts = [np.argsort(sequence) for sequence in by_rule]
        ruled = self._by_rule.schedule
        for known_turns in (as_turns(ruled.graph, times, ruled.jobs["release"]), self._routings.turns):
            starts += [] if known_turns is None else [keys_from(graph, times, known_turns, by_rule[-1])]
        search = SequenceSearch(graph, self._routings, self._settling.free, bill_days)
        turns = as_turns(graph, times, search.improve(starts, _days_waited(ruled), Deadline.after(seconds)))
        after = self._lateness(self._in_turns(turns))
        return (turns, before, after) if after.beats(known) and after.beats(before) else (None, before, known)

    def _best(self) -> _Candidate:
        """The turns were found for the data of their day, so they count only while they still beat the rule."""
        if self._routings.turns is None or not self._is_late:
            return self._by_rule
        in_turns = self._in_turns(self._routings.turns)
        return in_turns if self._lateness(in_turns).beats(self._lateness(self._by_rule)) else self._by_rule

    def _in_turns(self, turns: Columns) -> _Candidate:
        return self._candidate(self._settling.settle(self._switched, by_class=self._has_classes, turns=turns))

    def _lateness(self, candidate: _Candidate) -> Lateness:
        return pegged_lateness(candidate.view, self._classes)

    def _candidate(self, best: Schedule) -> _Candidate:
        inputs, times = self._inputs, self._times
        orders, jobs = best.graph.orders, best.jobs
        kept = np.flatnonzero(times.is_order(orders["option"]) & (jobs["arrival"] <= times.last_day))
        kept = kept[np.argsort(orders["row"][kept] << 16 | jobs["release"][kept], kind="stable")]
        rows, arrival = orders["row"][kept], jobs["arrival"][kept].astype(np.int64)
        options = orders["option"][kept]
        due = np.where(times.makes(options), np.minimum(arrival, jobs["due"][kept]), jobs["due"][kept])
        planned = {
            "sku_id": inputs.network.skus["id"][rows],
            "number": np.arange(len(kept)) - np.searchsorted(rows, rows),
            "quantity": orders["quantity"][kept],
            "release": times.dates(jobs["release"][kept]),
            "due": times.dates(due),
            "days_late": (arrival - due).clip(0),
            "cost": order_costs(inputs.network, options, orders["quantity"][kept]),
            "option": inputs.network.options["number"][options].astype(np.int64),
        }
        view = PlanView(PlanMemory(times, is_finite=True), Loaded(inputs, self._booked, planned))
        return _Candidate(best, kept, planned, view)

    def _with_second_sources(self, found: Schedule, *, by_class: bool) -> Schedule:
        """A source that turns out to be no sooner, for want of parts or of room in its week, is not called on."""
        settling, names = self._settling, order_names(found.graph.orders)
        switched = sources_for_customers(found, settling.routings, settling.free)
        if not switched:
            return found
        tried, asked = settling.settle(switched, by_class=by_class), np.array([*switched])
        before = found.jobs["arrival"][find(asked, names)]
        after = np.append(tried.jobs["arrival"], END_OF_TIME)[find(asked, order_names(tried.graph.orders))]
        if not (after < before).all():
            switched = {name: switched[name] for name in asked[after < before].tolist()}
            tried = settling.settle(switched, by_class=by_class)
        if _days_waited(tried) >= _days_waited(found):
            return found
        self._switched = switched
        return tried


def _days_waited(found: Schedule) -> list[int]:
    """For each class of sales orders, best first: their days late, added up."""
    sales = found.graph.sales
    ready = np.where(sales["order"] < 0, sales["day"], np.append(found.jobs["arrival"], 0)[sales["order"]])
    lines, line = np.unique(sales["rank"] << 31 | sales["sale"], return_inverse=True)
    late = np.zeros(len(lines), np.int64)
    np.maximum.at(late, line, ready - sales["due"])
    return np.add.reduceat(late, np.flatnonzero(np.diff(lines >> 31, prepend=-1))).tolist()
