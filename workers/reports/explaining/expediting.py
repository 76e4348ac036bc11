"""The parts that stand in the way of bringing an order forward."""

import numpy as np

from domain.columns import Columns, line_places, row_count, take
from engine.supply.draws import passed_on
from engine.supply.open_orders import open_order_draws, start_dates
from persistence.database import Connection
from persistence.facts.company import load_supply_orders
from workers.loading.plan import load_plan


def parts_short_if_expedited(connection: Connection, wanted: Columns) -> list[list[str]]:
    """For each open order (sku_id, order, line) wanted by `date`: the parts missing on the day it would start.

    This is derived when asked for, because it depends on the plans of the parts, which come after the parent's.
    """
    short: list[list[str]] = [[] for _ in wanted["order"]]
    orders = load_supply_orders(connection, np.unique(wanted["sku_id"]))
    place = line_places(orders, wanted)
    waiting = (place >= 0) & (orders["kind"] == "production") & ~orders["started"]
    if not waiting.any():
        return short
    plan = load_plan(connection)
    times, network, today = plan.times, plan.network, plan.times.today
    orders, place = take(orders, waiting), place[waiting]
    sooner = orders | {"due": wanted["date"][place], "start": np.full(len(place), "NaT", "datetime64[D]")}
    draws = open_order_draws(network, sooner, today)
    draws["is_new"] = start_dates(network, orders, today)[draws["order"]] > draws["date"]
    while row_count(draws):
        parts, part = np.unique(draws["row"], return_inverse=True)
        projected = plan.records(parts).projected[part, times.days(draws["date"])]
        is_phantom = network.skus["phantom"][draws["row"]]
        lacking = np.where(draws["is_new"], draws["quantity"], 0) - projected
        for order, row in zip(*(draws[name][(lacking > 0) & ~is_phantom] for name in ("order", "row")), strict=True):
            short[place[order]].append(network.skus["item"][row])
        # What the plan has drawn of a phantom, it has passed on already.
        passed = np.where(draws["is_new"], lacking.clip(0), draws["quantity"])
        draws = passed_on(network, take({**draws, "quantity": passed}, is_phantom & (passed > 0)))
    return [sorted(set(items)) for items in short]
