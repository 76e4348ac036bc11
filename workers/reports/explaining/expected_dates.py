"""When each sales order can really ship."""

import numpy as np

from domain.columns import MISSING, Columns, take
from engine.pegging import Pegging
from engine.pegging.flows import SALE
from engine.pegging.holdups import holdups
from engine.supply.dates import END_OF_TIME
from persistence.database import Connection
from persistence.facts.stock_and_sales import skus_with_sales
from workers.loading.naming import rows_matching
from workers.loading.pegging import load_pegging
from workers.loading.records import load_lead_times


def expected_dates(connection: Connection, item: str | None = None, location: str | None = None) -> Columns:
    times = load_lead_times(connection)
    sold = times.network.rows_of(skus_with_sales(connection))
    rows = np.intersect1d(sold, rows_matching(times.network, item, location))
    return sales_dates(load_pegging(connection, times, rows), rows)


def sales_dates(pegging: Pegging, rows: np.ndarray) -> Columns:
    """The columns of `domain.results.schedule.ExpectedDate` for the sales of these SKUs, with their `requirement`."""
    times, asked = pegging.booked.times, pegging.flows.requirements
    sales = np.flatnonzero((asked["kind"] == SALE) & np.isin(asked["row"], rows))
    sales = sales[np.argsort(asked["index"][sales])]
    lines, day = take(pegging.booked.sales, asked["index"][sales]), np.maximum(pegging.ready, asked["day"])[sales]
    waiting, waits_for = pegging.ready[sales] > asked["day"][sales], np.full(len(sales), None)
    waits_for[waiting] = holdups(pegging, sales[waiting])
    return {
        **lines,
        **{name: times.network.skus[name][asked["row"][sales]] for name in ("item", "location")},
        "expected": times.dates(day),
        "days_late": np.where(day < END_OF_TIME, day - times.days(lines["due"]), MISSING),
        "waits_for": waits_for,
        "requirement": sales,
    }
