"""The forecast summed by family, item or location, for one scope."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from domain.calendar import month_names
from domain.columns import as_floats, find, take
from domain.views.forecast import Period
from persistence.database import Connection
from persistence.facts.inputs import read_input
from workers.actions.forecasting.grid import ForecastGrid, of_skus, rows_in_scope
from workers.loading.network import load_network
from workers.loading.plan_inputs import plan_date
from workers.planning.history import load_monthly_history

Level = Literal["family", "item", "location"]


@dataclass(frozen=True)
class SummedForecast:
    level: Level
    periods: list[str]
    has_later: bool
    rows: list[dict[str, Any]]
    """name, description and sum, and by period: in_force, beside and is_typed. The largest statistical sum first."""
    total: dict[str, Any]
    items: list[str]
    promotions: list[dict[str, Any]]


def summed_forecast(
    connection: Connection,
    by: Period,
    scope: dict[str, str | None],
    level: Level | None,
    shown: slice,
    *,
    year_before: bool = False,
) -> SummedForecast:
    """`scope` has family, item and location. Beside each figure stands the statistical one, or last year's demand."""
    from pandas import factorize

    network = load_network(connection)
    rows = rows_in_scope(network, **scope)
    grid = ForecastGrid.load(connection, by, rows if any(scope.values()) else None, rows if scope["item"] else rows[:0])
    level = level or ("location" if scope["item"] else "family" if len(set(grid.skus["family"])) > 1 else "item")
    beside = grid.statistical
    if year_before:
        sold = load_monthly_history(connection, network, plan_date(connection), grid.skus["row"])
        column = find((grid.periods - 12).view(np.int64), month_names(sold.starts).view(np.int64))
        by_month = np.pad(np.nan_to_num(as_floats(sold.micros)), ((0, 0), (0, 1)))[:, column]
        beside = np.where(column >= 0, of_skus(by_month, sold.sku_id, grid.skus["id"]), np.nan)
    group, names = factorize(grid.skus[level], sort=True)

    def sums(values: np.ndarray) -> np.ndarray:
        found = np.zeros((len(names) + 1, values[:, shown].shape[1]))
        np.add.at(found, group, values[:, shown])
        found[-1] = found.sum(axis=0)
        return found

    figures = {"in_force": sums(grid.in_force), "beside": sums(beside), "is_typed": sums(grid.is_typed) > 0}
    described = dict(zip(grid.skus["item"], grid.skus["description"], strict=True)) if level == "item" else {}
    listed, totals = [*names, "Total"], figures["in_force"].sum(axis=1).tolist()
    # By the statistical forecast, so that a row stays in its place when it is edited.
    order = [*np.argsort(-sums(grid.statistical)[:-1].sum(axis=1), kind="stable").tolist(), len(names)]
    *lines, total = (
        {"name": listed[row], "description": described.get(listed[row]), "sum": totals[row]}
        | {name: values[row] for name, values in figures.items()}
        for row in order
    )
    items, periods = sorted(set(grid.skus["item"])), grid.periods[shown].astype(str).tolist()
    promotions = _promotions(connection, items, scope["location"], grid.starts[0])
    return SummedForecast(level, periods, shown.stop < len(grid.periods), lines, total, items, promotions)


def _promotions(
    connection: Connection, items: list[str], location: str | None, start: np.datetime64
) -> list[dict[str, Any]]:
    import pandas as pd

    rows = read_input(connection, "promotions")
    if not (is_to_come := np.fmax(rows["start"], rows["end"]) >= start).any():
        return []
    found = pd.DataFrame(take(rows, is_to_come))
    found = found[
        found["item"].isin(items) & (found["location"].isna() | (location is None) | (found["location"] == location))
    ]
    counted = found.groupby(["start", "promotion", "end", "location", "uplift"], dropna=False).size()
    return counted.reset_index(name="items").to_dict("records")
