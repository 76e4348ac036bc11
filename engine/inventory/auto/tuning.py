"""Corrects the model by what it would have delivered on the company's own history.

The past is stocked for a row of bars and of fills, and played against the real demand. That tells what must be asked
of the model for a given fill to be delivered.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from engine.inventory.auto.stocking import Stocking
from engine.inventory.simulation import Periods
from engine.numerics.portions import ratio

_BARS = np.geomspace(0.0003, 20, 15)
_LOWEST_BAR = 0.1
"""Of the allowed shortage. However hard 95% is to keep, no piece is held that would sell only once in 17 years."""
_SHORTS = np.array([0.001, 0.006, 0.02, 0.05, 0.1, 0.2, 0.4])
_SHORTAGES_HALF_BELIEVED = 1.0
_GOOD_NEWS = 0.75
"""A broken promise is worse than spare stock, so a past that went better than expected counts for this much."""
_MOST_CORRECTION = 10
"""What cannot be filled at any sensible stock must not drive the stock up without end."""


@dataclass(frozen=True)
class Correction:
    """For each trial, the share of demand that the model expects to go short, and the share that did. Both rise."""

    expected: Sequence[float] = (1.0,)
    delivered: Sequence[float] = (1.0,)

    def to_ask(self, fill: np.ndarray | float) -> np.ndarray:
        """The fill to ask of the model, for `fill` to be delivered."""
        short = 1 - np.asarray(fill)
        factor = _factor(short, self.delivered, self.expected).clip(1 / _MOST_CORRECTION, _MOST_CORRECTION)
        return 1 - (short * factor).clip(max=0.9)

    def to_expect(self, short: np.ndarray) -> np.ndarray:
        """The fill that will be delivered where the model expects this share to go short."""
        return 1 - (short * _factor(short, self.expected, self.delivered)).clip(max=1)


@dataclass(frozen=True)
class Tuning:
    shared: Correction = Correction()
    """For SKUs that keep one target together."""
    steady: Correction = Correction()
    lumpy: Correction = Correction()
    """For SKUs of either kind that keep a target of their own."""

    def for_fill(self, stocking: Stocking, fill: np.ndarray | float) -> np.ndarray:
        """The triggers at which each SKU delivers its own fill."""
        return stocking.for_fill(np.where(stocking.is_lumpy, self.lumpy.to_ask(fill), self.steady.to_ask(fill)))

    def bar_for(self, fill: float) -> float | None:
        """The bar at which the very SKUs that were tried delivered the fill. None if none were."""
        if len(self.shared.delivered) != len(_BARS):
            return None
        found = np.interp(np.log1p(-fill), np.log(self.shared.delivered), np.log(_BARS))
        return max(float(np.exp(found)), (1 - fill) * _LOWEST_BAR)

    def best_fill(self, fill: float) -> float:
        """What they delivered at that bar: less than `fill` if it cannot be had at any sensible stock."""
        bar = self.bar_for(fill)
        return 1 - float(np.interp(np.log(bar), np.log(_BARS), self.shared.delivered)) if bar else fill


def controls(triggers: np.ndarray, lots: np.ndarray, step: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The order point and the order level."""
    return triggers - step, triggers - step + np.maximum(lots, step)


@dataclass(frozen=True)
class _Tried:
    """By origin."""

    demand: np.ndarray
    squares: np.ndarray
    """The sum of the SKUs' demands, and of their squares."""
    short: np.ndarray
    """In pieces, by trial."""
    expected: np.ndarray
    """The share that the model expected to go short, by trial."""

    def correction(self, weights: np.ndarray, now: int) -> Correction:
        if not ((demand := weights @ self.demand) and self.expected[:, now].any()):
            return Correction()
        expected, short = self.expected[:, now].clip(1e-9), (self.short @ weights / demand).clip(1e-9, 1)
        # A few large sales are few observations, however many pieces they are.
        shortages = np.maximum(expected, short) * demand**2 / (weights**2 @ self.squares)
        believed = shortages / (shortages + _SHORTAGES_HALF_BELIEVED) * np.where(short < expected, _GOOD_NEWS, 1)
        delivered = expected + (short - expected) * believed
        apart = (1 + 1e-6) ** np.arange(len(short))
        return Correction(*((np.maximum.accumulate(shares) * apart).tolist() for shares in (expected, delivered)))


@dataclass(frozen=True)
class Trials:
    tried: list[_Tried]
    """One for each correction of a `Tuning`."""

    @classmethod
    def run(
        cls, stockings: Sequence[Stocking], lots: np.ndarray, periods: Periods, scored: np.ndarray, sharing: np.ndarray
    ) -> Self:
        """`stockings` and the tables `lots` and `scored` are by origin. The SKUs `sharing` keep one target together."""
        step, asked = stockings[0].ladder.step, periods.by_origin(periods.demand)
        rates = np.array([each.ladder.demand for each in stockings])

        def tried(trials: list[list[np.ndarray]], *groups: np.ndarray) -> Iterator[_Tried]:
            short, expected = np.zeros((2, len(trials), *asked.shape))
            for number, triggers in enumerate(trials):
                short[number] = asked - periods.by_origin(
                    periods.play(*controls(np.array(triggers), lots, step)).filled
                )
                expected[number] = [each.short(own) for each, own in zip(stockings, triggers, strict=True)]
            for among in groups:
                counted, shares = (
                    asked * scored * among,
                    ratio((expected * among).sum(axis=2), (rates * among).sum(axis=1)),
                )
                yield _Tried(
                    counted.sum(axis=1), (counted**2).sum(axis=1), (short * (scored & among)).sum(axis=2), shares
                )

        shared = [[each.for_gain(bar) for each in stockings] for bar in _BARS]
        own = [[each.for_fill(1 - short) for each in stockings] for short in _SHORTS]
        # A shortage belongs to the kind that the SKU was taken for when the order was placed.
        is_lumpy = np.take_along_axis(
            np.array([each.is_lumpy for each in stockings]), periods.ordering_origins().clip(0), 0
        )
        return cls([*tried(shared, sharing | ~sharing.any()), *tried(own, ~is_lumpy, is_lumpy)])

    def tuning(self, until: int, memory: float, window: int) -> Tuning:
        """From the `window` origins before this one. Each counts `memory` times as much as the next."""
        age = until - 1 - np.arange(len(self.tried[0].demand))
        weights = np.where((age >= 0) & (age < window), memory ** age.clip(0), 0)
        return Tuning(*(tried.correction(weights, until - 1) for tried in self.tried))


def _factor(share: np.ndarray, given: Sequence[float], wanted: Sequence[float]) -> np.ndarray:
    return np.exp(np.interp(np.log(share), np.log(given), np.log(wanted) - np.log(given)))
