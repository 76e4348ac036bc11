"""What making, moving or shipping a quantity takes out of stock."""

from collections import Counter
from collections.abc import Callable
from datetime import date

import numpy as np

from persistence.facts.lookups import NamedSku
from persistence.facts.order_lines import SupplyLine
from workers.actions.events.batch import Batch
from workers.actions.events.handlers import Rejected

Parts = Counter[int]
"""Micros by SKU id."""
Stock = Callable[[int], int]
"""What a phantom has of its own, by its SKU id."""


def origin_of(batch: Batch, line: SupplyLine) -> str | None:
    return line.from_location or batch.codes.sku_with_id(line.sku_id).from_location


def parts_of_line(batch: Batch, line: SupplyLine, quantity: int, day: date, stock: Stock) -> Parts:
    """The components by the bill of that day, or the same item at the source."""
    sku, taken = batch.codes.sku_with_id(line.sku_id), Parts()
    if line.kind == "production":
        take_components(batch, sku, quantity, day, stock, taken)
    elif origin := origin_of(batch, line):
        taken[batch.codes.sku(sku.item, origin).id] = quantity
    else:
        raise Rejected("the transfer has no from_location. Give it one with a supply event")
    return +taken


def take_components(batch: Batch, sku: NamedSku, quantity: int, day: date, stock: Stock, taken: Parts) -> bool:
    """As in the plan, a phantom gives what stock it has and passes the rest on. False if there is no bill that day."""
    from engine.supply.draws import drawn_over

    items = batch.network.master.items
    place, lines = batch.network.bills.lines_of(np.array([batch.item_rows[sku.item]]))
    amounts = drawn_over(lines, np.full(len(place), quantity), np.full(len(place), np.datetime64(day)))
    for component, amount in zip(lines["component"][amounts > 0].tolist(), amounts[amounts > 0].tolist(), strict=True):
        part = batch.codes.sku(items["item"][component], sku.location)
        if items["phantom"][component]:
            own = min(max(stock(part.id) - taken[part.id], 0), amount)
            amount = own if take_components(batch, part, amount - own, day, stock, taken) else amount
        taken[part.id] += amount
    return bool(amounts.any())
