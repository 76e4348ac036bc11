"""What a setup and a piece in stock cost. NaN where that is not known."""

import numpy as np

from domain.columns import as_floats, coalesce
from workers.studies.outlook import Outlook


def setup_costs(outlook: Outlook) -> np.ndarray:
    """By SKU: its own order_cost; else, if it is made, its setup hours at their resources' rates; else the default."""
    network, steps = outlook.network, outlook.routings.steps
    hourly = coalesce(as_floats(outlook.routings.resources["cost_per_hour"]), 0)
    timed = np.bincount(steps["row"], steps["setup_hours"] * hourly[steps["resource"]], len(network))
    timed = np.where((timed > 0) & outlook.times.is_made, timed, np.nan)
    return coalesce(as_floats(network.master.skus["order_cost"]), timed, network.skus["order_cost"])


def holding_costs(outlook: Outlook) -> np.ndarray:
    """By SKU, for a year."""
    skus = outlook.network.skus
    return np.where(skus["unit_cost"] > 0, skus["unit_cost"] * skus["holding_rate"], np.nan)
