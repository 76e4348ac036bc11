"""What the stock controls would have delivered on a company's own history, set each month from the past only."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from domain.calendar import DAYS_A_MONTH
from domain.columns import MISSING, Columns, as_floats, find
from engine.inventory.auto.past import Past
from engine.inventory.lead_time import lead_days_a_week
from engine.inventory.policies import CompanyFigures, demand_reaching, stock_policies
from engine.inventory.simulation import simulate
from engine.network import Network

UNSCORED_MONTHS = 3
"""They show the stock that the replay began with more than the rule."""
_MONTHS_A_CALIBRATION = 3


@dataclass(frozen=True)
class Rule:
    name: str
    """current (each SKU's own settings), auto, or textbook (percent fill with normal demand)."""
    target: float | None = None


@dataclass(frozen=True)
class Periods:
    """The days, or the months, through which the replay steps. Tables are by period and SKU."""

    month: np.ndarray
    """The month of the history in which each period lies."""
    demand: np.ndarray
    lead: np.ndarray
    reviewed: np.ndarray
    lead_time_days: np.ndarray
    review_days: np.ndarray
    """By SKU: the terms that these periods stand for."""


@dataclass(frozen=True)
class Delivered:
    """By SKU, over the scored months."""

    rule: Rule
    demand: np.ndarray
    filled: np.ndarray
    average_stock: np.ndarray


def by_month(past: Past, network: Network, skus: Columns, first: int) -> Periods:
    """For a history kept by month. Lead time and review interval are rounded up to whole months."""
    months = np.arange(first, past.demand.shape[1])
    counted = lead_days_a_week(network, skus)
    calendar_days = skus["lead_time_days"] * 7 / counted
    lead, review = (np.ceil(days / 31).astype(np.int64) for days in (calendar_days, skus["review_days"].clip(1)))
    lead_days = np.floor(lead * DAYS_A_MONTH * (counted / 7)).astype(np.int64)
    reviewed = (months - first)[:, None] % review == 0
    return Periods(
        months, past.demand[:, first:].T, lead, reviewed, lead_days, (review * DAYS_A_MONTH).astype(np.int64)
    )


def by_day(past: Past, network: Network, skus: Columns, first: int, entries: Columns) -> Periods:
    """For a history kept by day, given its entries (sku_id, date, quantity). Returns are left out."""
    starts = past.history.starts
    days = np.arange(starts[first], starts[-1])
    demand, column = np.zeros((len(days), len(skus["id"]))), find(entries["sku_id"], skus["id"])
    inside = (entries["date"] >= days[0]) & (entries["date"] <= days[-1]) & (entries["quantity"] > 0)
    day = (entries["date"][inside] - days[0]).astype(np.int64)
    np.add.at(demand, (day, column[inside]), as_floats(entries["quantity"][inside]))

    lead, reviewed = np.zeros(demand.shape, np.int64), np.zeros(demand.shape, bool)
    for number, calendar in enumerate(network.calendars):
        kept = np.flatnonzero(network.location_calendars[skus["location_row"]] == number)
        lead_days, made = skus["lead_time_days"][kept], skus["source"][kept] == "make"
        arrival = calendar.offset(days[:, None] + lead_days * ~made, lead_days * made)
        lead[:, kept] = (arrival - days[:, None]).astype(np.int64)
        # A review that falls on a closed day is held on the next working day.
        reviews = (calendar.on_or_before(days) - days[0]).astype(np.int64)[:, None] // skus["review_days"][kept].clip(1)
        reviewed[:, kept] = np.diff(reviews, axis=0, prepend=-1) > 0
    month = np.searchsorted(starts, days, "right") - 1
    return Periods(month, demand, lead, reviewed, skus["lead_time_days"], skus["review_days"])


def replay(
    network: Network, past: Past, periods: Periods, rules: Sequence[Rule], prices: dict[str, float], targets: Columns
) -> list[Delivered]:
    """Each SKU runs by order point on its own demand, and its source always delivers on time."""
    ids, first = past.history.sku_id, int(periods.month[0])
    rows, months = network.rows_of(ids), range(first, int(periods.month[-1]) + 1)
    networks = [_under(rule, network, rows, periods) for rule in rules]
    points, levels = np.zeros((2, len(rules), len(months), len(ids)))
    for number, month in enumerate(months):
        if number % _MONTHS_A_CALIBRATION == 0:
            figures = CompanyFigures(past.calibration(month), prices=prices)
        forecasts = past.forecasts(month)
        demand = demand_reaching(network, rows, past.before(month), forecasts, forecasts.monthly, own_only=True)
        for place, ruled in enumerate(networks):
            controls = stock_policies(ruled, rows, demand, figures, targets).columns
            points[place, number], levels[place, number] = map(
                as_floats, (controls["order_point"], controls["order_level"])
            )

    def delivered(rule: Rule, point: np.ndarray, level: np.ndarray) -> Delivered:
        month = periods.month - first
        outcome = simulate(periods.demand, point[month], level[month], periods.lead, periods.reviewed)
        scored = month >= UNSCORED_MONTHS
        return Delivered(
            rule, periods.demand[scored].sum(0), outcome.filled[scored].sum(0), outcome.stock[scored].mean(0)
        )

    return list(map(delivered, rules, points, levels))


def _under(rule: Rule, network: Network, rows: np.ndarray, periods: Periods) -> Network:
    """The network with the rule typed on every SKU."""
    fields: dict[str, object] = {"policy": "order_point", "lead_time_days": periods.lead_time_days}
    fields["review_days"] = periods.review_days
    master = network.master
    if rule.target is not None:
        fields |= dict.fromkeys(("safety_stock", "order_point", "order_level"), MISSING)
        fields |= dict.fromkeys(("months_supply", "service_level"), np.nan)
        fields["safety_method"] = "auto" if rule.name == "auto" else "percent_fill"
        settings = {**master.settings, "safety_method": "auto", "lead_time_distribution": "normal"}
        master = replace(
            master, settings=settings, skus={**master.skus, "fill_rate": np.full(len(network), rule.target)}
        )
    skus = dict(network.skus)
    for name, values in fields.items():
        skus[name] = skus[name].copy()
        skus[name][rows] = values
    return replace(network, master=master, skus=skus)
