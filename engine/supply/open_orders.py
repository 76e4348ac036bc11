"""The supply options of open and firm orders, their starts, and what they have yet to draw."""

from datetime import date

import numpy as np

from domain.columns import Columns, coalesce, find, positions, take
from engine.network import Network
from engine.network.options import KINDS, PRODUCTION, PURCHASE, Option, options_of, transfers
from engine.records import Records, together
from engine.supply.dates import release_for
from engine.supply.draws import draws_of
from engine.supply.lead_times import LeadTimes
from engine.supply.workdays import any_workdays


def open_options(network: Network, orders: Columns) -> Records[Option]:
    """By its kind. A transfer leaves its own from_location, else its SKU's."""
    rows = network.rows_of(orders["sku_id"])
    origin = coalesce(orders["from_location"], network.master.skus["from_location"][rows])
    return options_of(
        network, rows, positions(orders["kind"], KINDS), positions(origin, network.master.locations["location"])
    )


def options_if_released(network: Network, orders: Columns) -> Records[Option]:
    """For firm orders. Each takes the lead time of its own lane or vendor."""
    options, others = open_options(network, orders), network.options[len(network) :]
    moved = options["origin"] >= 0
    options[moved] = transfers(network, options["origin"][moved].astype(np.int64), options["sku"][moved])
    vendor = positions(orders["vendor"], network.master.vendors["vendor"])
    keys = (np.int64(1) << 31) * options["sku"] + vendor, (np.int64(1) << 31) * others["sku"] + others["vendor"]
    other = np.where(options["kind"] == PURCHASE, find(*keys), -1)
    options[other >= 0] = others[other[other >= 0]]
    return options


def are_stale(network: Network, orders: Columns, today: date) -> np.ndarray:
    """So long overdue, and not even started, that they count nowhere."""
    return ~orders["started"] & (orders["due"] < np.datetime64(today) - network.settings.stale_days)


def real_arrivals(times: LeadTimes, orders: Columns) -> np.ndarray:
    """In days. What is overdue comes today, and a firm order no sooner than if it were released at once."""
    days = times.days(orders["due"]).clip(0)
    if len(
        firm := np.flatnonzero(orders["firm"] & ~orders["started"] & (times.network.rows_of(orders["sku_id"]) >= 0))
    ):
        soonest = times.soonest(options_if_released(times.network, take(orders, firm)))["due"]
        days[firm] = np.maximum(days[firm], times.days(soonest))
    return days


def start_dates(network: Network, orders: Columns, today: date) -> np.ndarray:
    """Each order's scheduled start, but never in the past."""
    return np.maximum(scheduled_starts(network, orders), np.datetime64(today))


def scheduled_starts(network: Network, orders: Columns) -> np.ndarray:
    """Each order's start, else its due date less the lead time."""
    options, due = open_options(network, orders), orders["due"].astype(np.int64)
    start = release_for(any_workdays(network.calendars, date(1970, 1, 1)), together(options), due)
    made_at_once = (options["kind"] == PRODUCTION) & (options["lead_time"] == 0)  # even on a closed day
    return coalesce(orders["start"], np.where(made_at_once, due, start).astype("datetime64[D]"))


def bill_dates(network: Network, orders: Columns, today: date) -> np.ndarray:
    """The day whose bill each order uses. A stated start holds even when it is past."""
    return coalesce(orders["start"], start_dates(network, orders, today))


def open_order_draws(network: Network, orders: Columns, today: date) -> Columns:
    """`order` (its place in `orders`) takes `quantity` from the SKU `row` on `date`."""
    undrawn = np.where(orders["started"], np.minimum(orders["undrawn"], orders["quantity"]), orders["quantity"])
    waiting = np.flatnonzero((undrawn > 0) & (orders["kind"] != "purchase"))
    if not len(waiting):
        return {"order": waiting, "row": waiting, "date": orders["due"][:0], "quantity": waiting}
    orders = take(orders, waiting)
    draws = draws_of(network, open_options(network, orders), undrawn[waiting], bill_dates(network, orders, today))
    dates = np.maximum(draws["date"], np.datetime64(today))
    return {"order": waiting[draws["order"]], "row": draws["row"], "date": dates, "quantity": draws["quantity"]}
