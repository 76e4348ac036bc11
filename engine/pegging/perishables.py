"""Hands out supplies that expire: each requirement takes what expires first of all that is still good on its day."""

import numpy as np

from engine.compiled import routine, subroutine
from engine.pegging.flows import Flow
from engine.pegging.matching import QUANTITY, REQUIREMENT, SUPPLY, stable_order
from engine.records import Records
from engine.supply.dates import END_OF_TIME


@subroutine
def any_expires(supplies: Records[Flow]) -> bool:
    last = END_OF_TIME
    for number in range(len(supplies)):
        last = min(last, supplies[number].last)
    return last < END_OF_TIME


@routine
def match_perishable(supplies: Records[Flow], asked: Records[Flow]) -> np.ndarray:
    """As `match`. Requirements are served by date, and by rank only if a better one would otherwise wait."""
    days = np.empty(len(asked), np.int64)
    for number in range(len(asked)):
        days[number] = asked[number].day
    pegs = _serve(supplies, asked, stable_order(days))
    for peg in range(len(pegs)):
        if pegs[peg, REQUIREMENT] >= 0:
            flow = asked[pegs[peg, REQUIREMENT]]
            waits = pegs[peg, SUPPLY] < 0 or supplies[pegs[peg, SUPPLY]].ready > flow.day
            if waits and flow.rank < asked[len(asked) - 1].rank:
                return _serve(supplies, asked, np.arange(len(asked)))
    return pegs


@routine
def _serve(supplies: Records[Flow], asked: Records[Flow], turns: np.ndarray) -> np.ndarray:
    pegs, left, count = np.empty((len(supplies) + len(asked), 3), np.int64), np.empty(len(supplies), np.int64), 0
    for number in range(len(supplies)):
        left[number] = supplies[number].quantity
    for turn in turns:
        missing, day = asked[turn].quantity, asked[turn].day
        while missing > 0:
            best = -1
            for number in range(len(supplies)):
                supply = supplies[number]
                if supply.ready > day and best >= 0:
                    break
                if (
                    left[number] > 0
                    and supply.last >= max(day, supply.ready)
                    and (best < 0 or supply.last < supplies[best].last)
                ):
                    best = number
            quantity = missing if best < 0 else min(missing, left[best])
            pegs[count, SUPPLY], pegs[count, REQUIREMENT], pegs[count, QUANTITY] = best, turn, quantity
            count, missing = count + 1, missing - quantity
            if best >= 0:
                left[best] -= quantity
    for number in range(len(supplies)):
        if left[number] > 0:
            pegs[count, SUPPLY], pegs[count, REQUIREMENT], pegs[count, QUANTITY] = number, -1, left[number]
            count += 1
    return pegs[:count]
