"""Finds the planned orders that booked demand depends on. The rest are there for forecasts and safety stock."""

import numpy as np

from domain.columns import Columns, row_count, take
from engine.pegging.flows import BOOKED, EXPECTED, PLANNED, Commitments, gather_flows
from engine.pegging.matching import match
from engine.supply.dates import END_OF_TIME


def with_claims(booked: Commitments, rows: np.ndarray, orders: Columns) -> Columns:
    """The orders, each with the best `class` that it serves and the last day on which that `need`s it released.

    An order that nothing booked depends on is of the class EXPECTED. `rows` must hold all parents of its SKUs.
    """
    times, count = booked.times, row_count(orders)
    orders = {**orders, "class": np.full(count, EXPECTED), "need": orders["release"].copy()}
    levels, wanted = times.network.levels[rows], np.full(count, END_OF_TIME)
    for level in np.unique(levels):
        flows = gather_flows(booked, rows[levels == level], orders, last_release=times.last_day)
        asked = take(flows.requirements, flows.requirements["class"] <= BOOKED)
        pegs = match(flows.supplies, asked)
        pegs = take(pegs, (pegs["supply"] >= 0) & (pegs["requirement"] >= 0))
        pegs = take(pegs, flows.supplies["kind"][pegs["supply"]] == PLANNED)
        order = flows.supplies["index"][pegs["supply"]]
        np.minimum.at(orders["class"], order, asked["class"][pegs["requirement"]])
        np.minimum.at(wanted, order, asked["need"][pegs["requirement"]])
        order = order[np.diff(order, prepend=-1) != 0]
        latest = times.latest_release(orders["row"][order], wanted[order])
        orders["need"][order] = np.maximum(orders["release"][order], latest)
    return orders
