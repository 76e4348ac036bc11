"""The load of master-scheduled orders through their whole bill, before any stock or lot size is looked at."""

import numpy as np

from domain.columns import Columns, as_micros, group_starts, members, stack, take, valid_on
from domain.quantity import SCALE
from engine.capacity.routings import Routings


def rough_cut_work(routings: Routings, scheduled: np.ndarray, orders: Columns) -> Columns:
    """The resource, day and hours behind orders (row, quantity, release) of the SKUs `scheduled`, without setups."""
    times, uses = routings.times, bill_of_resources(routings, scheduled)
    order, use = members(group_starts(uses["top"], len(times.network)), orders["row"])
    calendar = routings.calendar[uses["resource"][use]]
    rank = times.rank_of(calendar, orders["release"][order]) + uses["offset"][use]
    hours = as_micros(uses["amount"][use] * orders["quantity"][order] / SCALE)
    return {"resource": uses["resource"][use], "day": times.day_of(calendar, rank.clip(0)), "hours": hours}


def bill_of_resources(routings: Routings, scheduled: np.ndarray) -> Columns:
    """One unit of the SKU `top` takes an `amount` of hours on a `resource`, `offset` working days from its release.

    Today's bills count. A part that is scheduled itself is left to its own schedule.
    """
    times, today = routings.times, np.datetime64(routings.times.today)
    at = scheduled[times.is_made[scheduled]]
    parts = {"top": at, "at": at, "offset": np.zeros(len(at), np.int64), "amount": np.ones(len(at))}
    uses = []
    while True:
        worked = take(parts, ~times.is_phantom[parts["at"]])
        place, step = members(routings.starts, worked["at"])
        steps, worked = take(routings.steps, step), take(worked, place)
        hours, offset = worked["amount"] * steps["run_hours"], worked["offset"] + steps["offset_days"]
        uses.append({"top": worked["top"], "at": steps["resource"], "offset": offset, "amount": hours})
        links = times.network.component_links(parts["at"])
        links = take(
            links, valid_on(links, today) & times.is_made[links["child"]] & ~np.isin(links["child"], scheduled)
        )
        if not len(links["child"]):
            merged = _merged(stack(uses))
            return {"resource": merged.pop("at"), **merged}
        parts = take(parts, links["place"])
        parts |= {"at": links["child"], "offset": parts["offset"] - times.lead_time[links["child"]]}
        parts = _merged({**parts, "amount": parts["amount"] * links["numerator"].clip(0) / links["denominator"]})


def _merged(uses: Columns) -> Columns:
    keys, group = np.unique(np.column_stack([uses["top"], uses["at"], uses["offset"]]), axis=0, return_inverse=True)
    amount = np.bincount(group.ravel(), uses["amount"], len(keys))
    return {"top": keys[:, 0], "at": keys[:, 1], "offset": keys[:, 2], "amount": amount}
