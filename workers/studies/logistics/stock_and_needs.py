"""The stock and the planned needs of a few SKUs, by name."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from domain.quantity import SCALE
from workers.studies.outlook import Outlook


@dataclass(frozen=True)
class StockAndNeeds:
    """An item that is not kept at the location has the defaults."""

    row: int | None = None
    on_hand: float = 0
    on_order: float = 0
    needs: np.ndarray = field(default_factory=lambda: np.zeros(1))
    """Gross requirements, by day from today to the horizon."""

    def needs_over(self, days: int) -> float:
        """Beyond the horizon, at the mean rate within it."""
        return float(self.needs[:days].sum()) * max(days / len(self.needs), 1)


def load_stock_and_needs(outlook: Outlook, names: Iterable[tuple[str, str]]) -> dict[tuple[str, str], StockAndNeeds]:
    """By item and location."""
    found, skus = dict.fromkeys(names, StockAndNeeds()), outlook.network.skus
    named = zip(skus["item"].tolist(), skus["location"].tolist(), strict=True)
    rows = {name: row for row, name in enumerate(named) if name in found}
    if rows:
        records = outlook.plan.records(np.array(list(rows.values())))
        needs = records.required / SCALE
        on_hand, on_order = (records.on_hand / SCALE).tolist(), (records.scheduled.sum(axis=1) / SCALE).tolist()
        found |= {
            name: StockAndNeeds(row, on_hand[n], on_order[n], needs[n]) for n, (name, row) in enumerate(rows.items())
        }
    return found
