"""Available to promise, day by day."""

import numpy as np

from domain.columns import Columns, find, take
from engine.master_schedule.availability import cumulative_atp
from engine.pegging import Pegging
from engine.pegging.flows import BEYOND_HORIZON
from engine.supply.dates import END_OF_TIME
from engine.supply.lead_times import LeadTimes


def claimed(times: LeadTimes, pegging: Pegging) -> Columns:
    """The requirements that booked demand stands behind, on the `day` that it needs them.

    A sale beyond the horizon has no planned order yet. It needs none of today's supply if there is time for one.
    """
    asked = pegging.requirements
    can_wait = (asked["rank"] == BEYOND_HORIZON) & (asked["day"] >= times.from_scratch[asked["row"]])
    return take({**asked, "day": asked["need"]}, asked["is_claimed"] & ~can_wait)


def free_by_day(times: LeadTimes, rows: np.ndarray, pegging: Pegging) -> np.ndarray:
    """By SKU of the pegging and by day: the cumulative ATP. The last day's figure holds from then on."""
    supplies = take({**pegging.supplies, "day": pegging.supplies["ready"]}, pegging.supplies["ready"] < END_OF_TIME)
    length = min(max(supplies["day"].max(initial=0), times.horizon), times.last_day) + 1
    series = np.zeros((2, len(rows), length), np.int64)
    for side, moves in zip(series, (supplies, claimed(times, pegging)), strict=True):
        np.add.at(side, (find(moves["row"], rows), moves["day"].clip(max=length - 1)), moves["quantity"])
    return cumulative_atp(*series)


def first_day_with(free: np.ndarray, quantity: int) -> int:
    """Of a cumulative ATP."""
    return int(np.searchsorted(free, quantity)) if free[-1] >= quantity else END_OF_TIME
