"""What is known of past demand: sales put back on the days they were asked for, and what distorted them."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from domain.columns import Columns, find, members, stack, take

_LONGEST_FOUND_STOCKOUT = 120
"""Days. An item that nobody restocks for longer has been given up, and its silence is real."""
_MISSED_SALES = 2
"""An empty shelf is worth noting once it should have had this many days with a sale."""
_BEYOND_ANY_DAY = 1 << 23


@dataclass(frozen=True)
class DemandRecord:
    """A stretch runs from `start` to the day before `end`."""

    entries: Columns
    """sku_id, date, quantity: one row for each SKU and day, in that order."""
    stockouts: Columns
    """sku_id, start, end"""
    promotions: Columns
    """sku_id, start, end, uplift (NaN: to be learnt)"""

    def before(self, day: np.datetime64) -> Self:
        earlier = self.entries["date"] < day
        return self if earlier.all() else replace(self, entries=take(self.entries, earlier))

    def of(self, sku_ids: np.ndarray) -> "DemandRecord":
        """Of these SKUs only. Their ids must rise."""
        edges = np.searchsorted(self.entries["sku_id"], np.column_stack([sku_ids, sku_ids + 1]).ravel())
        entries = take(self.entries, members(edges, 2 * np.arange(len(sku_ids)))[1])
        marks = (take(rows, np.isin(rows["sku_id"], sku_ids)) for rows in (self.stockouts, self.promotions))
        return DemandRecord(entries, *marks)


def by_due_date(history: Columns, shipped: Columns, overdue: Columns) -> Columns:
    """The history, with order lines counted on the day they were due.

    `shipped` (sku_id, date, due, quantity) is in the history on its date, and `overdue` (sku_id, due, quantity) is not
    in it yet. A SKU without history is sold to order only, and gets none.
    """
    if not (len(shipped["due"]) or len(overdue["due"])):
        return history
    keys = _keys(history["sku_id"], history["date"])
    shipped = take(shipped, np.isin(_keys(shipped["sku_id"], shipped["date"]), keys))
    overdue = take(overdue, np.isin(overdue["sku_id"], history["sku_id"]))
    moves = [
        {"sku_id": lines["sku_id"], "date": lines[day], "quantity": sign * lines["quantity"]}
        for lines, day, sign in ((shipped, "date", -1), (shipped, "due", 1), (overdue, "due", 1))
    ]
    return added_up(stack([history, *moves]))


def with_stand_ins(entries: Columns, borrowed: Columns, sku_id: np.ndarray, model_id: np.ndarray) -> Columns:
    """Gives each SKU the `borrowed` entries of its model, up to its own first sale."""
    edges = np.searchsorted(borrowed["sku_id"], np.column_stack([model_id, model_id + 1]).ravel())
    place, rows = members(edges, 2 * np.arange(len(sku_id)))
    sales = take(entries, entries["quantity"] > 0)
    sellers, first = np.unique(sales["sku_id"], return_index=True)
    own_from = np.append(sales["date"][first], np.datetime64("9999-12-31"))[find(sku_id, sellers)]
    lent = take(borrowed, rows) | {"sku_id": sku_id[place]}
    return added_up(stack([entries, take(lent, lent["date"] < own_from[place])]))


def empty_shelves(moves: Columns, entries: Columns, today: np.datetime64) -> Columns:
    """Stock-outs found in the ledger, given each SKU's `balance` at the end of each `date` on which it moved.

    A stretch counts if the balance stood at zero and a SKU that should have sold did not. Where demand was recorded
    all the same, or the balance went below zero, the empty shelf hid nothing.
    """
    sku_id, start = moves["sku_id"], moves["date"] + 1
    is_last = np.diff(sku_id, append=-1) != 0
    end = np.minimum(np.where(is_last, today, np.roll(moves["date"], -1)), today)
    empty = take({"sku_id": sku_id, "start": start, "end": end}, (moves["balance"] == 0) & (end > start))
    # A count that finds the shelf still empty books nothing, so a stretch is never cut in two.
    sales = take(entries, entries["quantity"] > 0)
    if not (len(empty["end"]) and len(sales["date"])):
        return take(empty, slice(0))
    keys = _keys(sales["sku_id"], sales["date"])
    year_ago, began, ended = (
        np.searchsorted(keys, _keys(empty["sku_id"], day))
        for day in (empty["start"] - 365, empty["start"], empty["end"])
    )
    selling = (empty["start"] - sales["date"][year_ago.clip(max=len(keys) - 1)]).astype(np.int64)
    days = (empty["end"] - empty["start"]).astype(np.int64)
    missed = (began - year_ago - 1) * days >= _MISSED_SALES * selling.clip(1)
    return take(empty, (began == ended) & missed & (days <= _LONGEST_FOUND_STOCKOUT))


def _keys(sku_id: np.ndarray, days: np.ndarray) -> np.ndarray:
    return sku_id * _BEYOND_ANY_DAY + days.astype(np.int64)


def added_up(entries: Columns) -> Columns:
    _, first, place = np.unique(_keys(entries["sku_id"], entries["date"]), return_index=True, return_inverse=True)
    quantity = np.zeros(len(first), np.int64)
    np.add.at(quantity, place, entries["quantity"])
    return take(entries, first) | {"quantity": quantity}
