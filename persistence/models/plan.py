"""The stored plan."""

from datetime import date as Date
from decimal import Decimal

from sqlalchemy import BigInteger, Index
from sqlalchemy.orm import Mapped, mapped_column

from persistence.models.base import CLUSTERED, Base, SerialId


class StockPolicy(Base):
    __tablename__ = "policies"

    sku_id: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    safety_stock: Mapped[Decimal]
    order_quantity: Mapped[Decimal | None]
    order_point: Mapped[Decimal | None]
    order_level: Mapped[Decimal | None]
    method: Mapped[str]
    fill_rate: Mapped[float | None]
    safety_time_stock: Mapped[Decimal | None]
    waste: Mapped[float | None]


class OrderTotals:
    orders: Mapped[int] = mapped_column(server_default="0")
    late_orders: Mapped[int] = mapped_column(server_default="0")
    unpriced_orders: Mapped[int] = mapped_column(server_default="0")
    cost: Mapped[float] = mapped_column(server_default="0")
    first_release: Mapped[Date | None]
    """The other `first_` columns take the orders of this day together."""
    first_due: Mapped[Date | None]
    first_quantity: Mapped[Decimal] = mapped_column(server_default="0")
    first_cost: Mapped[Decimal | None]
    first_days_late: Mapped[int] = mapped_column(server_default="0")


class SkuPlan(OrderTotals, Base):
    """What a SKU's planned orders have in common, their totals, and digests that tell which rows to write again."""

    __tablename__ = "sku_plans"

    sku_id: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    kind: Mapped[str]
    policy: Mapped[str]
    vendor: Mapped[str | None]
    from_location: Mapped[str | None]
    lead_time_days: Mapped[int]
    level: Mapped[int]
    orders_digest: Mapped[int] = mapped_column(BigInteger)
    exceptions_digest: Mapped[int] = mapped_column(BigInteger)
    codes_digest: Mapped[int] = mapped_column(BigInteger, server_default="0")
    """Of which exceptions there are, whatever their figures."""
    block_digests: Mapped[bytes | None]
    """Of each block of its orders, as little-endian 64-bit integers."""
    sources_digest: Mapped[int] = mapped_column(BigInteger, server_default="0")
    """0 unless the SKU has rows in `source_plans`."""
    troubles: Mapped[int] = mapped_column(server_default="0")
    """Its exceptions that tell of missing supply; `advice` counts the others."""
    advice: Mapped[int] = mapped_column(server_default="0")
    trouble_quantity: Mapped[Decimal] = mapped_column(server_default="0")
    trouble_from: Mapped[Date | None]
    trouble_until: Mapped[Date | None]
    trouble_value: Mapped[Decimal | None]
    """The highest value among them, and the same for its advice."""
    advice_value: Mapped[Decimal | None]


class SourcePlan(OrderTotals, Base):
    """The same by source, for a SKU that has a choice of them or a named one."""

    __tablename__ = "source_plans"
    __table_args__ = CLUSTERED

    sku_id: Mapped[int] = mapped_column(primary_key=True)
    option: Mapped[int] = mapped_column(primary_key=True)
    """Its number among the SKU's sources. The usual one has 0."""
    source: Mapped[str | None]
    kind: Mapped[str]
    vendor: Mapped[str | None]
    from_location: Mapped[str | None]


class PlannedOrder(Base):
    __tablename__ = "planned_orders"
    __table_args__ = CLUSTERED

    sku_id: Mapped[int] = mapped_column(primary_key=True)
    number: Mapped[int] = mapped_column(primary_key=True)
    quantity: Mapped[Decimal]
    release: Mapped[Date]
    due: Mapped[Date]
    days_late: Mapped[int]
    cost: Mapped[Decimal | None]
    option: Mapped[int] = mapped_column(server_default="0")


class PlanException(Base):
    """The figures of an exception; its message is worded when it is read."""

    __tablename__ = "exceptions"
    __table_args__ = CLUSTERED

    sku_id: Mapped[int] = mapped_column(primary_key=True)
    number: Mapped[int] = mapped_column(primary_key=True)
    code: Mapped[str]
    order: Mapped[str | None]
    line: Mapped[str | None]
    date: Mapped[Date | None]
    quantity: Mapped[Decimal | None]
    days: Mapped[int | None]
    note: Mapped[str | None]
    chance: Mapped[int | None]
    """In percent."""
    value: Mapped[Decimal | None]


class Snooze(Base):
    """An exception that is put aside, with its figures at that time. No order or line is an empty text."""

    __tablename__ = "snoozes"
    __table_args__ = CLUSTERED

    sku_id: Mapped[int] = mapped_column(primary_key=True)
    code: Mapped[str] = mapped_column(primary_key=True)
    order: Mapped[str] = mapped_column(primary_key=True)
    line: Mapped[str] = mapped_column(primary_key=True)
    until: Mapped[Date]
    note: Mapped[str | None]
    date: Mapped[Date | None]
    quantity: Mapped[Decimal]
    value: Mapped[Decimal]
    actor: Mapped[str | None]


class Alert(Base):
    """An exception about something other than one SKU's plan, such as a resource."""

    __tablename__ = "alerts"
    __table_args__ = (Index(None, "code", "subject"),)

    id: Mapped[SerialId]
    code: Mapped[str]
    subject: Mapped[str]
    item: Mapped[str | None]
    location: Mapped[str | None]
    date: Mapped[Date | None]
    quantity: Mapped[Decimal | None]
    message: Mapped[str]
