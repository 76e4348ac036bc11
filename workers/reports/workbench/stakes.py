"""The sales lines that are at stake while a SKU's supply is missing: its own, and those of all that it goes into.

Pegging would name the very lines, but reads every planned order. This follows the days of the trouble up the network
instead, from each SKU's totals. It looks at no quantity, so it tells what may be late, and not what will.
"""

import numpy as np

from domain.columns import Columns, as_floats, coalesce, group_starts, members, positions, row_count, stack, take, texts
from engine.numerics.distinct import distinct_counts
from engine.supply.dates import END_OF_TIME
from engine.supply.lead_times import LeadTimes
from engine.supply.open_orders import start_dates
from persistence.database import Connection
from persistence.workbench.agenda import load_plan_dates, load_sales_with_customers
from workers.loading.plan_inputs import load_counted_supply

STAKES = ("customers", "sales_value")
_SKUS_AT_ONCE = 1_000


def stakes_by_row(connection: Connection, times: LeadTimes) -> Columns:
    """customers and sales_value, NaN where no line is at stake, or none names a customer or has a price."""
    network, plans = times.network, load_plan_dates(connection)
    plans["row"] = network.rows_of(plans["sku_id"])
    plans = take(plans, plans["row"] >= 0)
    troubled = take(plans, ~np.isnat(plans["trouble_from"]))
    stakes = {name: np.full(len(network), np.nan) for name in STAKES}
    if not row_count(troubled) or not (sales := _Sales(connection, times)).any:
        return stakes
    first_orders = _first_orders(connection, times, plans)
    for start in range(0, row_count(troubled), _SKUS_AT_ONCE):
        some = take(troubled, slice(start, start + _SKUS_AT_ONCE))
        gaps = {"cause": np.arange(row_count(some)), "row": some["row"]}
        gaps |= {"first": times.days(some["trouble_from"]), "last": times.days(some["trouble_until"])}
        for name, values in sales.within(_with_gaps_above(times, first_orders, gaps), row_count(some)).items():
            stakes[name][some["row"]] = values
    return stakes


def _first_orders(connection: Connection, times: LeadTimes, plans: Columns) -> Columns:
    """By SKU, the first release and due day of the orders that still need parts. Until then, it has what it needs."""
    network, opened = times.network, load_counted_supply(connection, times.network, times.today)
    opened = take(
        opened, (opened["kind"] != "purchase") & ~opened["started"] & (network.rows_of(opened["sku_id"]) >= 0)
    )
    planned = take(plans, ~np.isnat(plans["first_release"]))
    rows = np.append(planned["row"], network.rows_of(opened["sku_id"]))
    dates = {
        "release": np.append(planned["first_release"], start_dates(network, opened, times.today)),
        "due": np.append(planned["first_due"], opened["due"]),
    }
    first = {name: np.where(times.is_phantom, -END_OF_TIME, END_OF_TIME) for name in dates}
    for name, days in first.items():
        np.minimum.at(days, rows, times.days(dates[name]))
    return first


def _with_gaps_above(times: LeadTimes, first_orders: Columns, gaps: Columns) -> Columns:
    """A `row` lacks supply from a `first` to a `last` day, for a `cause`. Above, it is a lead time later."""
    network, found, drawn = times.network, [], take(gaps, slice(0))
    for level in range(network.levels[gaps["row"]].max(), -1, -1):
        is_here = network.levels[drawn["row"]] == level
        short, drawn = _merged(take(drawn, is_here)), take(drawn, ~is_here)
        rows, due = short["row"], first_orders["due"][short["row"]]
        # An order that should have been released by now is wanted sooner than a lead time from now.
        short["first"] = np.where(short["first"] > 0, np.maximum(times.arrival(rows, short["first"]), due), due)
        short["last"] = times.arrival(rows, short["last"])
        found.append(here := stack([short, take(gaps, network.levels[gaps["row"]] == level)]))
        place, link = members(network.link_starts, here["row"])
        above = take(here, place) | {"row": network.links["parent"][link]}
        is_drawn = first_orders["release"][above["row"]] <= above["last"].clip(0)
        is_drawn &= times.days(network.links["valid_from"][link]) <= above["last"].clip(0)
        is_drawn &= times.days(network.links["valid_to"][link]) >= above["first"].clip(0)
        drawn = stack([drawn, take(above, is_drawn)])
    return stack(found)


def _merged(gaps: Columns) -> Columns:
    """One gap for each cause and SKU, however many ways lead from one to the other."""
    key = gaps["row"] << 32 | gaps["cause"]
    order = np.argsort(key)
    starts = np.flatnonzero(np.diff(key[order], prepend=-1))
    merged = take(gaps, order[starts])
    merged["first"] = np.minimum.reduceat(gaps["first"][order], starts)
    merged["last"] = np.maximum.reduceat(gaps["last"][order], starts)
    return merged


class _Sales:
    """The open lines by SKU and day. An overdue one counts as due today."""

    def __init__(self, connection: Connection, times: LeadTimes) -> None:
        network, lines = times.network, load_sales_with_customers(connection)
        lines["row"] = network.rows_of(lines["sku_id"])
        lines = take(lines, lines["row"] >= 0)
        lines["key"] = lines["row"] << 32 | times.days(lines["due"]).clip(0)
        lines = take(lines, np.argsort(lines["key"]))
        items = network.master.items
        price = as_floats(coalesce(items["price"], items["unit_cost"]))[network.skus["item_row"]]
        self.any, self._key = bool(row_count(lines)), lines["key"]
        self._is_sold = np.diff(group_starts(lines["row"], len(network))) > 0
        self._has_price = ~np.isnan(price)
        value = coalesce(as_floats(lines["quantity"]) * price[lines["row"]], 0)
        self._value_before = np.cumsum(np.append(0, value), dtype=np.longdouble)
        is_named = lines["customer"].astype(bool)
        self._named_before, named = np.cumsum(np.append(0, is_named)), lines["customer"][is_named]
        self._customer = positions(named, texts(dict.fromkeys(named.tolist())))

    def within(self, gaps: Columns, causes: int) -> Columns:
        """By cause."""
        gaps = take(gaps, self._is_sold[gaps["row"]] & (gaps["first"] <= gaps["last"].clip(0)))
        begin = np.searchsorted(self._key, gaps["row"] << 32 | gaps["first"].clip(0))
        end = np.searchsorted(self._key, gaps["row"] << 32 | gaps["last"].clip(0), "right")
        cause, value = gaps["cause"], (self._value_before[end] - self._value_before[begin]).astype(float)
        has_price = np.bincount(cause, self._has_price[gaps["row"]] & (end > begin), causes) > 0
        customers = distinct_counts(self._customer, cause, self._named_before[begin], self._named_before[end], causes)
        return {
            "customers": np.where(customers > 0, customers, np.nan),
            "sales_value": np.where(has_price, np.bincount(cause, value, causes).round(6), np.nan),
        }
