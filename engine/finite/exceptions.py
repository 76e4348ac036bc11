"""The exceptions of a finite plan: those of netting, with lateness and shortages judged by the new dates."""

import numpy as np

from domain.columns import Columns, find, is_missing, line_places, stack, take, texts
from domain.company import Exceptions
from engine.capacity.routings import Routings
from engine.finite import kernel
from engine.finite.scheduling import Schedule
from engine.mrp import PlanInputs
from engine.mrp.exceptions import exception_rows, finished
from engine.mrp.shortages import shortage_figures
from engine.pegging.flows import DEFICIT, OPEN, Commitments
from engine.view import PlanView


def finite_exceptions(
    plan: PlanView,
    booked: Commitments,
    routings: Routings,
    found: Schedule,
    kept: np.ndarray,
    planned: Columns,
) -> Exceptions:
    """`planned` holds the orders `kept` of the schedule, as they are stored."""
    times, orders, netted = booked.times, found.graph.orders, found.graph.exceptions
    late = take({**planned, "job": kept}, planned["days_late"] > 0)
    blocked = np.flatnonzero((found.jobs["arrival"] > times.last_day) & times.is_order(orders["option"]))
    inputs = plan.source.inputs(np.arange(len(times.network)))
    shortages, missed = _shortages(plan, inputs, booked, late)
    late = take(late, missed | (times.network.settings.alert_below == "safety_stock"))
    is_planned = (netted["code"] == "late") & is_missing(netted["order"])
    outdated = is_planned | (netted["code"] == "shortage") | _relied_on(booked, found)
    return finished(
        inputs,
        stack(
            [
                shortages,
                exception_rows(
                    "late",
                    late["sku_id"],
                    None,
                    date=late["due"],
                    quantity=late["quantity"],
                    days=late["days_late"],
                    note=_causes(booked, routings, found, late["job"]),
                ),
                exception_rows(
                    "blocked",
                    times.network.skus["id"][orders["row"][blocked]],
                    None,
                    date=times.dates(orders["due"][blocked]),
                    quantity=orders["quantity"][blocked],
                    note=_causes(booked, routings, found, blocked),
                ),
                take(netted, ~outdated),
            ]
        ),
    )


def _causes(booked: Commitments, routings: Routings, found: Schedule, jobs: np.ndarray) -> np.ndarray:
    network, opened, root = booked.times.network, booked.open_orders, found.jobs["root"][jobs]
    row = found.graph.orders["row"][root]
    keys = (row << 4 | found.jobs["limit"][root]) << 32 | found.jobs["culprit"][root]
    distinct, place = np.unique(keys, return_inverse=True)

    def cause(row: int, limit: int, culprit: int) -> str:
        match limit:
            case kernel.CAPACITY:
                return f"the capacity of {routings.resources['resource'][culprit]}, which makes {network.name(row)}"
            case kernel.OPEN_ORDER:
                part = network.name(network.rows_of(opened["sku_id"][[culprit]])[0])
                return f"order {opened['order'][culprit]} for {part}, due {opened['due'][culprit]}"
            case kernel.NO_SUPPLY:
                return f"{network.name(culprit)}, of which too little is in stock or on order, and no more is planned"
            case kernel.BLOCKED_STOCK:
                return f"the stock of {network.name(culprit)}, which is blocked until then"
            case kernel.SOURCE_ENDED:
                return f"the source of {network.name(row)}, which ends before the order can start"
            case kernel.WEEKLY_LIMIT:
                return f"the weekly limit of the source of {network.name(row)}"
            case kernel.BILL_CHANGE:
                return f"a change in the bill of {network.name(row)}, whose new parts it must use"
        return f"the lead time of {network.name(row)}"

    return texts(cause(key >> 36, key >> 32 & 15, key & 0xFFFFFFFF) for key in distinct.tolist())[place]


def _relied_on(booked: Commitments, found: Schedule) -> np.ndarray:
    """Marks the advice to defer an open order whose parts an order built ahead now takes sooner."""
    netted, opened = found.graph.exceptions, booked.open_orders
    taken = take(found.graph.outside, (found.graph.outside["kind"] == OPEN) & (found.graph.outside["index"] >= 0))
    first_taken = np.full(len(opened["order"]), booked.times.last_day)
    np.minimum.at(first_taken, taken["index"], found.jobs["release"][taken["parent"]])
    deferred, relied = np.flatnonzero(netted["code"] == "defer"), np.zeros(len(netted["code"]), bool)
    lines = line_places(take(netted, deferred), opened)
    relied[deferred] = first_taken[lines] < booked.times.days(netted["date"][deferred])
    return relied


def _shortages(plan: PlanView, inputs: PlanInputs, booked: Commitments, late: Columns) -> tuple[Columns, np.ndarray]:
    """The shortages, and which of the `late` orders are missed meanwhile.

    Planned orders wait for their parts, so only what something else asks for can run short.
    """
    network, times, every = plan.network, plan.times, np.arange(len(plan.network))
    flows, forecast = booked.flows(every), network.rows_of(inputs.demand.sku_id)
    rows = np.setdiff1d(np.append(flows["row"][flows["kind"] >= DEFICIT], forecast), [-1, *every[times.is_phantom]])
    found, missed, due = [], np.zeros(len(late["due"]), bool), times.days(late["due"])
    for batch, records in plan.records_in_batches(rows):
        outcomes, place = records.outcomes, find(network.rows_of(late["sku_id"]), rows[batch])
        short = rows[batch][outcomes["shortage"] > 0]
        figures = shortage_figures(inputs, short, outcomes[outcomes["shortage"] > 0])
        found.append(exception_rows("shortage", network.skus["id"][short], **figures))
        days_short = np.pad((records.projected < 0).cumsum(axis=1), ((0, 0), (1, 0)))
        first, end = (days.clip(0, times.horizon + 1)[place >= 0] for days in (due, due + late["days_late"]))
        missed[place >= 0] = days_short[place[place >= 0], end] > days_short[place[place >= 0], first]
    return stack(found), missed
