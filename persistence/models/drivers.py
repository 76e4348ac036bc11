"""What demand depends on."""

from datetime import date

from sqlalchemy.orm import Mapped, mapped_column

from persistence.models.base import Base


class Driver(Base):
    __tablename__ = "drivers"

    driver: Mapped[str] = mapped_column(primary_key=True)
    item: Mapped[str] = mapped_column(primary_key=True)
    month: Mapped[date] = mapped_column(primary_key=True)
    value: Mapped[float]
