"""Brings the `out_of_control` exceptions in line with charts and readings that were imported."""

from datetime import date

import numpy as np

from domain.entities.quality import ControlChart
from engine.network import Network
from persistence.database import Connection
from persistence.facts.entities import load_entities
from persistence.planned.alerts import replace_alerts
from workers.planning.after_plan import follows_plan
from workers.planning.control_charts import EXCEPTION, refresh_signals


@follows_plan
def find_signals(connection: Connection, network: Network, today: date, sku_ids: np.ndarray | None) -> None:
    """A net change is passed over: every import leads to a whole run, and events see to their own charts."""
    if sku_ids is not None:
        return
    if charts := load_entities(connection, ControlChart):
        refresh_signals(connection, charts, are_all=True)
    else:
        replace_alerts(connection, EXCEPTION, None, {"subject": np.zeros(0, object)})
