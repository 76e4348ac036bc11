"""How much of each SKU the plan takes."""

import numpy as np

from domain.calendar import DAYS_A_YEAR
from domain.quantity import SCALE
from engine.inventory.policies import SkuDemand
from workers.loading.naming import rows_matching
from workers.loading.plan_inputs import load_demand
from workers.planning.replenish import load_demand_reaching
from workers.studies.outlook import Outlook


def stocked_rows(outlook: Outlook, item: str | None, location: str | None) -> np.ndarray:
    rows = rows_matching(outlook.network, item, location)
    return rows[~outlook.times.is_phantom[rows]]


def usage_over(outlook: Outlook, rows: np.ndarray, days: int) -> tuple[np.ndarray, np.ndarray]:
    """What the plan takes of each SKU in so many days, and in a year: for sales, forecasts, production and moves."""
    year = min(DAYS_A_YEAR, outlook.times.horizon + 1)
    usage = np.zeros((2, len(rows)))
    for batch, record in outlook.plan.records_in_batches(rows):
        taken = record.required
        usage[:, batch] = [taken[:, :span].sum(axis=1) / SCALE for span in (days, year)]
    return usage[0], usage[1] * DAYS_A_YEAR / year


def yearly_usage(outlook: Outlook, rows: np.ndarray) -> np.ndarray:
    return usage_over(outlook, rows, 0)[1]


def demand_reaching(outlook: Outlook) -> SkuDemand:
    given = outlook.connection, outlook.network, outlook.today
    return load_demand_reaching(*given, *load_demand(*given))
