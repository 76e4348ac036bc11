"""The only way that stock changes: an entry in the ledger, with its balance."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import UTC, date, datetime
from typing import Any, NamedTuple

import numpy as np
from sqlalchemy import Connection, func, select, union_all

from domain.columns import Columns, coalesce, find, pick, row_count, take
from persistence.models.skus import Sku
from persistence.models.stock import Balance, LastCount, LastLotEvent, LedgerEntry
from persistence.sql.forms import as_columns, as_rows
from persistence.sql.inserting import insert_columns, insert_rows
from persistence.sql.reading import among, read_columns
from persistence.sql.sku_rows import read_rows

_ENTRIES = select(*(column for column in LedgerEntry.__table__.c if column.name != "reference"))
_ENTRIES_A_READING = 200


class Stamp(NamedTuple):
    """Sorts by when something happened, and equal times in order of receipt."""

    at: datetime
    received_at: datetime


def balances_of(connection: Connection, sku_ids: np.ndarray) -> np.ndarray:
    stock = read_rows(connection, Balance.__table__, np.unique(sku_ids))
    return coalesce(pick(stock["quantity"], find(sku_ids, stock["sku_id"])), 0)


def book(connection: Connection, entries: Columns) -> None:
    """Appends entries with every column but `entry`. Needs an exclusive write transaction."""
    sku_ids, place = np.unique(entries["sku_id"], return_inverse=True)
    balances = balances_of(connection, sku_ids)
    np.add.at(balances, place, entries["quantity"])
    insert_columns(connection, LedgerEntry.__table__, take(entries, entries["quantity"] != 0))
    insert_columns(connection, Balance.__table__, {"sku_id": sku_ids, "quantity": balances}, update=["quantity"])


def book_rows(connection: Connection, entries: Sequence[Mapping[str, Any]]) -> None:
    """As `book`, for rows of plain values."""
    if entries:
        book(connection, as_columns(LedgerEntry.__table__, entries))


def with_the_rest_at_zero(connection: Connection, counts: Columns) -> Columns:
    sku_ids = np.union1d(counts["sku_id"], read_rows(connection, Balance.__table__, None, "sku_id")["sku_id"])
    return {"sku_id": sku_ids, "quantity": coalesce(pick(counts["quantity"], find(sku_ids, counts["sku_id"])), 0)}


def book_counts(
    connection: Connection,
    differences: Columns,
    today: date,
    start: Stamp,
    now: datetime,
    *,
    of_all: bool,
    by_lot: Collection[int],
) -> None:
    """Books what an import found: sku_id, quantity, and perhaps lot and expires.

    Each is a count at the `start` of the day, or just after its SKU's latest movement or count up to `now`.
    """
    counted = read_columns(connection, select(Sku.id))["id"] if of_all else np.unique(differences["sku_id"])
    stamps = {"sku_id": counted, **_import_stamps(connection, counted, start, now)}
    count = row_count(differences)
    entries = take(stamps, find(differences["sku_id"], counted)) | {
        "date": np.full(count, np.datetime64(today)),
        "kind": np.full(count, "count", object),
        "reference": np.full(count, "import", object),
    }
    book(connection, entries | differences)
    insert_columns(connection, LastCount.__table__, stamps, update=Stamp._fields)
    listed = take(stamps, np.isin(counted, list(by_lot)))
    kind = {"lot": np.full(row_count(listed), "", object), "type": np.full(row_count(listed), "count", object)}
    insert_columns(connection, LastLotEvent.__table__, listed | kind, update=Stamp._fields)


def _import_stamps(connection: Connection, sku_ids: np.ndarray, start: Stamp, now: datetime) -> Columns:
    stamps = {
        name: np.full(len(sku_ids), np.datetime64(moment.astimezone(UTC).replace(tzinfo=None), "us"))
        for name, moment in start._asdict().items()
    }
    for table in (LedgerEntry, LastCount, LastLotEvent):
        query = select(table.sku_id, func.max(table.at).label("at")).where(table.at > start.at, table.at <= now)
        later = read_columns(connection, query.where(among(connection, table.sku_id, sku_ids)).group_by(table.sku_id))
        np.maximum.at(stamps["at"], find(later["sku_id"], sku_ids), later["at"])
    return stamps


def last_counts(connection: Connection, sku_ids: np.ndarray) -> dict[int, Stamp]:
    rows = as_rows(read_rows(connection, LastCount.__table__, np.unique(sku_ids)))
    return {row["sku_id"]: Stamp(row["at"], row["received_at"]) for row in rows}


def store_last_counts(connection: Connection, counts: Mapping[int, Stamp]) -> None:
    rows = [{"sku_id": sku_id, **stamp._asdict()} for sku_id, stamp in counts.items()]
    insert_rows(connection, LastCount.__table__, rows, update=Stamp._fields)


def movements_since(connection: Connection, sku_ids: Collection[int], first: datetime) -> list[dict[str, Any]]:
    """The entries from that time on."""
    chosen = among(connection, LedgerEntry.sku_id, np.array(list(sku_ids), np.int64))
    return as_rows(read_columns(connection, _ENTRIES.where(chosen, LedgerEntry.at >= first)))


def latest_entries(
    connection: Connection, sku_id: int, kinds: Collection[str] | None, **equal_to: object
) -> Iterator[dict[str, Any]]:
    """A SKU's entries, the last booked first. They are read as they are asked for."""
    query = _ENTRIES.filter_by(sku_id=sku_id, **equal_to).order_by(LedgerEntry.entry.desc()).limit(_ENTRIES_A_READING)
    onward = query = query if kinds is None else query.where(LedgerEntry.kind.in_(kinds))
    while True:
        yield from (rows := as_rows(read_columns(connection, onward)))
        if len(rows) < _ENTRIES_A_READING:
            return
        onward = query.where(LedgerEntry.entry < rows[-1]["entry"])


def last_lot_events(connection: Connection, sku_ids: np.ndarray) -> dict[tuple[int, str, str], Stamp]:
    """By SKU id, lot and type of event."""
    rows = as_rows(read_rows(connection, LastLotEvent.__table__, sku_ids))
    return {(row["sku_id"], row["lot"], row["type"]): Stamp(row["at"], row["received_at"]) for row in rows}


def store_last_lot_events(connection: Connection, stamps: Mapping[tuple[int, str, str], Stamp]) -> None:
    rows = [{"sku_id": key[0], "lot": key[1], "type": key[2], **stamp._asdict()} for key, stamp in stamps.items()]
    insert_rows(connection, LastLotEvent.__table__, rows, update=Stamp._fields)


def unbalanced_skus(connection: Connection) -> Columns:
    """item, location and `difference` of each SKU whose balance is not the sum of its entries."""
    both = union_all(select(Balance.sku_id, Balance.quantity), select(LedgerEntry.sku_id, -LedgerEntry.quantity))
    rows = both.subquery()
    difference = func.sum(rows.c.quantity)
    query = select(Sku.item, Sku.location, difference.label("difference")).join_from(rows, Sku, Sku.id == rows.c.sku_id)
    return read_columns(connection, query.group_by(Sku.item, Sku.location).having(difference != 0))
