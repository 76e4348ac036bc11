"""Places orders on resources, as early or as late as they can go. A resource's time is counted in its working days.

An operation takes the free hours of consecutive days. It starts no sooner than its offset after the release, nor
before the previous step's last day, and the rest of the lead time still follows its start.
"""

from typing import NamedTuple

import numpy as np

from engine.compiled import compiled, subroutine
from engine.mrp.kernel.records import Record
from engine.mrp.lead_times import END_OF_TIME

LEAD_TIME, CAPACITY, OPEN_ORDER, NO_SUPPLY, BILL_CHANGE = range(5)
"""What can hold an order up. `culprit` is then the resource, the open order or the part."""

_JOB_FIELDS = (
    "is_made is_phantom calendar release_calendar lead_time safety_days first_due not_before usual_release usual_due "
    "first_part end_part first_operation end_operation release arrival wanted due "
    "limit culprit root first_piece end_piece"
)
JOB = np.dtype([(name, "i4") for name in _JOB_FIELDS.split()])
OPERATION = np.dtype([("resource", "i4"), ("offset", "i4"), ("hours", "i8")])
PIECE = np.dtype([("operation", "i4"), ("rank", "i4"), ("hours", "i8")])


class Days(NamedTuple):
    """The tables of `LeadTimes`."""

    last_day: int
    rank: np.ndarray
    working_day: np.ndarray


@compiled
def place_early(
    days: Days,
    sequence: np.ndarray,
    jobs: np.ndarray,
    parts: np.ndarray,
    operations: np.ndarray,
    free: np.ndarray,
    pieces: np.ndarray,
    used: np.ndarray,
) -> int:
    """Gives each job in turn its first possible dates. Returns how many it did before `pieces` ran out."""
    for done in range(len(sequence)):
        job = jobs[sequence[done]]
        if used[0] + (job.end_operation - job.first_operation) * days.last_day >= len(pieces):
            return done
        ready, job.root = job.not_before, sequence[done]
        for part in range(job.first_part, job.end_part):
            if jobs[parts[part]].arrival > ready:
                ready, job.root = jobs[parts[part]].arrival, jobs[parts[part]].root
        job.release = job.arrival = ready
        if job.is_phantom or ready > days.last_day:
            continue
        start, limit = days.rank[job.release_calendar, ready], days.rank[job.calendar, days.last_day] - 1
        job.release = days.working_day[job.release_calendar, start]
        end = start + job.lead_time
        if not job.is_made:
            end = days.rank[job.calendar, min(job.release + job.lead_time, days.last_day)]
        job.arrival = days.working_day[job.calendar, end] if end <= limit else END_OF_TIME
        if job.first_operation == job.end_operation or end > limit:
            continue

        span, rest = _span(job, operations)
        release, last, longest_wait, busiest = limit, start, -1, 0
        job.first_piece = used[0]
        for number in range(job.first_operation, job.end_operation):
            step = operations[number]
            first = soonest = max(start + step.offset, last)
            last = _last_day(free, step, first, limit)
            while last < 0 and first <= limit:
                first = -last
                last = _last_day(free, step, first, limit)
            if last < 0:
                end, busiest = limit + 1, step.resource
                break
            if last - soonest > longest_wait:
                longest_wait, busiest = last - soonest, step.resource
            _take(free, step, number, first, last, pieces, used)
            release, end = min(release, first - step.offset), max(end, first + span - step.offset, last + rest)
        job.end_piece = used[0]
        unhindered = job.arrival
        if end > limit:
            _give(free, operations, pieces, job.first_piece, job.end_piece, 1)
            job.end_piece, job.arrival = job.first_piece, END_OF_TIME
        else:
            job.release, job.arrival = days.working_day[job.calendar, release], days.working_day[job.calendar, end]
        if job.arrival - unhindered >= max(unhindered - job.usual_due, 1):
            job.root, job.limit, job.culprit = sequence[done], CAPACITY, busiest
    return len(sequence)


