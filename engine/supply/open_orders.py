"""The supply options of open and firm orders, their starts, and what those that have not started will draw."""

from datetime import date

import numpy as np

from domain.columns import Columns, coalesce, positions, take
from engine.network import Network
from engine.network.options import KINDS, PRODUCTION, Option, options_of
from engine.records import Records, together
from engine.supply.dates import release_for
from engine.supply.draws import draws_of
from engine.supply.workdays import any_workdays


def open_options(network: Network, orders: Columns) -> Records[Option]:
    """By its kind. A transfer leaves its own from_location, else its SKU's."""
    rows = network.rows_of(orders["sku_id"])
    origin = coalesce(orders["from_location"], network.master.skus["from_location"][rows])
    return options_of(
        network, rows, positions(orders["kind"], KINDS), positions(origin, network.master.locations["location"])
    )


def start_dates(network: Network, orders: Columns, today: date) -> np.ndarray:
    """Each order's scheduled start, but never in the past."""
    return np.maximum(scheduled_starts(network, orders), np.datetime64(today))


def scheduled_starts(network: Network, orders: Columns) -> np.ndarray:
    """Each order's start, else its due date less the lead time."""
    options, due = open_options(network, orders), orders["due"].astype(np.int64)
    start = release_for(any_workdays(network.calendars, date(1970, 1, 1)), together(options), due)
    made_at_once = (options["kind"] == PRODUCTION) & (options["lead_time"] == 0)  # even on a closed day
    return coalesce(orders["start"], np.where(made_at_once, due, start).astype("datetime64[D]"))


def open_order_draws(network: Network, orders: Columns, today: date) -> Columns:
    """`order` (its place in `orders`) takes `quantity` from the SKU `row` on `date`."""
    waiting = np.flatnonzero(~orders["started"] & (orders["kind"] != "purchase"))
    if not len(waiting):
        return {"order": waiting, "row": waiting, "date": orders["due"][:0], "quantity": waiting}
    orders = take(orders, waiting)
    draws = draws_of(network, open_options(network, orders), orders["quantity"], start_dates(network, orders, today))
    return {"order": waiting[draws["order"]], "row": draws["row"], "date": draws["date"], "quantity": draws["quantity"]}
