"""What a finite plan adds to the stored plan."""

from datetime import date as Date
from decimal import Decimal

from sqlalchemy.orm import Mapped, mapped_column

from persistence.models.base import CLUSTERED, Base


class FinitePlanMark(Base):
    """Has its one row while the plan is kept within capacity."""

    __tablename__ = "finite_plan"

    id: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)


class FiniteTurn(Base):
    """A planned order's place in the sequence that a search has found. It is named as netting dated it."""

    __tablename__ = "finite_turns"
    __table_args__ = CLUSTERED

    sku_id: Mapped[int] = mapped_column(primary_key=True)
    due: Mapped[Date] = mapped_column(primary_key=True)
    part: Mapped[int] = mapped_column(primary_key=True)
    """Its place among the SKU's orders of that due date."""
    turn: Mapped[int]


class FiniteWork(Base):
    """The hours by day of each operation that names a pool, or does not lie wholly on the day of its offset."""

    __tablename__ = "finite_work"
    __table_args__ = CLUSTERED

    sku_id: Mapped[int] = mapped_column(primary_key=True)
    number: Mapped[int] = mapped_column(primary_key=True)
    """Of a planned order; -1 for an open one, which has its order and line instead."""
    order: Mapped[str] = mapped_column(primary_key=True)
    line: Mapped[str] = mapped_column(primary_key=True)
    step: Mapped[int] = mapped_column(primary_key=True)
    date: Mapped[Date] = mapped_column(primary_key=True)
    hours: Mapped[Decimal]
    resource: Mapped[str | None]
    """The member that does a pool's step."""
