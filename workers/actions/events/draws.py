"""Follows what a production or transfer order has taken, so that it takes nothing twice and gives back the same."""

import json
from dataclasses import dataclass, replace
from datetime import date
from fractions import Fraction
from functools import partial

from domain.events import Event
from domain.quantity import format_micros
from domain.wording import some_of
from persistence.facts.order_lines import SupplyLine
from workers.actions.events.batch import Batch
from workers.actions.events.parts import Parts, parts_of_line
from workers.actions.events.picking import usable_stock
from workers.actions.events.stand_ins import with_stand_ins


@dataclass
class _Draw:
    """Parts taken at one time, for a `quantity` of the line."""

    day: date
    """That of the bill."""
    by_receipt: bool
    parts: Parts | None
    """None if it was imported as started, so that only the bill can tell."""
    quantity: int
    received: int = 0
    written_off: int = 0

    @property
    def under_way(self) -> int:
        return self.quantity - self.received - self.written_off

    def cut(self, quantity: int, parts: Parts) -> None:
        self.quantity, self.parts = self.quantity - quantity, self.parts and self.parts - parts

    def is_like(self, other: "_Draw") -> bool:
        ours, theirs = self.parts or Parts(), other.parts or Parts()
        in_proportion = all(ours[key] * other.quantity == theirs[key] * self.quantity for key in {*ours, *theirs})
        return self.by_receipt and other.by_receipt and self.day == other.day and in_proportion


