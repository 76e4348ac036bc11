"""Pages of stored tables, filtered by words in any of their texts or in the names of their SKUs."""

from dataclasses import replace
from typing import Any

import sqlalchemy as sa
from sqlalchemy import ColumnElement, Connection
from sqlalchemy.orm import aliased

from domain.selection import Page, Window
from domain.tables import Table, input_tables
from persistence.models.base import all_tables
from persistence.models.master import Item
from persistence.models.plan import SkuPlan, StockPolicy
from persistence.models.skus import Sku
from persistence.models.stock import Balance
from persistence.sql.paging import Ordered, containing, read_page
from persistence.workbench.sku_names import SKU_KEY, lookup, names_have, of_sku, sku_has
from persistence.workbench.table_rows import input_rows

_OPEN_LINES = ("sales_orders", "supply_orders")
_NEWEST_FIRST = ("runs", "events", "ledger", "outbox", "changes", "changed_rows")


def can_browse(table: Table) -> bool:
    """False for a table that is derived when it is asked for."""
    model = all_tables().tables.get(table.name)
    if model is None:
        return False
    return all(name in model.c or (name in SKU_KEY and "sku_id" in model.c) for name in table.columns)


def browse(connection: Connection, table: Table, window: Window, sku_id: int | None = None, **equal_to: Any) -> Page:
    """Rows of a table that can be browsed, by key. A tuple in `equal_to` allows any of its values."""
    model = all_tables().tables[table.name]
    key = [column.desc() if table.name in _NEWEST_FIRST else column for column in model.primary_key]
    if table.name == "stock" or (table.name in input_tables() and "sku_id" not in model.c):
        return read_page(connection, input_rows(table), window)
    own = [column for name, column in table.columns.items() if name in model.c and name != "line"]
    query = sa.select(*(model.c[name] if name in model.c else of_sku(model.c.sku_id, name) for name in table.columns))
    query = query.select_from(model)
    for name, wanted in equal_to.items():
        query = query.where(model.c[name].in_(wanted) if isinstance(wanted, tuple) else model.c[name] == wanted)
    if table.name in _OPEN_LINES:
        query = query.where(model.c.quantity > 0)
    if sku_id is not None:
        query = query.where(model.c.sku_id == sku_id)

    def having(word: str) -> ColumnElement[bool]:
        possible = (c for c in own if not c.choices or any(word.lower() in choice for choice in c.choices))
        in_row = containing(connection, word, *(model.c[column.name] for column in possible))
        return in_row | sku_has(connection, model.c.sku_id, word) if "sku_id" in model.c else in_row

    if window.sort == "item" and "item" not in model.c and not window.words:
        return _page_by_item(connection, Ordered(query, key), model.c.sku_id, window)
    return read_page(connection, Ordered(query, key), window, having=having)


def _page_by_item(connection: Connection, rows: Ordered, sku_id: Any, window: Window) -> Page:
    """Sorts the rows of those SKUs only that can reach the page, as looking up every row's item is slow."""
    listed = rows.query.with_only_columns(sku_id)
    items = (
        sa.select(Sku.item)
        .where(listed.where(sku_id == Sku.id).correlate(Sku).exists())
        .order_by(Sku.item.desc() if window.descending else Sku.item)
    )
    named = aliased(Sku)
    reaching = sa.select(named.id).where(named.item.in_(items.limit(window.offset + window.limit)))
    page = read_page(connection, rows.where(sku_id.in_(reaching)), replace(window, counts=False))
    return Page(page.rows, connection.scalar(sa.select(sa.func.count()).select_from(listed.subquery())) or 0)


def page_of_skus(connection: Connection, window: Window) -> Page:
    query = sa.select(
        Sku.item,
        Sku.location,
        lookup(Item.description, Item.item == Sku.item),
        lookup(SkuPlan.kind, SkuPlan.sku_id == Sku.id),
        lookup(SkuPlan.policy, SkuPlan.sku_id == Sku.id),
        lookup(Balance.quantity, Balance.sku_id == Sku.id).label("stock"),
        lookup(StockPolicy.safety_stock, StockPolicy.sku_id == Sku.id),
        *(lookup(column, SkuPlan.sku_id == Sku.id) for column in (SkuPlan.first_release, SkuPlan.cost)),
        lookup(SkuPlan.troubles, SkuPlan.sku_id == Sku.id),
    )
    rows = Ordered(query.where(sa.exists().where(Item.item == Sku.item)), (Sku.item, Sku.location))
    return read_page(connection, rows, window, having=lambda word: names_have(connection, word, Sku))
