"""Continuous replenishment: today's shipments to customers whose stock the company manages."""

from collections import Counter, defaultdict
from datetime import date
from itertools import count
from uuid import uuid4

from domain.columns import texts
from domain.entities.logistics import CustomerStock
from domain.quantity import SCALE
from domain.views.logistics import CustomerShipment
from engine.logistics.partners import continuous_replenishment
from persistence.database import Connection
from persistence.facts.entities import load_entities
from persistence.facts.trade import customer_lines, orders_beginning
from workers.actions.events import apply_events


def customer_shipments(connection: Connection, customer: str | None) -> list[CustomerShipment]:
    stocks = load_entities(connection, CustomerStock, customer=customer)
    reported = {(stock.customer, stock.item): stock.reported for stock in stocks}
    lines = customer_lines(connection, texts({s.customer for s in stocks}), min(reported.values(), default=date.max))
    ordered: dict[tuple[str, str], int] = defaultdict(int)
    fields = (lines[name].tolist() for name in ("customer", "item", "quantity", "fulfilled", "due"))
    for buyer, item, still_open, shipped, due in zip(*fields, strict=True):
        ordered[buyer, item] += still_open + shipped * (due >= reported.get((buyer, item), date.max))

    shipments = []
    for stock in stocks:
        coming = float(stock.in_transit) + ordered[stock.customer, stock.item] / SCALE
        levels = {name: float(getattr(stock, name)) for name in ("on_hand", "order_point", "order_level")}
        quantity = round(continuous_replenishment(on_order=coming, **levels).quantity, 6)
        names = stock.model_dump(include={"customer", "item", "location", "reported"})
        shipments.append(CustomerShipment(**names | levels, coming=round(coming, 6), quantity=quantity, order=None))
    return shipments


def book_shipments(connection: Connection, today: date, shipments: list[CustomerShipment]) -> list[CustomerShipment]:
    """Opens one sales order, due today, for each customer that is to get something."""
    prefix = f"CR-{today:%y%m%d}-"
    taken = orders_beginning(connection, prefix)
    numbers = (order for number in count(1) if (order := f"{prefix}{number}") not in taken)
    orders: dict[str, str] = defaultdict(numbers.__next__)
    booked = [row.model_copy(update={"order": orders[row.customer]}) if row.quantity else row for row in shipments]
    lines: Counter[str] = Counter()
    events = []
    for row in booked:
        if row.order:
            lines[row.order] += 1
            line = row.model_dump(include={"order", "customer", "item", "location", "quantity"})
            events.append(
                {"id": f"plenish-{uuid4().hex}", "type": "demand", "line": lines[row.order], "due": today, **line}
            )
    apply_events(connection, events, today).require_applied()
    return booked
