"""Successors, substitutes and co-products."""

from datetime import date
from decimal import Decimal

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from persistence.models.base import DEFERRED, Base


class Successor(Base):
    __tablename__ = "successors"

    item: Mapped[str] = mapped_column(ForeignKey("items.item", **DEFERRED), primary_key=True)
    start: Mapped[date]
    successor: Mapped[str | None] = mapped_column(ForeignKey("items.item", **DEFERRED))
    ratio: Mapped[Decimal]


class Substitute(Base):
    __tablename__ = "substitutes"

    item: Mapped[str] = mapped_column(ForeignKey("items.item", **DEFERRED), primary_key=True)
    substitute: Mapped[str] = mapped_column(ForeignKey("items.item", **DEFERRED), primary_key=True)
    ratio: Mapped[Decimal]
    priority: Mapped[int]


class Output(Base):
    __tablename__ = "outputs"

    parent: Mapped[str] = mapped_column(ForeignKey("items.item", **DEFERRED), primary_key=True)
    item: Mapped[str] = mapped_column(ForeignKey("items.item", **DEFERRED), primary_key=True)
    quantity: Mapped[Decimal]
    per: Mapped[Decimal]
    drives: Mapped[bool]
