"""What planners have noted, and what they have sent."""

from datetime import date as Date
from datetime import datetime

from sqlalchemy.orm import Mapped, mapped_column

from persistence.models.base import Base, SerialId


class MessageNote(Base):
    __tablename__ = "message_notes"

    message: Mapped[str] = mapped_column(primary_key=True)
    """The message's key."""
    note: Mapped[str | None]
    until: Mapped[Date | None]
    """Snoozes an alert. The plan itself leaves out the snoozed exceptions of SKUs."""
    date: Mapped[Date]
    actor: Mapped[str | None]


class Mailing(Base):
    """A purchase order that the mail server has taken."""

    __tablename__ = "mailings"

    id: Mapped[SerialId]
    order: Mapped[str] = mapped_column(index=True)
    vendor: Mapped[str]
    revision: Mapped[int]
    recipient: Mapped[str]
    at: Mapped[datetime]
    actor: Mapped[str | None]
