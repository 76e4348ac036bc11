"""Puts the planner's figures for single weeks into the forecast in force."""

from dataclasses import replace

import numpy as np

from domain.columns import Columns, as_floats, as_micros, find, take
from domain.company import Forecasts, MonthlyDemand, WeeklyForecasts
from domain.weeks import part_weeks
from engine.forecasting.weeks import by_part_week, summed, week_starts, working_shares
from engine.network import Network


def typed_parts(starts: np.ndarray, typed: Columns, sku_ids: np.ndarray) -> np.ndarray:
    """By SKU and part week: which of the `typed` rows (sku_id, monday) it lies in; -1 if none."""
    parts = part_weeks(starts)
    row, week = find(typed["sku_id"], sku_ids), (typed["monday"] - parts[0]).astype(np.int64) // 7
    found = np.full((len(sku_ids), len(week_starts(parts))), -1)
    inside = (row >= 0) & (week >= 0) & (week < found.shape[1])
    found[row[inside], week[inside]] = np.flatnonzero(inside)
    return found[:, (parts[:-1] - parts[0]).astype(np.int64) // 7]


def months_with_typed_weeks(starts: np.ndarray, typed: Columns, sku_ids: np.ndarray) -> np.ndarray:
    """By SKU and month."""
    return summed((typed_parts(starts, typed, sku_ids) >= 0).astype(np.int64), part_weeks(starts), starts) > 0


def with_typed_weeks(
    network: Network, statistical: Forecasts, demand: MonthlyDemand, typed: Columns
) -> tuple[Forecasts, MonthlyDemand]:
    """A typed week (sku_id, monday, quantity) changes the sum of its month, whose other weeks stay as they were.

    Every reader takes a month by its weeks if they add up to it, so the weeks go where the statistical ones are kept.
    """
    starts, parts = demand.starts, part_weeks(demand.starts)
    is_current = (typed["monday"] >= parts[0]) & (typed["monday"] < parts[-1])
    typed = take(typed, is_current & (network.rows_of(typed["sku_id"]) >= 0))
    if not len(ids := np.unique(typed["sku_id"])):
        return statistical, demand
    all_ids = np.union1d(demand.sku_id, ids)
    monthly, rows = np.zeros((len(all_ids), len(starts) - 1), np.int64), find(ids, all_ids)
    monthly[find(demand.sku_id, all_ids)] = demand.micros

    entry, mondays = typed_parts(starts, typed, ids), np.append(week_starts(parts), week_starts(parts)[-1] + 7)
    own = as_floats(typed["quantity"])[entry] * working_shares(network, ids, parts, mondays)
    usual = by_part_week(network, MonthlyDemand(ids, starts, monthly[rows]), statistical)
    micros, is_typed = as_micros(np.where(entry >= 0, own, usual)), months_with_typed_weeks(starts, typed, ids)
    monthly[rows] = np.where(is_typed, summed(micros, parts, starts), monthly[rows])

    made = statistical.weekly or WeeklyForecasts(ids[:0], parts, micros[:0], np.zeros(0))
    weekly_ids = np.union1d(made.sku_id, ids)
    weekly, persistence = np.zeros((len(weekly_ids), micros.shape[1]), np.int64), np.full(len(weekly_ids), np.nan)
    weekly[find(made.sku_id, weekly_ids)], persistence[find(made.sku_id, weekly_ids)] = made.micros, made.persistence
    rows, month = find(ids, weekly_ids), (np.searchsorted(starts, parts[:-1], "right") - 1).clip(0)
    weekly[rows] = np.where(is_typed[:, month], micros, weekly[rows])
    edited = replace(statistical, weekly=WeeklyForecasts(weekly_ids, parts, weekly, persistence), as_made=statistical)
    return edited, MonthlyDemand(all_ids, starts, monthly)
