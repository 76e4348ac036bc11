"""The SKUs and their planning fields."""

from decimal import Decimal

from sqlalchemy import ForeignKey, UniqueConstraint, false
from sqlalchemy.orm import Mapped, mapped_column

from persistence.models.base import DEFERRED, Base


class Sku(Base):
    """Rows are never deleted, because the ledger names them for ever. So they may outlive their item or location."""

    __tablename__ = "skus"
    __table_args__ = (UniqueConstraint("item", "location"),)

    id: Mapped[int] = mapped_column(primary_key=True)
    item: Mapped[str]
    location: Mapped[str]
    listed: Mapped[bool] = mapped_column(server_default=false())
    """False for a SKU that is only referred to."""
    source: Mapped[str | None]
    vendor: Mapped[str | None] = mapped_column(ForeignKey("vendors.vendor", **DEFERRED))
    from_location: Mapped[str | None] = mapped_column(ForeignKey("locations.location", **DEFERRED))
    policy: Mapped[str | None]
    lead_time_days: Mapped[int | None]
    safety_days: Mapped[int] = mapped_column(server_default="0")
    review_days: Mapped[int] = mapped_column(server_default="1")
    frozen_days: Mapped[int] = mapped_column(server_default="0")
    safety_stock: Mapped[Decimal | None]
    order_point: Mapped[Decimal | None]
    order_level: Mapped[Decimal | None]
    safety_method: Mapped[str] = mapped_column(server_default="auto")
    fill_rate: Mapped[float | None]
    service_level: Mapped[float | None]
    months_supply: Mapped[float | None]
    forecast_method: Mapped[str] = mapped_column(server_default="auto")
    lot_rule: Mapped[str | None]
    lot_size: Mapped[Decimal | None]
    lot_days: Mapped[int | None]
    min_qty: Mapped[Decimal | None]
    multiple: Mapped[Decimal | None]
    max_qty: Mapped[Decimal | None]
    bin_max: Mapped[Decimal | None]
    order_cost: Mapped[Decimal | None]
    holding_rate: Mapped[float | None]
    job_quantity: Mapped[Decimal | None]
    production_rate: Mapped[Decimal | None]
    shortage_cost: Mapped[Decimal | None]
    like: Mapped[str | None]
    planner: Mapped[str | None]
    customer_wait_days: Mapped[int | None]
    service_days: Mapped[int | None]
    units_per_day: Mapped[Decimal | None]
    yield_: Mapped[Decimal | None] = mapped_column("yield")
