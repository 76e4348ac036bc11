"""The rows of the input tables and of the exceptions, in their usual order, ready to be paged."""

from typing import Any

import sqlalchemy as sa

from domain.tables import Table
from persistence.facts.inputs import select_input
from persistence.models.base import PlainText
from persistence.models.plan import Alert
from persistence.planned.alerts import select_alerts
from persistence.planned.results import select_exceptions
from persistence.sql.paging import Ordered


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
    return Ordered(
        sa.select(both), (both.c.message.is_(None), both.c.top.desc(), both.c.item, both.c.location, both.c.number)
    )
