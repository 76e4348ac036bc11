"""Finds the SKUs that are drawn on but not listed."""

import numpy as np

from domain.columns import Columns, coalesce, find, group_starts, members, pick, positions, take
from domain.company import MasterData
from engine.network.bills import Bills
from engine.network.defaults import sources_of
from engine.network.sources import listed_sources
from engine.network.ties import OUTPUT, PASS, related_items


def implied_skus(master: MasterData, supply_orders: Columns, bills: Bills) -> Columns:
    """The item and location of every missing SKU that a SKU or an open order draws on or gives, at any depth."""
    skus, items, locations = master.skus, master.items["item"], master.locations["location"]
    width, listed, related = max(len(locations), 1), listed_sources(master, bills), related_items(master)
    item, location = positions(skus["item"], items), positions(skus["location"], locations)
    known, source = item * width + location, sources_of(master, skus, item, bills)
    source[listed["sku"]] = None

    ordered, kind = find(supply_orders["sku_id"], skus["id"]), supply_orders["kind"]
    rows = np.concatenate([np.arange(len(known)), listed["sku"], ordered])
    way = np.concatenate([source, listed["source"], np.where(kind == "production", "make", kind)])
    order_origin = coalesce(supply_orders["from_location"], pick(skus["from_location"], ordered))
    origins = np.concatenate([skus["from_location"], listed["from_location"], order_origin])
    bill = item[rows]
    bill[len(known) : len(known) + len(listed["sku"])] = bills.numbers(item[listed["sku"]], listed["bill"])

    def following(keys: np.ndarray, kind: int, start: str, end: str) -> np.ndarray:
        ties = take(related, related["kind"] == kind)
        ties = take(ties, np.argsort(ties[start], kind="stable"))
        place, tie = members(group_starts(ties[start], len(items)), keys // width)
        return ties[end][tie] * width + keys[place] % width

    def drawn(keys: np.ndarray, bill: np.ndarray) -> np.ndarray:
        place, lines = bills.lines_of(bill)
        return lines["component"] * width + keys[place] % width

    moved, made = np.flatnonzero(way == "transfer"), way == "make"
    origin, has_parts = positions(origins[moved], locations), (made | (way == "subcontract")) & (bill >= 0)
    found = [
        (item[rows[moved]] * width + origin)[origin >= 0],
        drawn(known[rows[has_parts]], bill[has_parts]),
        following(known, PASS, "item", "partner"),
        following(known[rows[made]], OUTPUT, "partner", "item"),
    ]
    missing = known[:0]
    while len(new := np.setdiff1d(np.concatenate(found), np.append(known, missing))):
        # A SKU that is not listed is made if it has a bill, so each new one is expanded in turn.
        missing, outputs = (
            np.append(missing, new),
            following(new[bills.has_bill[new // width]], OUTPUT, "partner", "item"),
        )
        found = [drawn(new, new // width), following(new, PASS, "item", "partner"), outputs]
    missing.sort()
    return {"item": items[missing // width], "location": locations[missing % width]}
