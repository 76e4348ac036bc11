"""The three things that are done with a SKU's matching, over many SKUs in turn."""

from typing import NamedTuple

import numpy as np

from engine.compiled import compiled, subroutine
from engine.pegging.flows import BEYOND_HORIZON, EXPECTED, NOTHING, PLANNED, Flow
from engine.pegging.gathering import (
    Known,
    Serving,
    Structure,
    gather_requirements,
    gather_supplies,
    in_order,
    take_cause,
)
from engine.pegging.matching import QUANTITY, REQUIREMENT, SUPPLY, match
from engine.pegging.perishables import any_expires, match_perishable
from engine.records import Records
from engine.supply.dates import END_OF_TIME, latest_release

CLAIM, SETTLE, LIST = range(3)
"""From the top down, find the planned orders that booked demand depends on. From the bottom up, keep the requirements
that wait, so that a late part delays every order above it. Or list all flows and pegs."""


class Tally(NamedTuple):
    due: np.ndarray
    """By row of the network: it is yet to be done. Settling a SKU makes the parents due whose waits have changed."""
    supplies: Records[Flow]
    requirements: Records[Flow]
    pegs: np.ndarray
    used: np.ndarray
    """How many supplies, requirements and pegs are listed; for settling, how many waits are kept."""


@compiled
def peg_skus(task: int, structure: Structure, known: Known, serving: Serving, rows: np.ndarray, tally: Tally) -> int:
    """Returns 0, or the room for more waits that it needs before it can go on."""
    for row in rows:
        if not tally.due[row]:
            continue
        supplies = gather_supplies(structure, known, serving, row)
        asked = gather_requirements(structure, known, serving, row)
        if task == SETTLE and tally.used[0] + len(asked) > len(known.waits):
            return len(asked)
        pegs = match_perishable(supplies, asked) if any_expires(supplies) else match(supplies, asked)
        if task == CLAIM:
            _claim(structure, known, row, supplies, asked, pegs)
        else:
            _find_ready_days(structure, row, supplies, asked, pegs)
            if task == SETTLE:
                _keep_waits(known, row, asked, tally)
            else:
                _list(supplies, asked, pegs, tally)
        tally.due[row] = False
    return 0


@subroutine
def _claim(
    structure: Structure, known: Known, row: int, supplies: Records[Flow], asked: Records[Flow], pegs: np.ndarray
) -> None:
    orders = known.orders[known.order_spans[row].first : known.order_spans[row].end]
    for number in range(len(orders)):
        orders[number].rank, orders[number].start_by = EXPECTED, END_OF_TIME
    for peg in range(len(pegs)):
        if pegs[peg, SUPPLY] >= 0 and pegs[peg, REQUIREMENT] >= 0 and supplies[pegs[peg, SUPPLY]].kind == PLANNED:
            order, served = orders[supplies[pegs[peg, SUPPLY]].number], asked[pegs[peg, REQUIREMENT]]
            order.rank, order.start_by = min(order.rank, served.rank), min(order.start_by, served.need)
    for number in range(len(orders)):
        order = orders[number]
        latest = latest_release(structure.workdays, structure.options[order.option], order.start_by, order.quantity)
        order.start_by = order.release if order.rank == EXPECTED else max(order.release, latest)


@subroutine
def _find_ready_days(
    structure: Structure, row: int, supplies: Records[Flow], asked: Records[Flow], pegs: np.ndarray
) -> None:
    for peg in range(len(pegs)):
        if pegs[peg, REQUIREMENT] < 0:
            break
        flow = asked[pegs[peg, REQUIREMENT]]
        flow.ready, flow.cause_row, flow.cause_kind, flow.cause_number = END_OF_TIME, row, NOTHING, NOTHING
        if pegs[peg, SUPPLY] >= 0:
            supply = supplies[pegs[peg, SUPPLY]]
            flow.ready = flow.cause_day = supply.ready
            flow.cause_kind, flow.cause_number = supply.kind, supply.number
            if supply.cause_row != NOTHING:
                take_cause(flow, supply)
        if flow.rank == BEYOND_HORIZON:  # nothing is planned for it yet, but there is time to order it
            flow.ready = min(flow.ready, structure.from_scratch[row])


@subroutine
def _keep_waits(known: Known, row: int, asked: Records[Flow], tally: Tally) -> None:
    owners, count = np.empty(len(asked), np.int64), 0
    for number in range(len(asked)):
        if asked[number].ready > asked[number].day:
            asked[count], owners[count] = asked[number], asked[number].owner
            count += 1
    waits, span = in_order(asked, owners[:count]), known.wait_spans[row]
    old, new, is_changed = span.first, 0, False
    while old < span.end or new < count:
        if old < span.end and new < count and _are_alike(known.waits[old], waits[new]):
            old, new = old + 1, new + 1
        elif new == count or (old < span.end and known.waits[old].owner < waits[new].owner):
            tally.due[known.waits[old].owner], old, is_changed = True, old + 1, True
        else:
            tally.due[waits[new].owner], new, is_changed = True, new + 1, True
    if is_changed:
        span.first, span.end = tally.used[0], tally.used[0] + count
        for number in range(count):
            known.waits[span.first + number] = waits[number]
        tally.used[0] = span.end


@subroutine
def _are_alike(one: Flow, other: Flow) -> bool:
    return (
        (one.owner, one.kind, one.number, one.day, one.ready)
        == (other.owner, other.kind, other.number, other.day, other.ready)
        and (one.cause_row, one.cause_kind, one.cause_number) == (other.cause_row, other.cause_kind, other.cause_number)
        and (one.cause_day == other.cause_day and one.quantity == other.quantity)
    )


@subroutine
def _list(supplies: Records[Flow], asked: Records[Flow], pegs: np.ndarray, tally: Tally) -> None:
    used = tally.used
    for number in range(len(supplies)):
        tally.supplies[used[SUPPLY] + number] = supplies[number]
    for number in range(len(asked)):
        tally.requirements[used[REQUIREMENT] + number] = asked[number]
    for peg in range(len(pegs)):
        for side in range(3):
            is_moved = side != QUANTITY and pegs[peg, side] >= 0
            tally.pegs[side, used[QUANTITY] + peg] = pegs[peg, side] + (used[side] if is_moved else 0)
    used[SUPPLY] += len(supplies)
    used[REQUIREMENT] += len(asked)
    used[QUANTITY] += len(pegs)
