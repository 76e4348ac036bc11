"""A sequence that the search has found, in a form that outlasts changes: a turn for each order, by SKU and due date."""

import numpy as np

from domain.columns import Columns, find, group_starts, take
from engine.finite.graph import OrderGraph, order_names, slot
from engine.supply.lead_times import LeadTimes

_NO_TURN = 2**62


class Precedence:
    """Which orders take from which, level by level from the bottom of the bill."""

    def __init__(self, graph: OrderGraph) -> None:
        self.level = graph.orders["depth"]
        links = take(graph.parts, np.argsort(self.level[graph.parts["parent"]], kind="stable"))
        starts = group_starts(self.level[links["parent"]], self.level.max(initial=0) + 1)
        spans = [slice(first, end) for first, end in zip(starts[-2::-1], starts[:0:-1], strict=True)]
        self.upward = [(links["parent"][span], links["child"][span]) for span in spans if span.stop > span.start]

    def parts_ready(self, not_before: np.ndarray, arrival: np.ndarray) -> np.ndarray:
        """The first day on which each order could start."""
        ready = not_before.astype(np.int64)
        for parent, child in self.upward:
            np.maximum.at(ready, parent, arrival[child])
        return ready

    def sequence(self, keys: np.ndarray) -> np.ndarray:
        """The orders by their keys, but each after its parts."""
        keys = keys.copy()
        for parent, child in self.upward:
            np.maximum.at(keys, parent, keys[child])
        return np.lexsort((-self.level, keys))


def as_turns(graph: OrderGraph, times: LeadTimes, keys: np.ndarray) -> Columns:
    """sku_id, due, part and turn, of the orders whose key is not negative."""
    orders = graph.orders
    named = {"sku_id": times.network.skus["id"][orders["row"]], "due": times.dates(orders["due"])}
    return take(named | {"part": order_names(orders) - slot(orders["row"], orders["due"]), "turn": keys}, keys >= 0)


def keys_from(graph: OrderGraph, times: LeadTimes, turns: Columns, usual: np.ndarray) -> np.ndarray:
    """An order that has no turn goes with the first that it is a part of.

    Failing that, it follows all that come before it in the `usual` sequence, and so takes none of their hours.
    """
    rows = times.network.rows_of(turns["sku_id"])
    found = find(order_names(graph.orders), slot(rows, times.days(turns["due"])) | turns["part"])
    keys = np.append(turns["turn"], _NO_TURN)[found]
    for parent, child in reversed(Precedence(graph).upward):
        is_new = found[child] < 0
        np.minimum.at(keys, child[is_new], keys[parent[is_new]])
    known = keys[usual] < _NO_TURN
    last = np.maximum.accumulate(np.where(known & (found[usual] >= 0), keys[usual], 0))
    keys[usual] = np.where(known, keys[usual], last + 1)
    return keys
