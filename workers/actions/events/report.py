"""What became of posted events."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from domain.errors import PlenishError


@dataclass(frozen=True)
class EventOutcome:
    """What became of one event."""

    id: str | None
    status: str
    """applied, duplicate, parked, stale, rejected or dismissed"""
    reason: str | None = None
    row: int | None = None
    """Its line in the file, or its place in the list from 1. None for an earlier event that was taken up again."""


@dataclass(frozen=True)
class PostReport:
    """How many events ended in each way. `events` has each one given, then the parked ones that they set free."""

    applied: int
    duplicates: int
    parked: int
    stale: int
    rejected: int
    events: list[EventOutcome]
    notes: list[str] = field(default_factory=list)
    """What was guessed in reading the file."""

    @classmethod
    def of(cls, events: Sequence[EventOutcome]) -> "PostReport":
        count = Counter(event.status for event in events)
        return cls(count["applied"], count["duplicate"], count["parked"], count["stale"], count["rejected"], [*events])

    def require_applied(self) -> None:
        """Raises unless every event given was applied, now or before. The caller's transaction then rolls back."""
        for event in self.events:
            if event.row is not None and event.status not in ("applied", "duplicate"):
                raise PlenishError(f"Nothing was changed: {event.reason}")
