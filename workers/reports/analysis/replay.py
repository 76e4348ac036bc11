"""Replays the stock controls on the company's history."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from domain.calendar import month_names
from domain.columns import Columns, take, texts
from domain.errors import PlenishError
from domain.fields import MAX_DAYS
from domain.settings.safety import SafetySettings
from engine.inventory.lost_sales import lost_behind
from engine.inventory.replay import UNSCORED_MONTHS, Delivered, Rule, by_day, by_month, replay
from engine.numerics.portions import ratio
from persistence.database import Connection
from persistence.facts.company import load_history
from persistence.facts.inputs import read_input
from workers.loading.naming import rows_matching
from workers.loading.network import load_network
from workers.planning.past import load_past
from workers.planning.replenish import load_figures

_MONTHS_TO_LEARN = 6
_DAILY_SHARE = 0.75
"""A history is kept by day if more than this share of its entries fall on another day than the first of a month."""


@dataclass(frozen=True)
class ReplayRequest:
    targets: Sequence[float]
    months: int
    skus: int
    lead_time_days: int | None
    review_days: int | None
    item: str | None
    location: str | None

    def __post_init__(self) -> None:
        for target in self.targets:
            if not 0 < target < 1:
                raise PlenishError(f"The target {target:g} is not between 0 and 1. Write 95% as 0.95.")
        if self.months <= UNSCORED_MONTHS:
            raise PlenishError(
                f"Replay more than {UNSCORED_MONTHS} months: the first {UNSCORED_MONTHS} are not scored."
            )
        if self.skus < 1:
            raise PlenishError("Replay at least 1 SKU.")
        for name, days in (("lead_time_days", self.lead_time_days), ("review_days", self.review_days)):
            if days is not None and not 0 <= days <= MAX_DAYS:
                raise PlenishError(f"{name} must be between 0 and {MAX_DAYS}, not {days}.")


@dataclass(frozen=True)
class ReplayOutcome:
    first_month: date
    last_month: date
    skus: int
    step: str
    notes: list[str]
    rules: Columns


def replay_history(connection: Connection, today: date, request: ReplayRequest) -> ReplayOutcome:
    network = load_network(connection)
    rows = rows_matching(network, request.item, request.location)
    past = load_past(connection, network, today, request.skus, rows)
    length, least = past.demand.shape[1] if past else 0, _MONTHS_TO_LEARN + UNSCORED_MONTHS + 1
    if past is None or length < least:
        raise PlenishError(f"A replay needs {least} closed months of history, and there are {length}.")
    first = max(length - request.months, _MONTHS_TO_LEARN)
    if not past.demand[:, first + UNSCORED_MONTHS :].any():
        raise PlenishError("There is no demand in the months to replay. Give more months, or another date as today.")

    skus, notes = take(network.skus, network.rows_of(past.history.sku_id)), []
    if (untimed := int((~skus["lead_time_known"]).sum())) and request.lead_time_days is None:
        notes.append(f"{untimed:,} of the SKUs have no lead time, so they are restocked at once. Try --lead-time-days.")
    for name, days in (("lead_time_days", request.lead_time_days), ("review_days", request.review_days)):
        skus[name] = skus[name] if days is None else np.full(len(skus[name]), days)
    if len(skus["id"]) == request.skus < (total := int(network.skus["has_history"][rows].sum())):
        notes.append(f"This is a sample of {request.skus:,} of the {total:,} SKUs with history.")

    entries = load_history(connection, skus["id"])
    dates = entries["date"][entries["date"] >= past.history.starts[first]]
    daily = (dates != dates.astype("datetime64[M]")).mean() > _DAILY_SHARE
    periods = by_day(past, network, skus, first, entries) if daily else by_month(past, network, skus, first)
    if not daily:
        notes.append("The history is by month, so lead times and review intervals are rounded up to whole months.")

    targets = sorted(set(request.targets))
    rules = [Rule("current"), *(Rule(name, target) for target in targets for name in ("auto", "textbook"))]
    prices, families = dict(load_figures(connection).prices), read_input(connection, "fill_targets")
    delivered = replay(network, past, periods, rules, prices, families)
    scored = month_names(past.history.starts)[first + UNSCORED_MONTHS :].astype("datetime64[D]")
    table = _totals(delivered, skus["unit_cost"], len(scored), SafetySettings.of(network.master.settings))
    return ReplayOutcome(
        scored[0].item(), scored[-1].item(), len(skus["id"]), "day" if daily else "month", notes, table
    )


def _totals(delivered: list[Delivered], unit_cost: np.ndarray, months: int, settings: SafetySettings) -> Columns:
    demand, filled, stock = (
        np.array([getattr(each, name) for each in delivered]) for name in ("demand", "filled", "average_stock")
    )
    asked, unknown = demand.sum(axis=1), np.full(len(delivered), np.nan)
    short = (asked - filled.sum(axis=1)).clip(0) * 12 / months
    return {
        "rule": texts(each.rule.name for each in delivered),
        "target": np.array([each.rule.target for each in delivered], float),
        "fill_rate": ratio(filled.sum(axis=1), asked, np.nan).round(4),
        "stock_months": ratio(stock.sum(axis=1) * months, asked, np.nan).round(3),
        "stock_value": (stock @ np.nan_to_num(unit_cost)).round(2) if (unit_cost > 0).any() else unknown,
        "short": short.round(1),
        "lost_sales": lost_behind(short, settings.backorder_share).round(1)
        if settings.backorder_share < 1
        else unknown,
    }
