"""Filters, sorts and pages a query in the database."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import sqlalchemy as sa
from sqlalchemy import ColumnElement, Connection
from sqlalchemy.sql import operators

from domain.columns import Columns
from domain.selection import Condition, Page, Window
from persistence.sql.reading import Query, read_columns

_WILDCARD = re.compile(r"[\\%_]")
Having = Callable[[str], ColumnElement[bool]]
"""Gives the condition that a row has a word."""


@dataclass(frozen=True)
class Ordered:
    """A query and its usual order. That breaks the ties of any other, so it must be a total one."""

    query: Query
    order: Sequence[Any]

    def where(self, *conditions: ColumnElement[bool]) -> "Ordered":
        return Ordered(self.query.where(*conditions), self.order)

    def sorted(self, column: str | None = None, descending: bool = False) -> Query:
        if column is None:
            return self.query.order_by(*self.order)
        return self.query.order_by(in_direction(self.query.selected_columns[column], descending), *self.order)

    def matching(self, connection: Connection, window: Window, having: Having | None = None) -> "Ordered":
        columns = self.query.selected_columns
        words = map(having or (lambda word: containing(connection, word, *columns)), window.words)
        return self.where(*words, *(_holds(columns[condition.column], condition) for condition in window.conditions))

    def paged(self, window: Window) -> Query:
        return self.sorted(window.sort, window.descending).offset(_big(window.offset)).limit(window.limit)


def in_direction(column: Any, descending: bool) -> ColumnElement[Any]:
    """Empty cells come last either way."""
    return (column.desc() if descending else column.asc()).nulls_last()


def read_page(
    connection: Connection,
    rows: Ordered,
    window: Window,
    *,
    having: Having | None = None,
    total: int | None = None,
) -> Page:
    """`total` is the number of rows without a filter."""
    rows = rows.matching(connection, window, having)
    found = read_records(connection, rows.paged(window))
    if not window.counts or (len(found) < window.limit and (found or not window.offset)):
        return Page(found, window.offset + len(found))
    if total is not None and not window.words:
        return Page(found, total)
    return Page(found, connection.scalar(sa.select(sa.func.count()).select_from(rows.query.subquery())) or 0)


def read_window(connection: Connection, rows: Ordered, window: Window) -> Columns:
    """The same rows as `read_page` gives, by column and with no total."""
    return read_columns(connection, rows.matching(connection, window).paged(window))


def read_records(connection: Connection, query: Query) -> list[dict[str, Any]]:
    return [dict(row) for row in connection.execute(query).mappings()]


def containing(connection: Connection, word: str, *columns: Any) -> ColumnElement[bool]:
    """The word occurs in one of the text columns, in any case."""
    # The databases fold the case of ASCII letters only, so other words are also tried in their usual spellings.
    forms = {word} if word.isascii() else {word, word.lower(), word.upper(), word.title()}
    patterns = ["%" + _WILDCARD.sub(r"\\\g<0>", form) + "%" for form in sorted(forms)]
    escape = "\\" if _WILDCARD.search(word) else None  # naming one halves SQLite's speed
    like = operators.like_op if connection.dialect.name == "sqlite" else operators.ilike_op
    texts = (column for column in columns if isinstance(column.type, sa.String))
    return sa.or_(sa.false(), *(like(text, pattern, escape=escape) for text in texts for pattern in patterns))


def _holds(column: ColumnElement[Any], condition: Condition) -> ColumnElement[bool]:
    values = [_big(value) if type(value) is int else value for value in condition.values]
    if condition.test == "among":
        return column.in_(values)
    bound = values[0] if isinstance(values[0], ColumnElement) else sa.literal(values[0], column.type)
    return column >= bound if condition.test == "min" else column <= bound


def _big(number: int) -> ColumnElement[int]:
    """PostgreSQL would refuse a number that is too large for the column it is compared with."""
    return sa.literal(number, sa.BigInteger)
