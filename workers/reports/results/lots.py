"""The lots table."""

import numpy as np

from domain.columns import Columns, take
from domain.lots import added, by_expiry, with_rest
from persistence.database import Connection
from persistence.facts.inputs import sku_names
from persistence.facts.ledger import balances_of
from persistence.facts.lookups import skus_of_items
from persistence.facts.lots import lot_columns, lots_by_sku
from workers.reports.results import reads


@reads("lots")
def lots(connection: Connection, item: str | None, location: str | None) -> Columns:
    wanted = None if item is None else np.array([sku.id for sku in skus_of_items(connection, [item])], np.int64)
    held = lots_by_sku(connection, wanted)
    rows = []
    for sku_id, balance in zip(held, balances_of(connection, np.array(list(held), np.int64)).tolist(), strict=True):
        pieces = added(with_rest(held[sku_id], balance))
        rows += [(sku_id, lot, pieces[lot]) for lot in by_expiry(pieces)]
    table = lot_columns(rows)
    table |= sku_names(connection, table["sku_id"])
    table = take(table, np.lexsort((table["location"], table["item"])))
    return table if location is None else take(table, table["location"] == location)
