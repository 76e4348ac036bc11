"""The stock ledger and its balances."""

from datetime import date as Date
from datetime import datetime
from decimal import Decimal

from sqlalchemy.orm import Mapped, mapped_column

from persistence.models.base import Base, SerialId


class LedgerEntry(Base):
    """Triggers refuse every UPDATE and DELETE."""

    __tablename__ = "ledger"

    entry: Mapped[SerialId]
    at: Mapped[datetime]
    date: Mapped[Date]
    sku_id: Mapped[int] = mapped_column(index=True)
    kind: Mapped[str]
    quantity: Mapped[Decimal]
    reference: Mapped[str | None]
    received_at: Mapped[datetime | None]
    """It orders the entries that have the same `at`."""
    lot: Mapped[str | None]
    expires: Mapped[Date | None]
    order: Mapped[str | None]
    line: Mapped[str | None]


class Balance(Base):
    """The sum of a SKU's ledger entries, written in the same transaction as they are."""

    __tablename__ = "stock"

    sku_id: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    quantity: Mapped[Decimal]


class LastCount(Base):
    """A SKU's latest count, by event or import. What happened before it is already in the balance."""

    __tablename__ = "last_counts"

    sku_id: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    at: Mapped[datetime]
    received_at: Mapped[datetime]


class StockLot(Base):
    """The part of a balance that has a name, a date or a block. An empty lot stays only while it is blocked."""

    __tablename__ = "stock_lots"

    sku_id: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    number: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    """Its place among the SKU's lots, first to expire first."""
    lot: Mapped[str | None]
    expires: Mapped[Date | None]
    blocked: Mapped[bool]
    blocked_until: Mapped[Date | None]
    quantity: Mapped[Decimal]


class LastLotEvent(Base):
    """The latest count and the latest hold of a lot, which overtake those that happened earlier and come later."""

    __tablename__ = "last_lot_events"

    sku_id: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    lot: Mapped[str] = mapped_column(primary_key=True)
    """Blank for a hold on all of the SKU, and for an import that listed all its lots."""
    type: Mapped[str] = mapped_column(primary_key=True)
    at: Mapped[datetime]
    received_at: Mapped[datetime]
