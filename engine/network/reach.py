"""The SKUs above and below others, at any depth, with those that are netted together with them."""

from collections.abc import Callable

import numpy as np

from engine.network.build import Network


def with_descendants(network: Network, rows: np.ndarray) -> np.ndarray:
    return reached(
        len(network), network.with_partners(rows), lambda rows: network.with_mates(network.children_of(rows))
    )


def with_ancestors(network: Network, rows: np.ndarray) -> np.ndarray:
    return reached(len(network), network.with_mates(rows), lambda rows: network.with_mates(network.parents_of(rows)))


def reached(count: int, rows: np.ndarray, step: Callable[[np.ndarray], np.ndarray]) -> np.ndarray:
    """The `rows`, and all among `count` SKUs to which one step after another leads from them."""
    seen = np.zeros(count, bool)
    while len(rows):
        seen[rows] = True
        rows = step(rows)
        rows = rows[~seen[rows]]
    return np.flatnonzero(seen)
