"""Promises a date for a quantity, and books it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from typing import Literal

from pydantic import BaseModel, ValidationError

from domain.errors import PlenishError
from domain.fields import Code, Day, PositiveQuantity
from domain.quantity import from_micros, to_micros
from domain.validation import explain
from domain.wording import day_count
from engine.network.reach import with_descendants
from engine.promising import SupplyPaths, earliest_promise
from engine.promising.capable import first_day_with
from engine.promising.netting import Constraint, Limit, NewOrder
from engine.supply.dates import END_OF_TIME
from engine.supply.lead_times import LeadTimes
from persistence.database import Connection, Database
from persistence.facts.stock_and_sales import sales_line_exists
from persistence.work.changes import plan_state
from workers.actions.promising import booking
from workers.actions.promising.prospects import Prospects
from workers.actions.promising.reserves import StoredReserves
from workers.loading.naming import rows_of_item
from workers.loading.network import load_network
from workers.loading.plan_inputs import plan_date
from workers.planning.replanning import current_plan
from workers.running.runs import Progress

_LAST_PATHS: list[SupplyPaths] = []


class Request(BaseModel):
    item: Code
    quantity: PositiveQuantity
    location: Code | None
    due: Day | None
    book: Code | None
    line: Code
    customer: Code | None


@dataclass(frozen=True)
class PromiseLimit:
    """What rules out the day before."""

    constraint: Constraint
    item: str
    location: str
    resource: str | None
    path: list[str]
    """From what was asked for down to this SKU."""
    message: str


@dataclass(frozen=True)
class Elsewhere:
    """Another location that could ship all of it sooner, from its own supply."""

    location: str
    date: date | None


@dataclass(frozen=True)
class Promise:
    item: str
    location: str
    quantity: Decimal
    date: date | None
    """Empty if it cannot be promised at all."""
    basis: Literal["atp", "ctp", "none"]
    """atp: stock and orders already in the plan cover it. ctp: more must be made, moved or bought."""
    available_now: Decimal
    limit: PromiseLimit | None
    elsewhere: list[Elsewhere]
    booked: str | None = None
    """The sales order that now holds it."""
    notes: list[str] = field(default_factory=list)
    """What the date depends on. For a booking also: firm orders, a later date, lateness and delays to others."""


def promise(database: Database, today: date, progress: Progress | None = None, **asked: object) -> Promise:
    """`asked` holds the fields of `Request`. A booking is quoted and written while no other writer can act."""
    try:
        request = Request.model_validate(asked)
    except ValidationError as refusal:
        raise PlenishError(f"Nothing was promised: {explain(refusal)}") from None
    if request.book is None:
        with database.read() as connection:
            if not plan_state(connection).is_stale(today):
                return _quote(connection, request)[0]
    with current_plan(database, today, progress) as connection:
        if request.book is None:
            return _quote(connection, request)[0]
        return _book(connection, today, request, request.book, progress)


def _book(connection: Connection, today: date, request: Request, order: str, progress: Progress | None) -> Promise:
    quoted, orders = _quote(connection, request)
    if sales_line_exists(connection, order, request.line):
        raise PlenishError(f"Nothing was booked: order {order} already has a line {request.line}. Give another line.")
    if quoted.limit and quoted.date is None:
        raise PlenishError(f"Nothing was booked: no date can be promised, because of {quoted.limit.message}.")
    assert quoted.date
    paths = _paths(connection)
    row = int(rows_of_item(paths.times.network, quoted.item, quoted.location)[0])
    line = booking.SalesLine(order, request.line, request.customer, quoted.item, quoted.location, quoted.quantity)
    if len(paths.times.network) > booking.MOST_SKUS_TRIED:
        line.post(connection, quoted.date, today)
        return replace(quoted, booked=order)
    due, notes = booking.Booking(connection, paths.times, row, line, today, progress).make(quoted.date, orders)
    limit = quoted.limit if due == quoted.date else None
    return replace(quoted, date=due, limit=limit, booked=order, notes=quoted.notes + notes)


def with_lateness_noted(connection: Connection, booked: Promise, line: str) -> Promise:
    """For a booking that was not tried on the plan, once that has followed it."""
    times = _paths(connection).times
    if booked.booked is None or len(times.network) <= booking.MOST_SKUS_TRIED:
        return booked
    if plan_state(connection).is_stale(times.today):
        return replace(
            booked, notes=[*booked.notes, "The plan has yet to follow. `expected_dates` will show its date."]
        )
    rows = with_descendants(times.network, rows_of_item(times.network, booked.item, booked.location))
    slip = Prospects(connection, times, rows).slip_of(booked.booked, line)
    return replace(booked, notes=[*booked.notes, booking.lateness_note(slip)]) if slip else booked


def _quote(connection: Connection, request: Request) -> tuple[Promise, Sequence[NewOrder]]:
    paths, quantity = _paths(connection), to_micros(request.quantity)
    times, skus = paths.times, paths.times.network.skus
    everywhere = paths.rows_of_item(request.item)
    rows = everywhere[skus["location"][everywhere] == request.location] if request.location else everywhere
    if len(rows) != 1:
        places = ", ".join(skus["location"][rows_of_item(times.network, request.item, request.location)])
        raise PlenishError(f"{request.item} is kept at {places}. Name one of these locations.")
    row, wanted = int(rows[0]), max((request.due - times.today).days, 0) if request.due else 0
    others = everywhere[everywhere != row]
    reserves = StoredReserves(connection, paths, row, others)
    found = earliest_promise(paths, reserves, row, quantity, wanted)
    sooner = sorted(
        (first_day_with(reserves.free(other, "available"), quantity), skus["location"][other])
        for other in others.tolist()
    )
    quoted = Promise(
        item=request.item,
        location=skus["location"][row],
        quantity=from_micros(quantity),
        date=times.date(found.day),
        basis="none" if found.day == END_OF_TIME else "atp" if found.from_supply else "ctp",
        available_now=from_micros(max(reserves.free(row, "available")[0], 0)),
        limit=_worded(times, reserves, found.limit) if found.limit else None,
        elsewhere=[Elsewhere(place, times.date(day)) for day, place in sooner if max(day, wanted) < found.day],
        notes=_untimed_note(times, row),
    )
    return quoted, found.orders


def _untimed_note(times: LeadTimes, row: int) -> list[str]:
    if times.network.skus["lead_time_known"][row] or times.is_phantom[row]:
        return []
    return [f"{times.network.name(row)} has no lead time, so what is yet to be ordered counts as there at once."]


def _paths(connection: Connection) -> SupplyPaths:
    """Kept for as long as the network and the day stay the same."""
    network, today = load_network(connection), plan_date(connection)
    for paths in _LAST_PATHS[:]:
        if paths.times.network is network and paths.times.today == today:
            return paths
    paths = SupplyPaths(LeadTimes(network, today))
    _LAST_PATHS[:] = [paths]
    return paths


def _worded(times: LeadTimes, reserves: StoredReserves, limit: Limit) -> PromiseLimit:
    row, skus, resource = limit.path[-1], times.network.skus, None
    name, days = times.network.name(row), day_count(times.lead_time[row], "working " if times.is_made[row] else "")
    if reserves.routings and limit.resource is not None:
        resource = reserves.routings.resources["resource"][limit.resource]
    messages = {
        "receipt": f"the wait for {name} that is on order or planned",
        "lead_time": f"the lead time of {name} ({days})",
        "frozen": f"the frozen period of {name}",
        "capacity": f"the capacity of {resource}, which makes {name}",
        "no_supply": f"{name}, of which too little is free and no more can be planned",
    }
    path = [times.network.name(part) for part in limit.path]
    return PromiseLimit(
        limit.constraint, skus["item"][row], skus["location"][row], resource, path, messages[limit.constraint]
    )
