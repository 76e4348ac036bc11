"""What is measured over the whole company, once, so that any part of it gets the same policies as the whole."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any, Self

import numpy as np

from engine.inventory.auto.calibration import Calibration
from engine.inventory.auto.stocking import MainProducts
from engine.inventory.auto.tuning import Correction, Tuning

FEWEST_DELIVERIES = 3
FEWEST_SKUS_BY_MONTH = 24
"""The months of fewer SKUs say too little about the model's errors."""


@dataclass(frozen=True)
class VendorDelays:
    """In days, over all of a vendor's deliveries. An early one counts as a delay of 0."""

    on_time: float = 1
    mean: float = 0
    variance: float = 0

    @classmethod
    def measured(cls, vendors: np.ndarray, days_late: np.ndarray) -> dict[str, Self]:
        """Of each vendor with enough deliveries to judge, given the vendor and the delay of each delivery."""
        names, vendor, count = np.unique(vendors.astype(str), return_inverse=True, return_counts=True)
        delay = days_late.clip(0).astype(float)
        on_time, mean, square = (np.bincount(vendor, values) / count for values in (delay == 0, delay, delay**2))
        variance = (square - mean**2).clip(0) * count / (count - 1).clip(1)
        rows = zip(names.tolist(), count, on_time.tolist(), mean.tolist(), variance.tolist(), strict=True)
        return {name: cls(*figures) for name, deliveries, *figures in rows if deliveries >= FEWEST_DELIVERIES}


@dataclass(frozen=True)
class CompanyFigures:
    calibration: Calibration = field(default_factory=Calibration)
    by_month: Tuning = field(default_factory=Tuning)
    by_week: Tuning = field(default_factory=Tuning)
    shares_by_month: bool = False
    """Whether enough SKUs are forecast by month to keep the company's target together."""
    delays: Mapping[str, VendorDelays] = field(default_factory=dict)
    bars: Mapping[str, float] = field(default_factory=dict)
    """For each group with one target: the demand a month that one more piece, or unit of money, in stock must fill."""
    main_products: MainProducts | None = None

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> Self:
        """What an earlier release did not store keeps its default until the next nightly run."""
        tunings = {
            pace: Tuning(**{name: Correction(**shares) for name, shares in stored.get(pace, {}).items()})
            for pace in ("by_month", "by_week")
        }
        return cls(
            Calibration.from_json(stored["calibration"]),
            **tunings,
            shares_by_month=stored.get("shares_by_month", False),
            delays={vendor: VendorDelays(**figures) for vendor, figures in stored["delays"].items()},
            bars=stored.get("bars", {}),
            main_products=MainProducts(**main) if (main := stored.get("main_products")) else None,
        )

    def to_json(self) -> dict[str, Any]:
        return asdict(self)

    def tuning(self, by_week: bool) -> Tuning:
        return self.by_week if by_week else self.by_month
