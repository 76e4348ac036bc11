"""When each sales order can really ship."""

import numpy as np

from domain.columns import MISSING, Columns, find, take
from engine.pegging.flows import SALE, numbers_within
from engine.supply.dates import END_OF_TIME
from engine.view import PlanView
from engine.view.holdups import holdups
from persistence.database import Connection
from persistence.facts.stock_and_sales import skus_with_sales
from workers.loading.naming import rows_matching
from workers.loading.plan import load_plan


def expected_dates(connection: Connection, item: str | None = None, location: str | None = None) -> Columns:
    plan = load_plan(connection)
    rows = np.intersect1d(
        plan.network.rows_of(skus_with_sales(connection)), rows_matching(plan.network, item, location)
    )
    return sales_dates(plan, rows, plan.source.commitments(rows, named=True).sales)


def sales_dates(plan: PlanView, rows: np.ndarray, sales: Columns) -> Columns:
    """The columns of `domain.results.schedule.ExpectedDate` for those of the `sales` that are of these SKUs."""
    times, waits = plan.times, plan.waits(rows, SALE)
    lines = take(sales, np.isin(sales["sku_id"], plan.network.skus["id"][rows]))
    row, due = plan.network.rows_of(lines["sku_id"]), times.days(lines["due"])
    late = find(waits["row"] << 31 | waits["number"], row << 31 | numbers_within(row))
    day, waits_for = due.clip(0), np.full(len(row), None)
    day[late], waits_for[late] = waits["ready"], holdups(plan, waits)
    return {
        **lines,
        **{name: plan.network.skus[name][row] for name in ("item", "location")},
        "expected": times.dates(day),
        "days_late": np.where(day < END_OF_TIME, day - due, MISSING),
        "waits_for": waits_for,
    }
