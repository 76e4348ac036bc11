"""Load against capacity."""

import numpy as np

from domain.columns import Columns, take, texts
from engine.buckets import Bucket, bucket_sums
from engine.capacity.load import compare_load
from engine.capacity.rough_cut import bill_of_resources, rough_cut_work
from engine.capacity.routings import Routings
from engine.supply.open_orders import start_dates
from engine.view import PlanView
from persistence.database import Connection
from workers.loading.plan import load_plan
from workers.loading.plan_inputs import load_counted_supply
from workers.loading.workload import load_routings, load_workload
from workers.reports.master_schedule import scheduled_rows


def capacity_table(connection: Connection, resource: str | None = None, by: Bucket = "week") -> Columns:
    """The columns of `domain.results.schedule.CapacityPeriod`."""
    plan = load_plan(connection)
    times = plan.times
    routings = load_routings(connection, times, None if resource is None else texts([resource]))
    workload = load_workload(connection, routings, plan.orders(routings.rows))
    edges = workload.edges(by)
    load, capacity = workload.load(edges), routings.hours_between(edges)
    compared, (count, buckets) = compare_load(load, capacity), load.shape
    series = {
        "capacity": capacity,
        "load": load,
        "utilization": compared.utilization.round(4),
        "variance": compared.variance,
        "cumulative_variance": compared.cumulative_variance,
        "open_load": workload.load(edges, only_open=True),
        "rough_cut": _rough_cut(connection, plan, routings, edges),
    }
    table = {name: np.repeat(routings.resources[name], buckets) for name in ("resource", "location")}
    table |= {
        "start": np.tile(times.dates(edges[:-1]), count),
        **{name: cells.ravel() for name, cells in series.items()},
    }
    return table if resource is None else take(table, table["resource"] == resource)


def _rough_cut(connection: Connection, plan: PlanView, routings: Routings, edges: np.ndarray) -> np.ndarray:
    times, network = routings.times, routings.times.network
    uses = bill_of_resources(routings, scheduled_rows(network))
    rows = np.unique(uses["top"])
    planned, opened = plan.orders(rows), load_counted_supply(connection, network, times.today, network.skus["id"][rows])
    opened = take(opened, (opened["kind"] == "production") & ~opened["started"])
    orders = {
        "row": np.append(planned["row"], network.rows_of(opened["sku_id"])),
        "quantity": np.append(planned["quantity"], opened["quantity"]),
        "release": np.append(planned["release"], times.days(start_dates(network, opened, times.today))),
    }
    work = rough_cut_work(routings, uses, orders)
    return routings.pooled(bucket_sums(len(routings), edges, work["resource"], work["day"], work["hours"]))
