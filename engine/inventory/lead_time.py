"""Demand over a span of months, such as the lead time."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from domain.columns import Columns
from engine.methods import NonNegative, method, require
from engine.network import Network
from engine.numerics.portions import cover
from engine.numerics.rounding import up

MonthlyForecast = NonNegative | list[NonNegative]
Distribution = Literal["normal", "truncated_normal"]
TRUNCATED_ABOVE_COV = 0.5


def lead_days_a_week(network: Network, skus: Columns) -> np.ndarray:
    """The days of a week that count towards each SKU's lead time: its location's working days if it is made."""
    worked = np.array([sum(calendar.weekdays) for calendar in network.calendars])
    return np.where(skus["source"] == "make", worked[network.location_calendars[skus["location_row"]]], 7)


def _cover_of(forecast: float | list[float], months: float, name: str) -> float:
    if isinstance(forecast, list):
        needed = int(up(months))
        require(len(forecast) >= needed, f"monthly_forecast lists {len(forecast)} months, but {name} needs {needed}")
    return float(cover(np.atleast_1d(np.asarray(forecast or 0, float)), months))


@dataclass(frozen=True)
class MonthsSupplyStock:
    safety_stock: float


@method
def months_supply_safety_stock(*, months_supply: NonNegative, monthly_forecast: MonthlyForecast) -> MonthsSupplyStock:
    """Safety stock as so many months of forecast, for when the forecast error is not known.

    monthly_forecast is one flat figure, or a list of the coming months that is at least months_supply long.
    """
    return MonthsSupplyStock(_cover_of(monthly_forecast, months_supply, "months_supply"))


@dataclass(frozen=True)
class LeadTimeDemand:
    lead_time_forecast: float
    lead_time_sd: float
    lead_time_cov: float | None


@method
def lead_time_demand(
    *, monthly_forecast: MonthlyForecast, monthly_sd: NonNegative, lead_time_months: NonNegative
) -> LeadTimeDemand:
    """Mean, standard deviation and their ratio (cov) of the demand during the lead time.

    monthly_forecast is one flat figure or a list of the coming months; monthly_sd is the one-month forecast error.
    """
    mean = _cover_of(monthly_forecast, lead_time_months, "lead_time_months")
    sd = monthly_sd * math.sqrt(lead_time_months)
    return LeadTimeDemand(mean, sd, sd / mean if mean else None)


@dataclass(frozen=True)
class DistributionChoice:
    distribution: Distribution


@method
def lead_time_distribution_choice(
    *, lead_time_cov: NonNegative | None, threshold: NonNegative = TRUNCATED_ABOVE_COV
) -> DistributionChoice:
    """Whether to treat lead-time demand as normal or, when its cov is above the threshold, as truncated normal."""
    skewed = lead_time_cov is not None and lead_time_cov > threshold
    return DistributionChoice("truncated_normal" if skewed else "normal")
