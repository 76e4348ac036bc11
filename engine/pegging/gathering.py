"""Lists one SKU's supplies and requirements in the order in which they are matched."""

from typing import NamedTuple

import numpy as np

from engine.compiled import routine, subroutine
from engine.mrp.kernel.records import Order, Span
from engine.mrp.kernel.requirements import planned_draw
from engine.mrp.kernel.shelf import last_day_of
from engine.network.options import PRODUCTION, Option
from engine.network.ties import OUTPUT
from engine.pegging.flows import (
    DEFICIT,
    EXPECTED,
    NOTHING,
    OPEN,
    OPEN_DRAW,
    PLANNED,
    PLANNED_DRAW,
    SET_ASIDE,
    STOCK,
    Flow,
)
from engine.pegging.matching import stable_order
from engine.records import Records
from engine.supply.dates import END_OF_TIME, Workdays, arrival, first_release, rank_of, working_days_later
from engine.supply.draws import Link

FLOW = Flow.dtype


class Structure(NamedTuple):
    """Of the whole network."""

    workdays: Workdays
    horizon: int
    options: Records[Option]
    links: Records[Link]
    link_starts: np.ndarray
    """By child."""
    children: np.ndarray
    child_starts: np.ndarray
    """By parent."""
    from_scratch: np.ndarray
    lives: np.ndarray
    tie_partners: np.ndarray
    """By option, counted from the last."""


class Known(NamedTuple):
    """Each table has a span for each row of the network."""

    orders: Records[Order]
    order_spans: Records[Span]
    booked: Records[Flow]
    booked_spans: Records[Span]
    waits: Records[Flow]
    """The requirements that are ready only after their day, by SKU and owner."""
    wait_spans: Records[Span]
    supposed: Records[Flow]
    """Supplies that are to be taken as ready no sooner than these say."""


class Serving(NamedTuple):
    last_release: int
    """A planned order that is released later draws nothing."""
    last_rank: int
    """Requirements of a later rank are left out."""
    sets_aside: bool
    """Planned orders get their parts first, as a finite plan has arranged."""
    counts_waits: bool
    """A supply is ready only once its parts are."""


@subroutine
def gather_supplies(structure: Structure, known: Known, serving: Serving, row: int) -> Records[Flow]:
    booked, planned = known.booked_spans[row], known.order_spans[row]
    supplies, count = _room(booked.end - booked.first + planned.end - planned.first), 0
    first_open = 0
    for index in range(booked.first, booked.end):
        if known.booked[index].kind < DEFICIT:
            supplies[count] = known.booked[index]
            count, first_open = count + 1, first_open + (known.booked[index].kind == STOCK)
    first_planned = count
    for index in range(planned.first, planned.end):
        order = known.orders[index]
        _fill(supplies[count], row, PLANNED, row, index - planned.first, order.quantity, order.arrival)
        if structure.lives[row] < END_OF_TIME:
            supplies[count].last = last_day_of(
                structure.lives[row], structure.options[order.option], order.release, order.arrival
            )
        count += 1
    for number in range(count):
        supplies[number].ready = supplies[number].day
    for number in range(len(known.supposed)):
        late = known.supposed[number]
        if late.row == row:
            supplies[late.number + (first_open if late.kind == OPEN else first_planned)].ready = late.ready

    # Only the network's own links are followed: two open orders that run against it could wait for each other.
    for place in range(structure.child_starts[row], structure.child_starts[row + 1] if serving.counts_waits else 0):
        span = known.wait_spans[structure.children[place]]
        index = _first_owned(known.waits, span, row)
        while index < span.end and known.waits[index].owner == row:
            wait, index = known.waits[index], index + 1
            supply = supplies[wait.number + (first_open if wait.kind == OPEN_DRAW else first_planned)]
            option = row if wait.kind == OPEN_DRAW else known.orders[planned.first + wait.number].option
            day = _arrival_after(structure.workdays, structure.options[option], supply, wait)
            if day > supply.ready or (day == supply.ready and supply.cause_row != NOTHING):
                _delay(supply, day, wait)
    for number in range(first_planned, count if serving.counts_waits else 0):
        option = known.orders[planned.first + number - first_planned].option
        if structure.options[option].kind == OUTPUT:
            _follow_parent(structure, known, structure.tie_partners[option - len(structure.options)], supplies[number])
    keys = np.empty(count, np.int64)
    for number in range(count):
        keys[number] = np.int64(supplies[number].ready) << 31 | supplies[number].day
    return in_order(supplies, keys)


