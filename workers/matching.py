"""Finds the SKUs and the order lines that the rows of a table name."""

import numpy as np

from domain.columns import Columns, positions, texts
from engine.network import Network


def rows_at_codes(network: Network, items: np.ndarray, locations: np.ndarray) -> np.ndarray:
    """The SKU of each item at each location; -1 if there is none."""
    item_rows = positions(items, network.master.items["item"])
    location_rows = positions(locations, network.master.locations["location"])
    return network.rows_at(item_rows, location_rows)


def line_places(lines: Columns, known: Columns) -> np.ndarray:
    """Where each `order` and `line` stands in `known`; -1 if it does not."""
    return positions(*(texts(zip(rows["order"], rows["line"], strict=True)) for rows in (lines, known)))