class Draws:
    """Changes nothing in the batch: the caller books the `change`, and puts the line that `settle` returns."""

    def __init__(self, batch: Batch, event: Event, line: SupplyLine) -> None:
        self._batch, self._event, self._line, self.change = batch, event, line, Parts()
        self.remarks: list[str] = []
        self._draws = [
            _Draw(date.fromisoformat(day), by_receipt, None if parts is None else Parts(dict(parts)), *quantities)
            for day, by_receipt, parts, *quantities in json.loads(line.draws or "[]")
        ]
        self._follow_imports()

    @property
    def under_way(self) -> int:
        return sum(draw.under_way for draw in self._draws)

    @property
    def kind(self) -> str:
        """That of its entries in the ledger."""
        return "transfer" if self._line.kind == "transfer" else "issue"

    @property
    def parts_taken(self) -> list[int]:
        return sorted({key for draw in self._draws for key in draw.parts or ()})

    def put_down_to_start(self) -> None:
        """The line had started before its receipts, so undoing one puts its parts back in work."""
        for draw in self._draws:
            draw.by_receipt = False

    def start(self, quantity: int, day: date) -> None:
        self._draws.append(_Draw(day, False, self._take(quantity, day), quantity))

    def untaken(self, quantity: int) -> int:
        """The part of a receipt for which nothing has been taken."""
        return max(quantity - self.under_way - self._found(quantity), 0)

    def receive(self, quantity: int, day: date) -> None:
        """First what is under way. The rest takes its parts now, by the bill of that day."""
        found, untaken = self._found(quantity), self.untaken(quantity)
        for draw in self._draws:
            arrived = min(quantity, draw.under_way)
            draw.received, quantity = draw.received + arrived, quantity - arrived
        for draw in [*self._draws]:
            if arrived := min(found, draw.written_off):
                parts = draw.parts and self._share(draw, arrived)
                draw.cut(arrived, parts or Parts())
                draw.written_off, found = draw.written_off - arrived, found - arrived
                self._draws.append(_Draw(draw.day, False, parts, arrived, received=arrived))
        if untaken:
            self._add(_Draw(day, True, self._take(untaken, day), untaken, received=untaken))

    def undo_receipt(self, quantity: int) -> None:
        """The latest first. What a receipt took goes back into stock, and what a start took is under way again."""
        for draw in reversed(self._draws):
            undone = min(quantity, draw.received)
            draw.received, quantity = draw.received - undone, quantity - undone
            if draw.by_receipt:
                self._give_back(draw, undone)
        if quantity and self._line.started:
            self._draws.insert(0, self._untraced(quantity))

    def lower_to(self, open_quantity: int, *, returned: bool) -> None:
        """Gives up what is under way beyond it. With nothing to give up, `returned` mends an earlier write-off."""
        excess, lost = self.under_way - open_quantity, Parts()
        is_afterthought, given_up = returned and excess <= 0, excess
        for draw in reversed(self._draws):
            dropped = min(max(excess, 0), draw.under_way)
            excess -= dropped
            if is_afterthought:
                dropped, draw.written_off = draw.written_off, 0
            if returned:
                self._give_back(draw, dropped)
            elif dropped:
                lost += self._share(draw, dropped) if draw.parts is not None else Parts()
                draw.written_off += dropped
        if given_up > 0 and not returned:
            self.remarks.append(
                f"what was taken for {format_micros(given_up)} that will not come is written off{self._named(lost)}. "
                "If it goes back into stock, send the change again with a new id and returned: true"
            )
        elif returned and self.change:
            self.remarks.append(f"what was taken goes back into stock{self._named(self.change)}")

    def settle(self, line: SupplyLine) -> SupplyLine:
        """The line as the event leaves it."""
        rows = [
            [str(d.day), d.by_receipt, d.parts and sorted(d.parts.items()), d.quantity, d.received, d.written_off]
            for d in self._draws
            if d.quantity
        ]
        undrawn = line.quantity - self.under_way if line.started else 0
        return replace(line, undrawn=undrawn, draws=json.dumps(rows, separators=(",", ":")) if rows else None)

    def _follow_imports(self) -> None:
        """An import may have started the line, or have lowered it by what another system received."""
        line, excess = self._line, self.under_way - self._line.under_way
        if excess < 0:
            self._draws.append(self._untraced(-excess))
        elif line.started and line.total is None and not (line.quantity or self._draws):
            self._draws.append(self._untraced(excess := max((line.original_quantity or 0) - line.fulfilled, 0)))
        for draw in self._draws:  # a receipt for it may yet be reported, and must take nothing
            gone = min(max(excess, 0), draw.under_way)
            draw.written_off, excess = draw.written_off + gone, excess - gone

    def _found(self, quantity: int) -> int:
        """What was written off may come all the same, beyond what is open. It has taken its parts."""
        return min(max(quantity - self._line.quantity, 0), sum(draw.written_off for draw in self._draws))

    def _add(self, draw: _Draw) -> None:
        """Like receipts are kept as one, so that the record does not grow with their number."""
        if self._draws and (last := self._draws[-1]).is_like(draw):
            last.parts = (last.parts or Parts()) + (draw.parts or Parts())
            last.quantity = last.received = last.quantity + draw.quantity
        else:
            self._draws.append(draw)

    def _untraced(self, quantity: int) -> _Draw:
        line = self._line
        return _Draw(line.start or line.started_on or self._batch.today, False, None, quantity)

    def _take(self, quantity: int, day: date) -> Parts:
        stock = partial(usable_stock, self._batch, self._event)
        parts = parts_of_line(
            self._batch, self._line, quantity, day, stock, begun=self._line.started or bool(self._draws)
        )
        if self._line.kind != "transfer":
            parts = with_stand_ins(self._batch, parts, day, stock)
        self.change.subtract(parts)
        return parts

    def _give_back(self, draw: _Draw, quantity: int) -> None:
        if quantity:
            share = self._share(draw, quantity)
            self.change.update(share)
            draw.cut(quantity, share)

    def _share(self, draw: _Draw, quantity: int) -> Parts:
        """The parts for the last of its quantity: a phantom's own stock went first, so it comes back last."""
        by_bill = partial(parts_of_line, self._batch, self._line, day=draw.day)
        if (taken := draw.parts) is None:
            return by_bill(quantity, stock=lambda _: 0, begun=quantity < draw.quantity or draw is not self._draws[0])
        if quantity == draw.quantity:
            return taken.copy()
        for begun in (False, True) if self._line.kind != "transfer" else ():
            if by_bill(draw.quantity, stock=taken.__getitem__, begun=begun) == taken:  # else the bill was edited since
                return taken - by_bill(draw.quantity - quantity, stock=taken.__getitem__, begun=begun)
        return Parts({key: round(Fraction(amount * quantity, draw.quantity)) for key, amount in taken.items()})

    def _named(self, parts: Parts) -> str:
        named = [f"{format_micros(amount)} {self._batch.codes.sku_with_id(key)}" for key, amount in parts.items()]
        return f": {some_of(named)}" if named else ""
