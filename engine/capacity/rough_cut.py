"""The load of master-scheduled orders through their whole bill, before any stock or lot size is looked at."""

import numpy as np

from domain.columns import Columns, as_micros, group_starts, members, stack, take
from domain.quantity import SCALE
from engine.capacity.routings import Routings
from engine.network.build import flowing_on
from engine.network.reach import with_ancestors


def rough_cut_work(routings: Routings, uses: Columns, orders: Columns) -> Columns:
    """The resource, day and hours behind orders (row, quantity, release), by a bill of resources and without setups."""
    times = routings.times
    order, use = members(group_starts(uses["top"], len(times.network)), orders["row"])
    calendar = routings.calendar[uses["resource"][use]]
    rank = times.rank_of(calendar, orders["release"][order]) + uses["offset"][use]
    hours = as_micros(uses["amount"][use] * orders["quantity"][order] / SCALE)
    return {"resource": uses["resource"][use], "day": times.day_of(calendar, rank.clip(0)), "hours": hours}


def bill_of_resources(routings: Routings, scheduled: np.ndarray) -> Columns:
    """One unit of the SKU `top` takes an `amount` of hours on a `resource`, `offset` working days from its release.

    Today's bills count. A part that is scheduled itself is left to its own schedule.
    """
    times, links = routings.times, _links_to_steps(routings, scheduled)
    starts, at = group_starts(links["parent"], len(times.network)), scheduled[times.is_made[scheduled]]
    parts = {"top": at, "at": at, "offset": np.zeros(len(at), np.int64), "amount": np.ones(len(at))}
    uses = []
    while True:
        worked = take(parts, ~times.is_phantom[parts["at"]])
        place, step = members(routings.starts, worked["at"])
        steps, worked = take(routings.steps, step), take(worked, place)
        hours, offset = worked["amount"] * steps["run_hours"], worked["offset"] + steps["offset_days"]
        uses.append({"top": worked["top"], "at": steps["resource"], "offset": offset, "amount": hours})
        place, link = members(starts, parts["at"])
        if not len(link):
            merged = _merged(stack(uses))
            return {"resource": merged.pop("at"), **merged}
        parts, drawn = take(parts, place), take(links, link)
        parts |= {"at": drawn["child"], "offset": parts["offset"] - times.lead_time[drawn["child"]]}
        parts = _merged(
            {**parts, "amount": parts["amount"] * drawn["flow"] * drawn["numerator"].clip(0) / drawn["denominator"]}
        )


def _links_to_steps(routings: Routings, scheduled: np.ndarray) -> Columns:
    """By parent: today's links to the made parts that have steps, or have such parts below them."""
    times, network = routings.times, routings.times.network
    rows = with_ancestors(network, routings.rows)
    parts = np.setdiff1d(rows[times.is_made[rows]], scheduled)
    links = take(network.links, members(network.link_starts, parts)[1])
    links = take(links, flowing_on(links, times.today) & times.makes(links["option"]))
    return take(links, np.argsort(links["parent"], kind="stable"))


def _merged(uses: Columns) -> Columns:
    uses = take(uses, np.lexsort((uses["offset"], uses["top"] << 32 | uses["at"])))
    is_new = np.arange(len(uses["top"])) == 0
    for name in ("top", "at", "offset"):
        is_new[1:] |= np.diff(uses[name]) != 0
    return take(uses, is_new) | {"amount": np.bincount(is_new.cumsum() - 1, uses["amount"])}
