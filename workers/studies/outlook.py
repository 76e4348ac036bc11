"""The stored plan in coarse periods and plain numbers."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from domain.calendar import month_names
from domain.columns import Columns, take
from domain.errors import PlenishError
from domain.quantity import SCALE
from domain.suggestions import did_you_mean
from domain.wording import some_of
from engine.capacity.routings import Routings
from engine.forecasting import forecast_months
from engine.mrp.planning import order_costs
from engine.mrp.time_phased import batches
from persistence.database import Connection
from persistence.work.changes import plan_state
from workers.loading.plan import load_plan
from workers.loading.workload import Workload, load_routings, load_workload


@dataclass(frozen=True)
class Needs:
    """By SKU, and the last four also by period."""

    on_hand: np.ndarray
    safety_stock: np.ndarray
    sales: np.ndarray
    forecast: np.ndarray
    """What orders have not yet consumed."""
    dependent: np.ndarray
    scheduled: np.ndarray


class Outlook:
    """Periods are given by their `edges`: the day, counted from today, on which each begins and the last has ended."""

    def __init__(self, connection: Connection) -> None:
        self.connection, self.plan = connection, load_plan(connection)
        self.times, self.network, self.today = self.plan.times, self.plan.network, self.plan.times.today
        self.notes: list[str] = []
        if plan_state(connection).is_stale(self.today):
            self.notes.append(
                "The data has changed since the plan was made. Run `plenish plan` to bring it up to date."
            )

        starts = forecast_months(self.today, self.network.settings)
        starts = starts[self.times.days(starts) <= self.times.horizon + 1]
        self._month_edges = self.times.days(starts).clip(0)
        self.months = month_names(starts).astype("datetime64[D]")
        """The calendar or fiscal months, from the current one on, that end within the horizon."""

    def month_edges(self, months: int) -> np.ndarray:
        if not 1 <= months <= len(self.months):
            raise PlenishError(
                f"months must be at least 1, and the plan covers {len(self.months)} to their end."
                " For more, raise the setting horizon_days."
            )
        return self._month_edges[: months + 1]

    def workdays(self, calendar: int, edges: np.ndarray) -> np.ndarray:
        return np.diff(self.times.rank_of(calendar, edges))

    @cached_property
    def routings(self) -> Routings:
        return load_routings(self.connection, self.times)

    def resource_named(self, resource: str) -> int:
        known = self.routings.resources["resource"].tolist()
        if resource not in known:
            raise PlenishError(f"There is no resource '{resource}'.{did_you_mean(resource, known)}")
        return known.index(resource)

    @cached_property
    def planned_orders(self) -> Columns:
        """row, quantity, cost, days_late, and the days of release and arrival."""
        orders = self.plan.orders(np.arange(len(self.network)))
        costs = order_costs(self.network, orders["option"], orders["quantity"])
        return orders | {"cost": costs, "days_late": (orders["arrival"] - orders["due"]).clip(0)}

    @cached_property
    def workload(self) -> Workload:
        return load_workload(self.connection, self.routings, self.plan.orders(self.routings.rows))

    def needs(self, rows: np.ndarray, edges: np.ndarray, *, open_transfers: bool = False) -> Needs:
        """What the SKUs are asked for from outside and by production. Planned transfers between them do not count."""
        levels_now, flows = np.zeros((2, len(rows))), np.zeros((4, len(rows), len(edges) - 1))
        for batch in batches(len(rows), self.times.horizon):
            inputs = self.plan.source.inputs(rows[batch])
            supply = inputs.facts.supply_orders
            supply = take(supply, (supply["kind"] != "transfer") | open_transfers)
            inputs = replace(inputs, facts=replace(inputs.facts, supply_orders=supply))
            record = self.plan.records(rows[batch], inputs=inputs, parents=self.times.is_made)
            levels_now[:, batch] = record.on_hand, record.safety_stock
            for flow, days in zip(
                flows, (record.sales, record.forecast, record.dependent, record.scheduled), strict=True
            ):
                flow[batch] = np.diff(np.pad(days.cumsum(axis=1), ((0, 0), (1, 0)))[:, edges])
        return Needs(*levels_now / SCALE, *flows / SCALE)

    def note(self, text: str, names: Sequence[str] | np.ndarray) -> None:
        """Tells the user something about the things named, if there are any."""
        if len(names):
            self.notes.append(f"{text}: {some_of(names)}.")


def repeated(text: str, count: int) -> np.ndarray:
    return np.full(count, text, object)
