"""Each SKU's fill and stock at a row of triggers, from which every kind of target picks its own."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from engine.inventory.auto.fill import FillModel
from engine.numerics.portions import ratio

_DEVIATIONS = np.array([-2.4, -1.6, -1, -0.5, 0, 0.4, 0.8, 1.2, 1.6, 2, 2.5, 3, 3.6, 4.5])
_TINY = 1e-12


@dataclass(frozen=True)
class Ladder:
    """Tables are by rung and SKU. The lowest rung is a trigger of 0, and the others rise by whole steps."""

    triggers: np.ndarray
    short: np.ndarray
    """The share of demand that is not filled from stock."""
    gain: np.ndarray
    """From each rung to the next: the pieces a month that one more piece in stock fills."""
    demand: np.ndarray
    """By SKU, a month."""
    step: np.ndarray

    @classmethod
    def of(cls, model: FillModel, demand: np.ndarray, step: np.ndarray, lost: bool) -> Self:
        steps = np.vstack([np.zeros(len(step)), (model.rungs(_DEVIATIONS) / step).round()])
        climbed = np.arange(len(steps))[:, None]
        triggers = (np.maximum.accumulate(steps - climbed) + climbed) * step
        short, stock = model.outcome(triggers, lost)
        short = np.minimum.accumulate(short)
        added = np.maximum(np.diff(stock, axis=0), 1e-6 * np.diff(triggers, axis=0))
        gain = -np.diff(short, axis=0) * demand / added
        # A rung that gains little is still worth climbing if a better one follows.
        return cls(triggers, short, np.maximum.accumulate(gain[::-1])[::-1].clip(_TINY), demand, step)

    def for_gain(self, bar: np.ndarray | float) -> np.ndarray:
        """The triggers up to which each further piece in stock fills at least `bar` pieces a month."""
        middles = (self.triggers[1:] + self.triggers[:-1]) / 2
        found = _between(-np.log(bar), -np.log(self.gain), middles) * (self.gain[0] >= bar)
        return np.floor(found / self.step + 0.5) * self.step

    def for_fill(self, fill: np.ndarray | float) -> np.ndarray:
        """The lowest triggers that give each SKU the fill."""
        found = _between(-np.log1p(-fill), -np.log(self.short), self.triggers)
        return np.ceil(found / self.step - 1e-3) * self.step

    def short_at(self, triggers: np.ndarray) -> np.ndarray:
        return np.exp(_between(triggers, self.triggers, np.log(self.short)))


def _between(at: np.ndarray | float, rising: np.ndarray, values: np.ndarray) -> np.ndarray:
    """`np.interp` for each column."""
    upper, column = (rising < at).sum(axis=0).clip(1, len(rising) - 1), np.arange(rising.shape[1])
    low, high = (upper - 1, column), (upper, column)
    part = ratio(at - rising[low], rising[high] - rising[low], 1).clip(0, 1) * (at > rising[0])
    return values[low] + part * (values[high] - values[low])
