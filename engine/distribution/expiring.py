"""Moves stock that will expire where it is to where it can be used in time."""

import heapq
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from domain.columns import Columns, find, take
from domain.quantity import format_micros
from engine.distribution.proposals import Move, supplied_through
from engine.distribution.routes import Routes
from engine.mrp import PlanInputs
from engine.network.options import transfers
from engine.supply.open_orders import last_days, open_order_draws, real_arrivals
from engine.supply.stock import counted_stock


class Batch(NamedTuple):
    """Pieces that can be used from the `first` day to the `last`."""

    last: int
    first: int
    quantity: int


@dataclass
class _Shelf:
    """What a SKU has or gets that expires within the horizon, and what it needs each day."""

    required: list[int]
    on_hand: list[Batch] = field(default_factory=list)
    """Free today, first to expire first."""
    coming: list[Batch] = field(default_factory=list)

    def waste(self, *more: Batch) -> int:
        """Each day's needs take what expires first. Other supply serves those that find nothing."""
        waiting = sorted((*self.on_hand, *self.coming, *more), key=lambda batch: -batch.first)
        left, free = sum(batch.quantity for batch in waiting), list[list[int]]()
        for day, need in enumerate(self.required[: max((batch.last + 1 for batch in waiting), default=0)]):
            while waiting and waiting[-1].first <= day:
                heapq.heappush(free, [waiting[-1].last, waiting.pop().quantity])
            while free and need > 0:
                taken = min(need, free[0][1]) * (free[0][0] >= day)
                need, left, free[0][1] = need - taken, left - taken, free[0][1] - taken
                if not (taken and free[0][1]):
                    heapq.heappop(free)
        return left

    def give(self, quantity: int) -> list[Batch]:
        """Takes off what a transfer of that much would take."""
        given = []
        while quantity and self.on_hand:
            first = self.on_hand.pop(0)
            given.append(first._replace(quantity=min(quantity, first.quantity)))
            if first.quantity > quantity:
                self.on_hand.insert(0, first._replace(quantity=first.quantity - quantity))
            quantity -= given[-1].quantity
        return given


