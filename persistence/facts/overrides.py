"""Takes the planner's own forecasts back."""

from collections.abc import Collection
from datetime import date

from sqlalchemy import Connection, delete

from persistence.models.demand import Forecast


def delete_overrides(connection: Connection, sku_id: int, months: Collection[date]) -> int:
    return connection.execute(delete(Forecast).where(Forecast.sku_id == sku_id, Forecast.month.in_(months))).rowcount
