"""Moves a planned or firm production order by hand, and shows first what that would do."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

import numpy as np

from domain.changes import ChangeReport, RowChange, RowConflict
from domain.columns import Columns, as_dicts, find, pick, take, texts
from domain.errors import PlenishError
from domain.quantity import SCALE, from_micros, to_micros
from engine.buckets import bucket_edges
from engine.network.reach import with_descendants
from engine.pegging.flows import OPEN_DRAW
from engine.view import PlanView
from persistence.database import Connection, Database
from workers.actions.changing import change_within
from workers.actions.releasing.orders import number_lines
from workers.loading.naming import rows_matching
from workers.loading.plan import load_plan
from workers.loading.workload import load_routings, load_workload
from workers.planning.replanning import current_plan
from workers.reports.explaining.expected_dates import expected_dates
from workers.running.runs import Run
from workers.studies.plan_effect import follow_change


@dataclass(frozen=True)
class Dated:
    quantity: Decimal
    start: date
    due: date | None = None


@dataclass(frozen=True)
class Move:
    item: str
    location: str
    order: str | None
    """Of a firm order, with its line. A planned order has neither, and becomes firm."""
    line: str | None
    seen: Dated
    """The order as it was shown. If it is no longer so, nothing is moved."""
    to: Dated
    """Without a due date, the order takes as many working days as before."""


@dataclass(frozen=True)
class MoveEffect:
    due: date
    weeks: list[dict[str, Any]]
    """resource, week, capacity, load_before and load_after, where the load changes."""
    sales: list[dict[str, Any]]
    """order, line, item, location, customer, due, expected_before and expected_after, where that date changes."""
    late_parts: list[dict[str, Any]]
    """The item and the day that it is ready, of each part that would not be there at the start."""
    lowest_stock: tuple[float, float]
    """Of the order's own SKU within the horizon, before and after."""
    is_made_twice: bool
    """The plan adds other orders to make up for this one."""


def move_order(database: Database, today: date, move: Move) -> ChangeReport:
    with current_plan(database, today) as connection:
        return _move(connection, load_plan(connection), move)[0]


def try_move(database: Database, today: date, move: Move) -> MoveEffect:
    """It happens in a transaction that is rolled back, so other writers wait."""
    with current_plan(database, today) as connection:
        plan = load_plan(connection)
        rows = rows_matching(plan.network, move.item, move.location)
        edges = bucket_edges(plan.times.today, plan.times.last_day, "week")
        routings = load_routings(connection, plan.times)

        def measure(plan: PlanView) -> tuple[np.ndarray, Columns, int, float]:
            load = load_workload(connection, routings, plan.orders(routings.rows)).load(edges) / SCALE
            planned, lowest = int(plan.orders(rows)["quantity"].sum()), plan.records(rows).projected.min() / SCALE
            return load, expected_dates(connection), planned, float(lowest)

        load, sales, planned, lowest = measure(plan)
        _, due, firmed = _move(connection, plan, move)
        follow_change(connection, Run("change", plan.times.today))
        new_load, new_sales, new_planned, new_lowest = measure(after := load_plan(connection))
        waits = after.waits(with_descendants(plan.network, rows), OPEN_DRAW)
        connection.rollback()

    cells = resource, week = np.nonzero(load != new_load)
    weeks = {"resource": routings.resources["resource"][resource], "week": plan.times.dates(edges[week])}
    weeks |= {"capacity": routings.hours_between(edges)[cells] / SCALE}
    weeks |= {"load_before": load[cells], "load_after": new_load[cells]}
    moved = sales["days_late"] != new_sales["days_late"]
    lines = {name: sales[name][moved] for name in ("order", "line", "item", "location", "customer", "due")}
    lines |= {"expected_before": sales["expected"][moved], "expected_after": new_sales["expected"][moved]}
    waits = take(waits, (waits["owner"] == rows[0]) & (plan.times.dates(waits["day"]) == np.datetime64(move.to.start)))
    parts = {"item": plan.network.skus["item"][waits["row"]], "ready": plan.times.dates(waits["ready"])}
    replaced = firmed + (0 if move.order else to_micros(move.seen.quantity))
    is_made_twice = move.to.quantity >= move.seen.quantity and new_planned > planned - replaced
    return MoveEffect(due, as_dicts(weeks), as_dicts(lines), as_dicts(parts), (lowest, new_lowest), is_made_twice)


