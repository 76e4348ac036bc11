"""What SKUs have on hand, and what is asked of them. None means all."""

from datetime import date

import numpy as np
from sqlalchemy import Connection, func, select

from domain.columns import Columns
from persistence.models.demand import HistoryEntry
from persistence.models.orders import SalesOrder
from persistence.models.stock import Balance
from persistence.sql.reading import among, read_columns
from persistence.sql.sku_rows import read_rows


def load_stock(connection: Connection, sku_ids: np.ndarray | None) -> Columns:
    return read_rows(connection, Balance.__table__, sku_ids)


def load_sales_lines(connection: Connection, sku_ids: np.ndarray | None, *, named: bool) -> Columns:
    """Open lines in key order: sku_id, quantity, due and priority; if `named`, also order, line and customer."""
    line = SalesOrder
    query = select(line.sku_id, line.quantity, line.due, line.priority)
    query = query.add_columns(line.order, line.line, line.customer) if named else query
    query = query.where(line.quantity > 0, among(connection, line.sku_id, sku_ids))
    return read_columns(connection, query.order_by(line.order, line.line))


def load_sales_after(connection: Connection, day: date, sku_ids: np.ndarray) -> Columns:
    line = SalesOrder
    query = select(line.sku_id, line.order, line.line, line.quantity, line.due).where(line.quantity > 0, line.due > day)
    return read_columns(
        connection, query.where(among(connection, line.sku_id, sku_ids)).order_by(line.due, line.order, line.line)
    )


def skus_with_sales(connection: Connection) -> np.ndarray:
    return read_columns(connection, select(SalesOrder.sku_id).where(SalesOrder.quantity > 0).distinct())["sku_id"]


def last_sales(connection: Connection, sku_ids: np.ndarray) -> Columns:
    """sku_id and `date` of its last sale, for the SKUs that ever sold."""
    entry = HistoryEntry
    query = select(entry.sku_id, func.max(entry.date).label("date")).group_by(entry.sku_id)
    return read_columns(connection, query.where(entry.quantity > 0, among(connection, entry.sku_id, sku_ids)))
