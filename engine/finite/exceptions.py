"""The exceptions of a finite plan: those of netting, with lateness and shortages judged by the new dates."""

import numpy as np

from domain.columns import Columns, positions, running_totals, stack, take, texts
from engine.capacity.routings import Routings
from engine.finite import kernel
from engine.finite.scheduling import Schedule
from engine.mrp.exceptions import exception_rows, numbered
from engine.pegging.flows import Commitments, all_booked, by_day_within, gather_flows, in_days


def finite_exceptions(
    booked: Commitments,
    routings: Routings,
    forecast: Columns | None,
    found: Schedule,
    kept: np.ndarray,
    planned: Columns,
) -> Columns:
    """`planned` holds the orders `kept` of the schedule, as they are stored."""
    times, orders, netted = booked.times, found.graph.orders, found.graph.exceptions
    late = take({**planned, "job": kept}, planned["days_late"] > 0)
    blocked = np.flatnonzero((found.jobs["arrival"] > times.last_day) & ~times.is_phantom[orders["row"]])
    outdated = (netted["code"] == "late") | (netted["code"] == "shortage") | _relied_on(booked, found)
    return numbered(
        stack(
            [
                _shortages(booked, forecast, planned),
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
        )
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
            case kernel.BILL_CHANGE:
                return f"a change in the bill of {network.name(row)}, whose new parts it must use"
        return f"the lead time of {network.name(row)}"

    return texts(cause(key >> 36, key >> 32 & 15, key & 0xFFFFFFFF) for key in distinct.tolist())[place]


def _relied_on(booked: Commitments, found: Schedule) -> np.ndarray:
    """Marks the advice to defer an open order whose parts an order built ahead now takes sooner."""
    netted, opened = found.graph.exceptions, booked.open_orders
    taken = take(found.graph.outside, found.graph.outside["index"] >= 0)
    first_taken = np.full(len(opened["order"]), booked.times.last_day)
    np.minimum.at(first_taken, taken["index"], found.jobs["release"][taken["parent"]])
    deferred, relied = np.flatnonzero(netted["code"] == "defer"), np.zeros(len(netted["code"]), bool)
    lines = (texts(zip(table["order"], table["line"], strict=True)) for table in (take(netted, deferred), opened))
    relied[deferred] = first_taken[positions(*lines)] < booked.times.days(netted["date"][deferred])
    return relied


def _shortages(booked: Commitments, forecast: Columns | None, planned: Columns) -> Columns:
    """Planned orders wait for their parts, so only what something else asks for can run short."""
    times, network = booked.times, booked.times.network
    owed = booked.stock["sku_id"][booked.stock["quantity"] < 0]
    asked = [network.rows_of(booked.sales["sku_id"]), network.rows_of(owed), booked.open_draws["row"]]
    rows = np.unique(np.concatenate([*asked, forecast["row"] if forecast else asked[0]]))
    rows = rows[(rows >= 0) & ~times.is_phantom[rows]]
    flows = gather_flows(booked, rows, all_booked(in_days(times, planned)), forecast)
    changes = stack(
        [
            {"row": flows.supplies["row"], "day": flows.supplies["day"], "by": flows.supplies["quantity"]},
            {"row": flows.requirements["row"], "day": flows.requirements["day"], "by": -flows.requirements["quantity"]},
        ]
    )
    changes = take(changes, by_day_within(changes["row"], changes["day"]))
    balance = running_totals(changes["row"], changes["by"])
    short = take({**changes, "by": -balance}, (balance < 0) & (changes["day"] <= times.horizon))
    firsts = np.flatnonzero(np.diff(short["row"], prepend=-1))
    sku_ids, deepest = network.skus["id"][short["row"][firsts]], np.maximum.reduceat(short["by"], firsts)
    return exception_rows("shortage", sku_ids, None, date=times.dates(short["day"][firsts]), quantity=deepest)
