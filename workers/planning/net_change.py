"""Net change: plans the marked SKUs, then goes down level by level for as long as planned orders come out changed."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from domain.columns import Columns, Table, stack, take
from domain.company import Plan
from engine.mrp import plan_network
from engine.mrp.planning import planned_together
from engine.network import Network
from persistence.database import Connection, take_turn
from persistence.planned.finite import plan_is_finite
from persistence.planned.plans import load_planned_orders
from persistence.work.changes import clear_marks, marked_skus, plan_state
from workers.loading.network import load_network
from workers.loading.plan_inputs import GIVEN, load_plan_inputs
from workers.planning.after_plan import follow_plan
from workers.planning.finite import plan_finite, store_schedule
from workers.planning.publishing import Publication, prepare_publication
from workers.running.runs import Run

if TYPE_CHECKING:
    from engine.finite import FinitePlan


@dataclass(frozen=True)
class NetChange:
    run: Run
    version: int
    """It takes in every mark up to this one."""
    levels: list[Publication]
    finite: "FinitePlan | None" = None

    def store(self, connection: Connection) -> None:
        """Needs a write transaction `of_plan`, and makes it exclusive once the bulk is written."""
        with self.run.step("store"):
            for level in self.levels:
                level.store(connection)
            take_turn(connection)
            for level in self.levels:
                level.announce(connection)
            clear_marks(connection, self.version)
            if self.finite:
                store_schedule(connection, self.finite)
                follow_plan(connection, load_network(connection), self.run.today, None)
            elif self.levels:
                sku_ids = np.sort(np.concatenate([level.plan.skus["sku_id"] for level in self.levels]))
                follow_plan(connection, load_network(connection), self.run.today, sku_ids)
        self.run.record(connection)


def plan_net_change(connection: Connection, run: Run) -> NetChange:
    with run.step("load"):
        version, network = plan_state(connection).version, load_network(connection)
        waiting = network.with_partners(np.setdiff1d(network.rows_of(marked_skus(connection)), [-1]))
    if plan_is_finite(connection):
        with run.step("plan"):
            finite = plan_finite(connection, load_plan_inputs(connection, network, run.today))
            change = NetChange(run, version, [prepare_publication(connection, finite.plan, None)], finite)
    else:
        change = NetChange(run, version, _plan_downward(connection, network, run, waiting))
    run.counts["skus"] = sum(len(level.plan.skus["sku_id"]) for level in change.levels)
    run.counts["skus_changed"] = sum(len(level.changes.headers) for level in change.levels)
    return change


def _plan_downward(connection: Connection, network: Network, run: Run, waiting: np.ndarray) -> list[Publication]:
    orders, levels = _KnownOrders(connection, network), []
    while len(waiting):
        is_next = network.levels[waiting] == network.levels[waiting].min()
        rows, sku_ids = waiting[is_next], network.skus["id"][waiting[is_next]]
        with run.step("load"):
            planned = planned_together(network, rows)
            inputs = load_plan_inputs(connection, network, run.today, planned)
            given = orders.of(np.setdiff1d(network.parents_of(planned), planned))
        with run.step("plan"):
            plan = _part(plan_network(inputs, rows, given), sku_ids)
            levels.append(prepare_publication(connection, plan, sku_ids))
        orders.add(rows, plan.orders)
        # What is handed on unstored, or sent to a subcontractor by an open order, may have changed all the same.
        changed = rows[
            np.isin(sku_ids, levels[-1].changes.orders) | (network.hands_on_unstored | network.subcontracts)[rows]
        ]
        waiting = np.union1d(waiting[~is_next], network.with_mates(network.children_of(changed)))
    return levels


class _KnownOrders:
    """The planned orders of SKUs higher up: the new ones where there are any, else the stored ones, read once."""

    def __init__(self, connection: Connection, network: Network) -> None:
        self._connection, self._network = connection, network
        self._known = np.zeros(len(network), bool)
        self._parts: list[Columns] = []

    def add(self, rows: np.ndarray, orders: Columns) -> None:
        self._known[rows] = True
        self._parts.append({name: orders[name] for name in GIVEN})

    def of(self, rows: np.ndarray) -> Columns | None:
        if not len(rows):
            return None
        ids = self._network.skus["id"]
        if len(unread := rows[~self._known[rows]]):
            self.add(unread, load_planned_orders(self._connection, ids[unread], *GIVEN))
        orders = stack([take(part, np.isin(part["sku_id"], ids[rows])) for part in self._parts])
        return take(orders, np.argsort(orders["sku_id"], kind="stable"))


def _part(plan: Plan, sku_ids: np.ndarray) -> Plan:
    def own(rows: Table) -> Table:
        return take(rows, np.isin(rows["sku_id"], sku_ids))

    return Plan(own(plan.skus), own(plan.orders), own(plan.exceptions))