@subroutine
def gather_requirements(structure: Structure, known: Known, serving: Serving, row: int) -> Records[Flow]:
    booked, links = (
        known.booked_spans[row],
        structure.links[structure.link_starts[row] : structure.link_starts[row + 1]],
    )
    most = booked.end - booked.first
    for place in range(len(links)):
        most += known.order_spans[links[place].parent].end - known.order_spans[links[place].parent].first
    asked, count = _room(most), 0
    for index in range(booked.first, booked.end):
        if known.booked[index].kind >= DEFICIT and known.booked[index].rank <= serving.last_rank:
            asked[count] = known.booked[index]
            count += 1
    for place in range(len(links)):
        link = links[place]
        span = known.order_spans[link.parent]
        for index in range(span.first, span.end):
            order = known.orders[index]
            quantity = planned_draw(link, order, structure.horizon, serving.last_release)
            if quantity > 0 and order.rank <= serving.last_rank:
                flow, count = asked[count], count + 1
                _fill(flow, row, PLANNED_DRAW, link.parent, index - span.first, quantity, order.release)
                flow.rank = SET_ASIDE if serving.sets_aside else order.rank
                flow.need, flow.is_claimed = order.start_by, order.rank != EXPECTED
    keys = np.empty(count, np.int64)
    for number in range(count):
        flow = asked[number]
        keys[number] = (np.int64(flow.rank) << 22 | min(flow.need, 2**22 - 1)) << 3 | flow.kind
    return in_order(asked, keys)


@subroutine
def take_cause(flow: Flow, source: Flow) -> None:
    flow.cause_row, flow.cause_kind = source.cause_row, source.cause_kind
    flow.cause_number, flow.cause_day = source.cause_number, source.cause_day


@subroutine
def in_order(flows: Records[Flow], keys: np.ndarray) -> Records[Flow]:
    """The first flows, one for each key."""
    order, ordered = stable_order(keys), _room(len(keys))
    for number in range(len(keys)):
        ordered[number] = flows[order[number]]
    return ordered


@routine
def _follow_parent(structure: Structure, known: Known, parent: int, output: Flow) -> None:
    """An output waits as long as the order of its parent that was to arrive on the same day."""
    booked, first_open = known.booked_spans[parent], known.booked_spans[parent].first
    while first_open < booked.end and known.booked[first_open].kind == STOCK:
        first_open += 1
    for place in range(structure.child_starts[parent], structure.child_starts[parent + 1]):
        span = known.wait_spans[structure.children[place]]
        index = _first_owned(known.waits, span, parent)
        while index < span.end and known.waits[index].owner == parent:
            wait, index = known.waits[index], index + 1
            if wait.kind == OPEN_DRAW:
                arrives = known.booked[first_open + wait.number].day
            elif wait.kind == PLANNED_DRAW:
                arrives = known.orders[known.order_spans[parent].first + wait.number].arrival
            else:
                continue
            day = _made_after(structure.workdays, structure.options[parent], output, wait)
            if arrives == output.day and day > output.ready:
                _delay(output, day, wait)


@subroutine
def _delay(supply: Flow, day: int, wait: Flow) -> None:
    supply.last = min(supply.last + day - supply.ready, END_OF_TIME) if supply.last < END_OF_TIME else END_OF_TIME
    supply.ready = day
    take_cause(supply, wait)


@subroutine
def _made_after(workdays: Workdays, option: Option, supply: Flow, wait: Flow) -> int:
    lost = rank_of(workdays, option.calendar, wait.ready) - rank_of(workdays, option.calendar, wait.day)
    return working_days_later(workdays, option.calendar, supply.day, lost) if wait.ready < END_OF_TIME else END_OF_TIME


@subroutine
def _arrival_after(workdays: Workdays, option: Option, supply: Flow, wait: Flow) -> int:
    """An open order, and any production, takes as many working days as it would have."""
    if wait.ready >= END_OF_TIME or supply.kind == OPEN or option.kind == PRODUCTION:
        return _made_after(workdays, option, supply, wait)
    return arrival(workdays, option, first_release(workdays, option, wait.ready), supply.quantity)


@subroutine
def _first_owned(waits: Records[Flow], span: Span, owner: int) -> int:
    low, high = span.first, span.end
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if waits[middle].owner < owner else (low, middle)
    return low


@subroutine
def _fill(flow: Flow, row: int, kind: int, owner: int, number: int, quantity: int, day: int) -> None:
    flow.row, flow.kind, flow.owner, flow.number, flow.index = row, kind, owner, number, NOTHING
    flow.quantity, flow.day, flow.need, flow.rank, flow.is_claimed = quantity, day, day, 0, False
    flow.last = END_OF_TIME
    flow.cause_row = flow.cause_kind = flow.cause_number = flow.cause_day = NOTHING


@subroutine
def _room(count: int) -> Records[Flow]:
    return np.empty(count, FLOW)  # type: ignore[return-value]
