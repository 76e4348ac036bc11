"""Refuses a source that has suddenly lost most of a table.

A table that is being reloaded, or a wrong database, would otherwise close every order and have all bought again.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from domain.errors import Fault
from workers.actions.importing.comparing import ORDER_TABLES, Comparison
from workers.actions.linking.fetching import Query

# A firm with five open orders may close four in a day.
_FEWEST_ROWS_LOST = 10


@dataclass(frozen=True)
class Shrinking:
    query: Query
    both: Comparison
    removed: np.ndarray
    rows: int
    before: int


def sudden_losses(tables: Mapping[str, Shrinking]) -> Iterator[Fault]:
    for name, table in tables.items():
        lost = table.before - table.rows
        if name in ORDER_TABLES:  # a line that is listed with nothing open has not vanished
            lost -= int((~table.both.counts & (table.both.place >= 0)).sum())
        is_many = lost >= _FEWEST_ROWS_LOST or (not table.rows and name not in ORDER_TABLES)
        if lost <= table.query.most_lost * table.before or not is_many:
            continue
        if name == "sales_orders" and "history" in tables and _were_shipped(table, tables["history"]):
            continue
        mend = "If the source is right, run `plenish sync` with --accept-loss"
        yield Fault(table.query.label, f"gives {table.rows:,} rows where there were {table.before:,}. {mend}")


def _were_shipped(orders: Shrinking, sales: Shrinking) -> bool:
    """An order book may well ship in one wave. Most of what left it then arrives in the history."""
    history = sales.both
    closed = orders.both.held["quantity"][orders.removed].sum(dtype=float)
    known = history.held["quantity"][history.place[history.place >= 0]].sum(dtype=float)
    return sales.before > 0 and history.part.columns["quantity"].sum(dtype=float) - known >= closed / 2
