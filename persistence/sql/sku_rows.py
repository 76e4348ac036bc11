"""Reads and writes tables whose rows belong to a SKU. `sku_ids` of None means all SKUs."""

from functools import cache

import numpy as np
from sqlalchemy import Connection, Table, delete, select

from domain.columns import Columns, find, is_missing, take
from persistence.sql.inserting import insert_columns
from persistence.sql.reading import Query, among, read_among


def read_rows(connection: Connection, table: Table, sku_ids: np.ndarray | None, *names: str) -> Columns:
    """The named columns, or all, in key order."""
    if not names or "sku_id" in names:
        return read_among(connection, _in_key_order(table, names), "sku_id", sku_ids)
    return {
        name: values
        for name, values in read_rows(connection, table, sku_ids, "sku_id", *names).items()
        if name in names
    }


@cache
def _in_key_order(table: Table, names: tuple[str, ...]) -> Query:
    return (select(*(table.c[name] for name in names)) if names else select(table)).order_by(*table.primary_key)


def replace_rows(connection: Connection, table: Table, sku_ids: np.ndarray, rows: Columns) -> None:
    """Gives these SKUs their share of `rows` in place of what they had."""
    if len(sku_ids):
        connection.execute(delete(table).where(among(connection, table.c.sku_id, sku_ids)))
        wanted = np.isin(rows["sku_id"], sku_ids)
        insert_columns(connection, table, rows if wanted.all() else take(rows, wanted))


def changed_skus(stored: Columns, rows: Columns, *names: str) -> np.ndarray:
    """The SKUs that are new in `rows`, gone from it, or differ in the named columns (default: any)."""
    place = find(rows["sku_id"], stored["sku_id"])
    differs, is_gone = place < 0, np.ones(len(stored["sku_id"]), bool)
    is_gone[place[~differs]] = False
    for name in (names or rows) if len(is_gone) else ():
        old, new = stored[name][place], rows[name]
        unequal = np.flatnonzero(old != new)
        differs[unequal[~(is_missing(old[unequal]) & is_missing(new[unequal]))]] = True
    return np.sort(np.concatenate([rows["sku_id"][differs], stored["sku_id"][is_gone]]))


def sync_rows(connection: Connection, table: Table, sku_ids: np.ndarray | None, rows: Columns) -> np.ndarray:
    """Makes `rows`, one per SKU, the whole truth for these SKUs. Writes only what changed, and returns those SKUs."""
    changed = changed_skus(read_rows(connection, table, sku_ids), rows)
    replace_rows(connection, table, changed, rows)
    return changed
