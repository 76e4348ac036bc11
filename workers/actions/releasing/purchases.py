"""Released purchase orders: priced once, whichever command releases them, and read back as they now stand."""

from collections import defaultdict
from dataclasses import fields, replace
from datetime import date
from typing import Any

import numpy as np

from domain.columns import Columns, row_count, take
from domain.quantity import from_micros, to_micros
from domain.views.buying import OrderLine, PurchaseOrder
from engine.buying import (
    Catalogue,
    discount_rate,
    foreign_currency,
    parts_to_send,
    priced_line,
    requantified,
    vendor_named,
)
from engine.network import Network
from engine.supply.open_orders import open_sources
from persistence.database import Connection
from persistence.facts.order_lines import SupplyLine, load_lines
from persistence.planned.purchases import add_purchase_lines, load_purchase_lines
from persistence.sql.forms import as_columns

_NUMBERS = ("quantity", "purchase_quantity", "price", "setup_cost", "cost", "vendor_price", "vendor_setup_cost")


def note_purchases(connection: Connection, network: Network, today: date, lines: Columns) -> None:
    """Keeps the prices of those among the numbered lines that go to a vendor."""
    lines = take(lines, (lines["kind"] == "purchase") & lines["vendor"].astype(bool))
    if not row_count(lines):
        return
    catalogue, orders, rows = Catalogue(network, today), defaultdict(list), []
    columns = (lines[name].tolist() for name in ("order", "line", "vendor", "sku_id", "quantity", "due"))
    for row, order, number, vendor, sku_id, quantity, due in zip(
        network.rows_of(lines["sku_id"]), *columns, strict=True
    ):
        line = priced_line(network, catalogue.prices(row, vendor), row, quantity, due, number)
        orders[order, vendor].append((sku_id, line))
    for (order, vendor), priced in orders.items():
        rate = discount_rate(network, vendor_named(network, vendor), [line for _, line in priced])
        head = {"order": order, "date": today, "vendor": vendor, "discount_rate": rate}
        head["currency"] = foreign_currency(network, vendor_named(network, vendor))
        rows += [head | {"sku_id": sku_id} | _as_row(line) for sku_id, line in priced]
    add_purchase_lines(connection, rows)


def _as_row(line: OrderLine) -> dict[str, Any]:
    numbers = {name: None if (value := getattr(line, name)) is None else to_micros(value) for name in _NUMBERS}
    return numbers | {name: getattr(line, name) for name in ("line", "vendor_item", "purchase_unit", "due")}


def standing_orders(
    connection: Connection, network: Network, today: date, *, order: str | None = None, day: date | None = None
) -> list[PurchaseOrder]:
    """Those released on a day, or one by its number. A line that came by event or import has today's price."""
    sent = load_purchase_lines(connection, order=order, day=day)
    numbers = {order} if order and not day else {row["order"] for row in sent}
    current = {(line.order, line.line): line for line in load_lines(connection, SupplyLine, numbers)}
    orders, unpriced = _Orders(network, current, {row["order"]: row["currency"] for row in sent}), dict(current)
    for row in sent:
        first = OrderLine(**{field.name: row[field.name] for field in fields(OrderLine) if field.name in row})
        head = row["order"], row["vendor"], row["date"], row["discount_rate"]
        if (now := current.get((row["order"], row["line"]))) is None:  # archived
            orders.add(*head, first, 0)
        elif not _is_purchase(now) or now.sku_id != row["sku_id"] or now.vendor not in (None, row["vendor"]):
            orders.add(*head, first, max(now.revision, 1), is_cancelled=True)
        else:
            del unpriced[now.order, now.line]
            quantity = first.quantity if now.revised_quantity is None else from_micros(now.revised_quantity)
            line = replace(
                requantified(first, quantity or first.quantity), due=now.due, rest_cancelled=_is_cut_off(now)
            )
            orders.add(*head, line, now.revision, is_cancelled=not quantity)
    if added := [line for line in unpriced.values() if _is_purchase(line)]:
        catalogue, vendor_of = Catalogue(network, today), {row["order"]: row["vendor"] for row in sent}
        for now, sku in zip(added, network.rows_of(np.array([line.sku_id for line in added])), strict=True):
            first_quantity = now.original_quantity or now.quantity + now.fulfilled
            ordered = max(first_quantity, now.quantity) if now.revised_quantity is None else now.revised_quantity
            if sku >= 0 and (vendor := now.vendor or vendor_of.get(now.order)):
                line = priced_line(
                    network, catalogue.prices(sku, vendor), sku, ordered or first_quantity, now.due, now.line
                )
                line = replace(line, rest_cancelled=_is_cut_off(now))
                changes = now.revision + (vendor_of.get(now.order) == vendor)
                orders.add(now.order, vendor, now.ordered or today, 0.0, line, changes, is_cancelled=not ordered)
    return orders.finished()


def _is_cut_off(line: SupplyLine) -> bool:
    return not line.quantity and 0 < (line.revised_quantity or 0) < (line.original_quantity or 0)


def _is_purchase(line: SupplyLine) -> bool:
    return line.kind == "purchase" and not line.firm


class _Orders:
    """Gathers lines by order and vendor. The first line gives the date and the discount."""

    def __init__(
        self, network: Network, current: dict[tuple[str, str], SupplyLine], currencies: dict[str, str | None]
    ) -> None:
        self._network, self._current, self._currencies = network, current, currencies
        self._orders: dict[tuple[str, str], PurchaseOrder] = {}
        self._revisions: dict[tuple[str, str], int] = defaultdict(int)

    def add(
        self, order: str, vendor: str, day: date, rate: float, line: OrderLine, changes: int, is_cancelled: bool = False
    ) -> None:
        if not (found := self._orders.get((vendor, order))):
            currency = self._currencies.get(order, foreign_currency(self._network, vendor_named(self._network, vendor)))
            name, address, email = map(vendor_named(self._network, vendor).get, ("name", "address", "email"))
            found = self._orders[vendor, order] = PurchaseOrder(
                order, day, vendor, name, address, email, [], rate, currency=currency
            )
        line = self._with_parts(line, self._current.get((order, line.line)), day)
        (found.cancelled if is_cancelled else found.lines).append(line)
        self._revisions[vendor, order] += changes

    def _with_parts(self, line: OrderLine, now: SupplyLine | None, day: date) -> OrderLine:
        network = self._network
        if now is None or not network.subcontracts[network.rows_of(np.array([now.sku_id]))[0]]:
            return replace(line, source=now.source if now else None)
        option = int(open_sources(network, as_columns(now.table, [vars(now)]))[0])
        return replace(
            line, source=now.source, parts=parts_to_send(network, option, to_micros(line.quantity), now.start or day)
        )

    def finished(self) -> list[PurchaseOrder]:
        return [
            replace(
                order,
                lines=sorted(order.lines, key=lambda line: (len(line.line), line.line)),
                revision=self._revisions[key],
            )
            for key, order in sorted(self._orders.items())
        ]
