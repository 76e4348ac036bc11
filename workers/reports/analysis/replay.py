"""Replays the stock controls on the company's history."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial

import numpy as np

from domain.columns import Columns, texts
from domain.errors import PlenishError
from domain.fields import MAX_DAYS
from domain.settings.safety import SafetySettings
from domain.weeks import WEEKS_A_MONTH
from engine.forecasting.company import Lessons, only
from engine.inventory.lost_sales import lost_behind
from engine.inventory.past import Past, PastMonths, PastWeeks, with_fields
from engine.inventory.replay import Delivered, Replay
from engine.network import Network
from engine.numerics.portions import ratio
from persistence.database import Connection
from persistence.facts.inputs import read_input
from workers.loading.naming import rows_matching
from workers.loading.network import load_network
from workers.planning.history import SAMPLE_SKUS, history_extents, is_forecast, load_sample

UNSCORED_MONTHS, _UNSCORED_WEEKS = 3, 4
"""They show the stock that the replay began with more than the rule."""
_MONTHS_TO_LEARN, _WEEKS_TO_LEARN = 6, 13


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


@dataclass(frozen=True)
class Replays:
    """A sample of the company, ready to be played under any rule: one replay for each pace."""

    network: Network
    rows: np.ndarray
    paces: list[Replay]
    first_day: np.datetime64
    last_day: np.datetime64
    by_day: bool
    notes: list[str]
    population: np.ndarray
    """The SKUs for which the sample stands."""

    def under(self, rule: Callable[[Replay], Delivered]) -> Delivered:
        parts = [vars(rule(replay)).values() for replay in self.paces]
        return Delivered(*map(np.concatenate, zip(*parts, strict=True)))


def replay_history(connection: Connection, today: date, request: ReplayRequest) -> ReplayOutcome:
    replays, families = load_replays(connection, today, request), read_input(connection, "fill_targets")
    rules: list[tuple[str, float, Callable[[Replay], Delivered]]] = [("current", np.nan, lambda r: r.current(families))]
    for target in sorted(set(request.targets)):
        rules.append(("auto", target, partial(Replay.auto, fill=target)))
        rules.append(("textbook", target, partial(Replay.textbook, fill=target, targets=families)))
    table = {"rule": texts(name for name, _, _ in rules), "target": np.array([target for _, target, _ in rules])}
    table |= _totals([replays.under(rule) for _, _, rule in rules], replays)
    months = replays.network.settings.months.holding(np.array([replays.first_day, replays.last_day]))
    first, last = months.astype("datetime64[D]").tolist()
    step = "day" if replays.by_day else "month"
    return ReplayOutcome(first, last, len(replays.rows), step, replays.notes, table)


def load_replays(connection: Connection, today: date, request: ReplayRequest) -> Replays:
    network = load_network(connection)
    wanted = rows_matching(network, request.item, request.location)
    sample = load_sample(connection, network, today, request.skus, wanted)
    # Seasons are learnt from the whole company, whichever of its SKUs are replayed.
    is_usual = len(wanted) == len(network) and request.skus == SAMPLE_SKUS
    taught_by = sample if is_usual else load_sample(connection, network, today)
    lessons = Lessons.learn(network, taught_by, history_extents(connection, sample.monday), hindsight=False)
    terms = {"lead_time_days": request.lead_time_days, "review_days": request.review_days}
    network = with_fields(network, wanted, {name: days for name, days in terms.items() if days is not None})

    weekly, (months, _), notes = sample.weekly_skus(network, lessons), sample.base, []
    monthly = PastMonths(network, only(months, ~np.isin(months.sku_id, weekly)), sample.record.entries)
    spans: list[tuple[Past, int, int]] = []
    if len(monthly.rows) and monthly.origins > _MONTHS_TO_LEARN + UNSCORED_MONTHS:
        first = max(monthly.origins - request.months, _MONTHS_TO_LEARN)
        spans.append((monthly, first, first + UNSCORED_MONTHS))
        if not monthly.is_daily:
            notes.append("The history is by month, so lead times and review intervals are rounded up to whole months.")
    if len(weekly):
        weeks = PastWeeks(network, sample, weekly, lessons)
        # Seasons are taken from the other years, and only for the last year are those all in the past.
        scored = max(
            weeks.origins - min(round((request.months - UNSCORED_MONTHS) * WEEKS_A_MONTH), 52), _WEEKS_TO_LEARN
        )
        if scored < weeks.origins:
            spans.append((weeks, scored - _UNSCORED_WEEKS, scored))
            notes.append("An item's first weeks, before its first order could have come, are not scored.")
        elif not spans:
            raise PlenishError(f"A replay needs {_WEEKS_TO_LEARN + 1} weeks of history, and there are {weeks.origins}.")
    if not spans:
        least, length = _MONTHS_TO_LEARN + UNSCORED_MONTHS + 1, monthly.origins * bool(len(monthly.rows))
        raise PlenishError(f"A replay needs {least} closed months of history, and there are {length}.")
    if not any(past.sold[:, scored:].any() for past, _, scored in spans):
        raise PlenishError("There is no demand in the months to replay. Give more months, or another date as today.")

    rows, population = np.concatenate([past.rows for past, _, _ in spans]), wanted[is_forecast(network)[wanted]]
    if (untimed := int((~network.skus["lead_time_known"][rows]).sum())) and request.lead_time_days is None:
        notes.append(f"{untimed:,} of the SKUs have no lead time, so they are restocked at once. Try --lead-time-days.")
    if len(np.unique(sample.record.entries["sku_id"])) == request.skus < len(population):
        notes.append(f"This is a sample of {len(rows):,} of the {len(population):,} SKUs with history.")
    else:
        population = rows
    first_day = min(past.starts[scored] for past, _, scored in spans)
    last_day, by_day = max(past.starts[-1] for past, _, _ in spans) - 1, spans[-1][0] is not monthly or monthly.is_daily
    return Replays(network, rows, [Replay(*span) for span in spans], first_day, last_day, by_day, notes, population)


def _totals(delivered: list[Delivered], replays: Replays) -> Columns:
    demand, filled, stock = (
        np.array([vars(each)[name] for each in delivered]) for name in ("demand", "filled", "stock")
    )
    unit_cost = replays.network.skus["unit_cost"][replays.rows]
    waits = SafetySettings.of(replays.network.master.settings).backorder_share
    asked, unknown = demand.sum(axis=1), np.full(len(delivered), np.nan)
    short = (asked - filled.sum(axis=1)).clip(0) * 12
    return {
        "fill_rate": ratio(filled.sum(axis=1), asked, np.nan).round(4),
        "stock_months": ratio(stock.sum(axis=1), asked, np.nan).round(3),
        "stock_value": (stock @ np.nan_to_num(unit_cost)).round(2) if (unit_cost > 0).any() else unknown,
        "short": short.round(1),
        "lost_sales": (unknown if waits == 1 else short if waits == 0 else lost_behind(short, waits)).round(1),
    }
