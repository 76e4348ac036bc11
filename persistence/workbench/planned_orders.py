"""Pages of the planned orders. There may be millions, so their SKUs' totals say which of them are read."""

import numpy as np
import sqlalchemy as sa
from sqlalchemy import Connection

from domain.selection import Page, Window
from persistence.models.plan import PlannedOrder, SkuPlan, SourcePlan
from persistence.planned.results import planned_order_rows
from persistence.sql.paging import containing, in_direction, read_records
from persistence.sql.reading import among, read_columns
from persistence.workbench.sku_names import SKU_KEY, of_sku, sku_has

MOST_SORTED_SINGLY = 100_000
_TOTALS = {
    "quantity": SkuPlan.first_quantity,
    "release": SkuPlan.first_release,
    "due": SkuPlan.first_due,
    "days_late": SkuPlan.first_days_late,
    "cost": SkuPlan.cost,
}


def sorts_by_sku(window: Window, total: int) -> bool:
    """True if a SKU's total stands in for the figure of each of its orders."""
    return window.sort in _TOTALS and total > MOST_SORTED_SINGLY


def page_of_planned_orders(connection: Connection, window: Window) -> Page:
    query = sa.select(SkuPlan.sku_id, SkuPlan.orders).where(SkuPlan.orders > 0).order_by(SkuPlan.sku_id)
    for word in window.words:
        by_source = containing(connection, word, SourcePlan.vendor, SourcePlan.kind, SourcePlan.source)
        query = query.where(
            SkuPlan.sku_id.in_(sa.select(SourcePlan.sku_id).where(SourcePlan.orders > 0, by_source))
            | containing(connection, word, SkuPlan.vendor, SkuPlan.kind)
            | sku_has(connection, SkuPlan.sku_id, word)
        )
    skus = read_columns(connection, query)
    total = int(skus["orders"].sum())
    if window.offset >= total:
        return Page([], total)
    if window.sort in _TOTALS and not sorts_by_sku(window, total):
        return Page(_one_by_one(connection, skus["sku_id"], window, window.sort), total)
    if window.sort:
        name = window.sort
        key = (
            of_sku(SkuPlan.sku_id, name)
            if name in SKU_KEY
            else _TOTALS.get(name, SkuPlan.__table__.c.get("vendor" if name == "source" else name))
        )
        query = query.order_by(None).order_by(in_direction(key, window.descending), SkuPlan.sku_id)
        skus = read_columns(connection, query.limit(window.offset + window.limit))
    ends = np.cumsum(skus["orders"])
    first, last = np.searchsorted(ends, [window.offset, window.offset + window.limit - 1], "right")
    skipped, shown = window.offset - (ends[first] - skus["orders"][first]), skus["sku_id"][first : last + 1]
    places = {sku_id: place for place, sku_id in enumerate(shown.tolist())}
    orders = planned_order_rows().query.where(among(connection, PlannedOrder.sku_id, shown))
    orders = orders.order_by(sa.case(places, value=PlannedOrder.sku_id), PlannedOrder.number)
    return Page(read_records(connection, orders.offset(int(skipped)).limit(window.limit)), total)


def _one_by_one(connection: Connection, sku_ids: np.ndarray, window: Window, column: str) -> list[dict[str, object]]:
    key = (PlannedOrder.sku_id, PlannedOrder.number)
    order = (in_direction(PlannedOrder.__table__.c[column], window.descending), *key)
    # Only the orders of the page are joined to their names.
    chosen = sa.select(*key).where(among(connection, PlannedOrder.sku_id, sku_ids)).order_by(*order)
    page = chosen.offset(window.offset).limit(window.limit).subquery()
    named = planned_order_rows().query.join(page, (page.c.sku_id == key[0]) & (page.c.number == key[1]))
    return read_records(connection, named.order_by(*order))
