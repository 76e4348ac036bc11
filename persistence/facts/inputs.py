"""Reads and writes any input table in the columns of its entity."""

from collections.abc import Collection, Mapping
from datetime import date
from typing import Any

import numpy as np
import sqlalchemy as sa
from sqlalchemy import Connection

from domain.columns import MISSING, Columns, coalesce, find, positions, row_count, take, texts
from domain.errors import PlenishError
from domain.fields import Kind
from domain.tables import Column, Table, input_tables
from persistence.database import take_turn
from persistence.models.base import all_tables
from persistence.models.master import Item, Location
from persistence.models.skus import Sku
from persistence.sql.forms import as_rows
from persistence.sql.inserting import insert_columns
from persistence.sql.reading import Query, among, read_columns
from persistence.work.changes import note_new_skus, note_structure_change

_SKU_KEY = ("item", "location")
_HIGHEST_SKU_ID = 2**31 - 1
_ORDER_TABLES = ("sales_orders", "supply_orders")
# A primary key cannot hold NULL, so an empty key cell is stored as one of these.
_BLANK_TEXT, _BLANK_DATE = "", date.min


def select_input(table: Table) -> Query:
    """The table's rows as users see them: listed SKUs, open order lines, and nothing of a removed item."""
    model = _model_of(table)
    by_sku = "sku_id" in model.c

    def shown(column: Column) -> Any:
        stored = Sku.__table__.c[column.name] if by_sku and column.name in _SKU_KEY else model.c[column.name]
        if _may_be_blank(column):
            return sa.func.nullif(stored, sa.literal(_blank(column), stored.type), type_=stored.type).label(column.name)
        return stored

    query = sa.select(*map(shown, table.columns.values())).select_from(model)
    if by_sku:
        query = query.join(Sku, Sku.id == model.c.sku_id)
    if table.name == "stock":
        is_current = Sku.item.in_(sa.select(Item.item)) & Sku.location.in_(sa.select(Location.location))
        return query.where((model.c.quantity != 0) | is_current)
    if table.name in _ORDER_TABLES:
        return query.where(model.c.quantity > 0)
    return query.where(Sku.listed) if table.name == "skus" else query


def read_input(connection: Connection, table: Table | str, **equal_to: str | None) -> Columns:
    """All rows in key order, or those with the given values in the given columns."""
    table = input_tables()[table] if isinstance(table, str) else table
    query = select_input(table)
    columns = query.selected_columns
    query = query.where(*(columns[name] == value for name, value in equal_to.items() if value is not None))
    # A stored blank sorts first, and needs no sorting where the key is the table's own.
    ordering = (_model_of(table).c[name] if _may_be_blank(table.columns[name]) else columns[name] for name in table.key)
    return read_columns(connection, query.order_by(*ordering))


def read_input_near(connection: Connection, table: Table, keys: Columns) -> Columns:
    """At least the rows that have these keys: those in which each part of the key is among theirs."""
    query = select_input(table)
    for name in (name for name in table.key if table.columns[name].required):
        column, values = query.selected_columns[name], keys[name]
        if values.dtype == object:
            query = query.where(among(connection, column, texts(set(values.tolist()) - {None})))
        elif values.dtype.kind == "M" and len(days := values[~np.isnat(values)]):
            query = query.where(column.between(days.min().item(), days.max().item()))
    return read_columns(connection, query)


def has_more_rows(connection: Connection, table: Table, count: int) -> bool:
    return connection.execute(select_input(table).offset(count).limit(1)).first() is not None


def known_codes(connection: Connection, table: Table) -> np.ndarray:
    """The keys of a table that others refer to."""
    return read_columns(connection, sa.select(_model_of(table).c[table.key[0]]))[table.key[0]]


def codes_in_use(connection: Connection, table: Table, column: str) -> np.ndarray:
    rows = select_input(table).subquery()
    query = sa.select(rows.c[column]).where(rows.c[column].is_not(None)).distinct()
    return read_columns(connection, query.where(rows.c.quantity != 0) if table.name == "stock" else query)[column]


