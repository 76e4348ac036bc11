"""Sales and supply order lines. `quantity` is what is still open; a closed line stays, with 0."""

from datetime import date, datetime
from decimal import Decimal

from sqlalchemy import CheckConstraint, ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from persistence.models.base import CLUSTERED, DEFERRED, Base


class SalesOrder(Base):
    __tablename__ = "sales_orders"
    __table_args__ = (CheckConstraint("quantity >= 0", name="open_quantity"), CLUSTERED)

    order: Mapped[str] = mapped_column(primary_key=True)
    line: Mapped[str] = mapped_column(primary_key=True)
    sku_id: Mapped[int] = mapped_column(index=True)
    quantity: Mapped[Decimal]
    due: Mapped[date]
    customer: Mapped[str | None]
    kind: Mapped[str]
    priority: Mapped[int | None]
    fulfilled: Mapped[Decimal] = mapped_column(server_default="0")
    """What events have shipped."""
    total: Mapped[Decimal | None]
    """What is ordered in all, so that `check` can audit `quantity`. Empty until an event follows the last import."""
    changed_at: Mapped[datetime | None]
    """The sender's time of the last change."""
    field_times: Mapped[str | None]
    """The same for each field, as JSON. Empty: that time holds for all."""
    as_imported: Mapped[str | None]
    """What the last file said, as JSON, once an event has changed the line."""
    booking: Mapped[str | None]
    """What a promise that booked it was asked and answered, as JSON."""


class SupplyOrder(Base):
    __tablename__ = "supply_orders"
    __table_args__ = (CheckConstraint("quantity >= 0", name="open_quantity"), CLUSTERED)

    order: Mapped[str] = mapped_column(primary_key=True)
    line: Mapped[str] = mapped_column(primary_key=True)
    kind: Mapped[str]
    sku_id: Mapped[int] = mapped_column(index=True)
    quantity: Mapped[Decimal]
    due: Mapped[date]
    vendor: Mapped[str | None] = mapped_column(ForeignKey("vendors.vendor", **DEFERRED))
    from_location: Mapped[str | None] = mapped_column(ForeignKey("locations.location", **DEFERRED))
    start: Mapped[date | None]
    started: Mapped[bool]
    firm: Mapped[bool]
    ordered: Mapped[date | None]
    source: Mapped[str | None]
    started_on: Mapped[date | None]
    promised: Mapped[date | None]
    """The due date when it was first seen released."""
    original_quantity: Mapped[Decimal | None]
    """The quantity at that time."""
    fulfilled: Mapped[Decimal] = mapped_column(server_default="0")
    """What events have received."""
    total: Mapped[Decimal | None]
    """What is ordered in all, so that `check` can audit `quantity`. Empty until an event follows the last import."""
    changed_at: Mapped[datetime | None]
    """The sender's time of the last change."""
    field_times: Mapped[str | None]
    """The same for each field, as JSON. Empty: that time holds for all."""
    as_imported: Mapped[str | None]
    """What the last file said, as JSON, once an event has changed the line."""
    undrawn: Mapped[Decimal] = mapped_column(server_default="0")
    """What was added after it started, and has not taken its parts."""
    draws: Mapped[str | None]
    """What events have taken for it, as JSON, so that the same can be given back."""
    revision: Mapped[int] = mapped_column(server_default="0")
    """How often a released purchase was changed."""
    revised_quantity: Mapped[Decimal | None]
    """What its last change left ordered in all. Unlike `total`, it outlives imports."""
    carried: Mapped[str | None]
    """The lots that a transfer has taken and not delivered, as JSON."""
    taken_over_as: Mapped[str | None]
    """The line under which another system holds it."""
