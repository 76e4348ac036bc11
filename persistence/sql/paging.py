"""Filters, sorts and pages a query in the database."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import sqlalchemy as sa
from sqlalchemy import ColumnElement, Connection
from sqlalchemy.sql import operators

from persistence.sql.reading import Query

_WILDCARD = re.compile(r"[\\%_]")


@dataclass(frozen=True)
class Window:
    """The part of a list that is wanted."""

    words: tuple[str, ...] = ()
    """Each must occur in one of the row's texts, in any case."""
    sort: str | None = None
    descending: bool = False
    offset: int = 0
    limit: int = 50
    counts: bool = True
    """If false, the total goes no further than the rows that were read."""


@dataclass(frozen=True)
class Page:
    rows: list[dict[str, Any]]
    total: int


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


def in_direction(column: Any, descending: bool) -> ColumnElement[Any]:
    """Empty cells come last either way."""
    return (column.desc() if descending else column.asc()).nulls_last()


def read_page(
    connection: Connection,
    rows: Ordered,
    window: Window,
    *,
    having: Callable[[str], ColumnElement[bool]] | None = None,
    total: int | None = None,
) -> Page:
    """`having` gives the condition that a row has a word, and `total` the number of rows without a filter."""
    columns = rows.query.selected_columns
    rows = rows.where(*map(having or (lambda word: containing(connection, word, *columns)), window.words))
    query = rows.sorted(window.sort, window.descending).offset(window.offset).limit(window.limit)
    found = read_records(connection, query)
    if not window.counts or (len(found) < window.limit and (found or not window.offset)):
        return Page(found, window.offset + len(found))
    if total is not None and not window.words:
        return Page(found, total)
    return Page(found, connection.scalar(sa.select(sa.func.count()).select_from(rows.query.subquery())) or 0)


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
