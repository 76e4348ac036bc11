"""Holds the forecasts that were really made against the demand of the last twelve closed months."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from domain.calendar import month_names
from domain.columns import Columns, as_floats, as_micros, find, stack, take, texts
from engine.forecasting.batch import YEAR
from engine.forecasting.scoring import Trial, change_scale, tracking
from engine.network import Network
from engine.numerics.portions import ratio
from persistence.database import Connection
from persistence.planned.forecasts import load_past_forecasts
from workers.planning.forecast import rows_wanted
from workers.planning.history import load_monthly_history


@dataclass(frozen=True)
class AccuracyTables:
    scores: Columns
    skus: Columns


def live_accuracy(
    connection: Connection, network: Network, today: date, item: str | None, location: str | None
) -> AccuracyTables:
    wanted = rows_wanted(network, item, location)
    history = load_monthly_history(connection, network, today, wanted)
    # Months of no history in front give every scored month a place, and a month before it for the naive forecast.
    demand = np.pad(as_floats(history.micros), ((0, 0), (2 * YEAR, 0)), constant_values=np.nan)
    end = month_names(history.starts[-1] + np.array([0, 28]))[0]
    past = load_past_forecasts(connection, (end - 2 * YEAR + 1).item(), None if wanted is None else history.sku_id)
    series, age = find(past["sku_id"], history.sku_id), (end - past["made_in"].astype("datetime64[M]")).astype(int)

    def in_scored_months(values: np.ndarray, ahead: int) -> np.ndarray:
        month, placed = YEAR - age + ahead, np.full((len(demand), YEAR), np.nan)
        inside = (series >= 0) & (month >= 0) & (month < YEAR)
        placed[series[inside], month[inside]] = as_floats(values[inside])
        return placed

    actual, scale, scores = demand[:, -YEAR:], change_scale(demand), []
    for ahead in range(YEAR):
        naive = demand[:, -YEAR - ahead - 1 : -ahead - 1]
        trial = Trial(actual, in_scored_months(past["monthly"][:, ahead], ahead), naive, scale)
        name = "1 month ahead" if ahead == 0 else f"{ahead + 1} months ahead"
        scores.append({"group": texts([name]), **trial.scores(np.zeros(len(demand), np.int64), 1)})

    forecast = in_scored_months(past["monthly"][:, 0], 0)
    errors, rows = forecast - actual, network.rows_of(history.sku_id)
    scored = ~np.isnan(errors)
    skus = {
        "item": network.skus["item"][rows],
        "location": network.skus["location"][rows],
        "months": scored.sum(axis=1),
        "demand": as_micros(actual.sum(axis=1, where=scored)),
        "forecast": as_micros(forecast.sum(axis=1, where=scored)),
        "mad": as_micros(ratio(np.nansum(abs(errors), axis=1), scored.sum(axis=1))),
        **tracking(errors, in_scored_months(past["sigma"], 0)),
    }
    skus["tracking_signal"] = skus["tracking_signal"].round(2)
    skus, by_horizon = take(skus, skus["months"] > 0), stack(scores)
    order = np.lexsort((skus["location"].astype(str), skus["item"].astype(str)))
    return AccuracyTables(take(by_horizon, by_horizon["skus"] > 0), take(skus, order))
