"""The first day's purchases, beside what their SKUs have sold."""

from datetime import date

from sqlalchemy import Connection, exists, func, select

from domain.columns import Columns, as_micros, coalesce
from persistence.models.base import as_number
from persistence.models.demand import Forecast, HistoryEntry, WeekForecast
from persistence.models.plan import PlanException, StockPolicy
from persistence.planned.by_source import source_totals
from persistence.sql.reading import read_columns


def load_first_buys(connection: Connection, day: date) -> Columns:
    """sku_id, quantity, cost, order_level, sold, largest_sale, last_sale, is_overbuy, is_typed (by a planner)."""
    own = source_totals().c
    buys = (
        select(own.sku_id, func.sum(own.first_quantity).label("quantity"), func.sum(own.first_cost).label("cost"))
        .where(own.first_release == day, own.kind == "purchase")
        .group_by(own.sku_id)
        .subquery()
    )
    sku_id, entry = buys.c.sku_id, HistoryEntry
    sales = entry.sku_id == sku_id, entry.quantity > 0
    query = select(
        buys,
        StockPolicy.order_level,
        select(func.sum(as_number(entry.quantity))).where(*sales).scalar_subquery().label("sold"),
        select(func.max(entry.quantity)).where(*sales).scalar_subquery().label("largest_sale"),
        select(entry.date).where(*sales).order_by(entry.date.desc()).limit(1).scalar_subquery().label("last_sale"),
        (exists().where(Forecast.sku_id == sku_id) | exists().where(WeekForecast.sku_id == sku_id)).label("is_typed"),
        exists().where(PlanException.sku_id == sku_id, PlanException.code == "overbuy").label("is_overbuy"),
    ).outerjoin_from(buys, StockPolicy, StockPolicy.sku_id == sku_id)
    found = read_columns(connection, query.order_by(sku_id))
    return found | {"sold": as_micros(coalesce(found["sold"], 0))}
