"""Which lots a movement takes or brings. Quantities are above 0, and nothing here changes the batch."""

from collections import Counter
from collections.abc import Iterator
from datetime import date, timedelta

from domain.events import Event
from domain.lots import NO_LOT, Lot, Pieces, added, by_expiry, missing_from, negated, taken_from
from domain.quantity import format_micros
from persistence.facts.lookups import NamedSku
from workers.actions.events.balances import Entry
from workers.actions.events.batch import Batch, Move
from workers.actions.events.handlers import Rejected


class Shelf:
    """A SKU's stock as one event finds it."""

    def __init__(self, batch: Batch, event: Event, sku: NamedSku) -> None:
        self._batch, self._event, self.sku = batch, event, sku
        self._day, self._item = batch.day_of(event), batch.codes.item(sku.item)
        self.held = batch.balances.held_for(sku.id, batch.stamp_of(event))

    @property
    def usable(self) -> list[Lot]:
        return [lot for lot in by_expiry(self.held) if lot.is_usable_on(self._day, self._item.min_life_days)]

    @property
    def usable_quantity(self) -> int:
        return sum(self.held[lot] for lot in self.usable)

    def named(self, name: str | None) -> list[Lot]:
        """The part that is not blocked comes first."""
        lots = [lot for lot in by_expiry(self.held) if name and lot.lot == name]
        return sorted(lots, key=lambda lot: lot.is_blocked_on(self._day))

    def take(self, kind: str, quantity: int, first: str | None = None) -> Move:
        """From the lot named `first`, and then from what can be used. What is lacking is owed by no lot."""
        pieces = taken_from(self.held, [*self.named(first), *self.usable], quantity)
        self._remark_on_unusable(pieces)
        lacking = pieces.get(NO_LOT, 0) - max(self.held[NO_LOT], 0)
        if lacking > 0 and (unusable := sum(max(n - pieces.get(lot, 0), 0) for lot, n in self.held.items())):
            self._remark(
                f"{self.sku} lacks {format_micros(lacking)} that can be used, and its {format_micros(unusable)} "
                "that are blocked or too old were left alone. If those were taken, count the item"
            )
        return Move.of(self.sku, kind, negated(pieces))

    def take_lot(self, kind: str, quantity: int, name: str) -> list[Move]:
        """All from that lot. If it is not on the books, stock that has no name gets this one."""
        if lots := self.named(name):
            pieces, renamed = taken_from(self.held, lots, quantity, lots[0]), {}
        else:
            unnamed = taken_from(self.held, [lot for lot in self.usable if not lot.lot], quantity, None)
            pieces = {lot._replace(lot=name): amount for lot, amount in unnamed.items()}
            renamed = added(negated(unnamed), pieces)
            if lacking := quantity - sum(pieces.values()):
                pieces = added(pieces, {self.known(name, None): lacking})
        self._remark_on_unusable(pieces)
        if (left := sum(n for lot, n in added(self.held, renamed).items() if lot.lot == name) - quantity) < 0:
            self._remark(f"lot {name} of {self.sku} is now at {format_micros(left)}. Check its name and its receipts")
        return [Move.of(self.sku, "relabel", renamed), Move.of(self.sku, kind, negated(pieces))]

    def lose(self, kind: str, quantity: int, name: str | None, expires: date | None) -> Move:
        """Unlike use, a loss may be of stock that is blocked or has expired."""
        if name and not self.named(name):
            raise Rejected(f"{self.sku} has no lot '{name}'. If its receipt is still to come, run `plenish retry` then")
        if name or expires:
            lots = [lot for lot in self.held if (lot.lot == name if name else lot.expires == expires)]
            if not lots:
                raise Rejected(f"{self.sku} has no stock that expires on {expires}")
            lots.sort(key=lambda lot: not lot.is_blocked_on(self._day))
            return Move.of(self.sku, kind, negated(taken_from(self.held, lots, quantity, lots[-1])))
        return Move.of(self.sku, kind, negated(missing_from(self.held, quantity, self._day)))

    def take_back(self, kind: str, pieces: Pieces) -> Move:
        """Exactly these lots, whether or not they have been blocked since."""
        parts = [
            taken_from(self.held, [each for each in by_expiry(self.held) if each.unblocked == lot], quantity, lot)
            for lot, quantity in pieces.items()
        ]
        return Move.of(self.sku, kind, negated(added(*parts)))

    def put(self, kind: str, pieces: Pieces) -> Move:
        """Pieces that join a lot which is all blocked are blocked too."""
        return Move.of(self.sku, kind, added(*({self._joining(lot): amount} for lot, amount in pieces.items())))

    def new_lot(self, name: str | None, expires: date | None) -> Lot:
        """For what is received or made on this day."""
        life, dates = self._item.shelf_life_days, (lot.expires for lot in self.named(name) if self.held[lot] >= 0)
        keeps = None if life is None else self._day + timedelta(life)
        return Lot(name, expires or next(dates, None) or keeps)

    def known(self, name: str | None, expires: date | None) -> Lot:
        """For what is found or comes back. A lot has its date even after it has all gone."""
        if name and not expires:
            skus = sorted(self._batch.codes.skus_of(self.sku.item), key=lambda sku: sku != self.sku)
            entries = (entry for sku in skus for entry in self._batch.balances.latest(sku.id, None, lot=name))
            expires = next((entry["expires"] for entry in entries), None)
        return Lot(name, expires)

    def _joining(self, lot: Lot) -> Lot:
        held = self._batch.balances.held(self.sku.id)
        known = [each for each in held if lot.lot and each.lot == lot.lot]
        if lot.blocked or not known or not all(each.blocked for each in known):
            return lot
        return lot._replace(blocked=True, blocked_until=known[0].blocked_until)

    def _remark_on_unusable(self, pieces: Pieces) -> None:
        for lot in pieces:
            if lot.is_blocked_on(self._day):
                self._remark(f"{lot} of {self.sku} was taken although it is blocked")
            elif lot.is_expired_on(self._day, self._item.min_life_days):
                self._remark(
                    f"{lot} of {self.sku} was taken although it is too old, with the expiry date {lot.expires}"
                )

    def _remark(self, text: str) -> None:
        self._batch.remarks[self._event.id].append(text)


