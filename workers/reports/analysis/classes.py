"""The classes table: ABC, XYZ and turnover of every SKU."""

import numpy as np

from domain.calendar import DAYS_A_MONTH
from domain.columns import Columns, as_floats, as_micros, coalesce, find, pick, take
from domain.settings.safety import SafetySettings
from engine.inventory.classes import abc_classes, usage_weights, xyz_classes
from engine.inventory.stock_measures import average_stock
from engine.numerics.portions import ratio
from persistence.database import Connection
from persistence.facts.stock_and_sales import load_stock
from persistence.planned.plans import load_policies
from workers.loading.naming import rows_matching
from workers.loading.network import load_network
from workers.loading.plan_inputs import load_demand, plan_date
from workers.planning.replenish import load_demand_reaching


def sku_classes(connection: Connection, item: str | None, location: str | None) -> Columns:

    network, today = load_network(connection), plan_date(connection)
    skus, settings = network.skus, SafetySettings.of(network.master.settings)
    reaching = load_demand_reaching(connection, network, today, *load_demand(connection, network, today))
    year, (monthly, spread) = reaching.history[:, -12:], np.zeros((2, len(network)))
    if year.shape[1]:
        monthly[reaching.rows], spread[reaching.rows] = year.mean(axis=1), year.std(axis=1)
    yearly, cov = 12 * monthly * ~skus["phantom"], ratio(spread, monthly, np.nan)

    def stored(table: Columns, name: str) -> np.ndarray:
        return coalesce(as_floats(pick(table[name], find(skus["id"], table["sku_id"]))), 0)

    policies = load_policies(connection, None, "sku_id", "order_quantity", "safety_stock")
    on_hand = stored(load_stock(connection, None), "quantity")
    order = np.maximum(stored(policies, "order_quantity") * (yearly > 0), monthly * skus["review_days"] / DAYS_A_MONTH)
    planned = average_stock(stored(policies, "safety_stock"), order)
    columns = {
        "item": skus["item"],
        "location": skus["location"],
        "abc": abc_classes(yearly * usage_weights(skus["unit_cost"]), (settings.class_a_share, settings.class_b_share)),
        "xyz": xyz_classes(cov, (settings.class_x_cov, settings.class_y_cov)),
        "family": network.master.items["family"][skus["item_row"]],
        "yearly_demand": as_micros(yearly),
        "cov": cov.round(3),
        "unit_cost": as_micros(skus["unit_cost"]),
        "on_hand": as_micros(on_hand),
        "turnover": ratio(yearly, on_hand, np.nan).round(2),
        "planned_stock": as_micros(planned.round(2)),
        "planned_turnover": ratio(yearly, planned, np.nan).round(2),
    }
    rows = rows_matching(network, item, location) if item else np.arange(len(network))
    rows = rows[~skus["phantom"][rows] & (location is None or skus["location"][rows] == location)]
    return take(columns, rows[np.lexsort((skus["location"][rows].astype(str), skus["item"][rows].astype(str)))])
