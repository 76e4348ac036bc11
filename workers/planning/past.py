"""A sample of the company's history, on which safety stock is calibrated and replayed."""

import zlib
from datetime import date

import numpy as np

from domain.columns import as_floats
from domain.company import Forecasts, MonthlyDemand
from domain.settings.forecasting import ForecastSettings
from engine.forecasting.refresh import chosen_methods
from engine.inventory.auto.past import Past
from engine.network import Network
from persistence.database import Connection
from workers.planning.forecast import forecast_skus, load_monthly_history

SAMPLE_SKUS = 1500


def load_past(
    connection: Connection, network: Network, today: date, most: int = SAMPLE_SKUS, rows: np.ndarray | None = None
) -> Past | None:
    """Of at most so many forecast SKUs, among all or `rows`. None if none has a closed month of history."""
    skus = network.skus
    forecast = chosen_methods(skus, ForecastSettings.of(network.master.settings)) != "none"
    candidates = np.flatnonzero(skus["has_history"] & forecast)
    candidates = candidates if rows is None else np.intersect1d(candidates, rows)
    # Drawn by name, so that the sample is the same every night and in every copy of the company.
    lottery = [zlib.crc32(network.name(row).encode()) for row in candidates.tolist()]
    candidates, tried = candidates[np.argsort(lottery, kind="stable")], most
    if not len(candidates):
        return None
    while True:
        history = load_monthly_history(connection, network, today, candidates[:tried])
        if len(history.sku_id) >= most or tried >= len(candidates):
            break
        tried *= 2
    drawn = skus["id"][candidates]
    kept = np.isin(history.sku_id, drawn[np.isin(drawn, history.sku_id)][:most])
    if not (kept.any() and history.micros.shape[1]):
        return None

    def forecaster(before: MonthlyDemand) -> Forecasts:
        months = network.settings.months
        return forecast_skus(network, before, months.starts(months.holding(before.starts[-1]) + np.arange(19)))

    sample = MonthlyDemand(history.sku_id[kept], history.starts, history.micros[kept])
    return Past(sample, as_floats(skus["step"][network.rows_of(sample.sku_id)]), forecaster)
