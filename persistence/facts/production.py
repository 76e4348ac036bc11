"""Resources, routings, and the production orders that load them. None means all."""

from datetime import date

import numpy as np
from sqlalchemy import Connection, exists, func, select, type_coerce

from domain.columns import Columns
from persistence.models.base import Micros
from persistence.models.master import Resource, ResourceHours, RoutingStep
from persistence.models.orders import SupplyOrder
from persistence.models.skus import Sku
from persistence.sql.reading import among, read_columns


def has_routings(connection: Connection) -> bool:
    return bool(connection.scalar(select(exists().select_from(RoutingStep))))


def load_resources(connection: Connection) -> Columns:
    return read_columns(connection, select(Resource.__table__).order_by(Resource.resource))


def load_resource_hours(connection: Connection, since: date) -> Columns:
    last = func.coalesce(ResourceHours.end, ResourceHours.start)
    return read_columns(connection, select(ResourceHours.__table__).where(last >= since))


def resources_of(connection: Connection, items: np.ndarray) -> np.ndarray:
    """Those, and the pools, that the items' steps name."""
    query = select(RoutingStep.resource).where(among(connection, RoutingStep.item, items)).distinct()
    return read_columns(connection, query)["resource"]


def items_in_production(connection: Connection) -> np.ndarray:
    opened = select(SupplyOrder.sku_id).where(SupplyOrder.kind == "production", SupplyOrder.quantity > 0)
    return read_columns(connection, select(Sku.item).where(Sku.id.in_(opened)))["item"]


def load_routing_steps(connection: Connection, resources: np.ndarray | None = None) -> Columns:
    return read_columns(
        connection, select(RoutingStep.__table__).where(among(connection, RoutingStep.resource, resources))
    )


def load_released_production(connection: Connection, sku_ids: np.ndarray) -> Columns:
    """Production lines that are open or were delivered, with their whole `quantity`, and `due` as first released."""
    line = SupplyOrder
    whole = type_coerce(line.quantity + line.fulfilled, Micros).label("quantity")
    due = func.coalesce(line.promised, line.due).label("due")
    started = (line.started | line.started_on.is_not(None)).label("started")  # a receipt shows that work has begun
    query = select(line.sku_id, line.order, line.line, line.kind, line.from_location, line.start, started)
    query = query.add_columns(line.vendor, line.source, line.started_on, whole, due).where(
        line.kind == "production", ~line.firm, whole > 0
    )
    return read_columns(connection, query.where(among(connection, line.sku_id, sku_ids)))
