"""The stored plan by day."""

from dataclasses import replace

import numpy as np

from domain.columns import find, stack, take
from engine.buckets import bucket_sums
from engine.mrp import TimePhased
from engine.pegging.flows import in_days
from engine.supply.lead_times import LeadTimes
from persistence.database import Connection
from persistence.planned.finite import plan_is_finite
from persistence.planned.plans import load_planned_orders
from workers.loading.network import load_network
from workers.loading.plan_inputs import load_time_phased, plan_date


def load_lead_times(connection: Connection) -> LeadTimes:
    """Counted from the day of the stored plan."""
    today = plan_date(connection)
    return LeadTimes(load_network(connection), today)


def load_records(connection: Connection, times: LeadTimes, rows: np.ndarray) -> TimePhased:
    """Netting alone does not know the dates of a finite plan, so its stored orders are put in."""
    records = load_time_phased(connection, times.network, times.today, rows)
    if not plan_is_finite(connection):
        return records
    stored = load_planned_orders(connection, times.network.skus["id"][rows])
    orders, days = in_days(times, stored), np.arange(times.horizon + 2)
    arriving = bucket_sums(len(rows), days, find(orders["row"], rows), orders["arrival"], orders["quantity"])
    passes = take(records.orders, times.is_phantom[times.network.rows_of(records.orders["sku_id"])])
    planned = np.where(times.is_phantom[rows, None], records.planned, arriving)
    return replace(records, planned=planned, orders=stack([stored, passes]))
