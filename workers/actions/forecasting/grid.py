"""The forecast in force and the statistical one, by SKU and by month or week."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from domain.calendar import month_names
from domain.columns import Columns, as_floats, coalesce, find, take
from domain.errors import PlenishError
from domain.settings.forecasting import ForecastSettings
from domain.suggestions import did_you_mean
from domain.views.forecast import NO_FAMILY, Period
from domain.weeks import monday_of
from engine.forecasting.months import month_columns
from engine.forecasting.requirements import with_advance_demand
from engine.forecasting.typed_weeks import months_with_typed_weeks
from engine.forecasting.weeks import by_week
from engine.network import Network
from persistence.database import Connection
from persistence.facts.company import load_forecast_overrides, load_week_forecasts
from persistence.planned.forecasts import load_open_sales
from workers.loading.naming import rows_matching
from workers.loading.network import load_network
from workers.loading.plan_inputs import load_demand, plan_date


@dataclass(frozen=True)
class ForecastGrid:
    by: Period
    skus: Columns
    """id, row, family, item, description and location."""
    periods: np.ndarray
    """Their names: the month, or the Monday."""
    starts: np.ndarray
    """The first day of each period, and the day after the last."""
    in_force: np.ndarray
    statistical: np.ndarray
    is_typed: np.ndarray
    months: Columns
    weeks: Columns
    """The planner's stored figures."""

    @classmethod
    def load(cls, connection: Connection, by: Period, rows: np.ndarray | None, also: np.ndarray) -> Self:
        """Of those SKUs `rows` (None: all) that have a forecast, and of the SKUs `also`, with one or without."""
        network, today = load_network(connection), plan_date(connection)
        wanted = None if rows is None else network.skus["id"][rows]
        forecasts, demand = load_demand(connection, network, today, wanted)
        if ForecastSettings.of(settings := network.master.settings).advance_demand:  # else the orders need not be read
            demand = with_advance_demand(settings, demand, forecasts, load_open_sales(connection, wanted))
        months, weeks = load_forecast_overrides(connection, wanted), load_week_forecasts(connection, wanted)
        skus = sku_names(network, np.union1d(np.setdiff1d(network.rows_of(demand.sku_id), [-1]), also))
        made, ids = forecasts.as_made or forecasts, skus["id"]
        if by == "month":
            starts, periods = demand.starts, month_names(demand.starts)
            own, statistical = as_floats(demand.micros), as_floats(made.monthly.micros)
            is_typed = months_with_typed_weeks(starts, weeks, ids)
            row, column = find(months["sku_id"], ids), month_columns(months["month"], starts)
        else:
            (starts, own), statistical = by_week(network, demand, forecasts), by_week(network, made.monthly, made)[1]
            gone = int(np.searchsorted(starts, monday_of(np.datetime64(today))))
            starts, periods, own, statistical = starts[gone:], starts[gone:-1], own[:, gone:], statistical[:, gone:]
            is_typed = np.zeros((len(ids), len(periods)), bool)
            row, column = find(weeks["sku_id"], ids), find(weeks["monday"].view(np.int64), periods.view(np.int64))
        inside = (row >= 0) & (column >= 0)
        is_typed[row[inside], column[inside]] = True
        figures = of_skus(own, demand.sku_id, ids), of_skus(statistical, made.monthly.sku_id, ids)
        return cls(by, skus, periods, starts, *figures, is_typed, months, weeks)


def sku_names(network: Network, rows: np.ndarray) -> Columns:
    skus = take({name: network.skus[name] for name in ("id", "item", "location", "item_row")}, rows)
    items = take(dict(network.master.items), skus.pop("item_row"))
    return skus | {"row": rows, "family": coalesce(items["family"], NO_FAMILY), "description": items["description"]}


def rows_in_scope(network: Network, family: str | None, item: str | None, location: str | None) -> np.ndarray:
    rows = rows_matching(network, item, location)
    if family is None:
        return rows
    families = coalesce(network.master.items["family"], NO_FAMILY)
    if not (families == family).any():
        raise PlenishError(f"No item has the family '{family}'.{did_you_mean(family, set(families.tolist()))}")
    return rows[(families == family)[network.skus["item_row"][rows]]]


def of_skus(values: np.ndarray, own_ids: np.ndarray, sku_ids: np.ndarray) -> np.ndarray:
    """The rows of these SKUs, with zeros for those that have none."""
    return np.vstack([values, np.zeros(values.shape[1])])[find(sku_ids, own_ids)]
