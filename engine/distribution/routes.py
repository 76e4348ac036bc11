"""How far apart locations are."""

import math

import numpy as np

from domain.columns import positions
from engine.network import Network
from engine.numerics.geography import great_circle_km


class Routes:
    """Locations are named by their rows. A lane stands for the way back too, unless that has a lane of its own."""

    def __init__(self, network: Network) -> None:
        lanes, locations = network.master.lanes, network.master.locations
        ends = (positions(lanes[name], locations["location"]).tolist() for name in ("from_location", "location"))
        ways = list(zip(*ends, strict=True))
        self._distances = {way: d for way, d in zip(ways, lanes["distance"].tolist(), strict=True) if not math.isnan(d)}
        self._distances |= {(end, start): km for (start, end), km in self._distances.items()} | self._distances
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
