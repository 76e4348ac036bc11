"""Opens, changes and cancels supply order lines, as events like any other system's."""

from datetime import date
from uuid import uuid4

import numpy as np

from domain.columns import Columns, row_count, take, texts
from domain.quantity import from_micros
from engine.network import Network
from persistence.database import Connection
from persistence.planned.proposals import keep_proposals, load_proposals
from persistence.planned.releases import new_order_numbers
from persistence.work.outbox import publish
from workers.actions.events import apply_events
from workers.actions.releasing.purchases import note_purchases

_PREFIXES = {"purchase": "PO", "production": "MO", "transfer": "TO"}


def open_orders(
    connection: Connection, network: Network, today: date, lines: Columns, *, firm: bool = False
) -> Columns:
    """Opens new lines, within the caller's exclusive write transaction, and returns them with `order` and `line`.

    `lines` has sku_id, kind, quantity, release, due, vendor, from_location and maybe source. A vendor's purchases
    become one order, and so do the transfers between two locations. Proposals for the same SKUs are withdrawn.
    """
    numbered = {**lines, **number_lines(connection, network, today, lines, each_alone=firm)}
    post_lines(connection, network, today, numbered, firm=firm)
    sku_ids = np.unique(lines["sku_id"])
    keep_proposals(connection, sku_ids, take(load_proposals(connection, sku_ids), slice(0)))
    return numbered


def number_lines(connection: Connection, network: Network, today: date, lines: Columns, *, each_alone: bool) -> Columns:
    """New `order` and `line` numbers."""
    locations = network.skus["location"][network.rows_of(lines["sku_id"])]
    orders, numbers = (np.full(row_count(lines), None, object) for _ in range(2))
    for kind, prefix in _PREFIXES.items():
        together: dict[object, list[int]] = {}
        for place in np.flatnonzero(lines["kind"] == kind).tolist():
            party = lines["vendor"][place] or (lines["from_location"][place], locations[place])
            together.setdefault(place if each_alone or kind == "production" else party, []).append(place)
        if together:
            fresh = new_order_numbers(connection, f"{prefix}-{today:%y%m%d}", len(together))
            for order, places in zip(fresh, together.values(), strict=True):
                orders[places], numbers[places] = order, texts(str(line + 1) for line in range(len(places)))
    return {"order": orders, "line": numbers}


def post_lines(connection: Connection, network: Network, today: date, lines: Columns, *, firm: bool) -> None:
    """Posts a supply event for each numbered line, and tells the outbox of those that are now open."""
    rows = network.rows_of(lines["sku_id"])
    fields = {
        **{name: network.skus[name][rows] for name in ("item", "location")},
        **{name: lines[name] for name in ("order", "line", "kind", "due", "vendor", "from_location")},
        "quantity": texts(map(from_micros, lines["quantity"].tolist())),
        "start": lines["release"],
        "source": lines.get("source", np.full(len(rows), None)),
    }
    changes = [dict(zip(fields, row, strict=True)) for row in zip(*(c.tolist() for c in fields.values()), strict=True)]
    events = [{"id": f"plenish-{uuid4().hex}", "type": "supply", "firm": firm, **change} for change in changes]
    apply_events(connection, events, today).require_applied()
    if not firm:
        note_purchases(connection, network, today, lines)
        publish(connection, "order_released", [{**change, "date": change["due"]} for change in changes])
