"""Nets and schedules in turn, until the dates that the schedule gives are ones that the netting still holds for."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from domain.columns import Columns, coalesce, take
from engine.capacity.routings import Routings
from engine.finite.bill_changes import BillChanges
from engine.finite.graph import OrderGraph, Revision, build_graph
from engine.finite.scheduling import Schedule, schedule
from engine.finite.second_sources import other_sources
from engine.mrp import PlanInputs
from engine.network.options import TRANSFER
from engine.network.ties import OUTPUT
from engine.pegging.flows import Commitments
from engine.supply.dates import END_OF_TIME

_MOST_ROUNDS = 30
"""For expiring parts and late outputs. What is left after them shows as a wait in the pegging."""


@dataclass(frozen=True)
class Settling:
    inputs: PlanInputs
    booked: Commitments
    routings: Routings
    free: np.ndarray
    forecast: Columns | None

    def graph(self, switched: Mapping[int, int], *, split: bool) -> OrderGraph:
        return build_graph(self.inputs, self.booked, self.forecast, {}, switched, split=split)

    def settle(self, switched: Mapping[int, int], *, by_class: bool, turns: Columns | None = None) -> Schedule:
        """An order may slip past a change of its bill, the end of its source or the expiry of a part. Or its outputs
        may come later than they were counted on. All below it is then netted again for its new dates.
        """
        times, revised, rounds = self.booked.times, dict[int, dict[int, Revision]](), 0
        changes = BillChanges(times)
        while True:
            graph = build_graph(self.inputs, self.booked, self.forecast, revised, switched, split=by_class)
            orders, rounds = graph.orders, rounds + 1
            planned_for = changes.latest(orders["row"], orders["release"])
            found = schedule(graph, self.routings, self.free, planned_for, by_class=by_class, turns=turns)
            release, arrival = (found.jobs[name].astype(np.int64) for name in ("release", "arrival"))
            bill_day = changes.latest(orders["row"], release)
            has_ended = release > times.validity(orders["option"])[1]
            is_redated = self._is_stale(graph, release, arrival) & (rounds <= _MOST_ROUNDS)
            made = (arrival <= times.last_day) & times.is_order(orders["option"])
            slipped = np.flatnonzero(made & ((bill_day > planned_for) | has_ended | is_redated))
            if not len(slipped):
                return found

            # Everything below the highest such order is netted anew, so what was noted there is void.
            levels = times.network.levels[orders["row"][slipped]]
            top, slipped = int(levels.min()), slipped[levels == levels.min()]
            revised = {level: known for level, known in revised.items() if level <= top}
            option = self._next_sources(orders, slipped[has_ended[slipped]], release)
            start = np.where(is_redated | has_ended, release, np.maximum(bill_day, orders["release"]))
            end = np.where(is_redated, arrival, orders["arrival"])
            revisions = map(Revision, *(cells[slipped].tolist() for cells in (start, end, option)))
            revised[top] = revised.get(top, {}) | dict(zip(slipped.tolist(), revisions, strict=True))

    def _is_stale(self, graph: OrderGraph, release: np.ndarray, arrival: np.ndarray) -> np.ndarray:
        """By order: a part has expired before it starts, or an output that does not drive it comes late."""
        network, orders, ties = self.booked.times.network, graph.orders, self.booked.times.network.ties
        fresh = np.where(network.options["kind"][orders["option"]] == TRANSFER, release, arrival)
        last, spoils = fresh + coalesce(network.skus["life"], END_OF_TIME)[orders["row"]], graph.spoils.copy()
        if (last < END_OF_TIME).any():
            np.minimum.at(spoils, graph.parts["parent"], last[graph.parts["child"]])
        gives = np.isin(orders["row"], ties["partner"][(ties["kind"] == OUTPUT) & ~ties["drives"]])
        is_late = gives & self.booked.times.makes(orders["option"]) & (arrival > orders["arrival"])
        return is_late | ((release > spoils) & (release > orders["release"]))

    def _next_sources(self, orders: Columns, ended: np.ndarray, release: np.ndarray) -> np.ndarray:
        """By order: its option, or for one whose source has ended the best that lasts longer; -1 if there is none."""
        times, option = self.booked.times, orders["option"].copy()
        others = other_sources(times, orders, ended, 0 * release)
        others = take(others, times.validity(others["option"])[1] >= release[others["order"]])
        option[ended] = -1
        option[others["order"][::-1]] = others["option"][::-1]
        return option
