"""When what successors, substitutes and outputs supply can be there."""

import numpy as np

from domain.columns import MISSING, Columns, pick, spanned, take
from engine.network.ties import OUTPUT, PASS, SUBSTITUTION
from engine.pegging.flows import Commitments
from engine.supply.open_orders import real_arrivals


def tie_orders(booked: Commitments, orders: Columns, first: int) -> Columns:
    """Sets the floors of one level's orders in place. They count from `first`, and netting said when each `comes`.

    A driving output follows its parent's orders of the same day. Returns those links, as `OrderGraph.parts`.
    """
    times, network, ties = booked.times, booked.times.network, booked.times.network.ties
    if not len(ties["sku"]):
        return {"parent": ties["sku"], "child": ties["sku"]}
    tie = (orders["option"] - network.other_starts[-1]).clip(-1)
    kind, is_driving = pick(ties["kind"], tie), pick(ties["drives"], tie)
    made = np.flatnonzero(times.makes(orders["option"]))
    gives = take(ties, ties["kind"] == OUTPUT)
    spoiling = gives["partner"][network.skus["life"][gives["sku"]] != MISSING]
    stays = made[np.isin(orders["row"][made], spoiling)]
    orders["floor"][stays] = np.maximum(orders["floor"], orders["release"])[stays]
    orders["anchored"][made] |= np.isin(orders["row"][made], gives["partner"][~gives["drives"]])
    orders["floor"][kind == PASS] = times.days(network.skus["ends"][orders["row"][kind == PASS]]).clip(0)

    opened = take(booked.open_orders, booked.open_orders["kind"] == "production")
    fixed = network.rows_of(opened["sku_id"]) << 32 | real_arrivals(times, opened)
    comes, arrives = pick(ties["partner"], tie).clip(0) << 32 | orders["due"], orders["row"] << 32 | orders["comes"]
    is_fixed = (kind == SUBSTITUTION) | ((kind == OUTPUT) & (~is_driving | np.isin(comes, fixed)))
    orders["floor"][is_fixed] = orders["due"][is_fixed]
    made, driven = made[np.argsort(arrives[made], kind="stable")], np.flatnonzero(is_driving)
    place, found = spanned(*(np.searchsorted(arrives[made], comes[driven], side) for side in ("left", "right")))
    output, parent = driven[place], made[found]
    orders["depth"][driven] -= 1
    for name in ("rank", "urgency"):
        np.minimum.at(orders[name], parent, orders[name][output])
    return {"parent": first + output, "child": first + parent}
