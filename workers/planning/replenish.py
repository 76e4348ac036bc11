"""The refresh of safety stocks, order points and order levels."""

from datetime import date

import numpy as np

from domain.columns import Columns
from domain.company import Forecasts, MonthlyDemand
from engine.inventory.policies import CompanyFigures, SkuDemand, demand_reaching, stock_policies
from engine.network import Network
from persistence.database import Connection
from persistence.facts.inputs import read_input
from persistence.planned.pooled import load_pooled
from workers.planning.history import load_history
from workers.running.runs import Run

FIGURES = "safety_stock"


def compute_policies(
    connection: Connection,
    network: Network,
    run: Run,
    forecasts: Forecasts,
    demand: MonthlyDemand,
    rows: np.ndarray | None = None,
) -> Columns:
    """Stock controls for all SKUs, or for `rows`, which must be whole connected groups. Writes nothing."""
    reaching = load_demand_reaching(connection, network, run.today, forecasts, demand, rows)
    rows = np.arange(len(network)) if rows is None else rows
    policies = stock_policies(network, rows, reaching, load_figures(connection), read_input(connection, "fill_targets"))
    run.counts["order_point_skus"] = int((network.skus["policy"][rows] == "order_point").sum())
    run.warnings.extend(policies.warnings)
    return policies.columns


def load_figures(connection: Connection) -> CompanyFigures:
    """Those of the last nightly run; before the first, the model is uncorrected."""
    stored = load_pooled(connection, FIGURES)
    return CompanyFigures.from_json(stored) if stored else CompanyFigures()


def load_demand_reaching(
    connection: Connection,
    network: Network,
    today: date,
    forecasts: Forecasts,
    demand: MonthlyDemand,
    rows: np.ndarray | None = None,
) -> SkuDemand:
    history = load_history(connection, network, today, rows)
    return demand_reaching(network, np.arange(len(network)) if rows is None else rows, history, forecasts, demand)
