"""Finds the orders that another source should supply, because a customer would otherwise wait for them."""

import numpy as np

from domain.columns import Columns, members, take
from engine.capacity.routings import Routings
from engine.finite.graph import order_names, raised_quantities
from engine.finite.scheduling import Schedule, early_schedule, new_shop
from engine.finite.turns import Precedence
from engine.network.options import PRODUCTION
from engine.supply.dates import END_OF_TIME
from engine.supply.lead_times import LeadTimes


def other_sources(times: LeadTimes, orders: Columns, chosen: np.ndarray, ready: np.ndarray) -> Columns:
    """Each other `option` that could supply a whole `order` among the chosen, with its `arrival`. Best first.

    A source that draws on the same bill waits for the same parts, which are `ready` on these days.
    """
    network, rows = times.network, orders["row"][chosen]
    place, option = members(network.other_starts, rows)
    order, option = np.append(chosen, chosen[place]), np.append(rows, option)
    terms, own = network.options[option], network.options[orders["option"][order]]
    quantity = raised_quantities(terms, orders["quantity"][order])
    first = np.where((terms["bill"] >= 0) & (terms["bill"] == own["bill"]), ready[order], 0)
    first = times.first_release(option, np.maximum(first, times.validity(option)[0]))
    arrival = np.maximum(times.arrival(option, first, quantity), times.first_due(orders["row"][order]))
    fits = (option != orders["option"][order]) & (first <= times.validity(option)[1]) & (arrival <= times.last_day)
    for most in (terms["max_qty"], terms["weekly_limit"]):
        fits &= (most == 0) | (quantity <= most)
    best_first = np.lexsort((terms["rank"], terms["priority"], order))
    return take({"order": order, "option": option, "arrival": arrival}, best_first[fits[best_first]])


def sources_for_customers(found: Schedule, routings: Routings, free: np.ndarray) -> dict[int, int]:
    """New options, by `order_names`.

    The orders are placed in turn, and one that is too late leaves its hours to those behind it. This is done twice, as
    the second time it is known how late each customer is anyway, so that no dearer source is called on in vain.
    """
    times, graph, orders = routings.times, found.graph, found.graph.orders
    ties, precedence = times.network.ties, Precedence(graph)
    is_free = times.is_order(orders["option"]) & ~np.isin(orders["row"], ties["partner"][ties["drives"]])
    chosen = np.flatnonzero(is_free & times.network.has_sources[orders["row"]])
    if not len(chosen):
        return {}
    shop = new_shop(routings, graph, routings.of_planned(orders), free, found.not_before)
    ready = precedence.parts_ready(shop.jobs["not_before"], early_schedule(shop, found.sequence).jobs["arrival"])
    others = other_sources(times, orders, chosen, ready)
    others = take(others, times.network.options["kind"][others["option"]] != PRODUCTION)  # it has the same routing
    sales = take(graph.sales, graph.sales["order"] >= 0)
    takes, wanted, option = orders["arrival"] - orders["release"], sales["due"], np.full(len(ready), -1)
    for _ in range(2):
        needed = np.full(len(ready), END_OF_TIME)
        np.minimum.at(needed, sales["order"], wanted)
        for parent, child in reversed(precedence.upward):
            np.minimum.at(needed, child, np.where(needed < END_OF_TIME, needed - takes, needed)[parent])
        # Of the sources that are in time the best, and failing that the first to arrive.
        ranked = take(others, np.lexsort((np.maximum(others["arrival"], needed[others["order"]]), others["order"])))
        best = take(ranked, np.diff(ranked["order"], prepend=-1) != 0)
        option[best["order"]], shop.jobs["other_arrival"][best["order"]] = best["option"], best["arrival"]
        shop.jobs["needed"] = needed
        jobs = early_schedule(shop, found.sequence).jobs

        line = np.unique(graph.sales["sale"], return_inverse=True)[1]
        ships, arrives = np.zeros(len(line), np.int64), np.append(jobs["arrival"], 0)[graph.sales["order"]]
        np.maximum.at(ships, line, np.where(graph.sales["order"] < 0, graph.sales["day"], arrives))
        wanted = np.maximum(ships[line], graph.sales["due"])[graph.sales["order"] >= 0]
        takes = (jobs["arrival"] - jobs["release"]).clip(0)
    switched = np.flatnonzero(jobs["is_switched"])
    return dict(zip(order_names(orders)[switched].tolist(), option[switched].tolist(), strict=True))
