"""Makes the finite plan of a whole company."""

from dataclasses import dataclass

import numpy as np

from domain.columns import Columns, coalesce, pick, stack, take
from domain.company import Plan, PlannedOrders, SkuPlans
from engine.capacity.routings import Routings
from engine.finite.bill_changes import BillChanges
from engine.finite.exceptions import finite_exceptions
from engine.finite.graph import build_graph
from engine.finite.scheduling import Schedule, book_open_orders, schedule
from engine.mrp import PlanInputs
from engine.mrp.planning import order_costs
from engine.mrp.time_phased import unconsumed_forecast
from engine.pegging.flows import Commitments
from engine.view import Loaded, PlanMemory, PlanView


@dataclass(frozen=True)
class FinitePlan:
    plan: Plan
    work: Columns
    """sku_id, number (-1: an open order), order, line, step, date, hours and a pool's member, as in `Schedule.work`."""
    view: PlanView


def plan_within_capacity(inputs: PlanInputs, booked: Commitments, routings: Routings) -> FinitePlan:
    times = booked.times
    free, open_work = book_open_orders(routings, booked.open_orders)
    forecast = unconsumed_forecast(inputs, np.arange(len(inputs.network)))

    # Due dates alone keep most orders on time. Priorities decide only if that leaves a customer waiting.
    best = _settle(inputs, booked, routings, free, forecast, by_class=False)
    waiting = _days_waited(best)
    if any(waiting) and len(np.unique(best.graph.orders["rank"])) + len(waiting) > 2:
        ranked = _settle(inputs, booked, routings, free, forecast, by_class=True)
        best = ranked if _days_waited(ranked) < waiting else best

    orders, jobs = best.graph.orders, best.jobs
    kept = np.flatnonzero(~times.is_phantom[orders["row"]] & (jobs["arrival"] <= times.last_day))
    kept = kept[np.argsort(orders["row"][kept] << 16 | jobs["release"][kept], kind="stable")]
    rows, arrival = orders["row"][kept], jobs["arrival"][kept].astype(np.int64)
    due = np.where(times.is_made[rows], np.minimum(arrival, jobs["due"][kept]), jobs["due"][kept])
    sku_ids, numbers = inputs.network.skus["id"], np.zeros(len(jobs), np.int64)
    numbers[kept] = np.arange(len(kept)) - np.searchsorted(rows, rows)
    planned = {
        "sku_id": sku_ids[rows],
        "number": numbers[kept],
        "quantity": orders["quantity"][kept],
        "release": times.dates(jobs["release"][kept]),
        "due": times.dates(due),
        "days_late": (arrival - due).clip(0),
        "cost": order_costs(inputs.network, rows, orders["quantity"][kept]),
    }

    def stored(work: Columns, sku_id: np.ndarray, number: np.ndarray, opened: np.ndarray) -> Columns:
        line = {name: coalesce(pick(booked.open_orders[name], opened), "") for name in ("order", "line")}
        dated = {"step": work["step"], "date": times.dates(work["day"]), "hours": work["hours"]}
        member = pick(
            routings.resources["resource"], np.where(routings.pool[work["resource"]] < 0, -1, work["resource"])
        )
        return {"sku_id": sku_id, "number": number, **line, **dated, "resource": member}

    moved, opened = best.work["order"], open_work["order"]
    work = [
        stored(best.work, sku_ids[orders["row"][moved]], numbers[moved], np.full(len(moved), -1)),
        stored(open_work, booked.open_orders["sku_id"][opened], np.full(len(opened), -1), opened),
    ]
    skus = take(best.graph.skus, np.argsort(best.graph.skus["sku_id"]))
    view = PlanView(PlanMemory(times, is_finite=True), Loaded(inputs, booked, planned))
    exceptions = finite_exceptions(view, booked, routings, best, kept, planned)
    return FinitePlan(Plan(SkuPlans.of(skus), PlannedOrders.of(planned), exceptions), stack(work), view)


def _settle(
    inputs: PlanInputs,
    booked: Commitments,
    routings: Routings,
    free: np.ndarray,
    forecast: Columns | None,
    *,
    by_class: bool,
) -> Schedule:
    """Schedules again, with other parts, for as long as an order slips past a change of its bill."""
    changes, postponed = BillChanges(booked.times), dict[int, dict[int, int]]()
    while True:
        graph = build_graph(inputs, booked, forecast, postponed, split=by_class)
        rows = graph.orders["row"]
        planned_for = changes.latest(rows, graph.orders["release"])
        found = schedule(graph, routings, free, planned_for, by_class=by_class)
        bill_day = changes.latest(rows, found.jobs["release"].astype(np.int64))
        made = (found.jobs["arrival"] <= booked.times.last_day) & ~booked.times.is_phantom[rows]
        slipped = np.flatnonzero(made & (bill_day > planned_for))
        if not len(slipped):
            return found
        # Everything below the highest such order is netted anew, so what was noted there is void.
        levels = inputs.network.levels[rows[slipped]]
        top, slipped = int(levels.min()), slipped[levels == levels.min()]
        postponed = {level: orders for level, orders in postponed.items() if level <= top}
        postponed[top] = postponed.get(top, {}) | dict(zip(slipped.tolist(), bill_day[slipped].tolist(), strict=True))


def _days_waited(found: Schedule) -> list[int]:
    """For each class of sales orders, best first: their days late, added up."""
    sales = found.graph.sales
    ready = np.where(sales["order"] < 0, sales["day"], np.append(found.jobs["arrival"], 0)[sales["order"]])
    lines, line = np.unique(sales["rank"] << 31 | sales["sale"], return_inverse=True)
    late = np.zeros(len(lines), np.int64)
    np.maximum.at(late, line, ready - sales["due"])
    return np.add.reduceat(late, np.flatnonzero(np.diff(lines >> 31, prepend=-1))).tolist()
