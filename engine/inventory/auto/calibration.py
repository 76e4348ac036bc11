"""What a company's last months teach about the SKUs that are forecast by month."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np

from engine.inventory.auto.profile import Kind, Profile, Sales, SizePrior
from engine.numerics.portions import ratio

_PERSISTENCE, _PERSISTENCE_WEIGHT = 0.15, 50
_FEWEST_WAKINGS = 10
_MOST_SALES = 10


@dataclass(frozen=True)
class PastMonth:
    """What was known about some SKUs as a month began, and what they then sold."""

    sales: Sales
    forecast: np.ndarray
    """By SKU and month, from this one on."""
    sigma: np.ndarray
    known: np.ndarray
    """Which SKUs had a history by then."""
    demand: np.ndarray


@dataclass(frozen=True)
class Calibration:
    """Lists are by `Kind`. The defaults are those of a company too small to learn from."""

    prior: SizePrior = field(default_factory=SizePrior)
    persistence: Sequence[float] = (_PERSISTENCE,) * len(Kind)
    """The correlation of the forecast errors of different months."""
    waking_shares: Sequence[float] = (0.0,) * len(Kind)
    """The share of all demand that came from SKUs that were asleep."""
    trusts: Sequence[float] = (1.0,) * len(Kind)
    base_chances: Sequence[float] = (0.0,) * len(Kind)
    """Slow SKUs sold, in sales of their usual size, `trusts` times their forecast plus `base_chances`."""

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> Self:
        kept = {
            name: stored[name] for name in ("persistence", "waking_shares", "trusts", "base_chances") if name in stored
        }
        return cls(SizePrior(**stored["prior"]), **kept)

    def profile(self, sales: Sales, statistical: np.ndarray, sigma: np.ndarray) -> Profile:
        return Profile.of(sales, statistical, sigma, self.prior, self.persistence, self.trusts, self.base_chances)

    def weights(self, kind: np.ndarray) -> np.ndarray:
        """`Stocking.weight`."""
        return np.where(kind > Kind.DORMANT, 1, np.take(self.waking_shares, kind))


def calibrate(months: Sequence[PastMonth], now: Sales) -> Calibration:
    """From consecutive months of the same SKUs, oldest first, and their sales up to now."""
    plain = Calibration(SizePrior.of(now))
    if len(months) < 2:
        return plain
    profiles = [plain.profile(month.sales, month.forecast, month.sigma) for month in months]
    kind = np.array([profile.kind for profile in profiles])
    known, demand, forecast = (np.array([getattr(m, name) for m in months]) for name in ("known", "demand", "forecast"))

    def by_kind(values: np.ndarray) -> np.ndarray:
        return np.bincount(kind[: len(values)].ravel(), (values * known[: len(values)]).ravel(), len(Kind))

    wakings = by_kind(demand > 0)
    wakes = (np.arange(len(Kind)) <= Kind.DORMANT) & (wakings >= _FEWEST_WAKINGS)
    shares = wakes * by_kind(demand) / max(demand.sum(), 1e-300)

    # A few sales give a noisy forecast, and the line through what followed shows how far to draw it to the mean.
    size, count = np.array([profile.size for profile in profiles]), by_kind(known).clip(1)
    foretold, sold = forecast[:, :, :2].mean(axis=2) / size, (demand / size).clip(max=_MOST_SALES)
    spread = by_kind(foretold**2) - by_kind(foretold) ** 2 / count
    slope = ratio(by_kind(foretold * sold) - by_kind(foretold) * by_kind(sold) / count, spread, 1).clip(0, 1)
    learns = (np.arange(len(Kind)) <= Kind.SPARSE) & (wakings >= _FEWEST_WAKINGS)
    trusts = np.where(learns, slope, 1)
    chances = learns * (by_kind(sold) - trusts * by_kind(foretold)).clip(0) / count

    means = np.maximum(forecast[:, :, :2].mean(axis=2), 1e-9)
    sd = np.sqrt([each.variance(mean) * ~each.asleep for each, mean in zip(profiles, means, strict=True)])[:-1]
    errors = demand[:-1] - forecast[:-1, :, 0], demand[1:] - forecast[:-1, :, 1]
    this, following = (ratio(error, sd).clip(-4, 4) for error in errors)
    shared = by_kind(this * following) + _PERSISTENCE * _PERSISTENCE_WEIGHT
    persistence = (shared / (by_kind((this**2 + following**2) / 2) + _PERSISTENCE_WEIGHT)).clip(0, 0.8)
    return Calibration(plain.prior, persistence.tolist(), shares.tolist(), trusts.tolist(), chances.tolist())
