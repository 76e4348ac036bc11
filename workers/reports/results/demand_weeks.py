"""The demand_weeks table: the forecast of demand_plan, by week."""

import numpy as np

from domain.columns import Columns, as_micros, coalesce, find, pick
from domain.weeks import WEEKS_A_MONTH, monday_of
from persistence.database import Connection
from workers.reports.results import reads
from workers.reports.results.demand_plan import load_shown

_FEWEST_WEEKS = 26


@reads("demand_weeks")
def demand_weeks(connection: Connection, item: str | None, location: str | None) -> Columns:
    from engine.forecasting.weeks import by_week, likely_range, month_variance
    from engine.numerics.portions import ratio

    shown = load_shown(connection, item, location)
    network, forecasts, ids = shown.network, shown.forecasts, shown.skus["id"]
    made = forecasts.as_made or forecasts
    mondays, quantity = by_week(network, shown.demand, forecasts)
    first = int(np.searchsorted(mondays, monday_of(np.datetime64(shown.today))))
    weeks = slice(first, min(first + max(_FEWEST_WEEKS, network.settings.horizon_days // 7 + 2), len(mondays) - 1))
    quantity, row = quantity[find(ids, shown.demand.sku_id), weeks], find(ids, forecasts.monthly.sku_id)
    statistical = np.vstack([by_week(network, made.monthly, made)[1], np.full(len(mondays) - 1, np.nan)])[row]

    weekly = forecasts.weekly
    persistence = coalesce(pick(weekly.persistence, find(ids, weekly.sku_id)), 0) if weekly else np.zeros(len(ids))
    usual = statistical[:, : round(12 * WEEKS_A_MONTH)].mean(axis=1, keepdims=True)
    variance = pick(forecasts.sigma, row) ** 2 / month_variance(np.ones(1), persistence)
    low, high = likely_range(quantity, variance[:, None] * ratio(quantity, usual) ** 1.5)
    return {
        "item": shown.skus["item"].repeat(quantity.shape[1]),
        "location": shown.skus["location"].repeat(quantity.shape[1]),
        "week": np.tile(mondays[weeks], len(ids)),
        "quantity": as_micros(quantity.ravel()),
        "statistical": as_micros(statistical[:, weeks].ravel()),
        "low": as_micros(low.round(3).clip(max=quantity).ravel()),
        "high": as_micros(high.round(3).clip(quantity).ravel()),
    }
