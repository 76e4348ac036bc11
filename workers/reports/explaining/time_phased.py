"""The time-phased record of an item, in buckets."""

import numpy as np

from domain.columns import Columns, stack
from engine.buckets import Bucket, bucket_edges
from engine.mrp.time_phased import OTHER_FLOWS
from persistence.database import Connection
from workers.loading.naming import rows_of_item
from workers.loading.plan import load_plan


def item_record(connection: Connection, item: str, location: str | None, by: Bucket) -> Columns:
    """One row per location and bucket, with the columns of `domain.views.RecordBucket`."""
    plan = load_plan(connection)
    times = plan.times
    today, network, rows = times.today, times.network, rows_of_item(times.network, item, location)
    records, orders = plan.records(rows), plan.orders(rows, passes=True)
    days = np.datetime64(today) + np.arange(records.sales.shape[1])
    firsts = bucket_edges(today, times.horizon, by)[:-1]
    lasts, projected = np.append(firsts[1:], len(days)) - 1, records.projected
    parts = []
    for place, row in enumerate(rows):
        releases, own = (
            np.zeros(len(days), np.int64),
            (orders["row"] == row) & (orders["option"] < network.other_starts[-1]),
        )
        np.add.at(releases, orders["release"][own].clip(max=times.horizon), orders["quantity"][own])
        flows = {
            "sales_orders": records.sales[place],
            "dependent_demand": records.dependent[place],
            "forecast": records.forecast[place],
            "scheduled_receipts": records.scheduled[place],
            "planned_receipts": records.planned[place],
            **{name: records.others[name][place] if records.others else 0 * releases for name in OTHER_FLOWS},
        }
        parts.append(
            {
                "item": np.full(len(firsts), item, object),
                "location": np.full(len(firsts), network.skus["location"][row], object),
                "start": days[firsts],
                "opening_stock": np.append(records.on_hand[place], projected[place, lasts[:-1]]),
                **{name: np.add.reduceat(flow, firsts) for name, flow in flows.items()},
                "projected_stock": projected[place, lasts],
                "safety_stock": np.full(len(firsts), records.safety_stock[place]),
                "planned_releases": np.add.reduceat(releases, firsts),
            }
        )
    return stack(parts)
