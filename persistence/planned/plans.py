"""Stores and loads the plan. `sku_ids` of None means all SKUs."""

from dataclasses import dataclass
from datetime import date
from typing import Final

import numpy as np
from sqlalchemy import Connection, select

from domain.columns import Columns, find, members, take
from domain.company import Plan
from persistence.models.plan import PlanException, PlannedOrder, SkuPlan, SourcePlan, StockPolicy
from persistence.planned.digests import BLOCK_STARTS, Digests, distinct_runs
from persistence.sql.inserting import insert_columns
from persistence.sql.reading import among, read_columns
from persistence.sql.sku_rows import changed_skus, read_rows, replace_rows, sync_rows

EXCEPTION_KEY: Final = ("sku_id", "code", "order", "line")
_ORDER_KEY = ("sku_id", "number")


@dataclass(frozen=True)
class PlanChanges:
    """The SKUs in which a new plan differs from the stored one."""

    orders: np.ndarray
    exceptions: np.ndarray
    codes: np.ndarray
    """Those that may have gained or lost an exception."""
    headers: np.ndarray
    header_rows: Columns
    """One for each SKU of the plan."""
    patched: np.ndarray
    patch: np.ndarray
    """The SKUs that keep most of their stored orders, and the rows of the plan's orders that they take over."""
    sources: Columns
    """The rows of source_plans."""


def store_policies(connection: Connection, policies: Columns, sku_ids: np.ndarray | None = None) -> np.ndarray:
    return sync_rows(connection, StockPolicy.__table__, sku_ids, policies)


def load_policies(connection: Connection, sku_ids: np.ndarray | None = None, *names: str) -> Columns:
    return read_rows(connection, StockPolicy.__table__, sku_ids, *names)


def load_planned_orders(connection: Connection, sku_ids: np.ndarray | None = None, *names: str) -> Columns:
    return read_rows(connection, PlannedOrder.__table__, sku_ids, *names)


def load_orders_due_before(connection: Connection, sku_ids: np.ndarray, end: date) -> Columns:
    order = PlannedOrder
    query = select(order.sku_id, order.due, order.days_late)
    return read_columns(connection, query.where(among(connection, order.sku_id, sku_ids), order.due < end))


def load_exceptions(connection: Connection, sku_ids: np.ndarray | None = None) -> Columns:
    return read_rows(connection, PlanException.__table__, sku_ids)


def compare_plan(
    connection: Connection, plan: Plan, sources: Columns, sku_ids: np.ndarray | None, *, rewrite: bool
) -> PlanChanges:
    """What storing the plan would change for these SKUs. With `rewrite`, the stored digests are not trusted."""
    planned, nothing = plan.skus["sku_id"], np.zeros(0, np.int64)
    orders, exceptions = Digests(planned, plan.orders), Digests(planned, plan.exceptions)
    keys = distinct_runs({name: plan.exceptions[name] for name in EXCEPTION_KEY})
    digests = {
        "orders_digest": orders.whole,
        "exceptions_digest": exceptions.whole,
        "codes_digest": Digests(planned, keys).whole,
    }
    named = {name: sources[name] for name in ("sku_id", "source", "kind", "vendor", "from_location")}
    headers = plan.skus | digests | {"sources_digest": Digests(planned, named).whole}
    stored = read_rows(connection, SkuPlan.__table__, sku_ids, *headers)
    if rewrite:
        every = np.union1d(planned, stored["sku_id"])
        return PlanChanges(
            every, every, every, every, headers | {"block_digests": orders.packed()}, nothing, nothing, sources
        )
    ordering, excepting, codes = (changed_skus(stored, headers, name) for name in digests)
    if len(changed := changed_skus(stored, headers)):
        headers["block_digests"] = orders.packed()
    known = np.intersect1d(np.intersect1d(ordering, planned, True), stored["sku_id"], True)
    patch = _patch(connection, orders, known) if len(known) else nothing
    return PlanChanges(
        ordering, excepting, codes, changed, headers, np.unique(plan.orders["sku_id"][patch]), patch, sources
    )


def store_plan(connection: Connection, plan: Plan, changes: PlanChanges) -> None:
    # Most companies have one source for each SKU, and a column of zeros is quicker left to its default.
    orders = {name: cells for name, cells in plan.orders.items() if name != "option" or cells.any()}
    replace_rows(connection, PlannedOrder.__table__, np.setdiff1d(changes.orders, changes.patched, True), orders)
    figures = [name for name in plan.orders if name not in _ORDER_KEY]
    insert_columns(connection, PlannedOrder.__table__, take(plan.orders, changes.patch), update=figures)
    replace_rows(connection, PlanException.__table__, changes.exceptions, plan.exceptions)
    replace_rows(connection, SourcePlan.__table__, changes.headers, changes.sources)
    replace_rows(connection, SkuPlan.__table__, changes.headers, changes.header_rows)


def _patch(connection: Connection, orders: Digests, sku_ids: np.ndarray) -> np.ndarray:
    """The rows of the changed blocks, for each of these SKUs that has no fewer orders than before."""
    stored = read_rows(connection, SkuPlan.__table__, sku_ids, "sku_id", "orders", "block_digests")
    stored = take(stored, stored["block_digests"].astype(bool))
    place = find(stored["sku_id"], orders.sku_ids)
    edges = orders.edges[place]
    differs = orders.blocks[place] != Digests.unpacked(stored["block_digests"])
    differs &= (edges[:, -1] - edges[:, 0] >= stored["orders"])[:, None]
    differs &= ((np.diff(edges) * differs).sum(axis=1) < edges[:, -1] - edges[:, 0])[:, None]
    sku, block = np.nonzero(differs)
    return members(edges.ravel(), sku * (len(BLOCK_STARTS) + 1) + block)[1]
