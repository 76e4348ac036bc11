"""Dates the orders of a graph: all as early as they can be, in order of urgency, and then as late as they may be."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from domain.columns import Columns, coalesce, group_starts, row_count, spanned, take
from engine.capacity.routings import Routings
from engine.finite import kernel
from engine.finite.graph import OrderGraph
from engine.finite.kernel import Job, Operation, Piece, Shop
from engine.finite.turns import Precedence, keys_from
from engine.network.options import PURCHASE
from engine.numerics import Numbers
from engine.pegging.flows import STOCK
from engine.records import Records
from engine.supply.dates import END_OF_TIME
from engine.supply.lead_times import LeadTimes


@dataclass(frozen=True)
class Schedule:
    graph: OrderGraph
    jobs: Records[Job]
    """One for each order. One that cannot be made at all arrives at END_OF_TIME."""
    work: Columns
    """order, step, resource, day and hours, for each operation of a pool, or not wholly on the day of its offset."""
    sequence: np.ndarray
    not_before: np.ndarray


def book_open_orders(routings: Routings, open_orders: Columns) -> tuple[np.ndarray, Columns]:
    """The hours that open and firm orders leave free, and their work: order, step, resource, day and hours.

    They are booked by due date, and cannot be moved. So what does not fit before one is due overloads its last day.
    """
    times, operations = routings.times, routings.of_open(open_orders)
    calendar = routings.calendar[operations["resource"]]
    first = times.rank_of(calendar, operations["day"])
    latest_start = np.zeros(row_count(open_orders), np.int64)
    np.maximum.at(latest_start, operations["order"], first)
    due = times.rank_of(calendar, times.days(open_orders["due"])[operations["order"]])
    last = np.maximum(due - 1, latest_start[operations["order"]])
    free, members, pieces = routings.hours.copy(), _members(routings), []
    is_pooled = routings.is_pool[operations["resource"]]
    for number in np.lexsort((last, is_pooled)):
        days, hours = slice(first[number], last[number] + 1), operations["hours"][number]
        able = members[operations["resource"][number]]
        member = able[free[able[able >= 0], days].clip(0).sum(axis=1).argmax()] if is_pooled[number] else able[0]
        taken = np.diff(free[member, days].clip(0).cumsum().clip(max=hours), prepend=0)
        taken[-1] += hours - taken.sum()
        free[member, days] -= taken
        pieces += [(number, member, first[number] + day, taken[day]) for day in np.flatnonzero(taken)]
    free[routings.hours == 0] = kernel.SHUT
    operation, resource, rank, hours = np.array(pieces, np.int64).reshape(-1, 4).T
    work = {"resource": resource, "day": times.day_of(calendar[operation], rank), "hours": hours}
    return free, {name: operations[name][operation] for name in ("order", "step")} | work


def _members(routings: Routings) -> np.ndarray:
    """As `Shop.members`. A member that fewer steps name by itself comes first, which leaves the others free."""
    named = np.bincount(routings.steps["resource"], minlength=len(routings))
    members = np.full((len(routings), np.bincount(routings.pool[routings.pool >= 0]).max(initial=1)), -1)
    members[:, 0] = np.arange(len(routings))
    for pool in np.flatnonzero(routings.is_pool).tolist():
        able = routings.members(pool)
        members[pool, : len(able)] = able[np.argsort(named[able], kind="stable")]
    return members


def rule_sequence(graph: OrderGraph, *, by_class: bool) -> np.ndarray:
    orders = graph.orders
    keys = (orders["urgency"], orders["rank"]) if by_class else (orders["rank"], orders["urgency"])
    return np.lexsort((-orders["depth"], *keys))


def early_schedule(empty: Shop, sequence: np.ndarray) -> Shop:
    """A copy of the shop, with each order as early as it can be."""
    copies: dict[str, Any] = {
        name: np.array(getattr(empty, name)) for name in ("jobs", "free", "weeks", "pieces", "used")
    }
    return _run(kernel.place_early, empty._replace(**copies), sequence)


def schedule(
    graph: OrderGraph,
    routings: Routings,
    free: np.ndarray,
    not_before: np.ndarray,
    *,
    by_class: bool,
    turns: Columns | None = None,
) -> Schedule:
    """With `by_class`, each class of orders is settled before the next gets what is left. `turns` overrule that."""
    times, orders = routings.times, graph.orders
    operations = routings.of_planned(orders)
    shop = new_shop(routings, graph, operations, free, not_before)
    jobs, level = shop.jobs, orders["depth"]
    anchor = np.where(orders["anchored"], orders["due"], END_OF_TIME)
    sequence = rule_sequence(graph, by_class=by_class)
    batches = np.split(sequence, np.flatnonzero(np.diff(orders["rank"][sequence])) + 1) if by_class else [sequence]
    if turns is not None:
        keys = np.where(jobs["end_operation"] > jobs["first_operation"], keys_from(graph, times, turns, sequence), -1)
        batches = [Precedence(graph).sequence(keys)]

    def latest_first(chosen: np.ndarray) -> np.ndarray:
        chosen = chosen[jobs["arrival"][chosen] <= times.last_day]
        return chosen[np.argsort(level[chosen] - (jobs["arrival"][chosen].astype(np.int64) << 24), kind="stable")]

    if len(batches) > 1:
        # Until its parents of later classes are placed, a part is wanted when they would usually start.
        shared = take(graph.parts, orders["rank"][graph.parts["parent"]] > orders["rank"][graph.parts["child"]])
        wanted, terms = anchor.copy(), times.network.options
        is_bought = ((terms["kind"] == PURCHASE) & (terms["bill"] < 0))[orders["option"]]
        np.minimum.at(wanted, shared["child"], orders["release"][shared["parent"]])
    for batch in batches[:-1]:
        shop = _run(kernel.place_early, shop, batch)
        jobs["wanted"][batch] = wanted[batch]
        # Purchases stay early for now, so that the next class can still be built ahead from the same lots.
        shop = _run(kernel.place_late, shop, latest_first(batch[~is_bought[batch]]))
    shop = _run(kernel.place_early, shop, batches[-1])
    jobs["wanted"] = anchor
    shop = _run(kernel.place_late, shop, latest_first(np.arange(len(jobs))))

    order, piece = spanned(jobs["first_piece"], jobs["end_piece"])
    operation, resource, rank, hours = (shop.pieces[name][piece] for name in ("operation", "resource", "rank", "hours"))
    calendar = times.calendar[orders["row"][order]]
    usual = times.rank_of(calendar, jobs["release"][order]) + operations["offset"][operation]
    moved = (
        (rank != usual) | (hours != operations["hours"][operation]) | (resource != operations["resource"][operation])
    )
    work = {"order": order, "step": operations["step"][operation], "day": times.day_of(calendar, rank), "hours": hours}
    return Schedule(graph, jobs, take(work | {"resource": resource}, moved), np.concatenate(batches), not_before)


def _run(place: Callable[[Shop, np.ndarray], int], shop: Shop, sequence: np.ndarray) -> Shop:
    """Returns the shop, which may have got more room for pieces."""
    while (done := place(shop, sequence)) < len(sequence):
        sequence, shop = sequence[done:], shop._replace(pieces=Piece.extended(shop.pieces, 2 * len(shop.pieces)))
    return shop


def new_shop(
    routings: Routings, graph: OrderGraph, operations: Columns, free: np.ndarray, not_before: np.ndarray
) -> Shop:
    times, count = routings.times, row_count(operations)
    jobs = _jobs(times, graph, operations, not_before)
    return Shop(
        workdays=times.workdays,
        last_day=times.last_day,
        options=times.network.options,
        jobs=jobs,
        parts=graph.parts["child"][np.argsort(graph.parts["parent"], kind="stable")],
        operations=Operation.array(
            count, resource=operations["resource"], offset=operations["offset"], hours=operations["hours"]
        ),
        members=_members(routings),
        free=free.copy(),
        weeks=_weeks(times, graph, jobs),
        weekday=times.today.weekday(),
        pieces=Piece.room(3 * count + times.last_day),
        used=np.zeros(1, np.int64),
    )


def _weeks(times: LeadTimes, graph: OrderGraph, jobs: Records[Job]) -> np.ndarray:
    """As `Shop.weeks`, with each job in the week that netting gave it."""
    limits = times.network.options["weekly_limit"]
    limited, booked = np.flatnonzero(limits), graph.delivered
    weeks = np.repeat(limits[limited, None], _week(times, times.last_day) + 1, axis=1)
    booked = take(booked, np.isin(booked["option"], limited))
    np.subtract.at(weeks, (np.searchsorted(limited, booked["option"]), _week(times, booked["day"])), booked["quantity"])
    own = jobs[jobs["source"] >= 0]
    np.subtract.at(weeks, (own["source"], own["week"]), own["quantity"])
    return weeks


def _week(times: LeadTimes, day: Numbers) -> Numbers:
    return (np.minimum(day, times.last_day) + times.today.weekday()) // 7


def _jobs(times: LeadTimes, graph: OrderGraph, operations: Columns, not_before: np.ndarray) -> Records[Job]:
    orders, terms = graph.orders, times.network.options
    rows, option, is_order = orders["row"], orders["option"], times.is_order(orders["option"])
    start, last = times.validity(option)
    start = np.maximum.reduce([start, not_before, orders["floor"]])
    frozen = np.flatnonzero((times.fence[rows] > 0) & is_order)
    thawed = times.latest_release(option[frozen], times.first_due(rows[frozen]), orders["quantity"][frozen])
    start[frozen] = np.maximum(start[frozen], thawed)
    is_limited = terms["weekly_limit"] > 0
    stays = is_limited[option] & times.makes(option)
    start[stays], culprit = np.maximum(start, orders["release"])[stays], np.zeros(len(rows), np.int64)
    limit = np.where(not_before > 0, kernel.BILL_CHANGE, kernel.LEAD_TIME)
    limit[orders["floor"] >= END_OF_TIME] = kernel.SOURCE_ENDED
    outside = take(graph.outside, graph.outside["day"] > start[graph.outside["parent"]])
    np.maximum.at(start, outside["parent"], outside["day"])
    binding = take(outside, outside["day"] == start[outside["parent"]])
    lacking = binding["kind"] == STOCK, binding["index"] < 0
    limit[binding["parent"]] = np.select(lacking, (kernel.BLOCKED_STOCK, kernel.NO_SUPPLY), kernel.OPEN_ORDER)
    culprit[binding["parent"]] = np.where(lacking[0] | lacking[1], binding["row"], binding["index"])
    parts, steps = group_starts(graph.parts["parent"], len(rows)), group_starts(operations["order"], len(rows))
    return Job.array(
        len(rows),
        quantity=orders["quantity"],
        option=option,
        is_phantom=~is_order,
        safety_days=coalesce(times.network.skus["safety_days"], 0)[rows] * is_order,
        fence=times.fence[rows],
        not_before=np.where(start > times.last_day, END_OF_TIME, start),
        not_after=np.minimum(last, graph.spoils),
        usual_release=graph.orders["release"],
        usual_due=graph.orders["due"],
        first_part=parts[:-1],
        end_part=parts[1:],
        first_operation=steps[:-1],
        end_operation=steps[1:],
        limit=limit,
        culprit=culprit,
        source=np.where(is_limited, is_limited.cumsum() - 1, -1)[option],
        week=_week(times, np.maximum(orders["due"], orders["arrival"])),
    )
