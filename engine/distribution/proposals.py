"""The fair-share routines over a network's stock positions."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from domain.columns import Columns, find, take
from domain.wording import some_of
from engine.distribution.allocating import divide, draw_down
from engine.distribution.positions import cover_of, net_stock
from engine.distribution.rebalancing import Distance, Imbalance, imbalance, rebalance
from engine.distribution.routes import Routes
from engine.network import Network

Move = tuple[int, int, int]
"""The places of sender and receiver among the positions, and the steps that move."""


@dataclass(frozen=True)
class Proposed:
    moves: Columns
    """sku_id, item, from_location, location, quantity, months_before, months_after, distance"""
    notes: list[str] = field(default_factory=list)


def supplied_through(network: Network, hub: int) -> Columns:
    """The `row` of the hub and of each SKU it supplies, at any remove, with the `gate` through which it is reached.

    The gate is the hub itself, or a SKU that the hub supplies directly.
    """
    same_item = np.flatnonzero(network.skus["item_row"] == network.skus["item_row"][hub])
    same_item = same_item[np.argsort(network.skus["location"][same_item])].tolist()
    gates, reached = {hub: hub}, [hub]
    for source in reached:
        for row in same_item:
            if network.skus["from_location_row"][row] == network.skus["location_row"][source]:
                gates[row] = row if source == hub else gates[source]
                reached.append(row)
    return {"row": np.array(list(gates)), "gate": np.array(list(gates.values()))}


def gathered_at_gates(positions: Columns, gates: np.ndarray) -> Columns:
    """The positions of the gates, each with the demand and stock of everything behind it."""
    gathered = take(positions, positions["row"] == gates)
    for name in ("forecast", "safety_stock", "on_hand", "on_order"):
        gathered[name] = np.zeros_like(gathered[name])
        np.add.at(gathered[name], find(gates, gathered["row"]), positions[name])
    return gathered


def split_lot(positions: Columns, lot: int, packed: slice = slice(None)) -> np.ndarray:
    """Each position's part of a lot, in micros. Less than one step may be left over."""
    step, cover = int(positions["step"][0]), cover_of(positions)
    pack = _common_pack(positions["pack"][packed].tolist(), cover.forecasts[packed])
    return np.array(divide(lot // step, cover, pack).quantities) * step


def allocatable(positions: Columns) -> int:
    """The most that the first position offers unasked.

    With no forecast it would get no share, and the plan would buy its safety stock again after every allocation.
    """
    spare = int(positions["spare"][0])
    return spare if positions["forecast"][0] else min(spare, max(int(net_stock(positions)[0]), 0))


def propose_allocation(network: Network, positions: Columns, lot: int) -> Proposed:
    """Divides a lot that lies at the first position, and is not counted in it, over all of them."""
    if not positions["forecast"].any():
        return proposed(network, positions, [])
    steps = (split_lot(positions, lot, slice(1, None)) // positions["step"]).tolist()
    return proposed(network, positions, [(0, place, steps[place]) for place in range(1, len(steps))])


def propose_transfers(
    network: Network, positions: Columns, low: float, high: float, first: Sequence[Move] = ()
) -> Proposed:
    """Rebalances every item among its locations, after the `first` moves. The positions are sorted by item."""
    after = positions | {name: positions[name].copy() for name in ("on_hand", "spare")}
    for sender, receiver, steps in first:
        quantity = steps * positions["step"][receiver]
        after["on_hand"][[sender, receiver]] += -quantity, quantity
        after["spare"][sender] = max(after["spare"][sender] - quantity, 0)
    routes, everywhere = Routes(network), cover_of(after)
    locations, packs = positions["location_row"].tolist(), positions["pack"].tolist()
    moves = Counter({(sender, receiver): steps for sender, receiver, steps in first})
    for item in _items(positions):
        cover = everywhere.among(item)
        ideal = imbalance(cover, low, high)
        if any(ideal.send) and any(ideal.receive):
            pack, distance = _common_pack(packs[item], ideal.receive), _distance(routes, locations[item], ideal)
            for (sender, receiver), steps in rebalance(cover, ideal, pack, distance).items():
                moves[item.start + sender, item.start + receiver] += steps
    return proposed(network, positions, [(*way, steps) for way, steps in sorted(moves.items())])


def propose_shares(network: Network, positions: Columns, location: int, months_kept: float) -> Proposed:
    """Draws down every item at a location. The positions are sorted by item, and each item is stocked there."""
    everywhere, locations, packs = cover_of(positions), positions["location_row"].tolist(), positions["pack"].tolist()
    moves: list[Move] = []
    unwanted = []
    for item in _items(positions):
        cover, source = everywhere.among(item), locations[item].index(location)
        wanted = [place != source and forecast for place, forecast in enumerate(cover.forecasts)]
        if any(wanted):
            shares = draw_down(source, months_kept, cover, _common_pack(packs[item], wanted)).quantities
            moves += [(item.start + source, item.start + place, steps) for place, steps in enumerate(shares)]
        elif cover.on_hand[source]:
            unwanted.append(network.skus["item"][positions["row"][item.start]])
    result = proposed(network, positions, moves)
    if unwanted:
        result.notes.append(f"No other location has a forecast for {some_of(unwanted)}, so that stock stays.")
    return result


def proposed(network: Network, positions: Columns, moves: Sequence[Move]) -> Proposed:
    sender, receiver, steps = np.array([move for move in moves if move[2]], np.int64).reshape(-1, 3).T
    quantity, received = steps * positions["step"][receiver], np.zeros(len(positions["row"]), np.int64)
    np.add.at(received, receiver, quantity)
    skus, rows, locations = network.skus, positions["row"], positions["location_row"]
    return Proposed(
        {
            "sku_id": skus["id"][rows[receiver]],
            "item": skus["item"][rows[receiver]],
            "from_location": skus["location"][rows[sender]],
            "location": skus["location"][rows[receiver]],
            "quantity": quantity,
            **take(months_around(positions, received), receiver),
            "distance": Routes(network).distances(locations[sender], locations[receiver]),
        }
    )


def months_around(positions: Columns, received: np.ndarray) -> Columns:
    """The months of supply beyond the safety stock, before and after receiving; NaN with no forecast."""
    forecast, net = np.where(positions["forecast"] > 0, positions["forecast"], np.nan), net_stock(positions)
    return {"months_before": (net / forecast).round(2), "months_after": ((net + received) / forecast).round(2)}


def _items(positions: Columns) -> Iterator[slice]:
    firsts = np.flatnonzero(np.diff(positions["item_row"], prepend=-1, append=-1)).tolist()
    return (slice(first, end) for first, end in pairwise(firsts))


def _common_pack(packs: Sequence[int], receives: Sequence[float]) -> int:
    """The least quantity that is whole packs to everyone who may receive."""
    return math.lcm(*(pack for pack, wanted in zip(packs, receives, strict=True) if wanted))


def _distance(routes: Routes, locations: list[int], ideal: Imbalance) -> Distance | None:
    """None if no way's length is known. Otherwise an unknown way counts as longer than any known one."""
    senders, receivers = ([place for place, moved in enumerate(side) if moved] for side in (ideal.send, ideal.receive))
    lengths = {
        (one, other): routes.distance(locations[one], locations[other]) for one in senders for other in receivers
    }
    known = {way: length for way, length in lengths.items() if not math.isnan(length)}
    far = 2 * max(known.values(), default=0) + 1
    return (lambda sender, receiver: known.get((sender, receiver), far)) if known else None