def holds_data(connection: Connection) -> bool:
    return any(connection.scalar(sa.select(sa.exists().select_from(_model_of(t)))) for t in input_tables().values())


def write_input(
    connection: Connection, table: Table, columns: Columns, given: Collection[str], labels: Columns | None = None
) -> None:
    """Inserts new rows whole, and updates the `given` columns of rows whose key exists. Stock is booked instead.

    The caller notes what must be planned again.
    `labels` are as for `register_skus`.
    """
    model, stored = _model_of(table), dict(columns)
    for column in filter(_may_be_blank, table.columns.values()):
        stored[column.name] = coalesce(stored[column.name], _blank(column))
    if "sku_id" in model.c:
        stored["sku_id"] = register_skus(connection, stored.pop("item"), stored.pop("location"), labels)
        if "sku_id" in model.primary_key.columns and (np.diff(stored["sku_id"]) < 0).any():
            stored = take(stored, np.argsort(stored["sku_id"], kind="stable"))  # rows in key order are stored faster
    if table.name == "skus":
        pairs, place = _distinct_skus(connection, stored["item"], stored["location"])
        ids = pairs["id"][place]
        ids[ids < 0] = new_sku_ids(connection, int((ids < 0).sum()))
        stored |= {"id": ids, "listed": np.ones(row_count(stored), bool)}
    if table.name in _ORDER_TABLES and "quantity" in given:
        stored["total"] = np.full(row_count(stored), MISSING)
    key = {*table.key, *model.primary_key.columns.keys()}
    update = [name for name in stored if name not in key and (name in given or name not in table.columns)]
    insert_columns(connection, model, stored, update)
    _note_change(connection, table)


def clear_input(connection: Connection, table: Table) -> None:
    """Empties a table that is about to be replaced. SKUs go back to the defaults, and order lines are closed."""
    if table.name == "skus":
        unlist_skus(connection, None)
    elif table.name in _ORDER_TABLES:  # what was shipped or received, and when it was promised, outlives a snapshot
        model = _model_of(table)
        connection.execute(sa.update(model).where(model.c.quantity > 0).values(quantity=0, total=None))
    else:
        connection.execute(sa.delete(_model_of(table)))
    _note_change(connection, table)


def unlist_skus(connection: Connection, keys: Columns | None) -> None:
    """Gives these SKUs, or all, the defaults."""
    table = input_tables()["skus"]
    ids = None if keys is None else register_skus(connection, keys["item"], keys["location"])
    defaults: Mapping[str, Any] = {name: c.default for name, c in table.columns.items() if not c.is_key}
    chosen = sa.update(Sku.__table__).where(Sku.listed, among(connection, Sku.id, ids))
    connection.execute(chosen.values(listed=False, **defaults))
    _note_change(connection, table)


def delete_input(connection: Connection, table: Table, keys: Columns) -> None:
    """Deletes the rows that have these keys. The caller notes what must be planned again."""
    model, stored = _model_of(table), {name: keys[name] for name in table.key}
    for column in filter(_may_be_blank, table.columns.values()):
        stored[column.name] = coalesce(stored[column.name], _blank(column))
    if "sku_id" in model.c:
        stored["sku_id"] = register_skus(connection, stored.pop("item"), stored.pop("location"))
    # Decimals are micros already, so every whole number is bound as it is.
    types = {name: sa.BigInteger() if stored[name].dtype.kind == "i" else model.c[name].type for name in stored}
    matching = (model.c[name] == sa.bindparam(name, type_=types[name]) for name in stored)
    connection.execute(sa.delete(model).where(*matching), as_rows(stored))
    _note_change(connection, table)


def forget_lines_naming(connection: Connection, column: str, codes: np.ndarray) -> None:
    """Takes a removed vendor or location off closed order lines; nobody can see them to mend them."""
    model = _model_of(input_tables()["supply_orders"])
    naming = sa.update(model).where(model.c.quantity == 0, among(connection, model.c[column], codes))
    connection.execute(naming.values({column: None}))


