"""Dates the orders of a graph: all as early as they can be, in order of urgency, and then as late as they may be."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from domain.columns import Columns, coalesce, group_starts, members, row_count, take
from engine.capacity.routings import Routings
from engine.finite import kernel
from engine.finite.graph import OrderGraph
from engine.mrp.lead_times import END_OF_TIME, LeadTimes


@dataclass(frozen=True)
class Schedule:
    graph: OrderGraph
    jobs: np.ndarray
    """A `kernel.JOB` for each order. One that cannot be made at all arrives at END_OF_TIME."""
    work: Columns
    """order, step, day and hours, for each operation that does not lie wholly on the day of its offset."""


def book_open_orders(routings: Routings, open_orders: Columns, free: np.ndarray) -> Columns:
    """Takes the hours of open and firm orders out of `free`, by due date; returns order, step, day and hours.

    These orders cannot be moved, so what does not fit before one is due overloads its last day.
    """
    times, operations = routings.times, routings.of_open(open_orders)
    calendar = routings.calendar[operations["resource"]]
    first = times.rank_of(calendar, operations["day"])
    latest_start = np.zeros(row_count(open_orders), np.int64)
    np.maximum.at(latest_start, operations["order"], first)
    due = times.rank_of(calendar, times.days(open_orders["due"])[operations["order"]])
    last = np.maximum(due - 1, latest_start[operations["order"]])
    pieces = []
    for number in np.argsort(last, kind="stable"):
        window, hours = (
            free[operations["resource"][number], first[number] : last[number] + 1],
            operations["hours"][number],
        )
        taken = np.diff(window.clip(0).cumsum().clip(max=hours), prepend=0)
        taken[-1] += hours - taken.sum()
        window -= taken
        pieces += [(number, first[number] + day, taken[day]) for day in np.flatnonzero(taken)]
    operation, rank, hours = np.array(pieces, np.int64).reshape(-1, 3).T
    day = times.day_of(calendar[operation], rank)
    return {"order": operations["order"][operation], "step": operations["step"][operation], "day": day, "hours": hours}


def schedule(
    graph: OrderGraph, routings: Routings, free: np.ndarray, not_before: np.ndarray, *, by_class: bool
) -> Schedule:
    """With `by_class`, each class of orders is settled before the next gets what is left."""
    times, orders = routings.times, graph.orders
    operations = routings.of_planned(orders)
    shop = _Shop(times, graph, operations, free.copy(), not_before)
    jobs, level = shop.jobs, times.network.levels[orders["row"]]
    anchor = np.where(orders["anchored"], orders["due"], END_OF_TIME)
    keys = (orders["urgency"], orders["class"]) if by_class else (orders["class"], orders["urgency"])
    sequence = np.lexsort((-level, *keys))
    batches = np.split(sequence, np.flatnonzero(np.diff(orders["class"][sequence])) + 1) if by_class else [sequence]

    def latest_first(chosen: np.ndarray) -> np.ndarray:
        chosen = chosen[jobs["arrival"][chosen] <= times.last_day]
        return chosen[np.argsort(level[chosen] - (jobs["arrival"][chosen].astype(np.int64) << 24), kind="stable")]

    if len(batches) > 1:
        # Until its parents of later classes are placed, a part is wanted when they would usually start.
        shared = take(graph.parts, orders["class"][graph.parts["parent"]] > orders["class"][graph.parts["child"]])
        wanted = anchor.copy()
        np.minimum.at(wanted, shared["child"], orders["release"][shared["parent"]])
    for batch in batches[:-1]:
        shop.run(kernel.place_early, batch)
        jobs["wanted"][batch] = wanted[batch]
        # Purchases stay early for now, so that the next class can still be built ahead from the same lots.
        shop.run(kernel.place_late, latest_first(batch[times.network.skus["source"][orders["row"][batch]] != "buy"]))
    shop.run(kernel.place_early, batches[-1])
    jobs["wanted"] = anchor
    shop.run(kernel.place_late, latest_first(np.arange(len(jobs))))

    spans = np.column_stack([jobs["first_piece"], jobs["end_piece"]]).astype(np.int64)
    order, piece = members(spans.ravel(), 2 * np.arange(len(jobs)))
    operation, rank, hours = (shop.pieces[name][piece] for name in ("operation", "rank", "hours"))
    calendar = times.calendar[orders["row"][order]]
    usual = times.rank_of(calendar, jobs["release"][order]) + operations["offset"][operation]
    moved = (rank != usual) | (hours != operations["hours"][operation])
    work = {"order": order, "step": operations["step"][operation], "day": times.day_of(calendar, rank), "hours": hours}
    return Schedule(graph, jobs, take(work, moved))


class _Shop:
    """The kernel's arrays."""

    def __init__(
        self, times: LeadTimes, graph: OrderGraph, operations: Columns, free: np.ndarray, not_before: np.ndarray
    ) -> None:
        self.days, self.free = kernel.Days(times.last_day, times.rank, times.working_day), free
        self.jobs = _jobs(times, graph, not_before)
        self.parts = graph.parts["child"][np.argsort(graph.parts["parent"], kind="stable")]
        for name, orders in (("part", graph.parts["parent"]), ("operation", operations["order"])):
            starts = group_starts(orders, len(self.jobs))
            self.jobs[f"first_{name}"], self.jobs[f"end_{name}"] = starts[:-1], starts[1:]
        self.operations = np.zeros(row_count(operations), kernel.OPERATION)
        for name in ("resource", "offset", "hours"):
            self.operations[name] = operations[name]
        self.pieces, self.used = (
            np.empty(3 * len(self.operations) + times.last_day, kernel.PIECE),
            np.zeros(1, np.int64),
        )

    def run(self, place: Callable[..., int], sequence: np.ndarray) -> None:
        while True:
            done = place(self.days, sequence, self.jobs, self.parts, self.operations, self.free, self.pieces, self.used)
            if done == len(sequence):
                return
            sequence, self.pieces = sequence[done:], np.concatenate([self.pieces, np.empty_like(self.pieces)])


def _jobs(times: LeadTimes, graph: OrderGraph, not_before: np.ndarray) -> np.ndarray:
    rows, every = graph.orders["row"], np.arange(len(times.network))
    jobs = np.zeros(len(rows), kernel.JOB)
    for name in ("is_made", "is_phantom", "calendar", "release_calendar", "lead_time"):
        jobs[name] = getattr(times, name)[rows]
    jobs["safety_days"] = np.where(times.is_phantom, 0, coalesce(times.network.skus["safety_days"], 0))[rows]
    jobs["first_due"] = times.first_due(every)[rows]
    jobs["usual_release"], jobs["usual_due"] = graph.orders["release"], graph.orders["due"]

    thawed = np.where(times.fence > 0, times.latest_release(every, times.first_due(every)), 0)[rows]
    start = np.maximum(not_before, thawed)
    jobs["limit"] = np.where(not_before > 0, kernel.BILL_CHANGE, kernel.LEAD_TIME)
    outside = take(graph.outside, graph.outside["day"] > start[graph.outside["parent"]])
    np.maximum.at(start, outside["parent"], outside["day"])
    binding = take(outside, outside["day"] == start[outside["parent"]])
    jobs["limit"][binding["parent"]] = np.where(binding["index"] < 0, kernel.NO_SUPPLY, kernel.OPEN_ORDER)
    jobs["culprit"][binding["parent"]] = np.where(binding["index"] < 0, binding["row"], binding["index"])
    jobs["not_before"] = np.where(start > times.last_day, END_OF_TIME, start)
    return jobs
