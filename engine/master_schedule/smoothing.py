"""A steady rate and an even mix of models."""

import math
from dataclasses import dataclass
from fractions import Fraction
from itertools import cycle

from engine.methods import NonNegative, Positive, method, require
from engine.numerics.ranking import evenly_spaced
from engine.numerics.rounding import exact

_LONGEST_CYCLE = 1_000_000


@dataclass(frozen=True)
class SmoothedProduction:
    units_per_day: float
    units_per_shift: float
    takt_minutes: float
    daily_units: dict[str, float]
    cycle: list[str]


@method
def production_smoothing(
    *,
    monthly_units: Positive,
    workdays: Positive,
    shifts_per_day: Positive,
    minutes_per_shift: Positive,
    mix: dict[str, NonNegative],
) -> SmoothedProduction:
    """The daily rate, takt time and repeating model sequence that spread a month's output evenly.

    `mix` weighs the products on any scale. `cycle` is the shortest sequence with exactly that mix, in which
    each product is spaced evenly and products of equal weight take turns in the order listed.
    """
    total = sum(mix.values())
    require(total > 0, "mix needs a product with a weight above 0")
    per_day = monthly_units / workdays
    per_shift = per_day / shifts_per_day
    daily = {product: per_day * weight / total for product, weight in mix.items()}
    return SmoothedProduction(per_day, per_shift, minutes_per_shift / per_shift, daily, _cycle(mix))


def _cycle(mix: dict[str, float]) -> list[str]:
    weights = {product: exact(weight) for product, weight in mix.items() if weight > 0}
    unit = Fraction(
        math.gcd(*(weight.numerator for weight in weights.values())),
        math.lcm(*(weight.denominator for weight in weights.values())),
    )
    require(
        sum(weights.values()) / unit <= _LONGEST_CYCLE,
        f"mix repeats only after more than {_LONGEST_CYCLE:,} units: round its weights",
    )
    groups: dict[int, list[str]] = {}
    for product, weight in weights.items():
        groups.setdefault(int(weight / unit), []).append(product)
    in_turn = [cycle(products) for products in groups.values()]
    return [next(in_turn[group]) for group in evenly_spaced([count * len(alike) for count, alike in groups.items()])]
