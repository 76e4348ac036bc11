"""A SKU's names in a query.

They are looked up by subqueries in the select list, not joined: both databases then fetch them for the rows of the
page only, and count and sort without them.
"""

from typing import Any

import sqlalchemy as sa
from sqlalchemy import ColumnElement, Connection
from sqlalchemy.orm import aliased

from persistence.models.master import Item
from persistence.models.skus import Sku
from persistence.sql.paging import containing
from persistence.sql.reading import Query

SKU_KEY = ("item", "location")


def of_sku(sku_id: Any, name: str) -> ColumnElement[Any]:
    """The item or the location of a SKU, or a column of its item."""
    sku = aliased(Sku)
    if name in SKU_KEY:
        return lookup(getattr(sku, name), sku.id == sku_id)
    query: Query = sa.select(Item.__table__.c[name]).join_from(sku, Item, Item.item == sku.item)
    return query.where(sku.id == sku_id).scalar_subquery().label(name)


def sku_has(connection: Connection, sku_id: Any, word: str) -> ColumnElement[bool]:
    sku = aliased(Sku)
    return sku_id.in_(sa.select(sku.id).where(names_have(connection, word, sku)))


def names_have(connection: Connection, word: str, sku: Any) -> ColumnElement[bool]:
    described = sa.select(Item.item).where(containing(connection, word, Item.description, Item.family))
    return containing(connection, word, sku.item, sku.location) | sku.item.in_(described)


def lookup(column: Any, condition: ColumnElement[bool]) -> ColumnElement[Any]:
    return sa.select(column).where(condition).scalar_subquery().label(column.key)
