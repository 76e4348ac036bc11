"""How often each SKU that shares a resource should be made, and with what safety stock."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from domain.changes import RowChange
from domain.columns import Columns, coalesce, find, pick
from domain.errors import PlenishError
from domain.quantity import DECIMALS, SCALE
from domain.wording import some_of
from engine.aggregate_planning.usage import roll_up
from engine.cyclic_planning import cycle_candidates
from engine.cyclic_planning.selection import CyclicItem, SelectedCycles, cycle_options, select_cycles
from engine.numerics.rounding import nearest, up
from engine.solvers.linear_program import Infeasible
from workers.loading.plan_inputs import load_demand
from workers.studies.costs import holding_costs, setup_costs
from workers.studies.next_step import NextStep
from workers.studies.outlook import Outlook

CyclePeriod = Literal["day", "week"]

_DAYS_A_YEAR = 365.25


@dataclass(frozen=True)
class Cycles:
    status: str
    gap: float
    cost_per_period: float
    load: float
    skus: Columns


@dataclass(frozen=True)
class _Demand:
    total: np.ndarray
    monthly_sd: np.ndarray
    safety_stock: np.ndarray


def plan_cycles(
    outlook: Outlook, resource: str, by: CyclePeriod, months: int, overtime_cost: float | None, time_limit: float
) -> Cycles:
    """A period is a working day or a week. `overtime_cost` is the premium for an hour beyond capacity."""
    if by not in ("day", "week"):
        raise PlenishError(f"by must be day or week, not '{by}'.")
    if overtime_cost is not None and not 0 <= overtime_cost < math.inf:
        raise PlenishError("overtime_cost must be at least 0.")
    network, skus, routings = outlook.network, outlook.network.skus, outlook.routings
    number, edges = outlook.resource_named(resource), outlook.month_edges(months)
    days_a_week = sum(network.calendars[routings.calendar[number]].weekdays)
    workdays = days_a_week if by == "week" else 1
    calendar_days = workdays * 7 / days_a_week
    periods = outlook.workdays(routings.calendar[number], edges).sum() / workdays
    if not (all_hours := routings.hours_between(edges)[number].sum() / SCALE):
        raise PlenishError(f"{resource} has no working hours in these months.")
    hours = all_hours / periods

    here = routings.loads(number, routings.steps["resource"])
    rows = np.unique(routings.steps["row"][here])
    rows = rows[(outlook.times.is_made & ~outlook.times.is_phantom)[rows]]
    rows = rows[np.argsort(skus["item"][rows].astype(str))]
    demand = _demand(outlook, rows, edges)
    active = demand.total > 0
    outlook.note("These have no demand, and get no cycle", skus["item"][rows[~active]])
    if not len(rows := rows[active]):
        raise PlenishError(f"Nothing that is forecast or ordered is made on {resource}.")
    mean = demand.total[active] / periods
    sd = demand.monthly_sd[active] * math.sqrt(calendar_days * 12 / _DAYS_A_YEAR)
    setup_time, run_time = (
        np.bincount(routings.steps["row"][here], routings.steps[name][here], len(network))[rows] / hours
        for name in ("setup_hours", "run_hours")
    )
    if overtime_cost is None and mean @ run_time >= 1:
        raise PlenishError(
            f"Run time alone takes {mean @ run_time:.0%} of {resource}, so no cycles fit. Allow overtime, or add hours."
        )
    holding = holding_costs(outlook)[rows] * calendar_days / _DAYS_A_YEAR
    if not (holding > 0).all():
        raise PlenishError(
            f"A cycle needs a unit_cost, which these lack: {some_of(skus['item'][rows[~(holding > 0)]])}."
        )
    setups = setup_costs(outlook)[rows]
    outlook.note("Without an order_cost or cost_per_hour, a setup is free", skus["item"][rows[np.isnan(setups)]])
    items = [
        # Not validated: with overtime, one item alone may need more than the resource's regular hours.
        CyclicItem.model_construct(
            setup_cost=setup_cost,
            holding_cost=holding[place],
            mean_demand=mean[place],
            demand_sd=sd[place],
            setup_time=setup_time[place],
            production_rate=1 / run_time[place] if run_time[place] else None,
        )
        for place, setup_cost in enumerate(coalesce(setups, 0))
    ]
    premium = None if overtime_cost is None else overtime_cost * hours
    plan = _select(items, int(_DAYS_A_YEAR / calendar_days), premium, time_limit)
    if isinstance(plan, Infeasible):
        raise PlenishError(f"Even with one run a year, the setups do not fit {resource}. Allow overtime, or add hours.")

    safety_stock = np.array(list(map(up, plan.safety_stocks, skus["step"][rows] / SCALE))).round(DECIMALS)
    lowered = safety_stock < demand.safety_stock[active]
    outlook.note(
        "Cycles assume a run can be made at once, and so lower the safety stock of", skus["item"][rows[lowered]]
    )
    figures = {"mean_demand": mean, "demand_sd": sd, "expected_cycle": plan.expected_cycles}
    figures |= {"cost": plan.costs, "load": plan.loads}
    columns = {
        "item": skus["item"][rows],
        "location": skus["location"][rows],
        "planned_cycle": np.array(plan.planned_cycles, np.int64),
        "lot_days": np.array([nearest(cycle * calendar_days) for cycle in plan.planned_cycles], np.int64),
        "safety_stock": safety_stock,
        "current_safety_stock": demand.safety_stock[active],
        **{name: np.round(np.asarray(values), DECIMALS) for name, values in figures.items()},
    }
    return Cycles(plan.status, plan.gap, round(plan.total_cost, DECIMALS), round(plan.load, DECIMALS), columns)


def keep_cycles(resource: str, cycles: Cycles) -> NextStep:
    fields = {name: cycles.skus[name].tolist() for name in ("item", "location", "lot_days", "safety_stock")}
    rows = (dict(zip(fields, row, strict=True)) for row in zip(*fields.values(), strict=True))
    return NextStep(f"The cycles on {resource}", [RowChange("skus", row | {"lot_rule": "period"}) for row in rows])


def _demand(outlook: Outlook, rows: np.ndarray, edges: np.ndarray) -> _Demand:
    """What the sales of the SKUs, and of all that draws on them, come to. Forecast errors are taken as independent."""
    network = outlook.network
    usage = roll_up(network, outlook.today, rows, np.arange(len(rows)), 1, len(rows))
    sold = np.flatnonzero(usage.any(axis=1))
    needs, ids = outlook.needs(sold, edges), network.skus["id"][sold]
    forecasts, _ = load_demand(outlook.connection, network, outlook.today, ids)
    sigma = coalesce(pick(forecasts.sigma, find(ids, forecasts.monthly.sku_id)), 0)
    total = (needs.sales + needs.forecast).sum(axis=1) @ usage[sold]
    return _Demand(total, np.sqrt(sigma**2 @ usage[sold] ** 2), needs.safety_stock[find(rows, sold)])


def _select(
    items: list[CyclicItem], year: int, premium: float | None, time_limit: float
) -> SelectedCycles | Infeasible:
    """Widens the candidates, up to a year, while nothing fits or an item takes its longest."""
    usual = [
        cycle_candidates(
            setup_cost=item.setup_cost,
            holding_cost=item.holding_cost,
            mean_demand=item.mean_demand,
            kind="power_of_two",
        )
        for item in items
    ]
    shortest = np.clip([cycles.deterministic_cycle for cycles in usual], 1, year).astype(int)
    longest = np.minimum([cycles.candidates[-1] for cycles in usual], year).astype(int)
    while True:
        options = [
            cycle_options(item, range(first, last + 1))
            for item, first, last in zip(items, shortest, longest, strict=True)
        ]
        plan = select_cycles(options, premium, time_limit)
        widen = (longest < year) & (isinstance(plan, Infeasible) or longest == plan.planned_cycles)
        if not widen.any():
            return plan
        longest = np.where(widen, np.minimum(2 * longest, year), longest)
