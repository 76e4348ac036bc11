"""Keeps empty shelves and promotions out of the base demand, and learns what a promotion adds.

Tables are by SKU and period, which may be a week or a month.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from domain.columns import MISSING, Columns, as_floats, as_micros, find, take
from domain.company import MonthlyDemand
from engine.forecasting.pace import EVEN_WEEK, weeks_passed
from engine.forecasting.record import DemandRecord
from engine.numerics.portions import ratio

LEAST_SHARE_SEEN = 0.25
"""Less of a period than this says too little about the rest of it."""
_LEAST_PLAIN_SHARE = 0.2
"""A SKU that is promoted in nearly every period has no other base: promotions are how it sells."""
_NEARBY = 0.7


@dataclass(frozen=True)
class Uplifts:
    """The evidence of past promotions, in usual periods of each SKU's sales."""

    sku_id: np.ndarray
    gained: np.ndarray
    promoted: np.ndarray

    @classmethod
    def of(cls, sku_id: np.ndarray, sold: np.ndarray, seen: np.ndarray, promoted: np.ndarray) -> Self:
        """`seen` and `promoted` are the shares of each period in which it could sell, and was promoted."""
        some = (promoted * seen).any(axis=1)
        sold, seen, promoted = sold[some], seen[some], promoted[some]
        usual, during = usual_demand(sold, seen * (promoted == 0)) * seen, (promoted > 0) & (seen > 0)
        scale = ratio(usual.sum(axis=1), seen.sum(axis=1))
        gained, base = ((sold - usual) * during).sum(axis=1), (usual * promoted).sum(axis=1)
        return cls(sku_id[some], ratio(gained, scale), ratio(base, scale))

    def learnt(self, sku_id: np.ndarray, typical: float | None) -> np.ndarray:
        """Each SKU's uplift. The company's `typical` one counts for one promoted period."""
        row, borrowed = find(sku_id, self.sku_id), float(typical is not None)
        gained, promoted = np.append(self.gained, 0)[row], np.append(self.promoted, 0)[row]
        return 1 + ratio(gained + borrowed * ((typical or 1) - 1), promoted + borrowed).clip(0)


def covered(
    stretches: Columns,
    sku_id: np.ndarray,
    starts: np.ndarray,
    weekdays: tuple[float, ...] = EVEN_WEEK,
    weight: np.ndarray | None = None,
) -> np.ndarray:
    """The share of each period that lies in the stretches (sku_id, start, end), each times its `weight`."""
    row = find(stretches["sku_id"], sku_id)
    first = (np.searchsorted(starts, stretches["start"], "right") - 1).clip(0)
    count = (np.searchsorted(starts, stretches["end"]).clip(max=len(starts) - 1) - first).clip(0) * (row >= 0)
    stretch = np.repeat(np.arange(len(row)), count)
    period = first[stretch] + np.arange(len(stretch)) - np.searchsorted(stretch, stretch)
    edges, inside = weeks_passed(starts, weekdays), take(stretches, stretch)
    begins = np.maximum(weeks_passed(inside["start"], weekdays), edges[period])
    ends = np.minimum(weeks_passed(inside["end"], weekdays), edges[period + 1])
    share = ratio((ends - begins).clip(0), np.diff(edges)[period]) * (1 if weight is None else weight[stretch])
    shares = np.zeros((len(sku_id), len(starts) - 1))
    np.add.at(shares, (row[stretch], period), share)
    return shares.round(9)


def promotion_lifts(
    promotions: Columns, sku_id: np.ndarray, uplift: np.ndarray, starts: np.ndarray, weekdays: tuple[float, ...]
) -> np.ndarray:
    """By how much promotions multiply each period's demand. `uplift` is each SKU's, for those that state none."""
    promotions = take(promotions, np.isin(promotions["sku_id"], sku_id))
    stated = promotions["uplift"]
    extra = np.where(np.isnan(stated), uplift[find(promotions["sku_id"], sku_id)], stated) - 1
    # Two promotions at once reach the same buyers.
    return 1 + ratio(
        covered(promotions, sku_id, starts, weekdays, extra), covered(promotions, sku_id, starts, weekdays).clip(1)
    )


def promoted_shares(
    promotions: Columns, sku_id: np.ndarray, starts: np.ndarray, seen: np.ndarray, weekdays: tuple[float, ...]
) -> np.ndarray:
    """The promoted share of each past period, for the SKUs that have a base to hold it against."""
    promoted = covered(promotions, sku_id, starts, weekdays).clip(max=1)
    has_base = (seen * (promoted == 0)).sum(axis=1) >= _LEAST_PLAIN_SHARE * seen.sum(axis=1)
    return promoted * has_base[:, None]


def usual_demand(sold: np.ndarray, seen: np.ndarray) -> np.ndarray:
    """What a whole period sells, by the periods around it that were `seen`."""
    sums, pair = np.zeros((2, *sold.shape)), np.stack([sold * (seen > 0), seen])
    for periods in (range(sold.shape[1]), reversed(range(sold.shape[1]))):
        running = np.zeros((2, len(sold)))
        for period in periods:
            running = _NEARBY * running + pair[:, :, period]
            sums[:, :, period] += running
    return ratio(sums[0], sums[1])


def base_months(history: MonthlyDemand, record: DemandRecord) -> tuple[MonthlyDemand, Uplifts]:
    """The monthly history as it would have been with a full shelf and no promotion."""
    rows = np.flatnonzero(np.isin(history.sku_id, np.append(record.stockouts["sku_id"], record.promotions["sku_id"])))
    sku_id, sold = history.sku_id[rows], as_floats(history.micros[rows])
    recorded, sold = ~np.isnan(sold), np.nan_to_num(sold)
    seen = 1 - covered(record.stockouts, sku_id, history.starts)
    seen = np.where(recorded & (seen >= LEAST_SHARE_SEEN), seen, 0)
    promoted = promoted_shares(record.promotions, sku_id, history.starts, seen, EVEN_WEEK)
    usual = usual_demand(sold, seen * (promoted == 0))
    # A shortage cannot have raised sales, nor a promotion lowered them, so a peak or a slump in those months stays.
    base = np.where(seen > 0, ratio(sold, seen), np.maximum(sold, usual))
    base = np.where(promoted > 0, np.minimum(base, usual), base)
    micros = history.micros.copy() if len(rows) else history.micros
    micros[rows] = np.where(recorded, as_micros(base), MISSING)
    return MonthlyDemand(history.sku_id, history.starts, micros), Uplifts.of(sku_id, sold, seen, promoted)
