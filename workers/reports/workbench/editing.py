"""Rows as they are typed into a form. Sent back as `expect`, they are equal to the stored ones to the last digit."""

from domain.changes import Cells
from domain.column_values import as_column
from domain.selection import Page, Window
from domain.tables import Table
from persistence.database import Connection
from persistence.sql.paging import read_page
from persistence.workbench.table_rows import input_rows
from workers.actions.importing.trail import cells_of


def page_of_cells(connection: Connection, table: Table, window: Window) -> Page:
    page = read_page(connection, input_rows(table), window)
    columns = {name: as_column(column, [row[name] for row in page.rows]) for name, column in table.columns.items()}
    return Page(cells_of(table, columns), page.total)


def blank_cells(table: Table) -> Cells:
    return cells_of(table, {name: as_column(column, [column.default]) for name, column in table.columns.items()})[0]
