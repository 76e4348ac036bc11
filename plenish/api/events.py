"""Events in, and the outbox out."""

from typing import Annotated, Any

from fastapi import Body, Query, Request

from domain.fields import Code
from domain.selection import MAX_PAGE_ROWS
from domain.views.lots import LotTrace
from plenish.api.routing import Fields, api_router, as_json
from plenish.api.tables import page_of
from plenish.planner.events import OutboxPage
from plenish.planner.tables import RowPage
from plenish.web.visit import CurrentPlanner
from workers.actions.events import EventOutcome, PostReport

router = api_router("events")


class EventChoice(Fields):
    ids: list[Code] | None = None
    """Left out: all that are parked or rejected."""


class OutboxCursor(Fields):
    after: Annotated[int, Query(ge=0, le=2**62)] = 0
    """The cursor of the page before."""
    limit: Annotated[int, Query(ge=1, le=MAX_PAGE_ROWS)] = 1000


class TraceRequest(Fields):
    lot: Code
    item: Code | None = None
    """Needed only where several items have a lot of that name."""


@router.post("/events")
@as_json
def post_events(planner: CurrentPlanner, events: Annotated[Any, Body()]) -> PostReport:
    """Stores and applies one event or an array of them. A bad one is reported with its reason, and blocks no other."""
    return planner.post(events if isinstance(events, list) else [events])


@router.get("/events")
@as_json
def list_events(planner: CurrentPlanner, request: Request) -> RowPage:
    """The events received, and what became of them."""
    return page_of(planner, "events", request)


@router.post("/events/retry")
@as_json
def retry_events(planner: CurrentPlanner, choice: EventChoice) -> PostReport:
    """Tries parked and rejected events again."""
    return planner.retry(choice.ids)


@router.post("/events/dismiss")
@as_json
def dismiss_events(planner: CurrentPlanner, choice: EventChoice) -> list[EventOutcome]:
    """Gives up parked and rejected events. They stay in the log."""
    return planner.dismiss(choice.ids)


@router.get("/trace")
@as_json
def trace_lot(planner: CurrentPlanner, asked: Annotated[TraceRequest, Query()]) -> LotTrace:
    """Where a lot came from and went, through transfers and production."""
    return planner.trace(asked.lot, item=asked.item)


@router.get("/outbox")
@as_json
def read_outbox(planner: CurrentPlanner, cursor: Annotated[OutboxCursor, Query()]) -> OutboxPage:
    """What changed after a cursor. If some was archived, or the cursor is beyond the end, the answer is 410."""
    entries = planner.rows("outbox", {"position.min": min(cursor.after + 1, 2**62)}, limit=cursor.limit).rows
    planner.outbox(cursor.after, limit=1)  # refuses a reader that pruning has overtaken, up to this moment
    return OutboxPage(entries, entries[-1]["position"] if entries else cursor.after)
