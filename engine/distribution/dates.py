"""The dates of orders that are released as soon as they can be."""

from datetime import date

import numpy as np

from domain.columns import Columns
from engine.distribution.routes import Routes
from engine.network import Network


def working_day_from(network: Network, locations: np.ndarray, days: np.ndarray | date) -> np.ndarray:
    """Each location's first working day on or after its day."""
    return _working_days_later(network, locations, days, np.zeros(len(locations), np.int64))


def _working_days_later(
    network: Network, locations: np.ndarray, days: np.ndarray | date, counts: np.ndarray
) -> np.ndarray:
    later = np.broadcast_to(np.asarray(days, "M8[D]"), len(locations)).copy()
    for number, calendar in enumerate(network.calendars):
        here = network.location_calendars[locations] == number
        later[here] = calendar.offset(later[here], counts[here])
    return later


def transfer_dates(network: Network, origins: np.ndarray, rows: np.ndarray, today: date) -> Columns:
    """The `release` and `due` of transfers that leave as soon as they can."""
    return earliest_dates(network, rows, np.full(len(rows), "transfer", object), origins, today)


def earliest_dates(network: Network, rows: np.ndarray, kinds: np.ndarray, origins: np.ndarray, today: date) -> Columns:
    """The `release` and `due` of orders that are released as soon as they can be. An origin of -1 is none."""
    here, moved = network.skus["location_row"][rows], (kinds == "transfer") & (origins >= 0)
    release, days = (
        working_day_from(network, np.where(moved, origins, here), today),
        network.skus["lead_time_days"][rows],
    )
    days[moved] = Routes(network).transfer_days(origins[moved], rows[moved])
    made = _working_days_later(network, here, release, days)
    return {
        "release": release,
        "due": np.where(kinds == "production", made, working_day_from(network, here, release + days)),
    }
