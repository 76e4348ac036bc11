"""Promises to customers, and orders to vendors, the shop and other locations."""

from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING, Annotated, Any, TypeVar

from fastapi import Query, Request

from domain.errors import PlenishError
from domain.fields import Code, Day, Days, PositiveQuantity, Quantity, Text
from domain.planning_choices import Measure
from domain.tables import Row
from domain.views.buying import LineEdit, Purchases
from domain.views.distribution import HeldLine, Origin, ReleaseKind, ReleaseLine
from plenish.api.routing import Fields, api_router, as_json
from plenish.cli.output import rows_of
from plenish.planner import Planner
from plenish.planner.releasing import ReleaseReport
from plenish.web.access import allow_viewers
from plenish.web.visit import CurrentPlanner, require_planner
from workers.actions.promising.promises import Promise

if TYPE_CHECKING:
    import pandas as pd

router = api_router("orders")
allow_viewers("/api/promise")
allow_viewers("/api/buy")
MOST_LINES = 100_000
AnyRow = TypeVar("AnyRow", bound=Row)


class PromiseRequest(Fields):
    item: Code
    quantity: PositiveQuantity
    location: Code | None = None
    due: Day | None = None
    """No earlier than this day."""
    book: Code | None = None
    """The sales order that gets the promise as a new line. Booking needs the planner role."""
    line: Code = "1"
    customer: Code | None = None


class LineFilters(Fields):
    item: Code | None = None
    location: Code | None = None
    from_location: Code | None = None
    vendor: Code | None = None
    kind: ReleaseKind | None = None
    origin: Origin | None = None
    order: Code | None = None
    """The number of a firm order."""
    through: Day | None = None
    """The last release date. Default: today, or the next working day; any date for references and for an order."""


class LineChoice(LineFilters):
    references: list[Code] | None = None
    """From /api/releasable. If one no longer matches its line, the answer is 409 and nothing is changed."""
    dry_run: bool = False


class ReleaseRequest(LineChoice):
    allow_short: bool = False
    """Also release transfers whose source lacks the stock."""


class FirmRequest(LineChoice):
    quantity: PositiveQuantity | None = None
    """A new quantity, for one line."""
    due: Day | None = None
    """A new date, for one line."""


class BuyRequest(Fields):
    vendor: Code | None = None
    item: Code | None = None
    location: Code | None = None
    limit: Quantity | None = None
    """Replaces each vendor's buy_limit."""
    goal: Quantity | None = None
    """Replaces each vendor's buy_goal."""
    measure: Measure | None = None
    days_ahead: Days = 0
    as_planned: bool = False
    """Keep the plan's vendors and quantities."""
    release: bool = False
    """Open the orders. This needs the planner role."""
    edits: tuple[LineEdit, ...] = ()
    """Changes to the drafted lines."""


class MailRequest(Fields):
    order: Code
    to: Text | None = None
    """Addresses, parted by commas. Default: the vendor's email."""
    note: Text | None = None
    again: bool = False
    """Also if this revision has been mailed there before."""


@dataclass(frozen=True)
class LinesChanged:
    dry_run: bool
    lines: list[ReleaseLine]
    held: list[HeldLine]
    next_release: date | None
    notes: list[str]
    """The production orders among `lines` that lack parts, with those parts."""


@router.post("/promise")
@as_json
def promise(planner: CurrentPlanner, request: Request, asked: PromiseRequest) -> Promise:
    """The earliest date for which a quantity can be promised, and what limits it. With `book`, it is booked."""
    if asked.book is not None:
        require_planner(request)
    return planner.promise(**dict(asked))


@router.get("/releasable")
@as_json
def list_releasable(planner: CurrentPlanner, filters: Annotated[LineFilters, Query()]) -> list[ReleaseLine]:
    """Firm orders, proposals and planned orders, each with the reference by which to release or firm it."""
    return _rows(planner.releasable(**_bounded(planner, filters)), ReleaseLine)


@router.post("/release")
@as_json
def release(planner: CurrentPlanner, choice: ReleaseRequest) -> LinesChanged:
    """Opens orders for the chosen lines, exactly once. `{}` chooses all that is due for release today."""
    return _changed(planner.release(**_bounded(planner, choice)))


@router.post("/firm")
@as_json
def firm(planner: CurrentPlanner, choice: FirmRequest) -> LinesChanged:
    """Pins the chosen lines, so that the plan no longer changes them."""
    return _changed(planner.firm(**_bounded(planner, choice)))


@router.post("/unfirm")
@as_json
def unfirm(planner: CurrentPlanner, choice: LineChoice) -> LinesChanged:
    """Drops the chosen firm orders, and leaves their needs to the plan again."""
    return _changed(planner.unfirm(**dict(choice)))


@router.post("/buy")
@as_json
def buy(planner: CurrentPlanner, request: Request, asked: BuyRequest) -> Purchases:
    """Today's purchases as one order per vendor: drafts, or with `release` open orders."""
    if asked.release:
        require_planner(request)
    return planner.buy(**dict(asked))


@router.post("/purchase-orders/mail")
@as_json
def mail_purchase_order(planner: CurrentPlanner, asked: MailRequest) -> list[str]:
    """Mails a released purchase order as a PDF, and answers with the addresses."""
    return planner.mail_purchase_order(**dict(asked))


def _bounded(planner: Planner, choice: LineFilters) -> dict[str, Any]:
    """A late `through` can choose millions of lines."""
    if choice.through and not (choice.order or getattr(choice, "references", None)):
        where = choice.model_dump(include={"item", "location", "from_location", "vendor"}, exclude_none=True)
        if planner.rows("planned_orders", where | {"release.max": choice.through}, offset=MOST_LINES, limit=1).rows:
            raise PlenishError(
                f"through: over {MOST_LINES:,} lines are released by then. Take an earlier day, or filter."
            )
    return dict(choice)


def _changed(report: ReleaseReport) -> LinesChanged:
    lines, held = _rows(report.lines, ReleaseLine), _rows(report.held, HeldLine)
    return LinesChanged(report.dry_run, lines, held, report.next_release, report.notes)


def _rows(frame: "pd.DataFrame", row: type[AnyRow]) -> list[AnyRow]:
    return [row(**record) for record in rows_of(frame)]
