"""Forecasts by week, and forecasts held against what happened."""

from datetime import date
from decimal import Decimal

from domain.fields import Month
from domain.tables import Result, Row


class DemandWeek(Result):
    """The forecast of demand_plan by week, from the current week to the horizon, and for at least half a year."""

    table = "demand_weeks"

    item: str
    location: str
    week: date
    """Its Monday."""
    quantity: Decimal
    """A month with a planner's figure, or one that is forecast by month, is spread over its working days."""
    statistical: Decimal | None
    low: Decimal | None
    """One week in ten sells less than this."""
    high: Decimal | None
    """One week in ten sells more."""


class PastForecast(Result):
    """The last statistical forecast made in each month, for that month and the eleven after it."""

    table = "past_forecasts"

    item: str
    location: str
    made_in: Month
    month: Month
    quantity: Decimal
    sigma: Decimal
    method: str


class ForecastAccuracy(Result):
    """How each SKU's forecasts for the month they were made in have fared over the last year."""

    table = "forecast_accuracy"

    item: str
    location: str
    months: int
    """Closed months for which a forecast was kept."""
    demand: Decimal
    forecast: Decimal
    mad: Decimal
    """The mean absolute error of a month."""
    tracking_signal: float | None
    """Forecast less demand over the last six months, in sigmas of that sum."""
    drift: str | None
    """high or low, if the forecast has been so by more than three of those sigmas over at least three months."""


class Score(Row):
    """The errors of one class of forecasts, beside those of the naive forecast: the last month, repeated."""

    table = "scores"

    group: str
    skus: int
    demand: float
    error_percent: float | None
    """The absolute monthly errors as a share of the demand."""
    naive_error_percent: float | None
    bias_percent: float | None
    """By how much the forecasts exceeded the demand."""
    rmsse: float | None
    """The root mean squared error, scaled by the SKU's earlier changes from month to month; the mean over SKUs."""
    naive_rmsse: float | None


class SkuBacktest(Row):
    """One SKU's forecast for the held-out months."""

    table = "backtest"

    item: str
    location: str
    pattern: str
    method: str
    demand: float
    forecast: float
    error_percent: float | None
    naive_error_percent: float | None
    bias_percent: float | None
    rmsse: float | None
    naive_rmsse: float | None


class BacktestMonth(Row):
    """The demand of the tested SKUs in one month, and in a held-out month their forecasts."""

    table = "backtest_months"

    month: Month
    demand: float
    forecast: float | None
    naive: float | None
