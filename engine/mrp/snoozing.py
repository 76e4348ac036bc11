"""Leaves out the exceptions that a planner has put aside, for as long as they are not clearly worse."""

import numpy as np

from domain.columns import Columns, coalesce, pick, positions, row_count, take, texts
from domain.quantity import MAX_MICROS

WORSE_BY = 1.5
SOONER_BY_DAYS = 7


def message_keys(rows: Columns) -> np.ndarray:
    """What tells one message from another. A SKU's late planned orders count as one."""
    named = (rows["sku_id"], rows["code"], coalesce(rows["order"], ""), coalesce(rows["line"], ""))
    return texts(zip(*(cells.tolist() for cells in named), strict=True))


def severity(found: Columns, message: np.ndarray, count: int) -> Columns:
    """For each of `count` messages: the quantity and the value of its exceptions together, and their first date."""
    first = np.full(count, "NaT", "datetime64[D]")
    np.fmin.at(first, message, found["date"])
    sums = {name: np.bincount(message, np.abs(coalesce(found[name], 0)), count) for name in ("quantity", "value")}
    return {name: total.clip(max=MAX_MICROS).astype(np.int64) for name, total in sums.items()} | {"date": first}


def without_snoozed(found: Columns, snoozes: Columns) -> Columns:
    if not row_count(snoozes):
        return found
    snooze, near = np.full(row_count(found), -1), np.isin(found["sku_id"], snoozes["sku_id"])
    snooze[near] = positions(message_keys(take(found, near)), message_keys(snoozes))
    now = severity(take(found, snooze >= 0), snooze[snooze >= 0], row_count(snoozes))
    is_worse = (now["quantity"] > WORSE_BY * snoozes["quantity"]) | (now["value"] > WORSE_BY * snoozes["value"])
    is_worse |= now["date"] < snoozes["date"] - SOONER_BY_DAYS
    return take(found, ~pick(~is_worse, snooze))
