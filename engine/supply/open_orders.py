"""The supply options of open and firm orders, their starts, and what they have yet to draw."""

from datetime import date

import numpy as np

from domain.columns import MISSING, Columns, coalesce, find, line_places, members, pick, positions, row_count, take
from engine.network import Network
from engine.network.options import KINDS, NONE, PRODUCTION, PURCHASE, TRANSFER, Option, options_of, transfers
from engine.records import Records, together
from engine.supply.dates import END_OF_TIME, release_for
from engine.supply.draws import draws_of
from engine.supply.lead_times import LeadTimes
from engine.supply.workdays import any_workdays


def open_sources(network: Network, orders: Columns) -> np.ndarray:
    """Each one's option: the source that it names, else the first with its kind and its vendor or from_location.

    It is -1 where none fits, and for a SKU that has only the source of its own fields and subcontracts nothing.
    """
    rows, master, sources = network.rows_of(orders["sku_id"]), network.master, network.sources
    found = np.full(len(rows), NONE)
    listed = np.flatnonzero((rows >= 0) & (network.has_sources | network.subcontracts)[rows])
    if not len(listed):
        return found
    place, others = members(network.other_starts, rows[listed])
    order, option = np.append(listed, listed[place]), np.append(rows[listed], others)
    options, name = network.options[option], pick(sources["name"], find(option, network.source_options))
    vendor = positions(orders["vendor"][order], master.vendors["vendor"])
    origin = positions(orders["from_location"][order], master.locations["location"])
    is_named = name.astype(bool) & (name == orders["source"][order])
    fits = (options["kind"] != PURCHASE) | (vendor < 0) | (options["vendor"] < 0) | (vendor == options["vendor"])
    fits &= (options["kind"] != TRANSFER) | (origin < 0) | (origin == options["origin"])
    fits &= options["kind"] == positions(orders["kind"][order], KINDS)
    worst_first = np.lexsort((-np.where(name.astype(bool), options["rank"], options["number"]), is_named))
    found[order[worst_first[fits[worst_first]]]] = option[worst_first[fits[worst_first]]]
    return found


def open_options(network: Network, orders: Columns) -> Records[Option]:
    """That of its source, else by its kind. A transfer then leaves its own from_location, else its SKU's."""
    rows, master = network.rows_of(orders["sku_id"]), network.master
    origin = positions(
        coalesce(orders["from_location"], master.skus["from_location"][rows]), master.locations["location"]
    )
    vendor, source = positions(orders["vendor"], master.vendors["vendor"]), open_sources(network, orders)
    options = options_of(network, rows, positions(orders["kind"], KINDS), origin, vendor)
    options[source >= 0] = network.options[source[source >= 0]]
    return options


def options_if_released(network: Network, orders: Columns) -> Records[Option]:
    """For firm orders. Each takes the lead time of its own source or lane."""
    options = open_options(network, orders)
    moved = (options["origin"] >= 0) & (open_sources(network, orders) < 0)
    options[moved] = transfers(network, options["origin"][moved].astype(np.int64), options["sku"][moved])
    return options


def last_days(times: LeadTimes, orders: Columns, carried: Columns) -> np.ndarray:
    """On which each can be used. A transfer that carries several lots counts with the first to expire."""
    network, rows = times.network, times.network.rows_of(orders["sku_id"])
    life, last = network.skus["life"][rows], np.full(len(rows), END_OF_TIME)
    if len(perishes := np.flatnonzero(life != MISSING)):
        lines = take(orders, perishes)
        fresh = real_arrivals(times, lines)
        fresh = np.where(
            lines["kind"] == "transfer", np.minimum(times.days(scheduled_starts(network, lines)), fresh), fresh
        )
        last[perishes] = fresh + life[perishes]
    if row_count(carried := take(carried, ~np.isnat(carried["expires"]))):
        place = line_places(carried, orders)
        carried, place = take(carried, place >= 0), place[place >= 0]
        last[place] = END_OF_TIME
        min_life = network.master.items["min_life_days"][network.skus["item_row"][rows[place]]]
        np.minimum.at(last, place, times.days(carried["expires"]) - min_life)
    return last


def are_stale(network: Network, orders: Columns, today: date) -> np.ndarray:
    """So long overdue, and not even started, that they count nowhere."""
    return ~orders["started"] & (orders["due"] < np.datetime64(today) - network.settings.stale_days)


def real_arrivals(times: LeadTimes, orders: Columns) -> np.ndarray:
    """In days. What is overdue comes today, and a firm order no sooner than if it were released at once."""
    days = times.days(orders["due"]).clip(0)
    if len(
        firm := np.flatnonzero(orders["firm"] & ~orders["started"] & (times.network.rows_of(orders["sku_id"]) >= 0))
    ):
        soonest = times.soonest(options_if_released(times.network, take(orders, firm)), orders["quantity"][firm])["due"]
        days[firm] = np.maximum(days[firm], times.days(soonest))
    return days


def start_dates(network: Network, orders: Columns, today: date) -> np.ndarray:
    """Each order's scheduled start, but never in the past."""
    return np.maximum(scheduled_starts(network, orders), np.datetime64(today))


def scheduled_starts(network: Network, orders: Columns) -> np.ndarray:
    """Each order's start, else its due date less the lead time."""
    options, due = open_options(network, orders), orders["due"].astype(np.int64)
    start = release_for(any_workdays(network.calendars, date(1970, 1, 1)), together(options), due, orders["quantity"])
    made_at_once = (options["kind"] == PRODUCTION) & (
        options["lead_time"] + options["per_day"] == 0
    )  # even on a closed day
    return coalesce(orders["start"], np.where(made_at_once, due, start).astype("datetime64[D]"))


def bill_dates(network: Network, orders: Columns, today: date) -> np.ndarray:
    """The day whose bill each order uses. A stated start holds even when it is past."""
    return coalesce(orders["start"], start_dates(network, orders, today))


def open_order_draws(network: Network, orders: Columns, today: date) -> Columns:
    """`order` (its place in `orders`) takes `quantity` from the SKU `row` on `date`."""
    undrawn = np.where(orders["started"], np.minimum(orders["undrawn"], orders["quantity"]), orders["quantity"])
    waiting = np.flatnonzero(
        (undrawn > 0) & ((orders["kind"] != "purchase") | network.subcontracts[network.rows_of(orders["sku_id"])])
    )
    if not len(waiting):
        return {"order": waiting, "row": waiting, "date": orders["due"][:0], "quantity": waiting}
    orders = take(orders, waiting)
    draws = draws_of(
        network,
        open_options(network, orders),
        undrawn[waiting],
        bill_dates(network, orders, today),
        orders["has_drawn"],
    )
    dates = np.maximum(draws["date"], np.datetime64(today))
    return {"order": waiting[draws["order"]], "row": draws["row"], "date": dates, "quantity": draws["quantity"]}
