"""One order as its page shows it."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

import numpy as np

from domain.columns import take
from domain.quantity import from_micros
from domain.views.buying import OrderLine, PurchaseOrder
from persistence.database import Connection
from persistence.facts.lots import lots_by_sku
from persistence.planned.plans import load_exceptions
from persistence.planned.purchases import load_purchase_lines
from persistence.workbench.orders import deliveries_of, mailings_of, skus_on_order
from workers.actions.messages import is_advice, message_references
from workers.actions.order_work import Side, lines_of, state_of
from workers.actions.releasing.purchases import standing_orders
from workers.loading.network import load_network
from workers.loading.plan import load_plan
from workers.reports.explaining.expected_dates import sales_dates
from workers.reports.results.exceptions import messages_of

Record = dict[str, Any]


@dataclass(frozen=True)
class OrderView:
    side: Side
    order: str
    state: str
    lines: list[Record]
    """The stored fields and the SKU's, with `open`, `delivered`, `status`, `lots`, and `priced` for a purchase."""
    purchases: list[PurchaseOrder]
    """As each of its vendors gets it."""
    has_agreed_prices: bool
    """False for one that came by import or event: it has today's."""
    messages: list[Record]
    deliveries: list[Record]
    mailings: list[Record]

    def distinct(self, field: str) -> list[Any]:
        return list(dict.fromkeys(line[field] for line in self.lines if line.get(field)))


def read_order(connection: Connection, today: date, side: Side, order: str) -> OrderView | None:
    if not (stored := lines_of(connection, side, order)):
        return None
    ids = np.unique([line.sku_id for line in stored])
    skus, lots = skus_on_order(connection, ids), lots_by_sku(connection, ids)
    purchases = standing_orders(connection, load_network(connection), today, order=order) if side == "supply" else []
    priced = {line.line: line for purchase in purchases for line in purchase.lines}
    lines = [
        vars(line)
        | skus[line.sku_id]
        | {
            "open": from_micros(line.quantity),
            "delivered": from_micros(line.fulfilled),
            "priced": priced.get(line.line),
        }
        | {"status": _status(line, side, today), "can_start": _can_start(line, side, priced.get(line.line))}
        | {
            "lots": [
                (lot, from_micros(left)) for lot, left in lots.get(line.sku_id, {}).items() if lot.lot and left > 0
            ]
        }
        for line in stored
    ]
    blocked = {(sku_id, lot.lot): lot.blocked for sku_id, held in lots.items() for lot in held}
    deliveries = [
        row
        | {
            "item": skus[row["sku_id"]]["item"],
            "blocked": blocked.get((row["sku_id"], row["lot"])) if row["lot"] else None,
        }
        | {"quantity": row["quantity"] * (-1 if side == "sales" else 1)}
        for row in deliveries_of(connection, order, ids, "shipment" if side == "sales" else "receipt")
    ]
    mailings = mailings_of(connection, [order]) if purchases else []
    is_agreed = bool(purchases and load_purchase_lines(connection, order=order))
    messages = [row | {"item": skus[row["sku_id"]]["item"]} for row in _messages(connection, side, order, ids)]
    return OrderView(side, order, state_of(stored), lines, purchases, is_agreed, messages, deliveries, mailings)


def shippable(view: OrderView) -> dict[str, Decimal]:
    """By line: what is open, as far as the stock reaches. Lines of one SKU share it."""
    taken: dict[int, Decimal] = defaultdict(Decimal)
    found = {}
    for line in view.lines:
        found[line["line"]] = max(min(line["open"], (line["stock"] or 0) - taken[line["sku_id"]]), Decimal(0))
        taken[line["sku_id"]] += found[line["line"]]
    return found


def late_lines(connection: Connection, view: OrderView) -> dict[str, tuple[date | None, str | None]]:
    """The lines of a sales order that the plan cannot serve in time: when it can, if ever, and what each waits for."""
    plan = load_plan(connection)
    rows = np.unique(plan.network.rows_of(np.array([line["sku_id"] for line in view.lines if line["open"]], np.int64)))
    if not len(rows := rows[rows >= 0]):
        return {}
    dates = sales_dates(plan, rows, plan.source.commitments(rows, named=True).sales)
    dates = take(dates, (dates["order"] == view.order) & dates["waits_for"].astype(bool))
    return dict(zip(dates["line"], zip(dates["expected"].tolist(), dates["waits_for"], strict=True), strict=True))


def _status(line: Any, side: Side, today: date) -> str:
    if not line.quantity:
        return ("shipped" if side == "sales" else "received") if line.fulfilled else "closed"
    if side == "supply" and line.firm:
        return "firm"
    return "overdue" if line.due < today else "started" if side == "supply" and line.started else "open"


def _can_start(line: Any, side: Side, priced: OrderLine | None) -> bool:
    """A purchase is started only to send a subcontractor its parts."""
    return side == "supply" and line.to_draw > 0 and (line.kind != "purchase" or bool(priced and priced.parts))


def _messages(connection: Connection, side: Side, order: str, sku_ids: np.ndarray) -> list[Record]:
    found = load_exceptions(connection, sku_ids)
    found = take(found, (found["order"] == order) & ((found["code"] == "beyond_horizon") == (side == "sales")))
    told = zip(
        found["sku_id"].tolist(), found["code"], messages_of(connection, found), message_references(found), strict=True
    )
    return [
        {"sku_id": sku_id, "code": code, "message": message, "reference": reference if is_advice(reference) else None}
        for sku_id, code, message, reference in told
    ]
