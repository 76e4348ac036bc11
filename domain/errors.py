"""Errors whose message is meant for the user."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

MAX_FAULTS_OF_A_KIND = 10_000
"""Further rows that fail one check on one column are counted, not listed."""
_MAX_PRINTED_A_COLUMN = 200
_MAX_PRINTED_VALUE = 80
_MAX_PRINTED_FIELDS = 20


class PlenishError(Exception):
    """A refusal that names its cause. Nothing was changed."""


@dataclass(frozen=True)
class Fault:
    """One thing wrong with the input, and where it is."""

    source: str
    problem: str
    row: int | None = None
    column: str | None = None
    value: str | None = None

    @classmethod
    def for_the_rest(cls, source: str, count: int, column: str | None = None) -> list["Fault"]:
        """One fault that stands for those of `count` rows that are too many to list."""
        rest = count - MAX_FAULTS_OF_A_KIND
        problem = f"has faults in {rest:,} more rows than the {MAX_FAULTS_OF_A_KIND:,} that are counted here"
        return [cls(source, problem, None, column)] if rest > 0 else []

    def __str__(self) -> str:
        place = [self.source]
        if self.row is not None:
            place.append(f"row {self.row}")
        if self.column is not None:
            place.append(f"column {self.column}")
        shown = "".join(c if c.isprintable() else repr(c)[1:-1] for c in (self.value or "")[:_MAX_PRINTED_VALUE])
        value = f"'{shown}{'…' * (len(self.value) > _MAX_PRINTED_VALUE)}' " if self.value else ""
        return f"{', '.join(place)}: {value}{self.problem}"


class InputError(PlenishError):
    """Input was refused; `faults` lists everything wrong with it."""

    def __init__(self, faults: Sequence[Fault]) -> None:
        self.faults = sorted(faults, key=lambda fault: (fault.source, fault.row or 0))
        count = "1 fault" if len(faults) == 1 else f"{len(faults):,} faults"
        lines, seen = [f"Nothing was changed. Mend {count}:"], Counter[tuple[str, str | None]]()
        for fault in self.faults:
            seen[fault.source, fault.column] += 1
            if seen[fault.source, fault.column] <= _MAX_PRINTED_A_COLUMN:
                lines.append(f"  {fault}")
        for (source, column), found in seen.items():
            if found > _MAX_PRINTED_A_COLUMN:
                lines.append(
                    f"  {Fault(source, f'{found - _MAX_PRINTED_A_COLUMN:,} more are not shown', None, column)}"
                )
        super().__init__("\n".join(lines))

    def __reduce__(self) -> tuple[type, tuple[list[Fault]]]:
        return type(self), (self.faults,)


class FieldError(PlenishError):
    """Fields of a request were refused; the `column` of each of the `faults` names one."""

    def __init__(self, faults: Sequence[Fault], message: str | None = None) -> None:
        self.faults = list(faults)
        listed = "; ".join(f"{fault.column or fault.source} {fault.problem}" for fault in faults[:_MAX_PRINTED_FIELDS])
        super().__init__(message or f"{listed}.")

    def __reduce__(self) -> tuple[type, tuple[list[Fault], str]]:
        return type(self), (self.faults, str(self))


class PlanChanged(PlenishError):
    """Some references match no line any more: the lines are not as they were listed."""

    def __init__(self, references: Sequence[str]) -> None:
        self.references = list(references)
        super().__init__(
            f"Nothing was changed. No line matches {', '.join(self.references)}: it has been released, or the plan "
            "has changed since it was listed. List the lines again."
        )

    def __reduce__(self) -> tuple[type, tuple[list[str]]]:
        return type(self), (self.references,)


class Outdated(PlanChanged):
    """What a page showed is no longer so."""

    def __init__(self, message: str) -> None:
        self.references = []
        PlenishError.__init__(self, message)

    def __reduce__(self) -> tuple[type, tuple[Any]]:
        return type(self), (str(self),)


class OutboxPruned(PlenishError):
    """Entries after a reader's cursor have been archived, or those before it were lost in a restore."""
