"""The ways down from each SKU to what it is made of or moved from."""

import numpy as np

from domain.columns import Columns, group_starts, members, take, valid_on
from engine.network.reach import reached
from engine.supply.lead_times import LeadTimes


class SupplyPaths:
    """Build it once for many promises."""

    def __init__(self, times: LeadTimes) -> None:
        self.times, links = times, times.network.links
        links = take(links, np.argsort(links["parent"], kind="stable"))
        self._links = links | {name: times.days(links[name]) for name in ("valid_from", "valid_to")}
        self._starts = group_starts(links["parent"], len(times.network))
        self._item_rows = {item: row for row, item in enumerate(times.network.master.items["item"].tolist())}
        skus = times.network.skus
        keeps_stock = (skus["safety_stock"] > 0) | (skus["policy"] == "order_point") | skus["has_history"]
        self.is_stocked_for = np.zeros(len(keeps_stock), bool)
        """By SKU: it, or a SKU above it, may be planned for a statistical forecast or a safety stock."""
        self.is_stocked_for[reached(len(keeps_stock), np.flatnonzero(keeps_stock), self._children_of)] = True

    def rows_of_item(self, item: str) -> np.ndarray:
        """No SKUs if the item is not known."""
        return np.flatnonzero(self.times.network.skus["item_row"] == self._item_rows.get(item, -1))

    def below(self, rows: np.ndarray, days: np.ndarray) -> Columns:
        """The links of orders released on these days, each with its order's `place` among them."""
        place, link = members(self._starts, rows)
        links = {"place": place, **take(self._links, link)}
        return take(links, valid_on(links, days[place]))

    def with_descendants(self, row: int) -> np.ndarray:
        return reached(len(self.times.network), np.array([row]), self._children_of)

    def in_doubt(self, row: int, day: int) -> np.ndarray:
        """The SKU, and those below it that could not be had from scratch in time to deliver on this day."""
        rows, days, found = np.array([row]), np.array([day]), [np.array([row])]
        while len(rows):
            release = self.times.latest_release(rows, days)
            links = self.below(rows[release >= 0], release[release >= 0])
            rows, days = links["child"], release[release >= 0][links["place"]]
            tight = np.flatnonzero(days < self.times.from_scratch[rows])
            tight = tight[np.argsort(days[tight])]
            first = tight[np.unique(rows[tight], return_index=True)[1]]
            rows, days = rows[first], days[first]
            found.append(rows)
        return np.unique(np.concatenate(found))

    def _children_of(self, rows: np.ndarray) -> np.ndarray:
        """As the network's, without a pass over all links."""
        return np.unique(self._links["child"][members(self._starts, rows)[1]])
