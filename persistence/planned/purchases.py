"""Planned purchases, and purchase lines as they were sent."""

from datetime import date

import numpy as np
from sqlalchemy import Connection, func, select

from domain.columns import Columns
from persistence.models.master import Item
from persistence.models.plan import PlannedOrder, SkuPlan
from persistence.models.skus import Sku
from persistence.models.vendors import PurchaseLine
from persistence.sql.inserting import insert_columns
from persistence.sql.reading import among, read_columns


def load_planned_purchases(connection: Connection, until: date, sku_ids: np.ndarray) -> Columns:
    """sku_id, quantity, release and due of those to be released up to a day."""
    order = PlannedOrder
    query = select(order.sku_id, order.quantity, order.release, order.due).join(SkuPlan, SkuPlan.sku_id == order.sku_id)
    query = query.where(SkuPlan.kind == "purchase", order.release <= until, among(connection, SkuPlan.sku_id, sku_ids))
    return read_columns(connection, query)


def add_purchase_lines(connection: Connection, lines: Columns) -> None:
    insert_columns(connection, PurchaseLine.__table__, lines)


def load_purchase_lines(connection: Connection, *, order: str | None = None, day: date | None = None) -> Columns:
    """The stored columns with item, location, description, weight and volume, in the order they were written."""
    line = PurchaseLine
    query = (
        select(line.__table__, Sku.item, Sku.location, Item.description, Item.weight, Item.volume)
        .join_from(line, Sku, Sku.id == line.sku_id)
        .outerjoin(Item, Item.item == Sku.item)
        .order_by(line.vendor, line.order, func.length(line.line), line.line)
    )
    conditions = (column == value for column, value in ((line.order, order), (line.date, day)) if value is not None)
    return read_columns(connection, query.where(*conditions))
