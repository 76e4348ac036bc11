"""What a few SKUs are to receive, week by week."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from domain.columns import as_floats, find
from engine.buckets import bucket_edges, bucket_sums
from persistence.database import Connection
from persistence.planned.plans import load_planned_orders
from workers.loading.network import load_network
from workers.loading.plan_inputs import load_counted_supply


@dataclass(frozen=True)
class Arrivals:
    weeks: list[date]
    quantities: np.ndarray
    """By SKU and week."""


def weekly_arrivals(connection: Connection, today: date, sku_ids: np.ndarray, weeks: int) -> Arrivals:
    """Open, firm and planned orders, as the master schedule counts them, without the pegging that it needs."""
    first, edges = np.datetime64(today), bucket_edges(today, 7 * (weeks + 1), "week")[: weeks + 1]
    opened, planned = (
        load_counted_supply(connection, load_network(connection), today, sku_ids),
        load_planned_orders(connection, sku_ids),
    )
    days = (np.append(opened["due"], planned["due"] + planned["days_late"]) - first).astype(np.int64).clip(0)
    rows, inside = find(np.append(opened["sku_id"], planned["sku_id"]), sku_ids), days < edges[-1]
    quantity = np.append(opened["quantity"], planned["quantity"])
    sums = bucket_sums(len(sku_ids), edges, rows[inside], days[inside], quantity[inside])
    return Arrivals((first + edges[:-1]).tolist(), as_floats(sums))
