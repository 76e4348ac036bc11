"""Available to promise, day by day."""

from typing import Literal

import numpy as np

from domain.columns import Columns, pick, take
from engine.master_schedule.availability import cumulative_atp
from engine.pegging.flows import BEYOND_HORIZON, EXPECTED, FORECAST, PLANNED, PLANNED_DRAW, Flows
from engine.supply.dates import END_OF_TIME
from engine.supply.lead_times import LeadTimes

View = Literal["available", "as_planned", "booked_only"]
"""What becomes of the orders that are planned for forecasts and safety stock only.

available: they count as supply, and their draws do not count. That is the ATP of one SKU, but down a bill it would
use a part twice. as_planned: both count. booked_only: neither does.
"""


def claimed(times: LeadTimes, orders: Columns, flows: Flows) -> Columns:
    """The requirements that booked demand stands behind, on the `day` that it needs them."""
    asked = flows.requirements
    drawn_for = pick(orders["class"], np.where(asked["kind"] == PLANNED_DRAW, asked["index"], -1))
    return take({**asked, "day": asked["need"]}, _counts(times, asked) & (drawn_for != EXPECTED))


def free_by_day(
    times: LeadTimes, rows: np.ndarray, orders: Columns, flows: Flows, arrivals: np.ndarray, view: View = "available"
) -> np.ndarray:
    """By SKU of the sorted `rows` and by day: the cumulative ATP, with each supply at its day in `arrivals`.

    The last day's figure holds from then on.
    """
    supplies, counted, asked = {**flows.supplies, "day": arrivals}, arrivals < END_OF_TIME, flows.requirements
    if view == "booked_only":
        serves = pick(orders["class"], np.where(supplies["kind"] == PLANNED, supplies["index"], -1))
        counted &= (serves != EXPECTED) | (times.network.skus["source"][supplies["row"]] == "buy")
    asked = take(asked, _counts(times, asked)) if view == "as_planned" else claimed(times, orders, flows)
    length = max(arrivals[counted].max(initial=0), times.horizon) + 1
    series = np.zeros((2, len(rows), min(length, times.last_day + 1)), np.int64)
    for side, moves in zip(series, (take(supplies, counted), asked), strict=True):
        own = np.isin(moves["row"], rows)
        day = moves["day"][own].clip(max=series.shape[2] - 1)
        np.add.at(side, (np.searchsorted(rows, moves["row"][own]), day), moves["quantity"][own])
    return cumulative_atp(*series)


def _counts(times: LeadTimes, asked: Columns) -> np.ndarray:
    """A sale beyond the horizon has no planned order yet. It needs none of today's supply if there is time for one."""
    can_wait = (asked["class"] == BEYOND_HORIZON) & (asked["day"] >= times.from_scratch[asked["row"]])
    return (asked["kind"] != FORECAST) & ~can_wait
