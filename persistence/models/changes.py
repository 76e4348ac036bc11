"""The audit trail."""

from datetime import datetime

from sqlalchemy import BigInteger
from sqlalchemy.orm import Mapped, mapped_column

from persistence.models.base import CLUSTERED, Base, SerialId


class Change(Base):
    __tablename__ = "changes"

    change: Mapped[SerialId]
    at: Mapped[datetime]
    actor: Mapped[str | None]
    kind: Mapped[str]
    reason: Mapped[str | None]
    counts: Mapped[str]
    undone_by: Mapped[int | None] = mapped_column(BigInteger)


class ChangedRow(Base):
    __tablename__ = "changed_rows"
    __table_args__ = CLUSTERED

    change: Mapped[int] = mapped_column(BigInteger, primary_key=True)
    position: Mapped[int] = mapped_column(primary_key=True)
    table_name: Mapped[str]
    item: Mapped[str | None] = mapped_column(index=True)
    row_key: Mapped[str]
    before: Mapped[str | None]
    after: Mapped[str | None]
