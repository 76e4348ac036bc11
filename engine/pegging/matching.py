"""Hands a SKU's supplies to its requirements: first come, first served, unless that makes a better rank wait."""

import numpy as np

from engine.compiled import subroutine
from engine.pegging.flows import Flow
from engine.records import Records

SUPPLY, REQUIREMENT, QUANTITY = range(3)


@subroutine
def match(supplies: Records[Flow], asked: Records[Flow]) -> np.ndarray:
    """A row for each quantity that a supply gives to a requirement; -1 stands for what is missing or left over.

    Supplies are sorted by when they are ready, and requirements by rank and need. A requirement's rows stand side by
    side, its latest supply last.
    """
    slots = np.zeros(len(asked), np.int64)
    for number in range(1, len(asked)):
        if asked[number].rank != asked[number - 1].rank or asked[number].day < asked[number - 1].day:
            _find_slots(supplies, asked, slots)
            break
    turns, pegs = stable_order(slots), np.empty((len(supplies) + len(asked), 3), np.int64)
    count = supply = turn = given = received = 0
    while supply < len(supplies) or turn < len(turns):
        offers, asks = supply < len(supplies), turn < len(turns)
        quantity = supplies[supply].quantity - given if offers else asked[turns[turn]].quantity - received
        if asks:
            quantity = min(quantity, asked[turns[turn]].quantity - received)
        pegs[count, SUPPLY], pegs[count, REQUIREMENT] = supply if offers else -1, turns[turn] if asks else -1
        pegs[count, QUANTITY] = quantity
        count, given, received = count + 1, given + quantity, received + quantity
        if offers and given == supplies[supply].quantity:
            supply, given = supply + 1, 0
        if asks and received == asked[turns[turn]].quantity:
            turn, received = turn + 1, 0
    return pegs[:count]


@subroutine
def _find_slots(supplies: Records[Flow], asked: Records[Flow], slots: np.ndarray) -> None:
    """The last supply that each requirement needs, if it takes only what those before it can spare.

    Each uses up what is left of the latest supplies that will do, so that the earliest stay free for the others.
    """
    left, end, unspent, timely = np.empty(len(supplies), np.int64), len(supplies), 0, 0
    for supply in range(end):
        left[supply] = supplies[supply].quantity
    for number in range(len(asked)):
        while timely + 1 < end and supplies[timely + 1].ready <= asked[number].day:
            timely += 1
        while timely > 0 and supplies[timely].ready > asked[number].day:
            timely -= 1
        while unspent < end and left[unspent] == 0:
            unspent += 1
        slot, supply, missing = timely, timely, asked[number].quantity
        while supply >= unspent and supply < end and missing > 0:
            missing -= left[supply]
            supply -= 1
        if missing > 0:
            slot = max(timely + 1, unspent) if end else 0
            while slot < end and left[slot] < missing:
                missing -= left[slot]
                slot += 1
        slots[number] = slot
        supply, missing = min(slot, end - 1), asked[number].quantity
        while supply >= unspent and missing > 0:
            taken = min(left[supply], missing)
            left[supply] -= taken
            supply, missing = supply - 1, missing - taken


@subroutine
def stable_order(keys: np.ndarray) -> np.ndarray:
    """A merge sort that starts from the sorted runs, as each parent's orders are one. It also compiles quicker."""
    count = len(keys)
    order, merged, ends = np.arange(count), np.empty(count, np.int64), np.empty(count + 1, np.int64)
    runs = ends[0] = 0
    for end in range(1, count + 1):
        if end == count or keys[end] < keys[end - 1]:
            runs += 1
            ends[runs] = end
    while runs > 1:
        for run in range(0, runs, 2):
            left, middle, end = ends[run], ends[run + 1], ends[min(run + 2, runs)]
            right = middle
            for place in range(left, end):
                if right == end or (left < middle and keys[order[left]] <= keys[order[right]]):
                    merged[place], left = order[left], left + 1
                else:
                    merged[place], right = order[right], right + 1
            ends[run // 2 + 1] = end
        order, merged, runs = merged, order, (runs + 1) // 2
    return order
