"""The orders and exceptions of the SKUs on a page."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date

import numpy as np

from domain.columns import Columns
from engine.network import Network
from engine.supply.lead_times import LeadTimes
from persistence.database import Connection
from persistence.planned.plans import load_exceptions
from workers.actions.releasing.candidates import Choice, Stage, candidates
from workers.reports.results.exceptions import stories


@dataclass(frozen=True)
class Remark:
    code: str
    message: str


@dataclass(frozen=True)
class _OfSkus(Choice):
    ids: np.ndarray = field(kw_only=True)

    def sku_ids(self, network: Network) -> np.ndarray:
        return self.ids


def last_release_day(network: Network, today: date) -> date:
    """Today or, where a location is closed, its next working day."""
    return max(LeadTimes(network, today).first_days.tolist(), default=today)


def releasable_lines(
    connection: Connection, network: Network, today: date, sku_ids: np.ndarray, stage: Stage, through: date = date.max
) -> Columns:
    """The columns of `ReleaseLine`, and sku_id."""
    return candidates(connection, network, today, _OfSkus(through=through, ids=sku_ids), stage)


def remarks_by_sku(connection: Connection, sku_ids: np.ndarray) -> dict[int, list[Remark]]:
    """One for each kind of exception that a SKU has."""
    told = stories(load_exceptions(connection, sku_ids))
    return defaultdict(list, {sku_id: [Remark(*part) for part in story] for sku_id, story in told.items()})
