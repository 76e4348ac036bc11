"""The cheapest way to get what some locations can spare to those that need it, whatever their usual source."""

from dataclasses import dataclass

import numpy as np

from domain.columns import MISSING, Columns, as_floats, positions, take
from domain.errors import PlenishError
from domain.quantity import DECIMALS, SCALE
from engine.transportation.lanes import ship_over_lanes
from workers.loading.naming import rows_matching
from workers.loading.positions import stocked_twice
from workers.studies.outlook import Outlook


@dataclass(frozen=True)
class Shipments:
    shipments: Columns
    unmet: Columns


def plan_shipping(outlook: Outlook, days: int, item: str | None, time_limit: float) -> Shipments:
    network, skus, locations = outlook.network, outlook.network.skus, outlook.network.master.locations["location"]
    if not 1 <= days <= outlook.times.horizon + 1:
        raise PlenishError(f"days must lie between 1 and {outlook.times.horizon + 1}, the length of the plan.")
    lanes = _usable_lanes(outlook, days)
    rows = stocked_twice(network, rows_matching(network, item, None))
    rows = rows[~skus["phantom"][rows]]
    _, first, place = np.unique(skus["item"][rows].astype(str), return_index=True, return_inverse=True)
    codes, step = skus["item"][rows[first]], skus["step"][rows[first]] / SCALE

    # In steps of each item's last decimal, so that what is shipped comes out whole.
    spare = np.zeros((len(codes), len(locations)))
    spare[place, skus["location_row"][rows]] = np.floor(
        (_spare(outlook, rows, days) * SCALE).round() / skus["step"][rows]
    )
    starts, ends = (positions(lanes[end], locations) for end in ("from_location", "location"))
    costs = as_floats(lanes["unit_cost"])
    shipped = ship_over_lanes(spare, starts, ends, costs, time_limit)

    sent, lane = np.nonzero(shipped.flows)
    quantity = (shipped.flows[sent, lane] * step[sent]).round(DECIMALS)
    short, location = np.nonzero(shipped.unmet)
    return Shipments(
        {
            "item": codes[sent],
            "from_location": lanes["from_location"][lane],
            "location": lanes["location"][lane],
            "quantity": quantity,
            "cost": (quantity * costs[lane]).round(DECIMALS),
        },
        {
            "item": codes[short],
            "location": locations[location],
            "quantity": (shipped.unmet[short, location] * step[short]).round(DECIMALS),
        },
    )


def _usable_lanes(outlook: Outlook, days: int) -> Columns:
    lanes = outlook.network.master.lanes
    names = lanes["from_location"] + " → " + lanes["location"]
    unpriced, slow = lanes["unit_cost"] == MISSING, lanes["lead_time_days"] >= days
    if unpriced.all():
        raise PlenishError("No lane has a cost. Import a lanes table with the column unit_cost.")
    outlook.note("Lanes without a unit_cost are not used", names[unpriced])
    outlook.note(f"Lanes that take {days} days or more are not used", names[slow & ~unpriced])
    return take(lanes, ~unpriced & ~slow)


def _spare(outlook: Outlook, rows: np.ndarray, days: int) -> np.ndarray:
    """What each SKU would have above its safety stock after these days, if no further transfer were made."""
    needs, orders = outlook.needs(rows, np.array([0, days]), open_transfers=True), outlook.planned_orders
    arrives = (outlook.network.skus["source"] != "transfer")[orders["row"]] & (orders["arrival"] < days)
    planned = np.bincount(orders["row"][arrives], orders["quantity"][arrives], len(outlook.network))[rows] / SCALE
    change = needs.scheduled - needs.sales - needs.forecast - needs.dependent
    return needs.on_hand + planned + change[:, 0] - needs.safety_stock
