"""The classes table."""

from domain.columns import Columns
from persistence.database import Connection
from workers.reports.results import reads


@reads("classes")
def classes(connection: Connection, item: str | None, location: str | None) -> Columns:
    from workers.reports.analysis.classes import sku_classes

    return sku_classes(connection, item, location)
