"""What the stored plan has not yet given away: pieces by SKU, and hours by resource."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property, partial

import numpy as np

from domain.columns import Columns
from engine.capacity.routings import Routings
from engine.master_schedule.availability import cumulative_atp
from engine.network.reach import with_ancestors
from engine.pegging import Flows, gather_flows
from engine.pegging.flows import all_booked
from engine.promising import SupplyPaths
from engine.promising.available import View, free_by_day
from persistence.database import Connection
from persistence.facts.production import has_routings, resources_of
from persistence.facts.stock_and_sales import any_has_forecast
from persistence.planned.shortages import any_runs_short
from workers.loading.pegging import StoredPlan, load_commitments, load_orders, load_pegging, load_stored_plan
from workers.loading.workload import load_routings, load_workload


@dataclass(frozen=True)
class _Supply:
    rows: np.ndarray
    free_in: Callable[[View], np.ndarray]

    def free(self, row: int, view: View) -> np.ndarray:
        return self.free_in(view)[np.searchsorted(self.rows, row)]


class StoredReserves:
    """For one promise of the SKU `row`. The SKUs `others` are read along with the first that are asked for."""

    def __init__(self, connection: Connection, paths: SupplyPaths, row: int, others: np.ndarray) -> None:
        self._connection, self._paths, self._times, self._others = connection, paths, paths.times, others
        self._loaded: dict[int, _Supply] = {}
        self._checked: set[int] = set()
        self.has_unbooked_orders = False
        self.routings: Routings | None = None
        if has_routings(connection):
            items = self._times.network.skus["item"][paths.with_descendants(row)]
            if len(resources := resources_of(connection, items)):
                self.routings = load_routings(connection, self._times, resources)

    def fetch(self, rows: np.ndarray) -> None:
        rows = np.setdiff1d(np.append(rows, self._others), np.array(list(self._loaded), np.int64))
        if not len(rows):
            return
        connection, times = self._connection, self._times
        if self._may_plan_ahead_of_orders(rows):
            self.has_unbooked_orders, stored = True, load_stored_plan(connection, times, rows)
        else:
            stored = StoredPlan(
                load_commitments(connection, times, rows), all_booked(load_orders(connection, times, rows))
            )
        flows = gather_flows(stored.booked, rows, stored.orders, last_release=times.last_day)
        self._keep(rows, stored.orders, flows, flows.supplies["day"])

    def free(self, row: int, view: View) -> np.ndarray:
        if row not in self._loaded:
            self.fetch(np.array([row]))
        if row not in self._checked and self._loaded[row].free(row, view)[-1] > 0:
            self._allow_for_late_parts(row)
        return self._loaded[row].free(row, view)

    def spare_hours(self, resource: int) -> np.ndarray:
        return self._spare_hours[resource]

    def _may_plan_ahead_of_orders(self, rows: np.ndarray) -> bool:
        """If not, every planned order is for booked demand, and the many SKUs further up need not be read."""
        if self._paths.is_stocked_for[rows].any():
            return True
        network = self._times.network
        return any_has_forecast(self._connection, None) and any_has_forecast(
            self._connection, network.skus["id"][with_ancestors(network, rows)]
        )

    def _allow_for_late_parts(self, row: int) -> None:
        """Only a part that runs short can make an order later than planned, so most promises need no pegging."""
        rows = self._paths.with_descendants(row)
        if len(rows) > 1 and any_runs_short(self._connection, self._times.network.skus["id"][rows[rows != row]]):
            pegging = load_pegging(self._connection, self._times, np.array([row]))
            self._keep(rows, pegging.orders, pegging.flows, pegging.expected)
        self._checked.update(rows.tolist())

    def _keep(self, rows: np.ndarray, orders: Columns, flows: Flows, arrivals: np.ndarray) -> None:
        supply = _Supply(rows, cache(partial(free_by_day, self._times, rows, orders, flows, arrivals)))
        self._loaded |= dict.fromkeys(rows.tolist(), supply)

    @cached_property
    def _spare_hours(self) -> np.ndarray:
        assert self.routings
        times, workload = self._times, load_workload(self._connection, self.routings)
        load = np.zeros((len(self.routings.daily_hours), times.last_day + 2), np.int64)
        resource = workload.operations["resource"][workload.work["operation"]]
        rank = times.rank_of(self.routings.calendar[resource], workload.work["day"])
        np.add.at(load, (resource, rank), workload.work["hours"])
        return np.diff(cumulative_atp(self.routings.daily_hours[:, None], load).clip(0), prepend=0)