@compiled
def place_late(
    days: Days,
    sequence: np.ndarray,
    jobs: np.ndarray,
    parts: np.ndarray,
    operations: np.ndarray,
    free: np.ndarray,
    pieces: np.ndarray,
    used: np.ndarray,
) -> int:
    """Moves each placed job in turn towards the day it is wanted, and wants its parts for its new release.

    A job never moves earlier, so the plan stays feasible. Returns how many it did before `pieces` ran out.
    """
    for done in range(len(sequence)):
        job = jobs[sequence[done]]
        if used[0] + (job.end_operation - job.first_operation) * days.last_day >= len(pieces):
            return done
        wanted = job.usual_due if job.wanted == END_OF_TIME else max(job.wanted, 0)
        if job.is_phantom:
            job.release = job.arrival = job.due = max(wanted, job.arrival)
        else:
            job.due = max(_on_or_before(days, job.calendar, wanted), job.first_due)
            deadline = max(job.due, job.arrival)
            if not job.is_made:
                latest = _on_or_before(days, job.release_calendar, deadline - job.lead_time)
                job.release = max(job.release, job.usual_release if deadline == job.usual_due else latest)
                job.arrival = days.working_day[job.calendar, days.rank[job.calendar, job.release + job.lead_time]]
            elif job.first_operation == job.end_operation:
                job.release = days.working_day[job.calendar, days.rank[job.calendar, deadline] - job.lead_time]
                job.arrival = deadline
            else:
                _rebook(days, job, days.rank[job.calendar, deadline], operations, free, pieces, used)
        for number in range(job.first_part, job.end_part):
            part = jobs[parts[number]]
            part.wanted = min(part.wanted, job.release - part.safety_days)
    return len(sequence)


@subroutine
def _rebook(
    days: Days,
    job: Record,
    deadline: int,
    operations: np.ndarray,
    free: np.ndarray,
    pieces: np.ndarray,
    used: np.ndarray,
) -> None:
    span, rest = _span(job, operations)
    floor, first_piece = days.rank[job.calendar, job.release], used[0]
    release, end, limit = deadline, 0, deadline - rest
    _give(free, operations, pieces, job.first_piece, job.end_piece, 1)
    for number in range(job.end_operation - 1, job.first_operation - 1, -1):
        step = operations[number]
        first, last = min(deadline - span + step.offset, limit) + 1, -1
        while last < 0 and first > floor + step.offset:
            first -= 1
            last = _last_day(free, step, first, limit)
        if last < 0:
            _give(free, operations, pieces, first_piece, used[0], 1)
            _give(free, operations, pieces, job.first_piece, job.end_piece, -1)
            used[0] = first_piece
            return
        _take(free, step, number, first, last, pieces, used)
        release, end, limit = (
            min(release, first - step.offset),
            max(end, first + span - step.offset, last + rest),
            first,
        )
    job.first_piece, job.end_piece = first_piece, used[0]
    job.release, job.arrival = days.working_day[job.calendar, release], days.working_day[job.calendar, end]


@subroutine
def _span(job: Record, operations: np.ndarray) -> tuple[int, int]:
    """The job's least working days, and 1 if its work must end on the day before it arrives."""
    last_offset = 0
    for number in range(job.first_operation, job.end_operation):
        last_offset = max(last_offset, operations[number].offset)
    return max(job.lead_time, last_offset), 1 if last_offset < job.lead_time else 0


@subroutine
def _last_day(free: np.ndarray, step: Record, first: int, limit: int) -> int:
    """Where a step begun on `first` ends. If a full day or the limit stops it: minus the day after that."""
    hours, day = step.hours, first
    while day <= limit and (free[step.resource, day] > 0 or hours == 0):
        hours -= free[step.resource, day]
        if hours <= 0:
            return day
        day += 1
    return -(day + 1)


@subroutine
def _take(
    free: np.ndarray, step: Record, number: int, first: int, last: int, pieces: np.ndarray, used: np.ndarray
) -> None:
    hours = step.hours
    for day in range(first, last + 1):
        piece = pieces[used[0]]
        piece.operation, piece.rank, piece.hours = number, day, min(hours, free[step.resource, day])
        free[step.resource, day] -= piece.hours
        hours -= piece.hours
        used[0] += 1


@subroutine
def _give(free: np.ndarray, operations: np.ndarray, pieces: np.ndarray, first: int, end: int, sign: int) -> None:
    for number in range(first, end):
        piece = pieces[number]
        free[operations[piece.operation].resource, piece.rank] += sign * piece.hours


@subroutine
def _on_or_before(days: Days, calendar: int, day: int) -> int:
    if day < 0 or days.rank[calendar, day + 1] == 0:
        return -1
    return days.working_day[calendar, days.rank[calendar, day + 1] - 1]
