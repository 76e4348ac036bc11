"""The readings of control charts, and the causes found for them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Connection, select

from persistence.models.quality import ChartCause, Measurement
from persistence.sql.inserting import insert_rows


@dataclass(frozen=True)
class Place:
    sample: int
    reading: int


def last_place(connection: Connection, chart: str) -> Place | None:
    query = select(Measurement.sample, Measurement.reading).where(Measurement.chart == chart)
    row = connection.execute(query.order_by(Measurement.sample.desc(), Measurement.reading.desc()).limit(1)).first()
    return Place(*row) if row else None


def add_measurements(connection: Connection, rows: Sequence[Mapping[str, Any]]) -> None:
    insert_rows(connection, Measurement.__table__, rows)


def store_causes(connection: Connection, rows: Sequence[Mapping[str, Any]]) -> None:
    insert_rows(connection, ChartCause.__table__, rows, update=["cause", "correction"])
