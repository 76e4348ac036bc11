"""Divides a lot over locations, so that those served end with equal months of supply."""

import math
from dataclasses import dataclass, replace

from engine.distribution.cover import Cover
from engine.methods import NonNegative, PositiveWhole, Series, Whole, method, require
from engine.numerics.levelling import Claim, level
from engine.numerics.portions import in_packs
from engine.numerics.rounding import down


@dataclass(frozen=True)
class Apportionment:
    quantities: list[int]


@dataclass(frozen=True)
class Allocation:
    months_supply: list[float | None]
    target_months_supply: float
    raw_quantities: list[float]
    quantities: list[int]


@dataclass(frozen=True)
class Sharing:
    send_quantity: int
    target_months_supply: float | None
    raw_quantities: list[float]
    quantities: list[int]


@method
def apportion(*, raw_quantities: Series, total: Whole, multiple: PositiveWhole = 1) -> Apportionment:
    """Rounds fractional shares to whole packs without changing their total.

    `raw_quantities` must add up to `total`. Each is rounded down to the pack size `multiple`, and the packs left
    over go to the largest remainders. If the total is no whole number of packs, one entry gets the loose pieces.
    """
    added = math.fsum(raw_quantities)
    require(abs(added - total) <= 1e-6, f"raw_quantities add up to {added:.10g}, not to the total {total}")
    return Apportionment(in_packs(raw_quantities, total, multiple))


@method
def allocation(
    *,
    quantity: Whole,
    forecasts: Series,
    safety_stocks: Series,
    on_hand: Series,
    on_order: list[float] | None = None,
    multiple: PositiveWhole = 1,
) -> Allocation:
    """Divides an arriving lot so that the locations served end with equal months of supply.

    The lists run by location, and `forecasts` are monthly. `on_order` leaves out the lot itself; backorders lower it.
    A location with no forecast, or already above `target_months_supply`, gets nothing. `quantities` are in packs of
    `multiple` and add up to `quantity`; `months_supply` is the cover beyond the safety stock before the lot.
    """
    return divide(quantity, Cover.of(forecasts, safety_stocks, on_hand, on_order), multiple)


@method
def share(
    *,
    source_location: PositiveWhole,
    months_supply_keep: NonNegative,
    forecasts: Series,
    safety_stocks: Series,
    on_hand: Series,
    on_order: list[float] | None = None,
    multiple: PositiveWhole = 1,
) -> Sharing:
    """Draws one location down and spreads what it gives up over the others.

    `source_location` counts from 1. It keeps its safety stock and `months_supply_keep` months of its forecast, and
    sends whole packs of what it has on hand (`send_quantity`), which are divided as by `allocation`.
    """
    cover = Cover.of(forecasts, safety_stocks, on_hand, on_order)
    require(source_location <= len(forecasts), f"source_location must be from 1 to {len(forecasts)}")
    return draw_down(source_location - 1, months_supply_keep, cover, multiple)


def divide(quantity: int, cover: Cover, pack: int) -> Allocation:
    claims = {place: Claim(forecast, cover.net[place]) for place, forecast in enumerate(cover.forecasts) if forecast}
    require(claims, "forecasts: no location that could receive has a forecast above zero")
    target = level(list(claims.values()), quantity)
    raw = [claims[place].at(target) if quantity and place in claims else 0.0 for place in range(len(cover.net))]
    return Allocation(cover.months_supply, target, raw, in_packs(raw, quantity, pack))


def draw_down(source: int, months_kept: float, cover: Cover, pack: int) -> Sharing:
    spare = min(cover.net[source] - months_kept * cover.forecasts[source], cover.on_hand[source])
    if not (sent := int(down(max(spare, 0), pack))):
        return Sharing(0, None, [0.0] * len(cover.net), [0] * len(cover.net))
    others = [0 if place == source else forecast for place, forecast in enumerate(cover.forecasts)]
    divided = divide(sent, replace(cover, forecasts=others), pack)
    return Sharing(sent, divided.target_months_supply, divided.raw_quantities, divided.quantities)
