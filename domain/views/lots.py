"""Where a lot came from, and where it went."""

from dataclasses import dataclass
from datetime import date as Date
from decimal import Decimal


@dataclass(frozen=True)
class LotMove:
    """What one order line, or one day's events of a kind without an order, moved of a lot."""

    level: int
    """0 for the lot itself, 1 for its components or for what was made of it, and so on."""
    date: Date
    item: str
    location: str
    lot: str | None
    expires: Date | None
    kind: str
    """As in the ledger: receipt, output, issue, transfer, shipment, return, adjustment, count or relabel."""
    quantity: Decimal
    """The change in stock."""
    order: str | None
    line: str | None
    party: str | None
    """The line's vendor or customer."""


@dataclass(frozen=True)
class LotStock:
    item: str
    location: str
    lot: str | None
    expires: Date | None
    quantity: Decimal
    blocked: bool
    order: str | None
    """The transfer that is bringing it there. Empty: it is on hand."""


@dataclass(frozen=True)
class LotTrace:
    lot: str
    came_from: list[LotMove]
    """How it came into stock, what its orders took, and how that came."""
    went_to: list[LotMove]
    """Its other movements, what was made of it, and where that went."""
    stock: list[LotStock]
    """What is left of it, and of the lots made of it."""
    notes: list[str]
    """Where the trail ends because stock had no lot."""
