"""The only way that stock changes: an entry in the ledger, with its balance."""

from collections.abc import Mapping, Sequence
from datetime import UTC, date, datetime
from typing import Any

import numpy as np
from sqlalchemy import Connection, func, select, union_all

from domain.columns import Columns, coalesce, find, pick, row_count, take
from persistence.models.skus import Sku
from persistence.models.stock import Balance, LedgerEntry
from persistence.sql.forms import as_columns
from persistence.sql.inserting import insert_columns
from persistence.sql.reading import read_columns
from persistence.sql.sku_rows import read_rows


def balances_of(connection: Connection, sku_ids: np.ndarray) -> np.ndarray:
    stock = read_rows(connection, Balance.__table__, np.unique(sku_ids))
    return coalesce(pick(stock["quantity"], find(sku_ids, stock["sku_id"])), 0)


def book(connection: Connection, entries: Columns) -> None:
    """Appends entries (at, date, sku_id, kind, quantity, reference). Needs an exclusive write transaction."""
    sku_ids, place = np.unique(entries["sku_id"], return_inverse=True)
    balances = balances_of(connection, sku_ids)
    np.add.at(balances, place, entries["quantity"])
    insert_columns(connection, LedgerEntry.__table__, take(entries, entries["quantity"] != 0))
    insert_columns(connection, Balance.__table__, {"sku_id": sku_ids, "quantity": balances}, update=["quantity"])


def book_rows(connection: Connection, entries: Sequence[Mapping[str, Any]]) -> None:
    """As `book`, for rows of plain values."""
    if entries:
        book(connection, as_columns(LedgerEntry.__table__, entries))


def book_counts(
    connection: Connection, counts: Columns, today: date, now: datetime, *, zero_the_rest: bool
) -> np.ndarray:
    """Sets balances (sku_id, quantity) by booking their differences. Returns the SKUs that change."""
    if zero_the_rest:
        sku_ids = np.union1d(counts["sku_id"], read_rows(connection, Balance.__table__, None, "sku_id")["sku_id"])
        counts = {"sku_id": sku_ids, "quantity": coalesce(pick(counts["quantity"], find(sku_ids, counts["sku_id"])), 0)}
    count = row_count(counts)
    entries = {
        "at": np.full(count, np.datetime64(now.astimezone(UTC).replace(tzinfo=None), "us")),
        "date": np.full(count, np.datetime64(today)),
        "sku_id": counts["sku_id"],
        "kind": np.full(count, "count", object),
        "quantity": counts["quantity"] - balances_of(connection, counts["sku_id"]),
        "reference": np.full(count, "import", object),
    }
    book(connection, entries)
    return entries["sku_id"][entries["quantity"] != 0]


def unbalanced_skus(connection: Connection) -> Columns:
    """item, location and `difference` of each SKU whose balance is not the sum of its entries."""
    both = union_all(select(Balance.sku_id, Balance.quantity), select(LedgerEntry.sku_id, -LedgerEntry.quantity))
    rows = both.subquery()
    difference = func.sum(rows.c.quantity)
    query = select(Sku.item, Sku.location, difference.label("difference")).join_from(rows, Sku, Sku.id == rows.c.sku_id)
    return read_columns(connection, query.group_by(Sku.item, Sku.location).having(difference != 0))
