"""Stores and loads statistical forecasts: one row per SKU, its months packed together."""

from datetime import date

import numpy as np
from sqlalchemy import Connection, func, select
from sqlalchemy.orm import aliased

from domain.calendar import DAYS_A_MONTH, month_names
from domain.columns import Columns, as_floats, as_micros, coalesce, find, pick, take, texts
from domain.company import Forecasts, MonthlyDemand, WeeklyForecasts
from domain.weeks import monday_of, part_weeks
from persistence.models.demand import HistoryEntry, PastForecast, StatisticalForecast
from persistence.models.orders import SalesOrder
from persistence.models.plan import Alert
from persistence.models.skus import Sku
from persistence.sql.inserting import insert_columns
from persistence.sql.reading import among, read_columns
from persistence.sql.sku_rows import read_rows, sync_rows

_PACKED = np.dtype("<i8")
_MONTHS_KEPT = 12


def load_history_extents(connection: Connection, before: date) -> Columns:
    """How many SKUs (skus) have their last two entries before a date on the same days (previous, last), and the
    earliest entry among them (first)."""
    days = select(HistoryEntry.date).where(HistoryEntry.sku_id == Sku.id, HistoryEntry.date < before).limit(1)
    first, newest = (
        days.order_by(HistoryEntry.date).scalar_subquery().label("first"),
        days.order_by(HistoryEntry.date.desc()),
    )
    ends = newest.offset(1).scalar_subquery().label("previous"), newest.scalar_subquery().label("last")
    any_history = select(aliased(HistoryEntry).sku_id).exists()  # a plant that has none is spared a search for each SKU
    by_sku = select(first, *ends).select_from(Sku).where(any_history).cte().prefix_with("MATERIALIZED")
    alike = by_sku.c.previous, by_sku.c.last
    query = select(*alike, func.min(by_sku.c.first).label("first"), func.count().label("skus"))
    return read_columns(connection, query.where(by_sku.c.last.is_not(None)).group_by(*alike))


def store_forecasts(
    connection: Connection, forecasts: Forecasts, today: date, sku_ids: np.ndarray | None = None
) -> np.ndarray:
    """Makes these the only forecasts of the SKUs (None: all). Returns the SKUs whose forecast changed.

    They are also kept as this month's, to be held against the demand when it is known. One that was made from some of
    the month's own weeks would flatter itself, so it replaces none that was kept earlier.
    """
    monthly, weekly = forecasts.monthly, forecasts.weekly
    by_week = find(monthly.sku_id, weekly.sku_id if weekly else monthly.sku_id[:0])
    rows = {
        "sku_id": monthly.sku_id,
        "first_month": np.full(len(monthly.sku_id), monthly.starts[0]),
        "monthly": _packed(monthly.micros),
        "sigma": coalesce(as_micros(forecasts.sigma), 0),
        "method": forecasts.method,
        "weekly": pick(_packed(weekly.micros) if weekly else texts(()), by_week),
        "persistence": pick(weekly.persistence if weekly else np.zeros(0), by_week),
    }
    changed = sync_rows(connection, StatisticalForecast.__table__, sku_ids, rows)
    saw_month = (by_week >= 0) & (monday_of(np.datetime64(today)) > monthly.starts[0])
    for kept, update in ((~saw_month, ("monthly", "sigma", "method")), (saw_month, ())):
        fresh = kept & np.isin(monthly.sku_id, changed)
        past = {name: rows[name][fresh] for name in ("sku_id", "sigma", "method")}
        past["made_in"] = np.full(fresh.sum(), month_names(monthly.starts)[0], "datetime64[D]")
        past["monthly"] = _packed(monthly.micros[fresh, :_MONTHS_KEPT])
        insert_columns(connection, PastForecast.__table__, past, update=update)
    return changed


def load_forecasts(connection: Connection, starts: np.ndarray, sku_ids: np.ndarray | None = None) -> Forecasts:
    """The stored forecasts for the months that begin on `starts`; months beyond those stored repeat the nearest."""
    rows = read_rows(connection, StatisticalForecast.__table__, sku_ids)
    packed = np.frombuffer(b"".join(rows["monthly"]), _PACKED)
    lengths = np.array([len(months) // _PACKED.itemsize for months in rows["monthly"]], np.int64)
    months_since = np.round((starts[0] - rows["first_month"]).astype(np.int64) / DAYS_A_MONTH).astype(np.int64)
    month = (months_since[:, None] + np.arange(len(starts) - 1)).clip(0, lengths[:, None] - 1)
    monthly = MonthlyDemand(rows["sku_id"], starts, packed[(np.cumsum(lengths) - lengths)[:, None] + month])
    return Forecasts(monthly, as_floats(rows["sigma"]), rows["method"], _weekly(rows, starts))


def _weekly(rows: Columns, starts: np.ndarray) -> WeeklyForecasts | None:
    """Weeks that were made for other months are of no use."""
    parts, sizes = part_weeks(starts), np.array([len(weeks or b"") for weeks in rows["weekly"]], np.int64)
    rows = take(rows, (rows["first_month"] == starts[0]) & (sizes == (len(parts) - 1) * _PACKED.itemsize))
    micros = np.frombuffer(b"".join(rows["weekly"]), _PACKED).reshape(-1, len(parts) - 1)
    return WeeklyForecasts(rows["sku_id"], parts, micros, coalesce(rows["persistence"], 0)) if len(micros) else None


def load_past_forecasts(connection: Connection, since: date = date.min, sku_ids: np.ndarray | None = None) -> Columns:
    """made_in, sku_id, sigma, method and monthly, which has a column for each month ahead. Oldest first."""
    query = select(PastForecast.__table__).where(
        PastForecast.made_in >= since, among(connection, PastForecast.sku_id, sku_ids)
    )
    rows = read_columns(connection, query.order_by(PastForecast.made_in, PastForecast.sku_id))
    return rows | {"monthly": np.frombuffer(b"".join(rows["monthly"]), _PACKED).reshape(-1, _MONTHS_KEPT)}


def load_open_sales(connection: Connection, sku_ids: np.ndarray | None) -> Columns:
    order = SalesOrder
    query = select(order.sku_id, order.quantity, order.due, (order.kind == "other").label("is_other"))
    return read_columns(connection, query.where(order.quantity > 0, among(connection, order.sku_id, sku_ids)))


def load_methods_used(connection: Connection, sku_ids: np.ndarray) -> Columns:
    return read_rows(connection, StatisticalForecast.__table__, sku_ids, "sku_id", "method")


def alert_subjects(connection: Connection, code: str, prefix: str) -> np.ndarray:
    query = select(Alert.subject).where(Alert.code == code, Alert.subject.startswith(prefix))
    return read_columns(connection, query)["subject"]


def _packed(micros: np.ndarray) -> np.ndarray:
    return texts(row.tobytes() for row in micros.astype(_PACKED))
