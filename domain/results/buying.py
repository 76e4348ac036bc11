"""What was sent to vendors."""

from datetime import date as Date
from decimal import Decimal

from domain.tables import Result


class PurchaseLine(Result):
    """The purchase lines that Plenish released, with their prices, as they were first ordered."""

    table = "purchase_lines"

    order: str
    line: str
    date: Date
    vendor: str
    item: str
    location: str
    vendor_item: str | None
    quantity: Decimal
    """In stock units."""
    purchase_quantity: Decimal
    purchase_unit: str
    price: Decimal | None
    """Of one purchase unit."""
    setup_cost: Decimal
    cost: Decimal | None
    """The goods and the setup charge, before the order's discount."""
    discount_rate: float
    due: Date
    currency: str | None
    """The vendor's, if it is not the company's. The next two are in it."""
    vendor_price: Decimal | None
    vendor_setup_cost: Decimal | None
