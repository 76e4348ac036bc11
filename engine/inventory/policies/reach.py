"""The demand that reaches each SKU: its own, and that of everything made or moved from it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from domain.calendar import DAYS_A_MONTH
from domain.columns import MISSING, Columns, as_floats, coalesce, find, members, pick, take
from domain.company import Forecasts, MonthlyDemand
from domain.quantity import SCALE
from engine.forecasting.company import History
from engine.forecasting.weeks import by_week
from engine.inventory.auto.profile import MONTHS_USED
from engine.network import Network
from engine.numerics import portions

RECENT_WEEKS = 104
_RECENT_MONTHS, _MOVING_WEEKS = 24, 52
_MONTHS_OF_CURRENT_BILL = 3
_BEYOND_ANY_PLAN = 1e30
"""Keeps an absurd bill from overflowing here. The plan reports it."""


@dataclass(frozen=True)
class Weeks:
    """Tables are by SKU and week."""

    by_week: np.ndarray
    """Which SKUs get most of their demand from forecasts made by week."""
    forecast: np.ndarray
    """In force, from the current week on."""
    history: np.ndarray
    persistence: np.ndarray
    weekday: int
    """Today's, from 0 for Monday."""


@dataclass(frozen=True)
class SkuDemand:
    """Of the SKUs `rows`, which are those that any forecast reaches. Tables are by SKU and month, in stock units."""

    rows: np.ndarray
    forecast: np.ndarray
    """The forecast in force."""
    statistical: np.ndarray
    sigma: np.ndarray
    history: np.ndarray
    has_history: np.ndarray
    dependent_share: np.ndarray
    """How much of the coming year's forecast comes through other SKUs."""
    draws: list[Columns]
    """The links, level by level from the top: parent and child as places in `rows`, and their ratio."""
    today: date | None
    """It says which sources are in force. None in a replay, which takes the usual ones."""
    weeks: Weeks | None = None
    """None if nothing is forecast by week."""

    @property
    def by_week(self) -> np.ndarray:
        return self.weeks.by_week if self.weeks else np.zeros(len(self.rows), bool)


def demand_reaching(
    network: Network, rows: np.ndarray, history: History, forecasts: Forecasts, in_force: MonthlyDemand
) -> SkuDemand:
    """`rows` must hold every SKU that draws on one of them."""
    reached = np.zeros(len(network), bool)
    reached[rows] = np.isin(network.skus["id"][rows], in_force.sku_id)
    levels = list(_links_carrying(network, rows, reached))
    rows = np.flatnonzero(reached)
    place, ids = np.cumsum(reached) - 1, network.skus["id"][rows]

    months, forecast = history.base[0], _table(in_force, ids)
    mondays, weeks = _own_weeks(network, ids, history, forecasts, in_force)
    recorded = np.isin(ids, months.sku_id[(months.micros != MISSING).any(axis=1)]) | weeks.by_week
    has_history = recorded & np.isin(ids, in_force.sku_id)
    past = _table(months, ids, MONTHS_USED) * has_history[:, None]
    statistical, sigma = _statistics(forecasts, ids, past)
    own_forecast = forecast[:, :12].sum(axis=1)

    # Errors are added as if independent, then scaled by how much more the summed history moves than its parts.
    variance, movement, is_drawn_on = sigma**2, _movements(past, weeks.history), np.zeros(len(rows), bool)
    lasting, weekly_part, draws = variance * weeks.persistence, weeks.by_week * (own_forecast + 1e-9), []
    for links in levels:
        parent, child = place[links["parent"]], place[links["child"]]
        by_month = _ratios(links, in_force.starts)
        # The past is seen through today's bill, so that a new component inherits the history of its parents.
        ratio = by_month[:, :_MONTHS_OF_CURRENT_BILL].max(axis=1)
        firsts = np.flatnonzero(np.diff(child, prepend=-1))
        for values, factor in (
            (forecast, by_month),
            (statistical, by_month),
            (weeks.forecast, _ratios(links, mondays)),
            (past, ratio[:, None]),
            (weeks.history, ratio[:, None]),
            (weekly_part, by_month[:, :12].mean(axis=1)),
            (variance, ratio**2),
            (lasting, ratio**2),
            (movement, ratio[:, None] ** 2),
            (sigma, ratio),
        ):
            values[child[firsts]] += np.add.reduceat(values[parent] * factor, firsts).clip(max=_BEYOND_ANY_PLAN)
        has_history[child[has_history[parent] & (ratio > 0)]] = is_drawn_on[child] = True
        draws.append({"parent": parent, "child": child, "ratio": ratio})
    total = forecast[:, :12].sum(axis=1)
    weeks = replace(weeks, by_week=weekly_part > total / 2, persistence=portions.ratio(lasting, variance))
    together = portions.ratio(_movements(past[is_drawn_on], weeks.history[is_drawn_on]), movement[is_drawn_on], 1)
    variance[is_drawn_on] *= np.where(weeks.by_week[is_drawn_on], together[:, 1], together[:, 0])
    sigma = np.where(is_drawn_on, np.minimum(np.sqrt(variance), sigma), sigma)

    dependent = np.where(total > 0, 1 - own_forecast / np.maximum(total, 1e-300), ~np.isin(ids, in_force.sku_id))
    even, by_week = even_months(in_force.starts), weeks if weeks.by_week.any() else None
    return SkuDemand(
        rows,
        forecast * even,
        statistical * even,
        sigma,
        past,
        has_history,
        dependent,
        draws,
        history.today,
        by_week,
    )


