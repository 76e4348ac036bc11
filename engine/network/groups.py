"""Divides the network into groups that can be worked on apart."""

from dataclasses import dataclass

import numpy as np

from engine.network.build import Network
from engine.network.levels import connected
from engine.network.ties import related_items


@dataclass(frozen=True)
class IdRange:
    first: int
    end: int


def item_leaders(network: Network) -> np.ndarray:
    """For each SKU, the lowest SKU id of its item."""
    return _lowest_ids(network, network.skus["item_row"])


def group_leaders(network: Network) -> np.ndarray:
    """For each SKU, the lowest SKU id among all items that bills or ties connect with its own."""
    lines, related = network.bills.lines, related_items(network.master)
    one, other = np.append(lines["parent"], related["item"]), np.append(lines["component"], related["partner"])
    groups = connected(len(network.bills.has_bill), one, other)
    return _lowest_ids(network, groups[network.skus["item_row"]])


def balanced_ranges(leaders: np.ndarray, size: int, last_id: int) -> list[IdRange]:
    """Ranges that cover every id up to `last_id`, and each lead about `size` SKUs, unless a group has more."""
    count = -(-len(leaders) // size)
    cuts = np.unique(np.sort(leaders)[np.arange(count) * len(leaders) // max(count, 1)])[1:].tolist()
    return [IdRange(first, end) for first, end in zip([0, *cuts], [*cuts, last_id + 1], strict=True)]


def _lowest_ids(network: Network, groups: np.ndarray) -> np.ndarray:
    _, first, place = np.unique(groups, return_index=True, return_inverse=True)
    return network.skus["id"][first][place]
