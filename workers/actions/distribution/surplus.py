"""The report of excess and dead stock."""

from dataclasses import dataclass
from datetime import date, timedelta
from typing import Annotated

import numpy as np
from pydantic import Field

from domain.calendar import DAYS_A_TWELFTH, DAYS_A_YEAR
from domain.columns import Columns, coalesce, find, pick, row_count, stack, take
from domain.errors import PlenishError
from domain.fields import Number
from engine.distribution.surplus import surplus_stock, uses_elsewhere
from persistence.database import Connection
from persistence.facts.ledger import balances_of
from persistence.facts.stock_and_sales import last_sales
from persistence.planned.releases import planned_quantities
from workers.loading.naming import checked, rows_matching
from workers.loading.network import load_network
from workers.loading.plan import load_plan
from workers.loading.plan_inputs import plan_date
from workers.loading.positions import same_items

# Day-by-day records take about 15 kB a SKU.


@dataclass(frozen=True)
class Surplus:
    stock: Columns
    uses: Columns
    through: date


def find_surplus(connection: Connection, item: str | None, location: str | None, months: float | None) -> Surplus:
    """Stock beyond the next `months` (None: a year, or the horizon if that is shorter), the most valuable first."""
    network, today = load_network(connection), plan_date(connection)
    ids, horizon = network.skus["id"], network.settings.horizon_days
    days = min(DAYS_A_YEAR, horizon + 1)
    if months is not None:
        days = max(round(checked("months", Annotated[Number, Field(gt=0)], months) * DAYS_A_TWELFTH), 1)
        if days > horizon + 1:
            raise PlenishError(f"months: {months:g} is beyond the plan, whose horizon_days is {horizon}.")
    rows = rows_matching(network, item, location)
    rows = rows[balances_of(connection, ids[rows]) > 0]
    records = load_plan(connection).records_in_batches(rows)
    stock = stack([surplus_stock(network, rows[batch], record, days) for batch, record in records])
    stock = take(stock, np.lexsort((stock["row"], -stock["excess"], -coalesce(stock["value"], 0))))

    through = today + timedelta(days - 1)
    planned = planned_quantities(connection, ids[same_items(network, stock["row"])], through)
    uses = uses_elsewhere(network, stock, coalesce(pick(planned["quantity"], find(ids, planned["sku_id"])), 0))
    stock["usable_elsewhere"] = np.zeros(row_count(stock), np.int64)
    np.add.at(stock["usable_elsewhere"], uses["place"], uses["quantity"])
    sold = last_sales(connection, ids[stock["row"]])
    stock["last_sold"] = pick(sold["date"], find(ids[stock["row"]], sold["sku_id"]))
    return Surplus(stock, uses, through)
