"""Vendors, what they sell, and what was ordered from them."""

from datetime import date as Date
from decimal import Decimal

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from persistence.models.base import DEFERRED, Base


class Vendor(Base):
    __tablename__ = "vendors"

    vendor: Mapped[str] = mapped_column(primary_key=True)
    name: Mapped[str | None]
    order_cost: Mapped[Decimal | None]
    buy_limit: Mapped[Decimal | None]
    buy_goal: Mapped[Decimal | None]
    measure: Mapped[str]
    goal_discount: Mapped[float | None]
    address: Mapped[str | None]
    email: Mapped[str | None]
    order_days: Mapped[str | None]
    currency: Mapped[str | None]


class VendorClosure(Base):
    __tablename__ = "vendor_closures"

    vendor: Mapped[str] = mapped_column(ForeignKey("vendors.vendor", **DEFERRED), primary_key=True)
    start: Mapped[Date] = mapped_column(primary_key=True)
    end: Mapped[Date | None]


class Currency(Base):
    __tablename__ = "currencies"

    currency: Mapped[str] = mapped_column(primary_key=True)
    rate: Mapped[float]


class VendorItem(Base):
    __tablename__ = "vendor_items"

    vendor: Mapped[str] = mapped_column(ForeignKey("vendors.vendor", **DEFERRED), primary_key=True)
    item: Mapped[str] = mapped_column(ForeignKey("items.item", **DEFERRED), primary_key=True, index=True)
    from_quantity: Mapped[Decimal] = mapped_column(primary_key=True)
    price: Mapped[Decimal | None]
    unit: Mapped[str | None]
    lead_time_days: Mapped[int | None]
    min_qty: Mapped[Decimal | None]
    multiple: Mapped[Decimal | None]
    priority: Mapped[int | None]
    max_qty: Mapped[Decimal | None]
    setup_cost: Mapped[Decimal | None]
    discount: Mapped[str | None]
    vendor_item: Mapped[str | None]


class PastDelivery(Base):
    __tablename__ = "past_deliveries"

    order: Mapped[str] = mapped_column(primary_key=True)
    line: Mapped[str] = mapped_column(primary_key=True)
    received: Mapped[Date] = mapped_column(primary_key=True)
    vendor: Mapped[str] = mapped_column(ForeignKey("vendors.vendor", **DEFERRED))
    item: Mapped[str] = mapped_column(ForeignKey("items.item", **DEFERRED))
    quantity: Mapped[Decimal]
    due: Mapped[Date]
    ordered: Mapped[Date | None]


class PurchaseLine(Base):
    """A line as it was sent to the vendor. Its supply order changes with every receipt; this does not."""

    __tablename__ = "purchase_lines"

    order: Mapped[str] = mapped_column(primary_key=True)
    line: Mapped[str] = mapped_column(primary_key=True)
    date: Mapped[Date] = mapped_column(index=True)
    vendor: Mapped[str]
    sku_id: Mapped[int]
    vendor_item: Mapped[str | None]
    quantity: Mapped[Decimal]
    purchase_quantity: Mapped[Decimal]
    purchase_unit: Mapped[str]
    price: Mapped[Decimal | None]
    setup_cost: Mapped[Decimal]
    cost: Mapped[Decimal | None]
    discount_rate: Mapped[float]
    due: Mapped[Date]
    currency: Mapped[str | None]
    """This and the next two are empty where the vendor's money is the company's."""
    vendor_price: Mapped[Decimal | None]
    vendor_setup_cost: Mapped[Decimal | None]
