"""The work that the stored plan and the open orders put on resources."""

from dataclasses import dataclass

import numpy as np

from domain.columns import (
    MISSING,
    Columns,
    find,
    line_places,
    pick,
    positions,
    row_count,
    stack,
    take,
    text_ranks,
    texts,
)
from domain.errors import PlenishError
from domain.suggestions import did_you_mean
from engine.buckets import Bucket, bucket_edges, bucket_sums
from engine.capacity.resources import with_pools
from engine.capacity.routings import Routings
from engine.supply.lead_times import LeadTimes
from engine.supply.open_orders import scheduled_starts
from persistence.database import Connection
from persistence.facts.production import load_resource_hours, load_resources, load_routing_steps
from persistence.planned.finite import load_finite_work, load_turns
from workers.loading.plan_inputs import load_counted_supply


@dataclass(frozen=True)
class Workload:
    """Orders are numbered through: the planned ones first, then the open ones."""

    routings: Routings
    planned: Columns
    open_orders: Columns
    operations: Columns
    """order, step, resource, hours. The resource is a pool until a finite plan has chosen its member."""
    work: Columns
    """So many `hours` of an `operation` are done on a `day`."""

    def edges(self, by: Bucket) -> np.ndarray:
        """Whole buckets, up to the horizon or the last work if that is later."""
        times = self.routings.times
        last = min(max(times.horizon, self.work["day"].max(initial=0)), times.last_day)
        edges = bucket_edges(times.today, last + 31, by)
        return edges[: np.searchsorted(edges, last, "right") + 1]

    def load(self, edges: np.ndarray, *, only_open: bool = False) -> np.ndarray:
        """By resource and bucket."""
        work = self.work
        if only_open:
            work = take(work, self.operations["order"][work["operation"]] >= row_count(self.planned))
        resource = self.operations["resource"][work["operation"]]
        return self.routings.pooled(bucket_sums(len(self.routings), edges, resource, work["day"], work["hours"]))

    def load_by_working_day(self) -> np.ndarray:
        """By resource and the day's rank."""
        times, resource = self.routings.times, self.operations["resource"][self.work["operation"]]
        load = np.zeros((len(self.routings), times.last_day + 2), np.int64)
        np.add.at(
            load, (resource, times.rank_of(self.routings.calendar[resource], self.work["day"])), self.work["hours"]
        )
        return self.routings.pooled(load)


def load_routings(connection: Connection, times: LeadTimes, resources: np.ndarray | None = None) -> Routings:
    """All resources and pools. The steps are those of all, or of the named ones and of all in a pool with them."""
    known = load_resources(connection)
    if resources is not None:
        codes = {*known["resource"], *known["pool"]} - {None}
        for code in set(resources) - codes:
            raise PlenishError(f"There is no resource '{code}'.{did_you_mean(code, codes)}")
        resources = with_pools(known, resources)
    return Routings(
        times, known, load_resource_hours(connection, times.today), load_routing_steps(connection, resources)
    )


def load_finite_routings(connection: Connection, times: LeadTimes) -> Routings:
    """All that a finite plan needs to know of the shop."""
    routings = load_routings(connection, times)
    routings.turns = load_turns(connection)
    return routings


def load_workload(connection: Connection, routings: Routings, planned: Columns) -> Workload:
    """`planned` holds the orders of the SKUs that have steps, in days."""
    times = routings.times
    sku_ids = times.network.skus["id"][routings.rows]
    opened = load_counted_supply(connection, times.network, times.today, sku_ids)
    of_open = routings.of_open(opened)
    operations = stack([routings.of_planned(planned), {**of_open, "order": of_open["order"] + row_count(planned)}])
    work = {"operation": np.arange(row_count(operations)), "day": operations["day"], "hours": operations["hours"]}

    moved = load_finite_work(connection, sku_ids)
    order = find(
        times.network.rows_of(moved["sku_id"]) << 32 | moved["number"], planned["row"] << 32 | planned["number"]
    )
    released = np.flatnonzero(moved["number"] < 0)
    line = line_places(take(moved, released), opened)
    order[released] = np.where(line < 0, -1, line + row_count(planned))
    if row_count(moved):
        operation = find(order << 32 | moved["step"], operations["order"] << 32 | operations["step"])
        member = positions(moved["resource"], routings.resources["resource"])
        # The pools may have changed since the plan was made.
        is_chosen = (operation >= 0) & (pick(routings.pool, member) == pick(operations["resource"], operation))
        operations["resource"][operation[is_chosen]] = member[is_chosen]
        spread = take(
            {"operation": operation, "day": times.days(moved["date"]).clip(0), "hours": moved["hours"]}, operation >= 0
        )
        work = stack([take(work, ~np.isin(work["operation"], spread["operation"])), spread])
    return Workload(routings, planned, opened, operations, work)


def orders_table(workload: Workload) -> Columns:
    """row, quantity, number, release, due, order, line and status, as the workload numbers the orders."""
    times, planned, opened = workload.routings.times, workload.planned, workload.open_orders
    unnamed = np.full(row_count(planned), -1)
    return stack(
        [
            {
                **{name: planned[name] for name in ("row", "quantity", "number")},
                **{name: times.dates(planned[name]) for name in ("release", "due")},
                **{name: pick(opened[name], unnamed) for name in ("order", "line")},
                "status": np.repeat(texts(["planned"]), len(unnamed)),
            },
            {
                **opened,
                "row": times.network.rows_of(opened["sku_id"]),
                "number": np.full(row_count(opened), MISSING),
                "release": scheduled_starts(times.network, opened),
                "status": np.select([opened["started"], opened["firm"]], ["started", "firm"], "released").astype(
                    object
                ),
            },
        ]
    )


def operations_table(workload: Workload, days: int | None = None) -> Columns:
    """The columns of `domain.results.schedule.Operation`, with the `sku_id`.

    With `days`, only of the orders that have started, or are released within so many.
    """
    times = workload.routings.times
    operations, work, network = workload.operations, workload.work, times.network
    first, last = np.full(row_count(operations), times.last_day), np.zeros(row_count(operations), np.int64)
    np.minimum.at(first, work["operation"], work["day"])
    np.maximum.at(last, work["operation"], work["day"])
    orders = orders_table(workload)
    if days is not None:
        is_soon = ((times.days(orders["release"]) < days) | (orders["status"] == "started"))[operations["order"]]
        operations, first, last = take(operations, is_soon), first[is_soon], last[is_soon]
    table = take(orders, operations["order"])
    table |= {name: network.skus[name][table["row"]] for name in ("item", "location")}
    table |= {"sku_id": network.skus["id"][table["row"]], "start": times.dates(first), "end": times.dates(last)}
    table |= {"resource": workload.routings.resources["resource"][operations["resource"]]}
    table |= {name: operations[name] for name in ("step", "hours")}
    keys = (table["step"], table["number"], text_ranks(table["order"]), text_ranks(table["item"]), table["due"])
    return take(table, np.lexsort((*keys, last, first, operations["resource"])))
