"""How far the outbox has been pushed to each destination."""

from dataclasses import asdict, dataclass

from sqlalchemy import Connection, delete, func, insert, select

from persistence.models.events import OutboxEntry
from persistence.models.links import OutboxReaderRow


@dataclass(frozen=True)
class OutboxReader:
    link: str
    destination: str
    position: int
    """It has everything up to and including this entry."""
    drafted: int | None = None
    """The last entry of a file that is written, and may or may not have been given its name yet."""


def load_readers(connection: Connection, link: str) -> dict[str, OutboxReader]:
    rows = connection.execute(select(OutboxReaderRow.__table__).where(OutboxReaderRow.link == link))
    return {row.destination: OutboxReader(**row._mapping) for row in rows}


def store_reader(connection: Connection, reader: OutboxReader) -> None:
    forget_reader(connection, reader)
    connection.execute(insert(OutboxReaderRow).values(asdict(reader)))


def forget_reader(connection: Connection, reader: OutboxReader) -> None:
    connection.execute(delete(OutboxReaderRow).filter_by(link=reader.link, destination=reader.destination))


def delivered_everywhere(connection: Connection) -> int | None:
    """The last entry that no destination still waits for. None if there is no destination."""
    return connection.scalar(select(func.min(OutboxReaderRow.position)))


def count_entries(connection: Connection, topics: list[str] | None) -> int:
    """Of these topics, or of all."""
    query = select(func.count()).select_from(OutboxEntry)
    return connection.execute(query if topics is None else query.where(OutboxEntry.topic.in_(topics))).scalar_one()