def _move(connection: Connection, plan: PlanView, move: Move) -> tuple[ChangeReport, date, int]:
    """Also returns the due date, and the quantity of the earlier orders that are firmed with it."""
    network, times, seen, to = plan.network, plan.times, move.seen, move.to
    (row,) = rows = rows_matching(network, move.item, move.location)
    if to.start < times.today:
        raise PlenishError(f"The start, {to.start}, is in the past.")
    start, was, was_due = ((day - times.today).days for day in (to.start, seen.start, seen.due or seen.start))
    calendar = times.calendar[row]
    if times.date(times.day_of(calendar, rank := times.rank_of(calendar, start))) != to.start:
        raise PlenishError(f"{to.start} is not a working day of {move.location} that the plan reaches.")
    takes = max(
        times.rank_of(calendar, was_due) - times.rank_of(calendar, was), times.lead_time[row] * times.is_made[row]
    )
    if (due := to.due or times.date(times.day_of(calendar, rank + takes))) is None or due < to.start:
        raise PlenishError("The order must be due on or after its start, and within the reach of the plan.")

    values = {"quantity": to.quantity, "start": to.start, "due": due}
    orders = plan.orders(rows)
    orders, changes = take(orders, times.makes(orders["option"])), []
    earlier = _displaced(plan, take(orders, orders["release"] < was), (due - times.today).days)
    if move.order is not None:
        expected = {"item": move.item, "quantity": seen.quantity, "due": seen.due, "firm": True, "started": False}
        line = {"order": move.order, "line": move.line or "1"}
        changes.append(RowChange("supply_orders", line | values, "change", expected))
    else:
        is_seen = (orders["quantity"] == to_micros(seen.quantity)) & (orders["release"] == was)
        if not is_seen.any():
            raise RowConflict([f"The plan no longer has an order of {seen.quantity} {move.item} from {seen.start}."])
        changes.append(_firmed(connection, plan, int(orders["option"][is_seen][0]), values))
    for order in as_dicts(earlier):
        kept = {"quantity": from_micros(order["quantity"]), "start": times.date(order["release"])}
        changes.append(_firmed(connection, plan, order["option"], kept | {"due": times.date(order["arrival"])}))
    reason = f"{'Firmed' if to.start == seen.start else 'Moved'} an order of {move.item} to start on {to.start}"
    reason += f", and firmed the {len(changes) - 1} before it" * (len(changes) > 1)
    return change_within(connection, times.today, changes, reason=reason), due, int(earlier["quantity"].sum())


def _displaced(plan: PlanView, earlier: Columns, due: int) -> Columns:
    """The planned orders that must be firm too. The plan would drop them, and ask for the firm one to come sooner."""
    first = len(earlier["need"])
    while first and earlier["need"][first - 1] >= due - plan.network.settings.reschedule_days:
        first -= 1
        due = min(due, earlier["arrival"][first])
    return take(earlier, slice(first, None))


def _firmed(connection: Connection, plan: PlanView, option: int, values: dict[str, Any]) -> RowChange:
    network, rows = plan.network, plan.network.options["sku"][[option]]
    line = {"sku_id": network.skus["id"][rows], "kind": texts(["production"])}
    line |= {"vendor": texts([None]), "from_location": texts([None])}
    named = number_lines(connection, network, plan.times.today, line, each_alone=True)
    named |= {name: network.skus[name][rows] for name in ("item", "location")}
    named["source"] = pick(network.sources["name"], find(np.array([option]), network.source_options))
    fields = {name: cells[0] for name, cells in named.items()} | {"kind": "production", "firm": True}
    return RowChange("supply_orders", fields | values, "add")
