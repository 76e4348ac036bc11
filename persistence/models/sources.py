"""The several ways in which one SKU can be had."""

from datetime import date
from decimal import Decimal

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from persistence.models.base import DEFERRED, Base


class Source(Base):
    __tablename__ = "sources"

    sku_id: Mapped[int] = mapped_column(primary_key=True)
    source: Mapped[str] = mapped_column(primary_key=True)
    kind: Mapped[str | None]
    vendor: Mapped[str | None] = mapped_column(ForeignKey("vendors.vendor", **DEFERRED))
    from_location: Mapped[str | None] = mapped_column(ForeignKey("locations.location", **DEFERRED))
    bill: Mapped[str | None]
    priority: Mapped[int]
    share: Mapped[Decimal | None]
    valid_from: Mapped[date | None]
    valid_to: Mapped[date | None]
    lead_time_days: Mapped[int | None]
    min_qty: Mapped[Decimal | None]
    multiple: Mapped[Decimal | None]
    units_per_day: Mapped[Decimal | None]
    yield_: Mapped[Decimal | None] = mapped_column("yield")
    weekly_limit: Mapped[Decimal | None]
