"""Sales and stock movements, summed for the studies of logistics."""

from datetime import date

import numpy as np
from sqlalchemy import Connection, case, func, select

from domain.columns import Columns
from persistence.models.demand import HistoryEntry
from persistence.models.orders import SalesOrder
from persistence.models.skus import Sku
from persistence.models.stock import LedgerEntry
from persistence.sql.reading import among, read_columns


def sales_between(connection: Connection, first: date, end: date, sku_ids: np.ndarray | None = None) -> Columns:
    """By sku_id: the `quantity`, the `lines` where they are known, and the quantity sold `without_lines`."""
    entry = HistoryEntry
    query = select(
        entry.sku_id,
        func.sum(entry.quantity).label("quantity"),
        func.coalesce(func.sum(entry.lines), 0).label("lines"),
        func.sum(case((entry.lines.is_(None) & (entry.quantity > 0), entry.quantity), else_=0)).label("without_lines"),
    )
    query = query.where(entry.date >= first, entry.date < end, among(connection, entry.sku_id, sku_ids))
    return read_columns(connection, query.group_by(entry.sku_id))


def movements_before(connection: Connection, end: date, sku_ids: np.ndarray) -> Columns:
    """The ledger's `quantity` by sku_id, date and kind."""
    keys = (LedgerEntry.sku_id, LedgerEntry.date, LedgerEntry.kind)
    query = select(*keys, func.sum(LedgerEntry.quantity).label("quantity"))
    query = query.where(LedgerEntry.date < end, among(connection, LedgerEntry.sku_id, sku_ids))
    return read_columns(connection, query.group_by(*keys))


def customer_lines(connection: Connection, customers: np.ndarray, since: date) -> Columns:
    """Sales lines that are open or were due since a day: order, line, customer, item, quantity, fulfilled, due."""
    line = SalesOrder
    query = select(line.order, line.line, line.customer, Sku.item, line.quantity, line.fulfilled, line.due)
    query = query.join_from(line, Sku, Sku.id == line.sku_id).where(among(connection, line.customer, customers))
    return read_columns(connection, query.where((line.quantity > 0) | (line.due >= since)))


def orders_beginning(connection: Connection, prefix: str) -> set[str]:
    return set(connection.scalars(select(SalesOrder.order).where(SalesOrder.order.startswith(prefix))))
