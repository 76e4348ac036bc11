"""Places orders on resources, as early or as late as they can go. A resource's time is counted in its working days.

An operation takes the free hours of consecutive days. It starts no sooner than its offset after the release, nor
before the previous step's last day, and the rest of the lead time still follows its start. It pauses while its
resource is shut. A step that names a pool is done wholly by one member.
"""

from typing import NamedTuple

import numpy as np

from engine.compiled import compiled, subroutine
from engine.network.options import PRODUCTION, Option
from engine.records import Record, Records, Small
from engine.supply.dates import (
    END_OF_TIME,
    Workdays,
    arrival,
    day_of,
    due_for,
    first_release,
    lead_days,
    on_or_before,
    rank_of,
    release_for,
)

LEAD_TIME, CAPACITY, OPEN_ORDER, NO_SUPPLY, BILL_CHANGE, BLOCKED_STOCK, SOURCE_ENDED, WEEKLY_LIMIT = range(8)
"""What can hold an order up. `culprit` is then the resource, the open order or the part."""
SHUT = -(2**62)
"""The free hours of a day on which a resource does not work at all."""


class Job(Record):
    """An order. The kernels fill in the fields that have a default."""

    quantity: int
    option: Small
    is_phantom: bool
    """Or what a tie supplies. It takes no time."""
    safety_days: Small
    fence: Small
    not_before: Small
    not_after: Small
    """It is not put off beyond this day, as its source ends or a part expires."""
    usual_release: Small
    usual_due: Small
    first_part: Small
    end_part: Small
    first_operation: Small
    end_operation: Small
    limit: Small
    culprit: Small
    source: Small
    """Its row of `Shop.weeks`; -1 if its source has no weekly limit."""
    week: Small
    """The week that it counts in."""
    needed: Small = END_OF_TIME
    other_arrival: Small = END_OF_TIME
    """If it would arrive after it is needed, and after this day, it is switched to the source that can do that."""
    is_switched: bool = False
    release: Small = 0
    arrival: Small = 0
    wanted: Small = 0
    due: Small = 0
    root: Small = 0
    first_piece: Small = 0
    end_piece: Small = 0


class Operation(Record):
    resource: Small
    """Or a pool."""
    offset: Small
    hours: int


class Piece(Record):
    """The hours of an operation on the working day of that rank."""

    operation: Small
    resource: Small
    rank: Small
    hours: int


class Shop(NamedTuple):
    workdays: Workdays
    last_day: int
    options: Records[Option]
    jobs: Records[Job]
    parts: np.ndarray
    """The jobs that each job takes from."""
    operations: Records[Operation]
    members: np.ndarray
    """By resource or pool: those that can do its steps, best first, and then -1."""
    free: np.ndarray
    """Hours by resource and rank."""
    weeks: np.ndarray
    """What each limited source can still deliver in each week."""
    weekday: int
    """Of today."""
    pieces: Records[Piece]
    used: np.ndarray
    """Its one cell counts the pieces."""


@compiled
def place_early(shop: Shop, sequence: np.ndarray) -> int:
    """Gives each job in turn its first possible dates. Returns how many it did before `pieces` ran out."""
    days, last_day, options, jobs, parts, operations, members, free, weeks, weekday, pieces, used = shop
    for done in range(len(sequence)):
        job = jobs[sequence[done]]
        option = options[job.option]
        if used[0] + (job.end_operation - job.first_operation) * last_day >= len(pieces):
            return done
        ready, job.root = job.not_before, sequence[done]
        for part in range(job.first_part, job.end_part):
            if jobs[parts[part]].arrival > ready:
                ready, job.root = jobs[parts[part]].arrival, jobs[parts[part]].root
        job.first_piece = job.end_piece = used[0]
        if job.source >= 0:
            weeks[job.source, job.week] += job.quantity
        while True:
            _start(days, last_day, job, sequence[done], option, ready, operations, members, free, pieces, used)
            job.is_switched = job.arrival > max(job.needed, job.other_arrival)
            if not job.is_switched and (job.source < 0 or job.arrival > last_day or _takes_week(job, weeks, weekday)):
                break
            _give(free, pieces, job.first_piece, job.end_piece, 1)
            used[0] = job.end_piece = job.first_piece
            if job.is_switched:
                job.release = job.arrival = job.other_arrival
                break
            ready, job.root, job.limit = job.release + 1, sequence[done], WEEKLY_LIMIT
    return len(sequence)


