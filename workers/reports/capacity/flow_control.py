"""Input/output control: the hours of released orders that reached and left each resource, against those scheduled."""

from datetime import date, timedelta

import numpy as np

from domain.columns import Columns, coalesce, line_places, row_count, take, texts
from domain.errors import PlenishError
from engine.buckets import bucket_sums
from engine.capacity.input_output import control_flow
from engine.supply.dates import END_OF_TIME
from engine.supply.lead_times import LeadTimes
from engine.supply.open_orders import open_options, scheduled_starts
from persistence.database import Connection
from persistence.facts.deliveries import load_deliveries
from persistence.facts.production import load_released_production
from workers.loading.network import load_network
from workers.loading.workload import load_routings

_MOST_WEEKS = 520


def input_output(connection: Connection, today: date, resource: str | None, weeks: int) -> Columns:
    """The columns of `domain.results.schedule.FlowWeek`, for the weeks that end with today.

    Events tell of whole orders only, so an order's hours go in when it starts and come out as it is received.
    """
    if not 0 < weeks <= _MOST_WEEKS:
        raise PlenishError(f"Input and output are shown for 1 to {_MOST_WEEKS} weeks, not for {weeks}.")
    times = LeadTimes(load_network(connection), today)
    routings, network = load_routings(connection, times, None if resource is None else texts([resource])), times.network
    lines = load_released_production(connection, network.skus["id"][routings.rows])
    receipts = load_deliveries(connection, network.skus["id"][routings.rows])
    line = line_places(receipts, lines)
    receipts, line = take(receipts, line >= 0), line[line >= 0]

    monday = (today - timedelta(today.weekday(), weeks=weeks - 1) - today).days
    edges = np.array([-END_OF_TIME, *range(monday, 1, 7), 1])

    good_share = open_options(network, lines)["good_share"]

    def hours(order: np.ndarray, dates: np.ndarray, share: np.ndarray) -> np.ndarray:
        """By resource: before the first week, and then in each."""
        work = routings.operations(network.rows_of(lines["sku_id"][order]), lines["quantity"][order], good_share[order])
        done = np.rint(work["hours"] * share[work["order"]]).astype(np.int64)
        return routings.pooled(
            bucket_sums(len(routings), edges, work["resource"], times.days(dates)[work["order"]], done)
        )

    every, starts = np.arange(row_count(lines)), scheduled_starts(network, lines)
    started_on = coalesce(lines["started_on"], np.minimum(starts, np.datetime64(today)))
    flows = {
        "planned_input": hours(every, starts, np.ones(len(every))),
        "actual_input": hours(every, started_on, lines["started"]),
        "planned_output": hours(every, lines["due"], np.ones(len(every))),
        "actual_output": hours(line, receipts["received"], receipts["quantity"] / lines["quantity"][line]),
    }
    opening_queue = flows["actual_input"][:, 0] - flows["actual_output"][:, 0]
    flows = {name: cells[:, 1:] for name, cells in flows.items()}
    flows |= vars(control_flow(**flows, opening_queue=opening_queue))
    names = routings.resources["resource"]
    table = {"resource": np.repeat(names, weeks), "week": np.tile(times.dates(edges[1:-1]), len(names))}
    table |= {name: cells.ravel() for name, cells in flows.items()}
    return table if resource is None else take(table, table["resource"] == resource)
