"""Lots of stock, and the order in which they are used. Quantities are in micros."""

from collections.abc import Iterable, Mapping
from datetime import date
from typing import NamedTuple


class Lot(NamedTuple):
    """Pieces of one SKU that are alike. A named lot of which a part is blocked is two of these."""

    lot: str | None = None
    expires: date | None = None
    blocked: bool = False
    blocked_until: date | None = None

    @property
    def unblocked(self) -> "Lot":
        """As the ledger knows it."""
        return Lot(self.lot, self.expires)

    def is_blocked_on(self, day: date) -> bool:
        return self.blocked and (self.blocked_until is None or day < self.blocked_until)

    def is_expired_on(self, day: date, min_life_days: int = 0) -> bool:
        return self.expires is not None and (self.expires - day).days < min_life_days

    def is_usable_on(self, day: date, min_life_days: int) -> bool:
        return not (self.is_blocked_on(day) or self.is_expired_on(day, min_life_days))

    def __str__(self) -> str:
        if self.lot:
            return f"lot {self.lot}"
        return f"the stock that expires on {self.expires}" if self.expires else "the stock without a lot"


NO_LOT = Lot()
"""Stock that has no name, no date and no block. It is never stored: it is the balance less the lots."""

Pieces = dict[Lot, int]


def by_expiry(lots: Iterable[Lot]) -> list[Lot]:
    """First to expire first. Stock without a lot goes before the named lots that keep, as it is likely older."""
    return sorted(lots, key=lambda lot: (lot.expires or date.max, lot.lot or "", lot.blocked, str(lot.blocked_until)))


def taken_from(held: Mapping[Lot, int], lots: Iterable[Lot], quantity: int, rest: Lot | None = NO_LOT) -> Pieces:
    """Empties each of the lots in turn. What they lack is put down to `rest`, or left out if that is None."""
    pieces: Pieces = {}
    for lot in lots:
        if (amount := min(quantity, held.get(lot, 0) - pieces.get(lot, 0))) > 0:
            pieces[lot], quantity = pieces.get(lot, 0) + amount, quantity - amount
    if quantity and rest is not None:
        pieces[rest] = pieces.get(rest, 0) + quantity
    return pieces


def missing_from(held: Mapping[Lot, int], quantity: int, day: date) -> Pieces:
    """What is gone when a count or an adjustment names no lot: the first to expire, and blocked stock last."""
    return taken_from(held, sorted(by_expiry(held), key=lambda lot: lot.is_blocked_on(day)), quantity)


def recounted(held: Mapping[Lot, int], difference: int, day: date) -> Pieces:
    """The changes for a count that names no lot. What is found belongs to none, and no lot stays below 0."""
    owed = {lot: -quantity for lot, quantity in held.items() if quantity < 0}
    loss = sum(owed.values()) - difference
    return added(owed, negated(missing_from(held, loss, day)) if loss > 0 else {NO_LOT: -loss})


def with_rest(lots: Mapping[Lot, int], balance: int) -> Pieces:
    """With the stock that belongs to none of them."""
    return {**lots, NO_LOT: lots.get(NO_LOT, 0) + balance - sum(lots.values())}


def negated(pieces: Mapping[Lot, int]) -> Pieces:
    return {lot: -quantity for lot, quantity in pieces.items()}


def added(*parts: Mapping[Lot, int]) -> Pieces:
    """Without the lots that come to nothing."""
    total: Pieces = {}
    for part in parts:
        for lot, quantity in part.items():
            total[lot] = total.get(lot, 0) + quantity
    return {lot: quantity for lot, quantity in total.items() if quantity}
