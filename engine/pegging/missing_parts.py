"""The parts that open production orders will lack on the day they are to start."""

import numpy as np

from domain.columns import Columns, running_totals, stack, take
from engine.pegging.flows import Commitments
from engine.supply.draws import passed_on
from engine.supply.open_orders import open_order_draws

_COLUMNS = ("row", "date", "turn", "order", "quantity")
_RECEIPT, _SALE, _OTHER_ORDER, _ASKED_ORDER = range(4)  # their turns within a day


def missing_parts(booked: Commitments, planned: Columns, asked: np.ndarray) -> Columns:
    """For the open orders that `asked` marks: `order` (its place) lacks a `quantity` of the SKU `row`.

    An order counts on stock, and on what is due by its start: released orders that are not overdue, and firm orders
    and `planned` ones (row, quantity, arrival) that arrive after today. Sales orders and other orders come before it.
    """
    network, moves = booked.times.network, _moves(booked, planned, asked)
    while (is_phantom := network.skus["phantom"][moves["row"]]).any():
        levels = network.levels[moves["row"]]
        highest = is_phantom & (levels == levels[is_phantom].min())
        moves = stack([take(moves, ~highest), passed_on(network, _uncovered(take(moves, highest)))])
    lacking = _uncovered(moves)
    return take({name: lacking[name] for name in ("order", "row", "quantity")}, lacking["turn"] == _ASKED_ORDER)


def _moves(booked: Commitments, planned: Columns, asked: np.ndarray) -> Columns:
    network, today = booked.times.network, np.datetime64(booked.times.today)
    stock, sales, orders = take(booked.counted, booked.counted["last"] >= 0), booked.sales, booked.open_orders
    draws = open_order_draws(network, orders, booked.times.today)
    coming = take(orders, np.where(orders["firm"], orders["due"] > today, orders["due"] >= today))
    planned = take(planned, planned["arrival"] > 0)
    turns = np.where(asked[draws["order"]], _ASKED_ORDER, _OTHER_ORDER)
    parts = (
        (stock["row"], today + stock["day"], _RECEIPT, -1, stock["quantity"]),
        (network.rows_of(coming["sku_id"]), coming["due"], _RECEIPT, -1, coming["quantity"]),
        (planned["row"], today + planned["arrival"], _RECEIPT, -1, planned["quantity"]),
        (network.rows_of(sales["sku_id"]), np.maximum(sales["due"], today), _SALE, -1, sales["quantity"]),
        (draws["row"], draws["date"], turns, draws["order"], draws["quantity"]),
    )
    moves = stack([dict(zip(_COLUMNS, np.broadcast_arrays(*part), strict=True)) for part in parts])
    return take(moves, moves["row"] >= 0)


def _uncovered(moves: Columns) -> Columns:
    """The draws that take more than there is, each with the quantity that is missing."""
    moves = take(moves, np.lexsort((moves["order"], moves["turn"], moves["date"], moves["row"])))
    taken = np.where(moves["turn"] == _RECEIPT, -moves["quantity"], moves["quantity"])
    lacking = np.minimum(running_totals(moves["row"], taken), taken)
    return take({**moves, "quantity": lacking}, (lacking > 0) & (moves["turn"] != _RECEIPT))
