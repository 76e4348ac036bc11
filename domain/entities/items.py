"""What a company handles, and what it is made of."""

from decimal import Decimal
from typing import Annotated

from pydantic import Field

from domain.fields import (
    Code,
    Day,
    Days,
    ItemCode,
    Key,
    Money,
    Number,
    PositiveQuantity,
    Quantity,
    Ratio,
    Text,
    checked_by,
)
from domain.tables import Entity


def _check_gtin(code: str) -> None:
    from stdnum import ean, exceptions

    try:
        ean.validate(code)
    except exceptions.InvalidChecksum:
        due = ean.calc_check_digit(ean.compact(code)[:-1])
        raise ValueError(f"has a wrong digit: the others give the check digit {due}. Scan it again") from None
    except exceptions.ValidationError:
        raise ValueError("is not a barcode of 8, 12, 13 or 14 digits. Keep its leading zeros") from None


Barcode = Annotated[Code, checked_by(_check_gtin)]


class Item(Entity):
    """Everything that is bought, made or sold."""

    table = "items"

    item: Annotated[Code, Key]
    """The item's code."""
    description: Text | None = None
    """What people call it."""
    unit: Code = "ea"
    """The unit in which its stock is kept."""
    decimals: Annotated[int, Field(ge=0, le=6)] | None = None
    """Decimals of an order quantity. Empty: 0, or 3 for measures such as kg, l and m."""
    unit_cost: Money | None = None
    """Cost of one stock unit."""
    price: Money | None = None
    """Selling price of one stock unit."""
    weight: Number | None = None
    """Weight of one stock unit."""
    volume: Number | None = None
    """Volume of one stock unit."""
    family: Code | None = None
    """The product family it belongs to."""
    phantom: bool = False
    """A kit that is never ordered: its needs pass straight to its components."""
    barcode: Barcode | None = None
    """Its GTIN, EAN or UPC. The check digit must be right."""
    shelf_life_days: Days | None = None
    """Calendar days from its arrival to its expiry date. Empty: it keeps."""
    min_life_days: Days = 0
    """Days that must be left before the expiry date when it is shipped or used."""


class Unit(Entity):
    """Units other than an item's stock unit. Metric and US measures need no row."""

    table = "units"

    item: Annotated[ItemCode | None, Key] = None
    """Empty: all items."""
    unit: Annotated[Code, Key]
    """The unit's name, such as box."""
    factor: Ratio
    """Stock units in one such unit: 12, 0.25 or 1/3."""


class BillLine(Entity):
    """Bills of materials: the components that go into each made item."""

    table = "bom"

    parent: Annotated[ItemCode, Key]
    """The item that is made."""
    component: Annotated[ItemCode, Key]
    """The item that goes into it."""
    valid_from: Annotated[Day | None, Key] = None
    """The first release date on which the line counts. Empty: always."""
    line: Annotated[Code, Key] = "1"
    """Tells apart several lines for one component; they add up."""
    quantity: Quantity
    """How much of the component is used."""
    per: PositiveQuantity = Decimal(1)
    """How much of the parent that quantity makes."""
    unit: Code | None = None
    """The unit of the quantity. Empty: the component's stock unit."""
    scrap: Annotated[Decimal, Field(ge=0, le=100)] = Decimal(0)
    """The share used on top: 0.1 asks for 10% more."""
    valid_to: Day | None = None
    """The last release date on which the line counts. Empty: no end."""
    bill: Annotated[Code | None, Key] = None
    """The name of a further bill of the parent, for a source that names it. Empty: the usual one."""
    fixed_quantity: Quantity | None = None
    """What each order draws once, on top of the quantity, in the same unit."""
