"""Lays the network and its facts out as the records that the compiled plan reads."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

import numpy as np

from domain.calendar import DAYS_A_YEAR
from domain.columns import MISSING, Columns, coalesce, find, group_starts, members, pick, positions, stack, take, texts
from domain.company import Asides, Controls, Facts, Forecasts, MonthlyDemand
from domain.quantity import MAX_MICROS, SCALE
from domain.settings.buying import BuyingSettings
from domain.settings.safety import SafetySettings
from engine.mrp.forecast_layout import lay_out_forecast
from engine.mrp.handover import shared_forecasts
from engine.mrp.kernel import records
from engine.mrp.kernel.forecast import Forecast
from engine.mrp.kernel.records import NEVER, Demand, Inputs, Lot, OpenOrder, Output, Particulars, Sku, Tie, Timeline
from engine.mrp.tie_layout import given_to_sources, open_outputs, source_prices, ties_of
from engine.network import Network
from engine.network.options import NONE
from engine.records import Records, together
from engine.supply.dates import END_OF_TIME, arrival, first_release
from engine.supply.draws import as_links
from engine.supply.lead_times import LeadTimes
from engine.supply.open_orders import last_days, open_order_draws, open_sources, real_arrivals
from engine.supply.stock import counted_stock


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

    @cached_property
    def stock(self) -> Columns:
        return counted_stock(self.times, self.facts.stock, self.facts.lots)


@dataclass(frozen=True)
class Layout:
    """Kernel records for the SKUs `rows`, which are in planning order."""

    rows: np.ndarray
    time: Timeline
    inputs: Inputs
    more: Particulars
    forecast: Forecast
    supply: Columns
    """The supply orders behind the open orders, with the `place` of their SKU in `rows`."""
    lots: Columns
    """The same for the lots."""


def lay_out(inputs: PlanInputs, rows: np.ndarray, last_release: int | None = None) -> Layout:
    """Of these SKUs and their mates. `last_release` is that of the `Timeline`, and by default the horizon."""
    network, times = inputs.network, inputs.times
    rows = _in_planning_order(network, network.with_mates(rows))
    place_of = np.full(len(network) + 1, -1)
    place_of[rows] = np.arange(len(rows))
    linked, link_rows = members(network.link_starts, rows)
    links, demands, supply = take(network.links, link_rows), _demands(inputs, place_of), _supply(inputs, place_of)
    stock = take(inputs.stock | {"place": place_of[inputs.stock["row"]]}, place_of[inputs.stock["row"]] >= 0)
    ties, outputs, (sharing, shared) = (
        ties_of(network, place_of),
        open_outputs(inputs, place_of),
        shared_forecasts(inputs, rows),
    )
    opened = _open_orders(inputs, supply)

    fields = _policies(inputs, rows) | _particulars(inputs, rows, stock, supply, opened, ties)
    fields["shared_forecast"] = find(rows, sharing)
    fields["is_plain"] &= fields["shared_forecast"] < 0
    lots = take(stock, ~fields["is_plain"][stock["place"]] & (stock["quantity"] > 0))
    lots = take(lots, np.argsort(lots["place"], kind="stable"))
    spans = {"link": linked, "demand": demands["place"], "supply": supply["place"], "lot": lots["place"]}
    for name, places in (spans | {"tie": ties.pop("owner"), "output": outputs.pop("owner")}).items():
        starts = group_starts(places, len(rows))
        fields |= {f"first_{name}": starts[:-1], f"end_{name}": starts[1:]}
    laid_out = Inputs(
        Sku.array(len(rows), **fields),
        network.options,
        as_links(links, links["parent"], np.datetime64(inputs.today)),
        Demand.array(len(demands["day"]), is_draw=demands["is_draw"], day=demands["day"], quantity=demands["quantity"]),
        opened,
    )
    more = Particulars(
        Lot.array(len(lots["row"]), **{name: lots[name] for name in ("quantity", "day", "last")}),
        Tie.array(len(ties["role"]), **ties),
        Output.array(len(outputs["day"]), **outputs),
        shared,
        given_to_sources(inputs),
        *source_prices(network, rows),
        int(network.other_starts[-1]),
        int((fields["group_end"] - np.arange(len(rows))).max(initial=1)),
        int(np.datetime64(inputs.today).astype(np.int64)),
        inputs.today.weekday(),
        BuyingSettings.of(network.master.settings).vendor_choice == "cost",
    )
    time = Timeline(times.workdays, times.horizon, last_release or times.horizon, network.settings.reschedule_days)
    return Layout(rows, time, laid_out, more, lay_out_forecast(inputs, rows, place_of), supply, lots)


def _in_planning_order(network: Network, rows: np.ndarray) -> np.ndarray:
    """In a level, those that are likely to be plain stand together.

    Among SKUs that are netted together, the codes decide, but an output follows the parent that it drives.
    """
    skus, is_tied = network.skus, np.isin(rows, network.with_mates(network.ties["sku"]))
    is_special = is_tied | network.has_sources[rows] | (skus["life"][rows] != MISSING)
    keys = (
        skus["item_row"][rows] * is_tied,
        skus["is_driven"][rows],
        network.netted_with[rows] * is_tied,
        is_tied,
        is_special,
    )
    return rows[
        np.lexsort((*keys, network.levels[rows]))
        if is_special.any()
        else np.argsort(network.levels[rows], kind="stable")
    ]


def _policies(inputs: PlanInputs, rows: np.ndarray) -> dict[str, Any]:
    """The fields of `Sku` that every one has."""
    skus, policies = inputs.network.skus, inputs.policies
    ids, phantom, policy = skus["id"][rows], skus["phantom"][rows], skus["policy"][rows]
    policy_row, rule = find(ids, policies["sku_id"]), positions(skus["lot_rule"][rows], texts(records.LOT_RULES))
    safety_stock, point, level = (
        coalesce(pick(controls, policy_row), 0)
        for controls in (policies["safety_stock"], policies["order_point"], policies["order_level"])
    )
    pack = np.maximum(skus["multiple"][rows], skus["step"][rows])
    has_ended = skus["ends"][rows] <= np.datetime64(inputs.today)
    rule = np.where(((rule >= records.EOQ) & ~skus["costs_known"][rows]) | phantom, records.LOT_FOR_LOT, rule)
    return {
        "row": rows,
        "policy": np.select(
            [phantom, (policy == "order_point") & ~has_ended, (policy == "none") | skus["is_driven"][rows]],
            [records.PHANTOM, records.ORDER_POINT, records.NO_ORDERS],
            records.MRP,
        ),
        "lot_rule": rule,
        "safety_days": np.where(phantom, 0, coalesce(skus["safety_days"][rows], 0)),
        "fence": skus["fence"][rows],
        "notice_days": skus["notice_days"][rows],
        "lot_days": coalesce(skus["lot_days"][rows], 0),
        "safety_stock": np.where(phantom | has_ended, 0, safety_stock),
        "order_point": point,
        "order_level": level,
        "reorder_lot": np.where(skus["reorder_rule"][rows] == "qr", -(-np.maximum(level - point, 1) // pack) * pack, 0),
        "loses_sales": SafetySettings.of(inputs.network.master.settings).backorder_share == 0,
        "lot_size": coalesce(skus["lot_size"][rows], 0),
        "bin_max": coalesce(skus["bin_max"][rows], 0),
        "order_cost": skus["order_cost"][rows],
        "holding_cost": skus["unit_cost"][rows] * skus["holding_rate"][rows] / DAYS_A_YEAR / SCALE,
        "holding_rate": skus["holding_rate"][rows],
        "daily_output": coalesce(skus["yearly_output"][rows], 0) * SCALE / DAYS_A_YEAR,
        "follows_forecast": (skus["order_point"][rows] == MISSING) & (skus["order_level"][rows] == MISSING),
        "review_days": skus["review_days"][rows].clip(1),
    }


def _particulars(
    inputs: PlanInputs, rows: np.ndarray, stock: Columns, supply: Columns, opened: Records[OpenOrder], ties: Columns
) -> dict[str, Any]:
    """The fields of `Sku` that tell of its stock, its sources and its ties."""
    network, times, count = inputs.network, inputs.times, len(rows)
    skus, options, others = network.skus, network.options, network.other_starts

    def has(places: np.ndarray) -> np.ndarray:
        return np.bincount(places, minlength=count) > 0

    def summed(among: np.ndarray) -> np.ndarray:
        total = np.zeros(count, np.int64)
        np.add.at(total, stock["place"][among], stock["quantity"][among])
        return total

    life, sources = coalesce(skus["life"][rows], END_OF_TIME), 1 + others[rows + 1] - others[rows]
    can_expire = (life < END_OF_TIME) | has(stock["place"][stock["last"] < END_OF_TIME])
    can_expire |= has(supply["place"][opened["last"] < END_OF_TIME])
    is_sourced = network.has_sources[rows] | (options["per_day"][rows] > 0) | (options["open_calendar"][rows] != NONE)
    hurried = np.flatnonzero(opened["is_hurried"])
    hurried, awaited = hurried[np.argsort(opened["arrival"][hurried], kind="stable")], np.full((2, count), NEVER)
    awaited[:, supply["place"][hurried]] = opened["source"][hurried], opened["arrival"][hurried].clip(max=END_OF_TIME)
    leaders = network.netted_with[rows]
    firsts = np.flatnonzero(np.diff(leaders, prepend=-1))
    return {
        "on_hand": summed(stock["day"] == 0),
        "deficit": -summed(stock["quantity"] < 0),
        "group_end": np.repeat(np.append(firsts[1:], count)[: len(firsts)], np.diff(firsts, append=count)),
        "is_plain": ~(can_expire | is_sourced | has(ties["owner"]) | has(stock["place"][stock["day"] > 0])),
        "sources": sources,
        "first_other": others[rows],
        "is_limited": np.isin(rows, network.sources["sku"][network.sources["weekly_limit"] > 0]),
        "soonest": times.arrival(times.in_force[rows]),
        "awaited_source": awaited[0],
        "awaited_until": awaited[1],
        "life": life,
        "ends": np.where(np.isnat(skus["ends"][rows]), END_OF_TIME, times.days(skus["ends"][rows]).clip(0)),
        "can_expire": can_expire,
        "is_substitute": has(ties["owner"][ties["role"] == records.GIVES]),
    }


def _open_orders(inputs: PlanInputs, supply: Columns) -> Records[OpenOrder]:
    network, times = inputs.network, inputs.times
    due, source = times.days(supply["due"]).clip(0), open_sources(network, supply)
    # One that was ordered with no more than its lead time cannot be asked for any sooner.
    has_choice = np.diff(network.other_starts)[supply["row"]] > 0
    is_hurried = has_choice & (source >= 0) & ~np.isnat(supply["ordered"])
    if is_hurried.any():
        option, ordered = together(network.options[source[is_hurried]]), times.days(supply["ordered"][is_hurried])
        release = first_release(times.any_workdays, option, ordered)
        is_hurried[is_hurried] = due[is_hurried] <= arrival(
            times.any_workdays, option, release, supply["quantity"][is_hurried]
        )
    return OpenOrder.array(
        len(due),
        due=due,
        arrival=real_arrivals(times, supply),
        quantity=supply["quantity"],
        beyond=_required_beyond(inputs, supply),
        counted=np.where(due <= supply["soonest"], 0, (due - network.settings.reschedule_days).clip(0)),
        last=last_days(times, supply, inputs.facts.carried),
        source=np.where(source >= 0, network.options["number"][source], NEVER),
        is_hurried=is_hurried,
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
    due, source = times.days(supply["due"]).clip(0), open_sources(inputs.network, supply)
    in_force = times.in_force[supply["row"]]
    supply["soonest"] = times.arrival(in_force, 0, supply["quantity"])
    if (source >= 0).any():
        supply["soonest"] = np.maximum(
            supply["soonest"], times.arrival(np.where(source >= 0, source, in_force), 0, supply["quantity"])
        )
    # Past the horizon an order still counts if a new one could not come sooner: it would be ordered twice otherwise.
    counts = due <= np.maximum(times.horizon, supply["soonest"])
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
    forecast[~np.isnat(inputs.network.skus["ends"][supply["row"]])] = 0
    step = inputs.network.skus["step"][supply["row"]]
    return (sold + np.rint(forecast / step) * step).clip(max=MAX_MICROS).astype(np.int64)
