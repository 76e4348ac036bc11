"""The planner's morning question: what do I release today, what is late, and what does it cost."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

import numpy as np

from domain.columns import MISSING, Columns
from domain.quantity import from_micros
from domain.results.plan import NOT_PLANNED
from persistence.database import Connection
from persistence.planned.results import (
    exception_counts,
    exceptions_noted,
    first_release_totals,
    first_shortages,
    largest_first_releases,
    most_at_stake,
    order_totals,
)
from workers.actions.importing.totals import SourceTotal
from workers.loading.network import load_network
from workers.planning.finite import Improvement
from workers.reports.doubts import Doubt, find_doubts
from workers.reports.results.exceptions import stories, worded
from workers.running.runs import Run

_LISTED = 10


@dataclass(frozen=True)
class OrderTotal:
    kind: str
    orders: int
    cost: float
    late: int
    unpriced: int
    """Orders whose cost is not known."""


@dataclass(frozen=True)
class Release:
    """A SKU's orders for the release day, taken together."""

    item: str
    location: str
    description: str | None
    kind: str
    quantity: Decimal
    due: date
    days_late: int
    source: str | None
    cost: Decimal | None


@dataclass(frozen=True)
class Shortage:
    item: str
    location: str
    message: str


@dataclass(frozen=True)
class Story:
    """All that a SKU's exceptions say, in a few sentences."""

    item: str
    location: str
    value: Decimal | None
    """The highest among them."""
    message: str


@dataclass(frozen=True)
class PlanSummary:
    """The headlines of a plan."""

    today: date
    release_day: date
    """Today, or the next day with something to release if today has nothing."""
    to_release: list[OrderTotal]
    largest_releases: list[Release]
    whole_plan: list[OrderTotal]
    exceptions: dict[str, int]
    first_shortages: list[Shortage]
    warnings: list[str]
    counts: dict[str, int]
    timings: dict[str, float]
    imported: list[SourceTotal] = field(default_factory=list)
    """What each file gave, if files were imported first."""
    doubts: list[Doubt] = field(default_factory=list)
    """What a buyer would want to look at before the purchases are released."""
    most_at_stake: list[Story] = field(default_factory=list)
    """The SKUs whose exceptions have the highest value."""
    not_planned: list[Story] = field(default_factory=list)
    """The SKUs that could not be planned, with the reason. They have no orders, whatever they need."""
    improvement: Improvement | None = None
    """What the search for a better finite plan gained, if one was asked for."""


def summarise(connection: Connection, run: Run) -> PlanSummary:
    totals = order_totals(connection)
    release_day = totals["first_release"].min().item() if len(totals["kind"]) else run.today
    shortages = first_shortages(connection, _LISTED)
    warnings = list(run.warnings)
    if unknown := run.counts.get("skus_without_lead_time"):
        warnings.append(
            f"{unknown:,} SKUs with orders have no lead time, so 0 days is used and they are ordered too late. "
            "Fill in lead_time_days, or give all purchases one: plenish settings default_lead_time_days 14"
        )
    return PlanSummary(
        today=run.today,
        release_day=release_day,
        to_release=_totals(first_release_totals(connection, release_day)),
        largest_releases=_releases(largest_first_releases(connection, release_day, _LISTED)),
        whole_plan=_totals(totals),
        exceptions=exception_counts(connection),
        first_shortages=list(map(Shortage, shortages["item"], shortages["location"], worded(shortages))),
        warnings=warnings,
        counts=run.counts,
        timings={step: round(seconds, 3) for step, seconds in run.timings.items()},
        doubts=find_doubts(connection, load_network(connection), release_day),
        most_at_stake=_stories(most_at_stake(connection, _LISTED)),
        not_planned=_stories(exceptions_noted(connection, "data", NOT_PLANNED)),
    )


def _stories(found: Columns) -> list[Story]:
    told, firsts = stories(found), np.sort(np.unique(found["sku_id"], return_index=True)[1])
    return [
        Story(
            item, location, from_micros(top) if top > 0 else None, ". ".join(sentence for _, sentence in told[sku_id])
        )
        for sku_id, item, location, top in zip(
            *(found[n][firsts].tolist() for n in ("sku_id", "item", "location", "top")), strict=True
        )
    ]


def _totals(totals: Columns) -> list[OrderTotal]:
    rows = zip(*(totals[name].tolist() for name in ("kind", "orders", "cost", "late", "unpriced")), strict=True)
    return [OrderTotal(kind, orders, round(cost, 2), late, unpriced) for kind, orders, cost, late, unpriced in rows]


def _releases(top: Columns) -> list[Release]:
    return [
        Release(
            item=top["item"][row],
            location=top["location"][row],
            description=top["description"][row],
            kind=top["kind"][row],
            quantity=from_micros(top["quantity"][row]),
            due=top["due"][row].item(),
            days_late=int(top["days_late"][row]),
            source=top["vendor"][row] or top["from_location"][row],
            cost=None if top["cost"][row] == MISSING else from_micros(top["cost"][row]),
        )
        for row in range(len(top["item"]))
    ]
