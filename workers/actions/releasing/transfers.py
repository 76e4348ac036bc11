"""How much of each transfer can leave, given what its source has free."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date

import numpy as np

from domain.calendar import DAYS_A_MONTH
from domain.columns import Columns, positions, row_count
from domain.quantity import format_micros
from engine.distribution.positions import net_stock
from engine.distribution.proposals import supplied_through
from engine.distribution.rationing import Request, ration
from engine.network import Network
from persistence.database import Connection
from persistence.facts.stock_and_sales import load_sales_lines
from workers.loading.positions import load_positions, same_items


@dataclass(frozen=True)
class Leaving:
    """By line."""

    quantity: np.ndarray
    reasons: np.ndarray
    """Why the rest is held back; None if there is no rest."""


def senders_of(network: Network, lines: Columns) -> np.ndarray:
    """The SKU that each line draws on; -1 unless it is a move from a known location."""
    origins = positions(lines["from_location"], network.master.locations["location"])
    items = network.skus["item_row"][network.rows_of(lines["sku_id"])]
    return network.rows_at(items, origins)


def what_can_leave(connection: Connection, network: Network, today: date, lines: Columns, *, in_part: bool) -> Leaving:
    """With `in_part`, the transfers of one day share scarce stock. Otherwise each goes whole, the most urgent first.

    A planned transfer that was held back whole would only grow, and might stay above what its source ever has.
    """
    leaving = Leaving(lines["quantity"].copy(), np.full(row_count(lines), None))
    senders = senders_of(network, lines)
    if not len(moved := np.flatnonzero(senders >= 0)):
        return leaving
    sources = np.unique(senders[moved])
    free = dict(
        zip(sources.tolist(), load_positions(connection, network, today, sources)["free"].tolist(), strict=True)
    )
    turns = lines["release"] if in_part else lines["due"] - lines["days_late"]
    rivals = defaultdict(list)
    for place in moved[np.argsort(turns[moved], kind="stable")].tolist():
        rivals[senders[place], turns[place] if in_part else place].append(place)
    asked = np.bincount(senders[moved], lines["quantity"][moved])
    scarce = np.array([source for source, stock in free.items() if 0 < stock < asked[source]], np.int64)
    receivers = _Receivers(connection, network, today, scarce) if in_part and len(scarce) else None
    for (source, _), places in rivals.items():
        wanted = lines["quantity"][places]
        if wanted.sum() > free[source]:
            leaving.quantity[places] = (
                receivers.shares(lines, places, free[source]) if receivers and free[source] else 0
            )
            left = f"only {format_micros(free[source])}" if free[source] else "none"
            short = np.array(places)[leaving.quantity[places] < wanted]
            leaving.reasons[short] = f"{network.skus['location'][source]} has {left} free"
        free[source] -= leaving.quantity[places].sum()
    return leaving


class _Receivers:
    """The SKUs that may draw on some sources."""

    def __init__(self, connection: Connection, network: Network, today: date, sources: np.ndarray) -> None:
        self._network, self._today, self._rows = network, np.datetime64(today), same_items(network, sources)
        self._positions = load_positions(connection, network, today, self._rows)
        self._net = net_stock(self._positions)
        self._sales = load_sales_lines(connection, network.skus["id"][self._rows], named=False)

    def shares(self, lines: Columns, places: list[int], stock: int) -> np.ndarray:
        """Of a stock that is too little for these lines. A receiver may have several, as when max_qty splits a lot."""
        rows, wanted = self._network.rows_of(lines["sku_id"][places]), lines["quantity"][places]
        step, receivers = int(self._network.skus["step"][rows[0]]), np.unique(rows).tolist()
        arrivals = lines["due"][places]
        requests = [
            self._request(row, int(wanted[rows == row].sum()), arrivals[rows == row].min()) for row in receivers
        ]
        shares = np.zeros_like(wanted)
        for row, request, given in zip(receivers, requests, ration(int(stock) // step, requests), strict=True):
            for line in np.flatnonzero(rows == row):
                steps = request.within(min(given, wanted[line] // step))
                shares[line], given = steps * step, given - steps
        return shares

    def _request(self, row: int, quantity: int, arrival: np.datetime64) -> Request:
        """A depot counts with the locations behind it."""
        skus, sales, behind = self._network.skus, self._sales, supplied_through(self._network, row)["row"]
        places, step = self._rows.searchsorted(behind), int(skus["step"][row])
        forecast = self._positions["forecast"][places].sum()
        meanwhile = (
            np.isin(sales["sku_id"], skus["id"][behind]) & (self._today < sales["due"]) & (sales["due"] <= arrival)
        )
        used = max(sales["quantity"][meanwhile].sum(), forecast * (arrival - self._today).astype(int) / DAYS_A_MONTH)
        return Request(
            quantity=quantity // step,
            forecast=float(forecast / step),
            net=float((self._net[places].sum() - used) / step),
            pack=int(self._positions["pack"][places[0]]),
            minimum=-(-max(int(skus["min_qty"][row]), 0) // step),
        )
