"""The first buy of a part that has no history, judged by how its peers began."""

import math
from dataclasses import dataclass
from statistics import fmean, stdev

import numpy as np

from engine.methods import NonNegative, Positive, method, require
from engine.order_quantity.scenarios import LeastCostBuy, OutcomeCost, Stakes, least_cost_buy, ten_deviates


@dataclass(frozen=True)
class InitialDemandPoints:
    mean: float
    sd: float
    log_mean: float | None
    log_sd: float | None
    demand_points: list[float]


@method
def initial_buy_demand_points(*, peer_monthly_demands: list[NonNegative]) -> InitialDemandPoints:
    """Ten equally likely monthly demands for a new part.

    Each peer is a similar part, given by its mean monthly demand in its first year. The points come from the lognormal
    distribution with the peers' mean and standard deviation.
    """
    require(len(peer_monthly_demands) >= 2, "peer_monthly_demands needs two or more peers; else use an estimate")
    mean, sd = fmean(peer_monthly_demands), stdev(peer_monthly_demands)
    if mean == 0:
        return InitialDemandPoints(0, 0, None, None, [0] * 10)
    variance = math.log1p((sd / mean) ** 2)
    log_mean, log_sd = math.log(mean) - variance / 2, math.sqrt(variance)
    return InitialDemandPoints(mean, sd, log_mean, log_sd, np.exp(log_mean + ten_deviates() * log_sd).tolist())


@method
def initial_buy_outcome_cost(
    *,
    quantity: NonNegative,
    monthly_demand: NonNegative,
    lead_time_months: Positive,
    unit_cost: Positive,
    monthly_holding_rate: Positive,
    order_cost: NonNegative,
    goodwill_rate: NonNegative,
) -> OutcomeCost:
    """What a first buy costs over one lead time if demand turns out at a given rate.

    Pieces left over are held for the lead time. Each piece short costs goodwill_rate × unit_cost, and a shortage also
    costs another order.
    """
    stakes = _stakes(unit_cost, order_cost, goodwill_rate, monthly_holding_rate * lead_time_months)
    return OutcomeCost(stakes.cost(quantity, monthly_demand * lead_time_months))


@method
def initial_buy_quantity(
    *,
    peer_monthly_demands: list[NonNegative],
    lead_time_months: Positive,
    unit_cost: Positive,
    monthly_holding_rate: Positive,
    order_cost: NonNegative,
    goodwill_rate: NonNegative,
) -> LeastCostBuy:
    """The first buy of a new part with the least expected cost.

    The candidates are one lead time of each of the initial_buy_demand_points, and each is costed against all ten as
    in initial_buy_outcome_cost. quantity is raw_quantity rounded, and may be 0.
    """
    stakes = _stakes(unit_cost, order_cost, goodwill_rate, monthly_holding_rate * lead_time_months)
    rates = initial_buy_demand_points(peer_monthly_demands=peer_monthly_demands).demand_points
    return least_cost_buy([rate * lead_time_months for rate in rates], stakes)


def _stakes(unit_cost: float, order_cost: float, goodwill: float, holding: float) -> Stakes:
    return Stakes(unit_cost * goodwill, unit_cost * holding, order_cost)
