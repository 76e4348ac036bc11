"""How far Plenish has got with the systems that it reads from and sends to."""

from datetime import datetime

from sqlalchemy import BigInteger
from sqlalchemy.orm import Mapped, mapped_column

from persistence.models.base import LIVE_ONLY, Base


class SyncedTableRow(Base):
    __tablename__ = "synced_tables"

    link: Mapped[str] = mapped_column(primary_key=True)
    name: Mapped[str] = mapped_column(primary_key=True)
    read_at: Mapped[datetime]
    rows: Mapped[int] = mapped_column(BigInteger)
    digest: Mapped[str]
    changed_since: Mapped[str | None]


class ConfirmedLine(Base):
    """A line that Plenish released, and that a source has since listed under the same number."""

    __tablename__ = "confirmed_lines"

    order: Mapped[str] = mapped_column(primary_key=True)
    line: Mapped[str] = mapped_column(primary_key=True)


class OutboxReaderRow(Base):
    __tablename__ = "outbox_readers"
    __table_args__ = LIVE_ONLY

    link: Mapped[str] = mapped_column(primary_key=True)
    destination: Mapped[str] = mapped_column(primary_key=True)
    position: Mapped[int] = mapped_column(BigInteger)
    drafted: Mapped[int | None] = mapped_column(BigInteger)
