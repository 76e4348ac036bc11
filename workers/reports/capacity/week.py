"""The orders that load a resource in one week, and the days on which they do."""

from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

import numpy as np

from domain.columns import row_count, take, texts
from domain.errors import PlenishError
from domain.quantity import SCALE, from_micros
from engine.buckets import bucket_sums
from persistence.database import Connection
from workers.loading.plan import load_plan
from workers.loading.workload import load_routings, load_workload, orders_table

_DAYS_AROUND = 7


@dataclass(frozen=True)
class OrderAtWork:
    item: str
    location: str
    status: str
    order: str | None
    line: str | None
    quantity: Decimal
    release: date
    due: date
    hours: float
    """In the week."""
    by_day: list[float]


@dataclass(frozen=True)
class ResourceWeek:
    monday: date
    days: list[date]
    """The week, and the ones before and after it, from today on."""
    capacity: list[float]
    load: list[float]
    orders: list[OrderAtWork]
    """Those with the most hours in the week first."""

    def holds(self, day: date) -> bool:
        return 0 <= (day - self.monday).days < 7

    def total(self, by_day: list[float]) -> float:
        return round(sum(hours for day, hours in zip(self.days, by_day, strict=True) if self.holds(day)), 6)


def resource_week(connection: Connection, resource: str, day: date) -> ResourceWeek:
    """Of the week that holds the day, or of this week if that is past."""
    plan = load_plan(connection)
    times, day = plan.times, max(day, plan.times.today)
    monday = day - timedelta(day.weekday())
    if (first := (monday - times.today).days) + 7 + _DAYS_AROUND > times.last_day:
        raise PlenishError(f"The plan does not reach the week of {monday}.")
    routings = load_routings(connection, times, texts([resource]))
    number = routings.resources["resource"].tolist().index(resource)
    workload = load_workload(connection, routings, plan.orders(routings.rows))
    edges = np.arange(max(first - _DAYS_AROUND, 0), first + 7 + _DAYS_AROUND + 1)

    work = take(workload.work, routings.loads(number, workload.operations["resource"][workload.work["operation"]]))
    order, in_week = workload.operations["order"][work["operation"]], (work["day"] - first) // 7 == 0
    chosen = np.unique(order[in_week & (work["hours"] > 0)])
    work, order = take(work, kept := np.isin(order, chosen)), order[kept]
    by_day = bucket_sums(len(chosen), edges, np.searchsorted(chosen, order), work["day"], work["hours"]) / SCALE
    hours, table = by_day[:, (edges[:-1] - first) // 7 == 0].sum(axis=1), take(orders_table(workload), chosen)
    skus = times.network.skus
    orders = [
        OrderAtWork(
            **{name: skus[name][table["row"][place]] for name in ("item", "location")},
            **{name: table[name][place] for name in ("status", "order", "line")},
            **{name: table[name][place].item() for name in ("release", "due")},
            quantity=from_micros(int(table["quantity"][place])),
            hours=float(hours[place]),
            by_day=by_day[place].tolist(),
        )
        for place in range(row_count(table))
    ]
    orders.sort(key=lambda order: (-order.hours, order.item, order.release))
    capacity, load = (cells[number] / SCALE for cells in (routings.hours_between(edges), workload.load(edges)))
    return ResourceWeek(monday, times.dates(edges[:-1]).tolist(), capacity.tolist(), load.tolist(), orders)