def register_skus(
    connection: Connection, items: np.ndarray, locations: np.ndarray, labels: Columns | None = None
) -> np.ndarray:
    """The SKU id of each item at its location. A SKU met for the first time is added, unlisted.

    `labels` may give `item` and `location` a number per row that is equal where the codes are, to spare hashing them.
    """
    if labels and labels.keys() >= {*_SKU_KEY}:
        pair = labels["item"].astype(np.int64) << 32 | labels["location"]
        runs = np.flatnonzero(np.diff(pair, prepend=-1))
        _, firsts, place = np.unique(pair[runs], return_index=True, return_inverse=True)
        rows = np.sort(runs[firsts])
        ids = register_skus(connection, items[rows], locations[rows])[np.searchsorted(rows, runs[firsts])]
        return np.repeat(ids[place], np.diff(runs, append=len(pair)))
    pairs, place = _distinct_skus(connection, items, locations)
    if (new := pairs["id"] < 0).any():
        pairs["id"][new] = new_sku_ids(connection, int(new.sum()))
        insert_columns(connection, Sku.__table__, take(pairs, new))
        note_new_skus(connection, pairs["id"][new])
    return pairs["id"][place]


def new_sku_ids(connection: Connection, count: int) -> np.ndarray:
    """The next ids. A sequence would also spend one on each row that is updated, tried or rolled back."""
    take_turn(connection)
    last = last_sku_id(connection)
    if last + count > _HIGHEST_SKU_ID:
        raise PlenishError("The SKU ids are used up. Export the tables, and import them into a new database.")
    return np.arange(last + 1, last + 1 + count)


def last_sku_id(connection: Connection) -> int:
    return connection.scalar(sa.select(sa.func.max(Sku.id))) or 0


def count_skus(connection: Connection) -> int:
    return connection.execute(sa.select(sa.func.count(Sku.id))).scalar_one()


def sku_ids_between(connection: Connection, first: int, end: int) -> np.ndarray:
    """Those of removed SKUs too."""
    return read_columns(connection, sa.select(Sku.id).where(Sku.id >= first, Sku.id <= end - 1))["id"]


def sku_names(connection: Connection, sku_ids: np.ndarray) -> Columns:
    """The item and location of each SKU id, even of one that is gone from the network."""
    query = sa.select(Sku.id, Sku.item, Sku.location).where(among(connection, Sku.id, np.unique(sku_ids)))
    skus = read_columns(connection, query)
    return take(skus, find(sku_ids, skus.pop("id")))


def _distinct_skus(connection: Connection, items: np.ndarray, locations: np.ndarray) -> tuple[Columns, np.ndarray]:
    """Each distinct item and location with its `id` (-1: not stored yet), and each row's place among them."""
    item_codes, location_codes = texts(dict.fromkeys(items.tolist())), texts(dict.fromkeys(locations.tolist()))
    width = max(len(location_codes), 1)
    keys, place = np.unique(positions(items, item_codes) * width + positions(locations, location_codes), False, True)
    query = sa.select(Sku.id, Sku.item, Sku.location).where(among(connection, Sku.item, item_codes))
    skus = read_columns(connection, query)
    location = positions(skus["location"], location_codes)
    stored = np.where(location < 0, -1, positions(skus["item"], item_codes) * width + location)
    ids = np.append(skus["id"], -1)[find(keys, stored)]
    return {"id": ids, "item": item_codes[keys // width], "location": location_codes[keys % width]}, place


def _note_change(connection: Connection, table: Table) -> None:
    if table.shapes_plan and table.name not in (*_ORDER_TABLES, "forecasts", "week_forecasts"):
        note_structure_change(connection)


def _model_of(table: Table) -> sa.Table:
    return all_tables().tables[table.name]


def _may_be_blank(column: Column) -> bool:
    return column.is_key and not column.required and column.default is None


def _blank(column: Column) -> str | date:
    return _BLANK_TEXT if column.kind == Kind.TEXT else _BLANK_DATE
