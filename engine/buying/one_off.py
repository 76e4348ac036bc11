"""Buys that happen once: the first of a new part, the last of an old one, and one for a season."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from domain.calendar import DAYS_A_TWELFTH
from domain.errors import PlenishError
from domain.quantity import SCALE, from_micros
from domain.views.buying import BuyAdvice
from domain.wording import some_of
from engine.buying.offers import Offer
from engine.inventory_models import NormalDemand, PoissonDemand, newsvendor, newsvendor_costs
from engine.methods import require
from engine.numerics.rounding import nearest
from engine.order_quantity import (
    final_buy_demand_points,
    final_buy_economic,
    final_buy_forecast,
    final_buy_service_level,
    initial_buy_demand_points,
    initial_buy_quantity,
)

_YEARS_FITTED = 4
_COV_WITHOUT_EVIDENCE, _LEAST_COV = 0.4, 0.1
_PEERS_NAMED = 6


@dataclass(frozen=True)
class Part:
    """An item over one location or all, on the terms of the SKU that buys it. Quantities are stock units."""

    item: str
    location: str | None
    offer: Offer
    step: float
    available: float
    """On hand and on order, less backorders."""
    unit_cost: float
    price: float
    order_cost: float
    holding_rate: float
    lead_time_days: int

    def known(self, field: str, value: float) -> float:
        if not value > 0:
            raise PlenishError(f"{field} of {self.item} is needed, above 0, to weigh too many against too few.")
        return value


@dataclass(frozen=True)
class LifeOfGoods:
    """The finished goods that a service part goes into, as `part_life_cycle` describes them."""

    production_years: int
    scrap_free_years: int
    scrap_rate: float
    age: int | None
    """Full years since their introduction. None: the years of the part's history."""


def initial_buy(part: Part, peers: dict[str, float], goodwill_rate: float) -> BuyAdvice:
    """`peers` has each peer's mean monthly demand in its first year."""
    months, rates = part.known("lead_time_days", part.lead_time_days) / DAYS_A_TWELFTH, list(peers.values())
    demand = initial_buy_demand_points(peer_monthly_demands=rates)
    best = initial_buy_quantity(
        peer_monthly_demands=rates,
        lead_time_months=months,
        unit_cost=part.known("unit_cost", part.unit_cost),
        monthly_holding_rate=part.holding_rate / 12,
        order_cost=part.order_cost,
        goodwill_rate=goodwill_rate,
    )
    named = some_of([f"{item} {rate:,.1f}" for item, rate in peers.items()], _PEERS_NAMED)
    steps = [
        f"Monthly demand of its peers in their first year: {named}.",
        f"So it may sell {demand.demand_points[0]:,.1f} to {demand.demand_points[-1]:,.1f} a month, "
        f"{demand.mean:,.1f} on average, over a lead time of {part.lead_time_days} days.",
        f"A piece short costs {goodwill_rate * part.unit_cost:,.2f} in goodwill, and one too many "
        f"{part.unit_cost * part.holding_rate / 12 * months:,.2f} to hold. "
        f"The least expected cost is {best.expected_cost:,.2f}.",
    ]
    return _advice("initial", part, best.raw_quantity, part.available, steps)


