"""The few codes, SKUs and history entries that a batch of events names."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
from sqlalchemy import Connection, exists, insert, select

from domain.columns import texts
from persistence.facts.inputs import new_sku_ids
from persistence.models.demand import HistoryEntry
from persistence.models.master import Item, Location
from persistence.models.skus import Sku
from persistence.models.sources import Source
from persistence.sql.forms import as_rows
from persistence.sql.inserting import insert_rows
from persistence.sql.reading import among, read_columns
from persistence.sql.sku_rows import read_rows
from persistence.work.changes import note_structure_change


@dataclass(frozen=True)
class NamedSku:
    id: int
    item: str
    location: str
    from_location: str | None = None
    source: str | None = None

    def __str__(self) -> str:
        return f"{self.item} at {self.location}"


@dataclass(frozen=True)
class NamedItem:
    unit: str
    phantom: bool
    decimals: int | None
    shelf_life_days: int | None
    min_life_days: int


def items_among(connection: Connection, codes: Collection[str]) -> dict[str, NamedItem]:
    query = select(Item.item, Item.unit, Item.phantom, Item.decimals, Item.shelf_life_days, Item.min_life_days)
    rows = connection.execute(query.where(among(connection, Item.item, texts(codes))))
    return {row.item: NamedItem(*row[1:]) for row in rows}


def allocating_locations(connection: Connection) -> dict[str, bool]:
    """Every location, and whether it allocates its receipts."""
    return {row.location: row.allocate for row in connection.execute(select(Location.location, Location.allocate))}


def skus_of_items(connection: Connection, items: Collection[str]) -> list[NamedSku]:
    return _skus(connection, among(connection, Sku.item, texts(items))) if items else []


def skus_with_ids(connection: Connection, ids: Collection[int]) -> list[NamedSku]:
    return _skus(connection, among(connection, Sku.id, np.array(list(ids), np.int64))) if ids else []


def source_names(connection: Connection, sku_ids: Collection[int]) -> dict[int, list[str]]:
    """Those of each SKU's rows in `sources`."""
    names: dict[int, list[str]] = {sku_id: [] for sku_id in sku_ids}
    for row in as_rows(read_rows(connection, Source.__table__, np.array(sorted(names), np.int64), "sku_id", "source")):
        names[row["sku_id"]].append(row["source"])
    return names


def add_sku(connection: Connection, item: str, location: str) -> NamedSku:
    sku_id = new_sku_ids(connection, 1).item()
    connection.execute(insert(Sku).values(id=sku_id, item=item, location=location))
    note_structure_change(connection)
    return NamedSku(sku_id, item, location)


def without_history(connection: Connection, sku_ids: np.ndarray) -> np.ndarray:
    query = select(Sku.id).where(among(connection, Sku.id, sku_ids), ~exists().where(HistoryEntry.sku_id == Sku.id))
    return read_columns(connection, query)["id"]


def history_since(connection: Connection, sku_ids: Collection[int], first: date) -> list[dict[str, Any]]:
    chosen = among(connection, HistoryEntry.sku_id, np.array(list(sku_ids), np.int64))
    return as_rows(read_columns(connection, select(HistoryEntry.__table__).where(chosen, HistoryEntry.date >= first)))


def store_history(connection: Connection, rows: Sequence[Mapping[str, Any]]) -> None:
    insert_rows(connection, HistoryEntry.__table__, rows, update=["quantity", "lines"])


def _skus(connection: Connection, condition: Any) -> list[NamedSku]:
    query = select(Sku.id, Sku.item, Sku.location, Sku.from_location, Sku.source).where(condition)
    return [NamedSku(*row) for row in connection.execute(query)]
