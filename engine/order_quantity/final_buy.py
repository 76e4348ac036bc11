"""The last buy of a service part, which must outlast the goods it goes into."""

import math
from dataclasses import dataclass
from typing import Annotated

import numpy as np
from pydantic import Field

from engine.methods import NonNegative, OpenProbability, Positive, Probability, Series, method, require
from engine.numerics import normal
from engine.numerics.rounding import nearest
from engine.order_quantity.scenarios import LeastCostBuy, OutcomeCost, Stakes, least_cost_buy, ten_deviates

Years = Annotated[int, Field(ge=1, le=1000)]
YearsOrNone = Annotated[int, Field(ge=0, le=1000)]
ScrapRate = Annotated[float, Field(ge=0, lt=1)]


@dataclass(frozen=True)
class LifeCycle:
    scrap_probability: list[float]
    cumulative_scrap: list[float]
    survival: list[float]
    life_cycle: list[float]


@dataclass(frozen=True)
class FinalForecast:
    scale: float
    annual_forecasts: list[float]
    total_forecast: float


@dataclass(frozen=True)
class FinalDemandPoints:
    annual_sds: list[float]
    total_forecast: float
    total_sd: float
    demand_points: list[float]


@dataclass(frozen=True)
class FinalBuyForService:
    quantity: float
    raw_quantity: float


@method
def part_life_cycle(
    *, production_years: Years, scrap_free_years: YearsOrNone, annual_scrap_rate: ScrapRate, years: Years
) -> LifeCycle:
    """The shape of a part's service demand over the years, from the finished goods that are still in use.

    The goods are built at an even rate for production_years. None is scrapped in its first scrap_free_years, and then
    annual_scrap_rate of those left each year. survival is by age; life_cycle is the years of production still in use.
    """
    return _life_cycle(production_years, scrap_free_years, annual_scrap_rate, years)


@method
def final_buy_forecast(
    *,
    production_years: Years,
    scrap_free_years: YearsOrNone,
    annual_scrap_rate: ScrapRate,
    current_year: Years,
    annual_demands: Series,
    obligation_years: Years,
) -> FinalForecast:
    """A part's demand in each year for which it must still be supplied.

    The part_life_cycle curve is scaled to annual_demands: the latest full years, oldest first, ending in current_year.
    Year 1 is the year of introduction.
    """
    require(len(annual_demands) <= current_year, f"annual_demands has more years than current_year, {current_year}")
    curve = _life_cycle(production_years, scrap_free_years, annual_scrap_rate, current_year + obligation_years)
    scale = sum(annual_demands) / sum(curve.life_cycle[current_year - len(annual_demands) : current_year])
    forecasts = [scale * in_use for in_use in curve.life_cycle[current_year:]]
    return FinalForecast(scale, forecasts, sum(forecasts))


@method
def final_buy_demand_points(*, annual_forecasts: Series, cov: NonNegative) -> FinalDemandPoints:
    """Ten equally likely totals of the demand that remains.

    cov is the error of one year's forecast as a share of it. The years are taken as independent, so total_sd is on
    the low side.
    """
    sds, total = [cov * forecast for forecast in annual_forecasts], sum(annual_forecasts)
    return FinalDemandPoints(sds, total, math.hypot(*sds), _demand_points(total, math.hypot(*sds)))


@method
def final_buy_service_level(
    *, total_forecast: NonNegative, total_sd: NonNegative, service_level: OpenProbability
) -> FinalBuyForService:
    """The stock that covers all remaining demand with a given chance. Take off what is on hand and on order."""
    stock = max(0, total_forecast + float(normal.quantile(service_level)) * total_sd)
    return FinalBuyForService(nearest(stock), stock)


@method
def final_buy_outcome_cost(
    *,
    demand: NonNegative,
    quantity: NonNegative,
    unit_cost: Positive,
    order_cost: NonNegative,
    goodwill_rate: NonNegative,
    markup_rate: NonNegative,
    salvage_rate: Probability,
) -> OutcomeCost:
    """What a last buy costs if the remaining demand turns out at a given total.

    Each piece short costs the markup of a later rebuy and goodwill, both as shares of unit_cost, and a shortage also
    costs an order. A piece left over loses its cost, less the share salvage_rate.
    """
    return OutcomeCost(_stakes(unit_cost, order_cost, goodwill_rate, markup_rate, salvage_rate).cost(quantity, demand))


@method
def final_buy_economic(
    *,
    total_forecast: NonNegative,
    total_sd: NonNegative,
    unit_cost: Positive,
    order_cost: NonNegative,
    goodwill_rate: NonNegative,
    markup_rate: NonNegative,
    salvage_rate: Probability,
) -> LeastCostBuy:
    """The stock for all remaining demand with the least expected cost. Take off what is on hand and on order.

    The candidates are the ten final_buy_demand_points, each costed against all ten as in final_buy_outcome_cost.
    """
    stakes = _stakes(unit_cost, order_cost, goodwill_rate, markup_rate, salvage_rate)
    return least_cost_buy(_demand_points(total_forecast, total_sd), stakes)


def _stakes(unit_cost: float, order_cost: float, goodwill: float, markup: float, salvage: float) -> Stakes:
    return Stakes(unit_cost * (markup + goodwill), unit_cost * (1 - salvage), order_cost)


def _life_cycle(production_years: int, scrap_free_years: int, scrap_rate: float, years: int) -> LifeCycle:
    survival = (1 - scrap_rate) ** np.maximum(np.arange(1, years + 1) - scrap_free_years, 0)
    in_use = np.convolve(survival, np.ones(production_years))[:years]
    scrapped = 1 - survival
    return LifeCycle(np.diff(scrapped, prepend=0).tolist(), scrapped.tolist(), survival.tolist(), in_use.tolist())


def _demand_points(total: float, sd: float) -> list[float]:
    return (total + ten_deviates() * sd).clip(0).tolist()
