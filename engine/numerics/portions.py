"""One figure as a part of another."""

import math
from collections.abc import Sequence

import numpy as np

from engine.numerics import Numbers
from engine.numerics.ranking import rising
from engine.numerics.rounding import down


def ratio(numerator: np.ndarray, denominator: np.ndarray, otherwise: float = 0) -> np.ndarray:
    """The quotient, or `otherwise` where the denominator is not above zero."""
    return np.where(denominator > 0, numerator / np.where(denominator > 0, denominator, 1), otherwise)


def in_packs(raw: Sequence[float], total: int, pack: int) -> list[int]:
    """Rounds shares of `total` down to whole packs, and gives what is left to the largest remainders."""
    quantities = [int(down(quantity, pack)) for quantity in raw]
    left = total - sum(quantities)
    for place in rising([quantity - exact for quantity, exact in zip(quantities, raw, strict=True)]):
        if left <= 0:
            break
        quantities[place] += min(pack, left)
        left -= min(pack, left)
    # Anything left now is the error of floats on a vast total.
    quantities[quantities.index(max(quantities))] += left
    return quantities


def in_proportion(total: int, weights: Sequence[float]) -> list[int]:
    """Whole shares of `total` by weight."""
    whole = math.fsum(weights)
    return in_packs([total * weight / whole for weight in weights], total, 1) if total else [0] * len(weights)


def split_sigma(portion: Numbers, forecast: Numbers, sigma: Numbers) -> Numbers:
    """The forecast error of one portion of a total: its share of the total's, plus the chance in the split itself."""
    return np.sqrt(forecast * portion * (1 - portion) + (portion * sigma) ** 2)


def cover(monthly: np.ndarray, months: Numbers) -> Numbers:
    """The demand of the first `months` of each row. The last month given goes on for ever."""
    count = monthly.shape[-1]
    spans = np.asarray(months)[..., None]
    return (monthly * (spans - np.arange(count)).clip(0, 1)).sum(-1) + monthly[..., -1] * np.maximum(months - count, 0)
