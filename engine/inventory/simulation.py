"""Plays recorded demand against order points and levels."""

from dataclasses import dataclass

import numpy as np

from engine.compiled import compiled
from engine.numerics import Numbers
from engine.numerics.rounding import TOLERANCE


@dataclass(frozen=True)
class Outcome:
    """By period and SKU."""

    filled: np.ndarray
    stock: np.ndarray
    """On hand at the end of the period."""


def simulate(
    demand: np.ndarray,
    point: np.ndarray,
    level: np.ndarray,
    lead: Numbers = 1,
    reviewed: np.ndarray | bool = True,
    lost: bool = False,
) -> Outcome:
    """Each SKU starts with its first level on hand. The tables are by period and SKU.

    A period begins with its review, if `reviewed` says it has one, and with the arrival of what was ordered `lead`
    periods before. Then comes its demand. Shortages wait, unless they are `lost`.
    """

    def table(values: Numbers, dtype: type) -> np.ndarray:
        return np.array(np.broadcast_to(values, demand.shape), dtype, order="C")

    (filled, stock, arriving), state = np.zeros((3, *demand.shape)), np.array([level[0], level[0]], float)
    controls = table(point, float), table(level, float), table(lead, np.int64), table(reviewed, bool)
    _play(table(demand, float), *controls, lost, state, arriving, filled, stock)
    return Outcome(filled, stock)


@dataclass(frozen=True)
class Periods:
    """The days, or the months, through which a history is played. Tables are by period and SKU."""

    origin: np.ndarray
    """For each period, the number of the week or month at whose start its controls were set."""
    demand: np.ndarray
    lead: np.ndarray
    reviewed: np.ndarray
    lost: bool

    def play(self, point: np.ndarray, level: np.ndarray) -> Outcome:
        """With controls by origin and SKU."""
        return simulate(self.demand, point[self.origin], level[self.origin], self.lead, self.reviewed, self.lost)

    def by_origin(self, values: np.ndarray) -> np.ndarray:
        return np.add.reduceat(values, self._firsts)

    def ordering_origins(self) -> np.ndarray:
        """By origin and SKU: that of the order which arrives as it begins. −1: before the first."""
        ordered = self._firsts[:, None] - self.lead[self._firsts]
        return np.where(ordered >= 0, self.origin[ordered.clip(0)], -1)

    @property
    def _firsts(self) -> np.ndarray:
        return np.flatnonzero(np.diff(self.origin, prepend=-1))


@compiled
def _play(
    demand: np.ndarray,
    point: np.ndarray,
    level: np.ndarray,
    lead: np.ndarray,
    reviewed: np.ndarray,
    lost: bool,
    state: np.ndarray,
    arriving: np.ndarray,
    filled: np.ndarray,
    stock: np.ndarray,
) -> None:
    for period in range(len(demand)):
        for sku in range(demand.shape[1]):
            net, position = state[0, sku], state[1, sku]
            if reviewed[period, sku] and position <= point[period, sku] + TOLERANCE:
                if period + lead[period, sku] < len(demand):
                    arriving[period + lead[period, sku], sku] += level[period, sku] - position
                position = level[period, sku]
            net += arriving[period, sku]
            filled[period, sku] = min(max(net, 0.0), demand[period, sku])
            taken = filled[period, sku] if lost else demand[period, sku]
            state[0, sku], state[1, sku] = net - taken, position - taken
            stock[period, sku] = max(net - taken, 0.0)
