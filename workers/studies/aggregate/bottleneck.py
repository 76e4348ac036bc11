"""What one resource should make each week: at an even rate, or in the cheapest lots that fit its hours."""

from functools import partial

import numpy as np

from domain.calendar import DAYS_A_YEAR
from domain.columns import Columns, as_floats, coalesce, find, take
from domain.errors import PlenishError
from domain.quantity import SCALE
from domain.wording import some_of
from engine.buckets import bucket_edges
from engine.lot_sizing.shared_capacity import lots_within_hours
from workers.reports.capacity.levelling import level_load
from workers.studies.costs import holding_costs, setup_costs
from workers.studies.master_schedule import Output, lot_multiples, schedule_starts, whole_lots
from workers.studies.next_step import NextStep
from workers.studies.outlook import Outlook


def plan_weeks(
    outlook: Outlook, resource: str, weeks: int, hours: float | None, least_cost: bool, time_limit: float
) -> tuple[Columns, NextStep]:
    """The columns of `LevelledWeek`, and its quantities as firm orders."""
    if least_cost and hours is not None:
        raise PlenishError("The cheapest lots use the resource's own hours. Leave out hours.")
    number, network = outlook.resource_named(resource), outlook.network
    sizing = partial(_cheapest_lots, outlook, number, time_limit) if least_cost else None
    table = level_load(outlook.connection, resource, weeks, hours, sizing)
    edges = bucket_edges(outlook.today, outlook.times.horizon, "week")[: weeks + 1]
    items = table["item"][table["week"] == table["week"][0]]
    rows = network.rows_named(items, outlook.routings.resources["location"][[number]].repeat(len(items)))
    output = Output(rows, edges, as_floats(table["quantity"]).reshape(-1, len(rows)).T)
    reason = f"{'The cheapest lots' if least_cost else 'A level load'} on {resource} for {len(edges) - 1} weeks"
    return table, schedule_starts(outlook, output, reason)


def _cheapest_lots(
    outlook: Outlook, resource: int, time_limit: float, rows: np.ndarray, edges: np.ndarray
) -> np.ndarray:
    """By SKU and the week in which they start. Open orders take their hours first, and are used first."""
    times, routings, items = outlook.times, outlook.routings, outlook.network.skus["item"][rows]
    holding, setups = holding_costs(outlook)[rows] * 7 / DAYS_A_YEAR, setup_costs(outlook)[rows]
    if np.isnan(holding).any():
        raise PlenishError(
            f"The cheapest lots need a unit_cost, which these lack: {some_of(items[np.isnan(holding)])}."
        )
    outlook.note("Without an order_cost or cost_per_hour, a setup costs only its hours", items[np.isnan(setups)])
    records, days = outlook.plan.records(rows), np.arange(times.horizon + 1)
    spare = records.on_hand + records.scheduled.sum(axis=1) - records.safety_stock
    short = np.pad((records.required.cumsum(axis=1) - spare[:, None]).clip(0), ((0, 0), (1, 0))) / SCALE
    starts = [np.searchsorted(times.latest_release(np.full(len(days), row), days), edges[1:]) for row in rows]
    needs = np.diff(np.take_along_axis(short, np.array(starts), axis=1), prepend=0)
    steps = take(
        routings.steps, routings.loads(resource, routings.steps["resource"]) & np.isin(routings.steps["row"], rows)
    )
    free = routings.hours_between(edges)[resource] - outlook.workload.load(edges, only_open=True)[resource]
    found = lots_within_hours(
        needs,
        free.clip(0) / SCALE,
        run_hours=np.bincount(find(steps["row"], rows), steps["run_hours"], len(rows)),
        setup_hours=np.bincount(find(steps["row"], rows), steps["setup_hours"], len(rows)),
        setup_cost=coalesce(setups, 0),
        holding_cost=holding,
        min_qty=as_floats(outlook.network.options["min_qty"][rows]),
        multiple=as_floats(lot_multiples(outlook.network, rows)),
        time_limit=time_limit,
    )
    outlook.note("The hours are too few to make these in time", items[found.late > 1e-4])
    if found.gap:
        outlook.notes.append(
            f"The search stopped at its time limit: the best lots may cost up to {found.gap:.1%} less."
        )
    return (
        np.array([whole_lots(outlook, row, lots.cumsum()) for row, lots in zip(rows, found.quantities, strict=True)])
        / SCALE
    )
