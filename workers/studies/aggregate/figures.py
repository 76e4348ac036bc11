"""The cost, stock, lateness and load of a plan, by which two plans are compared."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from domain.calendar import DAYS_A_YEAR
from domain.columns import Columns, coalesce, take
from domain.quantity import DECIMALS, SCALE
from domain.tables import table_named
from engine.capacity.load import compare_load
from engine.mrp.planning import order_costs, order_kinds
from workers.loading.plan_inputs import load_counted_supply
from workers.reports.results import read_table
from workers.studies.costs import holding_costs
from workers.studies.outlook import Outlook

_ORDER_VALUES = {"purchase": "purchase_cost", "production": "production_value", "transfer": "transfer_value"}


@dataclass(frozen=True)
class PlanFigures:
    today: date
    horizon_days: int
    totals: dict[str, float]
    skus: Columns
    """item, location, quantity, cost, mean_stock, days_late, days_short"""
    resources: Columns
    """resource, load_hours, capacity_hours, overloaded_weeks"""
    notes: list[str]


def plan_figures(outlook: Outlook) -> PlanFigures:
    skus, orders, count = outlook.network.skus, outlook.planned_orders, len(outlook.network)
    unreleased = _unreleased_orders(outlook)
    cost = np.bincount(unreleased["row"], unreleased["cost"], count) / SCALE
    mean_stock, closing_stock, days_short = np.zeros(count), np.zeros(count), np.zeros(count)
    for batch, records in outlook.plan.records_in_batches(np.arange(count)):
        projected = records.projected
        held = projected.clip(0) / SCALE
        mean_stock[batch], closing_stock[batch] = held.mean(axis=1), held[:, -1]
        days_short[batch] = (projected < 0).sum(axis=1)
    unit_cost, days = coalesce(skus["unit_cost"], 0), outlook.times.horizon + 1

    weeks = outlook.workload.edges("week")
    load, capacity = outlook.workload.load(weeks) / SCALE, outlook.routings.hours_between(weeks) / SCALE
    compared = compare_load(load, capacity)
    # A pool's figures hold its members', but one member can be overloaded while the pool is not.
    over, is_top = (-compared.variance).clip(0), outlook.routings.pool < 0
    over = np.maximum(over, outlook.routings.pooled(over * ~is_top[:, None]))[is_top]
    promised = read_table(outlook.connection, table_named("expected_dates"))
    totals = {
        **{name: unreleased["cost"][unreleased["kind"] == kind].sum() / SCALE for kind, name in _ORDER_VALUES.items()},
        "holding_cost": mean_stock @ coalesce(holding_costs(outlook), 0) * days / DAYS_A_YEAR,
        "mean_stock_value": mean_stock @ unit_cost,
        "closing_stock_value": closing_stock @ unit_cost,
        "planned_orders": len(orders["row"]),
        "late_orders": (orders["days_late"] > 0).sum(),
        "days_late": orders["days_late"].sum(),
        "late_sales_lines": ((promised["days_late"] > 0) | np.isnat(promised["expected"])).sum(),
        "sales_days_late": promised["days_late"].clip(0).sum(),
        "skus_short": (days_short > 0).sum(),
        "days_short": days_short.sum(),
        "load_hours": load[is_top].sum(),
        "overload_hours": over.sum(),
        "overloaded_weeks": (over > 0).sum(),
    }
    return PlanFigures(
        outlook.today,
        outlook.times.horizon,
        {name: round(float(total), 2) for name, total in totals.items()},
        {
            "item": skus["item"],
            "location": skus["location"],
            "quantity": np.bincount(unreleased["row"], unreleased["quantity"], count) / SCALE,
            "cost": cost.round(2),
            "mean_stock": mean_stock.round(DECIMALS),
            "days_late": np.bincount(orders["row"], orders["days_late"], count),
            "days_short": days_short,
        },
        {
            "resource": outlook.routings.resources["resource"],
            "load_hours": load.sum(axis=1).round(2),
            "capacity_hours": (outlook.routings.hours_between(np.array([0, days]))[:, 0] / SCALE).round(2),
            "overloaded_weeks": compared.overloaded.sum(axis=1),
        },
        outlook.notes,
    )


def _unreleased_orders(outlook: Outlook) -> Columns:
    """Firm orders count beside the planned ones, or making an order firm would look like saving its cost."""
    network, planned = outlook.network, outlook.planned_orders
    firm = load_counted_supply(outlook.connection, network, outlook.today)
    firm = take(firm, firm["firm"] & ~firm["started"] & (network.rows_of(firm["sku_id"]) >= 0))
    rows = network.rows_of(firm["sku_id"])
    return {
        "row": np.append(planned["row"], rows),
        "kind": np.append(order_kinds(network, planned["option"]), firm["kind"]),
        "quantity": np.append(planned["quantity"], firm["quantity"]),
        "cost": coalesce(np.append(planned["cost"], order_costs(network, rows, firm["quantity"])), 0),
    }
