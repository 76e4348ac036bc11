"""What each type of event does. A handler raises before it changes anything, so a bad event leaves no trace."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

from domain.discovery import import_modules
from domain.events import Event

if TYPE_CHECKING:
    from workers.actions.events.batch import Batch

Kind = TypeVar("Kind", bound=Event)
_HANDLERS: dict[type[Event], Callable[["Batch", Any], None]] = {}


class NotApplied(Exception):
    status: str
    waits_for: str | None = None


class Rejected(NotApplied):
    """The event is wrong as things stand. It is kept, and can be retried."""

    status = "rejected"


class Stale(NotApplied):
    """A later change has overtaken it."""

    status = "stale"


class Parked(NotApplied):
    """It is tried again when a line of its order arrives."""

    status = "parked"

    def __init__(self, order: str, line: str, advice: str = "") -> None:
        super().__init__(f"line {line} of order {order} is not known yet{advice}")
        self.waits_for = order


def handles(kind: type[Kind]) -> Callable[[Callable[["Batch", Kind], None]], Callable[["Batch", Kind], None]]:
    return lambda handler: _HANDLERS.setdefault(kind, handler)


def handle(batch: "Batch", event: Event) -> None:
    import_modules(__name__)
    _HANDLERS[type(event)](batch, event)
