"""The forecast of every SKU that has history."""

import numpy as np

from domain.calendar import month_names
from domain.columns import Columns, as_floats, as_micros, positions, texts
from domain.company import Forecasts, MonthlyDemand
from domain.quantity import MAX_QUANTITY
from domain.settings.forecasting import ForecastSettings
from engine.forecasting.auto import auto_forecast
from engine.forecasting.batch import YEAR, Projection, batches
from engine.forecasting.cleaning import find_outliers, replace_outliers, seasonal, spread_outliers, without_giants
from engine.forecasting.named import NAMED_MODELS
from engine.forecasting.top_down import split_top_down

_DAYS_A_FISCAL_MONTH = 364 / 12
_MONTHS_A_FREAK = 36


def chosen_methods(skus: Columns, settings: ForecastSettings) -> np.ndarray:
    return np.where(skus["forecast_method"] == "auto", settings.forecast_method, skus["forecast_method"])


def split_groups(skus: Columns, items: Columns, methods: np.ndarray) -> np.ndarray:
    """A number shared by SKUs that are forecast as one: an item's locations, or a family at a location. −1: none."""
    groups = np.where(methods == "top_down", skus["item_row"], -1)
    if len(sizes := np.flatnonzero(methods == "family")):
        families = items["family"][skus["item_row"][sizes]]
        family = positions(families, texts(sorted(set(families) - {None})))
        number = len(items["item"]) + family * (skus["location_row"].max() + 1) + skus["location_row"][sizes]
        groups[sizes] = np.where(family >= 0, number, -1)
    return groups


def forecast_history(
    history: MonthlyDemand,
    starts: np.ndarray,
    settings: ForecastSettings | None = None,
    methods: np.ndarray | None = None,
    groups: np.ndarray | None = None,
) -> Forecasts:
    """Forecasts each series for the months that begin on `starts`, by its entry in `methods` (default: auto).

    A series that its model cannot fit is forecast by auto, and its method says so.
    """
    settings, count = settings or ForecastSettings(), len(history.sku_id)
    methods = np.full(count, "auto", object) if methods is None else methods
    groups = np.full(count, -1) if groups is None else groups
    # After a gap in the history the season goes on, but a trend is not followed for years.
    gap = int(((month_names(starts)[0] - (history.starts[-1] + 14).astype("datetime64[M]")).astype(int)) % YEAR)
    demands = as_floats(history.micros).T.clip(0) / _month_sizes(history.starts, starts)
    horizon = gap + len(starts) - 1
    forecasts, sigma, used = np.zeros((horizon, count)), np.zeros(count), np.full(count, None, object)

    def keep(series: np.ndarray, made: Projection, name: np.ndarray | str) -> None:
        forecasts[:, series], sigma[series], used[series] = made.forecasts, made.sigma, name

    def auto(values: np.ndarray) -> Projection:
        return auto_forecast(_without_outliers(values, settings), horizon)

    for name in sorted(NAMED_MODELS.keys() & set(methods)):
        model, series = NAMED_MODELS[name], np.flatnonzero(methods == name)
        values = demands[:, series] if settings.outliers == "auto" else _without_outliers(demands[:, series], settings)
        lengths = (~np.isnan(values)).sum(axis=0)
        for batch in batches(values, lengths * (lengths >= model.fewest_months)):
            keep(series[batch.series], model.run(batch.demands, settings, horizon), name)
    used[~(np.isfinite(forecasts).all(axis=0) & np.isfinite(sigma))] = None
    if len(members := np.flatnonzero(groups >= 0)) and len(demands):
        split = split_top_down(demands[:, members], groups[members], settings.forecast_window, auto)
        keep(members, split, methods[members] + ":" + split.method)
    rest = np.flatnonzero(np.equal(used, np.array(None)))
    made = auto(demands[:, rest])
    keep(rest, made, made.method)

    micros = as_micros((forecasts[gap:] * _month_sizes(starts, starts)).clip(0, MAX_QUANTITY).T)
    return Forecasts(
        MonthlyDemand(history.sku_id, starts, np.ascontiguousarray(micros)), sigma.clip(0, MAX_QUANTITY), used
    )


def _month_sizes(starts: np.ndarray, future: np.ndarray) -> np.ndarray:
    """A five-week month sells more than a four-week one, so fiscal months are forecast as if equally long."""
    fiscal = (future != future.astype("datetime64[M]")).any()
    return np.diff(starts).astype(float)[:, None] / _DAYS_A_FISCAL_MONTH if fiscal else np.ones((1, 1))


def _without_outliers(demands: np.ndarray, settings: ForecastSettings) -> np.ndarray:
    if settings.outliers == "keep":
        return demands
    cleaned = demands.copy()
    for batch in batches(demands, (~np.isnan(demands)).sum(axis=0)):
        values, months = batch.demands, len(batch.demands)
        flagged = find_outliers(values, settings.outlier_threshold)
        freaks = flagged & ~seasonal(flagged, values)
        if settings.outliers == "auto":
            # Several freaks, or two in a row, are how this item sells.
            rare = flagged.sum(axis=0) <= max(months // _MONTHS_A_FREAK, 1)
            freaks &= rare & ~(flagged[1:] & flagged[:-1]).any(axis=0)
        hit = freaks.any(axis=0)
        mend = spread_outliers if settings.outliers == "spread" else replace_outliers
        cleaned[-months:, batch.series[hit]] = mend(values[:, hit], freaks[:, hit])
    return without_giants(cleaned) if settings.outliers == "auto" else cleaned