def taking(batch: Batch, event: Event, sku: NamedSku, kind: str, quantity: int, first: str | None = None) -> Move:
    if batch.balances.is_plain(sku.id, batch.stamp_of(event)):
        return Move(sku, kind, -quantity)
    return Shelf(batch, event, sku).take(kind, quantity, first)


def bringing(
    batch: Batch, event: Event, sku: NamedSku, kind: str, quantity: int, name: str | None, expires: date | None
) -> Move:
    """What is received or made."""
    if not (name or expires or batch.codes.item(sku.item).shelf_life_days is not None):
        return Move(sku, kind, quantity)
    shelf = Shelf(batch, event, sku)
    return shelf.put(kind, {shelf.new_lot(name, expires): quantity})


def usable_stock(batch: Batch, event: Event, sku_id: int) -> int:
    if batch.balances.is_plain(sku_id, batch.stamp_of(event)):
        return batch.balances[sku_id]
    return Shelf(batch, event, batch.codes.sku_with_id(sku_id)).usable_quantity


def moved_for(batch: Batch, event: Event, sku: NamedSku, kind: str, sign: int) -> Iterator[tuple[Entry, Lot, int]]:
    """What the event's order line has moved in that direction, or the events with no order, the latest first."""
    order, name = vars(event).get("order"), vars(event).get("lot")
    wanted = {"order": order, "line": vars(event)["line"] if order else None}
    found = batch.balances.standing(sku.id, [kind], sign, **wanted)
    if name and kind == "output":  # those of the lot that is undone come first
        return iter(sorted(found, key=lambda each: each[1].lot != name))
    return (each for each in found if kind != event.type or name in (None, each[1].lot))


def last_moved(batch: Batch, event: Event, sku: NamedSku, kind: str, sign: int, quantity: int) -> Pieces:
    """The lots of the last of that quantity. What the ledger does not tell belongs to none."""
    pieces = Counter[Lot]()
    for _, lot, amount in moved_for(batch, event, sku, kind, sign):
        pieces[lot] += min(amount, quantity - pieces.total())
        if pieces.total() == quantity:
            break
    if (rest := quantity - pieces.total()) and kind == event.type and (name := vars(event).get("lot")):
        raise Rejected(f"quantity undoes {format_micros(rest)} more than such a {kind} has moved of lot '{name}'")
    return added(pieces, {NO_LOT: rest})
