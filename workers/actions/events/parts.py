"""What making, moving or shipping a quantity takes out of stock."""

from collections import Counter
from collections.abc import Callable
from datetime import date
from typing import cast

import numpy as np

from persistence.facts.lookups import NamedSku
from persistence.facts.order_lines import SupplyLine
from persistence.sql.forms import as_columns
from workers.actions.events.batch import Batch
from workers.actions.events.handlers import Rejected

Parts = Counter[int]
"""Micros by SKU id."""
Stock = Callable[[int], int]
"""What a phantom has of its own, by its SKU id."""


def option_of(batch: Batch, line: SupplyLine) -> np.void | None:
    """The line's source, as the plan sees it. None for a SKU that is newer than the batch's network."""
    from engine.supply.open_orders import open_options

    if batch.network.rows_of(np.array([line.sku_id]))[0] < 0:
        return None
    return cast(np.void, open_options(batch.network, as_columns(line.table, [vars(line)]))[0])


def takes_parts(batch: Batch, line: SupplyLine) -> bool:
    """A purchase does if it is subcontracted."""
    if line.kind != "purchase" or line.draws:
        return True
    option = option_of(batch, line) if batch.codes.may_subcontract(line.sku_id) else None
    return option is not None and bool(option["bill"] >= 0)


def origin_of(batch: Batch, line: SupplyLine) -> str | None:
    option = option_of(batch, line) if not line.from_location and batch.codes.sources_of(line.sku_id) else None
    if option is not None and option["origin"] >= 0:
        return str(batch.network.master.locations["location"][option["origin"]])
    return line.from_location or batch.codes.sku_with_id(line.sku_id).from_location


def parts_of_line(batch: Batch, line: SupplyLine, quantity: int, day: date, stock: Stock, *, begun: bool) -> Parts:
    """The components by its source's bill of that day, or the same item at the origin.

    A line that has `begun` has had what is drawn once for each order.
    """
    sku, taken = batch.codes.sku_with_id(line.sku_id), Parts()
    if line.kind != "transfer":
        take_components(batch, sku, quantity, day, stock, taken, option_of(batch, line), begun)
    elif origin := origin_of(batch, line):
        taken[batch.codes.sku(sku.item, origin).id] = quantity
    else:
        raise Rejected("the transfer has no from_location. Give it one with a supply event")
    return +taken


def take_components(
    batch: Batch,
    sku: NamedSku,
    quantity: int,
    day: date,
    stock: Stock,
    taken: Parts,
    option: np.void | None = None,
    begun: bool = False,
) -> bool:
    """As in the plan, a phantom gives what stock it has and passes the rest on. False if there is no bill that day."""
    from engine.supply.draws import drawn_over

    items, bills = batch.network.master.items, batch.network.bills
    if option is None or option["bill"] < 0:
        place, lines = bills.lines_of(np.array([batch.item_rows[sku.item]]))
    else:
        place, lines = bills.lines_of(np.array([option["bill"]], np.int64), np.array([option["good_share"]]))
    lines["fixed"] = lines["fixed"] * (not begun)
    amounts = drawn_over(lines, np.full(len(place), quantity), np.full(len(place), np.datetime64(day)))
    for component, amount in zip(lines["component"][amounts > 0].tolist(), amounts[amounts > 0].tolist(), strict=True):
        part = batch.codes.sku(items["item"][component], sku.location)
        if items["phantom"][component]:
            own = min(max(stock(part.id) - taken[part.id], 0), amount)
            amount = own if take_components(batch, part, amount - own, day, stock, taken) else amount
        taken[part.id] += amount
    return bool(amounts.any())
