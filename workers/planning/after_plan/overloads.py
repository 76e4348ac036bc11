"""Keeps an `overload` exception for each week in which a resource has more work than hours."""

from datetime import date

import numpy as np

from domain.columns import Columns, texts
from domain.quantity import SCALE
from engine.capacity.resources import with_pools
from engine.mrp.planning import in_days
from engine.network import Network
from persistence.database import Connection
from persistence.facts.production import has_routings, items_in_production, load_resources, resources_of
from persistence.planned.alerts import replace_alerts
from persistence.planned.finite import plan_is_finite
from persistence.planned.plans import load_planned_orders
from workers.planning.after_plan import follows_plan

_NONE: Columns = {name: np.zeros(0, object) for name in ("subject", "item", "location", "message")}
_NONE |= {"date": np.zeros(0, "datetime64[D]"), "quantity": np.zeros(0, np.int64)}


@follows_plan
def find_overloads(connection: Connection, network: Network, today: date, sku_ids: np.ndarray | None) -> None:
    """After a net change, only the resources of the SKUs that were planned again are looked at."""
    if sku_ids is None:
        found = _NONE
        if has_routings(connection):
            # A finite plan fits its own orders in, so only open ones can overload a resource.
            finite = plan_is_finite(connection)
            resources = resources_of(connection, items_in_production(connection)) if finite else None
            found = _overloads(connection, network, today, resources)
        replace_alerts(connection, "overload", None, found)
    elif len(resources := resources_of(connection, network.skus["item"][network.rows_of(sku_ids)])):
        resources = with_pools(load_resources(connection), resources)
        replace_alerts(connection, "overload", resources, _overloads(connection, network, today, resources))


def _overloads(connection: Connection, network: Network, today: date, resources: np.ndarray | None) -> Columns:
    from engine.capacity.load import compare_load
    from engine.supply.lead_times import LeadTimes
    from workers.loading.workload import load_routings, load_workload

    times = LeadTimes(network, today)
    routings = load_routings(connection, times, resources)
    stored = load_planned_orders(connection, network.skus["id"][routings.rows])
    workload = load_workload(connection, routings, in_days(times, stored))
    edges = workload.edges("week")
    load, capacity = workload.load(edges), routings.hours_between(edges)
    compared = compare_load(load, capacity)
    over = resource, week = np.nonzero(compared.overloaded)
    names, starts = routings.resources["resource"][resource], times.dates(edges[week])
    figures = zip(
        names, starts, load[over] / SCALE, capacity[over] / SCALE, compared.cumulative_variance[over], strict=True
    )
    return {
        "subject": names,
        "item": np.full(len(names), None),
        "location": routings.resources["location"][resource],
        "date": starts,
        "quantity": -compared.variance[over],
        "message": texts(
            f"In the week of {start}, {name} has {needed:,.1f} hours of work and {held:,.1f} to do it. "
            + ("Earlier weeks have room" if room >= 0 else "Building earlier cannot cover it")
            for name, start, needed, held, room in figures
        ),
    }
