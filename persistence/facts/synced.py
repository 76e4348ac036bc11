"""What earlier syncs found, and which of Plenish's own orders no source has listed yet."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass
from datetime import date, datetime

from sqlalchemy import Connection, delete, exists, false, insert, select, tuple_

from domain.columns import Columns
from domain.tables import input_tables
from persistence.facts.inputs import select_input
from persistence.models.events import OutboxEntry
from persistence.models.links import ConfirmedLine, SyncedTableRow
from persistence.models.orders import SupplyOrder
from persistence.sql.inserting import insert_columns
from persistence.sql.reading import read_columns

_IS_CONFIRMED = (ConfirmedLine.order == SupplyOrder.order) & (ConfirmedLine.line == SupplyOrder.line)


@dataclass(frozen=True)
class SyncedTable:
    link: str
    name: str
    read_at: datetime
    rows: int
    digest: str
    """Of the query and of the source as the file names it."""
    changed_since: str | None
    """The day or number from which the next sync asks for changes."""


def load_synced(connection: Connection, link: str) -> dict[str, SyncedTable]:
    rows = connection.execute(select(SyncedTableRow.__table__).where(SyncedTableRow.link == link))
    return {row.name: SyncedTable(**row._mapping) for row in rows}


def store_synced(connection: Connection, tables: Iterable[SyncedTable]) -> None:
    for table in tables:
        connection.execute(delete(SyncedTableRow).filter_by(link=table.link, name=table.name))
        connection.execute(insert(SyncedTableRow).values(asdict(table)))


def history_on(connection: Connection, days: list[date]) -> Columns:
    """The rows from the first to the last of these days."""
    query = select_input(input_tables()["history"])
    on_days = query.selected_columns["date"].between(min(days), max(days)) if days else false()
    return read_columns(connection, query.where(on_days))


def unconfirmed_lines(connection: Connection) -> Columns:
    """order and line of the open lines that Plenish released, and that no source has listed under that number."""
    released = select(OutboxEntry.order, OutboxEntry.line).where(OutboxEntry.topic == "order_released")
    lines = select(SupplyOrder.order, SupplyOrder.line).where(SupplyOrder.quantity > 0, ~exists().where(_IS_CONFIRMED))
    return read_columns(connection, lines.where(tuple_(SupplyOrder.order, SupplyOrder.line).in_(released)))


def confirm_lines(connection: Connection, lines: Columns) -> None:
    """Also forgets the lines that have been closed."""
    connection.execute(delete(ConfirmedLine).where(~exists().where(_IS_CONFIRMED, SupplyOrder.quantity > 0)))
    insert_columns(connection, ConfirmedLine.__table__, {name: lines[name] for name in ("order", "line")}, update=())
