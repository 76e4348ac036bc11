"""One SKU as a planner looks at it."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

import numpy as np

from domain.calendar import month_names
from domain.columns import MISSING, Columns, as_floats, take
from domain.errors import PlenishError
from engine.forecasting.months import history_span, monthly_history
from engine.network import Network
from engine.network.reach import with_ancestors, with_descendants
from persistence.database import Connection
from persistence.facts.company import load_history
from persistence.work.changes import plan_state
from workers.actions.releasing.candidates import Stage
from workers.loading.naming import rows_of_item
from workers.loading.network import load_network
from workers.loading.plan import load_plan
from workers.reports.explaining.arithmetic import OrderArithmetic
from workers.reports.explaining.sourcing import SourceReasons
from workers.reports.workbench.lines import releasable_lines
from workers.reports.workbench.sources import sources_of_sku

_MONTHS_OF_HISTORY = 36


@dataclass(frozen=True)
class SkuView:
    connection: Connection
    network: Network
    row: int
    rows: np.ndarray
    """The item's SKUs, by location."""
    planned_on: date | None

    @classmethod
    def of(cls, connection: Connection, item: str, location: str | None) -> "SkuView":
        """With no location, the first that does not get the item from another."""
        network = load_network(connection)
        rows = rows_of_item(network, item, None)
        chosen = rows if location is None else rows_of_item(network, item, location)
        row = chosen[np.argmax(network.skus["source"][chosen] != "transfer")]
        return cls(connection, network, int(row), rows, plan_state(connection).today)

    @property
    def item(self) -> str:
        return self.network.skus["item"][self.row]

    @property
    def location(self) -> str:
        return self.network.skus["location"][self.row]

    @property
    def id(self) -> int:
        return int(self.network.skus["id"][self.row])

    @property
    def ids(self) -> np.ndarray:
        return np.array([self.id])

    @property
    def today(self) -> date:
        if self.planned_on is None:
            raise PlenishError("There is no plan yet.")
        return self.planned_on

    @cached_property
    def reach(self) -> int:
        """The SKUs that must be read to trace its orders to the customers."""
        return len(with_descendants(self.network, with_ancestors(self.network, np.array([self.row]))))

    def history(self) -> Columns:
        """month and quantity of the closed months, from its first entry on."""
        entries = load_history(self.connection, self.ids)
        entries = take(entries, entries["date"] < np.datetime64(self.today))
        days = entries["date"]
        extents = {"first": days[:1], "previous": days[-2:][:1], "last": days[-1:], "skus": np.ones(1)}
        span = history_span(extents, self.today, self.network.settings.months, _MONTHS_OF_HISTORY)
        demand = monthly_history(entries, self.today, span)
        micros = demand.micros[0] if len(demand.sku_id) else np.full(len(demand.starts) - 1, MISSING)
        return take({"month": month_names(demand.starts), "quantity": as_floats(micros)}, micros != MISSING)

    def lines(self, stage: Stage) -> Columns:
        return releasable_lines(self.connection, self.network, self.today, self.ids, stage)

    def reasons(self, places: list[int]) -> list[str]:
        """The arithmetic of the planned orders that stand at these places in `lines`."""
        if plan_state(self.connection).is_stale(self.today):  # the stored lines may no longer be the plan's
            return ["The data has changed since this was planned."] * len(places)
        plan = load_plan(self.connection)
        arithmetic = OrderArithmetic(self.connection, plan, np.array([self.row]))
        sourcing, orders = (
            SourceReasons(plan, arithmetic.orders),
            np.argsort(arithmetic.orders["release"], kind="stable"),
        )

        def told(order: int) -> str:
            source = sourcing.of_order(order).get("source_reason")
            parts = {"Source": source, "Quantity": arithmetic.of_quantity(order), "Dates": arithmetic.of_dates(order)}
            return "\n".join(f"{label}: {text}." for label, text in parts.items() if text)

        return [told(order) for order in orders[plan.times.is_order(arithmetic.orders["option"][orders])][places]]

    def sources(self) -> list[dict[str, Any]]:
        return sources_of_sku(self.connection, self.row, self.today)
