"""Where SKUs stand today: their stock, their demand, and what they can spare."""

from datetime import date, timedelta

import numpy as np

from domain.columns import Columns, take
from engine.distribution.positions import stock_positions
from engine.mrp.planning import with_phantom_parents
from engine.network import Network
from persistence.database import Connection
from persistence.planned.releases import load_planned_through
from workers.loading.plan_inputs import load_plan_inputs


def load_positions(connection: Connection, network: Network, today: date, rows: np.ndarray) -> Columns:
    """The distinct SKUs `rows`, as `stock_positions` describes them."""
    skus, most = network.skus, len(rows) > len(network) // 2
    movable = stocked_twice(network, rows)
    makers = network.parents_of(with_phantom_parents(network, movable))
    last = today + timedelta(int(skus["lead_time_days"][movable].max(initial=0)))
    planned = load_planned_through(
        connection, skus["id"][makers[(skus["source"] != "transfer")[makers] | network.has_sources[makers]]], last
    )
    planned = take(planned, planned["kind"] != "transfer")
    return stock_positions(load_plan_inputs(connection, network, today, None if most else rows), rows, planned)


def by_item(network: Network, rows: np.ndarray) -> np.ndarray:
    """The SKUs that hold stock, by item and then by location code, which settles ties."""
    rows = rows[~network.skus["phantom"][rows]]
    return rows[np.lexsort((network.skus["location_row"][rows], network.skus["item_row"][rows]))]


def same_items(network: Network, rows: np.ndarray) -> np.ndarray:
    items = network.skus["item_row"]
    return np.flatnonzero(np.isin(items, items[rows]))


def stocked_twice(network: Network, rows: np.ndarray) -> np.ndarray:
    """Those of the SKUs whose item is at some other location too."""
    items = network.skus["item_row"]
    return rows[np.bincount(items)[items[rows]] > 1]
