"""Reads what can be released, and numbers what is."""

from datetime import date

import numpy as np
from sqlalchemy import Connection, func, select

from domain.columns import Columns, texts
from persistence.models.orders import SupplyOrder
from persistence.models.plan import PlannedOrder
from persistence.models.proposals import OrderSeries
from persistence.planned.results import select_planned_orders
from persistence.sql.inserting import insert_columns
from persistence.sql.reading import among, read_columns


def load_planned_through(connection: Connection, sku_ids: np.ndarray | None, day: date) -> Columns:
    """The rows of planned_orders that are released by a day, with their sku_id."""
    query = select_planned_orders().add_columns(PlannedOrder.sku_id, PlannedOrder.option)
    return read_columns(
        connection, query.where(PlannedOrder.release <= day, among(connection, PlannedOrder.sku_id, sku_ids))
    )


def next_release(connection: Connection, sku_ids: np.ndarray | None, after: date) -> date | None:
    later = select(func.min(PlannedOrder.release)).where(PlannedOrder.release > after)
    return connection.scalar(later.where(among(connection, PlannedOrder.sku_id, sku_ids)))


def lines_ever_due(connection: Connection, sku_ids: np.ndarray) -> dict[tuple[int, date], int]:
    """The number of supply order lines, open or closed, by SKU and due date."""
    line = SupplyOrder
    query = select(line.sku_id, line.due, func.count()).where(among(connection, line.sku_id, sku_ids))
    return {(row[0], row[1]): row[2] for row in connection.execute(query.group_by(line.sku_id, line.due))}


def new_order_numbers(connection: Connection, series: str, count: int) -> list[str]:
    """Numbers that no order has had, such as PO-270301-001. Needs an exclusive write transaction."""
    last = connection.scalar(select(OrderSeries.last).where(OrderSeries.series == series)) or 0
    order = SupplyOrder.order
    taken = set(connection.scalars(select(order).where(order > series, order < f"{series}~")))
    numbers: list[str] = []
    while len(numbers) < count:
        last += 1
        if (number := f"{series}-{last:03d}") not in taken:
            numbers.append(number)
    reached = {"series": texts([series]), "last": np.array([last])}
    insert_columns(connection, OrderSeries.__table__, reached, update=["last"])
    return numbers


def planned_quantities(connection: Connection, sku_ids: np.ndarray, day: date) -> Columns:
    """sku_id and the `quantity` of its planned orders that are released by a day."""
    order = PlannedOrder
    query = select(order.sku_id, func.sum(order.quantity).label("quantity")).group_by(order.sku_id)
    return read_columns(connection, query.where(order.release <= day, among(connection, order.sku_id, sku_ids)))
