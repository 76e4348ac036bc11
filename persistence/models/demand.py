"""Past demand and forecasts."""

from datetime import date as Date
from decimal import Decimal

from sqlalchemy import ForeignKey, Index
from sqlalchemy.orm import Mapped, mapped_column

from persistence.models.base import CLUSTERED, DEFERRED, Base, SerialId


class HistoryEntry(Base):
    __tablename__ = "history"
    __table_args__ = CLUSTERED

    sku_id: Mapped[int] = mapped_column(primary_key=True)
    date: Mapped[Date] = mapped_column(primary_key=True)
    quantity: Mapped[Decimal]
    lines: Mapped[int | None]


class Forecast(Base):
    __tablename__ = "forecasts"
    __table_args__ = CLUSTERED

    sku_id: Mapped[int] = mapped_column(primary_key=True)
    month: Mapped[Date] = mapped_column(primary_key=True)
    quantity: Mapped[Decimal]


class WeekForecast(Base):
    __tablename__ = "week_forecasts"
    __table_args__ = CLUSTERED

    sku_id: Mapped[int] = mapped_column(primary_key=True)
    monday: Mapped[Date] = mapped_column(primary_key=True)
    quantity: Mapped[Decimal]


class Stockout(Base):
    __tablename__ = "stockouts"
    __table_args__ = CLUSTERED

    sku_id: Mapped[int] = mapped_column(primary_key=True)
    start: Mapped[Date] = mapped_column(primary_key=True)
    end: Mapped[Date | None]


class Promotion(Base):
    __tablename__ = "promotions"

    promotion: Mapped[str] = mapped_column(primary_key=True)
    item: Mapped[str] = mapped_column(ForeignKey("items.item", **DEFERRED), primary_key=True, index=True)
    location: Mapped[str] = mapped_column(primary_key=True)
    start: Mapped[Date] = mapped_column(primary_key=True)
    end: Mapped[Date | None]
    uplift: Mapped[float | None]


class ShippedLine(Base):
    """What normal order lines shipped, and when it was due. The history holds it on the day it was shipped."""

    __tablename__ = "shipped_lines"
    __table_args__ = (Index(None, "sku_id"),)

    id: Mapped[SerialId]
    sku_id: Mapped[int]
    date: Mapped[Date]
    due: Mapped[Date]
    quantity: Mapped[Decimal]


class StatisticalForecast(Base):
    __tablename__ = "statistical_forecasts"

    sku_id: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    first_month: Mapped[Date]
    monthly: Mapped[bytes]
    """Micros by month, as little-endian 64-bit integers."""
    sigma: Mapped[Decimal]
    method: Mapped[str]
    weekly: Mapped[bytes | None]
    """The same by part week, if it was made by week."""
    persistence: Mapped[float | None]


class PastForecast(Base):
    """The last statistical forecast made in each month."""

    __tablename__ = "past_forecasts"

    made_in: Mapped[Date] = mapped_column(primary_key=True)
    """The month, as the first day of the calendar month that names it."""
    sku_id: Mapped[int] = mapped_column(primary_key=True)
    monthly: Mapped[bytes]
    """Micros for that month and the eleven after it, as little-endian 64-bit integers."""
    sigma: Mapped[Decimal]
    method: Mapped[str]
