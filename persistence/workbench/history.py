"""The latest changes and events, for one list of both."""

from collections.abc import Sequence
from typing import Any

import sqlalchemy as sa
from sqlalchemy import ColumnElement, Connection

from domain.selection import Page, Window
from persistence.models.changes import Change, ChangedRow
from persistence.models.events import LoggedEvent
from persistence.sql.paging import Ordered, containing, read_page, read_records

_OF_CHANGE = ChangedRow.change == Change.change


def latest_changes(connection: Connection, window: Window, item: str | None) -> Page:
    """With the number of rows that are `kept` of each."""
    kept = sa.select(sa.func.max(ChangedRow.position)).where(_OF_CHANGE).scalar_subquery().label("kept")
    query = sa.select(Change.__table__, kept)
    if item is not None:
        query = query.where(Change.change.in_(sa.select(ChangedRow.change).where(ChangedRow.item == item)))

    def having(word: str) -> ColumnElement[bool]:
        in_rows = containing(connection, word, ChangedRow.row_key, ChangedRow.before, ChangedRow.after)
        own = containing(connection, word, Change.actor, Change.kind, Change.reason, Change.counts)
        return own | sa.exists().where(_OF_CHANGE, in_rows)

    return read_page(connection, Ordered(query, [Change.change.desc()]), window, having=having)


def latest_events(connection: Connection, window: Window, item: str | None) -> Page:
    event = LoggedEvent
    query = sa.select(event.received_at.label("at"), event.actor, event.status, event.reason, event.item, event.content)
    query = query if item is None else query.where(event.item == item)
    return read_page(connection, Ordered(query, [event.number.desc()]), window)


def rows_of_changes(connection: Connection, changes: Sequence[int], item: str | None) -> list[dict[str, Any]]:
    query = sa.select(ChangedRow.__table__).where(ChangedRow.change.in_(changes))
    query = query if item is None else query.where(ChangedRow.item == item)
    return read_records(connection, query.order_by(ChangedRow.change, ChangedRow.position))


def authors_of_rows(connection: Connection, tables: Sequence[str]) -> list[tuple[str, str | None]]:
    """The key of each row that was written to these tables, and who wrote it. The oldest first."""
    query = sa.select(ChangedRow.row_key, Change.actor).join(Change, _OF_CHANGE).order_by(ChangedRow.change)
    written = query.where(ChangedRow.table_name.in_(tables), ChangedRow.after.is_not(None))
    return [(key, actor) for key, actor in connection.execute(written)]
