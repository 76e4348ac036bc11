"""What, besides the history, tells what customers wanted. `sku_ids` of None means all SKUs."""

from datetime import date
from functools import cache
from typing import Any

import numpy as np
from sqlalchemy import Connection, func, literal, select, type_coerce, union_all

from domain.columns import Columns, find, running_totals
from persistence.models.base import Micros
from persistence.models.demand import HistoryEntry, Promotion, ShippedLine, Stockout
from persistence.models.orders import SalesOrder
from persistence.models.stock import Balance, LedgerEntry
from persistence.sql.inserting import insert_rows
from persistence.sql.reading import Query, among, read_among, read_columns
from persistence.sql.sku_rows import read_rows

_MOVED = select(ShippedLine.sku_id, ShippedLine.date, ShippedLine.due, ShippedLine.quantity).where(
    ShippedLine.date != ShippedLine.due
)


def add_shipped_lines(connection: Connection, rows: list[dict[str, Any]]) -> None:
    insert_rows(connection, ShippedLine.__table__, rows)


def load_shipped_lines(connection: Connection, sku_ids: np.ndarray | None) -> Columns:
    """Those that were shipped on another day than they were due."""
    return read_among(connection, _MOVED, "sku_id", sku_ids)


def load_sold(connection: Connection, since: date, sku_ids: np.ndarray | None) -> Columns:
    """`Facts.sold`. The history holds the shipped lines too, so they are taken out of it again."""
    sold = read_among(connection, _sold_since(since), "sku_id", sku_ids)
    return sold | {"is_ordered": sold["is_ordered"] == 1}


@cache
def _sold_since(since: date) -> Query:
    entry, line, no, yes = HistoryEntry, ShippedLine, literal(0).label("is_ordered"), literal(1)
    rows = union_all(
        select(entry.sku_id, entry.date, entry.quantity, no).where(entry.date >= since),
        select(line.sku_id, line.date, -line.quantity, no).where(line.date >= since),
        select(line.sku_id, line.due, line.quantity, yes).where(line.due >= since),
    )
    return select(rows.subquery())


def load_overdue_sales(connection: Connection, before: date, sku_ids: np.ndarray | None) -> Columns:
    line = SalesOrder
    query = select(line.sku_id, line.due, line.quantity).where(among(connection, line.sku_id, sku_ids))
    return read_columns(connection, query.where(line.quantity > 0, line.kind == "normal", line.due < before))


def load_stockouts(connection: Connection, sku_ids: np.ndarray | None) -> Columns:
    return read_rows(connection, Stockout.__table__, sku_ids)


def load_promotions(connection: Connection, items: np.ndarray | None) -> Columns:
    """A location of '' means all."""
    query = select(Promotion.__table__).where(among(connection, Promotion.item, items))
    return read_columns(connection, query.order_by(*Promotion.__table__.primary_key))


def load_closing_balances(connection: Connection, since: date, sku_ids: np.ndarray | None) -> Columns:
    """sku_id, date and balance, for each day from `since` on with a ledger entry. In that order."""
    entry, moved = LedgerEntry, type_coerce(func.sum(LedgerEntry.quantity).cast(Micros.impl), Micros).label("moved")
    query = select(entry.sku_id, entry.date, moved).where(entry.date >= since, among(connection, entry.sku_id, sku_ids))
    days = read_columns(connection, query.group_by(entry.sku_id, entry.date).order_by(entry.sku_id, entry.date))
    stock = read_rows(connection, Balance.__table__, np.unique(days["sku_id"]))
    so_far = running_totals(days["sku_id"], days.pop("moved"))
    later = so_far[np.searchsorted(days["sku_id"], days["sku_id"], "right") - 1] - so_far
    return days | {"balance": np.append(stock["quantity"], 0)[find(days["sku_id"], stock["sku_id"])] - later}
