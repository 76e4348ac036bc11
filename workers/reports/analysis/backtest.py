"""Forecasts the newest closed months from those before them, as the nightly cycle would have. Writes nothing."""

from dataclasses import dataclass
from datetime import date
from typing import Literal, get_args

import numpy as np

from domain.calendar import month_names
from domain.columns import Columns, as_floats, coalesce, find, stack, take, texts
from domain.errors import PlenishError
from engine.forecasting.batch import YEAR
from engine.forecasting.company import forecast_skus
from engine.forecasting.scoring import Trial, change_scale, demand_patterns
from engine.network import Network
from persistence.database import Connection
from workers.planning.forecast import learn_lessons, rows_wanted, with_groups
from workers.planning.history import load_history, load_monthly_history, load_sample
from workers.reports.analysis.classes import sku_classes

Grouping = Literal["pattern", "abc", "method", "family", "location"]


@dataclass(frozen=True)
class BacktestTables:
    scores: Columns
    skus: Columns
    months: Columns


def run_backtest(
    connection: Connection,
    network: Network,
    today: date,
    months: int | None,
    by: Grouping,
    item: str | None,
    location: str | None,
) -> BacktestTables:
    if by not in get_args(Grouping):
        raise PlenishError(f"A backtest is grouped by {', '.join(get_args(Grouping))}, not by '{by}'.")
    wanted = rows_wanted(network, item, location)
    needed = None if wanted is None else with_groups(network, wanted)
    whole = load_monthly_history(connection, network, today, needed)
    closed = len(whole.starts) - 1
    months = min(YEAR, max(closed // 4, 1)) if months is None else months
    if closed < 2:
        raise PlenishError("A backtest needs at least two closed months of history.")
    if not 1 <= months < closed:
        raise PlenishError(f"The history has {closed} closed months, so hold out between 1 and {closed - 1}.")
    held_out = whole.starts[-months - 1 :]
    then = held_out[0].item()
    known, sample = load_history(connection, network, then, needed), load_sample(connection, network, then)
    forecasts = forecast_skus(network, known, learn_lessons(connection, network, sample), held_out)
    earlier = known.by_month

    rows = network.rows_of(forecasts.monthly.sku_id)
    tested = np.flatnonzero(
        np.isin(forecasts.monthly.sku_id, earlier.sku_id) & (wanted is None or np.isin(rows, wanted))
    )
    if not len(tested):
        raise PlenishError(f"No forecast SKU has history before {month_names(held_out)[0]}, so none can be tested.")
    skus = take(network.skus, rows[tested])
    training = as_floats(earlier.micros[find(skus["id"], earlier.sku_id)])
    demand = np.nan_to_num(as_floats(whole.micros[find(skus["id"], whole.sku_id)]))
    forecast, naive = as_floats(forecasts.monthly.micros[tested]), training[:, -1:].repeat(months, axis=1)
    trial = Trial(demand[:, -months:], forecast, naive, change_scale(training))

    labels = {"item": skus["item"], "location": skus["location"], "pattern": demand_patterns(training)}
    labels["method"] = forecasts.method[tested]
    labels["family"] = coalesce(network.master.items["family"][skus["item_row"]], "no family")
    if by == "abc":
        classes = sku_classes(connection, item, location)
        abc = dict(zip(zip(classes["item"], classes["location"], strict=True), classes["abc"], strict=True))
        labels["abc"] = texts(abc.get(sku, "no class") for sku in zip(skus["item"], skus["location"], strict=True))
    names, groups = np.unique(labels[by].astype(str), return_inverse=True)
    by_group = {"group": names.astype(object), **trial.scores(groups, len(names))}
    overall = {"group": texts(["all"]), **trial.scores(np.zeros_like(groups), 1)}
    by_sku = labels | trial.scores(np.arange(len(tested)), len(tested))
    unknown = np.full(closed - months, np.nan)
    return BacktestTables(
        stack([by_group, overall]),
        take(by_sku, np.lexsort((skus["location"].astype(str), skus["item"].astype(str)))),
        {
            "month": month_names(whole.starts).astype("datetime64[D]"),
            "demand": demand.sum(axis=0),
            "forecast": np.append(unknown, forecast.sum(axis=0)),
            "naive": np.append(unknown, np.nansum(naive, axis=0)),
        },
    )