def _own_weeks(
    network: Network, ids: np.ndarray, history: History, forecasts: Forecasts, in_force: MonthlyDemand
) -> tuple[np.ndarray, Weeks]:
    """With the Mondays of the forecast. The tables have no weeks if nothing is forecast by week."""
    weekly, weekday, nothing = forecasts.weekly, history.today.weekday(), np.zeros((len(ids), 0))
    if not weekly:
        return np.array([history.monday]), Weeks(
            np.zeros(len(ids), bool), nothing, nothing, np.zeros(len(ids)), weekday
        )
    mondays, demand = by_week(network, in_force, forecasts)
    row, gone = find(ids, in_force.sku_id), np.searchsorted(mondays, history.monday)
    forecast = demand[row, gone:] * (row >= 0)[:, None]

    entries = history.record.entries
    sku, week = find(entries["sku_id"], ids), (entries["date"] - history.monday).astype(np.int64) // 7 + RECENT_WEEKS
    inside = (sku >= 0) & (week >= 0) & (week < RECENT_WEEKS)
    sold = np.bincount((sku * RECENT_WEEKS + week)[inside], entries["quantity"][inside], len(ids) * RECENT_WEEKS)
    sold = (sold / SCALE).clip(0).reshape(len(ids), RECENT_WEEKS) * (row >= 0)[:, None]
    persistence = pick(weekly.persistence, find(ids, weekly.sku_id))
    return mondays[gone:], Weeks(~np.isnan(persistence), forecast, sold, coalesce(persistence, 0), weekday)


def _links_carrying(network: Network, rows: np.ndarray, reached: np.ndarray) -> Iterator[Columns]:
    """The links along which demand comes, a level at a time. Marks their children as reached."""
    if not reached.any():
        return
    orders = (network.skus["policy"] != "none") | network.skus["phantom"]
    for level in np.unique(network.levels[rows])[1:]:
        numbers = members(network.link_starts, np.sort(rows[network.levels[rows] == level]))[1]
        parent = network.links["parent"][numbers]
        links = take(network.links, numbers[reached[parent] & orders[parent] & (network.links["flow"][numbers] > 0)])
        reached[links["child"]] = True
        if len(links["child"]):
            yield links


def _table(monthly: MonthlyDemand, sku_ids: np.ndarray, last: int = 0) -> np.ndarray:
    row, micros = find(sku_ids, monthly.sku_id), monthly.micros[:, -last:]
    table = np.zeros((len(sku_ids), micros.shape[1]))
    table[row >= 0] = as_floats(micros[row[row >= 0]].clip(0))
    return table


def _statistics(forecasts: Forecasts, sku_ids: np.ndarray, past: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The statistical forecast and its error; the last year's mean and spread where only the planner forecasts."""
    statistical, sigma = (
        _table(forecasts.monthly, sku_ids),
        pick(forecasts.sigma, find(sku_ids, forecasts.monthly.sku_id)),
    )
    if past.shape[1]:
        typed = np.isnan(sigma)
        statistical[typed], sigma[typed] = past[typed, -12:].mean(axis=1, keepdims=True), past[typed, -12:].std(axis=1)
    return statistical, coalesce(sigma, 0)


def _movements(months: np.ndarray, weeks: np.ndarray) -> np.ndarray:
    """By SKU: how much its history moves from month to month, and from week to week."""
    recent = months[:, -_RECENT_MONTHS:], weeks[:, -_MOVING_WEEKS:]
    return np.column_stack([(np.diff(past, axis=1) ** 2).sum(axis=1) for past in recent])


def _ratios(links: Columns, starts: np.ndarray) -> np.ndarray:
    """What one parent takes in each month or week, counting the days on which the bill line and its source are used."""
    days = starts.astype(np.int64)
    first, end = links["flow_from"].astype(np.int64)[:, None], links["flow_to"].astype(np.int64)[:, None] + 1
    valid = (np.minimum(days[1:], end) - np.maximum(days[:-1], first)).clip(0) / np.diff(days)
    return valid * (links["flow"] * links["numerator"].clip(0) / links["denominator"])[:, None]


def even_months(starts: np.ndarray) -> np.ndarray | float:
    """Turns fiscal months of four and five weeks into months of equal length."""
    days = np.diff(starts).astype(np.int64)
    return DAYS_A_MONTH / days if days.max() > 31 else 1.0
