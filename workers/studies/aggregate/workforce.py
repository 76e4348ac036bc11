"""How to staff each resource for the load of the plan. The aggregate unit is an hour of the resource's work."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from domain.changes import RowChange
from domain.columns import MISSING, Columns, as_floats, stack, take, texts
from domain.errors import PlenishError
from domain.quantity import DECIMALS, SCALE
from domain.wording import some_of
from engine.aggregate_planning import (
    aggregate_plan_lp,
    constant_workforce_plan,
    stepped_workforce_plan,
    zero_inventory_plan,
)
from engine.buckets import bucket_sums
from engine.solvers.linear_program import Infeasible
from persistence.facts.inputs import read_input
from workers.studies.costs import holding_costs
from workers.studies.master_schedule import MASTER_SERIES, Output, by_equal_cover, schedule_starts
from workers.studies.next_step import NextStep
from workers.studies.outlook import Outlook, repeated

_RULES: dict[str, Any] = {
    "level": constant_workforce_plan,
    "stepped": stepped_workforce_plan,
    "chase": zero_inventory_plan,
}
_COSTS = ("wage_per_day", "hiring_cost", "firing_cost", "overtime_cost", "subcontract_cost", "backorder_cost")
_HOURS = ("output", "overtime", "idle", "subcontracted", "built_ahead", "backlog")


@dataclass(frozen=True)
class Staffing:
    strategies: Columns
    months: Columns


@dataclass(frozen=True)
class _Strategy:
    status: str
    gap: float
    cost: float
    workers: list[float]
    hours: dict[str, list[float]]


def plan_workforce(outlook: Outlook, months: int, resource: str | None, time_limit: float) -> Staffing:
    crews, edges = read_input(outlook.connection, "crews"), outlook.month_edges(months)
    if resource is not None:
        outlook.resource_named(resource)
        crews = take(crews, crews["resource"] == resource)
    if not len(crews["resource"]):
        lacking = f"{resource} has no crew" if resource else "No resource has a crew"
        raise PlenishError(f"{lacking}. Import a crews table.")
    crews |= {name: as_floats(crews[name]) for name in _COSTS}
    loads, holding = outlook.workload.load(edges) / SCALE, _holding_per_hour(outlook)
    strategies, schedules = [], []
    for place, name in enumerate(crews["resource"]):
        crew = {field: values[place].item() for field, values in crews.items() if field != "resource"}
        crew = {field: None if np.isnan(value) else value for field, value in crew.items()}
        number = outlook.resource_named(name)
        workdays = outlook.workdays(outlook.routings.calendar[number], edges)
        if not (worked := workdays > 0).any():
            raise PlenishError(f"{name} has no working day in these months. Ask for more months.")
        load = loads[number][worked]  # work falls on working days only, so the other months have none
        if load.any() and not holding[number]:
            outlook.notes.append(f"What {name} makes has no unit_cost, so building ahead is taken to be free.")
        starts = outlook.months[:months][worked]
        for strategy, plan in _strategies(crew, load, workdays[worked], holding[number], time_limit).items():
            strategies.append({"resource": texts([name]), "strategy": texts([strategy]), **_totals(plan, crew)})
            if plan.workers:
                named = {"resource": repeated(name, len(load)), "strategy": repeated(strategy, len(load))}
                hours = {part: np.round(plan.hours.get(part, 0 * load), DECIMALS) + 0.0 for part in _HOURS}
                workers = np.array(plan.workers, np.int64)
                schedules.append({**named, "month": starts, "load": load, "workers": workers, **hours})
    return Staffing(stack(strategies), stack(schedules))


def staff_resources(outlook: Outlook, staffing: Staffing, strategy: str) -> NextStep:
    """Each month's hours of the crews. What they are to build ahead becomes firm orders, or the plan would not."""
    if strategy not in ("optimal", *_RULES):
        raise PlenishError(f"strategy must be one of optimal, {', '.join(_RULES)}.")
    chosen = take(staffing.strategies, staffing.strategies["strategy"] == strategy)
    if len(unfit := chosen["resource"][np.isin(chosen["status"], ("infeasible", "over_max_change"))]):
        raise PlenishError(f"The {strategy} strategy is not possible for {some_of(unfit)}. Choose another.")
    times, crews, reason = outlook.times, read_input(outlook.connection, "crews"), f"The {strategy} workforce plan"
    changes, scheduled = [], np.zeros(0, np.int64)
    for name in chosen["resource"][np.argsort(-chosen["cost"], kind="stable")]:
        plan = take(staffing.months, (staffing.months["resource"] == name) & (staffing.months["strategy"] == strategy))
        number, month = outlook.resource_named(name), np.searchsorted(outlook.months, plan["month"])
        edges = outlook.month_edges(month[-1] + 1)[np.append(month, month[-1] + 1)]
        daily = plan["workers"] * crews["hours_per_worker"][crews["resource"] == name]
        daily = (
            np.ceil(
                (daily + plan["overtime"] / outlook.workdays(outlook.routings.calendar[number], edges)).round(4) * 100
            )
            / 100
        )
        changes += [
            RowChange(
                "resource_hours",
                {"resource": name, "start": times.date(first), "end": times.date(end - 1), "hours_per_day": hours},
            )
            for first, end, hours in zip(edges, edges[1:], daily.tolist(), strict=False)
        ]
        if plan["subcontracted"].any():
            outlook.notes.append(
                f"{plan['subcontracted'].sum():,.0f} hours of {name} are to be done outside. Place that work by hand."
            )
        if plan["built_ahead"].any():
            output = _built_ahead(outlook, number, edges, plan["built_ahead"], scheduled)
            changes, scheduled = (
                changes + schedule_starts(outlook, output, reason).changes,
                np.append(scheduled, output.rows),
            )
    return NextStep(reason, changes, MASTER_SERIES)


