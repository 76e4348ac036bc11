"""Stock set against demand, as every fair-share method takes it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from engine.methods import require_same_length


@dataclass(frozen=True)
class Cover:
    """By location, or by part."""

    forecasts: Sequence[float]
    net: Sequence[float]
    """On hand + on order − safety stock."""
    on_hand: Sequence[float]
    """The most that can be shipped."""

    @classmethod
    def of(
        cls,
        forecasts: Sequence[float],
        safety_stocks: Sequence[float],
        on_hand: Sequence[float],
        on_order: Sequence[float] | None,
    ) -> Self:
        require_same_length(forecasts=forecasts, safety_stocks=safety_stocks, on_hand=on_hand, on_order=on_order)
        stocks = zip(on_hand, on_order or [0] * len(on_hand), safety_stocks, strict=True)
        return cls(forecasts, [math.fsum((held, ordered, -safety)) for held, ordered, safety in stocks], on_hand)

    def among(self, places: slice) -> Self:
        return type(self)(self.forecasts[places], self.net[places], self.on_hand[places])

    @property
    def months_supply(self) -> list[float | None]:
        return [net / forecast if forecast else None for net, forecast in zip(self.net, self.forecasts, strict=True)]
