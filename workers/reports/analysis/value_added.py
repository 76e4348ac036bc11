"""Whether people's figures came closer to the demand than the statistical forecasts that they replaced."""

import json
from dataclasses import dataclass
from typing import Any

import numpy as np

from domain.calendar import month_names
from domain.columns import as_floats, find, take
from domain.company import Forecasts, MonthlyDemand
from engine.forecasting.batch import YEAR
from engine.forecasting.months import demand_in_force, month_columns
from engine.forecasting.typed_weeks import with_typed_weeks
from persistence.database import Connection
from persistence.facts.company import load_forecast_overrides, load_week_forecasts
from persistence.planned.forecasts import load_past_forecasts
from persistence.workbench.history import authors_of_rows
from workers.loading.network import load_network
from workers.loading.plan_inputs import plan_date
from workers.planning.history import load_monthly_history


@dataclass(frozen=True)
class ValueAdded:
    scores: list[dict[str, Any]]
    """Of all the changes, of those up and those down, and by person. The errors are shares of the demand."""
    months: list[dict[str, Any]]
    """Each SKU and closed month with a figure of the planner's, the one that did most harm or good first."""


def value_added(connection: Connection) -> ValueAdded:
    """Over the last twelve closed months. A month's statistical forecast is the last one made before it was known."""
    network, months, weeks = (
        load_network(connection),
        load_forecast_overrides(connection),
        load_week_forecasts(connection),
    )
    rows = np.setdiff1d(network.rows_of(np.union1d(months["sku_id"], weeks["sku_id"])), [-1])
    history = load_monthly_history(connection, network, plan_date(connection), rows) if len(rows) else None
    if history is None or not history.micros.size:
        return ValueAdded([], [])
    ids, starts, demand = history.sku_id, history.starts[-YEAR - 1 :], as_floats(history.micros[:, -YEAR:])
    past = load_past_forecasts(connection, month_names(starts)[0].item(), ids)
    past = take(past, month_columns(past["made_in"], starts) >= 0)
    kept = find(past["sku_id"], ids), month_columns(past["made_in"], starts)
    made, is_kept = np.zeros(demand.shape, np.int64), np.zeros(demand.shape, bool)
    made[kept], is_kept[kept] = past["monthly"][:, 0], True
    statistical = Forecasts(MonthlyDemand(ids, starts, made), np.zeros(len(ids)), np.full(len(ids), "", object))
    in_force = with_typed_weeks(network, statistical, demand_in_force(statistical.monthly, months), weeks)[1]
    before, own = as_floats(made), as_floats(in_force.micros[find(ids, in_force.sku_id)])
    is_changed = own != before

    authors, sku_rows, names = _authors(connection), network.rows_of(ids), month_names(starts).astype(str).tolist()
    found: list[dict[str, Any]] = []
    for row, month in zip(*np.nonzero(is_changed & is_kept & ~np.isnan(demand)), strict=True):
        key = network.skus["item"][sku_rows[row]], network.skus["location"][sku_rows[row]], names[month]
        sold, usual, typed = (float(values[row, month]) for values in (demand, before, own))
        line: dict[str, Any] = dict(zip(("item", "location", "month"), key, strict=True)) | {"actor": authors.get(key)}
        found.append(
            line | {"statistical": usual, "typed": typed, "demand": sold, "gain": abs(usual - sold) - abs(typed - sold)}
        )
    groups = {
        "All changes": found,
        "Raised": [line for line in found if line["typed"] > line["statistical"]],
        "Lowered": [line for line in found if line["typed"] < line["statistical"]],
    }
    for line in (line for line in found if line["actor"]):
        groups.setdefault(f"By {line['actor']}", []).append(line)
    scores = [_score(name, lines) for name, lines in groups.items() if lines]
    return ValueAdded(scores, sorted(found, key=lambda line: -abs(line["gain"])))


def _authors(connection: Connection) -> dict[tuple[str, str, str], str | None]:
    """Who last set a figure in each month of a SKU."""
    keys = ((json.loads(key), actor) for key, actor in authors_of_rows(connection, ("forecasts", "week_forecasts")))
    return {(key["item"], key["location"], key.get("month", key.get("monday"))[:7]): actor for key, actor in keys}


def _score(group: str, lines: list[dict[str, Any]]) -> dict[str, Any]:
    demand = sum(line["demand"] for line in lines)
    errors = {name: sum(abs(line[name] - line["demand"]) for line in lines) for name in ("statistical", "typed")}
    shares = {name: error / demand if demand else None for name, error in errors.items()}
    counts = {"months": len(lines), "better": sum(line["gain"] > 0 for line in lines)}
    return {"group": group, **counts, **shares, "gain": errors["statistical"] - errors["typed"]}