def rescue_expiring(
    inputs: PlanInputs, positions: Columns, required: Callable[[np.ndarray], np.ndarray]
) -> tuple[list[Move], list[str]]:
    """The moves, and why. `required` gives the plan's requirements of SKUs by day. The nearest is served first.

    Only as much moves as the sender would lose, and as the receiver can use without losing any more itself.
    """
    network, times, rows = inputs.network, inputs.times, positions["row"]
    stock = counted_stock(times, inputs.facts.stock, inputs.facts.lots)
    stock["place"] = find(stock["row"], rows)
    is_dated = (stock["place"] >= 0) & (stock["day"] <= stock["last"]) & (stock["last"] <= times.horizon)
    is_open = ~network.master.locations["blocked"][positions["location_row"]]
    places = np.flatnonzero(np.isin(positions["item_row"], positions["item_row"][stock["place"][is_dated]]) & is_open)
    if not len(places):
        return [], []
    shelves = {
        place: _Shelf(days) for place, days in zip(places.tolist(), required(rows[places]).tolist(), strict=True)
    }
    for place, *fields in zip(
        *(stock[n][is_dated].tolist() for n in ("place", "last", "day", "quantity")), strict=True
    ):
        batch = Batch(*fields)
        (shelves[place].coming if batch.first else shelves[place].on_hand).append(batch)
    _add_open_orders(inputs, rows, shelves)
    by_item, moves, notes = defaultdict(list), [], []
    for place in shelves:
        by_item[positions["item_row"][place]].append(place)
    for sender, shelf in shelves.items():
        spare, others = int(positions["spare"][sender]), by_item[positions["item_row"][sender]]
        for receiver, arrival in _receivers(inputs, rows, sender, others) if spare and shelf.waste() else ():
            step = int(positions["step"][receiver])
            pack = int(positions["pack"][receiver]) * step
            if quantity := min(_usable(shelf, shelves[receiver], arrival), spare) // pack * pack:
                given, spare = shelf.give(quantity), spare - quantity
                shelves[receiver].coming += [batch._replace(first=arrival) for batch in given]
                moves.append((sender, receiver, quantity // step))
                notes.append(
                    f"{format_micros(quantity)} {network.name(rows[sender])} would expire there, and can be used at "
                    f"{network.skus['location'][rows[receiver]]} by {times.date(given[-1].last)}."
                )
    return moves, notes


def lasting_stock(inputs: PlanInputs, positions: Columns, days: float) -> np.ndarray:
    """What each position can spare for a location that will take so many days to use it. The oldest leaves first."""
    stock = counted_stock(inputs.times, inputs.facts.stock, inputs.facts.lots)
    is_short_lived = (stock["day"] == 0) & (stock["last"] >= 0) & (stock["last"] < days)
    return positions["spare"] * ~np.isin(positions["row"], stock["row"][is_short_lived])


def _add_open_orders(inputs: PlanInputs, rows: np.ndarray, shelves: dict[int, _Shelf]) -> None:
    """A transfer that has not yet left will take its source's oldest."""
    network, times, supply, carried = inputs.network, inputs.times, inputs.facts.supply_orders, inputs.facts.carried
    row, arrival = network.rows_of(supply["sku_id"]), real_arrivals(times, supply)
    last = last_days(times, supply, carried)
    places, left = find(row, rows), supply["quantity"].copy()
    draws = open_order_draws(network, supply, inputs.today)
    draws = take(draws, supply["kind"][draws["order"]] == "transfer")
    sources, days = find(draws["row"], rows), times.days(draws["date"])
    for order, source, day, quantity in zip(draws["order"], sources, days, draws["quantity"].tolist(), strict=True):
        if source in shelves:
            # The plan counts the draw among the source's requirements, and now it is taken off its lots instead.
            given = shelves[source].give(quantity)
            left[order] -= (amount := sum(batch.quantity for batch in given))
            if day < len(required := shelves[source].required):
                required[day] -= amount
            if places[order] in shelves:
                shelves[places[order]].coming += [batch._replace(first=int(arrival[order])) for batch in given]
    for place, *fields in zip(*(column.tolist() for column in (places, last, arrival, left)), strict=True):
        if place in shelves and fields[0] <= times.horizon:
            shelves[place].coming.append(Batch(*fields))


def _receivers(inputs: PlanInputs, rows: np.ndarray, sender: int, places: Sequence[int]) -> Iterator[tuple[int, int]]:
    """With the day of arrival. What the sender supplies anyway is already among its own requirements."""
    network, times = inputs.network, inputs.times
    has_ended = network.skus["ends"][rows[sender]] <= np.datetime64(times.today)  # so nothing is ordered from it
    supplied = rows[sender] if has_ended else supplied_through(network, int(rows[sender]))["row"]
    others = np.array(places)[~np.isin(rows[places], supplied)]
    origin = np.full(len(others), network.skus["location_row"][rows[sender]])
    arrival = times.days(times.soonest(transfers(network, origin, rows[others]))["due"])
    order = np.lexsort((arrival, Routes(network).distances(origin, network.skus["location_row"][rows[others]])))
    return zip(others[order].tolist(), arrival[order].tolist(), strict=True)


def _usable(sender: _Shelf, receiver: _Shelf, arrival: int) -> int:
    """Lot by lot, in the order in which a transfer takes them."""
    moved: list[Batch] = []
    for number, batch in enumerate(sender.on_hand):
        before, after = (
            _Shelf(sender.required, sender.on_hand[n:], sender.coming).waste() for n in (number, number + 1)
        )
        added = receiver.waste(*moved, batch._replace(first=arrival)) - receiver.waste(*moved)
        moved.append(Batch(batch.last, arrival, min(before - after, batch.quantity - added)))
        if moved[-1].quantity < batch.quantity:
            break
    return sum(batch.quantity for batch in moved)
