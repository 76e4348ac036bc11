"""The plan as every reader sees it. A process keeps it in memory, and forgets only what a change may have touched."""

from dataclasses import dataclass

import numpy as np

from domain.columns import Columns, find, pick, take
from engine.mrp import PlanInputs
from engine.network import Network
from engine.pegging import Commitments
from engine.supply.lead_times import LeadTimes
from engine.view import PlanMemory, PlanView
from persistence.database import Connection
from persistence.facts.lots import load_carried_lots, load_lots
from persistence.facts.stock_and_sales import load_sales_lines, load_stock
from persistence.planned.finite import plan_is_finite
from persistence.planned.plans import load_planned_orders
from persistence.work.stamps import WHOLE_COMPANY, load_stamps
from workers.loading.network import load_network
from workers.loading.plan_inputs import load_counted_supply, load_plan_inputs, may_draw_on, plan_date

_KEPT: dict[object, tuple[Columns, PlanMemory]] = {}
"""The last plan that was read, with the stamps that the database then had."""


def load_plan(connection: Connection) -> PlanView:
    """For the day of the stored plan. It already counts the changes that the stored orders have yet to follow."""
    today, network, stamps = plan_date(connection), load_network(connection), load_stamps(connection)
    key = (str(connection.engine.url), today)
    kept, memory = _KEPT.get(key, (stamps, None))
    changed = np.union1d(_differing(stamps, kept), _differing(kept, stamps))
    if memory is None or memory.times.network is not network or WHOLE_COMPANY in changed:
        memory = PlanMemory(LeadTimes(network, today), is_finite=plan_is_finite(connection))
    elif len(changed):
        memory = memory.changed(np.setdiff1d(network.rows_of(changed), [-1]))
    _KEPT.clear()
    _KEPT[key] = stamps, memory
    return PlanView(memory, Stored(connection, memory.times))


@dataclass(frozen=True)
class Stored:
    """The facts behind a view, as one transaction sees them."""

    connection: Connection
    times: LeadTimes

    def inputs(self, rows: np.ndarray) -> PlanInputs:
        network = self.times.network
        return load_plan_inputs(self.connection, network, self.times.today, None if _are_most(network, rows) else rows)

    def commitments(self, rows: np.ndarray, *, named: bool) -> Commitments:
        connection, sku_ids = self.connection, self._ids(rows)
        opened = load_counted_supply(
            connection, self.times.network, self.times.today, self._ids(may_draw_on(self.times.network, rows))
        )
        opened = take(opened, np.lexsort((opened["line"].astype(str), opened["order"].astype(str))))
        sales = load_sales_lines(connection, sku_ids, named=named)
        lots, carried = load_lots(connection, sku_ids), load_carried_lots(connection, sku_ids)
        return Commitments(self.times, load_stock(connection, sku_ids), sales, opened, lots, carried)

    def finite_orders(self, rows: np.ndarray) -> Columns:
        return load_planned_orders(self.connection, self._ids(rows))

    def _ids(self, rows: np.ndarray) -> np.ndarray | None:
        return None if _are_most(self.times.network, rows) else self.times.network.skus["id"][rows]


def _are_most(network: Network, rows: np.ndarray) -> bool:
    """Reading a whole table is quicker than picking out most of it."""
    return len(rows) > 0.8 * len(network)


def _differing(stamps: Columns, others: Columns) -> np.ndarray:
    return stamps["sku_id"][stamps["stamp"] != pick(others["stamp"], find(stamps["sku_id"], others["sku_id"]))]
