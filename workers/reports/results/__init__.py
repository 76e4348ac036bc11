"""Reads result tables. A table that is not stored as it is shown has a module here that derives it."""

from collections.abc import Callable

from domain.columns import Columns
from domain.discovery import import_modules
from domain.errors import PlenishError
from domain.tables import Table, input_tables
from persistence.database import Connection
from persistence.facts.inputs import read_input
from persistence.planned.results import read_filtered, stored_rows

Reader = Callable[[Connection, str | None, str | None], Columns]
"""Gives a table's rows in a fixed order: all, or those of an item, of a location, or of both."""

_READERS: dict[str, Reader] = {}


def reads(table: str) -> Callable[[Reader], Reader]:
    return lambda reader: _READERS.setdefault(table, reader)


def is_stored(result: Table) -> bool:
    import_modules(__name__)
    return result.name not in _READERS


def read_table(connection: Connection, table: Table, item: str | None = None, location: str | None = None) -> Columns:
    """Any input or result table, in the columns that describe it."""
    item_column = "parent" if table.name == "bom" else "item"
    for column, code in ((item_column, item), ("location", location)):
        if code is not None and column not in table.columns:
            raise PlenishError(f"The table {table.name} has no column {column} to filter by.")
    if table.name in input_tables():
        return read_input(connection, table, **{item_column: item, "location": location})
    if is_stored(table):
        return read_filtered(connection, stored_rows(table).sorted(), item, location)
    columns = _READERS[table.name](connection, item, location)
    return {name: columns[name] for name in table.columns}
