"""What open and firm orders that have not started will take from other SKUs."""

from datetime import date

import numpy as np

from domain.columns import Columns, coalesce, positions, stack, take, valid_on
from domain.quantity import MAX_MICROS
from engine.network import Network


def origins_of(network: Network, orders: Columns) -> np.ndarray:
    """The location row that each transfer leaves: its own from_location, else its SKU's; -1 if neither is given."""
    typed = network.master.skus["from_location"][network.rows_of(orders["sku_id"])]
    return positions(coalesce(orders["from_location"], typed), network.master.locations["location"])


def start_dates(network: Network, orders: Columns, today: date) -> np.ndarray:
    """Each order's scheduled start, but never in the past."""
    return np.maximum(scheduled_starts(network, orders), np.datetime64(today))


def scheduled_starts(network: Network, orders: Columns) -> np.ndarray:
    """Each order's start, else its due date less the lead time."""
    rows, origin = network.rows_of(orders["sku_id"]), origins_of(network, orders)
    lead_time, made = network.skus["lead_time_days"][rows], orders["kind"] == "production"
    leaves = np.where((orders["kind"] == "transfer") & (origin >= 0), origin, network.skus["location_row"][rows])
    start = orders["due"].copy()
    for number, calendar in enumerate(network.calendars):
        here = network.location_calendars[leaves] == number
        worked, shipped = here & made & (lead_time > 0), here & ~made
        start[worked] = calendar.offset(start[worked], -lead_time[worked])
        start[shipped] = calendar.on_or_before(start[shipped] - lead_time[shipped])
    return coalesce(orders["start"], start)


def open_order_draws(network: Network, orders: Columns, today: date) -> Columns:
    """`order` (its place in `orders`) takes `quantity` from the SKU `row` on `date`."""
    waiting = np.flatnonzero(~orders["started"] & (orders["kind"] != "purchase"))
    if not len(waiting):
        return {"order": waiting, "row": waiting, "date": orders["due"][:0], "quantity": waiting}
    orders = take(orders, waiting)
    rows, origin = network.rows_of(orders["sku_id"]), origins_of(network, orders)
    made = np.flatnonzero(orders["kind"] == "production")
    moved = np.flatnonzero((orders["kind"] == "transfer") & (origin >= 0))
    making, moving = network.component_links(rows[made]), network.transfer_links(rows[moved], origin[moved])
    order = np.concatenate([made[making["place"]], moved])
    links = {**stack([making, moving]), "order": order, "date": start_dates(network, orders, today)[order]}
    links = take(links, valid_on(links, links["date"]))
    return {
        "order": waiting[links["order"]],
        "row": links["child"],
        "date": links["date"],
        "quantity": drawn_quantities(orders["quantity"][links["order"]], links),
    }


def drawn_quantities(quantity: np.ndarray, links: Columns) -> np.ndarray:
    """What each quantity of a parent takes over its link; just above the largest quantity if that is too much."""
    numerator, denominator = links["numerator"], links["denominator"]
    if float(quantity.max(initial=0)) * float(numerator.max(initial=0)) > 2**62:
        quantity = quantity.astype(object)
    exact = (quantity * numerator + denominator // 2) // denominator
    return np.where((numerator < 0) | (exact > MAX_MICROS), MAX_MICROS + 1, exact).astype(np.int64)
