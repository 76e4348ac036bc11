"""Divides the network into groups that can be worked on apart."""

from dataclasses import dataclass

import numpy as np

from engine.network.build import Network


@dataclass(frozen=True)
class IdRange:
    first: int
    end: int


def item_leaders(network: Network) -> np.ndarray:
    """For each SKU, the lowest SKU id of its item."""
    return _lowest_ids(network, network.skus["item_row"])


def group_leaders(network: Network) -> np.ndarray:
    """For each SKU, the lowest SKU id among all items that bills connect with its own."""
    lines, count = network.bills.lines, len(network.bills.has_bill)
    groups = connected(count, lines["parent"], lines["component"])
    return _lowest_ids(network, groups[network.skus["item_row"]])


def balanced_ranges(leaders: np.ndarray, size: int, last_id: int) -> list[IdRange]:
    """Ranges that cover every id up to `last_id`, and each lead about `size` SKUs, unless a group has more."""
    count = -(-len(leaders) // size)
    cuts = np.unique(np.sort(leaders)[np.arange(count) * len(leaders) // max(count, 1)])[1:].tolist()
    return [IdRange(first, end) for first, end in zip([0, *cuts], [*cuts, last_id + 1], strict=True)]


def connected(count: int, one: np.ndarray, other: np.ndarray) -> np.ndarray:
    """The lowest node that each is connected with. Importing SciPy for this would take longer than doing it."""
    lowest = np.arange(count)
    while len(one):
        np.minimum.at(lowest, np.maximum(one, other), np.minimum(one, other))
        while ((above := lowest[lowest]) != lowest).any():
            lowest = above
        apart = lowest[one] != lowest[other]
        one, other = lowest[one[apart]], lowest[other[apart]]
    return lowest


def _lowest_ids(network: Network, groups: np.ndarray) -> np.ndarray:
    _, first, place = np.unique(groups, return_index=True, return_inverse=True)
    return network.skus["id"][first][place]
