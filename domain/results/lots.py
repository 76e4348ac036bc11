"""Stock by lot."""

from datetime import date
from decimal import Decimal

from domain.tables import Result


class StockLot(Result):
    """The stock of each SKU that has lots, first to expire first. A SKU's rows add up to its balance."""

    table = "lots"

    item: str
    location: str
    lot: str | None
    """Empty for stock that belongs to no named lot."""
    quantity: Decimal
    expires: date | None
    blocked: bool
    blocked_until: date | None
