"""Items, locations, resources and settings."""

from datetime import date as Date
from decimal import Decimal

from sqlalchemy import ForeignKey, false
from sqlalchemy.orm import Mapped, mapped_column

from persistence.models.base import CLUSTERED, DEFERRED, Base


class Item(Base):
    __tablename__ = "items"
    __table_args__ = CLUSTERED

    item: Mapped[str] = mapped_column(primary_key=True)
    description: Mapped[str | None]
    unit: Mapped[str]
    decimals: Mapped[int | None]
    unit_cost: Mapped[Decimal | None]
    price: Mapped[Decimal | None]
    weight: Mapped[float | None]
    volume: Mapped[float | None]
    family: Mapped[str | None]
    phantom: Mapped[bool]
    barcode: Mapped[str | None]
    shelf_life_days: Mapped[int | None]
    min_life_days: Mapped[int] = mapped_column(server_default="0")


class Unit(Base):
    __tablename__ = "units"

    item: Mapped[str] = mapped_column(primary_key=True)
    unit: Mapped[str] = mapped_column(primary_key=True)
    factor: Mapped[str]


class BillLine(Base):
    __tablename__ = "bom"
    __table_args__ = CLUSTERED

    parent: Mapped[str] = mapped_column(ForeignKey("items.item", **DEFERRED), primary_key=True)
    component: Mapped[str] = mapped_column(ForeignKey("items.item", **DEFERRED), primary_key=True, index=True)
    valid_from: Mapped[Date] = mapped_column(primary_key=True)
    line: Mapped[str] = mapped_column(primary_key=True)
    quantity: Mapped[Decimal]
    per: Mapped[Decimal]
    unit: Mapped[str | None]
    scrap: Mapped[Decimal]
    valid_to: Mapped[Date | None]
    bill: Mapped[str] = mapped_column(primary_key=True, server_default="")
    fixed_quantity: Mapped[Decimal | None]


class Location(Base):
    __tablename__ = "locations"

    location: Mapped[str] = mapped_column(primary_key=True)
    description: Mapped[str | None]
    workdays: Mapped[str]
    allocate: Mapped[bool]
    latitude: Mapped[float | None]
    longitude: Mapped[float | None]
    blocked: Mapped[bool] = mapped_column(server_default=false())


class Holiday(Base):
    __tablename__ = "holidays"

    location: Mapped[str] = mapped_column(primary_key=True)
    date: Mapped[Date] = mapped_column(primary_key=True)
    vendor: Mapped[str] = mapped_column(primary_key=True, server_default="")


class Lane(Base):
    __tablename__ = "lanes"

    from_location: Mapped[str] = mapped_column(ForeignKey("locations.location", **DEFERRED), primary_key=True)
    location: Mapped[str] = mapped_column(ForeignKey("locations.location", **DEFERRED), primary_key=True)
    lead_time_days: Mapped[int | None]
    distance: Mapped[float | None]
    unit_cost: Mapped[Decimal | None]


class Resource(Base):
    __tablename__ = "resources"

    resource: Mapped[str] = mapped_column(primary_key=True)
    location: Mapped[str] = mapped_column(ForeignKey("locations.location", **DEFERRED))
    hours_per_day: Mapped[float]
    cost_per_hour: Mapped[Decimal | None]
    pool: Mapped[str | None]


class ResourceHours(Base):
    __tablename__ = "resource_hours"

    resource: Mapped[str] = mapped_column(ForeignKey("resources.resource", **DEFERRED), primary_key=True)
    start: Mapped[Date] = mapped_column(primary_key=True)
    end: Mapped[Date | None]
    hours_per_day: Mapped[float]


class RoutingStep(Base):
    __tablename__ = "routings"

    item: Mapped[str] = mapped_column(ForeignKey("items.item", **DEFERRED), primary_key=True)
    step: Mapped[int] = mapped_column(primary_key=True)
    resource: Mapped[str]
    """Or a pool, which has no row of its own."""
    setup_hours: Mapped[float]
    run_hours: Mapped[float]
    offset_days: Mapped[int]


class Setting(Base):
    __tablename__ = "settings"

    name: Mapped[str] = mapped_column(primary_key=True)
    value: Mapped[str | None]
