"""How many order lines each SKU sold."""

from datetime import date

import numpy as np

from domain.columns import as_floats, take
from engine.network import Network
from persistence.database import Connection
from persistence.facts.trade import sales_between


def lines_sold(connection: Connection, network: Network, first: date, end: date, notes: list[str]) -> np.ndarray:
    sales = sales_between(connection, first, end)
    sales = take(sales, network.rows_of(sales["sku_id"]) >= 0)
    if guessed := int((sales["without_lines"] > 0).sum()):
        notes.append(f"The history has no order lines for {guessed:,} of the SKUs, so each unit sold counts as a line.")
    lines = sales["lines"] + as_floats(sales["without_lines"])
    return np.bincount(network.rows_of(sales["sku_id"]), lines, len(network))
