"""Lays the network and its facts out as the records that the compiled plan reads."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from domain.calendar import DAYS_A_YEAR
from domain.columns import Columns, coalesce, find, group_starts, members, pick, positions, stack, take, texts
from domain.company import Facts, MonthlyDemand
from engine.mrp.kernel import records
from engine.mrp.open_orders import open_order_draws
from engine.network import Network
from engine.network.lot_terms import kernel_lot_terms


@dataclass(frozen=True)
class PlanInputs:
    """Everything a plan depends on. Facts, demand and policies need only cover the SKUs being planned."""

    network: Network
    today: date
    facts: Facts
    demand: MonthlyDemand
    """The forecast in force, from the current month on."""
    policies: Columns
    """sku_id, safety_stock, order_point, order_level"""

    def days(self, dates: np.ndarray) -> np.ndarray:
        return (dates - np.datetime64(self.today)).astype(np.int64)

    def dates(self, days: np.ndarray) -> np.ndarray:
        return np.add(days, np.datetime64(self.today).astype(np.int64), dtype=np.int64).view("M8[D]")


@dataclass(frozen=True)
class Layout:
    """Kernel records for the SKUs `rows`, which are in planning order."""

    rows: np.ndarray
    time: records.Timeline
    skus: np.ndarray
    links: np.ndarray
    demands: np.ndarray
    open_orders: np.ndarray
    supply: Columns
    """The supply orders behind `open_orders`, with the `place` of their SKU in `rows`."""


def lay_out(inputs: PlanInputs, rows: np.ndarray) -> Layout:
    network = inputs.network
    rows = rows[np.argsort(network.levels[rows], kind="stable")]
    place_of = np.full(len(network) + 1, -1)
    place_of[rows] = np.arange(len(rows))
    time, skus = _timeline(inputs, rows), _sku_records(inputs, rows)

    place, link_rows = members(network.link_starts, rows)
    links = take(network.links, link_rows)
    links |= {name: inputs.days(links[name]) for name in ("valid_from", "valid_to")}
    demands = _demands(inputs, time, place_of)
    supply = _supply(inputs, time, skus, place_of)
    for name, places in (("link", place), ("demand", demands["place"]), ("supply", supply["place"])):
        starts = group_starts(places, len(rows))
        skus[f"first_{name}"], skus[f"end_{name}"] = starts[:-1], starts[1:]
    open_orders = {"due": inputs.days(supply["due"]).clip(0), "quantity": supply["quantity"], "needed": records.NEVER}
    return Layout(
        rows,
        time,
        skus,
        _as_records(links, records.LINK, len(place)),
        _as_records(demands, records.DEMAND, len(demands["place"])),
        _as_records(open_orders, records.OPEN_ORDER, len(supply["place"])),
        supply,
    )


def _as_records(columns: dict, dtype: np.dtype, count: int) -> np.ndarray:
    array = np.zeros(count, dtype)
    for name in columns.keys() & set(dtype.names or ()):
        array[name] = columns[name]
    return array


def _timeline(inputs: PlanInputs, rows: np.ndarray) -> records.Timeline:
    network, settings, today = inputs.network, inputs.network.settings, np.datetime64(inputs.today)
    month_starts = inputs.days(inputs.demand.starts)
    longest = network.skus["lead_time_days"][rows].max(initial=0) + network.skus["frozen_days"][rows].max(initial=0)
    closed = max((7 * len(calendar.holidays) for calendar in network.calendars), default=0)
    span = np.arange(max(settings.horizon_days, month_starts[-1]) + longest + closed + 16)
    rank, working_day = (np.zeros((len(network.calendars), len(span)), np.int64) for _ in range(2))
    worked = np.zeros(len(network.calendars), np.int64)
    for number, calendar in enumerate(network.calendars):
        working_day[number] = inputs.days(calendar.offset(today, span))
        rank[number] = np.searchsorted(working_day[number], span)
        worked[number] = (calendar.offset(inputs.demand.starts[0], np.arange(40)) < today).sum()
    return records.Timeline(
        settings.horizon_days,
        inputs.today.weekday(),
        settings.reschedule_days,
        settings.consume_months,
        month_starts,
        rank,
        working_day,
        worked,
    )


def _sku_records(inputs: PlanInputs, rows: np.ndarray) -> np.ndarray:
    network, stock = inputs.network, inputs.facts.stock
    skus = take(network.skus, rows)
    policy_row = find(skus["id"], inputs.policies["sku_id"])
    controls = ("safety_stock", "order_point", "order_level")
    policies = {name: coalesce(pick(inputs.policies[name], policy_row), 0) for name in controls}
    rule = positions(skus["lot_rule"], texts(records.LOT_RULES))
    leaves = np.where(skus["from_location_row"] >= 0, skus["from_location_row"], skus["location_row"])
    max_qty, pack = coalesce(skus["max_qty"], 0), np.maximum(skus["multiple"], skus["step"])
    fields = {
        **policies,
        "policy": np.select(
            [skus["phantom"], skus["policy"] == "order_point", skus["policy"] == "none"],
            [records.PHANTOM, records.ORDER_POINT, records.NO_ORDERS],
            records.MRP,
        ),
        "is_made": skus["source"] == "make",
        "lot_rule": np.where((rule >= records.EOQ) & ~skus["costs_known"], records.LOT_FOR_LOT, rule),
        "calendar": network.location_calendars[skus["location_row"]],
        "release_calendar": network.location_calendars[leaves],
        "lead_time": skus["lead_time_days"],
        "fence": np.where(skus["policy"] == "mps", skus["frozen_days"], 0),
        "on_hand": coalesce(pick(stock["quantity"], find(skus["id"], stock["sku_id"])), 0),
        "max_qty": np.where(max_qty >= pack, max_qty // pack * pack, max_qty),
        "forecast_row": find(skus["id"], inputs.demand.sku_id),
        "record_row": -1,
        "order_cost": skus["order_cost"],
        "daily_holding_cost": skus["unit_cost"] * skus["holding_rate"] / DAYS_A_YEAR,
    }
    for name in ("safety_days", "lot_days", "step", "lot_size", "min_qty", "multiple", "bin_max"):
        fields[name] = coalesce(skus[name], 0)
    fields |= kernel_lot_terms(skus, fields)
    array = _as_records(fields, records.SKU, len(rows))
    for name in ("safety_stock", "safety_days", "fence", "max_qty", "lead_time"):
        array[name][skus["phantom"]] = 0
    return array


def _demands(inputs: PlanInputs, time: records.Timeline, place_of: np.ndarray) -> Columns:
    network, sales, sold = inputs.network, inputs.facts.sales_orders, inputs.facts.sold
    draws = open_order_draws(network, inputs.facts.supply_orders, inputs.today)

    def demand(kind: np.ndarray | int, rows: np.ndarray, dates: np.ndarray, quantity: np.ndarray, end: int) -> Columns:
        day, kinds = inputs.days(dates).clip(0), np.broadcast_to(kind, len(rows))
        columns = {"place": place_of[rows], "kind": kinds, "day": day, "quantity": quantity}
        return take(columns, (columns["place"] >= 0) & (day < end))

    sale_kind, end = np.where(sales["is_other"], records.OTHER_SALE, records.NORMAL_SALE), time.horizon + 1
    sold_rows = network.rows_of(sold["sku_id"])
    demands = stack(
        [
            demand(sale_kind, network.rows_of(sales["sku_id"]), sales["due"], sales["quantity"], end),
            demand(records.OPEN_ORDER_DRAW, draws["row"], draws["date"], draws["quantity"], end),
            demand(records.ALREADY_SOLD, sold_rows, sold["date"], sold["quantity"], time.month_starts[-1]),
        ]
    )
    demands["month"] = np.searchsorted(time.month_starts, demands["day"], "right") - 1
    return take(demands, np.argsort(demands["place"], kind="stable"))


def _supply(inputs: PlanInputs, time: records.Timeline, skus: np.ndarray, place_of: np.ndarray) -> Columns:
    """The open orders that count, in the order in which they are used."""
    supply = inputs.facts.supply_orders
    supply = {**supply, "place": place_of[inputs.network.rows_of(supply["sku_id"])]}
    supply = take(supply, supply["place"] >= 0)
    sku, due = skus[supply["place"]], inputs.days(supply["due"]).clip(0)
    first_day = time.working_day[sku["release_calendar"], 0]
    arrival_rank = np.where(sku["is_made"], sku["lead_time"], time.rank[sku["calendar"], first_day + sku["lead_time"]])
    # Past the horizon an order still counts if a new one could not come sooner: it would be ordered twice otherwise.
    counts = due <= np.maximum(time.horizon, time.working_day[sku["calendar"], arrival_rank])
    order = np.lexsort((supply["line"].astype(str), supply["order"].astype(str), due, supply["place"]))
    return take(supply, order[counts[order]])
