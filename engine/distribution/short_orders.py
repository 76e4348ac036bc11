"""Finds the sales order lines that their location cannot fill, and the nearest location that can."""

from collections import defaultdict
from datetime import date

import numpy as np

from domain.columns import Columns, coalesce, find, pick, take
from engine.distribution.order_sourcing import first_to_cover
from engine.distribution.routes import Routes
from engine.network import Network
from engine.network.options import transfers
from engine.supply.lead_times import LeadTimes


def shortfalls(network: Network, lines: Columns, positions: Columns, supply: Columns, today: date) -> Columns:
    """The sales order lines in the order in which they are served, each with its `row` and what it is `short` of.

    A line can count on the stock that no transfer will take, on released supply that is due in time, and on every
    transfer on its way here, so that a line is sourced only once.
    """
    late = np.maximum(lines["due"], np.datetime64(today))
    priority = coalesce(lines["priority"], np.iinfo(np.int32).max)
    lines = take(lines, np.lexsort((lines["line"].astype(str), lines["order"].astype(str), priority, late)))
    coming = defaultdict(list)
    supply = take(supply, ~supply["firm"])
    counts_from = np.where(supply["kind"] == "transfer", np.datetime64(today), supply["due"])
    for sku_id, day, quantity in zip(
        *(c.tolist() for c in (supply["sku_id"], counts_from, supply["quantity"])), strict=True
    ):
        coming[sku_id].append((day, quantity))
    left = dict(
        zip(network.skus["id"][positions["row"]].tolist(), positions["unshipped"].clip(0).tolist(), strict=True)
    )
    short = []
    for sku_id, due, quantity in zip(*(lines[name].tolist() for name in ("sku_id", "due", "quantity")), strict=True):
        arrived = sum(arriving for day, arriving in coming[sku_id] if day <= max(due, today))
        short.append(quantity - min(quantity, max(left[sku_id] + arrived, 0)))
        left[sku_id] -= quantity
    return {**lines, "row": network.rows_of(lines["sku_id"]), "short": np.array(short, np.int64)}


def nearest_sources(network: Network, lines: Columns, positions: Columns, today: date) -> Columns:
    """For each short line, in turn: from_location, distance, release and arrival; empty where nobody has it all."""
    routes, spare, skus = Routes(network), positions["spare"].copy(), network.skus
    places_of_item = defaultdict(list)
    for place, item in enumerate(positions["item_row"].tolist()):
        places_of_item[item].append(place)
    origins = np.full(len(lines["row"]), -1)
    for number, (row, short) in enumerate(zip(lines["row"].tolist(), lines["short"].tolist(), strict=True)):
        others = np.array([p for p in places_of_item[skus["item_row"][row]] if positions["row"][p] != row], np.int64)
        sequence = others[routes.nearest_first(positions["location_row"][others], skus["location_row"][row])]
        if (source := first_to_cover(short, spare, sequence)) is not None:
            spare[source] -= short
            origins[number] = positions["location_row"][source]
    sourced = np.flatnonzero(origins >= 0)
    rows, among_sourced = lines["row"][sourced], find(np.arange(len(origins)), sourced)
    dates = LeadTimes(network, today).soonest(transfers(network, origins[sourced], rows))
    return {
        "from_location": pick(network.master.locations["location"], origins),
        "distance": pick(routes.distances(origins[sourced], skus["location_row"][rows]), among_sourced),
        "release": pick(dates["release"], among_sourced),
        "arrival": pick(dates["due"], among_sourced),
    }
