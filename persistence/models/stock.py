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
