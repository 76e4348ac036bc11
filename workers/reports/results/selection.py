"""A page of any table. A stored one is paged by the database; a derived one is worked out, and paged in memory."""

from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal
from typing import Any

import numpy as np

from domain.columns import Columns, is_missing, row_count, take
from domain.quantity import to_micros
from domain.selection import Window
from domain.tables import Table, input_tables
from persistence.database import Connection
from persistence.planned.results import planned_order_rows, stored_rows
from persistence.sql.paging import read_window
from persistence.workbench.table_rows import exception_rows, input_rows
from workers.reports.results import is_stored, read_table
from workers.reports.results.exceptions import messages_of


def selected_rows(connection: Connection, table: Table, window: Window) -> Columns:
    """One row more than the limit, if there is one."""
    window = replace(window, limit=window.limit + 1)
    if table.name in input_tables():
        return read_window(connection, input_rows(table), window)
    if table.name == "planned_orders":
        return read_window(connection, planned_order_rows(), window)
    if table.name == "exceptions" and "message" not in {window.sort, *(c.column for c in window.conditions)}:
        found = read_window(connection, exception_rows(), window)
        unworded = is_missing(found["message"])
        found["message"][unworded] = messages_of(connection, take(found, unworded))
        return found
    if is_stored(table):
        return read_window(connection, stored_rows(table), window)
    whole = read_table(connection, table, window.only_value("item"), window.only_value("location"))
    return take(whole, _rows_in_memory(whole, window))


def _rows_in_memory(columns: Columns, window: Window) -> np.ndarray:
    rows = np.arange(row_count(columns))
    for condition in window.conditions:
        rows = rows[~is_missing(columns[condition.column][rows])]
        cells = columns[condition.column][rows]
        values = np.array([_as_cell(value) for value in condition.values], cells.dtype)
        if condition.test == "among":
            rows = rows[np.isin(cells, values)]
        else:
            rows = rows[cells >= values[0] if condition.test == "min" else cells <= values[0]]
    keys = columns[window.sort] if window.sort else rows
    return np.array(
        window.of(rows.tolist(), np.where(is_missing(keys), np.array(None), keys.astype(object)).tolist()), np.int64
    )


def _as_cell(value: Any) -> Any:
    if isinstance(value, Decimal):
        return to_micros(value)
    if isinstance(value, datetime):
        return np.datetime64(value.replace(tzinfo=None))
    return np.datetime64(value) if isinstance(value, date) else value
