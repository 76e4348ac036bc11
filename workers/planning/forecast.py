"""The forecast refresh."""

from datetime import date

import numpy as np

from domain.calendar import month_names
from domain.company import Forecasts, MonthlyDemand
from domain.settings.forecasting import ForecastSettings
from engine.forecasting import forecast_history, forecast_months, monthly_history
from engine.forecasting.months import history_span
from engine.forecasting.refresh import chosen_methods, split_groups
from engine.network import Network
from persistence.database import Connection
from persistence.facts.company import load_history
from persistence.planned.forecasts import load_history_extents
from workers.loading.naming import rows_matching
from workers.planning.once_a_cycle import once_a_cycle
from workers.running.runs import Run


def load_monthly_history(
    connection: Connection, network: Network, today: date, rows: np.ndarray | None = None
) -> MonthlyDemand:
    """Demand in the company's closed months, less returns, of all SKUs or of `rows`. Outliers are still in it."""
    month = forecast_months(today, network.settings)[0].item()
    extents = once_a_cycle(("history before", month), lambda: load_history_extents(connection, month))
    kept = ForecastSettings.of(network.master.settings).history_months
    span = history_span(extents, today, network.settings.months, kept)
    history = monthly_history(load_history(connection, None if rows is None else network.skus["id"][rows]), today, span)
    return _only(history, network.rows_of(history.sku_id) >= 0)


def forecast_skus(network: Network, history: MonthlyDemand, starts: np.ndarray) -> Forecasts:
    """Forecasts each SKU of the history by its own method, leaving out those whose method is none."""
    settings = ForecastSettings.of(network.master.settings)
    rows = network.rows_of(history.sku_id)
    skus = {name: network.skus[name][rows] for name in ("forecast_method", "item_row", "location_row")}
    methods = chosen_methods(skus, settings)
    groups, wanted = split_groups(skus, network.master.items, methods), methods != "none"
    return forecast_history(_only(history, wanted), starts, settings, methods[wanted], groups[wanted])


def compute_forecasts(connection: Connection, network: Network, run: Run, rows: np.ndarray | None = None) -> Forecasts:
    """Statistical forecasts for all SKUs, or for `rows`. Writes nothing."""
    history = load_monthly_history(connection, network, run.today, None if rows is None else with_groups(network, rows))
    months = forecast_months(run.today, network.settings)
    if history.starts[-1] < months[0]:
        last = month_names(history.starts)[-1]
        run.warnings.append(f"The history ends in {last}. The months since are taken as missing, not as zero demand.")
    forecasts = forecast_skus(network, history, months)
    if rows is not None:
        wanted = np.isin(forecasts.monthly.sku_id, network.skus["id"][rows])
        forecasts = Forecasts(_only(forecasts.monthly, wanted), forecasts.sigma[wanted], forecasts.method[wanted])
    run.counts["forecasts"] = len(forecasts.sigma)
    return forecasts


def with_groups(network: Network, rows: np.ndarray) -> np.ndarray:
    """These SKUs, and those with which they share a forecast."""
    skus, settings = network.skus, ForecastSettings.of(network.master.settings)
    groups = once_a_cycle(
        "forecast groups", lambda: split_groups(skus, network.master.items, chosen_methods(skus, settings))
    )
    return np.union1d(rows, np.flatnonzero(np.isin(groups, groups[rows]) & (groups >= 0)))


def rows_wanted(network: Network, item: str | None, location: str | None) -> np.ndarray | None:
    """The SKUs of an item, of a location or of both. None if neither is named."""
    return None if item is None and location is None else rows_matching(network, item, location)


def _only(demand: MonthlyDemand, wanted: np.ndarray) -> MonthlyDemand:
    return demand if wanted.all() else MonthlyDemand(demand.sku_id[wanted], demand.starts, demand.micros[wanted])
