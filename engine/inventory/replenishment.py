"""Order point, order level and the day's buy of one item."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Annotated

from pydantic import Field

from engine.methods import NonNegative, method, require
from engine.numerics.rounding import TOLERANCE, nearest

_FINEST = 10**7


def up_to_level(position: float, point: float, level: float) -> float:
    """What restores the level once the stock position is down to the point."""
    return max(level - position, 0) if position <= point + TOLERANCE else 0


@dataclass(frozen=True)
class PointAndLevel:
    raw_order_point: float
    raw_order_level: float
    order_point: int
    order_level: int


@method
def order_point_order_level(
    *, lead_time_forecast: NonNegative, safety_stock: NonNegative, order_quantity: NonNegative
) -> PointAndLevel:
    """When to buy and up to what level, in whole pieces.

    The level is always above the point. A point of −1 with a level of 0 means: hold nothing, buy only for backorders.
    """
    raw_point = lead_time_forecast + safety_stock
    raw_level = raw_point + order_quantity
    level = int(nearest(raw_level))
    return PointAndLevel(raw_point, raw_level, min(int(nearest(raw_point)), level - 1), level)


@dataclass(frozen=True)
class ConstrainedBuy:
    effective_min: float
    quantity: float


@method
def buy_quantity_constraints(
    *, interim_quantity: NonNegative, min_quantity: NonNegative = 0, multiple: NonNegative = 0
) -> ConstrainedBuy:
    """A buy that the supplier accepts: the nearest multiple, and at least the minimum.

    0 means no such constraint. A constraint never turns no buy into a buy.
    """
    from engine.supply.lots import constrained_buy

    # The plan's rule counts in whole numbers, so each float is read as the simple fraction it stands for.
    exact = [Fraction(each).limit_denominator(_FINEST) for each in (interim_quantity, min_quantity, multiple)]
    scale = math.lcm(*(each.denominator for each in exact))
    wanted, minimum, pack = (int(each * scale) for each in exact)
    least = constrained_buy(max(minimum, pack), minimum, pack)
    return ConstrainedBuy(least / scale, constrained_buy(wanted, minimum, pack) / scale)


@dataclass(frozen=True)
class Buy:
    position: float
    interim_quantity: float
    buy: float
    still_low: bool


@method
def replenish_buy(
    *,
    order_point: Annotated[float, Field(ge=-1)],
    order_level: NonNegative,
    on_hand: float,
    on_order: NonNegative,
    backorders: NonNegative = 0,
    min_quantity: NonNegative = 0,
    multiple: NonNegative = 0,
) -> Buy:
    """Whether to buy today, and how much.

    At or below the order point, the position (on hand + on order − backorders) is brought up to the order level. Give
    a shortage as backorders or as negative on_hand, not both. still_low means that rounding to the multiple left the
    position at or below the point.
    """
    require(order_level > order_point + TOLERANCE, "order_level must be above order_point")
    position = on_hand + on_order - backorders
    interim = up_to_level(position, order_point, order_level)
    buy = buy_quantity_constraints(interim_quantity=interim, min_quantity=min_quantity, multiple=multiple).quantity
    return Buy(position, interim, buy, position + buy <= order_point + TOLERANCE)