@subroutine
def _start(
    days: Workdays,
    last_day: int,
    job: Job,
    place: int,
    option: Option,
    ready: int,
    operations: Records[Operation],
    members: np.ndarray,
    free: np.ndarray,
    pieces: Records[Piece],
    used: np.ndarray,
) -> None:
    """Dates a job as early as it can be from the day `ready` on."""
    job.release = job.arrival = ready
    if job.is_phantom or ready > last_day:
        return
    job.release = first_release(days, option, ready)
    job.arrival = arrival(days, option, job.release, job.quantity)
    start, limit = rank_of(days, option.calendar, job.release), rank_of(days, option.calendar, last_day) - 1
    end = rank_of(days, option.calendar, job.arrival)
    if end > limit:
        job.arrival = END_OF_TIME
    if job.first_operation == job.end_operation or end > limit:
        return

    span, rest = _span(job, option, operations)
    release, last, longest_wait, busiest = limit, start, -1, 0
    for number in range(job.first_operation, job.end_operation):
        step = operations[number]
        soonest = max(start + step.offset, last)
        member, first, last = _soonest_slot(free, members[step.resource], step.hours, soonest, limit)
        if last < 0:
            end, busiest = limit + 1, step.resource
            break
        if last - soonest > longest_wait:
            longest_wait, busiest = last - soonest, step.resource
        _take(free, member, step.hours, number, first, last, pieces, used)
        release, end = min(release, first - step.offset), max(end, first + span - step.offset, last + rest)
    job.end_piece = used[0]
    unhindered = job.arrival
    if end > limit:
        _give(free, pieces, job.first_piece, job.end_piece, 1)
        job.end_piece, job.arrival = job.first_piece, END_OF_TIME
    else:
        job.release, job.arrival = day_of(days, option.calendar, release), day_of(days, option.calendar, end)
    if job.arrival - unhindered >= max(unhindered - job.usual_due, 1):
        job.root, job.limit, job.culprit = place, CAPACITY, busiest


@subroutine
def _takes_week(job: Job, weeks: np.ndarray, weekday: int) -> bool:
    """Books it in the week of its arrival or, if it is released as usual, in the later one that netting gave it."""
    week = (job.arrival + weekday) // 7
    if weeks[job.source, week] < job.quantity:
        if job.release != job.usual_release or job.week <= week or weeks[job.source, job.week] < job.quantity:
            return False
        week = job.week
        job.arrival = max(job.usual_due, 7 * week - weekday)
    job.week = week
    weeks[job.source, week] -= job.quantity
    return True


