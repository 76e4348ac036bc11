"""Planned purchases, and purchase lines as they were sent."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

import numpy as np
from sqlalchemy import Connection, func, select

from domain.columns import Columns
from persistence.models.master import Item
from persistence.models.plan import PlannedOrder, SkuPlan, SourcePlan
from persistence.models.skus import Sku
from persistence.models.vendors import PurchaseLine
from persistence.planned.by_source import OF_ORDER, way
from persistence.sql.inserting import insert_rows
from persistence.sql.reading import among, read_columns


def load_planned_purchases(connection: Connection, until: date, sku_ids: np.ndarray) -> Columns:
    """sku_id, option, quantity, release, due and days_late of those to be released up to a day."""
    order = PlannedOrder
    query = select(order.sku_id, order.option, order.quantity, order.release, order.due, order.days_late)
    query = query.join(SkuPlan, SkuPlan.sku_id == order.sku_id).outerjoin(SourcePlan, OF_ORDER)
    wanted = way("kind") == "purchase", order.release <= until, among(connection, SkuPlan.sku_id, sku_ids)
    return read_columns(connection, query.where(*wanted))


def add_purchase_lines(connection: Connection, lines: Sequence[Mapping[str, Any]]) -> None:
    """A line that was made firm again, and is released anew, is priced anew."""
    update = [column.name for column in PurchaseLine.__table__.c if not column.primary_key]
    insert_rows(connection, PurchaseLine.__table__, lines, update=update)


def load_purchase_lines(
    connection: Connection, *, order: str | None = None, day: date | None = None
) -> list[dict[str, Any]]:
    """The stored columns with item, location and description, in the order they were written."""
    line = PurchaseLine
    query = (
        select(line.__table__, Sku.item, Sku.location, Item.description)
        .join_from(line, Sku, Sku.id == line.sku_id)
        .outerjoin(Item, Item.item == Sku.item)
        .order_by(line.vendor, line.order, func.length(line.line), line.line)
    )
    conditions = (column == value for column, value in ((line.order, order), (line.date, day)) if value is not None)
    return [dict(row) for row in connection.execute(query.where(*conditions)).mappings()]