def _built_ahead(outlook: Outlook, resource: int, edges: np.ndarray, ahead: np.ndarray, taken: np.ndarray) -> Output:
    """The planned orders on a resource, with so many hours of them done before the end of each month."""
    orders, work = outlook.workload.planned, outlook.routings.of_planned(outlook.workload.planned)
    hours = np.bincount(work["order"], work["hours"] * (work["resource"] == resource), len(orders["row"]))
    orders = take(
        orders | {"hours": hours}, (hours > 0) & (orders["release"] < edges[-1]) & ~np.isin(orders["row"], taken)
    )
    rows, sku = np.unique(orders["row"], return_inverse=True)
    planned = bucket_sums(len(rows), edges, sku, orders["release"], orders["quantity"]) / SCALE
    per_unit = np.bincount(sku, orders["hours"], len(rows)) / SCALE / planned.sum(axis=1)
    so_far = np.cumsum(per_unit @ planned)
    totals = np.diff(np.maximum.accumulate(np.minimum(so_far + ahead, so_far[-1])), prepend=0)
    return Output(rows, edges, by_equal_cover(totals, per_unit, 0 * per_unit, planned))


def _holding_per_hour(outlook: Outlook) -> np.ndarray:
    """By resource: the cost of keeping for a month what it makes in an hour, at the mix of the plan."""
    orders, count = outlook.workload.planned, len(outlook.routings)
    work = outlook.routings.of_planned(orders)
    monthly = orders["quantity"] * np.nan_to_num(holding_costs(outlook) / 12)[orders["row"]]
    order, resource = np.divmod(np.unique(work["order"] * count + work["resource"]), count)
    hours = np.bincount(work["resource"], work["hours"], count) / SCALE
    return np.bincount(resource, monthly[order], count) / SCALE / np.where(hours > 0, hours, np.inf)


def _strategies(
    crew: dict[str, Any], load: np.ndarray, workdays: np.ndarray, holding: float, time_limit: float
) -> dict[str, _Strategy]:
    shop = {
        "demand": load.tolist(),
        "workdays": workdays.tolist(),
        "units_per_worker_day": crew["hours_per_worker"],
        "initial_workers": crew["workers"],
        "holding_cost": holding,
        **{name: crew[name] for name in ("wage_per_day", "hiring_cost", "firing_cost")},
    }
    best = aggregate_plan_lp(
        **shop,
        idle_unit_cost=0,
        overtime_unit_cost=crew["overtime_cost"],
        max_overtime_fraction=crew["max_overtime"],
        subcontract_unit_cost=crew["subcontract_cost"],
        backorder_cost=crew["backorder_cost"],
        max_change_fraction=crew["max_change"],
        integer_workers=True,
        time_limit=time_limit,
    )
    if isinstance(best, Infeasible):
        plans = {"optimal": _Strategy(best.status, np.nan, np.nan, [], {})}
    else:
        hours = (best.production, best.overtime, best.idle, best.subcontracted, best.inventory, best.backlog)
        by_part = dict(zip(_HOURS, hours, strict=True))
        plans = {"optimal": _Strategy(best.status, best.gap, best.total_cost, best.workers, by_part)}
    for name, rule in _RULES.items():
        plan = rule(**shop)
        before = np.array([crew["workers"], *plan.workers[:-1]])
        allowed = crew["max_change"] is None or (abs(plan.workers - before) <= crew["max_change"] * before + 1e-9).all()
        by_part = {"output": plan.production, "built_ahead": plan.ending_inventory}
        plans[name] = _Strategy("ok" if allowed else "over_max_change", np.nan, plan.total_cost, plan.workers, by_part)
    return plans


def _totals(plan: _Strategy, crew: dict[str, Any]) -> Columns:
    changes = np.diff(plan.workers, prepend=crew["workers"]).astype(np.int64)
    return {
        "status": texts([plan.status]),
        "gap": np.array([plan.gap]),
        "cost": np.array([round(plan.cost, 2)]),
        "hired": np.array([changes.clip(0).sum() if plan.workers else MISSING]),
        "fired": np.array([(-changes).clip(0).sum() if plan.workers else MISSING]),
    }
