"""What has happened to an order: its deliveries, and the mails that sent it."""

from collections.abc import Collection
from datetime import UTC, datetime
from typing import Any

import numpy as np
import sqlalchemy as sa
from sqlalchemy import Connection

from persistence.database import actor_of
from persistence.models.master import Item
from persistence.models.skus import Sku
from persistence.models.stock import Balance, LedgerEntry
from persistence.models.workbench import Mailing
from persistence.sql.paging import read_records
from persistence.sql.reading import among


def skus_on_order(connection: Connection, sku_ids: np.ndarray) -> dict[int, dict[str, Any]]:
    """By id. A closed line may outlive its item."""
    query = sa.select(Sku.id, Sku.item, Sku.location, Item.description, Item.unit, Item.shelf_life_days)
    query = query.add_columns(Balance.quantity.label("stock")).outerjoin_from(Sku, Item, Item.item == Sku.item)
    query = query.outerjoin(Balance, Balance.sku_id == Sku.id).where(among(connection, Sku.id, sku_ids))
    return {row.pop("id"): row for row in read_records(connection, query)}


def deliveries_of(connection: Connection, order: str, sku_ids: np.ndarray, kind: str) -> list[dict[str, Any]]:
    """Its ledger entries of one kind, the newest first."""
    entry = LedgerEntry
    query = sa.select(entry.date, entry.line, entry.sku_id, entry.quantity, entry.lot, entry.expires)
    query = query.where(among(connection, entry.sku_id, sku_ids), entry.order == order, entry.kind == kind)
    return read_records(connection, query.order_by(entry.entry.desc()))


def mailings_of(connection: Connection, orders: Collection[str]) -> list[dict[str, Any]]:
    """The oldest first."""
    return read_records(connection, sa.select(Mailing.__table__).where(Mailing.order.in_(orders)).order_by(Mailing.id))


def add_mailing(connection: Connection, order: str, vendor: str, revision: int, recipient: str) -> None:
    sent = {"order": order, "vendor": vendor, "revision": revision, "recipient": recipient}
    connection.execute(sa.insert(Mailing).values(**sent, at=datetime.now(UTC), actor=actor_of(connection)))
