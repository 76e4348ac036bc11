"""How far apart locations are, and how long goods take between them."""

import math

import numpy as np

from domain.columns import MISSING, coalesce, positions
from engine.network import Network
from engine.network.options import TRANSFER, Option, options_of
from engine.numerics.geography import great_circle_km
from engine.records import Records


class Routes:
    """Locations are named by their rows. A lane stands for the way back too, unless that has a lane of its own."""

    def __init__(self, network: Network) -> None:
        self._network, lanes, locations = network, network.master.lanes, network.master.locations
        ends = (positions(lanes[name], locations["location"]).tolist() for name in ("from_location", "location"))
        ways = list(zip(*ends, strict=True))
        self._distances = {way: d for way, d in zip(ways, lanes["distance"].tolist(), strict=True) if not math.isnan(d)}
        self._days = {way: d for way, d in zip(ways, lanes["lead_time_days"].tolist(), strict=True) if d != MISSING}
        for known in (self._distances, self._days):
            known.update({(end, start): value for (start, end), value in known.items()} | known)
        self._points = np.array([locations["latitude"], locations["longitude"]]).T.tolist()

    def distance(self, start: int, end: int) -> float:
        """The lane's distance, else kilometres along the great circle; NaN if neither is known."""
        if (start, end) not in self._distances:
            self._distances[start, end] = round(great_circle_km(*self._points[start], *self._points[end]), 3)
        return self._distances[start, end]

    def distances(self, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
        return np.array(list(map(self.distance, starts.tolist(), ends.tolist())), float)

    def nearest_first(self, starts: np.ndarray | int, ends: np.ndarray | int) -> list[int]:
        """The places of these ways from the shortest to the longest, those of unknown length last."""
        return np.argsort(self.distances(*np.broadcast_arrays(starts, ends)), kind="stable").tolist()

    def transfers(self, origins: np.ndarray, rows: np.ndarray) -> Records[Option]:
        """From each origin to each SKU, in its own lead time from its usual source, else in the lane's.

        With no lane, a SKU that is supplied by transfer is taken to wait as long as usual, and any other not at all.
        """
        skus, options = self._network.skus, options_of(self._network, rows, TRANSFER, origins)
        ways = zip(origins.tolist(), skus["location_row"][rows].tolist(), strict=True)
        by_lane = np.array([self._days.get(way, MISSING) for way in ways], np.int64)
        usual = np.where(skus["source"][rows] == "transfer", skus["lead_time_days"][rows], 0)
        options["lead_time"] = np.where(skus["from_location_row"][rows] == origins, usual, coalesce(by_lane, usual))
        return options
