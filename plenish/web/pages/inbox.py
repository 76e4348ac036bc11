"""Acting on messages: accept, snooze, note, and show again."""

from collections.abc import Callable
from datetime import timedelta
from typing import Annotated, Literal, get_args

from fastapi import APIRouter, Form, Request, Response

from domain.errors import Outdated, PlenishError
from domain.views.plan import AdviceCode, OrderChange, SkuExceptionCode
from domain.wording import some_of
from plenish.cli.output import counted
from plenish.planner import Planner
from plenish.web.display import own_address, shown
from plenish.web.inbox_list import all_references
from plenish.web.rendering import redirect, render
from plenish.web.visit import CurrentPlanner, database_of, follow_change
from workers.actions import advice
from workers.actions.messages import is_advice, is_alert, note_messages, snooze_alerts
from workers.running.database import DatabaseUnavailable

router = APIRouter()
_MOST_LISTED, _SNOOZE_DAYS = 100, 7


@router.post("/inbox/{act}")
def act_on_messages(
    request: Request,
    planner: CurrentPlanner,
    act: Literal["accept", "snooze", "note", "restore"],
    reference: Annotated[list[str] | None, Form()] = None,
    everything: Annotated[int | None, Form(alias="all")] = None,
    sure: Annotated[bool, Form()] = False,
    until: Annotated[str | None, Form()] = None,
    note: Annotated[str | None, Form()] = None,
    then: Annotated[str, Form()] = "/",
) -> Response:
    """The address has the list's filters. Without `sure`, whatever needs an answer is asked first."""
    back, chosen = own_address(then), " ".join(reference or ()).split()

    def ask(**values: object) -> Response:
        return render(request, f"today/{act}.html", references=chosen, back=back, **values)

    try:
        if everything is not None and len(chosen := all_references(request, planner)) != everything:
            raise Outdated("Nothing was changed: the list has changed since it was shown. Look at it again.")
        if not chosen:
            raise PlenishError("Select the messages first.")
        if act == "accept":
            return _accept(planner, chosen, back, None if sure or len(chosen) == 1 else ask)
        if act != "restore" and not sure:
            days = {"first": 1, "usual": _SNOOZE_DAYS}
            return ask(**{name: planner.today + timedelta(count) for name, count in days.items()})
        if act == "note":
            note_messages(database_of(planner), planner.today, chosen, note)
            return redirect(back, f"{'Noted on' if note else 'Removed the note of'} {counted(len(chosen), 'message')}.")
        return _snooze(planner, chosen, back, until, note, undo=act == "restore")
    except DatabaseUnavailable:
        raise
    except PlenishError as refusal:
        return redirect(back, str(refusal), warning=True)


def _accept(planner: Planner, chosen: list[str], back: str, ask: Callable[..., Response] | None) -> Response:
    if not (advised := [reference for reference in chosen if is_advice(reference)]):
        raise PlenishError("Only expedite, defer, reduce and cancel can be accepted. Open or snooze the others.")
    messages = advice.Messages(get_args(AdviceCode), references=advised)
    changes = advice.accept(database_of(planner), planner.today, messages, None, None, dry_run=ask is not None)
    left = []
    if others := len(chosen) - len(advised):
        left.append(f"Left as they are: {counted(others, 'message')} with no change to accept.")
    if stuck := len(advised) - sum(len(change.codes) for change in changes):
        left.append(
            f"Not possible: {counted(stuck, 'change')}. The order cannot move any further, or a parent is not planned."
        )
    if not changes:
        return redirect(back, "\n".join(left), warning=True)
    if ask:
        return ask(changes=changes, most=_MOST_LISTED, left=left)
    follow_change(planner)
    told = [_in_words(changes[0]) if len(changes) == 1 else f"Changed {counted(len(changes), 'order line')}.", *left]
    if vendors := list(dict.fromkeys(change.vendor for change in changes if change.vendor)):
        told[0] += f" Remember to tell {some_of(vendors, 3)}."
    return redirect(back, "\n".join(told), warning=bool(stuck))


def _in_words(change: OrderChange) -> str:
    line = f"{change.order} line {change.line} ({change.item})"
    if not change.quantity:
        return f"Cancelled {shown(change.was_quantity)} on {line}."
    pairs = {"quantity": (change.was_quantity, change.quantity), "due": (change.was_due, change.due)}
    moved = (f"{name} {shown(was)} → {shown(now)}" for name, (was, now) in pairs.items() if was != now)
    return f"Changed {line}: {', '.join(moved)}."


def _snooze(
    planner: Planner, chosen: list[str], back: str, until: str | None, note: str | None, *, undo: bool
) -> Response:
    database, today, count = database_of(planner), planner.today, counted(len(chosen), "message")
    if not (until or undo):
        raise PlenishError("until: give the day on which the messages are to show again.")
    if of_skus := [reference for reference in chosen if not is_alert(reference)]:
        messages = advice.Messages(get_args(SkuExceptionCode), references=of_skus)
        advice.snooze(database, today, messages, until, note, undo=undo)
    snooze_alerts(database, today, list(filter(is_alert, chosen)), None if undo else until, note)
    follow_change(planner)
    return redirect(back, f"Put {count} back in the inbox." if undo else f"Snoozed {count} until {until}.")
