"""A supply chain whose stages promise service times."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

Costs = Callable[[np.ndarray], np.ndarray]
"""From a table of net times, with one row for each stage, to the cost of the stock that covers them."""


@dataclass(frozen=True)
class Chain:
    """Times are whole periods. Arcs lead from `suppliers` to `receivers`."""

    times: np.ndarray
    longest_service: np.ndarray
    suppliers: np.ndarray
    receivers: np.ndarray
    levels: np.ndarray
    """Every supplier has a lower level than those that it supplies."""

    @cached_property
    def arcs_by_level(self) -> list[np.ndarray]:
        """By the level of the receiver, so that all arcs into a stage come before any out of it."""
        order = np.argsort(self.levels[self.receivers], kind="stable")
        return np.split(order, np.flatnonzero(np.diff(self.levels[self.receivers][order])) + 1)

    def inbound(self, service: np.ndarray) -> np.ndarray:
        """How long each stage waits for its slowest supplier."""
        waits = np.zeros_like(service)
        np.maximum.at(waits, self.receivers, service[self.suppliers])
        return waits

    def net_times(self, service: np.ndarray) -> np.ndarray:
        """The time that each stage's stock must cover."""
        return (self.inbound(service) + self.times - service).clip(0)

    def kept(self, service: np.ndarray) -> np.ndarray:
        """The service times, cut to what customers allow and to what each stage takes without any stock."""
        service, waits = np.minimum(service, self.longest_service), np.zeros_like(service)
        for arcs in self.arcs_by_level:
            offered = np.minimum(service, waits + self.times)
            np.maximum.at(waits, self.receivers[arcs], offered[self.suppliers[arcs]])
        return np.minimum(service, waits + self.times)

    @cached_property
    def without_placement(self) -> np.ndarray:
        """The service times when each stage holds stock for its own time, less what its customers will wait."""
        service = np.minimum(self.times, self.longest_service)
        service[self.suppliers] = 0
        return service

    @cached_property
    def slowest(self) -> np.ndarray:
        """The service times when stock is held only where customers ask for it."""
        return self.kept(self.longest_service)
