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
    supplies = {**pegging.supplies, "day": pegging.supplies["ready"], "fleeting": _unclaimed_until_expiry(pegging)}
    supplies = take(supplies | {"quantity": supplies["quantity"] - supplies["fleeting"]}, supplies["day"] < END_OF_TIME)
    length = min(max(supplies["day"].max(initial=0), times.horizon), times.last_day) + 1
    series, fleeting = np.zeros((2, len(rows), length), np.int64), np.zeros((len(rows), length + 1), np.int64)
    for side, moves in zip(series, (supplies, claimed(times, pegging)), strict=True):
        np.add.at(side, (find(moves["row"], rows), moves["day"].clip(max=length - 1)), moves["quantity"])
    good = take(supplies, (supplies["fleeting"] > 0) & (supplies["day"] <= supplies["last"]))
    np.add.at(fleeting, (find(good["row"], rows), good["day"].clip(max=length - 1)), good["fleeting"])
    np.subtract.at(fleeting, (find(good["row"], rows), (good["last"] + 1).clip(max=length)), good["fleeting"])
    return cumulative_atp(*series) + fleeting[:, :-1].cumsum(axis=1)


def _unclaimed_until_expiry(pegging: Pegging) -> np.ndarray:
    """By supply: what no booked demand takes of one that expires. That is free only for as long as it is good."""
    pegs, left = pegging.pegs, pegging.supplies["quantity"] * (pegging.supplies["last"] < END_OF_TIME)
    taken = take(
        pegs, np.append(pegging.requirements["is_claimed"], False)[pegs["requirement"]] & (pegs["supply"] >= 0)
    )
    np.subtract.at(left, taken["supply"], taken["quantity"])
    return left.clip(0)


def first_day_with(free: np.ndarray, quantity: int, not_before: int = 0) -> int:
    """Of a cumulative ATP. Where stock expires, it is the first of the days in a row that reach `not_before`."""
    enough = np.flatnonzero(free >= quantity)
    runs = np.split(enough, np.flatnonzero(np.diff(enough) > 1) + 1) if len(enough) else []
    return next((int(run[0]) for run in runs if run[-1] >= min(not_before, len(free) - 1)), END_OF_TIME)
