"""A page of any table. A stored one is paged by the database; a derived one is worked out, and paged in memory."""

from datetime import date, datetime
from decimal import Decimal
from typing import Any

import numpy as np

from domain.columns import Columns, is_missing, row_count, take
from domain.quantity import to_micros
from domain.selection import Selection
from domain.tables import Table, input_tables
from persistence.database import Connection
from persistence.planned.results import planned_order_rows, stored_rows
from persistence.sql.selecting import exception_rows, input_rows, read_selection
from workers.reports.results import is_stored, read_table
from workers.reports.results.exceptions import messages_of


def selected_rows(connection: Connection, table: Table, selection: Selection) -> Columns:
    """One row more than the limit, if there is one."""
    if table.name in input_tables():
        return read_selection(connection, input_rows(table), selection)
    if table.name == "planned_orders":
        return read_selection(connection, planned_order_rows(), selection)
    if table.name == "exceptions" and "message" not in {selection.sort, *(c.column for c in selection.conditions)}:
        found = read_selection(connection, exception_rows(), selection)
        unworded = is_missing(found["message"])
        found["message"][unworded] = messages_of(connection, take(found, unworded))
        return found
    if is_stored(table):
        return read_selection(connection, stored_rows(table), selection)
    whole = read_table(connection, table, selection.only_value("item"), selection.only_value("location"))
    return take(whole, _rows_in_memory(whole, selection))


def _rows_in_memory(columns: Columns, selection: Selection) -> np.ndarray:
    rows = np.arange(row_count(columns))
    for condition in selection.conditions:
        rows = rows[~is_missing(columns[condition.column][rows])]
        cells = columns[condition.column][rows]
        values = np.array([_as_cell(value) for value in condition.values], cells.dtype)
        if condition.test == "among":
            rows = rows[np.isin(cells, values)]
        else:
            rows = rows[cells >= values[0] if condition.test == "min" else cells <= values[0]]
    if selection.sort:
        empty = is_missing(columns[selection.sort][rows])
        rank = np.unique(columns[selection.sort][rows[~empty]], return_inverse=True)[1]
        rows = np.append(rows[~empty][np.argsort(-rank if selection.descending else rank, kind="stable")], rows[empty])
    return rows[selection.offset : selection.offset + selection.limit + 1]


def _as_cell(value: Any) -> Any:
    if isinstance(value, Decimal):
        return to_micros(value)
    if isinstance(value, datetime):
        return np.datetime64(value.replace(tzinfo=None))
    return np.datetime64(value) if isinstance(value, date) else value