@subroutine
def _put_off(days: Workdays, job: Job, option: Option, deadline: int, weeks: np.ndarray, weekday: int) -> int:
    """The last day by the deadline on which a limited source has room for it. It is then due no later."""
    weeks[job.source, job.week] += job.quantity
    while deadline > job.arrival and weeks[job.source, (deadline + weekday) // 7] < job.quantity:
        deadline = on_or_before(days, option.calendar, deadline - 1)
    deadline = max(deadline, job.arrival)
    job.week, job.due = (deadline + weekday) // 7, min(job.due, deadline)
    weeks[job.source, job.week] -= job.quantity
    return deadline


@compiled
def place_late(shop: Shop, sequence: np.ndarray) -> int:
    """Moves each placed job in turn towards the day it is wanted, and wants its parts for its new release.

    A job never moves earlier, so the plan stays feasible. Returns how many it did before `pieces` ran out.
    """
    days, last_day, options, jobs, parts, operations, members, free, weeks, weekday, pieces, used = shop
    for done in range(len(sequence)):
        job = jobs[sequence[done]]
        option = options[job.option]
        if used[0] + (job.end_operation - job.first_operation) * last_day >= len(pieces):
            return done
        wanted = job.usual_due if job.wanted == END_OF_TIME else max(job.wanted, 0)
        if job.is_phantom:
            job.release = job.arrival = job.due = max(wanted, job.arrival)
        else:
            job.due = due_for(days, option, wanted, job.fence)
            last = on_or_before(days, option.release_calendar, job.not_after) if job.not_after < last_day else last_day
            deadline = job.due if last == last_day else min(job.due, arrival(days, option, last, job.quantity))
            deadline = max(deadline, job.arrival)
            if job.source >= 0 and option.kind == PRODUCTION:
                pass  # it stays in its week, which is never before that of netting
            elif job.first_operation < job.end_operation:
                rank = rank_of(days, option.calendar, deadline)
                _rebook(days, job, option, rank, operations, members, free, pieces, used)
            else:
                held = job.arrival if job.source >= 0 and job.arrival > job.due else 0
                if job.source >= 0:
                    deadline = _put_off(days, job, option, deadline, weeks, weekday)
                is_usual = deadline == job.usual_due and option.kind != PRODUCTION
                release = job.usual_release if is_usual else release_for(days, option, deadline, job.quantity)
                job.release = max(job.release, min(release, last))
                job.arrival = max(arrival(days, option, job.release, job.quantity), held)
        for number in range(job.first_part, job.end_part):
            part = jobs[parts[number]]
            part.wanted = min(part.wanted, job.release - part.safety_days)
    return len(sequence)


@subroutine
def _rebook(
    days: Workdays,
    job: Job,
    option: Option,
    deadline: int,
    operations: Records[Operation],
    members: np.ndarray,
    free: np.ndarray,
    pieces: Records[Piece],
    used: np.ndarray,
) -> None:
    span, rest = _span(job, option, operations)
    floor, first_piece = rank_of(days, option.calendar, job.release), used[0]
    release, end, limit = deadline, 0, deadline - rest
    _give(free, pieces, job.first_piece, job.end_piece, 1)
    for number in range(job.end_operation - 1, job.first_operation - 1, -1):
        step = operations[number]
        soonest, latest = floor + step.offset, min(deadline - span + step.offset, limit)
        member, first, last = _latest_slot(free, members[step.resource], step.hours, soonest, latest, limit)
        if last < 0:
            _give(free, pieces, first_piece, used[0], 1)
            _give(free, pieces, job.first_piece, job.end_piece, -1)
            used[0] = first_piece
            return
        _take(free, member, step.hours, number, first, last, pieces, used)
        release, end, limit = (
            min(release, first - step.offset),
            max(end, first + span - step.offset, last + rest),
            first,
        )
    job.first_piece, job.end_piece = first_piece, used[0]
    job.release, job.arrival = day_of(days, option.calendar, release), day_of(days, option.calendar, end)


@subroutine
def _span(job: Job, option: Option, operations: Records[Operation]) -> tuple[int, int]:
    """The job's least working days, and 1 if its work must end on the day before it arrives."""
    last_offset = 0
    for number in range(job.first_operation, job.end_operation):
        last_offset = max(last_offset, operations[number].offset)
    lead_time = lead_days(option, job.quantity)
    return max(lead_time, last_offset), 1 if last_offset < lead_time else 0


@subroutine
def _soonest_slot(free: np.ndarray, members: np.ndarray, hours: int, soonest: int, limit: int) -> tuple[int, int, int]:
    """The member that would end the work first, with its first and last day. The last is negative if none can."""
    chosen, start, end = 0, 0, -1
    for member in members:
        if member < 0:
            break
        first = soonest
        last = _last_day(free, member, hours, first, limit)
        while last < 0 and first <= limit:
            first = -last
            last = _last_day(free, member, hours, first, limit)
        if last >= 0:
            chosen, start, end, limit = member, first, last, last - 1
    return chosen, start, end


@subroutine
def _latest_slot(
    free: np.ndarray, members: np.ndarray, hours: int, soonest: int, latest: int, limit: int
) -> tuple[int, int, int]:
    """The same for the member that could begin last, from `soonest` to `latest`."""
    for first in range(latest, soonest - 1, -1):
        for member in members:
            if member < 0:
                break
            last = _last_day(free, member, hours, first, limit)
            if last >= 0:
                return member, first, last
    return 0, 0, -1


@subroutine
def _last_day(free: np.ndarray, resource: int, hours: int, first: int, limit: int) -> int:
    """Where work begun on `first` ends. If a full day or the limit stops it: minus the day after that."""
    day = first
    while day <= limit:
        if free[resource, day] > 0 or hours == 0:
            hours -= max(free[resource, day], 0)
            if hours <= 0:
                return day
        elif day == first or free[resource, day] != SHUT:
            break
        day += 1
    return -(day + 1)


@subroutine
def _take(
    free: np.ndarray,
    resource: int,
    hours: int,
    operation: int,
    first: int,
    last: int,
    pieces: Records[Piece],
    used: np.ndarray,
) -> None:
    for day in range(first, last + 1):
        if day == first or free[resource, day] > 0:
            piece = pieces[used[0]]
            piece.operation, piece.resource, piece.rank = operation, resource, day
            piece.hours = min(hours, max(free[resource, day], 0))
            free[resource, day] -= piece.hours
            hours -= piece.hours
            used[0] += 1


@subroutine
def _give(free: np.ndarray, pieces: Records[Piece], first: int, end: int, sign: int) -> None:
    for number in range(first, end):
        piece = pieces[number]
        free[piece.resource, piece.rank] += sign * piece.hours
