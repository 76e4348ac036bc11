"""What one unit of a SKU takes from everything below it, with no regard to stock, lots or lead times."""

from datetime import date

import numpy as np
from numpy.typing import ArrayLike

from engine.network import Network
from engine.network.build import flowing_on


def roll_up(
    network: Network, today: date, rows: np.ndarray, columns: np.ndarray, amounts: ArrayLike, width: int
) -> np.ndarray:
    """By SKU and column: the `amounts` that a unit takes at the SKUs `rows`, through today's bills and transfers."""
    from scipy.sparse import csr_array

    links, count = network.links, len(network)
    valid = flowing_on(links, today)
    each = links["flow"][valid] * links["numerator"][valid].clip(0) / links["denominator"][valid]
    draws = csr_array((each, (links["parent"][valid], links["child"][valid])), shape=(count, count))
    total = tier = csr_array((np.broadcast_to(amounts, len(rows)).astype(float), (rows, columns)), shape=(count, width))
    while (tier := draws @ tier).nnz:
        total = total + tier
    return total.toarray()


def origin_rows(network: Network) -> np.ndarray:
    """For each SKU, the one that makes or buys it: where its chain of transfers begins."""
    skus = network.skus
    origin, moved = np.arange(len(network)), np.flatnonzero(skus["from_location_row"] >= 0)
    origin[moved] = network.rows_at(skus["item_row"][moved], skus["from_location_row"][moved])
    while (origin[origin] != origin).any():
        origin = origin[origin]
    return origin
