"""Promises a date for a quantity, and books it."""

import uuid
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from typing import Literal

import numpy as np
from pydantic import BaseModel, ValidationError

from domain.columns import take
from domain.errors import PlenishError
from domain.fields import Code, Day, PositiveQuantity
from domain.quantity import from_micros, to_micros
from domain.validation import explain
from domain.wording import day_count
from engine.capacity.routings import Routings
from engine.network import Network
from engine.network.reach import with_descendants
from engine.network.ties import OUTPUT
from engine.promising.available import first_day_with, free_by_day
from engine.promising.search import Asked, Constraint, Limit, earliest_promise
from engine.promising.trials import FirmOrder, firm_lines
from engine.supply.dates import END_OF_TIME
from engine.supply.lead_times import LeadTimes
from engine.view import PlanView
from persistence.database import Connection, Database
from persistence.facts.order_lines import SalesLine, keep_booking, load_lines
from persistence.facts.production import resources_of
from persistence.work.changes import plan_state
from workers.actions.events import apply_events
from workers.actions.releasing.orders import number_lines, post_lines
from workers.loading.naming import rows_of_item
from workers.loading.plan import load_plan
from workers.loading.workload import load_finite_routings, load_routings, load_workload
from workers.planning.replanning import current_plan
from workers.running.runs import Progress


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
    """What the date depends on. For a booking also the firm orders that it got."""


class _Booking(BaseModel):
    request: Request
    answer: Promise
    firm: list[str] = []
    """The orders that it made for itself."""


def promise(database: Database, today: date, progress: Progress | None = None, **asked: object) -> Promise:
    """`asked` holds the fields of `Request`. A booking is quoted and written while no other writer can act."""
    try:
        request = Request.model_validate(asked)
    except ValidationError as refusal:
        raise PlenishError(f"Nothing was promised: {explain(refusal)}") from None
    if request.book is None:
        with database.read() as connection:
            if not plan_state(connection).is_stale(today):
                return _quote(connection, load_plan(connection), request)[0]
    with current_plan(database, today, progress) as connection:
        if request.book is None:
            return _quote(connection, load_plan(connection), request)[0]
        return _book(connection, today, request, request.book)


def _book(connection: Connection, today: date, request: Request, order: str) -> Promise:
    old = next((line for line in load_lines(connection, SalesLine, [order]) if line.line == request.line), None)
    if old and not _is_cancelled(old):
        return _first_answer(old, request)
    quoted, firm = _quote(connection, plan := load_plan(connection), request)
    if quoted.limit and quoted.date is None:
        raise PlenishError(f"Nothing was booked: no date can be promised, because of {quoted.limit.message}.")
    line: dict[str, object] = {"order": order, "line": request.line, "customer": request.customer, "due": quoted.date}
    total = quoted.quantity + from_micros(old.fulfilled if old else 0)
    line |= {"item": quoted.item, "location": quoted.location, "quantity": total, "kind": "normal"}
    apply_events(connection, [{"id": f"promise-{uuid.uuid4().hex}", "type": "demand", **line}], today).require_applied()
    answer, orders = replace(quoted, booked=order), []
    if firm:
        lines = firm_lines(plan, firm)
        lines |= number_lines(connection, plan.network, today, lines, each_alone=True) | {"release": lines["start"]}
        post_lines(connection, plan.network, today, lines, firm=True)
        own = ", ".join(orders := lines["order"].tolist())
        note = f"It got firm orders of its own: {own}. In a larger lot it would wait for more parts."
        answer = replace(answer, notes=[*quoted.notes, note])
    keep_booking(
        connection, order, request.line, _Booking(request=request, answer=answer, firm=orders).model_dump_json()
    )
    return answer


def _is_cancelled(line: SalesLine) -> bool:
    return not line.quantity and (line.total == 0 or not line.fulfilled)


def _first_answer(line: SalesLine, request: Request) -> Promise:
    """A caller that never got its answer asks again, and must get neither a second line nor another date."""
    if line.booking:
        first = _Booking.model_validate_json(line.booking)
        location = {"location": first.request.location} if request.location in (None, first.answer.location) else {}
        if request.model_copy(update=location) == first.request:
            return first.answer
    raise PlenishError(f"Nothing was booked: order {line.order} already has a line {line.line}. Give another line.")


def _quote(connection: Connection, plan: PlanView, request: Request) -> tuple[Promise, Sequence[FirmOrder]]:
    times, network, skus, quantity = plan.times, plan.network, plan.network.skus, to_micros(request.quantity)
    rows = rows_of_item(network, request.item, request.location)
    if len(rows) != 1:
        raise PlenishError(
            f"{request.item} is kept at {', '.join(skus['location'][rows])}. Name one of these locations."
        )
    row, wanted = int(rows[0]), max((request.due - times.today).days, 0) if request.due else 0
    everywhere = np.flatnonzero(skus["item_row"] == skus["item_row"][row])
    free = dict(zip(everywhere.tolist(), free_by_day(times, everywhere, plan.pegging(everywhere)), strict=True))
    available = {other: first_day_with(by_day, quantity, wanted) for other, by_day in free.items()}
    resources = resources_of(connection, skus["item"][with_descendants(network, rows)])
    routings = (
        load_finite_routings(connection, times)
        if plan.memory.is_finite
        else load_routings(connection, times, resources)
    )
    load = load_workload(connection, routings, plan.orders(routings.rows)).load_by_working_day()
    found = earliest_promise(plan, Asked(row, quantity, wanted, available[row]), routings, load)
    sooner = sorted((day, skus["location"][other]) for other, day in available.items() if other != row)
    quoted = Promise(
        item=request.item,
        location=skus["location"][row],
        quantity=from_micros(quantity),
        date=times.date(found.day),
        basis="none" if found.day == END_OF_TIME else "atp" if found.day >= available[row] else "ctp",
        available_now=from_micros(max(free[row][0], 0)),
        limit=_worded(routings, found.limit) if found.limit else None,
        elsewhere=[Elsewhere(place, times.date(day)) for day, place in sooner if max(day, wanted) < found.day],
        notes=_untimed_note(times, row) + _stand_in_note(times.network, row, found.day < available[row]),
    )
    return quoted, found.firm


def _stand_in_note(network: Network, row: int, is_beyond_own: bool) -> list[str]:
    ties = take(network.ties, (network.ties["sku"] == row) & (network.ties["kind"] != OUTPUT))
    names = " or ".join(network.skus["item"][ties["partner"]])
    note = f"The plan may fill it with {names} instead. To ship that, book it on a line of its own, and lower this one."
    return [note] if names and is_beyond_own else []


def _untimed_note(times: LeadTimes, row: int) -> list[str]:
    if times.network.skus["lead_time_known"][row] or times.is_phantom[row]:
        return []
    return [f"{times.network.name(row)} has no lead time, so what is yet to be ordered counts as there at once."]


def _worded(routings: Routings, limit: Limit) -> PromiseLimit:
    times, row, skus = routings.times, limit.path[-1], routings.times.network.skus
    name, days = times.network.name(row), day_count(times.lead_time[row], "working " if times.is_made[row] else "")
    resource = None if limit.resource is None else routings.resources["resource"][limit.resource]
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
