"""The planned_orders table."""

from domain.columns import Columns
from persistence.database import Connection
from persistence.planned.results import read_filtered, select_planned_orders
from workers.reports.results import reads


@reads("planned_orders")
def planned_orders(connection: Connection, item: str | None, location: str | None) -> Columns:
    return read_filtered(connection, select_planned_orders(), item, location)
