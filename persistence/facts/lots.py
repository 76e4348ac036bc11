"""The lots in stock and in transit. What a balance has beyond its lots belongs to none, and keeps."""

import json
from collections import defaultdict
from collections.abc import Mapping
from datetime import date
from typing import Any

import numpy as np
from sqlalchemy import Connection, case, exists, func, select, union_all

from domain.columns import Columns, row_count, take, texts
from domain.lots import NO_LOT, Lot, Pieces, by_expiry, taken_from
from persistence.models.orders import SupplyOrder
from persistence.models.skus import Sku
from persistence.models.stock import LastLotEvent, LedgerEntry, StockLot
from persistence.sql.forms import as_rows
from persistence.sql.reading import among, read_among, read_columns
from persistence.sql.sku_rows import read_rows, replace_rows

_ANY = select(exists().select_from(StockLot) | exists().select_from(LastLotEvent))
_CARRYING = select(
    SupplyOrder.sku_id,
    SupplyOrder.order,
    SupplyOrder.line,
    (SupplyOrder.quantity - SupplyOrder.undrawn).label("quantity"),
    SupplyOrder.carried,
).where(SupplyOrder.carried.is_not(None), SupplyOrder.started, SupplyOrder.quantity > 0, SupplyOrder.kind == "transfer")


def load_lots(connection: Connection, sku_ids: np.ndarray | None = None) -> Columns:
    """sku_id, quantity, expires, blocked, blocked_until and lot of those above 0, by SKU and first to expire first.

    They may add up to more than the balance, where more was shipped than could be used.
    """
    lots = read_rows(connection, StockLot.__table__, sku_ids, "sku_id", "quantity", *Lot._fields)
    return take(lots, lots["quantity"] > 0)


def load_carried_lots(connection: Connection, sku_ids: np.ndarray | None = None) -> Columns:
    """The same, with order and line, for the open transfers to these SKUs: never more than a line has under way.

    A row with no lot and no date left its source without one. What a line has beyond its rows is not known.
    """
    lines = as_rows(read_among(connection, _CARRYING, "sku_id", sku_ids))
    rows = [
        (line, lot, quantity)
        for line in sorted(lines, key=lambda line: (line["sku_id"], line["order"], line["line"]))
        for carried in [read_carried(line["carried"])]
        for lot, quantity in taken_from(carried, by_expiry(carried), line["quantity"], None).items()
    ]
    names = {name: texts(line[name] for line, _, _ in rows) for name in ("order", "line")}
    return names | lot_columns([(line["sku_id"], lot, quantity) for line, lot, quantity in rows])


def read_carried(text: str | None) -> Pieces:
    return {
        Lot(name, expires and date.fromisoformat(expires), blocked, until and date.fromisoformat(until)): quantity
        for name, expires, blocked, until, quantity in json.loads(text or "[]")
    }


def write_carried(pieces: Pieces) -> str | None:
    rows = [[*lot, pieces[lot]] for lot in by_expiry(pieces)]
    return json.dumps(rows, default=str, separators=(",", ":")) if rows else None


def has_lots(connection: Connection) -> bool:
    """Whether there are any, or any was ever counted or held."""
    return bool(connection.scalar(_ANY))


def lots_by_sku(connection: Connection, sku_ids: np.ndarray | None) -> dict[int, Pieces]:
    """Of the SKUs that have any, with those that are empty or below 0."""
    held: dict[int, Pieces] = defaultdict(dict)
    for row in as_rows(read_rows(connection, StockLot.__table__, sku_ids)):
        held[row["sku_id"]][Lot(*(row[name] for name in Lot._fields))] = row["quantity"]
    return dict(held)


def store_lots(connection: Connection, held: Mapping[int, Pieces]) -> None:
    """Call it in the transaction that books their entries."""
    lots = lot_columns([(key, lot, held[key][lot]) for key in sorted(held) for lot in kept(held[key])])
    lots["number"] = np.arange(row_count(lots)) - np.searchsorted(lots["sku_id"], lots["sku_id"])
    replace_rows(connection, StockLot.__table__, np.array(sorted(held), np.int64), lots)


def kept(pieces: Pieces) -> Pieces:
    """What is stored of them. A named lot that is empty keeps its block, for the pieces that may yet come."""
    return {
        lot: pieces[lot] for lot in by_expiry(pieces) if lot != NO_LOT and (pieces[lot] or (lot.lot and lot.blocked))
    }


def lot_columns(rows: list[tuple[int, Lot, int]]) -> Columns:
    """From each row's SKU id, lot and quantity."""
    return {
        "sku_id": np.array([sku_id for sku_id, _, _ in rows], np.int64),
        "quantity": np.array([quantity for _, _, quantity in rows], np.int64),
        "lot": texts(lot.lot for _, lot, _ in rows),
        "expires": np.array([lot.expires for _, lot, _ in rows], "M8[D]"),
        "blocked": np.array([lot.blocked for _, lot, _ in rows], bool),
        "blocked_until": np.array([lot.blocked_until for _, lot, _ in rows], "M8[D]"),
    }


def unbalanced_lots(connection: Connection) -> Columns:
    """item, location, lot, expires and `difference` of each lot that is not the sum of its entries."""
    rows = union_all(
        *(
            select(table.sku_id, table.lot, table.expires, quantity).where(
                table.lot.is_not(None) | table.expires.is_not(None)
            )
            for table, quantity in ((StockLot, StockLot.quantity), (LedgerEntry, -LedgerEntry.quantity))
        )
    ).subquery()
    key, difference = (Sku.item, Sku.location, rows.c.lot, rows.c.expires), func.sum(rows.c.quantity)
    query = select(*key, difference.label("difference")).join_from(rows, Sku, Sku.id == rows.c.sku_id)
    return read_columns(connection, query.group_by(*key).having(difference != 0).order_by(*key))


def lot_moves(connection: Connection, **among_values: np.ndarray) -> list[dict[str, Any]]:
    """The ledger's net quantity by SKU, lot, kind and order line, or by day where there is no order. Oldest first."""
    entry = LedgerEntry
    day = case((entry.order.is_(None), entry.date))
    key = (entry.sku_id, Sku.item, Sku.location, entry.lot, entry.expires, entry.kind, entry.order, entry.line)
    query = select(*key, func.min(entry.date).label("date"), func.sum(entry.quantity).label("quantity"))
    query = query.join_from(entry, Sku, Sku.id == entry.sku_id)
    for name, values in among_values.items():
        query = query.where(among(connection, getattr(Sku if name == "item" else entry, name), values))
    query = query.group_by(*key, day).having(func.sum(entry.quantity) != 0)
    return as_rows(read_columns(connection, query.order_by(func.min(entry.date), func.min(entry.entry))))
