"""The tables that are derived from the stored plan whenever they are read."""

import numpy as np

from domain.columns import Columns, row_count, take
from persistence.database import Connection
from workers.reports.results import reads


@reads("master_schedule")
def master_schedule(connection: Connection, item: str | None, location: str | None) -> Columns:
    from workers.reports import master_schedule

    return master_schedule.master_schedule(connection, item, location)


@reads("expected_dates")
def expected_dates(connection: Connection, item: str | None, location: str | None) -> Columns:
    from workers.reports.explaining import expected_dates

    return expected_dates.expected_dates(connection, item, location)


@reads("capacity")
def capacity(connection: Connection, item: str | None, location: str | None) -> Columns:
    from workers.reports.capacity.load import capacity_table

    return _only(capacity_table(connection), location=location)


@reads("operations")
def operations(connection: Connection, item: str | None, location: str | None) -> Columns:
    from workers.loading.plan import load_plan
    from workers.loading.workload import load_routings, load_workload, operations_table

    plan = load_plan(connection)
    routings = load_routings(connection, plan.times)
    workload = load_workload(connection, routings, plan.orders(routings.rows))
    return _only(operations_table(workload), item=item, location=location)


def _only(table: Columns, **codes: str | None) -> Columns:
    chosen = np.ones(row_count(table), bool)
    for name, code in codes.items():
        if code is not None:
            chosen &= table[name] == code
    return take(table, chosen)
