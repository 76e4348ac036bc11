"""Pages of input tables as they are edited. The macros of changes/editing.html show them."""

from dataclasses import dataclass, replace
from typing import Any

from fastapi import HTTPException, Request

from domain.changes import Cells
from domain.selection import Condition, Page, Window
from domain.tables import Column, Table, input_tables
from plenish.web.display import url, words
from plenish.web.listing import Listing, listing
from workers.reports.workbench.editing import blank_cells, names_of_codes, page_of_cells
from workers.running.database import Connection

_FACTS = (
    "history",
    "stock",
    "forecasts",
    "week_forecasts",
    "sales_orders",
    "supply_orders",
    "past_deliveries",
    "measurements",
)
"""These are long, and have pages of their own."""
_TITLES = {
    ("bom", "parent"): "Bill of materials",
    ("bom", "component"): "Used in",
    ("skus", "item"): "Planning fields by location",
    ("routings", "item"): "Routing",
    ("sources", "item"): "Sources",
    ("vendor_items", "item"): "Vendors and prices",
    ("vendor_items", "vendor"): "Items and prices",
}
_REMOVALS = {"stock": "Set to 0", "sales_orders": "Close", "supply_orders": "Close", "skus": "Back to the defaults"}
_UNCHECKED_CODES = {"like": "items", "resource": "resources"}


@dataclass(frozen=True)
class Sheet:
    table: Table
    fixed: Cells
    """What all its rows have in common, and a new one takes."""
    list: Listing
    names: dict[tuple[str, str], str]
    """By column and code, what an item or a vendor in the key is called."""

    @property
    def rows(self) -> Any:
        return self.list.rows

    @property
    def columns(self) -> Any:
        return [column for column in self.table.columns.values() if column.name not in self.fixed]

    @property
    def blank(self) -> Cells:
        return blank_cells(self.table)

    @property
    def removal(self) -> str:
        return _REMOVALS.get(self.table.name, "Delete")

    @property
    def is_used(self) -> bool:
        return bool(self.list.total or self.list.filter)

    @property
    def is_usual(self) -> bool:
        return (self.table.name, *self.fixed) in _TITLES

    @property
    def title(self) -> str:
        [name] = self.fixed
        usual = words(self.table.name).capitalize().replace("Skus", "SKUs")
        is_plain = name == input_tables()[self.table.columns[name].refers_to or ""].key[0]
        return _TITLES.get((self.table.name, name), usual if is_plain else f"{usual}, as {words(name)}")


def input_table(name: str) -> Table:
    if name not in input_tables():
        raise HTTPException(404, f"There is no input table '{name}'.")
    return input_tables()[name]


def sheet_of(request: Request, connection: Connection, table: Table, fixed: Cells, size: int = 50) -> Sheet:
    conditions = [Condition(name, "among", [code]) for name, code in fixed.items()]

    def read(window: Window) -> Page:
        return page_of_cells(connection, table, replace(window, conditions=conditions))

    name = "_".join([table.name, *fixed]) if fixed else ""
    rows = listing(request, read, list(table.columns), name=name, size=size)
    return Sheet(table, fixed, rows, names_of_codes(connection, table, set(table.key) - set(fixed), rows.rows))


def sheets_naming(request: Request, connection: Connection, table: Table, code: str) -> list[Sheet]:
    """The rows of other tables that refer to one row, the usual ones first."""
    places = [
        (other, column.name)
        for other in input_tables().values()
        for column in other.columns.values()
        if column.refers_to == table.name and other.name not in _FACTS
    ]
    places.sort(key=lambda place: (place[0].name, place[1]) not in _TITLES)
    return [sheet_of(request, connection, other, {name: code}, size=25) for other, name in places]


def key_of(table: Table, cells: Cells) -> Cells:
    return {name: cells[name] for name in table.key}


def pick_list(column: Column) -> str | None:
    """The table whose codes are offered for it."""
    return column.refers_to or (None if column.is_key else _UNCHECKED_CODES.get(column.name))


def has_records(table: Table) -> bool:
    """Other tables refer to its rows, so each has a page."""
    return any(column.refers_to == table.name for other in input_tables().values() for column in other.columns.values())


def record_url(table: Table, column: Column, code: str) -> str | None:
    named = column.refers_to or (table.name if table.key == [column.name] and has_records(table) else None)
    return named and url("/record", table=named, code=code)


HELPERS = {helper.__name__: helper for helper in (key_of, pick_list, record_url)}
"""What the macros need besides."""
