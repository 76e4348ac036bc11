"""What the owners of consigned stock are due for a month."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from domain.columns import Columns, as_floats, coalesce, find, pick, positions, texts
from domain.entities.logistics import Consignment
from domain.errors import PlenishError
from domain.quantity import SCALE
from domain.views.logistics import ConsignmentLine
from engine.logistics.partners import Takings
from engine.numerics.rounding import nearest
from persistence.database import Connection
from persistence.facts.entities import load_entities
from persistence.facts.trade import movements_before, sales_between
from workers.loading.naming import require_known
from workers.loading.network import load_network


@dataclass(frozen=True)
class Statement:
    first_day: date
    last_day: date
    lines: list[ConsignmentLine]
    notes: list[str]


def settle(connection: Connection, today: date, month: date | None, vendor: str | None) -> Statement:
    """For the calendar or fiscal month so named, or else the last closed one."""
    network = load_network(connection)
    require_known(network, vendor=vendor)
    months, master = network.settings.months, network.master
    name = np.datetime64(month, "M") if month else months.holding(np.datetime64(today)) - 1
    first, end = months.starts(name + np.arange(2))
    statement = Statement(first.item(), (end - 1).item(), [], [])
    if statement.last_day >= today:
        statement.notes.append("The month is not over, so these figures are not final.")

    terms = sorted(load_entities(connection, Consignment, vendor=vendor), key=lambda term: term.vendor)
    items, locations = texts(term.item for term in terms), texts(term.location for term in terms)
    sku_ids = coalesce(pick(network.skus["id"], network.rows_named(items, locations)), -1)
    ledger = _ledger_sums(movements_before(connection, end.item(), sku_ids), sku_ids, first)
    history = sales_between(connection, first.item(), end.item(), sku_ids)
    in_history = coalesce(as_floats(pick(history["quantity"], find(sku_ids, history["sku_id"]))), 0)
    listed_prices = as_floats(master.items["price"][positions(items, master.items["item"])])

    for place, term in enumerate(terms):
        price = float(listed_prices[place] if term.price is None else term.price)
        if np.isnan(price):
            raise PlenishError(f"consignments: {term.item} at {term.location} has no price, there or in items.")
        opening, delivered, shipped, closing = (
            float(ledger[name][place]) for name in ("opening", "delivered", "shipped", "closing")
        )
        sold = shipped if ledger["has_sales"][place] else float(in_history[place])
        if in_history[place] > sold:
            statement.notes.append(
                f"{term.item} at {term.location} is settled on the {sold:g} that were posted as shipped,"
                f" but its history has {in_history[place]:g}."
            )
        takings = Takings.of(sold, price, term.vendor_fraction)
        payment = round(nearest(takings.vendor_payment, 0.01), 2)
        other = round(closing - opening - delivered + sold, 6)
        stock = {"opening": opening, "delivered": delivered, "other": other, "closing": closing}
        statement.lines.append(
            ConsignmentLine(
                **term.model_dump(include={"vendor", "item", "location"}),
                **{name: figure if ledger["has_begun"][place] else None for name, figure in stock.items()},
                sold=sold,
                price=price,
                vendor_payment=payment,
                margin=round(sold * price - payment, 2),
            )
        )
    return statement


def _ledger_sums(moves: Columns, sku_ids: np.ndarray, first: np.datetime64) -> Columns:
    place, within = find(moves["sku_id"], sku_ids), moves["date"] >= first
    sales = within & ((moves["kind"] == "shipment") | (moves["kind"] == "return"))

    def total(chosen: np.ndarray | bool, sign: int = 1) -> np.ndarray:
        return np.bincount(place, sign * moves["quantity"] * chosen, len(sku_ids)) / SCALE

    return {
        "opening": total(~within),
        "delivered": total(within & (moves["kind"] == "receipt")),
        "shipped": total(sales, -1),
        "closing": total(True),
        "has_sales": np.bincount(place, sales, len(sku_ids)) > 0,
        "has_begun": np.bincount(place, minlength=len(sku_ids)) > 0,
    }
