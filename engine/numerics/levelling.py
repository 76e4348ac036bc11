"""Lifts the least covered entries to one common cover: the calculation behind fair shares, limits and level loads."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass

from engine.numerics.rounding import TOLERANCE


@dataclass(frozen=True)
class Claim:
    """An entry that takes whatever lifts it to a cover, within bounds. Its forecast is above zero."""

    forecast: float
    net: float
    least: float = 0
    most: float = math.inf
    weight: float = 1

    def at(self, cover: float) -> float:
        return min(self.most, max(self.least, cover * self.forecast - self.net))

    def cover_with(self, quantity: float) -> float:
        return (self.net + quantity) / self.forecast


def level(claims: Sequence[Claim], total: float) -> float:
    """The highest cover at which the weighted claims stay within `total`, which must cover their least."""

    def taken(cover: float) -> float:
        return math.fsum(claim.weight * claim.at(cover) for claim in claims)

    # Between two neighbouring bends the sum is a straight line.
    bends = sorted({claim.cover_with(bound) for claim in claims for bound in (claim.least, claim.most)} - {math.inf})
    if not bends:
        raise OverflowError("a months supply is beyond any number")
    bend = bends[max(bisect_right(bends, total + slack(total), key=taken) - 1, 0)]
    slope = math.fsum(c.weight * c.forecast for c in claims if c.cover_with(c.least) <= bend < c.cover_with(c.most))
    return bend + max(total - taken(bend), 0) / slope if slope else bend


def slack(total: float) -> float:
    """How far a sum may miss `total` through float dust alone."""
    return max(TOLERANCE, 4 * math.ulp(total))
