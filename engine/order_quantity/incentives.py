"""Orders of several parts that earn free freight or a discount together."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np
from pydantic import Field

from engine.methods import Input, NonNegative, Positive, Series, method, require, require_rising, require_same_length
from engine.numerics.ranking import cheapest
from engine.numerics.roots import bisect
from engine.numerics.rounding import TOLERANCE

_MOST_PACKS = 1e11
_BISECTIONS = 100


class IncentiveTier(Input):
    target: NonNegative
    free_freight: bool = False
    discount_rate: Annotated[float, Field(ge=0, lt=1)] = 0


@dataclass(frozen=True)
class Incentive:
    total: float
    tier: int
    free_freight: bool
    discount_rate: float
    net_value: float
    gap_to_next_tier: float | None


@dataclass(frozen=True)
class TopUp:
    quantities: list[float]
    total: float
    reached: bool


@method
def multi_part_buy_incentive(
    *,
    quantities: Series,
    unit_measures: Series,
    tiers: Annotated[list[IncentiveTier], Field(min_length=1)],
    unit_costs: Series | None = None,
) -> Incentive:
    """The incentive that an order of several parts earns, and how far the next one is.

    unit_measures are per piece, in the unit of the targets; they stand for the costs if none are given. Only the
    highest tier reached applies, to the whole order. tier counts from 1, and is 0 if none is reached.
    """
    require_same_length(quantities=quantities, unit_measures=unit_measures, unit_costs=unit_costs)
    require_rising("target of the tiers", [tier.target for tier in tiers])
    total, value = (float(np.dot(quantities, each)) for each in (unit_measures, unit_costs or unit_measures))
    reached = sum(_reaches(total, tier.target) for tier in tiers)
    earned = tiers[reached - 1] if reached else IncentiveTier(target=0)
    gap = tiers[reached].target - total if reached < len(tiers) else None
    return Incentive(total, reached, earned.free_freight, earned.discount_rate, (1 - earned.discount_rate) * value, gap)


@method
def multi_part_buy_top_up(
    *,
    quantities: Series,
    unit_measures: Series,
    monthly_forecasts: Series,
    stock_positions: list[float],
    target: NonNegative,
    multiples: list[Positive] | None = None,
    max_quantities: list[NonNegative | None] | None = None,
) -> TopUp:
    """Raises an order of several parts to a target, a pack at a time, always of the part with the least cover.

    Cover is (stock position + quantity) ÷ monthly forecast. Parts with no forecast or no measure are left alone. If the
    caps put the target out of reach, the order comes back unchanged and reached is false.
    """
    require_same_length(
        quantities=quantities,
        unit_measures=unit_measures,
        monthly_forecasts=monthly_forecasts,
        stock_positions=stock_positions,
        multiples=multiples,
        max_quantities=max_quantities,
    )
    start, measure, forecast = (np.array(values, float) for values in (quantities, unit_measures, monthly_forecasts))
    pack = np.array(multiples or [1] * len(start), float)
    caps = np.array([np.inf if cap is None else cap for cap in max_quantities or [None] * len(start)])
    room = np.where((forecast > 0) & (measure > 0), np.floor((caps - start) / pack + TOLERANCE).clip(0), 0)
    total = float(start @ measure)
    if _reaches(total, target) or not _reaches(float((start + room * pack) @ measure), target):
        return TopUp(quantities, total, _reaches(total, target))

    open_parts, raised = np.flatnonzero(room), start.copy()
    stock = (start + stock_positions)[open_parts]
    load, rate = (pack * measure)[open_parts], forecast[open_parts]
    added = _even_packs(total, target, stock / rate, pack[open_parts] / rate, load, room[open_parts])
    raised[open_parts] += added * pack[open_parts]
    return TopUp(raised.tolist(), float(raised @ measure), True)


def _even_packs(
    total: float, target: float, cover: np.ndarray, cover_a_pack: np.ndarray, load: np.ndarray, room: np.ndarray
) -> np.ndarray:
    """The packs to add. A search on the cover skips all but the last few, which are added one by one."""
    room = np.minimum(room, np.ceil((target - total) / load) + 1)
    require(room.max() < _MOST_PACKS, "target is too many packs away from the order")

    def packs_below(months: float) -> np.ndarray:
        return np.ceil((months - cover) / cover_a_pack).clip(0, room)

    def suffices(months: float) -> bool:
        return _reaches(total + packs_below(months) @ load, target)

    enough = bisect(suffices, cover.min(), (cover + room * cover_a_pack).max(), _BISECTIONS)
    packs = packs_below(enough - 2 * TOLERANCE * max(abs(enough), 1))
    while not _reaches(total + packs @ load, target) and (packs < room).any():
        packs[cheapest(np.where(packs < room, cover + packs * cover_a_pack, np.inf).tolist())] += 1
    return packs


def _reaches(total: float, target: float) -> bool:
    return bool(total >= target - TOLERANCE * max(target, 1))
