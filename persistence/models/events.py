"""The event log, the facts that events leave behind, and the outbox."""

from datetime import date as Date
from datetime import datetime
from decimal import Decimal

from sqlalchemy import BigInteger, Integer
from sqlalchemy.orm import Mapped, mapped_column

from persistence.models.base import LIVE_ONLY, Base, SerialId


class LoggedEvent(Base):
    __tablename__ = "events"

    number: Mapped[SerialId]
    id: Mapped[str | None]
    key: Mapped[str | None] = mapped_column(unique=True)
    """The id, on the first event that bore it."""
    type: Mapped[str | None]
    status: Mapped[str] = mapped_column(index=True)
    reason: Mapped[str | None]
    waits_for: Mapped[str | None] = mapped_column(index=True)
    """The order that a parked event waits for."""
    item: Mapped[str | None]
    location: Mapped[str | None]
    received_at: Mapped[datetime]
    actor: Mapped[str | None]
    content: Mapped[str]
    dated_at: Mapped[datetime | None]
    """When it counts as having happened."""


class Delivery(Base):
    """It copies what it needs from its order line, which may change later."""

    __tablename__ = "deliveries"

    number: Mapped[SerialId]
    sku_id: Mapped[int] = mapped_column(index=True)
    order: Mapped[str]
    line: Mapped[str]
    kind: Mapped[str]
    vendor: Mapped[str | None]
    ordered: Mapped[Date | None]
    promised: Mapped[Date]
    received: Mapped[Date]
    quantity: Mapped[Decimal]
    ordered_quantity: Mapped[Decimal]


class StockCount(Base):
    __tablename__ = "stock_counts"

    number: Mapped[SerialId]
    sku_id: Mapped[int] = mapped_column(index=True)
    date: Mapped[Date]
    recorded: Mapped[Decimal]
    counted: Mapped[Decimal]
    event: Mapped[str]
    lot: Mapped[str | None]


class ImportedFile(Base):
    """What a file gave to a table that events change too."""

    __tablename__ = "imported_files"

    name: Mapped[str] = mapped_column(primary_key=True)
    """The table's."""
    digest: Mapped[str] = mapped_column(primary_key=True)
    overtaken: Mapped[bool]
    """Events have changed the table since."""


class OutboxEntry(Base):
    __tablename__ = "outbox"
    __table_args__ = LIVE_ONLY

    position: Mapped[int] = mapped_column(
        BigInteger().with_variant(Integer, "sqlite"), primary_key=True, autoincrement=False
    )
    at: Mapped[datetime]
    topic: Mapped[str]
    code: Mapped[str | None]
    item: Mapped[str | None]
    location: Mapped[str | None]
    order: Mapped[str | None]
    line: Mapped[str | None]
    date: Mapped[Date | None]
    quantity: Mapped[Decimal | None]
    detail: Mapped[str | None]
    actor: Mapped[str | None]
