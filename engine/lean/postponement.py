"""Fitting options late, to a standard base unit."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

import numpy as np
from pydantic import Field

from engine.lean.lead_time import factor_given, safety_stock_for
from engine.methods import (
    Input,
    NonNegative,
    OpenProbability,
    PositiveWhole,
    Probability,
    Series,
    Whole,
    method,
    require,
)
from engine.numerics.portions import in_proportion, split_sigma

_MOST_VARIANTS = 2_000_000


class Option(Input):
    share: Probability
    cost: NonNegative = 0


class Feature(Input):
    options: Annotated[list[Option], Field(min_length=1)]
    postponed: bool = True


@dataclass(frozen=True)
class Variety:
    end_item_combinations: int
    option_parts: int


@dataclass(frozen=True)
class BaseMix:
    build_quantities: list[int]


@dataclass(frozen=True)
class PostponedStock:
    variants: int
    base_variants: int
    built_in_units: float
    built_in_value: float
    base_units: float
    postponed_value: float


@method
def postponement_variety(*, options_per_feature: Annotated[list[PositiveWhole], Field(min_length=1)]) -> Variety:
    """The end items to handle if options are built in, against the part types to stock if they are fitted late."""
    return Variety(math.prod(options_per_feature), sum(options_per_feature))


@method
def postponement_base_mix(*, units: Whole, forecast_weights: Series) -> BaseMix:
    """Divides base units over the options of a feature that cannot be postponed, such as colour.

    Shares are rounded down, and the units left over go to the largest remainders, a tie to the earlier entry.
    """
    require(any(forecast_weights), "forecast_weights must add up to more than 0")
    return BaseMix(in_proportion(units, forecast_weights))


@method
def postponement_stock(
    *,
    monthly_forecast: NonNegative,
    monthly_sigma: NonNegative,
    lead_time_months: NonNegative,
    unit_cost: NonNegative,
    features: Annotated[list[Feature], Field(min_length=1)],
    service_level: OpenProbability = 0.95,
) -> PostponedStock:
    """The safety stock of every finished variant, against that of base units and loose option parts.

    Each customer picks each feature's option independently, by its `share`; what the shares leave picks none. A variant
    with the share p then has the monthly variance p²σ² + p(1 − p) × forecast. Features that are not `postponed` stay
    in the base unit. `unit_cost` is that of a unit without options.
    """
    factor = factor_given(service_level, None)

    def safety(share: np.ndarray) -> np.ndarray:
        return safety_stock_for(factor, lead_time_months, split_sigma(share, monthly_forecast, monthly_sigma))

    finished, base = _variants(features), _variants([feature for feature in features if not feature.postponed])
    loose = [option for feature in features if feature.postponed for option in feature.options]
    parts_value = safety(np.array([option.share for option in loose])) @ np.array([option.cost for option in loose])
    return PostponedStock(
        variants=len(finished.shares),
        base_variants=len(base.shares),
        built_in_units=float(safety(finished.shares).sum()),
        built_in_value=float(safety(finished.shares) @ (unit_cost + finished.costs)),
        base_units=float(safety(base.shares).sum()),
        postponed_value=float(safety(base.shares) @ (unit_cost + base.costs) + parts_value),
    )


@dataclass(frozen=True)
class _Variants:
    shares: np.ndarray
    costs: np.ndarray


def _variants(features: Sequence[Feature]) -> _Variants:
    shares, costs = np.ones(1), np.zeros(1)
    for number, feature in enumerate(features, start=1):
        rest = 1 - math.fsum(option.share for option in feature.options)
        require(rest >= -1e-6, f"the shares of feature {number} add up to more than 1")
        options = [option for option in feature.options if option.share] + ([Option(share=rest)] if rest > 1e-6 else [])
        require(len(shares) * len(options) <= _MOST_VARIANTS, f"the features make over {_MOST_VARIANTS:,} variants")
        shares = np.outer(shares, [option.share for option in options]).ravel()
        costs = np.add.outer(costs, [option.cost for option in options]).ravel()
    return _Variants(shares, costs)
