"""Where each SKU stands today: its demand, its stock, and how much of that stock may leave."""

import numpy as np

from domain.columns import Columns, coalesce, find, pick, running_totals, stack, take
from engine.distribution.cover import Cover
from engine.mrp import PlanInputs
from engine.mrp.planning import with_phantom_parents
from engine.network import Network
from engine.supply.draws import passed_on
from engine.supply.open_orders import open_order_draws
from engine.supply.stock import counted_stock

_WHOLE_MONTHS_AHEAD = slice(1, 4)


def stock_positions(inputs: PlanInputs, rows: np.ndarray, planned: Columns) -> Columns:
    """The distinct SKUs `rows`, in that order and in micros. `planned` is as for `planned_draws`.

    row, item_row, location_row, step: as in the network.
    pack: its multiple, as a whole number of steps.
    forecast: the mean of the next three whole months, as a float.
    safety_stock, on_hand: only what can be used today. Stock that is blocked until a day is on order.
    on_order: open and firm supply, less backorders and the transfers that have yet to leave.
    unshipped: on hand, less what released transfers will take.
    free: that, less the sales and production orders that are due by today.
    spare: that, less what later orders, and production planned within its lead time, need before supply arrives.
    """
    network, facts, today = inputs.network, inputs.facts, np.datetime64(inputs.today)
    skus, supply, sales = network.skus, facts.supply_orders, facts.sales_orders
    ids, step = skus["id"][rows], skus["step"][rows]
    place_of = np.full(len(network) + 1, -1)
    place_of[rows] = np.arange(len(rows))

    def flows(of_rows: np.ndarray, dates: np.ndarray, quantity: np.ndarray) -> Columns:
        return {"place": place_of[of_rows], "date": dates, "quantity": quantity}

    def summed(flow: Columns, counts: np.ndarray | bool = True) -> np.ndarray:
        total = np.zeros(len(rows) + 1, np.int64)
        np.add.at(total, flow["place"], flow["quantity"] * counts)
        return total[:-1]

    draws = open_order_draws(network, supply, inputs.today)
    moving, firm = supply["kind"][draws["order"]] == "transfer", supply["firm"][draws["order"]]
    drawn = flows(draws["row"], draws["date"], draws["quantity"])
    sold = flows(network.rows_of(sales["sku_id"]), np.maximum(sales["due"], today), sales["quantity"])
    coming = flows(network.rows_of(supply["sku_id"]), np.maximum(supply["due"], today + 1), supply["quantity"])
    stock = counted_stock(inputs.times, facts.stock, facts.lots)
    stock = take(stock, stock["day"] <= stock["last"])
    held, is_free = flows(stock["row"], today + stock["day"], stock["quantity"]), stock["day"] == 0
    coming = stack([coming, take(held, ~is_free)])
    backorders = summed(sold, sold["date"] == today)

    on_hand = summed(held, is_free)
    unshipped = on_hand - summed(drawn, moving & ~firm)
    built = planned_draws(network, rows, planned, today)
    needs = [sold, take(drawn, ~moving | firm), flows(built["row"], built["date"], built["quantity"])]
    booked = stack([{**coming, "quantity": -coming["quantity"]}, *needs])
    monthly = inputs.demand.micros[:, _WHOLE_MONTHS_AHEAD].mean(axis=1)
    is_shut = network.master.locations["blocked"][skus["location_row"][rows]]
    computed_safety = pick(inputs.policies["safety_stock"], find(ids, inputs.policies["sku_id"]))
    return {
        "row": rows,
        "item_row": skus["item_row"][rows],
        "location_row": skus["location_row"][rows],
        "step": step,
        "pack": np.maximum(skus["multiple"][rows] // np.gcd(skus["multiple"][rows], step), 1),
        "forecast": coalesce(pick(monthly, find(ids, inputs.demand.sku_id)), 0) * ~is_shut,
        "safety_stock": coalesce(skus["safety_stock"][rows], computed_safety, 0),
        "on_hand": on_hand,
        "on_order": summed(coming) - backorders - summed(drawn, moving),
        "unshipped": unshipped,
        "free": (unshipped - backorders - summed(drawn, ~moving & ~firm & (drawn["date"] == today))).clip(0),
        "spare": (unshipped - _peaks(take(booked, booked["place"] >= 0), len(rows))).clip(0),
    }


def planned_draws(network: Network, rows: np.ndarray, planned: Columns, today: np.datetime64) -> Columns:
    """What planned production (sku_id, option, quantity, release) takes of the SKUs before more could arrive."""
    orders = {"row": network.rows_of(planned["sku_id"]), "date": planned["release"], "quantity": planned["quantity"]}
    orders["option"] = network.numbered_options(orders["row"], planned["option"])
    found, passing = [take(orders, slice(0))], with_phantom_parents(network, rows)
    while len(orders["row"]):
        draws = passed_on(network, orders)
        draws = take(draws, np.isin(draws["row"], passing))
        found.append(take(draws, draws["date"] <= today + network.skus["lead_time_days"][draws["row"]]))
        orders = take(draws, network.skus["phantom"][draws["row"]])
    return stack(found)


def net_stock(positions: Columns) -> np.ndarray:
    return positions["on_hand"] + positions["on_order"] - positions["safety_stock"]


def cover_of(positions: Columns) -> Cover:
    """The positions counted in steps, so that an item with decimals is divided like one in pieces."""
    step = positions["step"]
    figures = (positions["forecast"] / step, net_stock(positions) / step, positions["spare"] // step)
    return Cover(*(values.tolist() for values in figures))


def _peaks(flows: Columns, count: int) -> np.ndarray:
    """The highest that each place's running total of flows ever stands."""
    flows = take(flows, np.lexsort((flows["date"], flows["place"])))
    peaks = np.zeros(count, np.int64)
    np.maximum.at(peaks, flows["place"], running_totals(flows["place"], flows["quantity"]))
    return peaks
