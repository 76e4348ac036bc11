"""The little that is remembered of events and order lines after they have been archived."""

from decimal import Decimal

from sqlalchemy import BigInteger
from sqlalchemy.orm import Mapped, mapped_column

from persistence.models.base import CLUSTERED, Base


class PrunedEvent(Base):
    """Enough to know the event when it is sent again."""

    __tablename__ = "pruned_events"
    __table_args__ = CLUSTERED

    key: Mapped[str] = mapped_column(primary_key=True)
    digest: Mapped[int] = mapped_column(BigInteger)


class PrunedLine(Base):
    """Enough to know the line when an event names it, and to account for what it delivered."""

    __tablename__ = "pruned_lines"
    __table_args__ = CLUSTERED

    order: Mapped[str] = mapped_column(primary_key=True)
    line: Mapped[str] = mapped_column(primary_key=True)
    side: Mapped[str] = mapped_column(primary_key=True)
    """sales_orders or supply_orders"""
    fulfilled: Mapped[Decimal]
