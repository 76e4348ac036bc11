"""Rows as they are typed into a form. Sent back as `expect`, they are equal to the stored ones to the last digit."""

from collections.abc import Collection, Sequence

from domain.changes import Cells
from domain.column_values import as_column
from domain.columns import texts
from domain.selection import Page, Window
from domain.tables import Table, input_tables
from persistence.database import Connection
from persistence.facts.inputs import read_input_near
from persistence.sql.paging import read_page
from persistence.workbench.table_rows import input_rows
from workers.actions.importing.trail import cells_of

_CALLED = {"items": "description", "vendors": "name"}


def page_of_cells(connection: Connection, table: Table, window: Window) -> Page:
    page = read_page(connection, input_rows(table), window)
    columns = {name: as_column(column, [row[name] for row in page.rows]) for name, column in table.columns.items()}
    return Page(cells_of(table, columns), page.total)


def blank_cells(table: Table) -> Cells:
    return cells_of(table, {name: as_column(column, [column.default]) for name, column in table.columns.items()})[0]


def names_of_codes(
    connection: Connection, table: Table, columns: Collection[str], rows: Sequence[Cells]
) -> dict[tuple[str, str], str]:
    """By column and code, the description of each item and the name of each vendor."""
    names: dict[tuple[str, str], str] = {}
    for name in columns if rows else ():
        if (other := table.columns[name].refers_to) in _CALLED:
            named = input_tables()[other]
            found = read_input_near(connection, named, {named.key[0]: texts(row[name] for row in rows)})
            names |= {
                (name, code): called for code, called in zip(found[named.key[0]], found[_CALLED[other]], strict=True)
            }
    return names
