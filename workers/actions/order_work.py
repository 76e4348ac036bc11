"""Work on one order's lines, as the events that another system would post. All of them are applied, or none."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from hashlib import blake2b
from typing import Any, Literal
from uuid import uuid4

import numpy as np

from domain.errors import Outdated, PlenishError
from domain.fields import Code, Day, Quantity, SignedQuantity
from domain.quantity import format_micros, from_micros, to_micros
from domain.views.plan import OrderChange
from engine.network import Network
from engine.supply.open_orders import start_dates
from persistence.database import Connection, Database
from persistence.facts.order_lines import OrderLine, SalesLine, SupplyLine, load_lines
from persistence.sql.forms import as_columns
from workers.actions.advice import post_changes
from workers.actions.events import apply_events
from workers.loading.naming import checked
from workers.loading.network import load_network

Side = Literal["sales", "supply"]
Act = Literal["deliver", "start", "change", "cancel", "hold", "free"]
"""To deliver is to ship or to receive. `hold` and `free` are about the lot that an entry names."""


class MoreThanOpen(PlenishError):
    pass


@dataclass(frozen=True)
class Entry:
    """What was typed for one line. For a change, `quantity` is what is to stay open."""

    line: str
    quantity: str | None = None
    due: str | None = None
    lot: str | None = None
    expires: str | None = None

    def read(self, field: str, declared: Any) -> Any:
        return checked(f"{field} of line {self.line}", declared | None, getattr(self, field))


@dataclass(frozen=True)
class Work:
    side: Side
    order: str
    state: str
    """`state_of` its lines, as they were seen."""
    act: Act
    entries: Sequence[Entry]
    allows_more: bool = False
    """More may be delivered than is open."""
    returned: bool = False
    """What a started order took for a quantity that is taken off goes back into stock."""


def lines_of(connection: Connection, side: Side, order: str) -> list[Any]:
    """Open or closed, by number."""
    found: list[Any] = load_lines(connection, SalesLine if side == "sales" else SupplyLine, {order})
    return sorted(found, key=lambda line: (len(line.line), line.line))


def state_of(lines: Sequence[OrderLine]) -> str:
    return blake2b(repr(lines).encode(), digest_size=8).hexdigest()


def work_on_order(database: Database, today: date, work: Work) -> tuple[int, list[str]]:
    """How many lines it has touched, and what the events remarked. The plan has yet to follow."""
    with database.write() as connection:
        lines = {line.line: line for line in lines_of(connection, work.side, work.order)}
        if state_of(list(lines.values())) != work.state:
            raise Outdated(f"Nothing was changed: {work.order} has changed since it was shown. This is how it stands.")
        if unknown := [entry.line for entry in work.entries if entry.line not in lines]:
            raise PlenishError(f"{work.order} has no line {unknown[0]}.")
        network, pairs = load_network(connection), [(entry, lines[entry.line]) for entry in work.entries]
        if work.side == "supply" and work.act in ("change", "cancel"):
            changes = [change for pair in pairs if (change := _supply_change(network, today, work, *pair))]
            post_changes(connection, today, changes, returned=work.returned)
            return len(changes), []
        events = [{"id": f"plenish-{uuid4().hex}", **e} for pair in pairs if (e := _event(network, work, *pair))]
        report = apply_events(connection, events, today)
        report.require_applied()
    return len(events), [event.reason for event in report.events if event.row and event.reason]


def _event(network: Network, work: Work, entry: Entry, line: OrderLine) -> dict[str, Any] | None:
    named = {"order": line.order, "line": line.line}
    if work.act == "start":
        return {"type": "start", **named}
    if work.act in ("hold", "free"):
        if not (lot := entry.read("lot", Code)):
            raise PlenishError("lot: name the lot.")
        return {"type": "hold", **_sku_of(network, line), "lot": lot, "blocked": work.act == "hold"}
    if work.act != "deliver":
        quantity, due = _wanted(work, entry, line)
        total = quantity + from_micros(line.fulfilled)
        return None if _is_so(line, quantity, due) else {"type": "demand", **named, "quantity": total, "due": due}
    if not (quantity := entry.read("quantity", SignedQuantity)):
        return None
    if to_micros(quantity) > line.quantity and not work.allows_more:
        raise MoreThanOpen(f"Line {line.line}: {quantity:f} is more than the {format_micros(line.quantity)} open.")
    lot = {name: value for name, kind in (("lot", Code), ("expires", Day)) if (value := entry.read(name, kind))}
    return {"type": "shipment" if work.side == "sales" else "receipt", **named, "quantity": quantity, **lot}


def _wanted(work: Work, entry: Entry, line: OrderLine) -> tuple[Decimal, date]:
    quantity = Decimal(0) if work.act == "cancel" else entry.read("quantity", Quantity)
    return from_micros(line.quantity) if quantity is None else quantity, entry.read("due", Day) or line.due


def _is_so(line: OrderLine, quantity: Decimal, due: date) -> bool:
    return (to_micros(quantity), due) == (line.quantity, line.due)


def _supply_change(network: Network, today: date, work: Work, entry: Entry, line: SupplyLine) -> OrderChange | None:
    (quantity, due), was, start = _wanted(work, entry, line), from_micros(line.quantity), None
    if _is_so(line, quantity, due):
        return None
    sku = _sku_of(network, line)
    if due != line.due and line.start and not line.started and (line.firm or line.kind != "purchase"):
        moved = as_columns(line.table, [vars(line) | {"due": due, "start": None}])
        start = min(start_dates(network, moved, today).item(), due)
    codes = {
        "expedite": due < line.due,
        "defer": due > line.due,
        "cancel": not quantity and bool(was),
        "reduce": 0 < quantity < was,
        "increase": quantity > was,
    }
    return OrderChange(
        [code for code, holds in codes.items() if holds],
        *(line.order, line.line, line.kind, sku["item"], sku["location"], line.vendor),
        was_quantity=was,
        quantity=quantity,
        was_due=line.due,
        due=due,
        start=start,
        value=None,
    )


def _sku_of(network: Network, line: OrderLine) -> dict[str, str]:
    if (row := network.rows_of(np.array([line.sku_id]))[0]) < 0:
        raise PlenishError(f"The item of line {line.line} has been removed.")
    return {name: network.skus[name][row] for name in ("item", "location")}
