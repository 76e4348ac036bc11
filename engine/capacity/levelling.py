"""The load of products that share a plant, as scheduled one by one and as levelled together."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.methods import Positive, Series, SeriesTable, method, require, require_same_length, require_shape
from engine.numerics.levelling import Claim, level
from engine.numerics.rounding import TOLERANCE, down, nearest


@dataclass(frozen=True)
class RawLoad:
    load: list[float]
    ending_on_hand: list[list[float]]


@dataclass(frozen=True)
class LevelWeeks:
    weeks_supply: np.ndarray
    quantities: np.ndarray
    """By product and week."""


@dataclass(frozen=True)
class LevelLoad(RawLoad):
    target_weeks_supply: list[float]
    quantities: list[list[float]]
    shortages: list[list[int]]


def level_weeks(
    capacity: np.ndarray,
    load_per_unit: np.ndarray,
    multiples: np.ndarray,
    on_hand: np.ndarray,
    requirements: np.ndarray,
    rounded: Callable[[float, float], float] = nearest,
) -> LevelWeeks:
    """Fills each week so that the products built have equal cover. `requirements` is by product and week."""
    usual = requirements.mean(axis=1)
    needed = np.flatnonzero(usual > 0)
    require(len(needed), "requirements are all 0, so there is nothing to level")
    weeks_supply, quantities = np.zeros(len(capacity)), np.zeros(requirements.shape)
    stock = on_hand.astype(float)
    for week, hours in enumerate(capacity.tolist()):
        stock -= requirements[:, week]
        products = np.column_stack([usual, stock, load_per_unit])[needed].tolist()
        claims = [Claim(rate, held, weight=load) for rate, held, load in products]
        weeks_supply[week] = cover = level(claims, hours)
        for product, claim in zip(needed, claims, strict=True):
            if claim.cover_with(0) <= cover + TOLERANCE:
                quantities[product, week] = rounded(claim.at(cover), multiples[product])
        stock += quantities[:, week]
    return LevelWeeks(weeks_supply, quantities)


@method
def raw_load(*, load_per_unit: Series, on_hand: Series, requirements: SeriesTable, quantities: SeriesTable) -> RawLoad:
    """The weekly plant load and stock that result from scheduling each product by itself.

    `requirements` and `quantities` hold one list of weeks per product. A quantity is available in its own week.
    """
    require_same_length(load_per_unit=load_per_unit, on_hand=on_hand)
    require_shape("requirements", requirements, product=len(on_hand), week=len(requirements[0]))
    require_shape("quantities", quantities, product=len(on_hand), week=len(requirements[0]))
    built = np.array(quantities)
    stock = np.array(on_hand)[:, None] + np.cumsum(built - requirements, axis=1)
    return RawLoad((load_per_unit @ built).tolist(), stock.tolist())


@method
def level_load(
    *,
    capacity: Series,
    load_per_unit: list[Positive],
    multiples: list[Positive],
    on_hand: Series,
    requirements: SeriesTable,
    rounding: Literal["nearest", "printed"] = "nearest",
) -> LevelLoad:
    """A schedule of all products that fills each week's capacity and evens out their weeks of supply.

    Each week builds the products with the least cover up to a common `target_weeks_supply`, even when the stock is
    not needed. Quantities go to the nearest of their `multiples`, so `load` may lie on either side of capacity;
    "printed" rounding adds half a unit and rounds down. `shortages` lists [product, week], counted from 1.
    """
    require_same_length(load_per_unit=load_per_unit, multiples=multiples, on_hand=on_hand)
    require_shape("requirements", requirements, product=len(on_hand), week=len(capacity))
    weeks = level_weeks(
        np.array(capacity),
        np.array(load_per_unit),
        np.array(multiples),
        np.array(on_hand),
        np.array(requirements),
        nearest if rounding == "nearest" else lambda wanted, multiple: down(wanted + 0.5, multiple),
    )
    quantities = weeks.quantities.tolist()
    raw = raw_load(load_per_unit=load_per_unit, on_hand=on_hand, requirements=requirements, quantities=quantities)
    shortages = np.argwhere(np.array(raw.ending_on_hand) < -TOLERANCE) + 1
    return LevelLoad(raw.load, raw.ending_on_hand, weeks.weeks_supply.tolist(), quantities, shortages.tolist())
