"""Vendor scorecards from receipts and imported past deliveries."""

from datetime import date

import numpy as np

from domain.columns import Columns, coalesce, pick, stack, take
from engine.buying import vendor_scores
from persistence.database import Connection
from persistence.facts.company import load_supply_orders
from persistence.facts.deliveries import load_deliveries
from persistence.facts.inputs import read_input
from workers.loading.naming import require_known
from workers.loading.network import load_network

_FIELDS = ("vendor", "item", "ordered", "due", "received")


def scorecards(
    connection: Connection, today: date, *, vendor: str | None, since: date | None, by_item: bool
) -> Columns:
    network = load_network(connection)
    require_known(network, vendor=vendor)

    def purchases(lines: Columns) -> Columns:
        lines = take(lines, lines["kind"] == "purchase")
        rows = network.rows_of(lines["sku_id"])
        vendors = coalesce(lines["vendor"], pick(network.skus["vendor"], rows))
        return lines | {"vendor": vendors, "item": pick(network.skus["item"], rows)}

    receipts, past = purchases(load_deliveries(connection)), read_input(connection, "past_deliveries")
    receipts["due"] = receipts["promised"]
    if booked := set(_keys(receipts)):
        past = take(past, np.array([key not in booked for key in _keys(past)], bool))
    deliveries = stack([{name: part[name] for name in _FIELDS} for part in (past, receipts)])
    deliveries = take(deliveries, deliveries["received"] >= np.datetime64(since or date.min))
    waiting = purchases(load_supply_orders(connection))
    overdue = take(waiting, (waiting["due"] < np.datetime64(today)) & ~waiting["firm"])
    scores = vendor_scores(network, deliveries, overdue, by_item=by_item)
    return scores if vendor is None else take(scores, scores["vendor"] == vendor)


def _keys(deliveries: Columns) -> list[tuple]:
    """A delivery that was both posted and imported counts once."""
    return list(zip(*(deliveries[name].tolist() for name in ("order", "line", "received")), strict=True))
