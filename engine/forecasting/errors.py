"""Scores forecasts against what happened, and chooses a model's constants by that score."""

import itertools
import math
from dataclasses import dataclass
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from engine.forecasting.models.regression import r_squared
from engine.methods import MethodError, Series, Whole, method, method_named, require, require_same_length
from engine.numerics.rounding import TOLERANCE

_MOST_COMBINATIONS = 100_000
_MOST_FORECASTS = 1_000_000


@dataclass(frozen=True)
class ForecastErrors:
    mad: float
    mse: float
    bias: float
    mape_percent: float | None
    r_squared: float | None
    errors: list[float]


@method
def forecast_errors(*, demands: Series, forecasts: list[float | None]) -> ForecastErrors:
    """How far forecasts missed the demands.

    An error is forecast − demand, so a bias above 0 means forecasts were too high. mad and mse are the mean absolute
    and squared error. Periods with a null forecast are left out, and mape_percent also leaves out those of no demand.
    """
    require_same_length(demands=demands, forecasts=forecasts)
    expected = np.array(forecasts, float)
    scored = ~np.isnan(expected)
    require(scored.any(), "forecasts must not all be null")
    actual, expected = np.array(demands)[scored], expected[scored]
    errors, sold = expected - actual, actual > 0
    return ForecastErrors(
        mad=float(abs(errors).mean()),
        mse=float((errors**2).mean()),
        bias=float(errors.mean()),
        mape_percent=float(100 * (abs(errors[sold]) / actual[sold]).mean()) if sold.any() else None,
        r_squared=r_squared(actual, expected),
        errors=errors.tolist(),
    )


@dataclass(frozen=True)
class ParameterSearch:
    best: dict[str, Any]
    scores: list[float]
    combinations: list[dict[str, Any]]


@method
def parameter_search(
    *,
    demands: Series,
    model: Literal[
        "moving_average",
        "horizontal_smoothing",
        "trend_smoothing",
        "seasonal_multiplicative",
        "seasonal_additive",
        "deseasonalized_smoothing",
    ],
    candidates: Annotated[dict[str, Annotated[list[Any], Field(min_length=1)]], Field(min_length=1)],
    fixed: dict[str, Any] | None = None,
    criterion: Literal["mad", "mse", "mape_percent"] = "mad",
    skip_periods: Whole = 0,
) -> ParameterSearch:
    """The constants with which a model would have forecast the demands best.

    candidates lists the values to try for each input of the model, and fixed gives its other inputs. All combinations
    are scored on the same periods: those after skip_periods in which each has a forecast. The first best one wins.
    """
    names = ["demands", *candidates, *(fixed or {})]
    require(len(set(names)) == len(names), "an input of the model may be named once: in demands, candidates or fixed")
    tries = math.prod(map(len, candidates.values()))
    require(tries <= _MOST_COMBINATIONS, f"candidates make {tries:,} combinations; at most {_MOST_COMBINATIONS:,}")
    require(
        tries * len(demands) <= _MOST_FORECASTS,
        f"{tries:,} combinations of {len(demands):,} demands are more than the limit of {_MOST_FORECASTS:,} forecasts",
    )
    combinations = [dict(zip(candidates, values, strict=True)) for values in itertools.product(*candidates.values())]
    forecaster, forecasts = method_named(model), np.full((tries, len(demands)), np.nan)
    for row, combination in zip(forecasts, combinations, strict=True):
        try:
            one_step = forecaster.call(demands=demands, **combination, **(fixed or {})).one_step_forecasts
        except MethodError as refusal:
            raise MethodError(f"{model} refuses {combination}: {refusal}") from None
        row[-len(one_step) :] = np.array(one_step, float)
    scored = ~np.isnan(forecasts).any(axis=0) & (np.arange(len(demands)) >= min(skip_periods, len(demands)))
    require(scored.any(), "no period after skip_periods has a forecast from every combination")
    actual = np.array(demands)[scored].tolist()
    require(criterion != "mape_percent" or any(actual), "mape_percent needs a scored period with demand")
    scores = [getattr(forecast_errors(demands=actual, forecasts=row[scored].tolist()), criterion) for row in forecasts]
    return ParameterSearch(combinations[np.argmax(np.array(scores) <= min(scores) + TOLERANCE)], scores, combinations)
