"""The stages of the nightly cycle. Each computes from a snapshot, and returns the function that stores its result."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from domain.columns import row_count
from engine.mrp import plan_network
from engine.network import Network
from engine.network.groups import group_leaders, item_leaders
from persistence.database import Connection, take_turn
from persistence.planned.forecasts import store_forecasts
from persistence.planned.plans import store_policies
from workers.loading.plan_inputs import load_demand, plan_inputs_with
from workers.planning.company_figures import calibrate_company, measure_company
from workers.planning.finite import plan_finite, store_schedule
from workers.planning.forecast import compute_forecasts, learn_from_company
from workers.planning.publishing import prepare_publication
from workers.planning.replenish import compute_policies
from workers.running.runs import Run

Store = Callable[[Connection], object]


@dataclass(frozen=True)
class Scope:
    """The part of the company to work on; None means all of it."""

    network: Network
    rows: np.ndarray | None = None
    sku_ids: np.ndarray | None = None
    """The ids of `rows`, and of removed SKUs whose results must go."""
    rewrite: bool = False


@dataclass(frozen=True)
class Stage:
    work: Callable[[Connection, Scope, Run], Store]
    leaders: Callable[[Network], np.ndarray] | None = None
    """SKUs with one leader stay in one shard. None: it is never divided."""
    beside: str | None = None
    """A later stage that need not wait for this one."""
    step: str = "policies"
    """The step under which storing its result is timed."""


def refresh_forecasts(connection: Connection, scope: Scope, run: Run) -> Callable[[Connection], np.ndarray]:
    with run.step("forecast"):
        forecasts = compute_forecasts(connection, scope.network, run, scope.rows)
    return lambda writer: store_forecasts(writer, forecasts, run.today, scope.sku_ids)


def refresh_policies(connection: Connection, scope: Scope, run: Run) -> Callable[[Connection], np.ndarray]:
    with run.step("policies"):
        forecasts, demand = load_demand(connection, scope.network, run.today, scope.sku_ids)
        policies = compute_policies(connection, scope.network, run, forecasts, demand, scope.rows)
    return lambda writer: store_policies(writer, policies, scope.sku_ids)


def _plan(connection: Connection, scope: Scope, run: Run, *, is_finite: bool = False) -> Store:
    """Policies and plan are stored together, so that a reader sees a group wholly before or wholly after."""
    network = scope.network
    with run.step("policies"):
        forecasts, demand = load_demand(connection, network, run.today, scope.sku_ids)
        policies = compute_policies(connection, network, run, forecasts, demand, scope.rows)
    with run.step("load"):
        ids = scope.sku_ids
        inputs = plan_inputs_with(connection, network, run.today, (forecasts, demand), policies, ids, ids)
    with run.step("plan"):
        finite = plan_finite(connection, inputs) if is_finite else None
        plan = finite.plan if finite else plan_network(inputs, scope.rows)
    with run.step("store"):
        publication = prepare_publication(connection, plan, scope.sku_ids, rewrite=scope.rewrite)
    untimed = network.skus["id"][~network.skus["lead_time_known"]]
    run.counts |= {
        "skus_without_lead_time": int(np.isin(untimed, plan.orders["sku_id"]).sum()),
        "skus": row_count(plan.skus),
        "planned_orders": row_count(plan.orders),
        "exceptions": row_count(plan.exceptions),
        "skus_changed": len(publication.changes.headers),
    }

    def store(writer: Connection) -> None:
        store_policies(writer, policies, scope.sku_ids)
        publication.store(writer)
        take_turn(writer)
        publication.announce(writer)
        store_schedule(writer, finite)

    return store


def _on_company(work: Callable[[Connection, Network, Run], Store]) -> Callable[[Connection, Scope, Run], Store]:
    return lambda connection, scope, run: work(connection, scope.network, run)


STAGES = {
    "lessons": Stage(_on_company(learn_from_company), step="forecast"),
    "calibration": Stage(_on_company(calibrate_company), beside="forecast"),
    "forecast": Stage(refresh_forecasts, item_leaders, step="forecast"),
    "before_policies": Stage(_on_company(measure_company)),
    "plan": Stage(_plan, group_leaders, step="store"),
    "finite_plan": Stage(partial(_plan, is_finite=True), step="store"),
}
PLANNING_STAGES = ("plan", "finite_plan")
