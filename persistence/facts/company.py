"""Loads what the engine plans from. `sku_ids` of None means all SKUs."""

from datetime import date
from functools import cache

import numpy as np
from sqlalchemy import Boolean, Connection, exists, select, type_coerce

from domain.columns import Columns
from domain.company import Facts, MasterData, OpenSales, OpenSupply, Sold, Stock
from domain.tables import input_tables
from persistence.facts.demand import load_sold
from persistence.facts.inputs import read_input
from persistence.facts.lots import load_carried_lots, load_lots
from persistence.models.demand import Forecast, HistoryEntry, WeekForecast
from persistence.models.master import Item, Location, Setting
from persistence.models.orders import SalesOrder, SupplyOrder
from persistence.models.skus import Sku
from persistence.models.sources import Source
from persistence.models.stock import Balance
from persistence.sql.reading import Query, among, read_among, read_columns
from persistence.sql.sku_rows import read_rows

_MASTER_TABLES = (
    "bom", "items", "vendor_items", "units", "locations", "holidays", "lanes", "vendors", "vendor_closures",
    "currencies", "successors", "substitutes", "outputs",
)  # fmt: skip
_OPEN_SALES = select(
    SalesOrder.sku_id, SalesOrder.quantity, SalesOrder.due, (SalesOrder.kind == "other").label("is_other")
).where(SalesOrder.quantity > 0)


def load_settings(connection: Connection) -> dict[str, str | None]:
    return {row.name: row.value for row in connection.execute(select(Setting.name, Setting.value))}


def load_master_data(connection: Connection) -> MasterData:
    """The largest tables come first, since another thread can work while the database gathers them."""
    skus, tables = load_skus(connection), {name: read_input(connection, name) for name in _MASTER_TABLES}
    sources = read_rows(connection, Source.__table__, None)
    return MasterData(settings=load_settings(connection), skus=skus, sources=sources, **tables)


def load_skus(connection: Connection) -> Columns:
    has_history = (exists().where(HistoryEntry.sku_id == Sku.id) | Sku.like.is_not(None)).label("has_history")
    skus = (
        select(Sku.id, *(Sku.__table__.c[name] for name in input_tables()["skus"].columns), has_history)
        .where(Sku.item.in_(select(Item.item)), Sku.location.in_(select(Location.location)))
        .order_by(Sku.id)
    )
    return read_columns(connection, skus)


def forecasting_terms(connection: Connection, items: np.ndarray) -> set[tuple[object, ...]]:
    """For each SKU of these items, the fields by which it bears on the forecasts or the calibration of others.

    The first is `like`.
    """
    query = select(Sku.like, Sku.id, Sku.forecast_method, Item.family, Item.unit, Item.decimals)
    query = query.join(Item, Item.item == Sku.item)
    return set(map(tuple, connection.execute(query.where(among(connection, Sku.item, items)))))


def load_supply_orders(connection: Connection, sku_ids: np.ndarray | None = None) -> OpenSupply:
    return OpenSupply.of(read_among(connection, _open_supply(), "sku_id", sku_ids))


def load_facts(
    connection: Connection, since: date, sku_ids: np.ndarray | None, supplied_ids: np.ndarray | None, delivered: Columns
) -> Facts:
    """Supply orders are loaded for `supplied_ids`: the SKUs, and those whose open orders may draw on them."""
    return Facts(
        stock=Stock.of(read_rows(connection, Balance.__table__, sku_ids)),
        sales_orders=OpenSales.of(read_among(connection, _OPEN_SALES, "sku_id", sku_ids)),
        supply_orders=load_supply_orders(connection, supplied_ids),
        sold=Sold.of(load_sold(connection, since, sku_ids)),
        lots=load_lots(connection, sku_ids),
        carried=load_carried_lots(connection, sku_ids),
        delivered=delivered,
    )


def load_history(connection: Connection, sku_ids: np.ndarray | None = None) -> Columns:
    return read_rows(connection, HistoryEntry.__table__, sku_ids, "sku_id", "date", "quantity")


def load_forecast_overrides(connection: Connection, sku_ids: np.ndarray | None = None) -> Columns:
    return read_rows(connection, Forecast.__table__, sku_ids)


def load_week_forecasts(connection: Connection, sku_ids: np.ndarray | None = None) -> Columns:
    return read_rows(connection, WeekForecast.__table__, sku_ids)


@cache
def _open_supply() -> Query:
    fields = [name for name in input_tables()["supply_orders"].columns if name not in ("item", "location")]
    query = select(SupplyOrder.sku_id, SupplyOrder.undrawn, *(SupplyOrder.__table__.c[name] for name in fields))
    has_drawn = type_coerce(SupplyOrder.started | SupplyOrder.draws.is_not(None), Boolean).label("has_drawn")
    return query.add_columns(has_drawn).where(SupplyOrder.quantity > 0)
