"""The little that must be read, before and after a write, to tell whether it has changed the past."""

from datetime import date

import numpy as np
from sqlalchemy import Connection, func, select

from persistence.models.orders import SalesOrder
from persistence.models.stock import LedgerEntry
from persistence.sql.reading import among


def last_entry(connection: Connection) -> int:
    return connection.scalar(select(func.max(LedgerEntry.entry))) or 0


def is_booked_before(connection: Connection, day: date, after_entry: int) -> bool:
    """Whether any later entry of the ledger is dated before the day."""
    earlier = select(LedgerEntry.entry).where(LedgerEntry.entry > after_entry, LedgerEntry.date < day)
    return connection.scalar(earlier.limit(1)) is not None


def wanted_before(connection: Connection, day: date, orders: np.ndarray | None) -> set[tuple[object, ...]]:
    """What the normal lines of these orders (None: all) wanted, open or shipped, by SKU and due date before a day."""
    if orders is not None and not len(orders):
        return set()
    line = SalesOrder
    wanted = func.sum(line.quantity + line.fulfilled)
    query = select(line.sku_id, line.due, wanted).where(line.kind == "normal", line.due < day)
    query = query.where(among(connection, line.order, orders)).group_by(line.sku_id, line.due).having(wanted != 0)
    return set(map(tuple, connection.execute(query)))
