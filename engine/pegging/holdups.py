"""Says what a late requirement waits for."""

import numpy as np

from domain.columns import texts
from engine.mrp.planning import order_kinds
from engine.pegging.flows import OPEN, PLANNED
from engine.pegging.network import Pegging


def holdups(pegging: Pegging, requirements: np.ndarray) -> np.ndarray:
    """In words, the supply at the root of each requirement's wait."""
    times, supplies = pegging.booked.times, pegging.flows.supplies
    roots, place = np.unique(pegging.holdups(requirements), return_inverse=True)

    def worded(requirement: int) -> str:
        supply, row = pegging.last_supply[requirement], pegging.flows.requirements["row"][requirement]
        part = times.network.name(row)
        if supply < 0:
            return f"{part}, of which too little is in stock, on order or planned"
        what = "stock of"
        if supplies["kind"][supply] == OPEN:
            what = f"order {pegging.booked.open_orders['order'][supplies['index'][supply]]} for"
        elif supplies["kind"][supply] == PLANNED:
            what = f"the planned {order_kinds(times.network, row)} of"
        return f"{what} {part}, which arrives on {times.date(pegging.expected[supply])}"

    return texts(map(worded, roots))[place]
