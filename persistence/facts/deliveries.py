"""Receipts against supply orders, and stock counts: how well promises and records were kept."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

import numpy as np
from sqlalchemy import Connection, Text, cast, delete, literal, null, select, update

from domain.columns import Columns, stack
from domain.quantity import from_micros, to_micros
from persistence.models.events import Delivery, StockCount
from persistence.models.orders import SupplyOrder
from persistence.models.skus import Sku
from persistence.models.vendors import PastDelivery
from persistence.sql.inserting import insert_rows
from persistence.sql.reading import among, read_columns


def load_deliveries(connection: Connection, sku_ids: np.ndarray | None = None, before: date | None = None) -> Columns:
    """One row per receipt, oldest first.

    number, sku_id, order, line, kind, vendor, ordered (empty if not known), promised, received, quantity and
    ordered_quantity. `promised` and `ordered_quantity` are as they were when the line was released.
    """
    query = select(Delivery.__table__).where(among(connection, Delivery.sku_id, sku_ids))
    query = query.where(Delivery.received < before) if before else query
    return read_columns(connection, query.order_by(Delivery.received, Delivery.number))


def load_received(connection: Connection, sku_ids: np.ndarray, since: date) -> Columns:
    """sku_id, quantity, kind, vendor, from_location and source. A past delivery counts at every location."""
    line, past, nothing = SupplyOrder, PastDelivery, cast(null(), Text)
    booked = (
        select(Delivery.sku_id, Delivery.quantity, Delivery.kind, Delivery.vendor, line.from_location, line.source)
        .outerjoin(line, (line.order == Delivery.order) & (line.line == Delivery.line))
        .where(among(connection, Delivery.sku_id, sku_ids), Delivery.received >= since)
    )
    earlier = (
        select(Sku.id.label("sku_id"), past.quantity, literal("purchase", Text).label("kind"), past.vendor)
        .add_columns(nothing.label("from_location"), nothing.label("source"))
        .join_from(past, Sku, Sku.item == past.item)
        .where(among(connection, Sku.id, sku_ids), past.received >= since)
    )
    return stack([read_columns(connection, query) for query in (booked, earlier)])


def load_stock_counts(connection: Connection, sku_ids: np.ndarray | None = None) -> Columns:
    """One row per count event, oldest first: number, sku_id, date, recorded, counted and event."""
    query = select(StockCount.__table__).where(among(connection, StockCount.sku_id, sku_ids))
    return read_columns(connection, query.order_by(StockCount.date, StockCount.number))


def add_deliveries(connection: Connection, rows: Sequence[Mapping[str, Any]]) -> None:
    insert_rows(connection, Delivery.__table__, rows)


def take_back_deliveries(connection: Connection, order: str, line: str, sku_id: int, quantity: int) -> list[date]:
    """Takes a quantity off a line's latest deliveries, and returns their days."""
    query, days = select(Delivery.number, Delivery.quantity, Delivery.received), []
    query = query.filter_by(sku_id=sku_id, order=order, line=line).order_by(Delivery.number.desc())
    for number, delivered, day in connection.execute(query).all():
        if quantity <= 0:
            break
        quantity -= to_micros(delivered)
        change = update(Delivery).values(quantity=from_micros(-quantity)) if quantity < 0 else delete(Delivery)
        connection.execute(change.filter_by(number=number))
        days.append(day)
    return days


def add_stock_counts(connection: Connection, rows: Sequence[Mapping[str, Any]]) -> None:
    insert_rows(connection, StockCount.__table__, rows)
