"""What adds to a SKU's stock or takes from it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Annotated

import numpy as np

from domain.columns import MISSING, Columns, take
from domain.company import OpenSupply
from engine.numerics import Numbers
from engine.records import Record, Records, Small, joined
from engine.supply.dates import END_OF_TIME
from engine.supply.lead_times import LeadTimes
from engine.supply.open_orders import last_days, open_order_draws, real_arrivals
from engine.supply.stock import counted_stock

NOTHING = -1
STOCK, OPEN, PLANNED, DEFICIT, OPEN_DRAW, SALE, PLANNED_DRAW, FORECAST = range(8)
"""Kinds of supply, and then of requirement."""
SET_ASIDE, COMMITTED = 0, 1
BOOKED, BEYOND_HORIZON, EXPECTED, LAST = range(2**31 + 2, 2**31 + 6)
"""Ranks of requirement; a lower one is served first. Customer priorities lie between COMMITTED and BOOKED."""


class Flow(Record):
    """A supply or a requirement of the SKU `row`. Days count from today."""

    quantity: int
    row: Small
    kind: Small
    owner: Small
    """The SKU of the order or sales line behind it."""
    number: Small
    """The place of that among its SKU's planned orders, open orders or sales lines."""
    index: Small
    """The place of an open order or a sales line in its table."""
    day: Small
    need: Small
    """The day from which waiting does harm."""
    rank: Annotated[int, "u4"]
    is_claimed: bool
    """Booked demand stands behind the requirement."""
    last: Small = END_OF_TIME
    """The last day on which a supply can be used."""
    ready: Small = 0
    """When the supply is there, once its parts are; when the requirement has all that it needs."""
    cause_row: Small = NOTHING
    """This and the next three tell of the supply at the root of its wait. Its kind is NOTHING if there is none."""
    cause_kind: Small = NOTHING
    cause_number: Small = NOTHING
    cause_day: Small = NOTHING


@dataclass(frozen=True)
class Commitments:
    """What is on the shelf, sold and on order. Lines stand in the order of their codes."""

    times: LeadTimes
    stock: Columns
    sales: Columns
    """sku_id, quantity, due and priority"""
    open_orders: OpenSupply
    """Of the SKUs in question, and of those that may draw on them."""
    lots: Columns
    carried: Columns
    """These two are as in `Facts`."""

    @cached_property
    def counted(self) -> Columns:
        """The stock that counts, lot by lot."""
        return counted_stock(self.times, self.stock, self.lots)

    def flows(self, rows: np.ndarray, forecast: Columns | None = None) -> Records[Flow]:
        """All of these SKUs' but their planned orders and draws, by SKU in the order given, and then by kind."""
        times, network, stock, sales, opened = (
            self.times,
            self.times.network,
            self.counted,
            self.sales,
            self.open_orders,
        )
        place_of = np.full(len(network) + 1, -1)
        place_of[rows] = np.arange(len(rows))

        def flows(
            kind: int,
            row: np.ndarray,
            quantity: np.ndarray,
            day: Numbers,
            rank: Numbers = COMMITTED,
            *,
            of: np.ndarray | None = None,
            last: Numbers = END_OF_TIME,
        ) -> Records[Flow]:
            """They come from the rows of a table of the same SKUs, unless they are draws `of` open orders."""
            owners, index = (row, np.arange(len(row))) if of is None else (ordering, of)
            kept = np.flatnonzero((place_of[row] >= 0) & (quantity > 0))
            day, rank, index = np.broadcast_to(day, len(row))[kept], np.broadcast_to(rank, len(row))[kept], index[kept]
            return Flow.array(
                len(kept),
                quantity=quantity[kept],
                row=row[kept],
                kind=kind,
                owner=owners[index],
                number=numbers_within(owners)[index],
                index=index,
                day=day,
                need=day,
                rank=rank,
                is_claimed=kind != FORECAST,
                last=np.broadcast_to(last, len(row))[kept],
            )

        stocked, ordering = stock["row"], network.rows_of(opened["sku_id"])
        draws, due = open_order_draws(network, opened, times.today), times.days(sales["due"]).clip(0)
        draws = take(draws, times.days(draws["date"]) <= times.horizon)
        rank = np.where(sales["priority"] == MISSING, BOOKED, COMMITTED + 1 + sales["priority"])
        rank[due > times.horizon] = BEYOND_HORIZON
        found = joined(
            flows(STOCK, stocked, stock["quantity"], stock["day"], last=stock["last"]),
            flows(
                OPEN,
                ordering,
                opened["quantity"],
                real_arrivals(times, opened),
                last=last_days(times, opened, self.carried),
            ),
            flows(DEFICIT, stocked, -stock["quantity"], 0),
            flows(OPEN_DRAW, draws["row"], draws["quantity"], times.days(draws["date"]), of=draws["order"]),
            flows(SALE, network.rows_of(sales["sku_id"]), sales["quantity"], due, rank),
            *([flows(FORECAST, forecast["row"], forecast["quantity"], forecast["day"], EXPECTED)] if forecast else []),
        )
        return found.take(np.argsort(place_of[found["row"]], kind="stable"))


def numbers_within(groups: np.ndarray) -> np.ndarray:
    """How many of the same group stand before each."""
    order, numbers = np.argsort(groups, kind="stable"), np.zeros(len(groups), np.int64)
    numbers[order] = np.arange(len(groups)) - np.searchsorted(groups[order], groups[order])
    return numbers


def order_keys(flows: Columns) -> np.ndarray:
    """One number for each open or planned order, which its draws share with it. -1 for other flows."""
    is_open, is_planned = (np.isin(flows["kind"], kinds) for kinds in ((OPEN, OPEN_DRAW), (PLANNED, PLANNED_DRAW)))
    return np.where(is_open | is_planned, (2 * flows["owner"] + is_open) << 31 | flows["number"], -1)
