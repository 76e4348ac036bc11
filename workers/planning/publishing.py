"""A new plan for some SKUs, made ready in a snapshot so that storing it is only writing."""

from dataclasses import dataclass

import numpy as np

from domain.columns import Columns, row_count, take
from domain.company import Plan
from engine.mrp.totals import order_totals, source_totals
from engine.mrp.troubles import trouble_totals
from persistence.database import Connection
from persistence.facts.inputs import sku_names
from persistence.planned.plans import EXCEPTION_KEY, PlanChanges, compare_plan, load_exceptions, store_plan
from persistence.work.changes import plan_state
from persistence.work.outbox import exception_changes, publish_columns
from workers.loading.network import load_network

_TOLD = ("code", "order", "line", "date", "quantity")


@dataclass(frozen=True)
class Publication:
    plan: Plan
    changes: PlanChanges
    messages: dict[str, Columns]
    """The exceptions raised and cleared, by outbox topic."""

    def store(self, connection: Connection) -> None:
        store_plan(connection, self.plan, self.changes)

    def announce(self, connection: Connection) -> None:
        """Call it last, because the outbox makes the transaction exclusive."""
        for topic, messages in self.messages.items():
            publish_columns(connection, topic, messages)


def prepare_publication(
    connection: Connection, plan: Plan, sku_ids: np.ndarray | None, *, rewrite: bool = False
) -> Publication:
    sources = source_totals(load_network(connection), plan.skus["sku_id"], plan.orders)
    changes, messages = compare_plan(connection, plan, sources, sku_ids, rewrite=rewrite), {}
    if len(changes.headers):
        planned = plan.skus["sku_id"]
        changes.header_rows.update(order_totals(planned, plan.orders) | trouble_totals(planned, plan.exceptions))
    if len(changes.codes) and plan_state(connection).today:  # the first plan is announced as a whole
        before = load_exceptions(connection, changes.codes)
        after = take(plan.exceptions, np.isin(plan.exceptions["sku_id"], changes.codes))
        for topic, rows in exception_changes(before, after, EXCEPTION_KEY).items():
            if row_count(rows):
                messages[topic] = sku_names(connection, rows["sku_id"]) | {name: rows[name] for name in _TOLD}
    return Publication(plan, changes, messages)
