"""Follows chains of successors to their ends."""

from datetime import date

import numpy as np

from domain.columns import Columns, as_micros, take
from domain.quantity import SCALE
from engine.network.build import Network
from engine.network.ties import PASS


def final_successors(network: Network, day: date | None) -> tuple[np.ndarray, np.ndarray]:
    """By SKU: itself or the one in its place by that day (None: ever), and how much of that replaces one."""
    passes, final, ratio = (
        take(network.ties, network.ties["kind"] == PASS),
        np.arange(len(network)),
        np.ones(len(network)),
    )
    if day is not None:
        passes = take(passes, network.skus["ends"][passes["sku"]] <= np.datetime64(day))
    final[passes["sku"]], ratio[passes["sku"]] = passes["partner"], passes["numerator"] / passes["denominator"]
    while len(passes["sku"]) and (final[final] != final).any():
        ratio, final = ratio * ratio[final], final[final]
    return final, ratio


def with_predecessors(network: Network, rows: np.ndarray, day: date) -> np.ndarray:
    """These SKUs, and all whose place they have taken by that day."""
    return np.union1d(rows, np.flatnonzero(np.isin(final_successors(network, day)[0], rows)))


def handed_on(network: Network, rows: Columns, day: date) -> Columns:
    """Rows by sku_id. Those of a SKU that has been replaced by that day become its successor's, at the ratio."""
    final, ratios = final_successors(network, day)
    row = network.rows_of(rows["sku_id"])
    moved = (row >= 0) & (final[row] != row)
    changed = {"sku_id": np.where(moved, network.skus["id"][final[row]], rows["sku_id"])}
    if "quantity" in rows:
        changed["quantity"] = np.where(moved, as_micros(rows["quantity"] / SCALE * ratios[row]), rows["quantity"])
    return rows | changed
