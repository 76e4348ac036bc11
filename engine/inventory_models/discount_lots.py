"""Unrounded lots under price breaks."""

from dataclasses import dataclass

from engine.inventory_models.costs import PriceSchedule
from engine.methods import NonNegative, Positive, PositiveSeries, Series, method, require
from engine.numerics.ranking import cheapest
from engine.order_quantity.lot_costs import economic_lot, lot_cost


@dataclass(frozen=True)
class DiscountLot:
    order_quantity: float
    unit_price: float
    total_cost: float
    tier_eoq: list[float]
    tier_cost: list[float | None]


@method
def discount_all_units(
    *,
    demand_rate: Positive,
    order_cost: Positive,
    breaks: Series,
    prices: PositiveSeries,
    interest_rate: NonNegative = 0,
    fixed_holding_cost: NonNegative = 0,
    backorder_cost: Positive | None = None,
) -> DiscountLot:
    """The cheapest lot when a tier's price holds for the whole order.

    Holding a unit costs interest_rate × its price + fixed_holding_cost. A backorder_cost allows a planned backlog.
    tier_cost includes the goods, and is null for a tier whose economic lot lies in a higher one.
    """
    schedule, holdings = PriceSchedule(breaks, prices), _holding_costs(prices, interest_rate, fixed_holding_cost)
    if backorder_cost is not None:
        holdings = [holding * backorder_cost / (holding + backorder_cost) for holding in holdings]
    eoqs = [economic_lot(demand_rate, order_cost, holding) for holding in holdings]
    lots = list(map(max, eoqs, breaks))
    costs = [
        price * demand_rate + lot_cost(demand_rate, order_cost, holding, lot) if schedule.tier_of(lot) == tier else None
        for tier, (price, holding, lot) in enumerate(zip(prices, holdings, lots, strict=True))
    ]
    best = cheapest(costs)
    return DiscountLot(lots[best], prices[best], costs[best] or 0, eoqs, costs)


@method
def discount_incremental(
    *,
    demand_rate: Positive,
    order_cost: Positive,
    breaks: Series,
    prices: PositiveSeries,
    interest_rate: NonNegative = 0,
    fixed_holding_cost: NonNegative = 0,
) -> DiscountLot:
    """The cheapest lot when a tier's price holds only for the units past its break.

    Costs are as in discount_all_units. tier_cost is null for a tier whose economic lot lies outside it, and unit_price
    is the mean over the lot.
    """
    schedule, holdings = PriceSchedule(breaks, prices), _holding_costs(prices, interest_rate, fixed_holding_cost)
    lots, costs, surcharges = [], [], schedule.surcharges
    for tier, (price, holding, surcharge) in enumerate(zip(prices, holdings, surcharges, strict=True)):
        lots.append(economic_lot(demand_rate, order_cost + surcharge, holding))
        cost = price * demand_rate + holding * lots[-1] + interest_rate * surcharge / 2
        costs.append(cost if schedule.tier_of(lots[-1]) == tier else None)
    best = cheapest(costs)
    return DiscountLot(lots[best], prices[best] + surcharges[best] / lots[best], costs[best] or 0, lots, costs)


def _holding_costs(prices: list[float], interest_rate: float, fixed: float) -> list[float]:
    require(interest_rate > 0 or fixed > 0, "interest_rate or fixed_holding_cost must be above 0")
    return [interest_rate * price + fixed for price in prices]
