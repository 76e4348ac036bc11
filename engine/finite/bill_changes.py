"""The days on which what an order takes changes. Its parts are planned for one side of such a day only."""

import numpy as np

from domain.columns import coalesce
from engine.network.bills import ALWAYS_TO
from engine.supply.lead_times import LeadTimes

_DAY_BITS = 16


class BillChanges:
    def __init__(self, times: LeadTimes) -> None:
        links = times.network.links
        ends = coalesce(times.network.skus["ends"], ALWAYS_TO)[links["child"]]  # its successor then takes its place
        day = times.days(np.concatenate([links["valid_from"], links["valid_to"] + 1, ends]))
        within = (day > 0) & (day <= times.horizon)
        added = self._keys = np.unique(np.tile(links["parent"], 3)[within] << _DAY_BITS | day[within])
        through = np.flatnonzero(times.is_phantom[links["child"]])
        # A change in a phantom's bill is a change in the bill of whatever uses it.
        while len(added) and len(through):
            key, link = np.nonzero((added >> _DAY_BITS)[:, None] == links["child"][through])
            above = links["parent"][through[link]] << _DAY_BITS | added[key] & (1 << _DAY_BITS) - 1
            added = np.setdiff1d(above, self._keys)
            self._keys = np.union1d(self._keys, added)

    def latest(self, rows: np.ndarray, days: np.ndarray) -> np.ndarray:
        """The last change of each SKU's bill on or before each day; 0 if there is none."""
        keys = np.append(-1, self._keys)
        found = keys[np.searchsorted(keys, rows << _DAY_BITS | days.clip(max=(1 << _DAY_BITS) - 1), "right") - 1]
        return np.where(found >> _DAY_BITS == rows, found & (1 << _DAY_BITS) - 1, 0)
