"""The orders and exceptions of the SKUs on a page."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

import numpy as np

from domain.columns import Columns, take, texts
from engine.network import Network
from engine.supply.lead_times import LeadTimes
from persistence.database import Connection
from persistence.facts.snoozes import load_snoozes
from persistence.planned.plans import load_exceptions
from workers.actions.releasing.candidates import Choice, Stage, candidates
from workers.loading.network import load_network
from workers.loading.plan_inputs import plan_date
from workers.reports.results.exceptions import stories, worded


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


def overbuys_among(connection: Connection, lines: Sequence[Mapping[str, Any]]) -> list[str]:
    """What the plan says against ordering so much of the SKUs of these lines, the dearest first."""
    network = load_network(connection)
    rows = np.unique(network.rows_named(*(texts(line[name] for line in lines) for name in ("item", "location"))))
    found = load_exceptions(connection, network.skus["id"][rows])
    found = take(found, found["code"] == "overbuy")
    found = take(found, np.argsort(-found["value"].clip(0), kind="stable"))
    items = network.skus["item"][network.rows_of(found["sku_id"])]
    snoozes = load_snoozes(connection, plan_date(connection), network.skus["id"][rows])
    snoozed = network.skus["item"][network.rows_of(snoozes["sku_id"][snoozes["code"] == "overbuy"])]
    told = [f"{item}: {message}." for item, message in zip(items, worded(found), strict=True)]
    return told + [f"{item}: the plan's warning that its order is too large is snoozed." for item in snoozed]
