"""What stock controls must know of an item that expires."""

import numpy as np

from domain.calendar import DAYS_A_MONTH, DAYS_A_YEAR
from domain.columns import MISSING, Columns, as_floats, coalesce, find
from domain.wording import some_of
from engine.inventory.policies.reach import SkuDemand
from engine.network import Network
from engine.numerics import normal, portions

_WORTH_TELLING = 0.02


def days_to_use(network: Network, rows: np.ndarray) -> np.ndarray:
    """The days on which fresh stock can be used, its first included; infinite if it keeps. It ages on the way."""
    skus = network.skus
    on_the_way = np.where(skus["source"][rows] == "transfer", skus["lead_time_days"][rows], 0)
    return np.where(skus["life"][rows] == MISSING, np.inf, (skus["life"][rows] - on_the_way + 1).clip(0))


def largest_lots(network: Network, rows: np.ndarray, yearly: np.ndarray) -> np.ndarray:
    """Half of what is used within the life. The other half is left for the safety stock, which is sold before it."""
    days = days_to_use(network, rows)
    return np.where(np.isinf(days), np.inf, yearly * np.minimum(days / 2, DAYS_A_YEAR) / DAYS_A_YEAR)


def expected_waste(network: Network, demand: SkuDemand, policies: Columns) -> tuple[np.ndarray, list[str]]:
    """The rough share of each SKU's supply that expires under its controls, NaN if it keeps; and what to say of it.

    After an arrival the shelf holds the safety stock and one order. What demand does not take within the life is lost.
    """
    rows, waste = network.rows_of(policies["sku_id"]), np.full(len(policies["sku_id"]), np.nan)
    place, days, skus = find(rows, demand.rows), days_to_use(network, rows), network.skus
    if not len(among := np.flatnonzero(np.isfinite(days) & (place >= 0))):
        return waste, []
    rows, place, months = rows[among], place[among], days[among] / DAYS_A_MONTH
    monthly, safety = demand.forecast[place, :2].mean(axis=1), as_floats(policies["safety_stock"][among])
    used, spread = monthly * months, demand.sigma[place] * np.sqrt(months + skus["lead_time_days"][rows] / DAYS_A_MONTH)
    least = monthly * skus["review_days"][rows].clip(1) / DAYS_A_MONTH
    lot = np.maximum(coalesce(as_floats(policies["order_quantity"][among]), 0), least)

    def share_lost(stock: np.ndarray) -> np.ndarray:
        lost = np.minimum(normal.shortage(used, spread.clip(1e-9), stock) + stock - used, stock).clip(0)
        return portions.ratio(lost, lost + used)

    waste[among] = np.where(monthly > 0, share_lost(safety + lot).round(3), np.nan)
    is_high = waste[among] >= _WORTH_TELLING
    by_target = is_high & (share_lost(safety + least) - share_lost(least) >= _WORTH_TELLING)
    warnings = []
    for which, cause, mend in (
        (by_target, "The fill target or safety stock cannot be kept", "Lower it, or accept the waste"),
        (is_high & ~by_target, "Orders of the usual size cannot be used up", "Order less at a time, and more often"),
    ):
        if which.any():
            worst = np.flatnonzero(which)[np.argsort(-waste[among][which], kind="stable")]
            named = some_of([f"{network.name(rows[each])} ({waste[among[each]]:.0%})" for each in worst])
            warnings.append(f"{cause} without waste. Roughly this share will expire: {named}. {mend}.")
    return waste, warnings
