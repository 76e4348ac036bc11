"""What a company has: the codes to pick from, and the tables that it uses."""

from functools import cache
from typing import Any

import sqlalchemy as sa

from domain.tables import Table
from persistence.models.base import all_tables
from persistence.sql.paging import containing, read_records
from persistence.sql.reading import Query


def matching_codes(connection: sa.Connection, table: Table, words: tuple[str, ...], most: int) -> list[dict[str, Any]]:
    """`code` and `name` of the first rows that have every word in one of the two."""
    columns = all_tables().tables[table.name].c
    code, name = columns[table.key[0]], columns.get("name", columns.get("description", sa.null()))
    query = sa.select(code.label("code"), name.label("name")).order_by(code).limit(most)
    return read_records(connection, query.where(*(containing(connection, word, code, name) for word in words)))


def tables_in_use(connection: sa.Connection, names: tuple[str, ...]) -> set[str]:
    """Those that have a row. Every company has one location, so that table needs a second."""
    return {name for name, used in zip(names, connection.execute(_use_of(names)).one(), strict=True) if used}


@cache
def _use_of(names: tuple[str, ...]) -> Query:
    rows = (sa.select(1).select_from(all_tables().tables[name]).offset(int(name == "locations")) for name in names)
    return sa.select(*(row.limit(1).scalar_subquery() for row in rows))