def final_buy(
    part: Part,
    yearly: list[float],
    years: int,
    life: LifeOfGoods | None,
    *,
    service_level: float | None,
    goodwill_rate: float,
    markup_rate: float,
    salvage_rate: float,
) -> BuyAdvice:
    """`yearly` is the demand of each full year of the history, oldest first."""
    recent = yearly[-_YEARS_FITTED:]
    if life is None:
        # Goods made in one year and scrapped at a steady rate are a plain geometric decline.
        earlier = sum(recent[:-1])
        kept = min(max(sum(recent[1:]) / earlier, 0.01), 1) if earlier > 0 else 1.0
        life = LifeOfGoods(1, 0, 1 - kept, len(recent))
        shape = f"falling {1 - kept:.0%} a year as it has" if kept < 1 else "level, as it shows no decline"
    else:
        shape = "following the life of the goods it serves"
    age = len(yearly) if life.age is None else life.age
    recent = recent[-max(age, 1) :]

    def forecast(demands: list[float], until: int, ahead: int) -> list[float]:
        return final_buy_forecast(
            production_years=life.production_years,
            scrap_free_years=life.scrap_free_years,
            annual_scrap_rate=life.scrap_rate,
            current_year=until,
            annual_demands=demands,
            obligation_years=ahead,
        ).annual_forecasts

    forecasts, cov = forecast(recent, age, years), _COV_WITHOUT_EVIDENCE
    if len(recent) >= 3 and any(recent[1:]):
        fitted = [forecast(recent[:seen], age - len(recent) + seen, 1)[0] for seen in range(1, len(recent))]
        cov = max(float(np.sqrt(np.mean(np.subtract(recent[1:], fitted) ** 2)) / np.mean(recent[1:])), _LEAST_COV)
    spread = final_buy_demand_points(annual_forecasts=forecasts, cov=cov)
    total, sd = spread.total_forecast, max(spread.total_sd, math.sqrt(spread.total_forecast * part.step))
    if service_level is None:
        wanted = final_buy_economic(
            total_forecast=total,
            total_sd=sd,
            unit_cost=part.known("unit_cost", part.unit_cost),
            order_cost=part.order_cost,
            goodwill_rate=goodwill_rate,
            markup_rate=markup_rate,
            salvage_rate=salvage_rate,
        ).raw_quantity
        aim = (
            f"A piece short costs {(markup_rate + goodwill_rate) * part.unit_cost:,.2f} in markup and goodwill, "
            f"and one left over loses {(1 - salvage_rate) * part.unit_cost:,.2f}."
        )
    else:
        wanted = final_buy_service_level(total_forecast=total, total_sd=sd, service_level=service_level).raw_quantity
        aim = f"The stock is to last with a chance of {service_level * 100:g}%."
    steps = [
        f"Demand in the last full years: {_listed(recent)}.",
        f"In the years to come, {shape}: {_listed(forecasts)}.",
        f"That is {total:,.1f} in all, with a standard deviation of {sd:,.1f}.",
        aim,
    ]
    return _advice("final", part, wanted, part.available, steps)


def season_buy(
    part: Part,
    before: float,
    mean: float,
    sd: float,
    *,
    salvage_value: float,
    goodwill_cost: float,
    service_level: float | None,
) -> BuyAdvice:
    """`before` is the demand until the season opens; `mean` and `sd` are the season's."""
    demand = NormalDemand(mean=mean, sd=sd) if sd > 0 else PoissonDemand(mean=mean)
    spread = f"a standard deviation of {sd:,.1f}" if sd > 0 else "no measured error, so Poisson demand is assumed"
    steps = [f"The season's forecast is {mean:,.1f}, with {spread}."]
    if service_level is None:
        cost, price = part.known("unit_cost", part.unit_cost), part.known("price", part.price)
        require(price + goodwill_cost > cost, f"price of {part.item} is not above its cost, so no piece pays")
        require(salvage_value < cost, f"salvage_value must be below {cost:g}, the cost of {part.item}")
        costs = newsvendor_costs(price=price, unit_cost=cost, salvage_value=salvage_value, goodwill_cost=goodwill_cost)
        service_level = costs.critical_ratio
        steps.append(f"A piece short loses {costs.underage_cost:,.2f}, and one left over {costs.overage_cost:,.2f}.")
    available = max(part.available - before, 0) if part.available > 0 else part.available
    best = newsvendor(demand=demand, service_level=service_level, initial_inventory=max(available, 0))
    steps.append(
        f"The stock is to last with a chance of {service_level:.1%}. It should then fill {best.fill_rate:.1%} of "
        f"demand and leave {best.expected_leftover:,.1f}."
    )
    if before:
        steps.append(f"{before:,.1f} will be sold before the season opens.")
    return _advice("season", part, best.order_up_to, available, steps)


def _advice(
    kind: Literal["initial", "final", "season"], part: Part, wanted: float, available: float, steps: list[str]
) -> BuyAdvice:
    wanted = round(nearest(wanted, part.step), 6)
    short = round(max(nearest(wanted - available, part.step), 0) * SCALE)
    orders = part.offer.split(short)
    steps = [*steps, f"Stock wanted: {wanted:,.10g}. On hand or on order for that: {round(available, 1):,.10g}."]
    if sum(orders) > short:
        steps.append(f"The vendor's minimum and pack raise {from_micros(short):,f} to {from_micros(sum(orders)):,f}.")
    costs = [part.offer.cost(quantity) for quantity in orders]
    cost = None if None in costs else from_micros(sum(filter(None, costs)))
    quantity = from_micros(sum(orders))
    return BuyAdvice(kind, part.item, part.location, wanted, available, quantity, part.offer.vendor, cost, steps)


def _listed(values: list[float]) -> str:
    return "; ".join(f"{value:,.1f}".removesuffix(".0") for value in values)
