"""Gathers from the database what the engine needs to plan all SKUs, or a few."""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np

from domain.calendar import DAYS_A_YEAR
from domain.columns import Columns, take
from domain.company import Asides, Controls, Forecasts, MonthlyDemand, OpenSupply
from domain.errors import PlenishError
from engine.forecasting import demand_in_force, forecast_months
from engine.forecasting.record import added_up
from engine.forecasting.typed_weeks import with_typed_weeks
from engine.mrp import PlanInputs
from engine.network import Network
from engine.network.successors import handed_on, with_predecessors
from engine.network.ties import OUTPUT, PASS
from engine.supply.open_orders import are_stale
from persistence.database import Connection
from persistence.facts.company import load_facts, load_forecast_overrides, load_supply_orders, load_week_forecasts
from persistence.facts.deliveries import load_received
from persistence.facts.snoozes import load_snoozes
from persistence.facts.stock_and_sales import load_sales_after
from persistence.planned.forecasts import load_forecasts
from persistence.planned.plans import load_policies
from persistence.work.changes import plan_state

GIVEN = ("sku_id", "option", "quantity", "release")
"""What netting needs to know of a parent's planned orders."""


def plan_date(connection: Connection) -> date:
    """The day for which the stored plan was made."""
    if not (today := plan_state(connection).today):
        raise PlenishError("There is no plan yet. Run `plenish plan FOLDER`, or try `plenish demo`.")
    return today


def load_demand(
    connection: Connection, network: Network, today: date, sku_ids: np.ndarray | None = None
) -> tuple[Forecasts, MonthlyDemand]:
    """The stored statistical forecasts, and the forecast in force once the planner's figures are put in."""
    forecasts = load_forecasts(connection, forecast_months(today, network.settings), sku_ids)
    demand = demand_in_force(forecasts.monthly, _load_overrides(connection, network, today, sku_ids))
    return with_typed_weeks(network, forecasts, demand, load_week_forecasts(connection, sku_ids))


def _load_overrides(connection: Connection, network: Network, today: date, sku_ids: np.ndarray | None) -> Columns:
    """What was typed for an item that has been replaced counts for its successor, which shares its forecast."""
    if not (network.ties["kind"] == PASS).any():
        return load_forecast_overrides(connection, sku_ids)
    rows = np.arange(len(network)) if sku_ids is None else np.setdiff1d(network.rows_of(sku_ids), [-1])
    typed = load_forecast_overrides(connection, network.skus["id"][with_predecessors(network, rows, today)])
    typed = handed_on(
        network, {"sku_id": typed["sku_id"], "date": typed["month"], "quantity": typed["quantity"]}, today
    )
    typed = added_up(take(typed, np.isin(typed["sku_id"], network.skus["id"][rows])))
    return {"month": typed.pop("date"), **typed}


def load_plan_inputs(
    connection: Connection, network: Network, today: date, rows: np.ndarray | None = None
) -> PlanInputs:
    """The inputs of all SKUs, or of the SKUs `rows`, with their stored forecasts and policies."""
    sku_ids = supplied_ids = None
    if rows is not None:
        rows = network.with_partners(rows)
        sku_ids, supplied_ids = network.skus["id"][rows], network.skus["id"][may_draw_on(network, rows)]
    forecasts, demand = load_demand(connection, network, today, sku_ids)
    policies = load_policies(connection, sku_ids)
    return plan_inputs_with(connection, network, today, (forecasts, demand), policies, sku_ids, supplied_ids)


def plan_inputs_with(
    connection: Connection,
    network: Network,
    today: date,
    demand: tuple[Forecasts, MonthlyDemand],
    policies: Columns,
    sku_ids: np.ndarray | None,
    supplied_ids: np.ndarray | None,
) -> PlanInputs:
    """Loads the facts to go with what `load_demand` gave. The ids are as for `load_facts`."""
    statistical, in_force = demand
    sharing = network.skus["id"][network.sources["sku"][network.sources["share"] > 0]]
    sharing = sharing if sku_ids is None else np.intersect1d(sharing, sku_ids)
    delivered = load_received(connection, sharing, today - timedelta(DAYS_A_YEAR)) if len(sharing) else {}
    facts = load_facts(connection, in_force.starts[0].item(), sku_ids, supplied_ids, delivered)
    stale, last_day = are_stale(network, facts.supply_orders, today), today + timedelta(network.settings.horizon_days)
    far = facts.sales_orders["sku_id"][facts.sales_orders["due"] > np.datetime64(last_day)]
    asides = Asides(
        take(facts.supply_orders, stale),
        load_sales_after(connection, last_day, np.unique(far)),
        load_snoozes(connection, today, sku_ids),
    )
    facts = replace(facts, supply_orders=take(facts.supply_orders, ~stale))
    return PlanInputs(network, today, facts, in_force, Controls.of(policies, besides=policies), asides, statistical)


def load_counted_supply(
    connection: Connection, network: Network, today: date, sku_ids: np.ndarray | None = None
) -> OpenSupply:
    """The open and firm supply lines, without those that are stale."""
    orders = load_supply_orders(connection, sku_ids)
    return take(orders, ~are_stale(network, orders, today))


def may_draw_on(network: Network, rows: np.ndarray) -> np.ndarray:
    """An open order need not be of its SKU's usual kind, so every SKU of the same item or of a parent item counts."""
    items, lines = network.skus["item_row"], network.bills.lines
    wanted = np.zeros(len(network.bills.has_bill), bool)
    wanted[items[rows]] = True
    wanted[lines["parent"][wanted[lines["component"]]]] = True
    wanted[items[network.ties["partner"][(network.ties["kind"] == OUTPUT) & np.isin(network.ties["sku"], rows)]]] = True
    return np.flatnonzero(wanted[items])
