"""What a sample of the company's SKUs teaches the weekly forecast of every one."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from engine.forecasting.pace import SKUS_THAT_PROVE_A_GAP
from engine.forecasting.weekly.history import WeeklyHistory
from engine.forecasting.weekly.season import YEAR, Belief, yearly_pattern
from engine.forecasting.weekly.smoothing import MEMORY, Smoothed
from engine.numerics.portions import ratio

_FEWEST_TO_POOL = 3
_SKUS_HALF_BELIEVED = 30
_COMPANY, _FAMILY, _DOUBT = 0.7, 0.3, 0.3
_OWN_TRUST = 0.6
"""The most that a SKU's own scatter counts for in a large company."""
_SKUS_THAT_ARE_TYPICAL = 10
_NEW_SCATTER = 1.0
_BORROWED_ERRORS = 6


@dataclass(frozen=True)
class Patterns:
    """Seasons run from the first week of the history to a year from now. The defaults say nothing."""

    season: Sequence[float] = ()
    family_seasons: Mapping[str, Sequence[float]] = field(default_factory=dict)
    closed_weeks: Sequence[int] = ()
    """In which a busy company sold nothing at all: it was shut, or they are missing from the history."""
    hindsight: bool = True
    """Whether a first year may be explained by its own pattern. A replay must do without."""
    scatter: float = _NEW_SCATTER
    """The usual variance of a week's error, over `error_size`."""
    skus: int = 0
    """How many SKUs that rests on."""

    @classmethod
    def with_seasons(cls, history: WeeklyHistory, families: np.ndarray, hindsight: bool) -> Self:
        base = history.could_sell * (history.promoted == 0)
        mean = ratio((history.sold * (base > 0)).sum(axis=1), (base * history.alive).sum(axis=1))
        # Large SKUs say more about the season than small ones, but not in proportion.
        weight = ratio(np.ones(len(mean)), np.sqrt(mean))[:, None]
        sold, seen = history.sold * (base > 0) * weight, base * mean[:, None] * weight
        selling = (history.sold > 0).sum(axis=0)
        closed = np.flatnonzero((selling == 0) & (np.median(selling) >= SKUS_THAT_PROVE_A_GAP)).tolist()
        if len(mean) < _FEWEST_TO_POOL or len(selling) <= YEAR:
            return cls(closed_weeks=closed, hindsight=hindsight)

        def pooled(rows: np.ndarray, above: np.ndarray, expected: float) -> np.ndarray:
            belief = Belief(expected * rows.sum() / (rows.sum() + _SKUS_HALF_BELIEVED), _DOUBT)
            total, usual, sales = (values[rows].sum(axis=0)[None] for values in (sold, seen, history.sales))
            return above * yearly_pattern(total, usual * above[:-YEAR], sales, belief, hindsight)[0]

        company = pooled(mean > 0, np.ones(len(selling) + YEAR), _COMPANY)
        members = {name: (families == name) & (mean > 0) for name in sorted(set(families) - {None})}
        seasons = {
            name: pooled(rows, company, _FAMILY).round(4).tolist()
            for name, rows in members.items()
            if _FEWEST_TO_POOL <= rows.sum() < (mean > 0).sum()
        }
        return cls(company.round(4).tolist(), seasons, closed, hindsight)

    def with_scatter(self, smoothed: Smoothed) -> Self:
        own = _own_scatter(smoothed, _NEW_SCATTER)[:, -1]
        own = own[(smoothed.errors[:, -1] > 0) & (smoothed.level[:, -1] > 0)]
        return replace(self, scatter=float(np.median(own)), skus=len(own)) if len(own) else self

    def index(self, families: np.ndarray, weeks: int) -> np.ndarray:
        """By SKU and week, for the `weeks` of the history and the year after."""
        if len(self.season) != weeks + YEAR:
            return np.ones((len(families), weeks + YEAR))
        place = {name: number for number, name in enumerate(self.family_seasons, 1)}
        return np.array([self.season, *self.family_seasons.values()])[[place.get(name, 0) for name in families]]

    def scatter_of(self, smoothed: Smoothed) -> np.ndarray:
        """Each SKU's own, drawn towards the company's: a few errors, or one large order, are easily chance."""
        borrowed = 1 - _OWN_TRUST * smoothed.errors / (smoothed.errors + _BORROWED_ERRORS)
        borrowed *= self.skus / (self.skus + _SKUS_THAT_ARE_TYPICAL)
        return _own_scatter(smoothed, self.scatter) ** (1 - borrowed) * self.scatter**borrowed


def _own_scatter(smoothed: Smoothed, usual: float) -> np.ndarray:
    """The usual scatter counts as one error made before the first, and is forgotten within half a year."""
    own, prior = ratio(smoothed.squares, smoothed.sizes), (1 - (1 - MEMORY) * smoothed.errors).clip(0) ** 4
    return (own * smoothed.errors + usual * prior) / (smoothed.errors + prior) + 1e-12
