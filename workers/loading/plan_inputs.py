"""Gathers from the database what the engine needs to plan all SKUs, or a few."""

from collections.abc import Iterator, Sequence
from datetime import date

import numpy as np

from domain.columns import Columns, members, take
from domain.company import Facts, Forecasts, MonthlyDemand
from domain.errors import PlenishError
from engine.forecasting import demand_in_force, forecast_months
from engine.mrp import PlanInputs, TimePhased, time_phased
from engine.mrp.planning import with_phantom_parents
from engine.network import Network
from persistence.database import Connection
from persistence.facts.company import load_facts, load_forecast_overrides
from persistence.planned.forecasts import load_forecasts
from persistence.planned.plans import load_planned_orders, load_policies
from persistence.work.changes import plan_state

GIVEN = ("sku_id", "quantity", "release")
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
    return forecasts, demand_in_force(forecasts.monthly, load_forecast_overrides(connection, sku_ids))


def load_plan_inputs(
    connection: Connection, network: Network, today: date, rows: np.ndarray | None = None
) -> PlanInputs:
    """The inputs of all SKUs, or of the SKUs `rows`, with their stored forecasts and policies."""
    sku_ids = supplied_ids = None
    if rows is not None:
        sku_ids, supplied_ids = network.skus["id"][rows], network.skus["id"][may_draw_on(network, rows)]
    forecasts, demand = load_demand(connection, network, today, sku_ids)
    facts = load_facts(connection, demand.starts[0].item(), sku_ids, supplied_ids)
    return plan_inputs_of(network, today, facts, forecasts, demand, load_policies(connection, sku_ids))


def plan_inputs_of(
    network: Network, today: date, facts: Facts, forecasts: Forecasts, demand: MonthlyDemand, policies: Columns
) -> PlanInputs:
    return PlanInputs(network, today, facts, demand, policies, forecasts)


def load_neighbourhood(
    connection: Connection, network: Network, today: date, rows: np.ndarray
) -> tuple[PlanInputs, Columns]:
    """The inputs of some SKUs and the phantoms above them, and the stored orders of their other parents."""
    rows = with_phantom_parents(network, rows)
    given = load_planned_orders(connection, _other_parents(network, rows), *GIVEN)
    return load_plan_inputs(connection, network, today, rows), given


def load_time_phased(connection: Connection, network: Network, today: date, rows: np.ndarray) -> TimePhased:
    """The day-by-day records of the distinct SKUs `rows`, derived from their parents' stored orders."""
    inputs, given = load_neighbourhood(connection, network, today, rows)
    return time_phased(inputs, rows, given)


def load_time_phased_batches(
    connection: Connection, network: Network, today: date, batches: Sequence[np.ndarray]
) -> Iterator[TimePhased]:
    """`load_time_phased` for each batch of rows. Batches share most of their parents, whose orders are read once."""
    if not batches:
        return
    planned = [with_phantom_parents(network, rows) for rows in batches]
    parents = [_other_parents(network, rows) for rows in planned]
    orders = load_planned_orders(connection, np.unique(np.concatenate(parents)), *GIVEN)
    starts = np.searchsorted(orders["sku_id"], np.arange(network.skus["id"].max(initial=0) + 2))
    for rows, with_phantoms, sku_ids in zip(batches, planned, parents, strict=True):
        given = take(orders, members(starts, np.sort(sku_ids))[1])
        yield time_phased(load_plan_inputs(connection, network, today, with_phantoms), rows, given)


def may_draw_on(network: Network, rows: np.ndarray) -> np.ndarray:
    """An open order need not be of its SKU's usual kind, so every SKU of the same item or of a parent item counts."""
    items, lines = network.skus["item_row"], network.bills.lines
    wanted = np.zeros(len(network.bills.has_bill), bool)
    wanted[items[rows]] = True
    wanted[lines["parent"][wanted[lines["component"]]]] = True
    return np.flatnonzero(wanted[items])


def _other_parents(network: Network, rows: np.ndarray) -> np.ndarray:
    """The ids of those that are not among `rows` themselves."""
    return network.skus["id"][np.setdiff1d(network.parents_of(rows), rows)]
