"""Lays the network and its facts out as the records that the compiled plan reads."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np

from domain.calendar import DAYS_A_YEAR
from domain.columns import Columns, coalesce, find, group_starts, members, pick, positions, stack, take, texts
from domain.company import Asides, Controls, Facts, Forecasts, MonthlyDemand
from domain.quantity import MAX_MICROS, SCALE
from domain.settings.safety import SafetySettings
from engine.mrp.forecast_layout import lay_out_forecast
from engine.mrp.kernel import records
from engine.mrp.kernel.forecast import Forecast
from engine.mrp.kernel.records import Demand, Inputs, OpenOrder, Sku, Timeline
from engine.network import Network
from engine.records import Records
from engine.supply.draws import as_links
from engine.supply.lead_times import LeadTimes
from engine.supply.open_orders import open_order_draws, real_arrivals


@dataclass(frozen=True)
class PlanInputs:
    """Everything a plan depends on. Facts, demand and policies need only cover the SKUs being planned."""

    network: Network
    today: date
    facts: Facts
    demand: MonthlyDemand
    """The forecast in force, from the current month on."""
    policies: Controls
    asides: Asides
    statistical: Forecasts | None = None
    """The forecasts behind `demand`, with their weeks and their errors."""

    @cached_property
    def times(self) -> LeadTimes:
        return LeadTimes(self.network, self.today)


@dataclass(frozen=True)
class Layout:
    """Kernel records for the SKUs `rows`, which are in planning order."""

    rows: np.ndarray
    time: Timeline
    inputs: Inputs
    forecast: Forecast
    supply: Columns
    """The supply orders behind the open orders, with the `place` of their SKU in `rows`."""


def lay_out(inputs: PlanInputs, rows: np.ndarray, last_release: int | None = None) -> Layout:
    """`last_release` is that of the `Timeline`, and by default the horizon."""
    network, times = inputs.network, inputs.times
    rows = rows[np.argsort(network.levels[rows], kind="stable")]
    place_of = np.full(len(network) + 1, -1)
    place_of[rows] = np.arange(len(rows))
    linked, link_rows = members(network.link_starts, rows)
    links, demands, supply = take(network.links, link_rows), _demands(inputs, place_of), _supply(inputs, place_of)
    starts = (group_starts(places, len(rows)) for places in (linked, demands["place"], supply["place"]))
    laid_out = Inputs(
        _skus(inputs, rows, *starts),
        network.options,
        as_links(links, links["parent"], np.datetime64(inputs.today)),
        Demand.array(len(demands["day"]), is_draw=demands["is_draw"], day=demands["day"], quantity=demands["quantity"]),
        OpenOrder.array(
            len(supply["due"]),
            due=times.days(supply["due"]).clip(0),
            arrival=real_arrivals(times, supply),
            quantity=supply["quantity"],
            beyond=_required_beyond(inputs, supply),
        ),
    )
    time = Timeline(times.workdays, times.horizon, last_release or times.horizon, network.settings.reschedule_days)
    return Layout(rows, time, laid_out, lay_out_forecast(inputs, rows, place_of), supply)


def _skus(
    inputs: PlanInputs, rows: np.ndarray, links: np.ndarray, demands: np.ndarray, supply: np.ndarray
) -> Records[Sku]:
    """The last three say where each SKU's rows begin."""
    skus, stock, policies = inputs.network.skus, inputs.facts.stock, inputs.policies
    ids, phantom, policy = skus["id"][rows], skus["phantom"][rows], skus["policy"][rows]
    policy_row, rule = find(ids, policies["sku_id"]), positions(skus["lot_rule"][rows], texts(records.LOT_RULES))
    safety_stock, point, level = (
        coalesce(pick(controls, policy_row), 0)
        for controls in (policies["safety_stock"], policies["order_point"], policies["order_level"])
    )
    pack = np.maximum(skus["multiple"][rows], skus["step"][rows])
    return Sku.array(
        len(rows),
        row=rows,
        policy=np.select(
            [phantom, policy == "order_point", policy == "none"],
            [records.PHANTOM, records.ORDER_POINT, records.NO_ORDERS],
            records.MRP,
        ),
        lot_rule=np.where((rule >= records.EOQ) & ~skus["costs_known"][rows], records.LOT_FOR_LOT, rule),
        safety_days=np.where(phantom, 0, coalesce(skus["safety_days"][rows], 0)),
        fence=skus["fence"][rows],
        lot_days=coalesce(skus["lot_days"][rows], 0),
        on_hand=coalesce(pick(stock["quantity"], find(ids, stock["sku_id"])), 0),
        safety_stock=np.where(phantom, 0, safety_stock),
        order_point=point,
        order_level=level,
        reorder_lot=np.where(skus["reorder_rule"][rows] == "qr", -(-np.maximum(level - point, 1) // pack) * pack, 0),
        loses_sales=SafetySettings.of(inputs.network.master.settings).backorder_share == 0,
        lot_size=coalesce(skus["lot_size"][rows], 0),
        bin_max=coalesce(skus["bin_max"][rows], 0),
        order_cost=skus["order_cost"][rows],
        daily_holding_cost=skus["unit_cost"][rows] * skus["holding_rate"][rows] / DAYS_A_YEAR,
        daily_output=coalesce(skus["yearly_output"][rows], 0) * SCALE / DAYS_A_YEAR,
        first_link=links[:-1],
        end_link=links[1:],
        first_demand=demands[:-1],
        end_demand=demands[1:],
        first_supply=supply[:-1],
        end_supply=supply[1:],
    )


def _demands(inputs: PlanInputs, place_of: np.ndarray) -> Columns:
    network, times, sales = inputs.network, inputs.times, inputs.facts.sales_orders
    draws = open_order_draws(network, inputs.facts.supply_orders, inputs.today)

    def demand(rows: np.ndarray, dates: np.ndarray, quantity: np.ndarray, *, is_draw: bool) -> Columns:
        day, place = times.days(dates).clip(0), place_of[rows]
        found = {"place": place, "is_draw": np.full(len(rows), is_draw), "day": day, "quantity": quantity}
        return take(found, (place >= 0) & (day <= times.horizon))

    sold = demand(network.rows_of(sales["sku_id"]), sales["due"], sales["quantity"], is_draw=False)
    demands = stack([sold, demand(draws["row"], draws["date"], draws["quantity"], is_draw=True)])
    return take(demands, np.argsort(demands["place"], kind="stable"))


def _supply(inputs: PlanInputs, place_of: np.ndarray) -> Columns:
    """The open orders that count, in the order in which they are used."""
    times, rows = inputs.times, inputs.network.rows_of(inputs.facts.supply_orders["sku_id"])
    supply = take(inputs.facts.supply_orders | {"row": rows, "place": place_of[rows]}, place_of[rows] >= 0)
    due = times.days(supply["due"]).clip(0)
    # Past the horizon an order still counts if a new one could not come sooner: it would be ordered twice otherwise.
    counts = due <= np.maximum(times.horizon, times.arrival(supply["row"]))
    order = np.lexsort((supply["line"].astype(str), supply["order"].astype(str), due, supply["place"]))
    return take(supply, order[counts[order]])


def _required_beyond(inputs: PlanInputs, supply: Columns) -> np.ndarray:
    """For each open order: its SKU's sales lines after the horizon, and its forecast up to a year after it is due."""
    times, sales, demand = inputs.times, inputs.facts.sales_orders, inputs.demand
    if not len(supply["row"]):
        return supply["row"]
    far = take(sales, (times.days(sales["due"]) > times.horizon) & (inputs.network.rows_of(sales["sku_id"]) >= 0))
    sold = np.bincount(inputs.network.rows_of(far["sku_id"]), far["quantity"], len(inputs.network))[supply["row"]]
    starts, series = times.days(demand.starts), find(supply["sku_id"], demand.sku_id)
    ends = np.minimum(starts[1:], times.days(supply["due"][series >= 0]).clip(0)[:, None] + DAYS_A_YEAR + 1)
    shares = (ends - np.maximum(starts[:-1], times.horizon + 1)).clip(0) / np.diff(starts)
    forecast = np.zeros(len(series))
    forecast[series >= 0] = (demand.micros[series[series >= 0]] * shares).sum(axis=1)
    step = inputs.network.skus["step"][supply["row"]]
    return (sold + np.rint(forecast / step) * step).clip(max=MAX_MICROS).astype(np.int64)
