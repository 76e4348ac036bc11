"""Reads a selection of a table's rows, with the filters, the order and the page all left to the database."""

from typing import Any

import sqlalchemy as sa
from sqlalchemy import ColumnElement, Connection

from domain.columns import Columns
from domain.selection import Condition, Selection
from domain.tables import Table
from persistence.facts.inputs import select_input
from persistence.models.base import PlainText
from persistence.models.plan import Alert
from persistence.planned.alerts import select_alerts
from persistence.planned.results import select_exceptions
from persistence.sql.paging import Ordered
from persistence.sql.reading import read_columns


def read_selection(connection: Connection, rows: Ordered, selection: Selection) -> Columns:
    """One row more than the limit is read, which tells whether more follow."""
    columns = rows.query.selected_columns
    rows = rows.where(*(_holds(columns[condition.column], condition) for condition in selection.conditions))
    query = rows.sorted(selection.sort, selection.descending)
    return read_columns(connection, query.offset(_big(selection.offset)).limit(selection.limit + 1))


def input_rows(table: Table) -> Ordered:
    query = select_input(table)
    keys = ((query.selected_columns[name], table.columns[name].required) for name in table.key)
    return Ordered(query, [key if is_filled else key.nulls_first() for key, is_filled in keys])


def exception_rows() -> Ordered:
    """Alerts, which have their message, and then the SKUs' exceptions, which have the figures to word one from."""
    of_skus = select_exceptions().order_by(None).add_columns(sa.cast(sa.null(), PlainText).label("message"))
    known: dict[str, Any] = {**dict(select_alerts().selected_columns.items()), "number": Alert.id}
    alike = (
        (known[name] if name in known else sa.cast(sa.null(), column.type)).label(name)
        for name, column in of_skus.selected_columns.items()
    )
    both = sa.union_all(of_skus, sa.select(*alike)).subquery()
    return Ordered(sa.select(both), (both.c.message.is_(None), both.c.item, both.c.location, both.c.number))


def _holds(column: ColumnElement[Any], condition: Condition) -> ColumnElement[bool]:
    values = [_big(value) if type(value) is int else value for value in condition.values]
    if condition.test == "among":
        return column.in_(values)
    bound = values[0] if isinstance(values[0], ColumnElement) else sa.literal(values[0], column.type)
    return column >= bound if condition.test == "min" else column <= bound


def _big(number: int) -> ColumnElement[int]:
    """PostgreSQL would refuse a number that is too large for the column it is compared with."""
    return sa.literal(number, sa.BigInteger)
