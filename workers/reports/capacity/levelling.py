"""An even load for one resource."""

from collections.abc import Callable

import numpy as np

from domain.columns import Columns, as_floats, as_micros, find, take, texts
from domain.errors import PlenishError
from domain.quantity import SCALE
from engine.buckets import bucket_edges
from engine.capacity.levelling import level_weeks
from persistence.database import Connection
from workers.loading.plan import load_plan
from workers.loading.workload import load_routings


def level_load(
    connection: Connection,
    resource: str,
    weeks: int,
    hours: float | None,
    sizing: Callable[[np.ndarray, np.ndarray], np.ndarray] | None = None,
) -> Columns:
    """The columns of `domain.results.schedule.LevelledWeek`. `hours` is the run time of a working day.

    By default it is the least even rate that has made, by the end of each week, the hours then needed. `sizing` finds
    the quantities in another way, given the SKUs and the edges of the weeks.
    """
    if weeks < 1 or (hours is not None and not 0 < hours < np.inf):
        raise PlenishError("The weeks and the hours to level must be above zero.")
    plan = load_plan(connection)
    times = plan.times
    routings = load_routings(connection, times, texts([resource]))
    skus, number = times.network.skus, routings.resources["resource"].tolist().index(resource)
    steps = take(routings.steps, routings.loads(number, routings.steps["resource"]))
    steps = take(steps, (times.is_made & ~times.is_phantom)[steps["row"]] & (steps["run_hours"] > 0))
    rows = np.unique(steps["row"])
    rows = rows[np.argsort(skus["item"][rows])]
    per_unit = np.bincount(find(steps["row"], rows), steps["run_hours"], len(rows))
    edges = bucket_edges(times.today, times.horizon, "week")[: weeks + 1]
    records = plan.records(rows)

    def weekly(daily: np.ndarray) -> np.ndarray:
        return np.add.reduceat(daily[:, : edges[-1]], edges[:-1], axis=1) / SCALE

    required, on_order = weekly(records.required), weekly(records.scheduled)
    if not required.any():
        raise PlenishError(
            f"Nothing that {resource} makes is needed in the next {weeks} weeks, so there is nothing to level."
        )
    on_hand = as_floats(records.on_hand) + on_order.sum(axis=1)
    spare = on_hand - as_floats(records.safety_stock)
    ranks = times.rank_of(routings.calendar[number], edges)
    daily = routings.hours[number, : ranks[-1]] / SCALE

    def run_time(rate: float) -> np.ndarray:
        """By week. A rate that was asked for may exceed the usual hours, but not those of a short day."""
        limit = daily if hours is None else np.where(daily < routings.usual_hours[number] / SCALE, daily, np.inf)
        return np.diff(np.append(0, np.minimum(rate, limit).cumsum())[ranks])

    rate = hours
    if rate is None:
        needed = per_unit @ (required.cumsum(axis=1) - spare[:, None]).clip(0)
        rate = max(_least_rate(daily[:end], by_then) for end, by_then in zip(ranks[1:].clip(1), needed, strict=True))
    multiples = np.maximum(skus["multiple"], skus["step"])[rows] / SCALE
    built = (
        sizing(rows, edges) if sizing else level_weeks(run_time(rate), per_unit, multiples, spare, required).quantities
    )
    series = {
        "required": required,
        "planned": weekly(records.planned),
        "quantity": built,
        "hours": built * per_unit[:, None],
        "stock": as_floats(records.on_hand)[:, None] + np.cumsum(on_order + built - required, axis=1),
    }
    return {
        "week": np.repeat(times.dates(edges[:-1]), len(rows)),
        "item": np.tile(skus["item"][rows], len(edges) - 1),
        **{name: as_micros(cells.T.ravel()) for name, cells in series.items()},
    }


def _least_rate(daily: np.ndarray, needed: float) -> float:
    """The least hours a day that add up to those needed, if no day gives more than it has."""
    rates = np.append(0, np.sort(daily))
    gives = rates.cumsum() + rates * np.arange(len(daily), -1, -1)
    return float(np.interp(needed, gives, rates))
