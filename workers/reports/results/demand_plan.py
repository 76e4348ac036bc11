"""The demand_plan table: statistical forecasts with the planner's figures put in, beside the orders booked."""

from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING

import numpy as np

from domain.calendar import month_names
from domain.columns import MISSING, Columns, as_micros, coalesce, find, pick, take
from domain.company import Forecasts, MonthlyDemand
from persistence.database import Connection
from persistence.facts.company import load_forecast_overrides, load_week_forecasts
from persistence.planned.forecasts import load_open_sales
from workers.reports.results import reads

if TYPE_CHECKING:
    from engine.network import Network


@dataclass(frozen=True)
class ShownDemand:
    network: "Network"
    today: date
    skus: Columns
    """id, item and location of those with a forecast, in the order in which they are shown."""
    forecasts: Forecasts
    demand: MonthlyDemand
    sales: Columns


def load_shown(connection: Connection, item: str | None, location: str | None) -> ShownDemand:
    from engine.forecasting.requirements import with_advance_demand
    from workers.loading.network import load_network
    from workers.loading.plan_inputs import load_demand, plan_date
    from workers.planning.forecast import rows_wanted

    network, today = load_network(connection), plan_date(connection)
    wanted = rows_wanted(network, item, location)
    sku_ids = None if wanted is None else network.skus["id"][wanted]
    forecasts, demand = load_demand(connection, network, today, sku_ids)
    sales = load_open_sales(connection, sku_ids)
    demand = with_advance_demand(network.master.settings, demand, forecasts, sales)
    skus = {name: network.skus[name] for name in ("id", "item", "location")}
    skus = take(skus, np.isin(skus["id"], demand.sku_id))
    skus = take(skus, np.lexsort((skus["location"].astype(str), skus["item"].astype(str))))
    return ShownDemand(network, today, skus, forecasts, demand, sales)


@reads("demand_plan")
def demand_plan(connection: Connection, item: str | None, location: str | None) -> Columns:
    from engine.forecasting.months import month_columns
    from engine.forecasting.requirements import booked_by_month
    from engine.forecasting.typed_weeks import months_with_typed_weeks

    shown = load_shown(connection, item, location)
    skus, forecasts, demand, sales = shown.skus, shown.forecasts, shown.demand, shown.sales
    row, statistical = find(skus["id"], demand.sku_id), find(skus["id"], forecasts.monthly.sku_id)
    count, months = len(row), len(demand.starts) - 1

    method = coalesce(pick(forecasts.method, statistical), "none")[:, None].repeat(months, axis=1)
    overrides = load_forecast_overrides(connection, None if item is location is None else skus["id"])
    typed_row, typed_month = find(overrides["sku_id"], skus["id"]), month_columns(overrides["month"], demand.starts)
    typed = (typed_row >= 0) & (typed_month >= 0)
    method[typed_row[typed], typed_month[typed]] = "planner"
    weeks = load_week_forecasts(connection, None if item is location is None else skus["id"])
    method[months_with_typed_weeks(demand.starts, weeks, skus["id"])] = "planner"

    quantity = demand.micros[row].ravel()
    normal, other = (booked_by_month(demand, take(sales, sales["is_other"] == kind))[row].ravel() for kind in (0, 1))
    return {
        "item": skus["item"].repeat(months),
        "location": skus["location"].repeat(months),
        "month": np.tile(month_names(demand.starts).astype("datetime64[D]"), count),
        "quantity": quantity,
        "statistical": np.vstack([forecasts.monthly.micros, np.full(months, MISSING)])[statistical].ravel(),
        "sigma": pick(as_micros(forecasts.sigma), statistical).repeat(months),
        "method": method.ravel(),
        "start": np.tile(demand.starts[:-1], count),
        "advance_demand": normal,
        "other_requirements": other,
        "total_requirements": np.maximum(quantity, normal) + other,
    }
