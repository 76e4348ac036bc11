"""Warns of production and subcontracting that was opened although its parts will not be there."""

from collections import Counter, defaultdict
from datetime import date

import numpy as np

from domain.columns import Columns, line_places, row_count, take
from domain.quantity import format_micros
from domain.wording import some_of
from engine.mrp.planning import with_phantom_parents
from engine.network import Network
from engine.pegging.missing_parts import missing_parts
from persistence.database import Connection
from workers.loading.plan import load_plan
from workers.planning.replanning import update_plan


def note_missing_parts(connection: Connection, network: Network, today: date, opened: Columns) -> list[str]:
    """A sentence for each such order among the numbered lines that this transaction has opened."""
    made = take(
        opened,
        (opened["kind"] == "production")
        | (opened["kind"] == "purchase") & network.subcontracts[network.rows_of(opened["sku_id"])],
    )
    if not row_count(made):
        return []
    parts = _parts_of(network, network.rows_of(made["sku_id"]))
    starts_later = (made["release"] > np.datetime64(today)).any()
    if starts_later:  # what is only planned can still come in time
        update_plan(connection)
    plan = load_plan(connection)
    booked = plan.source.commitments(with_phantom_parents(network, parts), named=False)
    planned = plan.orders(parts if starts_later else parts[:0])
    places = line_places(booked.open_orders, made)
    missing = missing_parts(booked, planned, places >= 0)
    lacking: dict[int, Counter[str]] = defaultdict(Counter)
    for place, row, quantity in zip(places[missing["order"]], missing["row"], missing["quantity"], strict=True):
        lacking[place][network.skus["item"][row]] += quantity
    return [
        f"{format_micros(made['quantity'][place])} {made['item'][place]} at {made['location'][place]} cannot start on "
        f"{made['release'][place]} without "
        f"{some_of([f'{format_micros(quantity)} more {item}' for item, quantity in sorted(items.items())])}."
        for place, items in sorted(lacking.items())
    ]


def _parts_of(network: Network, rows: np.ndarray) -> np.ndarray:
    """Their components, and through phantoms those components' own."""
    parts = rows[:0]
    while len(added := np.setdiff1d(network.parts_of(rows), parts)):
        parts, rows = np.union1d(parts, added), added[network.skus["phantom"][added]]
    return parts
