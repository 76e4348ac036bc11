"""Which stock counts, from which day and until which."""

import numpy as np

from domain.columns import Columns, coalesce, find, pick, stack, take
from engine.supply.dates import END_OF_TIME
from engine.supply.lead_times import LeadTimes


def counted_stock(times: LeadTimes, stock: Columns, lots: Columns) -> Columns:
    """row, quantity, the first `day` and the `last` of its use, and its `lot`; by row, and first to expire first.

    What is blocked for good, or lies in a blocked location, is left out. A quantity below 0 is a deficit.
    """
    network = times.network
    if not (len(lots["sku_id"]) or network.master.locations["blocked"].any()):
        rows = network.rows_of(stock["sku_id"])
        plain = {"row": rows, "quantity": stock["quantity"], "day": 0 * rows, "last": np.full(len(rows), END_OF_TIME)}
        return _in_order(take(plain | {"lot": np.full(len(rows), None)}, rows >= 0))
    ids = np.union1d(stock["sku_id"], lots["sku_id"])
    rest = coalesce(pick(stock["quantity"], find(ids, stock["sku_id"])), 0)
    np.subtract.at(rest, find(lots["sku_id"], ids), lots["quantity"])
    rows = network.rows_of(lots["sku_id"])
    min_life = network.master.items["min_life_days"][network.skus["item_row"][rows]]
    freed = np.where(np.isnat(lots["blocked_until"]), END_OF_TIME, times.days(lots["blocked_until"]).clip(0))
    dated = {
        "row": rows,
        "quantity": lots["quantity"],
        "day": freed * lots["blocked"],
        "last": np.where(
            np.isnat(lots["expires"]), END_OF_TIME, times.days(coalesce(lots["expires"], times.today)) - min_life
        ),
        "lot": lots["lot"],
    }
    undated = {"row": network.rows_of(ids), "quantity": rest, "day": 0 * ids, "last": np.full(len(ids), END_OF_TIME)}
    found = stack([undated | {"lot": np.full(len(ids), None)}, dated])
    is_shut = network.master.locations["blocked"][network.skus["location_row"][found["row"]]] & (found["quantity"] > 0)
    return _in_order(take(found, (found["row"] >= 0) & (found["day"] < END_OF_TIME) & ~is_shut))


def _in_order(stock: Columns) -> Columns:
    stock = take(stock, stock["quantity"] != 0)
    return take(stock, np.lexsort((stock["last"], stock["row"])))
