"""What the page of one item reads."""

from typing import Any

import sqlalchemy as sa
from sqlalchemy import ColumnElement, Connection

from domain.tables import input_tables
from persistence.facts.inputs import select_input
from persistence.models.master import BillLine, Item
from persistence.models.orders import SalesOrder, SupplyOrder
from persistence.models.plan import SkuPlan, StockPolicy
from persistence.models.skus import Sku
from persistence.models.stock import Balance
from persistence.sql.paging import Ordered, read_records


def summaries_of_item(connection: Connection, item: str) -> list[dict[str, Any]]:
    """The stock, open orders, policy and plan totals of each of its SKUs, by location."""

    def still_open(line: Any) -> ColumnElement[Any]:
        return sa.select(sa.func.sum(line.quantity)).where(line.sku_id == Sku.id).scalar_subquery()

    query = (
        sa.select(
            Sku.id, Sku.item, Sku.location, Item.description, Item.unit, Item.family, Balance.quantity.label("stock")
        )
        .add_columns(still_open(SalesOrder).label("sold"), still_open(SupplyOrder).label("on_order"))
        .add_columns(StockPolicy.safety_stock, StockPolicy.order_point, StockPolicy.order_level, StockPolicy.method)
        .add_columns(SkuPlan.orders, SkuPlan.cost, SkuPlan.first_release, SkuPlan.first_quantity, SkuPlan.troubles)
        .add_columns(SkuPlan.orders_digest)
        .join_from(Sku, Item, Item.item == Sku.item)
        .outerjoin(Balance, Balance.sku_id == Sku.id)
        .outerjoin(StockPolicy, StockPolicy.sku_id == Sku.id)
        .outerjoin(SkuPlan, SkuPlan.sku_id == Sku.id)
    )
    return read_records(connection, query.where(Sku.item == item).order_by(Sku.location))


def item_named(connection: Connection, item: str) -> dict[str, Any] | None:
    row = connection.execute(sa.select(Item.__table__).where(Item.item == item)).mappings().first()
    return dict(row) if row else None


def bill_rows(item: str, *, where_used: bool) -> Ordered:
    """The item's components or its parents, as `item`."""
    query = select_input(input_tables()["bom"])
    own, other = (BillLine.component, BillLine.parent) if where_used else (BillLine.parent, BillLine.component)
    query = query.add_columns(other.label("item"), Item.description).join(Item, Item.item == other).where(own == item)
    return Ordered(query, (other, BillLine.valid_from, BillLine.line))
