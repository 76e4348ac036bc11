"""Whether the stored plan leaves SKUs short."""

import numpy as np
from sqlalchemy import Connection, exists, select

from persistence.models.plan import PlanException
from persistence.sql.reading import among


def any_runs_short(connection: Connection, sku_ids: np.ndarray) -> bool:
    short = exists().where(PlanException.code == "shortage", among(connection, PlanException.sku_id, sku_ids))
    return bool(connection.scalar(select(short)))
