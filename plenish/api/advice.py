"""Acting on the plan's exceptions."""

from domain.fields import Code, Day, Money, Text
from domain.results.plan import SnoozedException
from domain.views.plan import Accepted, AdviceCode, SkuExceptionCode
from plenish.api.routing import Fields, api_router, as_json
from plenish.cli.output import rows_of
from plenish.web.visit import CurrentPlanner

router = api_router("advice")


class MessageFilters(Fields):
    item: Code | None = None
    location: Code | None = None
    order: Code | None = None
    line: Code | None = None


class AcceptRequest(MessageFilters):
    code: AdviceCode | list[AdviceCode] | None = None
    vendor: Code | None = None
    min_value: Money | None = None
    dry_run: bool = False


class SnoozeRequest(MessageFilters):
    code: SkuExceptionCode
    until: Day | None = None
    """The day on which it shows again. Default: in 30 days."""
    note: Text | None = None
    undo: bool = False


@router.post("/accept")
@as_json
def accept(planner: CurrentPlanner, asked: AcceptRequest) -> Accepted:
    """Moves, reduces and cancels open orders as the plan advises. `{}` takes all such advice."""
    return planner.accept(**dict(asked))


@router.post("/snooze")
@as_json
def snooze(planner: CurrentPlanner, asked: SnoozeRequest) -> list[SnoozedException]:
    """Hides the exceptions that match until a day, or until they get clearly worse."""
    return [SnoozedException(**row) for row in rows_of(planner.snooze(**dict(asked)))]
