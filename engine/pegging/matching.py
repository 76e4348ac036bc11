"""Hands each SKU's supplies to its requirements: first come, first served, unless that makes a better class wait."""

import numpy as np

from domain.columns import Columns
from engine.compiled import compiled


def match(supplies: Columns, requirements: Columns) -> Columns:
    """The `quantity` that each `supply` gives to each `requirement`; -1 stands for what is missing or left over.

    Both are sorted as `Flows` describes. A requirement's pegs stand side by side, its latest supply last.
    """
    supply_row, supplied, arrives = (supplies[name] for name in ("row", "quantity", "day"))
    row, required, day, classes = (requirements[name] for name in ("row", "quantity", "day", "class"))
    turn = np.arange(len(row))
    out_of_turn = (np.diff(row) == 0) & ((np.diff(classes) != 0) | (np.diff(day) < 0))
    if out_of_turn.any():
        contested, slots = np.flatnonzero(np.isin(row, row[1:][out_of_turn])), np.searchsorted(supply_row, row)
        _find_slots(supply_row, arrives, row, required, day, contested, slots, supplied.copy())
        turn = np.argsort(slots + row, kind="stable")
    pegs = np.empty((3, len(supplied) + len(turn)), np.int64)
    count = _hand_out(supply_row, supplied, row, required, turn, pegs)
    return {"supply": pegs[0, :count], "requirement": pegs[1, :count], "quantity": pegs[2, :count]}


@compiled
def _find_slots(
    supply_row: np.ndarray,
    arrives: np.ndarray,
    row: np.ndarray,
    required: np.ndarray,
    day: np.ndarray,
    contested: np.ndarray,
    slots: np.ndarray,
    left: np.ndarray,
) -> None:
    """The last supply that each contested requirement needs, if it takes only what those before it can spare.

    Each uses up what is `left` of the latest supplies that will do, so that the earliest stay free for the others.
    `slots` comes in holding the first supply of each one's SKU.
    """
    first = end = unspent = timely = 0
    for place in range(len(contested)):
        number = contested[place]
        if place == 0 or row[number] != row[contested[place - 1]]:
            first = end = unspent = timely = slots[number]
            while end < len(supply_row) and supply_row[end] == row[number]:
                end += 1
        while timely + 1 < end and arrives[timely + 1] <= day[number]:
            timely += 1
        while timely > first and arrives[timely] > day[number]:
            timely -= 1
        while unspent < end and left[unspent] == 0:
            unspent += 1
        slot, supply, missing = timely, timely, required[number]
        while supply >= unspent and supply < end and missing > 0:
            missing -= left[supply]
            supply -= 1
        if missing > 0:
            slot = max(timely + 1, unspent) if first < end else end
            while slot < end and left[slot] < missing:
                missing -= left[slot]
                slot += 1
        slots[number] = slot
        supply, missing = min(slot, end - 1), required[number]
        while supply >= unspent and missing > 0:
            taken = min(left[supply], missing)
            left[supply] -= taken
            supply, missing = supply - 1, missing - taken


@compiled
def _hand_out(
    supply_row: np.ndarray,
    supplied: np.ndarray,
    row: np.ndarray,
    required: np.ndarray,
    turn: np.ndarray,
    pegs: np.ndarray,
) -> int:
    count = supply = place = given = received = 0
    while supply < len(supply_row) or place < len(turn):
        offers = supply < len(supply_row) and (place == len(turn) or supply_row[supply] <= row[turn[place]])
        asks = place < len(turn) and (supply == len(supply_row) or row[turn[place]] <= supply_row[supply])
        quantity = supplied[supply] - given if offers else required[turn[place]] - received
        if asks:
            quantity = min(quantity, required[turn[place]] - received)
        pegs[0, count], pegs[1, count], pegs[2, count] = supply if offers else -1, turn[place] if asks else -1, quantity
        count += 1
        if offers:
            given += quantity
            if given == supplied[supply]:
                supply, given = supply + 1, 0
        if asks:
            received += quantity
            if received == required[turn[place]]:
                place, received = place + 1, 0
    return count
